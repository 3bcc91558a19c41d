"""Where a curve leaves its first level for a peak, as a photon histogram does."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..precision import Array

SMOOTHED_TO, IN_PEAK = 256, 8  # the fewest means along the record, and across the peak
FEWEST_POINTS, FEWEST_IN_PEAK, FEWEST_AFTER = 30, 4, 10
SWING = 0.15  # of the peak; a curve that undershoots or rebounds by more oscillates
FOOT = 0.6  # of the time from 10% to 90%; t⁴·exp(−t), a chain of five reactions, has a shorter one


class Onset(NamedTuple):
    half_rise: float
    peak: float
    past_peak: float  # where a symmetric pulse would have ended
    is_delayed: bool  # it is flat, rises and falls back, which no short sum of exponentials does


def onset_of(t: Array, samples: Array) -> Onset:
    away = abs(samples - samples[0])
    width = 1 + min(len(t) // SMOOTHED_TO, int(np.count_nonzero(away > away.max() / 2)) // IN_PEAK) // 2 * 2
    sums = np.cumsum(np.r_[0, np.pad(samples, width // 2, "edge")])
    y = (sums[width:] - sums[:-width]) / width
    top = int(abs(y - y[0]).argmax())
    y = y - np.median(y[: 1 + int(np.argmax(abs(y - y[0]) >= abs(y[top] - y[0]) / 2)) // 4])
    if not top or not y[top]:
        return Onset(t[0], t[0], t[0], False)
    y = y / (height := y[top])
    half, high = (int(np.argmax(y >= level)) for level in (0.5, 0.9))
    low = int(np.flatnonzero(np.r_[True, y[1 : half + 1] < 0.1])[-1])
    past_peak = t[top] + max(t[high] - t[low] - (t[top] - t[high]), 0)
    roughness = np.median(abs(np.diff(samples, 2, prepend=0, append=0))[y > 0.5]) / abs(height) / width**0.5
    is_single = (y[top:] - np.minimum.accumulate(y[top:])).max() < SWING + 4 * roughness
    foot = t[low] - t[0] if low >= 2 and np.quantile(abs(y[:low]), 0.9) < 0.1 else 0
    has_foot = foot > FOOT * (t[high] - t[low])
    is_pulse = -SWING < y[top:].min() < 0.7 and is_single and np.count_nonzero(y > 0.3) >= FEWEST_IN_PEAK * width
    is_long = len(t) >= FEWEST_POINTS and len(np.unique(t[t >= past_peak])) >= FEWEST_AFTER
    return Onset(t[half], t[top], past_peak, bool(has_foot and is_pulse and is_long))
