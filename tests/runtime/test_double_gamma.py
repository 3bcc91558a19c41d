"""The double gamma function: its definition, identities, branch, special values and derivatives."""

import itertools

import mpmath
import numpy as np
import pytest
from flint import acb, arb, ctx

import lngamma
from arb import VALUES
from lngamma import log_double_gamma
from lngamma._frameworks.kernels import named
from lngamma._tools.checks import CHECKS
from support import EDGES, EPS, INF, NAN, assert_close, assert_same_bits, complex_of, mixed_points

LOG_2PI = np.log(2 * np.pi)
# With these, b·z, z + b and z + 1/b are exact on the grid below.
EXACT_PERIODS = [1, 2, 0.25, 16, 1 + 1j, 0.5 - 0.5j, 2 - 2j]


@pytest.fixture
def plane():
    rng = np.random.default_rng(0)
    return (rng.integers(-(2**35), 2**35, 4000) + 1j * rng.integers(-(2**34), 2**34, 4000)) / 2**30


def assert_sums_to_zero(*terms, turns=False):
    """With `turns`, up to a multiple of 2πi."""
    total = sum(terms)
    total -= 2j * np.pi * np.rint(total.imag / (2 * np.pi)) * turns
    assert np.all(abs(total) <= 3 * EPS * (1 + sum(map(abs, terms))))


@pytest.mark.parametrize(("z", "b"), [(0.4, 0.7), (3 - 2j, 2.5), (1 + 0.5j, 0.8 - 0.6j), (0.9, 0.3 + 1.1j)])
def test_the_defining_integral(z, b):
    @mpmath.workdps(120)  # the three terms cancel near 0
    def integrand(t):
        period = mpmath.mpmathify(b)
        gap = (period + 1 / period) / 2 - z
        quotient = -mpmath.exp(-z * t) * mpmath.expm1(-gap * t) / mpmath.expm1(-period * t) / mpmath.expm1(-t / period)
        return (quotient - gap**2 * mpmath.exp(-t) / 2 - gap / t) / t

    with mpmath.workdps(22):
        true = mpmath.quad(integrand, [0, *np.arange(1, 60, 2.0), 120, mpmath.inf], method="gauss-legendre")
    assert abs(complex(log_double_gamma(z, b)) - true) <= 2 * EPS * max(1, abs(true))


@pytest.mark.parametrize("b", EXACT_PERIODS)
def test_both_shift_relations_hold_for_the_logarithm_and_inside_the_wedge_for_its_exponential(plane, b):
    is_inside = abs(np.angle(plane)) > np.pi - abs(np.angle(b))
    assert is_inside.any() == isinstance(b, complex)
    for period in (b, 1 / b):
        terms = log_double_gamma(plane + period, b), -log_double_gamma(plane, b), lngamma.loggamma(period * plane)
        assert_sums_to_zero(*terms, (0.5 - period * plane) * np.log(period), -LOG_2PI / 2, turns=is_inside)


@pytest.mark.parametrize("b", [*EXACT_PERIODS, 0.7, 3.3, 0.6 + 0.8j])
def test_b_and_its_reciprocal_give_the_same(plane, b):
    """1/b is rounded, which matters near the poles."""
    z = plane[plane.real > 1]
    np.testing.assert_allclose(log_double_gamma(z, b), log_double_gamma(z, 1 / b), rtol=1e-14, atol=1e-14)


def test_the_branch_inside_the_wedge_holds_across_the_unit_circle():
    inside, outside = log_double_gamma(-4 + 0.3j, (0.8 + 0.6j) * np.array([1 - 1e-9, 1 + 1e-9]))
    assert abs(inside - outside) < 1e-6


def test_result_types():
    pairs = ("ff", "Ff", "FF", "Fd", "bb", "fd", "Df")
    assert [log_double_gamma(*(np.ones(1, code) for code in pair)).dtype.char for pair in pairs] == list("fFFDfdD")
    assert [log_double_gamma(z, 0.8).dtype.char for z in (1j, 1, np.complex64(1j), np.float32(1))] == list("DdFf")


def test_b_equal_to_1_gives_barnes_g(plane):
    z = np.r_[plane, plane * 1e6, plane * 1e-9, complex_of(plane.real, 0.0), complex_of(plane.real, -0.0), -9000.5]
    z = z[(z.real > -9990) | (abs(z.imag) > 7)]
    assert_sums_to_zero(log_double_gamma(z, 1), lngamma.logbarnesg(z), (1 - z) * LOG_2PI / 2)


def test_conjugation_and_the_real_line():
    z, b = mixed_points(3000, 0, True), mixed_points(3000, 1, True)
    assert_same_bits(log_double_gamma(z.conjugate(), b.conjugate()), log_double_gamma(z, b).conjugate())
    x = np.linspace(0.01, 30, 500)
    assert not log_double_gamma(x + 0j, 0.7).imag.any()


