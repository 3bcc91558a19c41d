"""`estimate`, beside SciPy's optimisers and the truth."""

import csv
import json
import pickle

import matplotlib.image
import numpy as np
import pytest
from scipy.optimize import least_squares

from lngamma_generator import ExpSum, FitError, estimate
from lngamma_generator.cli import main
from lngamma_generator.estimation.report import rounded

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
X = np.linspace(0, 30, 300)
TWO = np.exp(-X / 5) + 2 * np.exp(-1.5 * X)


def noisy(y, sigma=0.01, seed=0):
    return np.random.default_rng(seed).normal(y, sigma)


def flat(found):
    return np.array([eval(f"found.{name}", {"found": found}) for name in found.parameters])


def model(found, x, p):
    """From the named parameters alone."""
    values = {
        name: np.array(getattr(found, name)) for name in ("rates", "frequencies", "amplitudes", "phases", "constant")
    }
    for name, value in zip(found.parameters, p, strict=True):
        field, _, index = name.rstrip("]").partition("[")
        values[field][tuple(map(int, index.split(","))) if index else ()] = value
    t, total = (x - found.origin).reshape(-1, *[1] * np.ndim(found.constant)), values["constant"]
    for rate, frequency, amplitude, phase in zip(*list(values.values())[:4], strict=True):
        total = total + amplitude * np.exp(-rate * t) * np.cos(2 * np.pi * frequency * t + phase)
    return total


RINGS = np.c_[np.exp(-X / 9) * np.cos(2 * X + 1) + np.exp(-X), 0.3 - np.exp(-X / 9) * np.sin(2 * X) - 2 * np.exp(-X)]


@pytest.mark.parametrize(
    ("clean", "sigma", "options", "form"),
    [
        (TWO, None, {}, (2, 0, False)),
        (TWO - 7, None, {"origin": 98.5}, (2, 0, True)),
        (TWO, 0.003 * (1 + X), {}, (2, 0, False)),
        (TWO, "relative", {}, (2, 0, False)),
        (300 * TWO + 0.5, "poisson", {}, (2, 0, True)),
        (RINGS, None, {"origin": 99}, (2, 1, True)),
        (RINGS, np.c_[0.01 + 0 * X, 0.002 * (1 + X)], {}, (2, 1, True)),
        (np.outer(TWO + 0.01, [200, 900]), "poisson", {}, (2, 0, True)),
    ],
)
def test_the_optimum_and_its_covariance_are_scipys(clean, sigma, options, form):
    rng, kind = np.random.default_rng(1), sigma if isinstance(sigma, str) else "normal"
    spread = 0.02 * clean if kind == "relative" else 0.01 if sigma is None else sigma
    y, order = rng.poisson(clean) if kind == "poisson" else rng.normal(clean, spread), rng.permutation(len(X))
    x, y, sigma = X[order] + 100, y[order], sigma[order] if np.ndim(sigma) else sigma
    found = estimate(x, y, sigma=sigma, **options)
    assert (len(found.rates), np.count_nonzero(found.frequencies), np.any(found.constant)) == form
    # At the likelihood's maximum, least squares with the model's own variances does not move.
    spread = {"poisson": np.sqrt(abs(found(x))), "relative": found(x)}.get(kind, 1 if sigma is None else sigma)
    tight = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-14)
    peer = least_squares(lambda p: ((model(found, x, p) - y) / spread).ravel(), flat(found) * 1.001, "3-point", **tight)
    covariance = np.linalg.inv(peer.jac.T @ peer.jac) * (1 if found.chi_squared else 2 * peer.cost / found.freedom)
    errors = np.sqrt(np.diag(covariance))
    assert abs((peer.x - flat(found)) / errors).max() < 1e-3
    assert abs((found.covariance - covariance) / np.outer(errors, errors)).max() < 1e-3
    assert [eval(f"e.{name}", {"e": found.errors}) for name in found.parameters] == pytest.approx(errors, rel=1e-3)
    assert found.errors.time_constants == pytest.approx(errors[:2] / found.rates**2, rel=1e-3)
    np.testing.assert_allclose(found.residuals, y - found(x), atol=1e-10)
    last = np.size(found.constant) - 1
    np.testing.assert_allclose(
        found.to_expsum(last)(x - found.origin), found(x).reshape(len(x), -1)[:, last], atol=1e-10
    )


def test_errors_cover_the_truth():
    results = [estimate(X[::2], noisy(TWO[::2], seed=seed), components=2, constant=False) for seed in range(25)]
    scores = np.array([(found.rates - [0.2, 1.5]) / found.errors.rates for found in results])
    assert 0.7 < np.sqrt(np.mean(scores**2)) < 1.3


@pytest.mark.parametrize("constant", [True, False])
def test_through_zero(constant):
    x = np.geomspace(1e-3, 30, 80)
    clean = 3 - np.exp(-x / 5) - 2 * np.exp(-40 * x) if constant else np.exp(-x / 5) - np.exp(-40 * x)
    found = estimate(x, noisy(clean), origin=0, through_zero=True)
    assert found(0.0) == pytest.approx(0, abs=1e-12) and bool(found.constant) == constant
    assert (abs(found.rates - [0.2, 40]) < 4 * found.errors.rates).all()


@pytest.mark.parametrize(("scale", "unit"), [(1, 1), (1e-200, 1e-9), (1e200, 1e12)])
def test_exact_data_in_any_unit(scale, unit):
    found = estimate(X * unit, TWO * scale)
    assert np.r_[found.rates * unit, found.amplitudes / scale] == pytest.approx([0.2, 1.5, 1, 2], rel=1e-10)


