"""The counting noise of a response, as errors of the model that many samples share.

The error of the counts in each bin of the response, convolved with the decay, is a curve of known shape and of a
random size. The sizes are random effects, and eliminating them makes the fit one by generalised least squares.
"""

from __future__ import annotations

import numpy as np

from ..precision import Array
from .curves import Curves
from .least_squares import Solution
from .response import Response
from .shared_errors import SharedErrors

LEFT_IN_BIN = 0.2  # the variance that a bin's counts add to the data, over the data's own; a sixth of it is missed
SMOOTHED = 0.1  # of the variance within a bin, which a running mean leaves
MOST_BINS, MOST_NUMBERS = 96, 10**7
LEAST_VARIANCE = 0.02  # of an error, over that with which the data measure it


def _integral(solution: Solution, response: Response, lags: Array) -> Array:
    """[curve, ...]: the decay without its constant, integrated from the pulse to each lag, with all earlier pulses."""
    model, c = solution.model, np.concatenate(list(solution.c), axis=1)
    amplitudes = c[: len(model.rates)] + 0j
    amplitudes[model.oscillatory] -= 1j * c[len(model.rates) : model.waves]
    turns, lags = np.divmod(lags, response.period) if response.period else (0, lags.clip(0))
    found = np.zeros((c.shape[1], *lags.shape))
    for rate, sizes in zip(model.rates.conj() + 1e-9, amplitudes, strict=True):
        rate = rate if rate.imag else rate.real
        share = -np.expm1(-rate * lags) / (-np.expm1(-rate * response.period) if response.period else 1)
        found += np.multiply.outer(sizes, (turns + share) / rate).real
    return found


def shared_errors(curves: Curves, solution: Solution, spread: Array) -> SharedErrors | None:
    """From a first fit and its samples' standard deviations. None if they are too small to matter."""
    model, response = solution.model, solution.model.setting.response
    most = min(MOST_BINS, MOST_NUMBERS // curves.y.size)
    if not (response and model.has_shift and most):
        return None
    pulse, t, weights = response.pulse, curves.t - model.shift, ~curves.is_missing / spread
    borders = np.r_[pulse.t[0], (pulse.t[1:] + pulse.t[:-1]) / 2, pulse.t[-1]]
    shares = np.diff(borders) / response.area  # of the whole response, in a value of 1
    variances = pulse.variances * shares**2
    height = abs(np.diff(_integral(solution, response, np.arange(3) * pulse.step))).max() / pulse.step
    rough = variances * np.where(pulse.is_smoothed, SMOOTHED, 1)
    harm = np.cumsum(rough * (height * np.interp(pulse.t, t, (1 / spread).max(axis=1))) ** 2)
    if not harm[-1]:
        return None
    is_noisy, size = variances > 0, max(LEFT_IN_BIN, harm[-1] / most)
    starts = np.flatnonzero(np.r_[True, (np.diff(harm // size) > 0) | (is_noisy[1:] != is_noisy[:-1])])
    starts = np.union1d(starts[:: 1 + len(starts) // (2 * most)], np.linspace(0, len(harm), 8, False).astype(int))
    edges, decay = borders[np.r_[starts, -1]], model.values(curves.t, solution.c) - model.setting.baseline
    decay -= np.concatenate(list(solution.c), axis=1)[-1] * model.constant
    # More area in one bin means less in all, as the response has the area 1.
    shapes = -np.diff(_integral(solution, response, t[:, None] - edges)) / np.diff(edges) - decay.T[..., None]
    of_level = shapes @ np.add.reduceat(shares * is_noisy, starts) * np.sqrt(pulse.level_variance)
    shapes = np.dstack([shapes * np.sqrt(np.add.reduceat(variances, starts)), of_level]) * (weights.T > 0)[..., None]
    weighed = shapes * weights.T[..., None]
    sizes, directions = np.linalg.eigh(weighed.swapaxes(1, 2) @ weighed)
    is_kept = sizes.max(axis=0) > LEAST_VARIANCE
    return SharedErrors(curves.t, shapes @ directions[..., is_kept], weights) if is_kept.any() else None
