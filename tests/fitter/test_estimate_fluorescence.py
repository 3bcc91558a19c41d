"""Fluorescence as it is measured: trains of pulses, a noisy response, fractions and mean lifetimes."""

import csv
import json

import numpy as np
import pytest
from scipy import optimize, special

from lngamma_generator import estimate
from lngamma_generator.cli import main
from lngamma_generator.estimation.pulse import pulse_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PERIOD, WIDTH = 12.5, 0.15
NAMES = ["amplitude_fractions", "intensity_fractions", "amplitude_weighted_lifetime", "intensity_weighted_lifetime"]


def pulse(t):
    return np.exp(-((t / WIDTH) ** 2) / 2)


def decay(t, tau):
    return np.exp((WIDTH / tau) ** 2 / 2 - t / tau) * special.erfc((WIDTH / tau - t / WIDTH) / 2**0.5) / 2


def train(shape, t, *parameters):
    return sum(shape(t + k * PERIOD, *parameters) for k in range(-4, 60))


@pytest.mark.parametrize(
    ("length", "centre"),
    [(PERIOD, 2), (9, 2), (PERIOD, 0.1), (PERIOD, 12.3), (31, 5)],
    ids=["a whole period", "less", "a pulse at the start", "at the end", "several periods"],
)
def test_earlier_pulses_are_in_the_model(length, centre):
    def curve(x, rate, shift, size, level):
        return size * train(decay, x - centre - shift, 1 / rate) + level

    x, truth = np.arange(0, length - 1e-9, 0.05), [1 / 6, 0.03, 3000, 300]
    y = np.random.default_rng(0).normal(curve(x, *truth), 20)
    found = estimate(x, y, response=train(pulse, x - centre), period=PERIOD)
    peer, covariance = optimize.curve_fit(curve, x, y, truth)
    errors = np.sqrt(np.diag(covariance))
    assert (abs(np.r_[found.rates, found.shift, found.amplitudes, found.constant] - peer) < 0.1 * errors).all()
    assert np.sqrt(np.diag(found.covariance)) == pytest.approx(errors, rel=0.02) and not found.warnings
    assert found(x + 3 * PERIOD) == pytest.approx(y - found.residuals)


def test_without_a_response_the_period_corrects_the_fractions():
    x = np.linspace(1, 12, 200)
    found = estimate(x, 3 * train(decay, x, 9) + train(decay, x, 1), period=PERIOD, origin=0, components=2)
    assert found.amplitude_fractions == pytest.approx([0.75, 0.25], rel=0.02) and found.amplitudes[0] > 3.9


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"period": 0}, "positive"),
        ({"period": np.inf}, "finite"),
        ({"period": 12.5e-9}, "unit of x"),
        ({"period": PERIOD, "growing": True}, "cannot grow"),
    ],
)
def test_a_bad_period(options, cause):
    x = np.arange(250) * 0.05
    with pytest.raises(ValueError, match=cause):
        estimate(x, decay(x - 2, 4), response=pulse(x - 2), **options)


X = np.arange(500) * 0.08


def measured(seed):
    """The response has a twentieth of the decay's counts, and both have a background and dead channels."""
    rng, is_live = np.random.default_rng(seed), (X > 1.5) & (X < 38)
    counts = rng.poisson(8000 * decay(X - 10, 3) + 4000 * decay(X - 10, 0.7) + 5)
    return counts * is_live, rng.poisson(3500 * pulse(X - 10) + 1) * is_live


@pytest.mark.parametrize("runs", [3, pytest.param(30, marks=pytest.mark.slow)])
def test_a_noisy_response_invents_no_decay_and_is_part_of_the_errors(runs):
    results = [estimate(X, y, sigma="poisson", response=lamp) for y, lamp in map(measured, range(runs))]
    right = [found for found in results if len(found.rates) == 2]
    assert len(right) >= 0.93 * runs and "allow for their noise" in str(right[0])
    scores = [[*(f.time_constants - [3, 0.7]) / f.errors.time_constants, f.shift / f.errors.shift] for f in right]
    assert (np.sqrt(np.mean(np.square(scores), axis=0)) < 1.3 + 2 / runs).all()
    assert np.mean([found.noise for found in right]) == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("dead", [0, 15, 100])
def test_the_background_is_that_of_live_channels_before_the_foot(dead):
    mean = 1e5 * pulse(X - 30) + 60 * np.exp(-abs(X - 30) / 1.0) + 0.8
    lamp = np.random.default_rng(0).poisson(mean) * (np.arange(len(X)) >= dead)
    assert pulse_of(X, lamp.astype(float)).background == pytest.approx(0.8, abs=0.15)


