"""The samples of an instrument's response: without its background, and for one period of a train of pulses."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..precision import Array
from .counts import are_counts, dead_channels

RISE_TIMES_AHEAD = 6, 4, 3  # the first that leaves enough samples; a Gaussian is 1e-15, 3e-8, 2e-5 of its peak there
FEWEST_IN_BACKGROUND, LEVEL_END = 5, 0.1  # the second is a share of the samples
LEVEL_AREA = 1e-3  # of the pulse's; a level with less does no harm
FOOT = 4.0  # standard errors above the background
SMOOTHED_TO = 128  # the record over the reach of a running mean
LEAST_PEAK = 50  # counts; smaller whole numbers are a kernel that somebody has written down
FEWEST_IN_PERIOD, AHEAD_IN_PERIOD = 8, 0.25


class Pulse(NamedTuple):
    t: Array  # rising
    values: Array  # about 1 at the peak
    peak: float  # its t
    step: float  # there
    rise_time: float
    background: float  # in the caller's unit
    is_cut: bool  # its start is not among the samples
    variances: Array  # of the values, if they are counts; 0 where they are set to 0
    is_smoothed: Array
    level_variance: float  # of the background that is taken off the others
    left_in: float  # if no background was found ahead of the pulse, any level at its end, in the caller's unit


def _one_period(t: Array, peak: float, step: float, period: float) -> tuple[Array, Array]:
    """Which samples make up one period about the peak, and their t. If they fill it, it ends as it starts."""
    if period < FEWEST_IN_PERIOD * step:
        raise ValueError(f"the period is shorter than {FEWEST_IN_PERIOD} samples: give it in the unit of x")
    if t[-1] - t[0] < period - 1.5 * step:
        return np.arange(len(t)), t
    start = peak - AHEAD_IN_PERIOD * period
    first = min(max(start, t[0]), max(t[-1] + step - period, t[0]))
    taken = np.flatnonzero((t >= first) & ((t < first + period - step / 2) | (t == peak)))
    places = start + (t[taken] - start) % period
    order = np.argsort(places)
    return np.r_[taken[order], taken[order[0]]], np.r_[places[order], places[order[0]] + period]


def _level_part(ahead: Array) -> int:
    """How many of the samples ahead of the pulse come before its foot, or before a satellite pulse."""
    count = len(ahead)
    while count > 2 * FEWEST_IN_BACKGROUND:
        level, sizes = ahead[:count], np.arange(FEWEST_IN_BACKGROUND, count)
        deficits = -np.cumsum(level - level.mean())[sizes - 1] / np.sqrt(sizes * (1 - sizes / count))
        if not deficits.max() > FOOT * np.sqrt(np.mean(np.diff(level) ** 2) / 2):
            break
        count = min(int(sizes[deficits.argmax()]), count * 9 // 10)
    return count


def _background_of(values: Array, ahead: Array, is_counted: bool) -> Array:
    """Those of the places ahead of the pulse that give its background."""
    zeros = int(np.argmax(values[ahead] != 0)) if len(ahead) else 0
    if is_counted and zeros and 2 * _level_part(values[ahead[zeros + 1 :]]) > max(zeros, 2 * FEWEST_IN_BACKGROUND):
        ahead = ahead[zeros + 1 :]  # the first channels may be dead, though the background is too faint to prove it
    return ahead[: _level_part(values[ahead]) * (len(ahead) >= FEWEST_IN_BACKGROUND)]


def _running_mean(values: Array, reach: int) -> Array:
    sums = np.cumsum(np.pad(values, (reach + 1, reach)))
    return np.asarray(sums[2 * reach + 1 :] - sums[: -2 * reach - 1]) / (2 * reach + 1)


def _smoothed(values: Array, is_live: Array, level: float, count: float) -> Array:
    """Where there is little but background, with a running mean. `count` is the value of one."""
    reach = 2 + len(values) // SMOOTHED_TO
    means = _running_mean(values * is_live, reach) / _running_mean(is_live, reach).clip(1e-9)
    is_high = means > level + FOOT * np.sqrt(max(level, count / reach) * count / (2 * reach + 1))
    return np.where(_running_mean(is_high, 1) > 0, values, means)


def pulse_of(t: Array, samples: Array, period: float | None = None, is_dead: Array | None = None) -> Pulse:
    """`is_dead` marks the data's dead channels. Zeros there are dead too, as the counter is the same."""
    if samples.min() == samples.max():
        raise ValueError("the response is the same at every x, and must be a pulse")
    size, (t, which) = float(samples[abs(samples).argmax()]), np.unique(t, return_inverse=True)
    repeats = np.bincount(which)
    is_counted = size >= LEAST_PEAK and are_counts(samples[np.argsort(which, kind="stable")])
    values = np.bincount(which, samples / size) / repeats
    is_live = ~dead_channels(values * size) if is_counted else np.ones(len(t), bool)
    if is_dead is not None:
        is_live[which[is_dead & (samples == 0)]] = False
    top = int(values.argmax())
    step = float(np.diff(t)[min(top, len(t) - 2)])
    if period:
        taken, t = _one_period(t, float(t[top]), step, period)
        values, repeats, is_live = values[taken], repeats[taken], is_live[taken]
        top = int(values.argmax())
    half = int(np.argmax(values >= (values[top] + values[: top + 1].min()) / 2))
    rise_time = max(float(t[top] - t[half]), step)
    for rise_times in RISE_TIMES_AHEAD:
        ahead = _background_of(values, np.flatnonzero(is_live & (t < t[half] - rise_times * rise_time)), is_counted)
        if len(ahead):
            break
    end = values[is_live][-math.ceil(LEVEL_END * len(values)) :]
    left_in = float(np.median(end)) * (not len(ahead) and abs(np.median(end)) * len(values) > LEVEL_AREA * values.sum())
    level = float(values[ahead].mean()) if len(ahead) else 0.0
    level *= abs(level) > 1e-12 * values[top]
    raw = values
    if is_counted:
        is_live[np.flatnonzero(values)[-1] + 1 :] = False
        values = _smoothed(values, is_live, level, 1 / size)
        is_live[: ahead.max(initial=-1) + 1] = False  # these hold nothing but noise
    per_count, net = is_counted / size, (values - level) * is_live
    # A count that is low by chance must not be trusted more for that.
    variances = np.maximum(values, _running_mean(values, 1)).clip(level) * is_live / repeats * per_count
    level_variance = level * per_count / max(int(repeats[ahead].sum()), 1)
    is_cut = bool(top > 0 and net[0] > net[top] / 10)
    noise = variances, values != raw, level_variance
    return Pulse(t, net, float(t[top]), step, rise_time, level * size, is_cut, *noise, left_in * size)
