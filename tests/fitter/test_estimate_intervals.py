"""`estimate`'s intervals, its choice of model, and what the caller may know."""

import csv
import json
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, signal, stats

from lngamma_generator import ExpSum, FitError, estimate
from lngamma_generator.estimation import selection
from lngamma_generator.estimation.intervals import student_quantile
from lngamma_generator.estimation.report import with_interval

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
X = np.linspace(0, 30, 200)
ONE = np.exp(-X / 5)
BLOOD = np.array([0, 0.25, 0.5, 1, 2, 3.5, 5, 7, 9, 12, 24])


def noisy(y, sigma=0.01, seed=0):
    return np.random.default_rng(seed).normal(y, sigma)


def red(seed):
    return 0.01 * signal.lfilter([0.6], [1, -0.8], noisy(0 * X, 1, seed))


def holds(found, time):
    return any(low <= time <= high for low, high in found.intervals.time_constants)


@pytest.mark.parametrize(
    ("x", "level", "sigma"), [(np.linspace(0, 8, 50), 0.06, 0.02), (X[::4], 0.4, 0.02), (X[::2], 0.002, "poisson")]
)
def test_the_intervals_hold_the_truth_though_a_constant_is_dropped(x, level, sigma):
    rng, clean, counts = np.random.default_rng(0), np.exp(-x / 5) + level, sigma == "poisson"
    samples = (rng.poisson(200 * clean) if counts else rng.normal(clean, sigma) for _ in range(60))
    results = [estimate(x, y, sigma="poisson" if counts else None) for y in samples]
    assert sum(holds(found, 5) for found in results) >= 53  # 95% give fewer once in a hundred times
    assert np.median([np.ptp(found.intervals.time_constants[0]) for found in results]) < 2
    if level == 0.06:
        assert sum(abs(f.time_constants[0] - 5) < 2 * f.errors.time_constants[0] for f in results) < 40


