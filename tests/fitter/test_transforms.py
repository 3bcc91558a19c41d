"""Fits from a Laplace transform alone."""

import mpmath
import numpy as np
import pytest
from scipy import special

from lngamma_generator import ExpSum, FitError, ToleranceError, fit
from lngamma_generator.cli import main


def on_the_right(transform):
    def guarded(z):
        assert np.all(np.real(z) > 0)
        return transform(z)

    return guarded


def busy_period(t):
    return special.i1e(2**0.5 * t) * np.exp((2**0.5 - 1.5) * t) / t * 2**0.5


@pytest.mark.parametrize(
    ("transform", "f", "options"),
    [
        (lambda z: 1 / (z + z**0.5), lambda t: special.erfcx(t**0.5), {"tol": 1e-4, "positive": True}),
        (lambda z: np.exp(-np.sqrt(z)), lambda t: np.exp(-0.25 / t) / (4 * np.pi * t**3) ** 0.5, {"terms": 8}),
        (lambda z: (z * z + 1) ** -0.5, special.j0, {"tol": 1e-6, "interval": (0, 300)}),
        (lambda z: np.sqrt(z * z + 1) - z, lambda t: special.j1(t) / t, {"tol": 1e-7, "interval": (0, 30)}),
        (lambda z: z + 1.5 - np.sqrt((z + 1.5) ** 2 - 2), busy_period, {"tol": 1e-7}),
        (lambda z: (z * (z + 2e9)) ** -0.5, lambda t: special.i0e(1e9 * t), {"tol": 1e-4}),
        (
            lambda z: (z + 1j) ** -0.5 / z**0.5,
            lambda t: special.j0(t / 2) / np.exp(0.5j * t),
            {"tol": 1e-6, "interval": (0, 9)},
        ),
        (lambda z: 1 / (z * np.sqrt(1 + z)), lambda t: special.erf(t**0.5), {"tol": 1e-4, "constant": True}),
        (
            lambda z: 1 / (z + 1e9) + 1 / (z + 1),
            lambda t: np.exp(-t) + np.exp(-1e9 * t),
            {"tol": 1e-6, "interval": (0, 5)},
        ),
        (lambda z: 1 / (z + 1), lambda t: np.exp(-t), {"terms": 1, "weight": lambda x: 1 + x}),
        (lambda z: (z + 1) ** -0.6, lambda t: t**-0.4 * np.exp(-t) / special.gamma(0.6), {"terms": 6, "norm": "l1"}),
        (lambda z: np.exp(-0.52 * z) / (z + 1), lambda t: np.exp(0.52 - t), {"tol": 1e-6, "interval": (2, 9)}),
        (
            lambda z: 1 / (z + 1) + 1e6 / ((z + 1e4) ** 2 + 1e12),
            lambda t: np.exp(-t),
            {"tol": 1e-6, "interval": (1, 5)},
        ),
        (lambda z: 1 / (z - 1), np.exp, {"tol": 1e-6, "interval": (0, 1), "shift": 2}),
        (lambda z: (np.expm1(-z) + z) / z**2, lambda t: np.maximum(1 - t, 0), {"tol": 1e-2}),
        (lambda z: z**-0.5, lambda t: (np.pi * t) ** -0.5, {"tol": 1e-5, "interval": (1, 1e4), "weight": np.sqrt}),
        (lambda z: z**-0.6, lambda t: t**-0.4 / special.gamma(0.6), {"tol": 1e-3, "interval": (0, 1), "norm": "l1"}),
        (
            lambda z: (z + 1) ** -0.75,
            lambda t: t**-0.25 / special.gamma(0.75) * np.exp(-t),
            {"tol": 1e-2, "norm": "l2"},
        ),
        (lambda z: mpmath.log((z + 2) / (z + 1)), lambda t: -np.exp(-t) * np.expm1(-t) / t, {"tol": 1e-8}),
    ],
)
def test_the_error_is_that_against_the_true_function(transform, f, options):
    result = fit(laplace=on_the_right(transform), **options)
    start, end = options.get("interval", (0, 1e12))
    x = start + np.geomspace(1e-40, end - start, 100_001)
    errors = abs(result(x) - f(x)) * options.get("weight", np.ones_like)(x)
    power = {"l1": 1, "l2": 2}.get(options.get("norm"))
    true = np.trapezoid(errors**power, x) ** (1 / power) if power else errors.max()
    assert 0.8 * result.error - 1e-10 <= true <= 1.005 * result.error
    assert result.error <= options.get("tol", 1)


