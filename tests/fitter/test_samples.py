"""`fit_samples`, and `cdf`."""

import numpy as np
import pytest
from scipy import optimize, stats

from lngamma_generator import ToleranceError, cdf, fit, fit_samples


def decay(x):
    return np.exp(-x) + 0.5 * np.exp(-x / 9) * np.cos(2 * x)


SPACINGS = {
    "even": lambda rng: np.linspace(0, 30, 300),
    "random": lambda rng: rng.uniform(0, 30, 300),
    "repeated": lambda rng: np.tile(np.linspace(0, 30, 100), 3),
    "logarithmic": lambda rng: np.geomspace(1e-4, 30, 300),
    "with a gap": lambda rng: np.r_[rng.uniform(0, 6, 100), rng.uniform(14, 30, 100)],
    "many": lambda rng: rng.uniform(0, 30, 50_000),
}


@pytest.mark.parametrize("spacing", SPACINGS)
@pytest.mark.parametrize("turn", [1, 1 + 0.5j], ids=["real", "complex"])
def test_noisy_data_at_any_spacing(spacing, turn):
    x = SPACINGS[spacing](rng := np.random.default_rng(1))
    y = turn * decay(x) + rng.uniform(-1e-3, 1e-3, len(x))
    result = fit_samples(x, y, tol=1.3e-3)
    assert len(result) == 3
    assert 0.98 * result.error < abs(result(x) - y).max() <= result.error <= 1.3e-3
    between = np.linspace(x.min(), x.max(), 5000)
    assert abs(result(between) - turn * decay(between)).max() < 2e-3


@pytest.mark.parametrize("count", [200, 30_000])
def test_l2_is_least_squares(count):
    def model(x, a, b, c, d, e):
        return a * np.exp(-b * x) + c * np.exp(-d * x) + e

    x = np.linspace(2, 40, count)
    y = model(x, 3, 0.7, 1, 0.08, 0.2) + np.random.default_rng(0).normal(0, 0.003, count)
    result = fit_samples(x, y, terms=3, norm="l2", constant=True, positive=True)
    best = optimize.curve_fit(model, x, y, [3, 0.7, 1, 0.08, 0.2])[0]
    np.testing.assert_allclose(result.rates, [0, best[3], best[1]], rtol=1e-3)
    assert result.error == pytest.approx(np.sqrt(np.mean((model(x, *best) - y) ** 2)), rel=0.01)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("norm", ["linf", "l2"])
def test_too_many_terms_do_not_swing_between_samples(seed, norm):
    rng = np.random.default_rng(seed)
    x = np.sort(np.r_[0, 10 ** rng.uniform(-1, 2, 24)])
    result = fit_samples(x, 1 / (1 + x) + rng.normal(0, 0.003, 25), terms=10, norm=norm)
    between = np.r_[np.geomspace(1e-6, x[-1], 4000), np.linspace(0, x[-1], 4000)]
    assert abs(result(between) - 1 / (1 + between)).max() < 0.1


def test_a_weight_makes_the_error_relative_and_l1_ignores_an_outlier():
    x = np.geomspace(1, 1e4, 200)
    for weight in (x**2, lambda x: x**2):
        assert abs(fit_samples(x, x**-2, tol=1e-4, weight=weight)(x) * x**2 - 1).max() <= 1e-4
    y = np.exp(-x / 50) + (np.arange(200) == 60)
    assert fit_samples(x, y, terms=1, norm="l1").rates[0] == pytest.approx(0.02, rel=1e-3)


def test_a_tolerance_below_the_noise_says_so():
    x = np.linspace(0, 30, 400)
    with pytest.raises(ToleranceError, match="above the noise") as caught:
        fit_samples(x, decay(x) + np.random.default_rng(0).normal(0, 1e-2, 400), tol=1e-4, terms=20)
    assert caught.value.best.error < 0.04


@pytest.mark.parametrize(
    ("x", "y", "options", "cause"),
    [
        ([1, 2, 3], [1, 2], {}, "one length"),
        ([1, 2, 3], [1, np.nan, 2], {}, r"y\[1\] is nan"),
        ([1, 1], [1, 2], {}, "different x"),
        ([], [], {}, "different x"),
        ([[1, 2]], [[1, 2]], {}, "one-dimensional"),
        ([1j, 2], [1, 2], {}, "real numbers"),
        (["a", "b"], [1, 2], {}, "real numbers"),
        ([1, 2], np.ma.array([1, 2], mask=[0, 1]), {}, "masked"),
        ([1, 2], [0, 0], {}, "zero"),
        ([1, 2], [2, 1], {"weight": [1, -1]}, "at least 0"),
        ([1, 2], [2, 1], {"norm": "eta"}, "norm"),
    ],
)
def test_bad_samples_are_refused(x, y, options, cause):
    with pytest.raises(ValueError, match=cause):
        fit_samples(x, y, terms=1, **options)


