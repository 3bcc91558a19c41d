"""Weighted samples for least squares, and a short stand-in for a long table of them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..precision import Array
from .curves import Curves
from .shared_errors import SharedErrors

EVEN_BINS, BIN_RATIO = 128, 1.04  # a bin is no wider than either allows
BIN_ANGLE = 0.7  # the most that an oscillation turns in one
MISSING_SPREAD = 1e20  # as good as infinite, and yet a bin of missing samples has a mean


class Weighted(NamedTuple):
    """Curves with the same weights form a group, which needs one factorisation. So there is one group, or one each."""

    t: Array  # [group or 1, point]
    weights: Array  # [group, point, 1]
    y: Array  # [group, point, curve], times the weights
    rest: float  # a part of the sum of squares that no model changes
    size: int  # of the samples that these stand for
    whitener: Array | None = None  # for errors that the samples share

    def sharing(self, errors: SharedErrors | None) -> Weighted:
        return self._replace(whitener=errors.whitener(self.t, self.weights)) if errors else self

    def whitened(self, columns: Array) -> Array:
        return columns if self.whitener is None else columns - self.whitener @ (self.whitener.swapaxes(1, 2) @ columns)


def weighted(curves: Curves, spread: Array) -> Weighted:
    if curves.samples < curves.y.size:
        spread = np.where(curves.is_missing, MISSING_SPREAD * spread.max(), spread)
    values = curves.y / spread
    values = values[None] if spread.shape[1] == 1 else values.T[..., None]
    return Weighted(curves.t[None], 1 / spread.T[..., None], values, 0.0, curves.samples)


def bins_for(frequency: float) -> int:
    return EVEN_BINS << max(0, math.ceil(math.log2(frequency / BIN_ANGLE / EVEN_BINS + 1e-9)))


def binned(samples: Weighted, bins: int, fineness: int, pulse: float | None) -> Weighted:
    """Each bin becomes its regression line, at the two nodes of Gauss' rule for its weights.

    The sum of squares is then unchanged for a model that is straight in each bin. Its curvature adds no bias either, as
    the next orthogonal polynomial is 0 at those nodes. Bins are narrowest at the start, or about a `pulse`.
    """
    t, bins, ratio = samples.t[0], bins * fineness, BIN_RATIO ** (1 / fineness)
    if len(t) < 6 * bins:
        return samples
    first = t[np.searchsorted(t, t[0], "right")] - t[0]
    near = first * ratio ** np.arange(-math.log(first * bins * (ratio - 1), ratio))
    edges = np.r_[np.arange(bins) / bins, near if pulse is None else pulse - t[0] + np.r_[-near, near]]
    starts = np.unique(np.searchsorted(t, t[0] + edges).clip(0, len(t) - 1))
    if len(t) < 3 * len(starts):
        return samples
    lengths, mass = np.diff(np.r_[starts, len(t)]), samples.weights**2
    total = np.add.reduceat(mass, starts, axis=1)

    def mean(values: Array) -> Array:
        return np.asarray(np.add.reduceat(mass * values, starts, axis=1) / total)

    def spread_out(values: Array) -> Array:
        return np.repeat(values, lengths, axis=1)

    places, y = t[None, :, None], samples.y / samples.weights
    centre, level = mean(places), mean(y)
    offset, y = places - spread_out(centre), y - spread_out(level)
    variance = mean(offset * offset).clip(1e-200)
    slope, skew = mean(offset * y) / variance, mean(offset * offset * offset) / variance / 2
    far = skew + np.copysign(np.sqrt(skew * skew + variance), skew)
    nodes, near = np.concatenate([far, -variance / far], axis=1), variance / far
    weights = np.sqrt(np.concatenate([near * total, far * total], axis=1) / np.tile(far + near, (1, 2, 1)))
    centre, level, slope = (np.tile(part, (1, 2, 1)) for part in (centre, level, slope))
    rest = float(np.sum(mass * (y - offset * spread_out(slope[:, : len(starts)])) ** 2))
    return Weighted((centre + nodes)[..., 0], weights, (level + slope * nodes) * weights, rest, samples.size)
