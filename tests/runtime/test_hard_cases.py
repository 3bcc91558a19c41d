"""Special values, and the five kinds of fault that gamma functions are prone to."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from scipy import special

import lngamma
from lngamma._tables import table
from support import (
    COMPLEX_UNARY,
    EDGES,
    EPS,
    INF,
    NAMES,
    NAN,
    RATIOS,
    assert_close,
    assert_same_bits,
    complex_of,
    exact,
)


@pytest.mark.parametrize(
    ("name", "argument", "expected"),
    [
        *(("loggamma", x, y) for x, y in [(0.0, INF), (-0.0, INF), (-0.5, NAN), (INF, INF), (1.0, 0.0), (2.0, 0.0)]),
        *(("logbarnesg", x, y) for x, y in [(0.0, -INF), (-0.0, -INF), (-0.5, NAN), (INF, INF), (3.0, 0.0)]),
        *(("gammaln", x, INF) for x in (0.0, -3.0, -1e300, INF, -INF, 1e308)),
        *(("gamma", x, y) for x, y in [(0.0, INF), (-0.0, -INF), (-2.0, NAN), (172.0, INF), (INF, INF), (-INF, NAN)]),
        *(("gamma", x, y) for x, y in [(-200.5, -0.0), (-201.5, 0.0)]),
        *(("rgamma", x, y) for x, y in [(0.0, 0.0), (-0.0, -0.0), (-2.0, 0.0), (INF, 0.0), (-200.5, -INF)]),
        *(("digamma", x, y) for x, y in [(0.0, -INF), (-0.0, INF), (-2.0, NAN), (INF, INF), (-INF, NAN)]),
        *(("gammasgn", x, y) for x, y in [(0.0, 1.0), (-0.0, -1.0), (-2.0, NAN), (-(2.0**40) - 0.5, -1.0)]),
        *(("barnesg", x, y) for x, y in [(-3.0, 0.0), (1.0, 1.0), (7.0, 34560.0), (40.0, INF)]),
        ("barnesgln", -3.0, -INF),
        ("loggamma", -3 + 0j, complex(NAN, NAN)),
        ("loggamma", complex(INF, 0), complex(INF, 0)),
        ("loggamma", complex(1, INF), complex(-INF, INF)),
        ("rgamma", -3 + 0j, 0j),
    ],
)
def test_special_values(name, argument, expected):
    got = getattr(lngamma, name)(argument)
    assert np.array_equal([got.real, got.imag], [expected.real, expected.imag], equal_nan=True)
    if expected == 0 and name in ("gamma", "rgamma"):
        assert np.signbit(got.real) == np.signbit(expected.real)


@pytest.mark.parametrize("name", NAMES)
def test_nan_propagates(name):
    function = getattr(lngamma, name)
    others = np.array([*EDGES, INF, -INF])
    for codes in (signature.partition("-")[0] for signature in function.types if "f" not in signature.lower()):
        for place, code in enumerate(codes):
            for z in [complex_of(NAN, others), complex_of(others, NAN)] if code == "D" else [np.array([NAN])]:
                assert np.isnan(function(*(z if k == place else others[:, None] for k in range(len(codes))))).all()


def edge_plane():
    z = complex_of(*np.meshgrid(EDGES, EDGES)).ravel()
    return z[(z.imag != 0) | (z.real > 0) | (z.real != np.floor(z.real))]


@pytest.mark.parametrize("name", COMPLEX_UNARY)
def test_a_finite_point_that_is_no_pole_never_gives_nan(name):
    z = edge_plane()
    assert not z[np.isnan(getattr(lngamma, name)(z))].tolist()


@pytest.mark.parametrize("name", [*RATIOS, "polygamma"])
def test_nor_do_two(name):
    z = edge_plane()
    for points in (z[::5], z.real[z.imag == 0]):
        a, b = (x.ravel() for x in np.meshgrid([0, 1, 2, 7, 200, 1e9] if name == "polygamma" else points, points))
        with np.errstate(all="ignore"):
            total = a + b
        keep = np.isfinite(total) & ((total.imag != 0) | (total.real > 0) | (total.real != np.floor(total.real)))
        bad = np.isnan(getattr(lngamma, name)(a, b)) & keep
        assert not list(zip(a[bad], b[bad], strict=True))[:5]


def test_factorials_are_exact():
    expected = np.array([float(math.factorial(n)) for n in range(171)])
    assert_same_bits(lngamma.gamma(np.arange(1, 172)), expected)
    assert_same_bits(lngamma.gamma(np.arange(1, 24) + 0j), expected[:23] + 0j)


@pytest.mark.parametrize("name", ["gamma", "rgamma", "barnesg", "digamma"])
def test_a_real_given_as_complex_stays_real(name):
    x = np.random.default_rng(0).uniform(-200, 200, 2000)
    assert not getattr(lngamma, name)(x + 0j).imag.any()


def test_cancelling_poles_keep_scipys_values():
    whole = np.arange(-6.0, 7)
    a, b = np.meshgrid(whole, whole)
    for name in ("beta", "betaln", "poch"):
        theirs = getattr(special, name)(a, b)
        finite = np.isfinite(theirs)
        np.testing.assert_allclose(getattr(lngamma, name)(a, b)[finite], theirs[finite], rtol=1e-14, atol=1e-15)


def test_polygamma_orders():
    assert np.isnan(lngamma.polygamma([-1, 0.5, INF], 2.0)).all()
    assert lngamma.polygamma([10**9, 10**9 + 1, 1e300], [2.0, 2.0, 1e308]).tolist() == [-INF, INF, 0]
    assert_close("polygamma", 1000.0, 370.0)
    assert_same_bits(lngamma.polygamma(0, [0.3, 1 + 2j]), lngamma.digamma([0.3, 1 + 2j]))


def test_sines_are_reduced_exactly_and_do_not_overflow():
    for x in (-1e15 - 0.125, -(2.0**31) - 0.25, np.nextafter(-1000.0, 0)):
        for name in ("gammaln", "digamma", "barnesgln"):
            assert_close(name, float(x))
        assert_close("polygamma", 1.0, float(x))
        assert_close("gamma_ratio", float(x), float(x) + 1.25)
    for z in (-3.3 + 230j, -40.5 - 400j, -1e17 + 0.5j, -7.25 + 1e6j):
        for name in ("loggamma", "logbarnesg", "digamma", "gamma"):
            assert_close(name, z)
        assert_close("polygamma", 2.0, z)
        assert_close("beta", z, 1.5 + 0j)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 9, 1000])
def test_the_sign_of_zero_picks_the_side_of_the_cut(n):
    sides = complex_of(0.3 - n, [0.0, -0.0])
    np.testing.assert_allclose(lngamma.loggamma(sides).imag, [-n * np.pi, n * np.pi], rtol=4 * EPS)
    turn = np.pi * n * (n + 1) / 2
    np.testing.assert_allclose(lngamma.logbarnesg(sides).imag, [turn, -turn], rtol=4 * EPS)
    np.testing.assert_allclose(lngamma.quad.loggamma(sides).hi.imag, [-n * np.pi, n * np.pi], rtol=4 * EPS)


@pytest.mark.parametrize("name", COMPLEX_UNARY + RATIOS)
def test_conjugation_commutes(name):
    function = getattr(lngamma, name)
    arguments = [edge_plane(), edge_plane()[::-1]][: function.nin]
    mirrored, expected = function(*map(np.conj, arguments)), np.conj(function(*arguments))
    np.testing.assert_array_equal(mirrored, expected)
    if function.nin == 1:
        on_axis = arguments[0].imag == 0
        assert_same_bits(mirrored[on_axis], expected[on_axis])


def test_subnormal_arguments_and_results():
    for name, x in itertools.product(("loggamma", "logbarnesg", "rgamma", "barnesg"), (5e-324, 3e-310)):
        assert_close(name, x)
        assert_close(name, complex(x, -x))
        assert_close(name, complex(-2, x))
    for name, *arguments in [
        ("gamma", -172.5),
        ("gamma", -176.5 + 0.1j),
        ("gamma", 0.5 + 460j),
        ("gamma", 7e-309),
        ("rgamma", 175.0),
        ("digamma", 7e-309),
        ("beta", 520.0, 530.0),
        ("betaln", 5e-324, 1.0),
        ("poch", 1e-310, 3.0),
        ("gamma_ratio", 1e-310, 3e-320),
        ("polygamma", 2.0, 1e158),
    ]:
        assert_close(name, *arguments)
    assert abs(lngamma.rgamma(-1e308 + 1j)) == INF


def test_no_digits_are_lost_at_zeros():
    with mpmath.workdps(30):
        zeros = {
            "loggamma": [1, 2],
            "logbarnesg": [1, 2, 3],
            "gammaln": [mpmath.findroot(lambda x: abs(mpmath.gamma(x)) - 1, x) for x in (-2.457, -2.7477, -3.1436)],
            "digamma": [mpmath.findroot(mpmath.digamma, x) for x in (1.46, -0.504, -1.57, -9.7)],
        }
    for name, places in zeros.items():
        for x, step in itertools.product(map(float, places), (-1e-6, -1e-12, 1e-15, 1e-9)):
            assert_close(name, x + step)
    assert_close("digamma", complex(zeros["digamma"][0], 1e-12))


@pytest.mark.parametrize("name", COMPLEX_UNARY)
@pytest.mark.parametrize("x", [0.2, 0.9, 1.3, 2.2, 4.5, 17.0, -0.3, -7.3])
def test_complex_steps_keep_their_tiny_part(name, x):
    for step in (1e-20, 1e-200):
        got = getattr(lngamma, name)(complex(x, step))
        if x > 0 or name not in ("loggamma", "logbarnesg", "stirling_remainder", "log_minus_digamma"):
            with mpmath.workdps(60):
                slope = exact(name, complex(x, 1e-25)).imag / 1e-25
            assert got.imag / step == pytest.approx(float(slope), rel=32 * EPS, abs=0)
        else:
            assert got.imag == pytest.approx(getattr(lngamma, name)(complex(x, 0)).imag, rel=EPS)


def test_large_logarithms_do_not_cancel():
    for t in (500.0, 1e6, 1e11):
        assert_close("gamma_ratio", complex(0.75, t), complex(1.25, -t))
    for big in (1e8 + 0.5, 1e16, 1e30):
        assert_close("poch", big, 0.3)
        assert_close("poch", complex(big, big), -1.5 + 0j)
        assert_close("poch", complex(0.1, big), 1.5 + 2j)
        assert_close("betaln", complex(-big, 3), 1.5 + 2j)
        assert_close("beta", big, 2.5)
        assert_close("betaln", big, 1e-3)


@pytest.mark.parametrize("name", ["phi", "phi_prime"])
def test_complex_steps_of_the_sums(name):
    factor, power = (-2, 3) if name == "phi" else (6, 4)
    with mpmath.workdps(50):
        terms = [[mpmath.mpc(*term[key]) for key in ("c", "lambda")] for term in table("gamma-kernel-double")["terms"]]
        for x in (0.5, 0.9, 2.2, 7.0, 300.0):
            slope = factor * sum(c / (x + rate) ** power for c, rate in terms).real
            assert abs(getattr(lngamma.sums, name)(complex(x, 1e-30)).imag / 1e-30 / slope - 1) <= 16 * EPS


def test_barnesg_where_its_logarithm_is_large_and_nearly_imaginary():
    assert_close("barnesg", 16936135.771339625 + 16123550j)
    assert_close("barnesg", 100563056.29726198 + 96211979j, eps=1000)


def test_the_real_part_of_loggamma_at_the_cut_is_that_of_gammaln():
    x = np.r_[np.random.default_rng(0).uniform(-30, 0, 500), -2.4570247382208006 + np.geomspace(1e-15, 1e-3, 20)]
    for y in (0.0, -0.0, 1e-200):
        assert_same_bits(lngamma.loggamma(complex_of(x, y)).real, lngamma.gammaln(x))
    for point, y in itertools.product([-2.457, -2.7476826, -3.14358088835, -9.0000027557], [1e-12, -1e-7, 1e-3]):
        assert_close("loggamma", complex(point, y), eps=2, by="parts")


def test_polygamma_beside_its_real_zeros_and_at_signed_zeros():
    with mpmath.workdps(40):
        for n, start in ((2, -0.4957), (2, -7.5), (4, -0.4997), (8, -1.5)):
            zero = float(mpmath.findroot(lambda x, n=n: mpmath.psi(n, x), start))
            for x in (zero, zero + 1e-13, complex(zero - 1e-9, 0), complex(zero, 1e-12)):
                assert_close("polygamma", float(n), x)
    assert lngamma.polygamma([[0], [1], [2], [3]], [0.0, -0.0]).tolist() == [[-INF, INF], [INF, INF]] * 2


def test_gammaln_overflows_only_when_its_value_does():
    last = 2.5599833278516383e305
    assert lngamma.gammaln([last, np.nextafter(last, INF)]).tolist() == [np.finfo(float).max, INF]


@pytest.mark.parametrize("n", [1e9, 1e12, 1e14])
def test_polygamma_of_a_huge_order(n):
    """Where |z| is near n/e the value is in range, and the first terms of its series give it."""
    with mpmath.workprec(300):
        log_factorial = mpmath.loggamma(n + 1)
        z = float(mpmath.exp(log_factorial / (n + 1))) * (0.8 + 0.6j)
        true = -sum(mpmath.exp(log_factorial - (n + 1) * mpmath.log(mpmath.mpc(z) + k)) for k in range(60))
        assert abs(lngamma.polygamma(n, z) / true - 1) < 16 * EPS
