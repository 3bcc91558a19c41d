"""Functions that are singular at the start, the norms l1 and l2, and layers that the first samples miss."""

import warnings

import numpy as np
import pytest

from lngamma_generator import FitError, fit
from lngamma_generator.cli import main


def true_error(f, result, norm, end):
    """By Gauss's rule on pieces of an octave, down to 1e-120."""
    edges = min(end, 1e4) * 2 ** np.arange(-400, 0.01, 1 / 16)
    nodes, weights = np.polynomial.legendre.leggauss(8)
    x = edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2
    errors, power = abs(np.exp(-x[..., None] * result.rates) @ result.c - f(x)), {"l1": 1, "l2": 2}.get(norm)
    return ((errors**power @ weights) @ np.diff(edges) / 2) ** (1 / power) if power else errors.max()


@pytest.mark.parametrize("positive", [False, True])
@pytest.mark.parametrize(
    ("f", "norm", "end"),
    [
        (lambda t: t**-0.4, "l1", 1),
        (lambda t: t**-0.8, "l1", 50),
        (lambda t: t**-0.3, "l2", 1),
        (lambda t: t**-0.5 * np.exp(-t), "l1", np.inf),
        (lambda t: np.log1p(1 / t) * np.exp(-t), "l2", np.inf),
        (lambda t: np.exp(-np.sqrt(t)), "l2", np.inf),
        (lambda t: np.exp(-np.sqrt(t)), "linf", np.inf),
    ],
)
def test_the_error_of_n_terms_is_true_and_can_be_asked_for(f, norm, end, positive):
    options = {"norm": norm, "interval": (0, end), "positive": positive}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        by_terms = fit(f, terms=6, **options)
        by_tol = fit(f, tol=by_terms.error, **options)
    assert len(by_tol) <= 7
    for result in (by_terms, by_tol):
        assert result.error == pytest.approx(true_error(f, result, norm, end), rel=0.02)


@pytest.mark.parametrize(
    ("power", "norm", "words"), [(-1.0, "l1", "not integrable"), (-0.5, "l2", "square-integrable")]
)
def test_too_strong_a_singularity_is_named(power, norm, words):
    with pytest.raises(FitError, match=words):
        fit(lambda t: t**power, interval=(0, 1), norm=norm, tol=0.1)


@pytest.mark.parametrize("end", [5, np.inf])
@pytest.mark.parametrize(
    ("f", "norm"),
    [
        (lambda t: np.exp(-t) - np.expm1(-1e9 * t) / (1e9 * t) * np.exp(-1e8 * t), "linf"),
        (lambda t: np.exp(-t) + np.exp(-1e9 * t) - np.exp(-2e9 * t), "linf"),
        (lambda t: np.exp(-t) + 1e9 * np.exp(-1e9 * t), "l1"),
    ],
)
def test_a_thin_layer_at_the_start_is_found(f, norm, end):
    result = fit(f, tol=1e-3, norm=norm, interval=(0, end))
    assert true_error(f, result, norm, end) <= 1e-3


def test_the_command_fits_and_draws_a_singular_function(tmp_path, capsys):
    request = ["fit", "--expr", "x^-0.3", "--interval", "0", "1", "--terms", "4", "--norm", "l2"]
    assert main([*request, "--plot", str(picture := tmp_path / "fit.png")]) == 0
    assert "4 terms, l2 error" in capsys.readouterr().out
    assert picture.stat().st_size
