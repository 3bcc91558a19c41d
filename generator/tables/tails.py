"""Polynomials for the incomplete gamma and beta functions."""

from __future__ import annotations

from itertools import count
from typing import Any

import mpmath
from mpmath import mpf

from ..precision import Mp
from .elementary import texts
from .line import interpolant, polynomial_at, row_text

# The uniform expansion's least shape, and its least and greatest x/a.
EXPANSIONS = {"wide": (10, 0.31, 2.35), "narrow": (300, 0.78, 1.27)}
TAYLOR_TERMS, TOLERANCE = 100, 2.0**-57
ERFCX_STEPS, ERFCX_DEGREE, ERFCX_SHIFT = 15, 9, 2
GAUSS_POINTS = 26  # of the Gauss-Legendre rule for the beta distribution's tails


def _reciprocal_series() -> list[Mp]:
    """η/(λ − 1) in powers of η, where η²/2 = λ − 1 − ln λ. With m = λ − 1, m·m′ = η·(1 + m)."""
    m = [mpf(0), mpf(1)]
    for n in range(2, TAYLOR_TERMS + 1):
        m.append(m[n - 1] / (n + 1) - mpmath.fsum(m[k] * m[n + 1 - k] for k in range(2, n)) / 2)
    series = [mpf(1)]
    for n in range(1, TAYLOR_TERMS):
        series.append(-mpmath.fsum(m[k + 1] * series[n - k] for k in range(1, n + 1)))
    return series


def _shortest(series: list[Mp], reach: Mp, tolerance: Mp) -> list[Mp]:
    grid = [reach * k / 20 for k in range(-20, 21)]
    wanted = [polynomial_at(series, t) for t in grid]
    for length in count():
        found = interpolant(lambda t: polynomial_at(series, t), -reach, reach, length) if length else []
        if max(abs(polynomial_at(found, t) - value) for t, value in zip(grid, wanted, strict=True)) <= tolerance:
            break
    return found


def _uniform_expansion(least_shape: int, *ratios: float) -> dict[str, Any]:
    """Temme's cₖ(η) (DLMF 8.12.9, 8.12.10). Each is the last one's derivative over η, minus its pole."""
    reciprocal, rows = _reciprocal_series(), list[list[Mp]]()
    series, reach = reciprocal[1:], max(mpmath.sqrt(2 * (r - 1 - mpmath.log(r))) for r in map(mpf, ratios))
    while len(rows) < 2 or rows[-1] or rows[-2]:
        rows.append(_shortest(series, reach, TOLERANCE * least_shape ** len(rows)))
        series = [(k + 2) * c - series[1] * reciprocal[k + 1] for k, c in enumerate(series[2:])]
    kept = [row_text(row or [0]) for row in rows[:-2]]
    return {"form": "c_k(eta) in rising powers", "least_shape": least_shape, "ratios": ratios, "rows": kept}


def _erfcx_row(step: int) -> str:
    def scaled(offset: Mp) -> Mp:
        t = (step + offset) / ERFCX_STEPS
        y = ERFCX_SHIFT * t / (1 - t)
        return (y + ERFCX_SHIFT) * mpmath.erfc(y) * mpmath.exp(y * y)

    half = mpf("0.5001")
    return row_text(interpolant(scaled, -half * (step > 0), half * (step < ERFCX_STEPS), ERFCX_DEGREE + 1))


def tails_table() -> dict[str, Any]:
    nodes, weights = mpmath.mp.gauss_quadrature(GAUSS_POINTS, "legendre01")
    return {
        **{name: _uniform_expansion(*reach) for name, reach in EXPANSIONS.items()},
        "erfcx": {
            "form": "(y + shift)*erfc(y)*exp(y^2) in powers of t - k, for t = steps*y/(y + shift) near k",
            "shift": ERFCX_SHIFT,
            "rows": [_erfcx_row(step) for step in range(ERFCX_STEPS + 1)],
        },
        "gauss": {"form": "Gauss-Legendre on [0, 1]", "nodes": texts(list(nodes)), "weights": texts(list(weights))},
    }