@pytest.mark.parametrize("runs", [20, pytest.param(100, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("times", "sizes", "sigma"), [([5, 0.7], [1, 2], 0.02), ([4, 1.3], [2000, 3000], "poisson")], ids=["apart", "close"]
)
def test_the_intervals_of_two_decays_hold_the_truth(times, sizes, sigma, runs):
    rng, clean = np.random.default_rng(0), np.exp(-X[:, None] / times) @ sizes + sizes[0] / 500
    samples = (rng.poisson(clean) if sigma == "poisson" else rng.normal(clean, sigma) for _ in range(runs))
    results = [estimate(X, y, sigma="poisson" if sigma == "poisson" else None) for y in samples]
    for k, time in enumerate(times):
        assert sum(holds(found, time) for found in results) >= stats.binom.ppf(0.005, runs, 0.95)
        assert np.median([np.ptp(found.intervals.time_constants[k]) for found in results]) < time / 2


def test_a_faint_term_in_a_rival_is_doubted_by_itself():
    clean = 30000 * np.exp(-X / 3) + 1500 * np.exp(-X / 0.9) + 50 * np.exp(-X / 9) + 8
    results = [estimate(X, np.random.default_rng(seed).poisson(clean), sigma="poisson") for seed in range(12)]
    doubted = [found for found in results if "a further, faint term" in " ".join(found.warnings)]
    assert len(doubted) >= 2
    for found in doubted:
        low, high = found.intervals.time_constants[found.amplitudes.argmax()]
        assert 2 < low < 3 < high < 4


def test_within_one_model_they_are_the_profile_likelihoods():
    y = noisy(8 * np.exp(-BLOOD / 10) - 8 * np.exp(-BLOOD / 0.6), 0.3)
    found = estimate(BLOOD, y, components=2, constant=False, oscillating=False, growing=False)

    def squares(*rates):
        return np.linalg.lstsq(np.exp(-np.outer(BLOOD, rates)), y)[1][0]

    for k, ends in enumerate(found.intervals.rates):
        for end in ends:
            least = optimize.minimize_scalar(
                lambda r, end=end: squares(end, r), found.rates[1 - k] * np.r_[1, 1.01]
            ).fun
            ratio = (least / squares(*found.rates) - 1) * found.freedom
            assert np.sqrt(ratio) == pytest.approx(stats.t.ppf(0.975, found.freedom), rel=0.02)
    assert found.intervals.time_constants == pytest.approx(1 / found.intervals.rates[:, ::-1])


def test_students_quantile():
    freedoms = [*range(1, 30), 1000, 10**9]
    assert [*map(student_quantile, freedoms)] == pytest.approx(stats.t.ppf(0.975, freedoms), rel=2e-3)


def test_an_undamped_wave_has_a_frequency_and_no_longest_time_constant():
    found = estimate(X, noisy(np.cos(2 * X), 0.1))
    assert found.intervals.frequencies[0, 0] < 1 / np.pi < found.intervals.frequencies[0, 1] < 1 / np.pi + 0.002
    assert np.isinf(found.intervals.time_constants[0]).sum() == 1 and "∞" in str(found)


def test_a_rival_with_other_time_constants_is_named():
    x = np.array([0, 0.25, 0.5, 0.75, 1, 1.75, 2.75, 3.75, 4.75, 5.75, 7.75])
    results = [estimate(x, noisy(0.2 * np.exp(-x / 5) + 1.3 * np.exp(-x / 0.55), 0.025, seed)) for seed in range(20)]
    short = [found for found in results if len(found.rates) == 1]
    assert len(short) > 5
    assert np.mean(["do not rule out 2 decays" in " ".join(found.warnings) for found in short]) > 0.7


def test_two_components_are_tried_where_one_does_not_pay():
    found = estimate(BLOOD, 8 * (np.exp(-BLOOD / 10) - np.exp(-BLOOD / 0.6)))
    assert found.time_constants == pytest.approx([10, 0.6]) and "Bayes" not in str(found)


@pytest.mark.parametrize("seed", range(6))
def test_correlated_noise_buys_no_oscillation_and_widens_the_intervals(seed):
    found = estimate(X, ONE + 0.2 + red(seed))
    assert not found.frequencies.any() and (found.rates > 0).all() and holds(found, 5)
    assert "times as wide" in str(found)


@pytest.mark.parametrize("seed", range(4))
def test_a_growing_term_does_not_stand_in_for_a_level(seed):
    y = noisy(ONE + 0.5 + 0.001 * X, seed=seed)
    assert (estimate(X, y).rates > 0).all()
    assert estimate(X, y, constant=False).rates[0] < 0


def test_a_slight_growth_is_offered_and_can_be_asked_for():
    x = np.linspace(0, 30, 2000)
    y = noisy(np.exp(-x / 3) + 0.5 + 0.03 * np.exp((x - 30) / 1.5))
    found = estimate(x, y)
    assert (found.rates > 0).all() and "growing=True" in " ".join(found.warnings)
    assert holds(estimate(x, y, growing=True), -1.5)


def test_waves_that_pay_only_together_are_found():
    y = noisy(sum(np.exp(-X / 20) * np.cos(omega * X) for omega in (2, 2.9, 4, 5.5)), 0.05)
    assert np.sort(estimate(X, y).frequencies) * 2 * np.pi == pytest.approx([2, 2.9, 4, 5.5], abs=0.01)


def test_the_limit_on_components_is_reported(monkeypatch):
    monkeypatch.setattr(selection, "MAX_COMPONENTS", 2)
    assert "limit of 2 components" in " ".join(estimate(X, noisy(sum(np.cos(k * X) for k in (2, 3, 4)))).warnings)
    assert not estimate(X, noisy(ONE)).warnings


@pytest.mark.parametrize(("scale", "cause"), [(1e-3, "not integers"), (4, "multiples of 4")])
def test_values_that_are_not_counts(scale, cause):
    counts = np.random.default_rng(0).poisson(1000 * ONE)
    assert cause in " ".join(estimate(X, counts * scale, sigma="poisson").warnings)
    assert "not counts" not in " ".join(estimate(X, counts, sigma="poisson").warnings)


def test_positive_amplitudes_are_the_constrained_optimum():
    y = noisy(np.c_[ONE - 0.02 * np.exp(-X), np.exp(-X) - 0.02 * ONE, ONE + np.exp(-X)])
    found = estimate(X, y, positive=True, components=2, constant=False)

    def squares(rates):
        return sum(optimize.nnls(np.exp(-np.outer(X, rates)), curve)[1] ** 2 for curve in y.T)

    peer = optimize.minimize(squares, [0.2, 1], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-14})
    assert found.rates == pytest.approx(peer.x, rel=1e-5)
    assert (found.amplitudes == 0).tolist() == [[False, True, False], [True, False, False]]
    assert (estimate(X, noisy(ONE - np.exp(-X)), positive=True).amplitudes > 0).all()
    with pytest.raises(FitError, match="positive"):
        estimate(X, 1 - ONE, positive=True, components=2, constant=True)


@pytest.mark.parametrize("clean", [np.exp(X / 10), np.exp(X / 20) * np.cos(X)])
def test_no_growth(clean):
    found = estimate(X, noisy(clean), growing=False)
    assert (found.rates >= 0).all() and (found.intervals.rates >= 0).all() and found.warnings


def test_known_time_constants_and_a_known_baseline():
    y = noisy(ONE + np.exp(-X / 2) - np.exp(-X / 0.3) + 0.25)
    found = estimate(X, y, known_time_constants=[0.3, 5], baseline=0.25)
    peer, covariance = optimize.curve_fit(
        lambda x, tau, a, b, c: a * ONE + b * np.exp(-x / tau) + c * np.exp(-x / 0.3) + 0.25, X, y, [2, 1, 1, -1]
    )
    assert np.r_[found.time_constants[1], found.amplitudes] == pytest.approx(peer, rel=1e-5)
    errors = np.r_[found.errors.time_constants[1], found.errors.amplitudes]
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    assert found.intervals.time_constants[::2].tolist() == [[5, 5], [0.3, 0.3]] and not found.errors.rates[::2].any()
    assert (found.constant, found.errors.constant, found.freedom) == (0.25, 0, 196) and "known" in str(found)
    assert found.to_expsum()(X) == pytest.approx(y - found.residuals)
    assert len(estimate(X, y, known_time_constants=[5, 2, 0.3]).rates) == 3


def test_a_known_baseline_through_zero_and_under_counts():
    found = estimate(X, noisy(3 - 3 * ONE), baseline=3, through_zero=True)
    assert found.amplitudes == pytest.approx([-3]) and holds(found, 5)
    assert holds(estimate(X, np.random.default_rng(0).poisson(50 * ONE + 20), baseline=20, sigma="poisson"), 5)


@pytest.mark.parametrize("sigma", [None, 2.0, "poisson", "relative"])
def test_masked_samples_are_as_if_they_had_not_been_taken(sigma):
    y = np.random.default_rng(0).poisson(900 * ONE + 50)
    is_odd, model = np.arange(len(X)) % 2 == 1, {"components": 1, "constant": True, "sigma": sigma}
    single, alone = estimate(X, np.ma.array(y, mask=is_odd), **model), estimate(X[::2], y[::2], **model)
    assert single.rates == alone.rates and np.isnan(single.residuals).tolist() == is_odd.tolist()
    first, second = (
        estimate(X, np.ma.array(np.c_[y, y], mask=m), **model) for m in (np.c_[is_odd, is_odd], np.c_[is_odd, ~is_odd])
    )
    assert first.freedom == second.freedom == 195 and "200 of 400" in str(second)
    assert second.rates == pytest.approx(estimate(X, y, **model).rates, rel=3e-3)
    assert np.isnan(second.residuals).tolist() == np.c_[is_odd, ~is_odd].tolist()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"known_time_constants": [1, 1]}, "differ"),
        ({"known_time_constants": [-1]}, "positive"),
        ({"known_time_constants": [1, 2], "components": 1}, "at most 1"),
        ({"baseline": np.nan}, "finite"),
        ({"baseline": 1, "constant": False}, "no baseline"),
        ({"positive": True, "oscillating": True}, "only decays"),
        ({"growing": "no"}, "True or False"),
        ({"response": X[1:]}, "same x"),
        ({"response": 0 * X}, "pulse"),
        ({"response": ONE, "origin": 0}, "origin"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        estimate(X, ONE, **options)


def test_intervals_are_rounded_to_their_width():
    cases = [(4.97812, 4.9102, 5.0467), (259640.2, 256932, 264148), (1.2, 0.31, np.inf), (2.5e-7, 0, 1.234e-4)]
    right = [
        ("4.978", "4.910 to 5.047"),
        ("259640", "256932 to 264148"),
        ("1.20", "0.31 to ∞"),
        ("2.5e-07", "0 to 0.000123"),
    ]
    assert [with_interval(*case) for case in cases] == right


def test_the_files_hold_the_intervals_and_stay_small(tmp_path):
    found = estimate(X[::5], noisy(np.outer(ONE[::5], np.linspace(1, 2, 1000)) + 1), components=1, constant=True)
    found.save(path := tmp_path / "many.json")
    found.to_csv(tmp_path / "many.csv")
    assert path.stat().st_size < 1e6
    saved = json.loads(path.read_text())["estimate"]
    assert saved["intervals"]["time_constants"] == found.intervals.time_constants.tolist()
    shared, own = (np.array(saved["covariance_factors"][name]) for name in ("shared", "own"))
    rebuilt = (shared @ shared.T)[:5, :5]
    rebuilt[1:3, 1:3] += own[0] @ own[0].T
    rebuilt[3:5, 3:5] += own[1] @ own[1].T
    assert rebuilt == pytest.approx(found.covariance[:5, :5], rel=1e-12, abs=0)
    row = list(csv.DictReader((tmp_path / "many.csv").read_text().splitlines()))[1]
    assert [float(row["time_constant_low"]), float(row["time_constant_high"])] == saved["intervals"]["time_constants"][
        0
    ]


@pytest.mark.parametrize("release", ["ea3072b", "f0c1fd9"])
def test_a_released_file_opens_whole_and_its_fields_are_still_written(tmp_path, release):
    path = Path(__file__).with_name("saved") / f"estimate-{release}.json"
    old = ExpSum.load(path)
    assert old.info["estimate"] == json.loads(path.read_text())["estimate"]
    found = estimate([0, 1, 2, 3, 4, 5], [9.1, 4.9, 3.0, 2.1, 1.5, 1.2], sigma=0.1)
    found.save(tmp_path / "new.json")
    new = ExpSum.load(tmp_path / "new.json")
    assert new(X) == pytest.approx(old(X)) and set(old.info["estimate"]) <= set(new.info["estimate"])
    assert np.ravel(new.info["estimate"]["covariance"]) == pytest.approx(np.ravel(old.info["estimate"]["covariance"]))
    assert len(found.errors) == 6


def test_only_a_long_search_shows_progress(capsys, monkeypatch):
    estimate(X, noisy(ONE), progress=True)
    monkeypatch.setattr("lngamma_generator.estimation.estimating.LONG_SEARCH", 0)
    estimate(X, noisy(ONE))
    assert not capsys.readouterr().err
    estimate(X, noisy(ONE), progress=True)
    assert re.search("searching.*fits", capsys.readouterr().err)


@pytest.mark.parametrize("seed", range(40))
def test_any_options_give_intervals_about_the_estimate_or_a_clear_error(seed):
    rng = np.random.default_rng(seed)
    x = np.sort(rng.uniform(0, 10, rng.choice([4, 7, 15, 60])))
    y = np.exp(-np.outer(x, rng.uniform(-0.1, 3, 2))) @ rng.normal(size=(2, rng.integers(1, 3))) + rng.normal()
    choices = {"positive": True, "growing": False, "baseline": 0.3, "known_time_constants": [2], "components": 2}
    choices |= {"through_zero": True, "sigma": 0.01, "response": np.exp(-((x - 2) ** 2)), "constant": True}
    options = {name: value for name, value in choices.items() if rng.random() < 0.3}
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        try:
            found = estimate(x, noisy(y, rng.choice([0, 1e-6, 0.01, 1]), seed), **options)
        except (ValueError, FitError) as error:
            assert re.search("through.zero|ask for fewer", str(error))
            return
        for name, ends in found.intervals._asdict().items():
            slack = 1e-12 * abs(np.nan_to_num(getattr(found, name), posinf=0))
            assert ((ends[:, 0] - slack <= getattr(found, name)) & (getattr(found, name) <= ends[:, 1] + slack)).all()
        assert "nan" not in str(found)
