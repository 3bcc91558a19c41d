"""Fits of a user's own function. Every reported error is measured again here."""

import math
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
from mpmath import cos, exp, mpf

from lngamma_generator import FitError, ToleranceError, fit


def assert_honest(f, result, start=0.0, end=math.inf, scale=1.0, weight=lambda x: 1):
    steps = np.concatenate([np.linspace(0, 30, 400), np.geomspace(1e-9, 1e9, 400)]) * scale
    with mpmath.workdps(60):
        points = [mpf(x) for x in start + steps if x <= end]
        measured = max(abs(result(x) - f(x)) * weight(x) for x in points)
    assert measured <= result.error + 1e-38
    assert result.error <= 2 * measured + 1e-25


@pytest.mark.parametrize(
    ("f", "most", "scale"),
    [
        (lambda x: exp(-x) / (1 + x), 9, 1),
        (lambda x: exp(-x * x), 11, 1),
        (lambda x: exp(-((x * 10**6) ** 2)), 11, 1e-6),
        (lambda x: exp(-((x / 10**7) ** 2)), 11, 1e7),
        (lambda x: x**3 * exp(-x * x), 14, 1),
        (lambda x: exp(-1 / x - x) if x else mpf(0), 18, 1),
        (lambda x: x * exp(-x), 4, 1),
        (lambda x: 1 / (1 + x) ** 2, 23, 1),
        (lambda x: exp(-x) + exp(-((x - 8) ** 2)) / 2, 40, 1),
        (lambda x: exp(-x * x) + exp(-((x - 30) ** 2) / 4) / 10**6, 40, 2),
    ],
    ids=[
        "smooth",
        "gaussian",
        "narrow",
        "wide",
        "zero of order 3",
        "flat",
        "double pole",
        "slow tail",
        "late",
        "faint",
    ],
)
@pytest.mark.slow
def test_a_tolerance_is_met_with_few_terms(f, most, scale):
    result = fit(f, tol=1e-10)
    assert len(result) <= most
    assert result.error <= 1e-10
    assert (result.rates.real > 0).all()
    assert_honest(f, result, scale=scale)


@pytest.mark.parametrize("goal", [{"tol": 1e-10}, {"terms": 12}])
@pytest.mark.slow
def test_a_short_sum_is_recovered(goal):
    result = fit(lambda x: 2 * exp(-x / 2) + exp(-x) * cos(3 * x), **goal)
    np.testing.assert_allclose(np.sort_complex(result.rates), [0.5, 1 - 3j, 1 + 3j], atol=1e-12)


@pytest.mark.slow
def test_precision_rises_as_needed():
    result = fit(f := lambda x: exp(-x * x), tol=1e-30)
    assert result.error <= 1e-30
    assert_honest(f, result)


@pytest.mark.slow
def test_a_weight_and_a_shift():
    relative = fit(f := lambda x: 1 / (1 + x), tol=1e-5, interval=(0, 100), weight=(weight := lambda x: 1 + x))
    assert_honest(f, relative, end=100, weight=weight)
    growing = fit(f := lambda x: mpmath.sqrt(1 + x), terms=5, interval=(0, 2), shift=1.0, refine=False)
    assert growing.error < 1e-6
    assert_honest(f, growing, end=2, scale=0.1)


@pytest.mark.parametrize(
    ("f", "interval", "most"),
    [
        (lambda x: 1 / x, (1, 1e5), 20),
        (lambda x: mpmath.sqrt(1 + x), (0, 1), 10),
        (lambda x: 1 + cos(3 * x), (0, 2), 3),
        (lambda x: 1 / (1 + x), (0, 1), 5),
    ],
    ids=["long", "growing", "steady", "short"],
)
def test_finite_intervals(f, interval, most):
    result = fit(f, tol=1e-7, interval=interval)
    assert len(result) <= most
    assert result.error <= 1e-7
    assert (result.rates.real > 0).all()
    assert_honest(f, result, *interval, scale=interval[1] / 30)


def test_the_l1_error_is_an_integral():
    result = fit(lambda x: exp(-x * x), tol=1e-5, norm="l1")
    x = np.linspace(0, 40, 100_001)
    assert np.trapezoid(abs(result(x) - np.exp(-x * x)), x) == pytest.approx(result.error, rel=0.02)


def test_a_given_transform_and_series_make_the_same_sum():
    nodes = {"terms": 6, "n_inf": 2, "A": 2, "B": 4}
    known = {"laplace": lambda z: exp(z + 1) * mpmath.e1(z + 1), "taylor": [1, -2]}
    given = fit(f := lambda x: exp(-x) / (1 + x), **known, **nodes)
    np.testing.assert_allclose(given.rates, fit(f, **nodes).rates, rtol=1e-12)


def test_a_tolerance_out_of_reach_reports_the_best():
    with pytest.raises(ToleranceError, match=r"out of reach.*best error reached is") as caught:
        fit(f := lambda x: exp(-x * x), tol=1e-12, terms=5)
    assert len(caught.value.best) == 5
    assert_honest(f, caught.value.best)


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        (lambda x: exp(-x) / mpmath.sqrt(x), "singular"),
        (lambda x: exp(-x) * mpmath.log(x), "singular"),
        (lambda x: x / (1 + x), "does not decay"),
        (lambda x: np.exp(-x) / np.sqrt(x), "singular at 0"),
        (np.exp, "does not decay"),
        (lambda x: np.sqrt(1 - x), "undefined at x = 1"),
        (lambda x: "text", "must return a number"),
        (lambda x: 0 * x, "zero everywhere"),
    ],
)
def test_an_unsuitable_function_is_told_why(f, cause):
    with pytest.raises(FitError, match=cause):
        fit(f, tol=1e-8)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "give tol, terms or both"),
        ({"terms": 10**6}, "from 1 to 200"),
        ({"terms": 2.5}, "whole number"),
        ({"terms": 5, "digits": 10**6}, "from 30 to 1000"),
        ({"tol": 0}, "at least 1e-100"),
        ({"tol": math.nan}, "finite"),
        ({"tol": 1e-5, "B": 3}, "cannot go with tol"),
        ({"terms": 5, "B": -1}, "B must be"),
        ({"terms": 5, "interval": (2, 1)}, "interval"),
        ({"terms": 5, "norm": "l3"}, "norm"),
        ({"terms": 5, "A": 1, "positive": True}, "cannot go with nodes"),
        ({"terms": 5, "params": {"sigma": 1}}, "sigma"),
    ],
)
def test_a_bad_request_is_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        fit("gaussian", **options)


@pytest.mark.parametrize(("f", "interval", "most"), [(mpmath.log1p, (0, 1), 22), (lambda x: 1 / x, (1, 100), 36)])
@pytest.mark.slow
def test_a_finite_interval_in_multiprecision(f, interval, most):
    result = fit(f, tol=1e-16, interval=interval)
    assert result.error <= 1e-16 and len(result) <= most
    assert_honest(f, result, *interval, scale=interval[1] / 30)


@pytest.mark.slow
def test_a_number_of_terms_that_outruns_doubles_goes_on_in_multiprecision():
    result = fit(lambda x: exp(-x * x), terms=14)
    assert len(result) == 14 and result.error < 4e-14


def test_two_fits_in_threads_leave_mpmaths_precision_alone():
    def work(k):
        return fit(lambda x: exp(-x * x), terms=3 + k, n_inf=2, A=2, B=4, digits=40 + 30 * k).error

    before = mpmath.mp.prec
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(4))) == list(map(work, range(4)))
    assert mpmath.mp.prec == before
