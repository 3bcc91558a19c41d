"""The ratios and differences at whole numbers, at huge arguments and at special values."""

import itertools
import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import special

import lngamma
from support import EDGES, EPS, INF, NAN, assert_close, assert_same_bits, exact

COUNTS = [*range(1, 70), 100, 171, 333, 500]


def rounded(value):
    return float(value) if value < Fraction(2) ** 1024 else INF


@pytest.mark.parametrize(
    ("name", "ratio"),
    [
        ("beta", lambda a, b: Fraction(1, (a + b - 1) * math.comb(a + b - 2, a - 1))),
        ("poch", lambda a, b: math.perm(a + b - 1, b)),
        ("gamma_ratio", lambda a, b: Fraction(math.factorial(a - 1), math.factorial(b - 1))),
        ("binom", math.comb),
    ],
)
def test_ratios_of_whole_numbers_are_the_rounded_exact_values(name, ratio):
    pairs = np.array(list(itertools.product(COUNTS, COUNTS)))
    expected = np.array([rounded(ratio(*pair)) for pair in pairs.tolist()])
    normal = (expected == 0) | (expected > 1e-307)
    got = getattr(lngamma, name)(*pairs.T)
    np.testing.assert_array_equal(got[normal], expected[normal])
    if name != "binom":
        np.testing.assert_array_equal(getattr(lngamma, name)(*(pairs.T + 0j)), got)
    if logarithm := getattr(lngamma, name + "ln", None):
        with mpmath.workdps(40):
            logs = [float(mpmath.log(mpmath.mpmathify(ratio(*pair)))) for pair in pairs.tolist()]
        np.testing.assert_array_equal(logarithm(*pairs.T), logs)


def test_large_and_negative_whole_numbers():
    for n, k in itertools.product((2000, 10**6 + 1, 10**9 + 7, 2**52 + 1), (0, 1, 2, 3, 7)):
        assert lngamma.binom(n, [k, n - k]).tolist() == [float(math.comb(n, k))] * 2
        assert lngamma.beta(n - k, k + 1) == float(Fraction(1, n * math.comb(n - 1, k)))
    assert_same_bits(lngamma.betaln([-1, 1], 1), [0.0, 0.0])
    assert (lngamma.beta(-7, 3), lngamma.poch(-50, 41), lngamma.poch(7, -3)) == (
        -1 / 105,
        -float(math.perm(50, 41)),
        1 / 120,
    )


@pytest.mark.parametrize("big", [1e9, 1e18, 1e40, 1e150, 1e300])
def test_the_size_of_a_huge_ratio_is_right(big):
    for name, a, b in [
        ("beta", 1 + big * 1j, 1 + 2 * big * 1j),
        ("beta", -0.7 - big * 1j, 0.3 - big**0.6 * 1j),
        ("beta", big + 2.5j, -big + 0.5j),
        ("gamma_ratio", 0.25 + big * 1j, 1.25 - big * 1j),
        ("gamma_ratio", -0.25 + big * 1j, 0.75 - big * 1j),
        ("gamma_ratio", big + 3 * big * 1j, big - 3 * big * 1j),
        ("gamma_ratio", -big + 30j, -big - 31j),
        ("poch", 0.3 + big * 1j, 0.5 - 2 * big * 1j),
        ("poch", 3 * big + big * 1j, 0.5 - 2 * big * 1j),
    ]:
        assert_close(name, a, b, by="size")
    assert_close("betaln", big + 100j, -big + 100j)
    assert_close("betaln", 1 + big * 1j, 1 + 2 * big * 1j, by="parts")
    assert lngamma.betaln(big, -big) == pytest.approx(-math.log(big), rel=1e-15)
    assert lngamma.beta(big, -big) == pytest.approx(1 / big, rel=1e-15, abs=0)
    assert_close("binom", 0.01, big + 0.25)


def test_differences_at_poles_and_infinities():
    assert lngamma.pochln([-3, -3, -3, 0, 2, INF, INF, 2], [2, 4, 0, 0.5, -3, 1, 0, INF]).tolist() == [
        *(math.log(6), -INF, 0, -INF, INF, INF, 0, INF)
    ]
    got = lngamma.digamma_difference([-3, -3, 0.0, -0.0, 1, INF, 2, 1e-320, 2.5], [1, 0.5, 1, 1, -1, 3, INF, 1, 0])
    assert_same_bits(got, [-1 / 3, NAN, INF, -INF, -INF, 0, INF, INF, 0])
    assert_close("digamma_difference", 1e-200, 1e-250)
    assert_close("digamma_difference", 1.5e308, 1.5e308)
    assert_same_bits(lngamma.binomln([5, 5, 5, -2, INF], [6, -1, 5, 1, 2]), [-INF, -INF, 0, NAN, INF])
    for function in (lngamma.stirling_remainder, lngamma.log_minus_digamma):
        assert_same_bits(function([0.0, -0.5, INF, -INF]), [INF, NAN, 0, NAN])
    assert_same_bits(lngamma.digammainv([-INF, 710, INF]), [0, INF, INF])


