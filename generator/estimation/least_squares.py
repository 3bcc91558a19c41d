"""Variable projection for curves that share rates: coefficients by QR, and rates by Levenberg-Marquardt steps.

Unlike an approximation's refinement it has no Tikhonov term, which would bias an estimate, and lets terms grow.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..precision import EPS, Array
from .model import CHUNK, Model
from .weighted import Weighted

INDEPENDENT = 1e-9  # the least share of a column that the earlier ones may leave
LONGEST_STEP, KNEE = 1.2, 0.3  # a rate moves in asinh(λ/KNEE): by ratios, and yet through 0
DAMPINGS = np.r_[1e-40, 2.0 ** np.arange(-70, 40)][:, None]  # over the greatest singular value's square
MOST_GROWTH, LOWEST_FREQUENCY = 100.0, 1e-3


class Reach(NamedTuple):
    """The greatest λ and ω that samples can show."""

    fastest: float
    highest: float

    def confined(self, rates: Array) -> Array:
        turns = np.where(rates.imag == 0, 0, abs(rates.imag).clip(LOWEST_FREQUENCY, self.highest))
        return np.asarray(rates.real.clip(-MOST_GROWTH, self.fastest) + 1j * turns)


def reach_of(t: Array) -> Reach:
    """A faster decay is gone by the second sample, and a higher frequency is an alias."""
    gaps = np.diff(np.unique(t))
    return Reach(10 / max(gaps[0], t[0]), math.pi / float(np.quantile(gaps, 0.1, method="lower")) * (1 - 1e-6))


class Solution(NamedTuple):
    model: Model
    c: Array  # [group, column, curve]
    squares: float
    triangle: Array  # R of the free columns and then t·waves, for each group
    misses: Array  # the residual along what t·waves add to the free columns

    def jacobian(self) -> Array:
        """Of `misses`, by each λ and then each ω, with the coefficients eliminated (Kaufman's form)."""
        free = self.model.free_columns
        return np.asarray(self.triangle[:, None, free:, free:] @ self.model.slopes(self.c)).reshape(
            -1, self.model.waves
        )


def design(model: Model, t: Array, weights: Array) -> Array:
    columns = model.columns(t) * weights
    free = columns @ model.mixing() if model.through_zero else columns
    return np.concatenate([free, columns[..., : model.waves] * t[..., None]], axis=2)


def solved(samples: Weighted, model: Model) -> Solution | None:
    """None if the columns are not independent."""
    squares, free = samples.rest, model.free_columns
    triangle = along = np.empty(0)
    for first in range(0, samples.t.shape[1], CHUNK):
        part = slice(first, first + CHUNK)
        matrix, y = design(model, samples.t[:, part], samples.weights[:, part]), samples.y[:, part]
        if first:
            matrix, y = np.concatenate([triangle, matrix], axis=1), np.concatenate([along, y], axis=1)
        basis, triangle = np.linalg.qr(matrix)
        along = basis.swapaxes(1, 2) @ y
        across = (y - basis @ along).ravel()
        squares += float(across @ across)
    own, misses = triangle[:, :free, :free], along[:, free:].swapaxes(1, 2).ravel()
    if (
        own.shape[1] < free
        or not (abs(own.diagonal(0, 1, 2)) > INDEPENDENT * abs(own).max(axis=1, initial=1e-100)).all()
    ):
        return None
    c = np.linalg.solve(own, along[:, :free])
    squares += float(misses @ misses)
    return Solution(model, model.mixing() @ c if model.through_zero else c, squares, triangle, misses)


def improved(samples: Weighted, start: Solution, reach: Reach, steps: int, worth: float) -> Solution:
    """Stops when a step would gain less than `worth`, in units of the variance of a sample."""
    best, radius, count = start, LONGEST_STEP, len(start.model.rates)
    for _ in range(steps if count and len(start.misses) else 0):
        rates, turning = best.model.rates, best.model.turning
        least_gain = best.squares * max(worth / samples.size, EPS)
        units = np.hypot(rates.real, KNEE)
        units = np.concatenate([units, np.hypot(units[turning], 3.0)])  # a peak's width in the spectrum
        jacobian = best.jacobian() * units
        pull = best.misses @ jacobian
        jacobian[:, :count] *= np.where(pull[:count] > 0, rates.real < reach.fastest, rates.real > -MOST_GROWTH)
        left, singular, right = np.linalg.svd(jacobian, full_matrices=False)
        wanted = (best.misses @ left) * (singular > EPS * singular[0])
        if not wanted @ wanted > least_gain:
            break
        trials = wanted * singular / (singular * singular + DAMPINGS * singular[0] ** 2)
        lengths = np.sqrt((trials * trials).sum(axis=1))
        while True:
            k = min(int((lengths > radius).sum()), len(lengths) - 1)
            step, hoped = trials[k] @ right, (2 * wanted - trials[k] * singular) @ (trials[k] * singular)
            moved = KNEE * np.sinh(np.arcsinh(rates.real / KNEE) + step[:count]) + 0j
            moved.imag[turning] = abs(rates.imag[turning] + step[count:] * units[count:]) + 1e-300
            trial = solved(samples, best.model.at(reach.confined(moved)))
            if trial and trial.squares < best.squares:
                break
            if not hoped > least_gain or k == len(lengths) - 1:
                return best
            radius = lengths[k] / 3
        gain, best = best.squares - trial.squares, trial
        if gain < least_gain / 2:
            break
        if not 0.3 * hoped < gain < 0.7 * hoped:
            radius = lengths[k] / 2 if gain < hoped / 2 else min(max(radius, lengths[k] * 3), LONGEST_STEP)
    return best
