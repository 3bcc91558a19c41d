"""Whether samples are counts, and which channels of a counter are dead."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array

LEAST_DISPERSION = 0.2  # of that of counts; a smooth curve that is rounded to whole numbers has less
INCREDIBLE = 20.0  # an expected count, which is 0 with the probability exp(−20)
FEWEST_LIVE = 10  # channels; fewer are too few to judge the others by
MOST_WIDTHS = 3  # of the windows that rule a run out; the narrowest may lie where the counter fades in
HALF_DEAD = 6.0  # ln of the likelihood ratio for which channels beside a dead run are taken to be part of it


def are_whole(values: Array) -> bool:
    return bool(values.min() >= 0 and abs(values - np.rint(values)).max() < 1e-6 and values.max() < 2**53)


def are_counts(values: Array) -> bool:
    """Whole numbers that scatter about as Poisson's do, or more. A trend has no part in the signs that alternate."""
    if len(values) < 3 or not are_whole(values):
        return False
    sums = values[:-2] + 4 * values[1:-1] + values[2:]
    scores = np.diff(values, 2)[sums > 0] ** 2 / sums[sums > 0]
    return bool(len(scores) and scores.clip(0, 2).mean() > LEAST_DISPERSION)


def _dead_beside(live: Array, zeros: int, peak: float) -> int | None:
    """None if the counts that lead away from a run of zeros make it credible; or else how many of them belong to it.

    The counts in two windows give a level and a slope. What noise does not explain of the slope is doubled, as the
    curve may bend towards the run. A counter may fade in over some channels, but a rise to near the peak is the pulse
    itself.
    """
    width, found = 1, list[int]()
    while (end := (gap := width // 2) + 2 * width) <= len(live) and len(found) < MOST_WIDTHS:
        near, far = float(live[gap : gap + width].sum()), float(live[gap + width : end].sum())
        steps = (gap + (width - 1) / 2 - np.arange(-min(zeros, width), gap + width)).clip(0) / width
        fall = max(far - near - 2 * math.sqrt(near + far), 0)
        trend = (near - 3 * math.sqrt(near) - 2 * fall * steps).clip(0) / width
        within, beside = np.split(trend, [min(zeros, width)])
        if within.sum() > INCREDIBLE:
            evidence = np.cumsum(beside / 2 - math.log(2) * live[: gap + width])  # for half the efficiency
            fading = int(evidence.argmax()) + 1 if evidence.max() > HALF_DEAD else 0
            if not fading or live[:end].max() < peak / 2:
                found.append(fading)
        width *= 2
    return max(found, default=None)


def dead_channels(counts: Array) -> Array:
    """Runs of zeros that the counts on each side make incredible, for counts in the order of x."""
    is_dead, peak = np.zeros(len(counts), bool), float(counts.max())
    starts, ends = np.flatnonzero(np.diff(np.r_[False, counts == 0, False])).reshape(-1, 2).T
    # Inside the record, the two counts next to a run must themselves hint at it. That spares a faint tail's many runs.
    padded = np.r_[math.inf, counts, math.inf]
    is_suspect = np.maximum(padded[starts], padded[ends + 1]) * (ends - starts) > INCREDIBLE
    for start, end in zip(starts[is_suspect], ends[is_suspect], strict=True):
        before, after = (
            _dead_beside(live, end - start, peak) if len(live) else 0 for live in (counts[:start][::-1], counts[end:])
        )
        if before is not None and after is not None and end - start < len(counts):
            is_dead[start - before : end + after] = True
    return is_dead & (np.count_nonzero(~is_dead) >= FEWEST_LIVE)
