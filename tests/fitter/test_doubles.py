"""Fits of NumPy, SciPy and `math` functions, real and complex, with constraints."""

import json
import math

import numpy as np
import pytest
from scipy import special

from lngamma_generator import ExpSum, FitError, ToleranceError, fit


def errors(f, result, start=0.0, end=1e9, weight=np.ones_like):
    x = np.unique(
        np.r_[np.linspace(start, min(end, 300), 30_001), start + np.geomspace(1e-30, 1, 30_001) * (end - start)]
    )
    return x, (np.exp(-np.outer(x, result.rates)) @ result.c - f(x)) * weight(x)


@pytest.mark.parametrize(
    ("f", "options", "most"),
    [
        (lambda x: special.j1(300 * x), {"tol": 1e-8, "interval": (0, 1)}, 20),
        (lambda x: special.hyp1f1(5.5, 6.5, -x), {"tol": 1e-12, "interval": (0, 200), "positive": True}, 11),
        (lambda x: x**-0.5, {"tol": 1e-7, "interval": (1e-3, 1e3), "weight": np.sqrt, "positive": True}, 27),
        (lambda x: special.airy(-x)[0], {"tol": 1e-8, "interval": (0, 20)}, 55),
        (np.log1p, {"tol": 1e-10, "interval": (0, 5)}, 12),
        (np.log1p, {"tol": 1e-10, "interval": (0, 10)}, 12),
        (lambda x: np.exp(-np.sqrt(x)), {"tol": 1e-5}, 20),
        (np.tanh, {"tol": 1e-9, "constant": True}, 8),
        (lambda x: np.exp(-x * x), {"tol": 1e-6, "max_c": 3}, 9),
        (lambda x: 1e-120 * np.exp(-x * x), {"tol": 1e-99, "weight": lambda x: 1e27 + 0 * x}, 8),
        (lambda x: (1 + 1j * x) ** -2, {"tol": 1e-8, "interval": (0, 1e4)}, 18),
        (special.wofz, {"tol": 1e-9, "interval": (0, 50)}, 14),
    ],
)
def test_a_tolerance_is_met_and_the_error_is_honest(f, options, most):
    result = fit(f, **options)
    worst = abs(errors(f, result, *options.get("interval", ()), weight=options.get("weight", np.ones_like))[1]).max()
    assert 0.8 * result.error <= worst <= result.error <= options["tol"]
    assert len(result) <= most
    assert (result.rates.real >= 0).all() and (result.rates == 0).sum() == options.get("constant", 0)
    assert abs(result.c).max() <= options.get("max_c", math.inf)
    if options.get("positive"):
        assert (result.c.real > 0).all() and not result.c.imag.any() and not result.rates.imag.any()


@pytest.mark.parametrize(("end", "terms"), [(2, 4), (100, 14), (1e4, 15), (1e8, 12)])
def test_the_sum_for_the_reciprocal_is_the_best(end, terms):
    """No sum's error is below the least of 2M + 1 peaks of alternating sign."""
    result = fit(np.reciprocal, interval=(1, end), terms=terms)
    error = errors(np.reciprocal, result, 1, end)[1].real
    lobes = np.split(abs(error), np.flatnonzero(np.diff(np.sign(error))) + 1)
    peaks = [lobe.max() for lobe in lobes if lobe.max() > result.error / 2]
    assert len(peaks) == 2 * terms + 1
    assert result.error < 1.03 * min(peaks)


def test_every_way_to_write_a_function_gives_the_same_sum():
    calls = []

    def on_arrays(x):
        calls.append(np.size(x))
        return np.exp(-x * x)

    expected = fit(on_arrays, terms=5).rates
    assert np.median(calls) > 10
    for f in (lambda x: math.exp(-x * x), lambda x: np.exp(-x * x) if x < 30 else 0.0):
        np.testing.assert_allclose(fit(f, terms=5).rates, expected, rtol=2e-2)


def test_a_removable_singularity_at_0():
    result = fit(lambda x: (1 - np.exp(-x)) / x, tol=1e-9, interval=(0, 100))
    assert result(0.0) == pytest.approx(1, abs=2e-9)


def test_an_integrable_singularity_under_l1():
    result = fit(f := lambda t: t**-0.4 / special.gamma(0.6), interval=(0, 1), terms=6, norm="l1", positive=True)
    u = (np.arange(100_000) + 0.5) / 100_000
    assert np.mean(abs(result(u**5) - f(u**5)) * 5 * u**4) == pytest.approx(result.error, rel=0.01)
    assert result.error < 3.35e-3
    with pytest.raises(FitError, match="not integrable"):
        fit(np.reciprocal, interval=(0, 1), terms=6, norm="l1")


def test_a_complex_sum_evaluates_and_is_saved_as_format_2(tmp_path):
    result = fit(f := lambda x: np.exp((2j - 1) * x) + 3j * np.exp(-x / 2), terms=4)
    assert len(result) == 2
    result.save(path := tmp_path / "sum.json")
    assert json.loads(path.read_text())["format"] == 2
    loaded, x = ExpSum.load(path), np.linspace(0, 3, 7)
    assert (loaded.terms, loaded.info) == (result.terms, result.info)
    np.testing.assert_allclose(loaded(x), f(x), rtol=1e-12)
    assert loaded.laplace(1.0) == pytest.approx(1 / (2 - 2j) + 2j)
    fit(lambda x: np.exp(-x) * np.cos(x) + 0j, terms=2).save(path)
    assert json.loads(path.read_text())["format"] == 1


def test_a_constant_is_the_value_at_infinity():
    assert fit(lambda x: 2 + np.exp(-x), terms=2, constant=True)(np.inf) == pytest.approx(2)


@pytest.mark.parametrize(
    ("f", "options", "error", "cause"),
    [
        (lambda x: np.exp(-x * x), {"tol": 1e-18}, ToleranceError, "below the function's own rounding"),
        (lambda x: np.exp(-x * x).astype("f"), {"tol": 1e-10}, ToleranceError, "own rounding, about .e-0[89]"),
        (lambda x: 1.0 * (400 < x < 600), {"tol": 1e-3, "interval": (0, 1000), "terms": 9}, ToleranceError, "a jump"),
        (lambda x: x % 1, {"tol": 1e-3, "interval": (0, 20), "terms": 5}, ToleranceError, "a jump"),
        (special.j0, {"tol": 1e-3}, ToleranceError, "turns too often"),
        (lambda x: np.exp(-x * x), {"tol": 1e-4, "positive": True}, ToleranceError, "A positive sum is"),
        (lambda x: np.exp(1j * x - x), {"tol": 1e-4, "positive": True}, ValueError, "complex"),
        (np.cos, {"tol": 1, "interval": (0, 30), "weight": lambda x: np.exp(x * x)}, ValueError, "range of doubles"),
        (np.cos, {"tol": 1, "interval": (0, 3), "weight": np.cos}, ValueError, "at least 0"),
        (lambda x: np.exp(-x), {"terms": 3, "n_inf": 2, "A": 1, "B": 2}, FitError, "double precision"),
    ],
)
@pytest.mark.slow
def test_a_hopeless_request_is_told_why(f, options, error, cause):
    with pytest.raises(error, match=cause):
        fit(f, **options)
