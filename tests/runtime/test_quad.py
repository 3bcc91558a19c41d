"""The 30-digit functions' input and result type. Their regions are in test_accuracy.py."""

import itertools
import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numba
import numpy as np
import pytest

import lngamma
from lngamma import quad
from lngamma.quad import DoubleDouble
from support import EPS, INF, NAN, assert_same_bits, bytes_a_point, exact, mixed_points, needs_linux


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(80):
        yield


def quadruple(text):
    return np.array(text, pytest.importorskip("numpy_quaddtype", reason="it needs NumPy 2.4").QuadPrecDType())


def assert_near(got, true, tolerance=1e-30):
    assert abs(got.to_mpmath() - true) <= tolerance * abs(true)


@pytest.mark.parametrize(
    "make",
    [
        str,
        Decimal,
        Fraction,
        mpmath.mpf,
        lambda text: np.array(text),
        quadruple,
        lambda text: DoubleDouble(0.1, Fraction(text) - Fraction(0.1)),
    ],
)
def test_a_tenth_is_not_rounded_to_double(make):
    assert_near(quad.loggamma(make("0.1")), mpmath.loggamma("0.1"))


def test_long_doubles_and_large_integers_keep_their_digits():
    third = np.longdouble(1) / 3
    value = mpmath.fdiv(*third.as_integer_ratio())
    assert_near(quad.loggamma(third), mpmath.loggamma(value))
    assert_near(quad.loggamma(np.array([third * 1j]))[0], mpmath.loggamma(value * 1j))
    for n in (2**70 + 1, np.int64(2**62 + 1), np.uint64(2**64 - 1)):
        assert DoubleDouble(n).to_mpmath() == int(n)
    assert DoubleDouble([0.5, 2**60 + 1]).to_mpmath().tolist() == [0.5, 2**60 + 1]
    assert_near(quad.loggamma([["0.1+0.2i", 3]])[0, 0], mpmath.loggamma(mpmath.mpc("0.1", "0.2")))


@pytest.mark.parametrize("high", [1.0, 2.0, -3 + 0j])
@pytest.mark.parametrize("low", [1e-25, -1e-25, 1e-38])
def test_a_low_part_beside_a_zero_or_pole(high, low):
    for name, limit in (("loggamma", 1e-30), ("logbarnesg", 2e-30)):
        assert_near(getattr(quad, name)(high, low), exact(name, high, low=low), limit)


def test_a_low_part_picks_the_side_of_a_pole_or_a_zero():
    for name, high, low in itertools.product(["gamma", "barnesg", "digamma"], [-2.0, -3.0, -4 + 0j], [1e-25, -1e-25]):
        assert_near(getattr(quad, name)(high, low), exact(name, high, low=low), 3e-28)


def test_gamma_and_barnesg_of_integers_are_exact():
    assert quad.gamma(range(1, 31)).to_mpmath().tolist() == [math.factorial(n) for n in range(30)]
    assert quad.barnesg([1, 4, 9 + 0j]).to_mpmath().tolist() == [1, 2, 125411328000]


@pytest.mark.parametrize("name", ["gamma", "barnesg", "digamma"])
def test_the_pair_forms_in_numba(name):
    function, pair = getattr(quad, name), getattr(quad, f"{name}_pair")
    expected = function(0.3 + 2j, 1e-20)
    assert numba.njit(lambda hi, lo: pair(hi, lo))(0.3 + 2j, 1e-20) == (expected.hi, expected.lo)


@pytest.mark.parametrize("digits", [10, 32, 400])
def test_one_mpmath_number_is_read_as_an_array_of_them_is(digits):
    with mpmath.workdps(digits):
        reals = [mpmath.mpf(x) / 7 for x in ("3", "-3e-295", "5e305", "0", "inf", "-inf", "nan", "1e-306")]
        for z in [*reals, *map(mpmath.mpc, reals, reals[::-1])]:
            one, many, text = quad.loggamma(z), quad.loggamma([z]), DoubleDouble(z)
            assert_same_bits([one.hi, one.lo], [many.hi[0], many.lo[0]])
            assert type(one.to_mpmath()) is type(z) and str(one.to_mpmath()) == str(many.to_mpmath()[0])
            if mpmath.isfinite(z):
                exactly = Fraction(*mpmath.libmp.to_rational(z.real._mpf_))
                assert text.real == DoubleDouble(exactly)
    with pytest.raises(ValueError, match="outside the range"):
        quad.gamma(mpmath.mpc(1, "1e-400"))


