"""The complex plane: searches for the worst error, small parts, and the paper's formulas by themselves."""

from itertools import product

import mpmath
import numba
import numpy as np
import pytest

import lngamma
from lngamma import sums
from lngamma._compiler.recipe import Recipe
from lngamma._compiler.ufuncs import make_ufunc
from lngamma._tools import search
from lngamma._tools.checks import CHECKS
from support import EPS, INF, assert_close, assert_same_bits, complex_of, exact, mixed_points


@pytest.mark.parametrize("function", search.AGAINST_QUAD)
def test_a_search_stays_within_the_limit(function):
    check, worst, point = search.search_the_plane(function, 100_000, seed=1)
    assert 1 < worst <= check.limit, point


def test_a_search_finds_a_narrow_peak_that_a_sample_misses():
    def errors(arguments):
        return 1 / (abs(arguments[0] - (2.3 + 1.1j)) + 1e-4)

    checks = search.plane_checks("loggamma")
    assert errors(checks[0].arguments(7000, 0)).max() < 100
    assert search.search(checks, errors, 5000, seed=0)[0] > 5000


@pytest.mark.parametrize(
    ("name", "z", "eps"),
    [
        ("loggamma", 0.9983330882321975 + 0.01739467493937179j, 2),
        ("loggamma", 0.42894653593918974 + 2.0469309555169444j, 2),
        ("loggamma", -0.5198220770876524 + 2.5404882009493313j, 2),
        ("logbarnesg", 0.49927591862132015 + 2.9734224212953206j, 2),
        ("digamma", -196860816.9589906 + 0.0016419304358256455j, 8),
        ("digamma", -0.4909110044878983 + 0.04216029686123145j, 8),
    ],
)
def test_points_where_terms_outweigh_the_result(name, z, eps):
    assert_close(name, z, eps=eps)


def test_the_reflection_has_hares_branch():
    z = np.random.default_rng(0).uniform(-40, 40, 2000).view(complex)
    turns = 2j * np.pi * np.sign(z.imag) * np.floor(z.real / 2 + 0.25)
    reflected = np.log(np.pi) + turns - np.log(np.sin(np.pi * z)) - lngamma.loggamma(1 - z)
    np.testing.assert_allclose(lngamma.loggamma(z), reflected, rtol=0, atol=1e-11)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("pochln", (0.24 + 1e-8j, 0.17)),
        ("pochln", (0.05, 0.29 + 1e-3j)),
        ("betaln", (0.03 + 1e-9j, 0.002)),
        ("betaln", (0.0012 + 0.0011j, 0.11)),
        ("beta", (2e-4, 0.011 + 2e-4j)),
        ("poch", (-3.01 + 1e-5j, 1e-4)),
        ("gamma", (0.7457884 + 5e-7j,)),
        ("polygamma", (3, -11.4999805 + 0.09j)),
        ("digamma_difference", (-4.5 + 1e-5j, 1000.0)),
        ("digamma_difference", (-63.2 + 1e-4j, 1e13)),
        ("digamma_difference", (995.5 + 1e-5j, -1000.0)),
    ],
)
def test_complex_steps_of_a_usual_size(name, arguments):
    assert_close(name, *arguments, by="parts")


@pytest.mark.parametrize("tiny", [1e-20, 1e-25, 1e-32])
@pytest.mark.parametrize("z", [5.3 + 1e-20j, 5.3 + 1e-10j, -2.6 + 1e-12j])
def test_a_complex_step_in_one_argument_with_the_other_near_a_pole(tiny, z):
    for name in ("gamma_ratio", "beta"):
        assert_close(name, tiny, z, by="parts")
        assert_close(name, z, tiny, by="parts" if name == "gamma_ratio" else None)


