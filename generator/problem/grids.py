"""Grids for measuring an error in doubles."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..precision import Array

ZOOMS, POINTS_A_ZOOM = 2, 7


def refined_grid(t: Array, parts: Array) -> Array:
    """The grid with each interval divided into equal parts."""
    spacing = np.repeat(np.arange(len(parts)), parts)
    step = np.arange(len(spacing)) - np.repeat(np.cumsum(parts) - parts, parts)
    return np.r_[t[spacing] + np.diff(t)[spacing] * step / parts[spacing], t[-1]]


def largest_near(t: Array, peaks: Array, errors: Callable[[Array], Array]) -> Array:
    """Refines each of these local maxima on the grid t to the function's own maximum."""
    peaks = peaks[peaks > 0]
    left, right, tops = t[np.maximum(peaks - 1, 1)], t[np.minimum(peaks + 1, len(t) - 1)], t[peaks]
    for _ in range(ZOOMS if len(peaks) else 0):
        trials = np.linspace(left, right, POINTS_A_ZOOM + 2)[1:-1]
        tops = trials[errors(trials.ravel()).reshape(trials.shape).argmax(axis=0), np.arange(len(peaks))]
        step = (right - left) / (POINTS_A_ZOOM + 1)
        left, right = tops - step, tops + step
    return tops