def test_a_long_table_with_a_fast_wave():
    x = np.linspace(0, 10, 40_000)
    found = estimate(x, noisy(np.exp(-x) + 0.05 * np.exp(-x / 3) * np.cos(2 * np.pi * 300 * x), 0.05))
    assert found.frequencies == pytest.approx([300, 0], abs=0.01)
    assert (abs(found.rates - [1 / 3, 1]) < 4 * found.errors.rates).all()


def test_sparse_counts_are_not_biased():
    x = np.linspace(0, 50, 4000)
    found = estimate(x, np.random.default_rng(0).poisson(3 * np.exp(-x / 5)), sigma="poisson")
    assert abs(found.time_constants - 5) < 3 * found.errors.time_constants < 0.5


def test_what_is_fixed_stays_fixed():
    y = noisy(RINGS[:, 0])
    for options in ({"components": 1}, {"components": 2, "oscillating": False}):
        with pytest.warns(UserWarning):
            found = estimate(X, y, constant=True, **options)
        assert len(found.rates) == options["components"] and found.constant
    assert not found.frequencies.any()
    assert repr(estimate(X, noisy(0 * X + 4))) == "<Estimate of a constant>"


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (noisy(X * np.exp(-X / 4)), {"components": 2, "oscillating": False}, "cannot tell"),
        (noisy(X * np.exp(-X / 4)), {"components": 1, "constant": False}, "hardly turns"),
        (noisy(np.exp(-X / 100), 1e-3), {}, "outside the sampled range"),
        (noisy(np.exp(-X / 5) + np.exp(-30 * X), 1e-3), {}, "outside the sampled range"),
        (noisy(np.exp(X / 10)), {}, "grows"),
        (noisy(TWO), {"components": 1}, "not noise"),
        (noisy(TWO) + (np.arange(300) == 200), {"components": 2, "oscillating": False}, "outlier"),
        (noisy(TWO), {"sigma": 0.003}, "times the noise"),
        (np.random.default_rng(0).poisson(1000 * TWO), {"components": 2}, "poisson"),
    ],
)
def test_an_answer_that_cannot_be_trusted_says_so(y, options, cause):
    with pytest.warns(UserWarning) as caught:
        found = estimate(X, y, **options)
    assert [str(warning.message) for warning in caught] == list(found.warnings)
    assert cause in " ".join(str(found).split()) and len(found.rates) <= 2


@pytest.mark.parametrize(
    ("x", "y", "options", "cause"),
    [
        (X, TWO * 1j, {}, "fit_samples"),
        (X, RINGS.T[:, :200], {}, "column"),
        (X, np.where(X > 3, np.nan, X), {}, "finite"),
        ([1, 1, 2], [1, 2, 3], {}, "3 or more"),
        (X, TWO, {"sigma": "gauss"}, "poisson"),
        (X, TWO, {"sigma": X}, "positive"),
        (X, TWO, {"sigma": [1, 2]}, "shape"),
        (X, -TWO, {"sigma": "poisson"}, "negative"),
        (X, TWO, {"components": 2.5}, "whole number"),
        (X, TWO, {"origin": -1e4}, "overflows"),
        (X[:4], TWO[:4], {"components": 3}, "fewer"),
    ],
)
def test_bad_input(x, y, options, cause):
    with pytest.raises((ValueError, FitError), match=cause):
        estimate(x, y, **options)


def test_values_are_rounded_to_their_errors():
    pairs = [(4.97812, 0.0341), (2018.4, 21.2), (0.5, 0.0996), (-1.2343e-7, 3.21e-9), (123456, 789)]
    right = ["4.978 ± 0.034", "2018 ± 21", "0.50 ± 0.10", "(-1.234 ± 0.032)e-07", "(1.2346 ± 0.0079)e+05"]
    assert [rounded(*pair) for pair in pairs] == right


def test_the_command_reports_saves_and_draws(tmp_path, capsys):
    data, out, table, picture = (tmp_path / name for name in ("rest.csv", "rest.json", "out.csv", "rest.png"))
    np.savetxt(
        data, np.c_[3600 + X, noisy(4 - TWO), noisy(TWO, seed=1), 0.01 + 0 * X], delimiter=",", header="t,U,V,dU"
    )
    assert main(["estimate", str(data), "--out", str(out), "--csv", str(table), "--plot", str(picture)]) == 0
    found = estimate(3600 + X, noisy(4 - TWO))
    assert str(pickle.loads(pickle.dumps(found))) in capsys.readouterr().out
    saved, rows = ExpSum.load(out), list(csv.DictReader(table.read_text().splitlines()))
    assert saved(X) == pytest.approx(found(X + saved.info["origin"]))
    assert saved.info["estimate"]["errors"]["rates"] == pytest.approx(found.errors.rates)
    assert [float(row["amplitude"]) for row in rows] == pytest.approx([found.constant, *found.amplitudes])
    assert matplotlib.image.imread(picture)[..., :3].std() > 0.05
    assert main(["estimate", str(data), "--columns", "t", "U", "V", "--sigma", "dU", "--out", str(out)]) == 0
    assert "χ² is" in capsys.readouterr().out
    assert np.shape(json.loads(out.read_text())["estimate"]["amplitudes"]) == (2, 2)
    assert main(["estimate", str(data), "--csv", str(data)]) == 2


def test_a_long_table_without_noise():
    x = np.linspace(0, 30, 20_000)
    assert estimate(x, np.exp(-x / 5) + 2 * np.exp(-1.5 * x)).rates == pytest.approx([0.2, 1.5], rel=1e-10)