def test_a_real_step_stays_on_its_side_of_the_cut():
    for m in (1e-30, 1e-5, 0.25, 2.0):
        below, above = lngamma.pochln([complex(-7.1, -0.0), complex(-7.1, 0.0)], m)
        assert below == above.conjugate() == pytest.approx(complex(exact("pochln", -7.1 + 0j, m)).conjugate())


def test_multigammaln_is_scipys_and_nan_where_that_raises():
    for a, d in itertools.product((0.2, 0.5, 1.0, 2.6, 40.0), (0, 1, 2, 3, 6, 2.5)):
        try:
            expected = special.multigammaln(a, d)
        except ValueError:
            expected = NAN
        np.testing.assert_allclose(lngamma.multigammaln(a, d), expected, rtol=1e-13, atol=1e-15)
    for a, d in ((1e15, 1e15), (1e160, 1e100), (1.2e152, 1e152), (1e154, 1e148)):
        assert_close("multigammaln", a, d)
    assert lngamma.multigammaln([1e300, INF], [1e300, 3]).tolist() == [INF, INF]
    assert lngamma.multigammaln(INF, [0, 1, 200]).tolist() == [0, INF, INF]
    edge = [complex(INF, 0), complex(INF, 1), complex(5, INF), complex(5, -INF)]
    assert lngamma.multigammaln(edge, 3).tolist() == lngamma.loggamma(edge).tolist()


@pytest.mark.parametrize("name", ["binom", "binomln", "multigammaln"])
def test_no_finite_pair_in_the_domain_gives_nan(name):
    a, b = (x.ravel() for x in np.meshgrid(EDGES, EDGES))
    inside = (a >= 0) | (a != np.floor(a)) if "binom" in name else (b >= 0) & (b == np.floor(b)) & (a > b / 2)
    bad = np.isnan(getattr(lngamma, name)(a, b)) & inside
    assert not list(zip(a[bad], b[bad], strict=True))[:5]


def test_differences_whose_large_parts_cancel_or_whose_step_crosses_the_axis():
    assert_close("digamma_difference", -1e-162, -35.0)
    assert_close("digamma_difference", -2.6e20 - 19882j, 1426 + 3.4e9j)
    assert_close("pochln", -2.6e20 - 19882j, 1426 + 3.4e9j)
    assert_close("beta", -6.02 + 6e-41j, 7e-297 + 0j, by="parts")


def test_logarithms_whose_large_terms_cancel_exactly():
    for n, k in itertools.product((-0.999, -1.00008, -1 + 2e-16), (5.0, 1e3, 1.38e30, 1e100, 7.5e306)):
        assert_close("binomln", n, k)
    for z in (1e-9, 1e-20, -1e-30, 1e-200):
        assert_close("pochln", z, -1.0)
        assert_close("pochln", z, -2 * z)
    assert_close("betaln", 0.10843199343719832, 483367375.0)


def test_polygamma_halfway_between_poles_where_a_power_is_subnormal():
    for n, x in ((150.0, -68.5), (30.0, -13721136232.5), (20.0, -1e15 - 0.5), (100.0, -800.5)):
        assert_close("polygamma", n, x)
        assert_close("polygamma", n, x + 0j)


def test_the_regions_of_a_difference_agree_with_double_double():
    rng = np.random.default_rng(0)
    z = 10 ** rng.uniform(-4, 5, 300_000)
    m = z * 10 ** rng.uniform(-4, 1, z.size) * rng.choice([1, -0.09], z.size)
    true = lngamma.quad.loggamma(lngamma.quad.DoubleDouble(z) + m) - lngamma.quad.loggamma(z)
    assert np.max(abs(lngamma.pochln(z, m) / true.hi - 1)) <= 2 * EPS
    # Complex arguments on the axis take double-double.
    assert np.max(abs(lngamma.digamma_difference(z, m) / lngamma.digamma_difference(z + 0j, m).real - 1)) <= 2 * EPS


@pytest.mark.parametrize(
    ("a", "b"), [(0.10185625576990108, 3336925883.137407), (0.10022462638584263, 5640855221.986578)]
)
def test_a_zero_of_betaln_at_a_step_that_is_short_but_not_negligible(a, b):
    with mpmath.workprec(300):
        assert abs(lngamma.betaln(a, b) - mpmath.log(mpmath.beta(a, b))) < 16 * EPS * 1e-13
