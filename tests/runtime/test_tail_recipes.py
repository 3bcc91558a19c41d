"""Every cell of the table in docs/tails.md, as it stands there, at extreme parameters and at the support's ends."""

import doctest
import itertools

import mpmath
import numpy as np
import pytest
from mpmath import mpf

from lngamma._tools.tail_references import tail
from support import EPS, FAMILY, INF, ROOT

PAGE = (ROOT / "docs/tails.md").read_text("utf-8")
NAMES = {"np": np} | FAMILY
for example in doctest.DocTestParser().get_examples(PAGE):
    if example.source.startswith("def "):
        exec(example.source, NAMES)
ROWS = [line.split("`")[1::2] for line in PAGE.splitlines() if line.startswith("|") and "`" in line]
SHAPES, FREEDOMS, CHANCES = [1e-8, 0.5, 7.0, 1e12], [1.0, 3.0, 40.0, 1e12, 1e17], [0.0, 1e-200, 0.3, 1 - 2**-53, 1.0]
POSITIVE, COUNTS = [0.0, 1e-200, 0.02, 2.0, 30.0, 1e12, 1e200, INF], [0.0, 3.0, 10.0, 1e9]


def gamma(a, x):
    return (mpf(x > 0), mpf(x == 0)) if x in (0, INF) else (tail(True, a, x), tail(False, a, x))


def beta(a, b, odds):
    if odds in (0, INF):
        return mpf(odds > 0), mpf(odds == 0)
    if odds > 1:
        return beta(b, a, 1 / odds)[::-1]
    return tail(True, a, b, odds / (1 + odds)), tail(False, a, b, odds / (1 + odds))


def odds_of(q):
    return q / (1 - q) if q < 1 else mpmath.inf


# The parameters' values, those of x, and both tails. A continuous distribution's x is rounded by its recipe.
LAWS = {
    "gamma": ({"a": SHAPES, "s": [1e-3, 1.7]}, POSITIVE, lambda x, a, s: gamma(a, x / s)),
    "chi-squared": ({"n": FREEDOMS}, POSITIVE, lambda x, n: gamma(n / 2, x / 2)),
    "Poisson": ({"s": [0.0, 1e-200, 2.5, 1e9]}, COUNTS, lambda x, s: gamma(x + 1, s)[::-1]),
    "beta": ({"a": SHAPES, "b": SHAPES}, CHANCES, lambda x, a, b: beta(a, b, odds_of(x))),
    "binomial": (
        {"n": [0.0, 10.0, 1e9], "q": CHANCES},
        COUNTS,
        lambda x, n, q: beta(x + 1, n - x, odds_of(q))[::-1] if x < n else (1, 0),
    ),
    "negative binomial": ({"n": SHAPES, "q": CHANCES}, COUNTS, lambda x, n, q: beta(n, x + 1, odds_of(q))),
    "F": ({"m": FREEDOMS[:4], "n": FREEDOMS}, POSITIVE, lambda x, m, n: beta(m / 2, n / 2, m * x / n)),
    "Student": ({"n": [0.3, *FREEDOMS]}, POSITIVE, lambda x, n: beta(mpf(0.5), n / 2, x * x / n)),
}


def settings(law):
    return [dict(zip(LAWS[law][0], values, strict=True)) for values in itertools.product(*LAWS[law][0].values())]


def value_of(cell, **names):
    with np.errstate(divide="ignore", over="ignore"):
        return float(eval(cell, NAMES | {name: np.float64(value) for name, value in names.items()}))


def bracket(law, side, x, parameters, eps):
    """The least and the greatest of a tail within so many eps of x."""
    with mpmath.workprec(200):
        places = {min(mpf(x) * (1 + k * eps * mpf(EPS)), 1 if law == "beta" else INF) for k in (-1, 1)}
        ends = [LAWS[law][2](place, *map(mpf, parameters.values()))[side] for place in places]
    return min(ends) * (1 - 32 * EPS) - 1e-320, max(ends) * (1 + 32 * EPS) + 1e-320


@pytest.mark.parametrize(("law", "cells"), list(zip(LAWS, ROWS, strict=True)), ids=LAWS)
def test_both_tails(law, cells):
    for parameters, x, side in itertools.product(settings(law), LAWS[law][1], (0, 1)):
        low, high = bracket(law, side, x, parameters, 3 * (LAWS[law][1] is POSITIVE))
        assert low <= value_of(cells[side], x=x, **parameters) <= high, (parameters, x, side)


@pytest.mark.parametrize(
    ("law", "cell", "side"),
    [
        *((law, cells[2], 0) for law, cells in zip(LAWS, ROWS, strict=True) if cells[2:]),
        ("Student", "two_sided_t(n, p)", 1),
    ],
)
def test_quantiles(law, cell, side):
    for parameters in settings(law):
        assert [value_of(cell, p=p, **parameters) for p in (side, 1 - side)] == [0, 1 if law == "beta" else INF]
        for p in (1e-200, 0.05, 0.5, 1 - 1e-12):
            x, own = value_of(cell, p=p, **parameters), side if p < 0.6 else 1 - side
            # The rounding of the exponent 1/n counts in a far quantile of T.
            low, high = bracket(law, own, np.clip(x, 1e-300, 1e308), parameters, 600 if x > 1e100 else 16)
            is_rising, wanted = own == 0, min(p, 1 - p)
            assert low <= wanted or (x < 1e-300 if is_rising else x > 1e308), (parameters, p)
            assert wanted <= high or (x > 1e308 if is_rising else x < 1e-300), (parameters, p)
