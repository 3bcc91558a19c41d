"""The paper's experiments, its application, and the search for its nodes."""

import json

import mpmath
import numpy as np
import pytest
from scipy import stats

from lngamma_generator import ExpSum, fit, paper
from support import ROOT

# In the order of paper.ROWS, from an independent solver: a linear system at 200 digits.
EXPECTED = [
    {"ε₁": 1.18e-16, "ε₂": 1.13e-16, "real λ": 4},
    {"ε₁": 8.15e-33, "ε₂": 1.03e-32, "real λ": 10},
    *({"L∞": a, "L1": b} for a, b in [(9.85e-12, 1.62e-11), (5.58e-12, 1.85e-11), (2.62e-17, 3.22e-17)]),
    *({"L∞": a, "L1": b} for a, b in [(2.65e-17, 6.19e-17), (5.04e-23, 6.41e-23), (2.43e-23, 8.54e-23)]),
    *({"L∞": a} for a in [1.52e-7, 2.21e-12, 6.89e-13, 4.36e-8, 3.09e-5]),
    *({"L1": a} for a in [1.10e-2, 1.41e-3]),
    *({"L1": a, "max c": c} for a, c in [(3.44e-4, 894.9), (3.76e-4, 56.36), (8.7e-5, 1.549e6), (1.24e-4, 96.75)]),
    *({"L1": a, "max c": c} for a, c in [(6.2e-2, 63.05), (3.8e-2, 84.44), (2.7e-2, 93.22)]),
    *({"L∞": a, "positive terms": n} for a, n in [(1.29e-6, 4), (2.14e-9, 6), (3.16e-12, 8)]),
]


@pytest.mark.parametrize(("row", "expected"), list(zip(paper.ROWS, EXPECTED, strict=True)), ids=str)
@pytest.mark.slow
def test_each_figure_is_reproduced(row, expected):
    found = paper.figures(row, row.solve())
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=0.1, abs=0)


@pytest.mark.parametrize(
    ("target", "terms", "published"),
    [("gaussian", 12, 5.58e-12), ("hockey-stick", 15, 1.41e-3), ("reciprocal", 6, 2.14e-9), ("unit-step", 15, 6.2e-2)],
)
@pytest.mark.slow
def test_the_search_does_as_well_as_the_papers_choice(target, terms, published):
    assert fit(target, terms=terms).error <= published


@pytest.mark.slow
def test_the_search_keeps_to_a_cap():
    free, capped = (fit("hockey-stick", terms=12, max_c=cap, workers=1) for cap in (1e300, 3))
    assert abs(capped.c).max() <= 3 < abs(free.c).max()
    assert free.error <= capped.error < 3 * free.error


@pytest.mark.slow
def test_refinement_and_curved_nodes_gain():
    nodes = {"terms": 12, "n_inf": 2, "A": 4.5, "B": 10}
    assert fit("gaussian", **nodes, refine=True).error < 0.65 * fit("gaussian", **nodes).error
    assert fit("reciprocal", terms=4, grading="auto").error < fit("reciprocal", terms=4).error


def test_parameters_reach_the_target():
    x = np.linspace(0.01, 9, 300)
    density = fit("lognormal", params={"sigma": 0.5}, terms=30, n_inf=6, A=1.4, B=21)
    assert abs(density(x) - stats.lognorm(0.5).pdf(x)).max() <= density.error < 1e-12
    wide = fit("gaussian", params={"width": 2}, terms=12, n_inf=2, A=2.25, B=5)
    assert abs(wide(x) - np.exp(-x * x / 4)).max() <= wide.error < 6e-12


def test_the_unit_step_as_the_hockey_sticks_derivative():
    nodes = {"terms": 15, "n_inf": 2, "A": 0, "B": 39}
    step, stick = fit("unit-step", params={"derivative": 1}, **nodes), fit("hockey-stick", **nodes)
    np.testing.assert_allclose(step.c, -stick.derivative().c, rtol=1e-14)
    np.testing.assert_allclose(step([0.5, 1.5]), [1, 0], atol=0.05)


@pytest.mark.parametrize(
    ("distribution", "transform", "limit"),
    [
        (stats.expon(), lambda z: 1 / (1 + z), 1.7e-4),
        (stats.gamma(3.5), lambda z: (1 + z) ** -3.5, 2.2e-5),
        (stats.levy(), lambda z: np.exp(-np.sqrt(2 * z)), 6e-5),
        (stats.uniform(0, 4), lambda z: -np.expm1(-4 * z) / (4 * z), 1.3e-4),
    ],
)
def test_a_distribution_function_from_its_laplace_transform(distribution, transform, limit):
    step, u = ExpSum.load(ROOT / "data/paper/unit-step-30-8-0-75.5.json"), np.linspace(0.1, 3, 30)
    assert abs(step.expectation(transform, u) - distribution.cdf(u)).max() < limit


def test_a_table_states_its_error_after_rounding():
    path = ROOT / "data/paper/gaussian-24-2-8-14.5.json"
    stated, table = json.loads(path.read_text())["error_after_rounding"], ExpSum.load(path)
    with mpmath.workdps(50):
        rounded = ExpSum(table.c, table.rates)
        measured = max(abs(rounded(x) - mpmath.exp(-x * x)) for x in mpmath.linspace(0, 6, 601))
    assert 0.9 * stated["double"] < measured <= stated["double"]
    assert stated["quad"] == pytest.approx(table.error, rel=0.01, abs=0)
