"""`estimate` with an instrument's response, beside the closed form for a Gaussian one."""

import pickle
import re

import matplotlib.image
import numpy as np
import pytest
from scipy import optimize, special

from lngamma_generator import ExpSum, estimate
from lngamma_generator.cli import main
from lngamma_generator.estimation.pulse import pulse_of
from lngamma_generator.estimation.response import Response

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
X = np.arange(400) * 0.05
UNEVEN = np.r_[X[:120], np.geomspace(6, 20, 60)]
CENTRE, WIDTH = 3.0, 0.2


def pulse(x):
    return np.exp(-(((x - CENTRE) / WIDTH) ** 2) / 2)


def blurred(x, rate, shift=0.0):
    t = x - CENTRE - shift
    return np.exp((rate * WIDTH) ** 2 / 2 - rate * t) * special.erfc((rate * WIDTH - t / WIDTH) / 2**0.5) / 2


def histogram(shift=0.02, seed=0):
    return np.random.default_rng(seed).poisson(3000 * blurred(X, 0.3, shift) + 6000 * blurred(X, 2, shift) + 4)


@pytest.mark.parametrize("x", [X, UNEVEN])
@pytest.mark.parametrize("rate", [0, 1e-9, 0.3, 9.9, 10.1, 40, -0.5, 1 + 6j])
def test_the_convolution_is_the_closed_form(x, rate):
    at, right = np.linspace(-1, 22, 301), blurred(np.linspace(-1, 22, 301), rate)
    found = Response(pulse_of(x, -7 * pulse(x))).convolved(np.array([rate], complex), at)[:, 0]
    assert abs(found - right).max() < 3e-4 * abs(right).max()


@pytest.mark.parametrize("x", [X, UNEVEN])
@pytest.mark.parametrize("omega", [0, 5])
def test_the_optimum_and_its_covariance_are_scipys(x, omega):
    def curve(x, *p):
        rate, frequency, shift, size, phase, level = p if omega else (p[0], 0, *p[1:3], 0, p[3])
        return (size * np.exp(1j * phase) * blurred(x, rate - 2j * np.pi * frequency, shift)).real + level

    truth = [0.8, omega / 2 / np.pi, 0.13, 2, 0.5, 1] if omega else [0.8, 0.13, 2, 1]
    y = np.random.default_rng(1).normal(curve(x, *truth), 0.02)
    found = estimate(x + 100, y, response=pulse(x))
    peer, covariance = optimize.curve_fit(curve, x, y, truth)
    ours = [found.rates[0], found.frequencies[0], found.shift, found.amplitudes[0], found.phases[0], found.constant]
    errors = np.sqrt(np.diag(covariance))
    assert abs(((ours if omega else np.delete(ours, [1, 4])) - peer) / errors).max() < 0.05
    assert abs((found.covariance - covariance) / np.outer(errors, errors)).max() < 0.01
    assert found.errors.shift == pytest.approx(errors[found.parameters.index("shift")], rel=0.01)
    assert pickle.loads(pickle.dumps(found))(x + 100) == pytest.approx(y - found.residuals)
    assert np.shape(found(103)) == () and found.origin == pytest.approx(100 + CENTRE + found.shift)


@pytest.mark.parametrize("shift", [0.02, -1.3, 4.01])
@pytest.mark.parametrize("dark", [0, 20])
def test_two_lifetimes_behind_a_delayed_response_with_a_background(shift, dark):
    response = np.random.default_rng(1).poisson(1e6 * pulse(X) + dark)
    found = estimate(X, histogram(shift), sigma="poisson", response=response)
    assert (abs(found.rates - [0.3, 2]) < 3 * found.errors.rates).all()
    assert (abs(found.amplitudes - [3000, 6000]) < 3 * found.errors.amplitudes).all()
    assert abs(found.shift - shift) < 3 * found.errors.shift < 0.01
    assert sum(map(float, re.findall(r"background of (\S+)", str(found)))) == pytest.approx(dark, abs=3)


