"""A slip in a formula raises while it is recorded, or means what it says."""

import mpmath
import numpy as np
import pytest

from lngamma._arithmetic import (
    DD,
    Complex,
    Jet,
    Real,
    Rows,
    WideJet,
    exponent,
    floor,
    iterate,
    low_part,
    minimum,
    power_of_two,
    rint,
    routine,
    select,
    sign,
    sqrt,
    two_sum,
)
from lngamma._elementary import precise
from lngamma._elementary.polynomials import estrin
from lngamma._tools.draft import ufunc_of

x = Real()
z, wide, jet = Complex(x, Real()), DD(x, Real()), Jet.variable((1,), 0, x)
VALUES = {"double": x, "complex": z, "double-double": wide, "jet": jet, "mask": x < 1, "bits": x.bits}


@pytest.mark.parametrize("slip", [bool, lambda v: v == 1, lambda v: v != v, lambda v: v in (0, 1), lambda v: v or 1])
@pytest.mark.parametrize("kind", VALUES)
def test_python_cannot_decide_by_a_symbolic_value(kind, slip):
    with pytest.raises(TypeError, match="symbolic value"):
        slip(VALUES[kind])


@pytest.mark.parametrize("operation", [sqrt, power_of_two, DD, x.like, lambda v: two_sum(v, v), wide.scaled])
@pytest.mark.parametrize("kind", ["complex", "double-double", "jet"])
def test_an_operation_on_doubles_refuses_a_wider_number(kind, operation):
    with pytest.raises(TypeError, match="is not a double"):
        operation(VALUES[kind])


@pytest.mark.parametrize(
    "slip",
    [
        *(rint, floor, sign, exponent, low_part, wide.like, jet.like, Rows([[1.0]]).__getitem__),
        lambda z: z < 1,
        lambda z: x >= z,
        lambda z: minimum(z, 1),
        lambda z: jet * z,
        lambda z: z + jet,
        lambda z: select(x < 1, jet, z),
        lambda z: Jet.variable((1,), 0, z),
        lambda z: Complex(z, 1),
        lambda z: z.scaled(z),
    ],
)
def test_an_imaginary_part_is_never_dropped(slip):
    with pytest.raises(TypeError, match=r"[Cc]omplex"):
        slip(z)


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda: jet + Jet.variable((2,), 0, x), "orders"),
        (lambda: Complex(jet, 1), "cannot be a part"),
        (lambda: iterate(lambda v: DD(v.re, v.im), z, during=lambda v: v.size < 1), "the type that it was given"),
        (lambda: routine(lambda v: v + x)(Real()), "not one of its arguments"),
    ],
)
def test_other_slips(slip, cause):
    with pytest.raises(TypeError, match=cause):
        slip()


def test_complex_equality_takes_both_parts():
    def formula(z):
        return select(z.equals(1), 1, 0) + select(z.re.equals(z), 2, 0) + select(z.equals(Complex(1, 5)), 4, 0)

    assert ufunc_of(formula, "D->d")([1, 1 + 5j, 3, 3 + 5j]).tolist() == [3, 4, 2, 0]


def test_a_polynomial_keeps_the_derivative_of_its_last_coefficient():
    def formula(t):
        return estrin([1, 1, Jet.variable((1,), 0, 5)], t).terms[1,]

    assert np.array_equal(ufunc_of(formula, "d->d")([2.0, 3.0]), [4, 9])


@pytest.mark.parametrize("exponent", [0, -1, 0.5, 2.0, True, x])
def test_only_a_positive_int_is_an_exponent(exponent):
    with pytest.raises(TypeError, match="positive int"):
        x**exponent


@pytest.mark.parametrize("slip", [lambda: jet + WideJet.variable((1,), 0, x), lambda: WideJet.variable((1,), 0, z).re])
def test_a_wide_jet_is_neither_narrowed_nor_split(slip):
    with pytest.raises(TypeError, match="jet"):
        slip()


def test_powers_and_the_modulus():
    assert ufunc_of(lambda z: z**5 + abs(z), "D->D")(3 + 4j) == (3 + 4j) ** 5 + 5


def test_wide_jets_keep_imaginary_and_low_parts():
    def formula(s, z):
        """The second derivative of zˢ/s in s, less its nearest double."""
        order = WideJet.variable((2,), 0, s)
        value = (precise.exp(order * precise.log(z)) * precise.reciprocal(order)).derivative
        return (value - value.rounded).rounded

    with mpmath.workdps(50):
        true = mpmath.diff(lambda s: mpmath.mpc(-2, 1) ** s / s, 1.5, 2)
        assert abs(ufunc_of(formula, "dD->D")(1.5, -2 + 1j) - (true - complex(true))) < 1e-29
