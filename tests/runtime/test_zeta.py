"""Hurwitz's zeta function: identities, special values, SciPy's values, and the derivatives against Arb."""

import itertools
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import acb, acb_series, ctx
from scipy import special

import lngamma
from lngamma import hurwitz_zeta
from lngamma._frameworks.kernels import named
from lngamma._tools.checks import CHECKS
from lngamma._tools.zeta_checks import zeta_floor
from support import EDGES, EPS, INF, NAN, assert_close, assert_same_bits, complex_of, mixed_points


def test_it_has_scipys_value_wherever_that_has_one():
    values = [*EDGES, 4.0, 7.0, -0.3, -7.25, 200.0, INF]
    s, q = np.array([pair for pair in itertools.product(values, values) if pair[1] > -1e3]).T  # SciPy steps from q to 0
    expected = special.zeta(s, q)
    judged = ~np.isnan(expected) & ~(np.isin(s, (3, 7)) & (q == -2.5))  # there SciPy's terms cancel
    assert judged.sum() > 250
    np.testing.assert_allclose(hurwitz_zeta(s, q)[judged], expected[judged], rtol=1e-13)


def test_a_negative_integer_s_gives_a_bernoulli_polynomial_rounded():
    for n, q in itertools.product([0, 1, 2, 3, 10, 31, 100, 240], [0.0, 0.5, 1.0, 2.0, 3.5, -2.0, 0.3, 40.0]):
        with mpmath.workprec(3000):
            true = float(-mpmath.bernpoly(n + 1, q) / (n + 1))
        assert hurwitz_zeta(-n, q) == pytest.approx(true, rel=EPS, abs=0), (n, q)
    assert hurwitz_zeta([-1, -2, 0, -300], [1, 4, 0.5, 2]).tolist() == [float(Fraction(-1, 12)), -14, 0, -1]


def test_an_integer_s_gives_polygamma():
    q = np.random.default_rng(0).uniform(-40, 40, (2, 2000)).T @ [1, 0.1j]
    for n, factorial in ((1, 1), (2, -2), (9, 362880)):
        expected = lngamma.polygamma(n, q)
        assert np.all(abs(hurwitz_zeta(n + 1, q) * factorial - expected) <= 20 * EPS * np.maximum(abs(expected), 1))


@pytest.mark.parametrize("size", [3, 50, 1e6, 1e13])
def test_the_recurrence_holds_on_the_whole_plane(size):
    rng = np.random.default_rng(1)
    s, q = (
        rng.uniform(-12, 12, 4000),
        complex_of(np.rint(rng.uniform(-size, size, 4000) * 64) / 64, rng.normal(0, 3, 4000)),
    )
    with mpmath.workprec(80):
        first = np.array([complex(mpmath.mpc(z) ** -order) for order, z in zip(s, q, strict=True)])
    terms = hurwitz_zeta(s, q), -hurwitz_zeta(s, q + 1), -first
    assert np.all(abs(sum(terms)) <= 4 * EPS * sum(map(abs, terms)))


EXTREMES = [(2.5, -1e9 + 0.25 + 2j), (8.0, -1e6 + 9j), (0.5, -1e15 + 0.01j), (-3.5, -1e12 + 0.3j), (-200.5, 3 + 1j)]
EXTREMES += [(1000.0, 1.01), (1.5, 1e308), (1e-300, 5e-324), (-0.5, 5e-324), (2.0, 1e-150 + 1e-150j)]


@pytest.mark.parametrize("point", EXTREMES)
def test_far_left_and_extreme(point):
    assert_close("hurwitz_zeta", *point, eps=2)


def test_a_huge_s_leaves_the_first_term():
    with mpmath.workdps(40):
        assert abs(hurwitz_zeta(1e15, 1 - 2**-52) / mpmath.power(1 - 2**-52, -1e15) - 1) <= EPS


def test_the_sign_of_zero_picks_the_side_of_the_cut():
    assert_close("hurwitz_zeta", 1.5, -2.25 + 0j, eps=2)
    s, q = mixed_points(3000, 0, False), mixed_points(3000, 1, True)
    assert_same_bits(hurwitz_zeta(s, q.conjugate()), hurwitz_zeta(s, q).conjugate())