@pytest.mark.parametrize("name", ["loggamma", "logbarnesg", "gamma", "barnesg", "digamma"])
@pytest.mark.parametrize("is_complex", [False, True])
def test_branches_and_special_values_are_those_of_double(name, is_complex):
    z = mixed_points(3000, 5, is_complex)
    result, double = getattr(quad, name)(z), getattr(lngamma, name)(z)
    finite = np.isfinite(double)
    np.testing.assert_allclose(result.hi[finite] / 4, double[finite] / 4, rtol=9 * EPS, atol=1e-322)
    for part in (np.real, np.imag):
        special = ~np.isfinite(part(double))
        assert_same_bits(part(result.hi)[special], part(double)[special])
    assert np.isfinite(result.lo).all()
    assert_same_bits([getattr(quad, name)(point).lo for point in z[:300]], result.lo[:300])


@pytest.mark.parametrize("value", ["1e400", 10**400, Decimal("1e-400"), Fraction(1, 10**400), "1e999999999999"])
def test_a_value_outside_the_range_is_refused(value):
    with pytest.raises(ValueError, match="outside the range"):
        quad.loggamma(value)


@pytest.mark.parametrize("value", ["", "one", "1+", "__import__('os')", None, np.ma.array([1.0])])
def test_what_is_no_number_is_refused(value):
    with pytest.raises((ValueError, TypeError), match=r"number|mask"):
        quad.loggamma(value)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_arithmetic(operation):
    x = DoubleDouble("0.1")
    for other in (DoubleDouble("0.3-7e5i"), DoubleDouble("1e280"), 3, 0.7, Fraction(1, 3), np.float64(3)):
        value = DoubleDouble(other).to_mpmath()
        assert_near(operation(x, other), operation(x.to_mpmath(), value), 1e-31)
        assert_near(operation(other, x), operation(value, x.to_mpmath()), 1e-31)
    assert operation(np.ones((2, 1)), DoubleDouble([1, 2, 3])).shape == (2, 3)
    assert_same_bits(operation(DoubleDouble([INF, NAN]), 2).hi, [INF, NAN])


def test_a_difference_of_close_logarithms():
    assert_near(quad.loggamma(10**9 + 1) - quad.loggamma(10**9), mpmath.log(10**9), 1e-21)


def test_indexing_printing_and_pickling():
    values = quad.loggamma(np.arange(3, 9).reshape(2, 3) + 0.5j)
    assert (values.shape, values[1].shape, values[:, ::2].shape, len(values)) == ((2, 3), (3,), (2, 2), 2)
    assert_near(DoubleDouble(str(values[1, 2])), values[1, 2].to_mpmath(), 1e-31)
    assert str(values[1, 2]) in repr(values)
    assert (pickle.loads(pickle.dumps(values)) == values).all()
    values[0, 0] = "0.1"
    assert values[0, 0] == "0.1" and values[0, 0] != 0.1
    assert quad.loggamma(np.empty((0, 2))).shape == (0, 2)
    assert [str(DoubleDouble(x)) for x in (INF, NAN)] == ["inf", "nan"]


def test_conversions():
    x = DoubleDouble(["0.1"])
    assert x.to_longdouble()[0] == np.longdouble("0.1")
    assert (float(x[0]), complex(x[0])) == (0.1, 0.1 + 0j)
    with pytest.raises(TypeError, match="no complex"):
        DoubleDouble(1j).to_quaddtype()
    assert abs(quadruple("0.1") - x.to_quaddtype()[0]) < 1e-33


@needs_linux
@pytest.mark.parametrize(("dtype", "size"), [("float64", 8), ("complex128", 16), ("longdouble", 8), ("int64", 8)])
def test_memory_is_the_output_plus_a_constant(dtype, size):
    setup = f"z = np.full(n, 3, np.{dtype})"
    assert bytes_a_point(setup, "lngamma.quad.loggamma(z)") == pytest.approx(2 * size, abs=3)


@pytest.mark.parametrize("x", [-2.5, 2.5])
@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_a_real_operand_keeps_the_side_of_the_cut(x, zero):
    z = DoubleDouble(complex(x, zero))
    for same in (
        z - 1,
        z + 1,
        1 + z,
        z * 2,
        2 * z,
        z / 2,
        z - DoubleDouble("0.1"),
        z - (1 + 0j),
        DoubleDouble(z, 1e-20),
    ):
        assert np.signbit(same.hi.imag) == np.signbit(zero)
    for flipped in (1 - z, -z, z * -2, z / -2, 2 / z):
        assert np.signbit(flipped.hi.imag) != np.signbit(zero)
