"""What is wrong with a fit that its error does not show, or does not explain."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..precision import Array
from ..problem.discrete import LARGEST_EXPONENT, Problem, Sum

PARTS, BEYOND_NOISE, VISIBLE = 8, 10.0, 0.02  # the last is a share of the values' size
CANCELLING, ABSURD = 30.0, 1e6  # coefficients, over the values' size
ESTIMATE = "estimate(x, y), or the command `estimate FILE`,"


def _noise(y: Array) -> float:
    return float(np.median(abs(np.diff(y, 2)))) / 1.65 if len(y) > PARTS else 0.0


def _rises(y: Array) -> bool:
    """Whether the values rise, singly or in the means of blocks."""
    for length in {1, max(len(y) // PARTS, 1)}:
        means = y[: len(y) // length * length].reshape(-1, length).mean(axis=1)
        rise = (means - np.minimum.accumulate(means)).max()
        if rise > max(BEYOND_NOISE * _noise(y) / math.sqrt(length), VISIBLE * np.ptp(y)):
            return True
    return False


def _grows(t: Array, y: Array) -> bool:
    """Whether the values' size still rises at the end, and is not levelling off."""
    even = abs(np.interp(np.linspace(0, t[-1], 100 * PARTS), t, y))
    first, second, last = even.reshape(PARTS, -1).max(axis=1)[[PARTS // 2 - 1, 3 * PARTS // 4 - 1, -1]]
    return bool(last - second > max(0.6 * (second - first), VISIBLE * last, 3 * _noise(y)) and last >= even.max())


def cautions(problem: Problem, found: Sum, error: float, is_data: bool) -> Iterator[str]:
    goal, (t, y, weights, _) = problem.goal, problem.detail()
    size, fastest, largest_entry = abs(y).max(), problem.bounds.fastest, y[:, abs(y).max(axis=0).argmax()]
    if goal.positive and any(map(_rises, y.real.T)):
        yield (
            "the values rise, and a sum with positive=True can only fall: leave that option out, or fit the distance "
            "from the final level"
        )
    elif not goal.positive and not goal.shift and (is_data or goal.interval[1] < math.inf) and _grows(t, largest_entry):
        is_held = (found.rates.real * t[-1] < 1e-6).any() and error > VISIBLE * problem.size + 5 * _noise(
            largest_entry * weights
        )
        if is_held or abs(found.c).max() > CANCELLING * size:
            remedy = f"{ESTIMATE} lets them" if is_data else "the option shift lets them"
            yield f"the values grow and no term may, so the sum misses them or has huge cancelling terms; {remedy}"
    if not problem.origin:
        return
    remedy = f"{ESTIMATE} gives amplitudes at the first x" if is_data else "fit f(a + x) from 0 instead"
    if found.rates.real.max() >= fastest == LARGEST_EXPONENT / abs(problem.origin):
        yield (
            f"the values start at x = {problem.origin:g}, and a coefficient refers to x = 0, where that of a term "
            f"faster than λ = {fastest:.3g} would overflow. This fit wants one, and is poor; {remedy}"
        )
    elif is_data:
        exponents = (found.rates.real * problem.origin)[abs(found.c).max(axis=1) > 1e-3 * size]
        if (largest := abs(exponents).max(initial=0)) > math.log(ABSURD):
            yield (
                f"the values start at x = {problem.origin:g}, and a coefficient refers to x = 0, so one differs from "
                f"its term's size in the data by a factor of 1e{largest / math.log(10):.0f}; {remedy}"
            )