@pytest.mark.parametrize(
    ("transform", "true"),
    [
        *((lambda z, a=a: np.exp(-a * np.log1p(z)), stats.gamma(a).cdf) for a in (0.1, 1, 3.5, 80, 3000)),
        (lambda z: np.exp(-np.sqrt(2 * z)), stats.levy().cdf),
        (lambda z: 100 / ((1 + z) * (100 + z)), lambda u: 1 - (100 * np.exp(-u) - np.exp(-100 * u)) / 99),
    ],
)
def test_cdf_of_smooth_distributions(transform, true):
    def only_on_the_right(z):
        assert z.dtype == complex and (z.real > 0).all()
        return transform(z)

    u = np.r_[np.geomspace(1e-8, 1e8, 300), np.linspace(2800, 3200, 100)].reshape(20, 20)
    assert abs(cdf(only_on_the_right, u) - true(u)).max() < 1e-8


def test_cdf_at_the_ends_and_at_a_kink():
    np.testing.assert_allclose(cdf(lambda z: 0.25 + 0.75 / (1 + z), [-1, 0, np.inf, np.nan]), [0, 0.25, 1, np.nan])
    assert cdf(lambda z: 1 / (1 + z), []).shape == (0,)
    with pytest.warns(RuntimeWarning, match="at u = 4 "):
        found = cdf(lambda z: -np.expm1(-4 * z) / (4 * z), [1.3, 4.0])
    np.testing.assert_allclose(found, [1.3 / 4, 1], atol=1e-3)
    with pytest.raises(ValueError, match="like its argument"):
        cdf(lambda z: 1.0, 2.0)


@pytest.mark.parametrize(("count", "turn"), [(2000, 2.25), (200_000, 0.03)])
def test_a_wave_with_few_samples_a_turn_or_very_many_turns(count, turn):
    x = np.arange(count)
    y = np.exp(-3 * x / count) * np.cos(turn * x) + np.exp(-30 * x / count)
    result = fit_samples(x, y + np.random.default_rng(0).normal(0, 1e-3, count), terms=3, norm="l2")
    assert abs(result(x) - y).max() < 1e-3


@pytest.mark.parametrize("start", [60, 2000, -60])
def test_samples_far_from_0_point_to_estimate(start):
    x = np.linspace(0, 9, 50)
    with pytest.warns(UserWarning, match=f"start at x = {start}.*estimate FILE"):
        fit_samples(start + x, np.exp(-x), terms=1)


@pytest.mark.parametrize(
    ("curve", "options", "cause"),
    [
        (lambda x: 1 - np.exp(-x), {"terms": 2, "positive": True, "constant": True}, "rise.*positive"),
        (lambda x: 1 - np.exp(-9 * x), {"terms": 2, "positive": True, "constant": True}, "rise.*positive"),
        (lambda x: np.exp(x / 3), {"terms": 3}, "grow"),
        (lambda x: -np.exp(x / 9), {"terms": 1}, "grow"),
    ],
)
def test_a_curve_that_no_such_sum_can_follow_is_named(curve, options, cause):
    x = np.linspace(0, 10, 100)
    with pytest.warns(UserWarning, match=cause):
        fit_samples(x, curve(x) + np.random.default_rng(0).normal(0, 1e-3, 100), **options)
    with pytest.warns(UserWarning, match=cause):
        fit(curve, interval=(0, 10), **options)


@pytest.mark.filterwarnings("error")
def test_ordinary_curves_get_no_warning():
    x = np.linspace(1, 10, 300)
    noise = np.random.default_rng(0).normal(0, 0.02, 300)
    fit_samples(x, 0.2 + np.exp(-x) + noise, terms=2, norm="l2", positive=True, constant=True)
    fit_samples(x, 1 - np.exp(-x / 2) + noise, terms=2, norm="l2")


@pytest.mark.parametrize(("norm", "terms"), [("l2", 2), ("l2", 4), ("l1", 2)])
def test_a_weak_term_of_a_long_table_is_kept(norm, terms):
    x = np.linspace(0, 20, 20000)
    y = np.exp(-x) + 0.08 * np.exp(-4 * x) + np.random.default_rng(0).normal(0, 0.02, len(x))
    assert len(fit_samples(x, y, terms=terms, norm=norm)) == 2


def test_a_term_that_a_start_loses_is_put_back():
    assert len(fit(lambda x: x**-0.5, interval=(1, 1e16), terms=50)) == 50


@pytest.mark.parametrize("seed", [5, 12])
def test_a_short_sum_may_follow_a_wave_through_wide_gaps(seed):
    rng = np.random.default_rng(seed)
    x = np.sort(rng.uniform(0, 10, 30))
    y = np.exp(-0.2 * x) * np.cos(2 * x) + 0.3 * np.exp(-x)
    assert len(fit_samples(x, y, tol=1e-8)) == 3
    assert fit_samples(x, y + rng.normal(0, 1e-3, 30), terms=3, norm="l2").error < 1.3e-3
