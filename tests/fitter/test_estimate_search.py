"""The search over models: one that contains another never fits worse."""

import numpy as np
import pytest
from scipy import signal

from lngamma_generator import FitError, estimate
from lngamma_generator.estimation.model import Form
from lngamma_generator.estimation.selection import Selection

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
X = np.arange(200) * 0.1
NOISES = [None, "poisson", "relative", "given"]
CONSTRAINTS = [{}, {"positive": True}, {"growing": False}, {"known_time_constants": [2.5]}, {"baseline": 2.0}]


def problem(seed):
    """Every kind of noise with every constraint, and then again behind a noisy response of the wrong width."""
    rng = np.random.default_rng(seed)
    kind, options = NOISES[seed % 4], dict(CONSTRAINTS[seed % 5])
    clean = np.exp(-np.outer(X, 10 ** rng.uniform(-0.7, 0.8, 3))) @ 10 ** rng.uniform(2, 4.5, 3)
    if seed % 40 >= 20:
        pulse = np.exp(-(((X - 3) / 0.2) ** 2) / 2)
        clean = signal.convolve(pulse / pulse.sum(), clean, method="direct")[: len(X)]
        options["response"] = rng.poisson(3000 * pulse ** rng.uniform(0.7, 1.4) + 3 * (X < 3) + 0.5) + 0.25
    clean += 10 ** rng.uniform(-1, 1)
    spread = {None: 10, "relative": 0.03 * clean}.get(kind, np.sqrt(clean + 1))
    y = rng.poisson(clean) if kind == "poisson" else rng.normal(clean, spread)
    return y, options | {"sigma": spread if kind == "given" else kind}


@pytest.fixture
def searches(monkeypatch):
    """The best fit of each form, for each search."""
    found, run = [], Selection.run

    def recorded(self, *arguments):
        found.append(self.choice.found)
        return run(self, *arguments)

    monkeypatch.setattr(Selection, "run", recorded)
    return found


def test_which_forms_contain_which():
    assert Form(3, 1, True, 1).contains(Form(1, 0, False, 0)) and Form(1, 0, True).contains(Form(1, 0, False))
    assert not Form(2, 2, True).contains(Form(1, 0, True)) and not Form(3, 0, False).contains(Form(1, 0, True))


@pytest.mark.parametrize("seed", [pytest.param(k, marks=[pytest.mark.slow] * (k % 3 > 0)) for k in range(40)])
def test_no_listed_model_fits_worse_than_one_that_it_contains(searches, seed):
    y, options = problem(seed)
    estimate(X, y, **options)
    losses = [c.score - d.score for f, c in searches[-1].items() for g, d in searches[-1].items() if f.contains(g)]
    assert max(losses) < 0.11


@pytest.mark.parametrize("seed", [pytest.param(k, marks=[pytest.mark.slow] * (k % 8 != 1)) for k in range(1, 40, 2)])
def test_asking_for_one_more_component_never_fits_worse(seed):
    y, options = problem(seed)
    options |= {"growing": False, "oscillating": False} | ({} if "baseline" in options else {"constant": True})
    fits = []
    for components in (1, 2, 3):
        try:
            fits.append(estimate(X, y, components=components, **options).chi_squared)
        except FitError:
            assert options["positive"] and components > 1
    assert (np.diff(fits) < 1e-3 * np.array(fits[1:])).all()