@pytest.mark.parametrize("n", range(1, 7))
def test_the_tiniest_complex_steps_of_polygamma_near_a_pole(n):
    for x in (0.01, 1e-3, 1e-4, 1e-10, 1e-19, -3 + 1e-9):
        for h in (1e-150, 1e-200, 1e-257, 1e-270, 1e-300):
            assert lngamma.polygamma(n, complex(x, h)).imag == pytest.approx(
                h * lngamma.polygamma(n + 1, x), rel=16 * EPS, abs=0
            )


@pytest.mark.parametrize("n", [1, 2, 3, 6, 7, 8, 13])
def test_each_part_of_polygamma_above_a_pole_and_far_up_the_imaginary_axis(n):
    near = [complex(x, y) for x in (0.0, -0.0, -1, -7) for y in (0.01, -1e-6, 1e-12, 1e-21)]
    for z in [*near, 1e4j, -1e12j, 1e21j, *[1e40j] * (n < 7)]:
        assert_close("polygamma", n, z, by="parts")


@pytest.mark.parametrize(
    ("n", "z"), [*product([1, 2, 7, 8], [1e-200j, -1e-200j, -2 + 1e-200j]), (200, -3 + 0.001j), (200, -5 - 1e-8j)]
)
def test_the_other_part_of_polygamma_stays_right_where_one_overflows(n, z):
    got = lngamma.polygamma(n, z)
    with mpmath.workprec(8000):
        true = exact("polygamma", n, z)
    assert [got.real, got.imag] == pytest.approx([float(true.real), float(true.imag)], rel=16 * EPS, abs=0)
    assert INF in (abs(got.real), abs(got.imag))


@pytest.fixture(scope="module")
def general():
    return make_ufunc("general", Recipe("polygamma:by_hurwitz_zeta", ("dD->D",)))


@pytest.mark.parametrize("n", range(1, 7))
def test_a_search_of_the_low_orders_against_the_general_formula(n, general):
    check = next(check for check in CHECKS if check.region == "plane, n to 6")

    def errors(arguments):
        true = general(n, z := arguments[1])
        return abs(lngamma.polygamma(n, z) - true) / np.maximum(abs(true), z.real < 0.5) / EPS

    worst, point = search.search([check], errors, 20_000, seed=n)
    assert 2 < worst <= 13, point  # the general formula may be 3 eps off itself


@pytest.mark.parametrize("name", ["loggamma", "logbarnesg"])
@pytest.mark.parametrize("is_complex", [False, True])
def test_the_papers_functions_have_our_branches_and_special_values(name, is_complex):
    z = mixed_points(5000, 3, is_complex)
    if is_complex:
        z = np.r_[z, complex_of(np.linspace(-9, 9, 73), [[0.0], [-0.0]]).ravel()]
    paper, default = getattr(sums, name)(z), getattr(lngamma, name)(z)
    finite = np.isfinite(default)
    np.testing.assert_allclose(paper[finite] / 4, default[finite] / 4, rtol=16 * EPS, atol=4 * EPS)
    for part in (np.real, np.imag):
        special = ~np.isfinite(part(default)) | ((z.imag == 0) & (z.real > 0) & (part is np.imag))
        assert_same_bits(part(paper)[special], part(default)[special])


def test_the_papers_functions_are_its_formulas_and_work_in_numba():
    z = np.random.default_rng(0).uniform(1.5, 12, 2000).view(complex)
    formula = (z - 0.5) * np.log(z) - z + np.log(2 * np.pi) / 2 + 1 / (12 * z) - sums.phi_prime(z - 1)
    np.testing.assert_allclose(sums.loggamma(z), formula, rtol=8 * EPS, atol=8 * EPS)
    both = numba.njit(lambda z: (sums.loggamma(z), sums.logbarnesg(z[0]), lngamma.loggamma(z)))(z)
    for got, expected in zip(both, (sums.loggamma(z), sums.logbarnesg(z[0]), lngamma.loggamma(z)), strict=True):
        assert_same_bits(got, expected)
    assert not np.array_equal(both[0], both[2])