@pytest.mark.parametrize(
    ("transform", "options", "words"),
    [
        (lambda z: z / (z + 1), {}, "delta at 0"),
        (lambda z: 1 / (z - 1), {}, "right half-plane, near Re z = 1,"),
        (lambda z: 1 / (z - 1), {"interval": (0, 1)}, "right half-plane"),
        (lambda z: 1 / ((z - 0.01) ** 2 + 1), {}, "right half-plane, near Re z = 0.01"),
        (lambda z: np.exp(-3 * z) / (z + 1), {}, "jump, a kink or a spike near x = 3"),
        (lambda z: 1 / z, {}, "does not decay"),
        (lambda z: z**-0.6, {"interval": (0, 1)}, "singular at 0"),
        (lambda z: (z * z + 1) ** -0.5, {"tol": 1e-6}, "still oscillates"),
        (lambda z: 1 / (z + 1) + 3 / ((z + 0.1) ** 2 + 9e6), {"tol": 1e-6}, "still oscillates"),
        *[
            (lambda z, w=w: 1 / (z + 1) + 0.1 * w / ((z + 0.1) ** 2 + w * w), {"interval": (1, 5)}, "still oscillates")
            for w in (3e4, 1e6, 1.2e6, 1.45e6, 1.7e6, 1e9)
        ],
        (lambda z: ((z + 1) * (z + 2) * (z + 3)) ** -0.5, {"interval": (0, 10)}, "branch cut"),
        (lambda z: np.exp(-np.sqrt(z)), {"tol": 1e-15}, "written with mpmath"),
    ],
)
def test_a_transform_that_cannot_be_fitted_is_told_why(transform, options, words):
    with pytest.raises(FitError, match=words):
        fit(laplace=transform, **{"tol": 1e-3} | options)


def test_a_function_or_a_transform_is_needed():
    with pytest.raises(TypeError, match="Laplace transform"):
        fit(tol=1e-3)
    with pytest.raises(ToleranceError, match="at most 2 terms"):
        fit(laplace=lambda z: np.exp(-np.sqrt(z)), tol=1e-6, terms=2)


@pytest.mark.slow
def test_a_tolerance_below_the_reach_of_doubles():
    result = fit(laplace=on_the_right(lambda z: mpmath.log((z + 2) / (z + 1))), tol=1e-18, workers=1)
    with mpmath.workdps(40):
        points = map(mpmath.mpf, np.geomspace(1e-4, 60, 600))
        true = max(abs(result(x) + mpmath.exp(-x) * mpmath.expm1(-x) / x) for x in points)
    assert 0.5 * result.error <= true <= result.error <= 1e-18


@pytest.mark.slow
def test_the_papers_nodes_give_the_sum_that_the_function_gives():
    def transform(z):
        return mpmath.log((z + 2) / (z + 1))

    nodes = {"terms": 4, "n_inf": 3, "A": 0, "B": 4}
    ours = fit(laplace=on_the_right(transform), **nodes)
    theirs = fit(lambda x: -mpmath.exp(-x) * mpmath.expm1(-x) / x, laplace=transform, **nodes)
    np.testing.assert_allclose([ours.c, ours.rates], [theirs.c, theirs.rates], rtol=1e-15)
    assert ours.error == pytest.approx(theirs.error, rel=0.02)


def test_the_command_fits_and_draws_a_transform(tmp_path):
    out, picture = tmp_path / "sum.json", tmp_path / "fit.png"
    request = ["fit", "--laplace", "1/sqrt(z^2+1)", "--interval", "0", "20", "--tol", "1e-6"]
    assert main([*request, "--out", str(out), "--plot", str(picture)]) == 0
    result, x = ExpSum.load(out), np.linspace(0, 20, 500)
    assert abs(result(x) - special.j0(x)).max() <= 1e-6
    assert result.info["laplace"] == "1/sqrt(z^2+1)"
    assert picture.stat().st_size