def test_a_kernel_of_small_whole_numbers_is_not_counts():
    kernel = np.interp(np.arange(len(X)), [96, 100, 104], [0, 4, 0])
    assert pulse_of(X, kernel).values.tolist() == (kernel / 4).tolist() and not pulse_of(X, kernel).variances.any()


def lifetimes(rates, amplitudes):
    sizes = [amplitudes / rates**power for power in range(3)]
    return np.r_[
        sizes[0] / sum(sizes[0]), sizes[1] / sum(sizes[1]), [sum(sizes[k + 1]) / sum(sizes[k]) for k in (0, 1)]
    ]


def test_fractions_and_mean_lifetimes_with_their_errors():
    columns = np.exp(-np.outer(X, [1 / 5, 1]))
    found = estimate(X, np.random.default_rng(0).normal(columns @ [[1, -4, 1], [3, -1, -1]] + 2, 0.02))
    for curve in (0, 1):
        rows = [0, 1, *(found.parameters.index(f"amplitudes[{k}, {curve}]") for k in (0, 1))]
        point = np.r_[found.rates, found.amplitudes[:, curve]]
        slopes = optimize.approx_fprime(point, lambda p: lifetimes(p[:2], p[2:]))
        errors = np.sqrt(np.diag(slopes @ found.covariance[np.ix_(rows, rows)] @ slopes.T))
        for source, right in ((found, lifetimes(point[:2], point[2:])), (found.errors, errors)):
            assert np.hstack([getattr(source, name)[..., curve] for name in NAMES]) == pytest.approx(right, rel=1e-4)
    assert all(np.isnan(getattr(found, name)[..., 2]).all() for name in NAMES)
    assert str(found).count("mean lifetime") == 2
    assert np.isnan(estimate(X, np.exp(-X / 9) * np.cos(X) + np.exp(-X)).intensity_weighted_lifetime)


def test_the_command_gives_them_with_the_unit_of_x(tmp_path, capsys):
    x, (data, out, table) = X[:156], (tmp_path / name for name in ("data.csv", "out.json", "out.csv"))
    counts = np.random.default_rng(0).poisson(2e4 * train(decay, x - 2, 4) + 6e4 * train(decay, x - 2, 0.8) + 10)
    np.savetxt(data, np.c_[x, counts, pulse(x - 2)], delimiter=",", header="Time (ns),counts,IRF", comments="")
    words = [data, "--sigma", "poisson", "--response", "IRF", "--period", PERIOD, "--out", out, "--csv", table]
    assert main(["estimate", *map(str, words)]) == 0
    printed, saved = capsys.readouterr().out, json.loads(out.read_text())["estimate"]
    assert all(text in printed for text in ("time constant (ns)", "rate (1/ns)", "mean lifetime (ns)"))
    right = lifetimes(np.array([1 / 4, 1 / 0.8]), np.array([1, 3]))
    values, errors = (np.hstack([source[name] for name in NAMES]) for source in (saved, saved["errors"]))
    assert (abs(values - right) < 3 * errors).all() and (errors < 0.1 * right).all() and saved["x_unit"] == "ns"
    row = list(csv.DictReader(table.read_text().splitlines()))[-1]
    assert float(row["intensity_fraction"]) == saved["intensity_fractions"][1]
    assert float(row["amplitude_weighted_lifetime_error"]) == saved["errors"]["amplitude_weighted_lifetime"]


@pytest.mark.parametrize(("centre", "is_found"), [(0.95, True), (0.5, False)])
def test_the_background_of_an_early_response_is_taken_off_or_named(centre, is_found):
    rng, x = np.random.default_rng(0), np.arange(512) * 0.025
    counts, response = rng.poisson(3000 * decay(x - centre, 2) + 20), rng.poisson(1e4 * pulse(x - centre) + 20)
    found = estimate(x, counts, sigma="poisson", response=response)
    assert any("to show its background" in text for text in found.warnings) != is_found
    assert not is_found or found.time_constants == pytest.approx([2], rel=0.02)


@pytest.mark.parametrize(("peak", "warns"), [(100, True), (5000, False)])
def test_a_response_with_very_few_counts_is_named(peak, warns):
    rng, x = np.random.default_rng(0), np.arange(512) * 0.025
    counts, response = rng.poisson(3000 * decay(x - 3, 2) + 5), rng.poisson(peak * pulse(x - 3) + 0.3)
    found = estimate(x, counts, sigma="poisson", response=response, components=1)
    assert any("times fewer counts" in text for text in found.warnings) == warns


def test_the_file_has_the_period(tmp_path):
    x = np.arange(0, PERIOD, 0.1)
    estimate(x, np.random.default_rng(0).normal(np.exp(-x / 4), 0.01), period=PERIOD).save(tmp_path / "fit.json")
    assert json.loads((tmp_path / "fit.json").read_text())["estimate"]["period"] == PERIOD
