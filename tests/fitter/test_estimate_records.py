"""Parts of a record that are not the curve: dead channels, samples before a trigger, and further edges."""

import re

import numpy as np
import pytest
from scipy import signal, special

from lngamma_generator import estimate
from lngamma_generator.cli import main
from lngamma_generator.estimation.counts import dead_channels
from lngamma_generator.estimation.edges import edges_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
K = np.arange(600.0)


def flash(tau, width=3.0):
    t = K - 150
    return np.exp((width / tau) ** 2 / 2 - t / tau) * special.erfc((width / tau - t / width) / 2**0.5) / 2


def charged(drive, tau):
    return signal.lfilter([0, -np.expm1(-1 / tau)], [1, -np.exp(-1 / tau)], drive)


def since(start):
    return (K - start).clip(0)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("mean", "is_dead"),
    [
        (5000 * flash(40) + 4, (K < 30) | (K >= 570)),
        (5000 * flash(400) + 80, (K < 1) | (K >= 598) | (K == 400)),
        (15 * np.exp(-K / 200) + 15, (K >= 200) & (K < 230)),
        (5000 * flash(40) + 3, K < 40),
        (200 * np.exp(-K / 70) + 2, K >= 520),
        (300 * np.exp(-K / 20), K < 0),
        (1e6 * np.exp(-K), K < 0),
        (0.05 + 3 * np.exp(-K / 50), K < 0),
        (1e5 * flash(10), K < 0),
        (1e5 * flash(10, 25), K < 0),
        (1e6 * -np.expm1(-K / 100), K < 0),
        (200 * (1 + np.cos(K / 9)), K < 0),
    ],
)
def test_zeros_are_dead_only_if_their_neighbours_rule_them_out(mean, is_dead, seed):
    found = dead_channels(np.random.default_rng(seed).poisson(mean) * ~is_dead)
    assert found[is_dead].all() and found.sum() <= 1.1 * is_dead.sum()


def test_a_few_samples_are_all_data():
    assert not dead_channels(np.array([0, 0, 124, 132, 0.0])).any()


def test_a_counter_may_fade_in():
    found = dead_channels(np.random.default_rng(0).poisson((5000 * flash(40) + 200) * np.interp(K, [20, 30], [0, 1])))
    assert found[:26].all() and not found[30:].any()


@pytest.mark.parametrize("sigma", ["poisson", None])
def test_dead_channels_are_left_out_and_named(sigma):
    counts, is_dead = np.random.default_rng(0).poisson(np.outer(900 * np.exp(-K / 90) + 30, [1, 2])), K >= 560
    counts[is_dead, 0] = 0
    found, right = (estimate(K, y, sigma=sigma) for y in (counts, np.ma.array(counts, mask=counts == 0)))
    assert found.rates.tolist() == right.rates.tolist() and "nothing at x = 560 to 599" in found.warnings[0]
    assert np.isnan(found.residuals).tolist() == (counts == 0).tolist()


def test_the_last_step_of_a_digitiser_is_not_a_dead_channel():
    assert np.isfinite(estimate(K, np.round(40 * np.exp(-K / 100)), components=1).residuals).all()


EDGES = {
    "a ring-down after a trigger": (np.exp(-since(50) / 200) * np.cos(since(50) / 9), 0.01, [200]),
    "a kink in much noise": (np.exp(-since(150) / 60), 0.04, [60]),
    "a kink between samples, without noise": (np.exp(-since(150.4) / 60), 0, [60]),
    "four samples before a jump": ((K > 3) * np.exp(-K / 60), 0.01, [60]),
    "a jump that takes four samples": (np.convolve((K > 99) * np.exp(-since(99) / 60), [0.25] * 4)[:600], 0.002, [60]),
    "a jump with a true fast decay": ((K > 99) * (np.exp(-since(99) / 90) + np.exp(-since(99) / 8)), 0.005, [90, 8]),
    "a pulse": (flash(60), 0.001, [60]),
    "a second edge": (charged((K > 50) & (K < 450), 50), 0.005, [50]),
    "a second edge near the end": (charged(K < 585, 90), 0.005, [90]),
    "a square wave": (charged((K + 20) // 80 % 2, 20), 0.01, [20]),
    "a saturated start": (np.minimum(3 * np.exp(-K / 90), 1), 0.005, [90]),
}


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
@pytest.mark.parametrize("name", EDGES)
def test_the_stretch_that_a_short_sum_fits_is_used(name, seed):
    clean, noise, times = EDGES[name]
    found = estimate(K, np.random.default_rng(seed).normal(clean, noise))
    assert found.time_constants == pytest.approx(times, rel=0.1) and "--interval" in found.warnings[0]
    assert "--oscillating" not in " ".join(found.warnings)


SUMS = {
    "growth": np.exp(-K / 50) + np.exp((K - 600) / 15),
    "a start from rest": 1 - np.exp(-K / 200) * np.cos(K / 9),
    "beats": np.exp(-K / 500) * (np.cos(K / 8) - np.cos(K / 7)),
    "an outlier": np.exp(-K / 90) + (K == 300),
    "drift": np.exp(-K / 90) + 0.003 * signal.lfilter([1], [1, -0.95], np.random.default_rng(9).normal(size=600)),
}


@pytest.mark.parametrize("name", SUMS)
def test_one_curve_is_not_cut(name):
    assert np.isfinite(estimate(K, np.random.default_rng(0).normal(SUMS[name], 0.002)).residuals).all()


def test_a_change_of_the_sampling_rate_is_no_edge():
    x = np.r_[K[:100], 100 + 20 * K[:50]]
    y = np.random.default_rng(0).normal(np.exp(-x / 300), 1e-4)
    assert edges_of(K[: len(x)], y) and not edges_of(x, y)


def test_the_named_interval_gives_the_same_fit(tmp_path, capsys):
    y = np.random.default_rng(0).normal(EDGES["a second edge"][0], 0.005)
    np.savetxt(data := tmp_path / "scope.txt", np.c_[(K - 300) * 1.2345678e-7, y])

    def report(*words):
        assert main(["estimate", str(data), *words]) == 0
        return " ".join(capsys.readouterr().out.split())

    cut, whole = report(), report("--components", "1")
    assert "samples are used" in cut and "samples are used" not in whole
    chosen = report(*re.search(r"--interval \S+ [^)]+", whole)[0].split())
    assert "Warning" not in chosen and re.search("1 decay.*?freedom", chosen)[0] in cut


def test_the_beat_of_many_modes_is_no_edge():
    x = np.linspace(0, 10, 1200)
    y = np.exp(-x / 6) * sum(np.cos(w * (x - 5)) for w in range(10, 15))
    found = estimate(x, np.random.default_rng(0).normal(y, 0.01))
    assert not np.isnan(found.residuals).any() and found.time_constants == pytest.approx([6] * 5, rel=0.05)


def test_fractions_after_a_trigger_refer_to_the_origin_that_is_given():
    y = np.random.default_rng(0).normal(np.exp(-since(100) / 100) + np.exp(-since(100) / 10), 0.01)
    found = estimate(K, y, origin=100)
    assert "--origin" in found.warnings[0]
    assert (abs(found.amplitude_fractions - 0.5) < 3 * found.errors.amplitude_fractions).all()