def test_special_values():
    cases = {
        INF: [(1, 2), (1, -0.5), (2, 0), (0.5, -0.0), (2.5, -3), (2, 1e-200), (INF, 0.5)],
        -INF: [(0.5, INF), (-3, INF), (-3, 1e200), (-1e5, 1e6)],
        0: [(2, INF), (INF, 2), (400, 10)],
        1: [(INF, 1), (1e300, 1)],
        NAN: [(NAN, 0), (1, NAN), (2.5, -0.5), (-2.5, -3), (2, -INF), (-INF, 2), (-351, 1)],
    }
    for value, points in cases.items():
        assert_same_bits(hurwitz_zeta(*np.array(points, float).T), np.full(len(points), float(value)))
    assert hurwitz_zeta(-0.5, 0) == hurwitz_zeta(-0.5, 1) and hurwitz_zeta(2, complex(1, INF)) == 0
    at_poles = hurwitz_zeta([1, 2, 0.5], [2 + 1j, 0, -3])
    assert np.isnan(at_poles.real).all() and np.isnan(at_poles.imag).all()


def test_overflow_gives_no_nan():
    orders = [s for s in (*EDGES, -340.5) if s >= -350 and s != 1]
    s, x, y = (each.ravel() for each in np.meshgrid(orders, EDGES, EDGES))
    assert not np.isnan(hurwitz_zeta(s, complex_of(x, y))[(y != 0) | (x > 0)]).any()


def test_an_error_that_overflows_next_to_a_zero_is_no_infinity():
    assert np.isnan(hurwitz_zeta([-280, -300, -281], [1e-60, 1e-100, 0.25])).all()
    assert hurwitz_zeta(-280, [1e-9, 0.3, 0.7]).tolist() == [INF, INF, -INF]


def test_result_types_are_scipys():
    for s, q in itertools.product([2.5, 2, *(np.full(1, 2, code) for code in "bhlfd")], repeat=2):
        assert hurwitz_zeta(s, q).dtype == special.zeta(s, q).dtype
    assert [hurwitz_zeta(2.5, q).dtype.char for q in (1j, np.complex64(1j))] == ["D", "F"]


def test_a_complex_s_is_refused():
    with pytest.raises(TypeError):
        hurwitz_zeta(2 + 0j, 1.0)


@pytest.mark.slow
@pytest.mark.parametrize("orders", [(1, 0), (2, 0), (0, 1), (1, 1), (0, 2), (2, 3)])
def test_derivatives(orders):
    function, (in_s, in_q) = named("hurwitz_zeta_by_{}_{}".format(*orders)).ufunc, orders
    regions = [c for c in CHECKS if c.function == "hurwitz_zeta" and not (in_s and c.region == "real, q < 0")]
    points = [point for c in regions for point in zip(*(a.tolist() for a in c.arguments(30, 1)), strict=True)]
    # Near these, a factor's zero meets the pole of ζ(s + m, q).
    points += itertools.product([2.0**-300, 1e-14, 1e-14 - 1, 1e-14 - 2], [0.7, -3 + 1j])
    with ctx.workprec(1200):
        for s, q in points:
            true = (order := acb_series([s, 1], prec=3) + in_q).zeta(acb(q))
            for k in range(1, in_q + 1):
                true *= k - order
            true = true[in_s] * max(in_s, 1)
            if 1e-300 < abs(true) < 1e308:
                floor = zeta_floor(s + in_q, q) * abs(s) ** in_q / 10 * (s + in_q < 0)
                assert abs(acb(complex(function(s, q))) - true) <= 4 * EPS * abs(true).max(floor), (s, q)


def test_derivatives_at_special_points():
    in_q, in_s = (named(f"hurwitz_zeta_by_{orders}").ufunc for orders in ("0_1", "1_0"))
    assert in_q([0, 0, -1, 2], [2.5, 0, -3, INF]).tolist() == [-1, -1, 3.5, 0]
    assert in_s(0, 2.5) == pytest.approx(lngamma.gammaln(2.5) - np.log(2 * np.pi) / 2, rel=2 * EPS)  # Lerch's formula
    assert np.isnan([in_s(2, -0.5), in_s(1, 2), in_s(0, 0), in_q(2, 0), in_q(2.5, -0.5)]).all()
    with pytest.raises(NotImplementedError, match="second derivatives in s"):
        named("hurwitz_zeta_by_3_0")
