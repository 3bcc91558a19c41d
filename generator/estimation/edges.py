"""Finds jumps and kinks. A sum of decays only gets smoother, so a sudden rise of its slope or curvature is an edge."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..precision import Array

MOST_POINTS = 2**16  # a longer record is searched in means
SUDDEN = 6.0  # times the root mean square of what came before, and of what noise would give
LOOKED_BACK, FEW = 16, 6  # windows; so few say little of a roughness that is above the noise
FINEST = 1e-6  # of the curve's range, for data without noise
MEDIAN_SIZE = 0.6745  # of a standard normal number


def _bursts(t: Array, y: Array, width: int, noise: float) -> Iterator[int]:
    """Where a window's mean first breaks from the first or second divided differences of the means before it."""
    places, differences = ((sums[width:] - sums[:-width]) / width for sums in (np.r_[0, v.cumsum()] for v in (t, y)))
    floors = np.full(len(places), noise)
    for order in (1, 2):
        steps = np.maximum(places[order * width :] - places[: -order * width], 1e-15)
        differences = (differences[width:] - differences[:-width]) / steps
        floors = np.hypot(floors[width:], floors[:-width]) / steps
        # Logarithms keep a sum over a quiet stretch exact after a steep one.
        with np.errstate(divide="ignore"):
            later = np.logaddexp.accumulate(2 * np.log(abs(differences[::-1]) + floors[::-1] * FINEST))[::-1]
        now = np.arange(2 * width, len(differences))
        first, end = (now - LOOKED_BACK * width).clip(0), now - width + 1
        before = np.sqrt(np.exp(later[first]) * -np.expm1(later[end] - later[first]) / (end - first))
        before += (before - floors[now]).clip(0) * FEW * (width / (end - first) - 1 / LOOKED_BACK)
        found = now[abs(differences[now]) > SUDDEN * np.maximum(before, floors[now])]
        yield from (found[np.diff(found, prepend=-len(y)) > 2 * width] + order * width).tolist()


def edges_of(t: Array, y: Array) -> list[tuple[int, int]]:
    """The first sample that may belong to each edge, and the first after it. Each is found at its finest scale."""
    block = 1 + len(y) // MOST_POINTS
    quantum = float(np.diff(np.unique(y[::block]), append=math.inf).min())  # of a digitiser
    t, y = (values[: len(values) // block * block].reshape(-1, block).mean(axis=1) for values in (t, y))
    noise = float(np.median(abs(np.diff(y, 2)))) / MEDIAN_SIZE / math.sqrt(6)
    least = max(quantum / math.sqrt(12), FINEST * float(np.ptp(y)))
    y = np.r_[y[0], np.median([y[:-2], y[1:-1], y[2:]], axis=0), y[-1]] - y.mean()  # a lone outlier is no edge
    is_taken, width = np.zeros(len(y), bool), 1
    while 4 * width <= len(y) and least < math.inf:
        for place in _bursts(t, y, width, max(noise / math.sqrt(width), least)):
            if not is_taken[max(place - 3 * width, 0) : place + 2 * width].any():
                is_taken[place - 2 * width : place + width] = True
        width += max(1, width // 2)
    borders = np.flatnonzero(np.diff(np.r_[False, is_taken, False])).reshape(-1, 2) * block
    return [(int(first), int(end)) for first, end in borders]