def test_a_long_histogram_is_searched_in_bins_about_the_pulse():
    x = np.linspace(0, 100, 8000)
    y = np.random.default_rng(0).poisson(500 * blurred(x, 0.2) + 2000 * blurred(x, 5) + 1)
    found = estimate(x, y, sigma="poisson", response=pulse(x), positive=True, known_time_constants=[5])
    assert found.intervals.time_constants[1, 0] < 0.2 < found.intervals.time_constants[1, 1]


@pytest.mark.parametrize("scale", [1, 0.01])
def test_without_a_response_the_tail_is_fitted_and_the_options_are_named(scale):
    y = np.random.default_rng(0).poisson(scale * 5000 * blurred(X, 0.4) + 1)
    with pytest.warns(UserWarning, match="rises to a peak.*--response.*--interval"):
        found = estimate(X, y, sigma="poisson")
    assert abs(found.time_constants - 2.5) < 3 * found.errors.time_constants
    assert np.isnan(found.residuals[X < CENTRE]).all()


@pytest.mark.parametrize("y", [np.exp(-X / 5) - np.exp(-3 * X), 1 - np.exp(-X / 4) * np.cos(3 * X), np.exp(X / 4)])
def test_a_sum_of_exponentials_is_not_taken_for_such_a_rise(y):
    with pytest.warns(UserWarning, match="grows") if y[-1] > 9 else np.errstate():
        assert np.isfinite(estimate(X, np.random.default_rng(0).normal(y, 0.003)).residuals).all()


def test_counts_without_a_response_or_a_sigma_get_no_oscillation():
    with pytest.warns(UserWarning):
        found = estimate(X, histogram())
    assert not found.frequencies.any() and found.time_constants[0] == pytest.approx(1 / 0.3, rel=0.05)


def test_samples_before_a_trigger_are_pointed_out():
    y = np.random.default_rng(0).normal(np.exp(-(X - 5).clip(0) / 2), 0.005)
    with pytest.warns(UserWarning):
        assert re.search(r"edge near x = (4\.9|5).*--interval 5\.[12]", estimate(X, y, components=1).warnings[0])


def test_a_response_that_is_too_narrow_is_suspected():
    narrow = np.exp(-(((X - CENTRE) / (0.85 * WIDTH)) ** 2) / 2)
    with pytest.warns(UserWarning):
        found = estimate(X, histogram(), sigma="poisson", response=narrow)
    assert "narrower" in " ".join(found.warnings) and "barely" not in " ".join(found.warnings)


def test_the_command_takes_a_column_or_a_file(tmp_path, capsys):
    both, data, lamp, out, picture = (tmp_path / name for name in ("both.csv", "y.txt", "r.txt", "o.json", "p.png"))
    np.savetxt(both, np.c_[X, pulse(X), histogram()], delimiter=",", header="t,prompt,decay", comments="")
    np.savetxt(data, np.c_[X, histogram()])
    np.savetxt(lamp, np.c_[X, pulse(X)])
    right = estimate(X, np.ma.array(histogram(), mask=X < 2.9), sigma="poisson", response=pulse(X))
    np.savetxt(bare := tmp_path / "bare.txt", pulse(X))
    for source, response in ((both, "prompt"), (data, lamp), (data, bare)):
        command = ["estimate", source, "--response", response, "--sigma", "poisson", "--interval", "2.89", "20"]
        assert main([*map(str, command), "--out", str(out), "--plot", str(picture)]) == 0
        assert str(right) in capsys.readouterr().out
        assert ExpSum.load(out).info["estimate"]["shift"] == pytest.approx(right.shift)
    assert matplotlib.image.imread(picture)[..., :3].std() > 0.05
    np.savetxt(lamp, np.c_[X[:200] / 2, pulse(X[:200] / 2)])
    assert main(["estimate", str(data), "--response", str(lamp), "--sigma", "poisson"]) == 0
    assert "other x" in capsys.readouterr().out
    for more, cause in ((["--response", "none.txt"], "no file"), (["--response", lamp, "--out", lamp], "same file")):
        assert main(["estimate", str(data), *map(str, more)]) == 2
        assert cause in capsys.readouterr().err