def test_poles_and_special_values():
    cases = {
        INF: [(0, 0.7), (-0.0, 2)],
        -INF: [(INF, 0.7), (2, INF), (1e200, 1), (3, 1e-200)],
        0: [(1, 1), (1.25, 2), (2.125, 0.25)],
        NAN: [(-0.5, 1), (-1, 1), (1, 0), (1, -1), (NAN, 1), (0, NAN), (INF, INF), (-INF, 1)],
    }
    for value, points in cases.items():
        assert_same_bits(log_double_gamma(*np.array(points, float).T), np.full(len(points), float(value)))
    poles = [(-m * b, b) for m in (0, 1, 2, 8) for b in (0.1, 0.7, 3.3, 0.3 + 0.4j, 1.7 - 2.9j)]
    poles += [(-m * b - n / b, b) for m, n in itertools.product(range(3), repeat=2) for b in EXACT_PERIODS]
    found = log_double_gamma(*np.array([*poles, (1, 1j), (1, -1 + 1j), (complex(1, INF), 1)]).T)
    assert np.isnan(found.real).all() and np.isnan(found.imag).all()


EXTREMES = [(5e-324, 1.3), (1e-320j, 0.8 + 0.1j), (-1 + 1e-80j, 1.0), (-0.7 - 1 / 0.7 + 0j, 0.7), (1e150, 2.0)]
EXTREMES += [(1.0, 1e150), (1e152j, 1e-151), (3e146, 1e146), (-3e20 + 1e20j, 0.5), (0.1 + 0.5j, 0.05 + 1j)]


@pytest.mark.parametrize("point", EXTREMES)
def test_extreme_points(point):
    assert_close("log_double_gamma", *point, eps=2)


def test_a_recurrence_that_is_too_long_gives_nan():
    assert np.isfinite(log_double_gamma([-19_900 + 1j, -1e9 + 14j], 0.5)).all()
    assert np.isnan(log_double_gamma([-20_100 + 1j, -1e300 + 12j], 0.5)).all()
    assert np.isfinite(log_double_gamma(1, 4e-4 + 1j)) and np.isnan(log_double_gamma(1, 3e-4 + 1j))


def test_overflow_gives_no_nan():
    positive = [x for x in EDGES if x > 0]
    x, y, b = (each.ravel() for each in np.meshgrid(positive, EDGES, positive))
    assert not np.isnan([log_double_gamma(complex_of(x, y), b * turn) for turn in (1, 0.6 + 0.7j)]).any()


def test_one_b_for_all_points_gives_the_bits_of_many(plane):
    b = np.full(len(plane), 0.7)
    b[5::300] = 1.9
    expected = np.where(b == 0.7, log_double_gamma(plane, 0.7), log_double_gamma(plane, 1.9))
    assert_same_bits(log_double_gamma(plane, b), expected)


@pytest.mark.slow
@pytest.mark.parametrize("orders", [(1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])
def test_derivatives_against_central_differences(orders):
    function = named("log_double_gamma_by_{}_{}".format(*orders)).ufunc
    stencils = [{0: [(0, 1)], 1: [(1, 0.5), (-1, -0.5)], 2: [(1, 1), (0, -2), (-1, 1)]}[order] for order in orders]
    regions = [check for check in CHECKS if check.function == "log_double_gamma"]
    points = [point for c in regions for point in zip(*(a.tolist() for a in c.arguments(4, 1)), strict=True)]
    with ctx.workprec(1500):
        for z, b in [*points, (2.0, 1.0), (1e200, 0.7)]:
            h, k = (arb(2) ** -100 * abs(each) for each in (z, b))
            moved = itertools.product(*stencils)
            true = sum(VALUES["log_double_gamma"](acb(z) + i * h, acb(b) + j * k) * u * v for (i, u), (j, v) in moved)
            true /= h ** orders[0] * k ** orders[1]
            if not abs(true) > 1e308:
                assert abs(acb(complex(function(z, b))) - true) <= 8 * EPS * abs(true).max(0.1), (z, b)


@pytest.mark.parametrize("orders", ["3_0", "2_1", "0_3"])
def test_a_third_derivative_is_refused(orders):
    with pytest.raises(NotImplementedError, match=r"only first and second derivatives$"):
        named(f"log_double_gamma_by_{orders}")


@pytest.mark.slow
@pytest.mark.parametrize("orders", ["1_0", "0_1"])
def test_derivatives_are_nan_at_poles_infinities_and_extreme_periods(orders):
    function = named(f"log_double_gamma_by_{orders}").ufunc
    assert np.isnan(function([0, INF, 1, 1, 1], [1, 1, INF, 1e146, 1e-146])).all()
    assert np.isnan(function([0j, -2.5], 2)).all() and np.isfinite(function(1, [1e143, 1e-100])).all()
