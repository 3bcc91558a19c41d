"""Variable projection for curves that share rates: coefficients by QR, and rates by Levenberg-Marquardt steps.

Unlike an approximation's refinement it has no Tikhonov term, which would bias an estimate, and lets terms grow.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..precision import EPS, Array
from ..refinement.triangles import triangulated
from .model import CHUNK, Model, Setting
from .weighted import Weighted

INDEPENDENT = 1e-9  # the least share of a column that the earlier ones may leave
LONGEST_STEP, KNEE = 1.2, 0.3  # a rate moves in asinh(λ/KNEE): by ratios, and yet through 0
DAMPINGS = np.r_[1e-40, 2.0 ** np.arange(-70, 40)][:, None]  # over the greatest singular value's square
MOST_GROWTH, LOWEST_FREQUENCY, LONGEST_SHIFT = 100.0, 1e-3, 1.0
LEAST_FALL = 1e-3  # in a period; the sum of all earlier pulses has a pole at 0
PENALTY = 1e7  # times a column's size; what it leaves of a coefficient is near the rounding error


class Reach(NamedTuple):
    """The greatest λ and ω that samples can show, and the least λ that is allowed."""

    fastest: float
    highest: float
    slowest: float

    def bounds(self, model: Model) -> tuple[Array, Array]:
        """Of the nonlinear parameters."""
        counts = len(model.rates), len(model.oscillatory), int(model.has_shift)
        return (
            np.repeat([self.slowest, LOWEST_FREQUENCY, -LONGEST_SHIFT], counts),
            np.repeat([self.fastest, self.highest, LONGEST_SHIFT], counts),
        )

    def confined(self, rates: Array) -> Array:
        turns = np.where(rates.imag == 0, 0, abs(rates.imag).clip(LOWEST_FREQUENCY, self.highest))
        return np.asarray(rates.real.clip(self.slowest, self.fastest) + 1j * turns)


def reach_of(t: Array, setting: Setting, may_grow: bool) -> Reach:
    """A faster decay is gone by the second sample, and a higher frequency is an alias."""
    spacings = np.diff(np.unique(t))
    first = setting.response.step if setting.response else max(spacings[0], t[0])
    highest = math.pi / float(np.quantile(spacings, 0.1, method="lower")) * (1 - 1e-6)
    if setting.response and setting.response.period:
        return Reach(10 / first, highest, LEAST_FALL / setting.response.period)
    return Reach(10 / first, highest, -MOST_GROWTH if may_grow else 0.0)


class Solution(NamedTuple):
    model: Model
    c: Array  # [group, column, curve]
    squares: float
    triangle: Array  # R of the free columns and then the tangents, for each group
    projected: Array  # the residual along what the tangents add to the free columns

    def jacobian(self) -> Array:
        """Of `projected`, by each nonlinear parameter, with the coefficients eliminated (Kaufman's form)."""
        free, slopes = self.model.free_columns, self.model.slopes(self.c)
        return np.asarray(self.triangle[:, None, free:, free:] @ slopes).reshape(-1, slopes.shape[-1])


def design(model: Model, t: Array, weights: Array) -> Array:
    columns = model.columns(t)
    free = columns @ model.mixing() if model.setting.through_zero else columns
    return np.asarray(np.concatenate([free, model.tangents(t, columns)], axis=2) * weights)


def _nonnegative(triangle: Array, along: Array, free: int, count: int) -> tuple[Array, Array, float]:
    """The same for each curve by itself, with a heavy penalty on those of the first `count` coefficients that would
    be negative. The sign of a penalised one is its Lagrange multiplier's, so this is an active-set method.
    """
    triangle = np.repeat(triangle, along.shape[2], axis=0)
    along = np.pad(along.swapaxes(1, 2).reshape(len(triangle), -1, 1), ((0, 0), (count, 0), (0, 0)))
    penalties = PENALTY * np.eye(count, triangle.shape[2]) * abs(triangle).max(axis=1, keepdims=True)
    is_held = np.zeros((len(triangle), count, 1), bool)
    for turn in range(4 * count + 4):
        found = triangulated(np.concatenate([penalties * is_held, triangle], axis=1), along)
        changes = (np.linalg.solve(found[0][:, :free, :free], found[1][:, :free])[:, :count] < 0) != is_held
        if not changes.any():
            break
        is_held ^= changes if turn < 3 else changes & (changes.cumsum(axis=1) == 1)  # one at a time cannot cycle
    return found


def solved(samples: Weighted, model: Model) -> Solution | None:
    """None if the columns are not independent."""
    squares, free, count, setting = samples.rest, model.free_columns, len(model.rates), model.setting
    cancels_baseline = bool(setting.through_zero and setting.baseline and count)  # the first amplitude does, at t = 0
    triangle = along = np.empty(0)
    chunk = CHUNK if samples.whitener is None else samples.t.shape[1]
    for first in range(0, samples.t.shape[1], chunk):
        t, weights, y = (values[:, first : first + chunk] for values in (samples.t, samples.weights, samples.y))
        matrix = design(model, t, weights)
        if setting.baseline:
            y = y - setting.baseline * weights * (1 - model.columns(t)[..., :1] if cancels_baseline else 1)
        matrix, y = samples.whitened(matrix), samples.whitened(y)
        if first:
            matrix, y = np.concatenate([triangle, matrix], axis=1), np.concatenate([along, y], axis=1)
        triangle, along, left = triangulated(matrix, y)
        squares += left**2
    own = triangle[:, :free, :free]
    if (
        own.shape[1] < free
        or not (abs(own.diagonal(0, 1, 2)) > INDEPENDENT * abs(own).max(axis=1, initial=1e-100)).all()
    ):
        return None
    c = np.linalg.solve(own, along[:, :free])
    if setting.positive and (c[:, :count] < 0).any():
        triangle, along, left = _nonnegative(triangle, along, free, count)
        c, squares = np.linalg.solve(triangle[:, :free, :free], along[:, :free]), squares + left**2
        c[:, :count] = c[:, :count].clip(0)
    if setting.through_zero:
        c = model.mixing() @ c
        c[:, :1] -= setting.baseline
    projected = along[:, free:].swapaxes(1, 2).ravel()
    return Solution(model, c, squares + float(projected @ projected), triangle, projected)


def units_of(model: Model) -> Array:
    """A change of each nonlinear parameter that changes its component's shape by about its own size."""
    units, response = np.hypot(model.rates.real, KNEE), model.setting.response
    shift = [response.rise_time] if response and model.has_shift else []
    return np.concatenate([units, np.hypot(units[model.oscillatory], 3.0), shift])  # a peak's width in the spectrum


def moved(model: Model, step: Array, reach: Reach) -> Model:
    """`step` is in those units."""
    count, before = len(model.rates), model.nonlinear
    after = before + step * units_of(model)
    after[:count] = KNEE * np.sinh(np.arcsinh(before[:count] / KNEE) + step[:count])
    after[count : model.waves] = abs(after[count : model.waves])
    return model.with_nonlinear(np.where(step == 0, before, after.clip(*reach.bounds(model))))


def improved(
    samples: Weighted, start: Solution, reach: Reach, steps: int, worth: float, held: int | None = None
) -> Solution:
    """Stops when a step would gain less than `worth`, in units of the variance of a sample.

    The known rates stay as they are, and so does the nonlinear parameter `held`.
    """
    best, radius, is_free, (lowest, highest) = start, LONGEST_STEP, start.model.is_free, reach.bounds(start.model)
    if held is not None:
        is_free[held] = False
    for _ in range(steps if is_free.any() and len(start.projected) else 0):
        least_gain, values = best.squares * max(worth / samples.size, EPS), best.model.nonlinear
        jacobian = best.jacobian() * units_of(best.model)
        can_move = is_free & np.where(best.projected @ jacobian > 0, values < highest, values > lowest)
        left, singular, right = np.linalg.svd(jacobian * can_move, full_matrices=False)
        wanted = (best.projected @ left) * (singular > EPS * singular[0])
        if not wanted @ wanted > least_gain or singular[0] < 1e-100:
            break
        trials = wanted * singular / (singular * singular + DAMPINGS * singular[0] ** 2)
        lengths = np.sqrt((trials * trials).sum(axis=1))
        while True:
            k = min(int((lengths > radius).sum()), len(lengths) - 1)
            step, hoped = trials[k] @ right, (2 * wanted - trials[k] * singular) @ (trials[k] * singular)
            trial = solved(samples, moved(best.model, step.clip(-10, 10) * can_move, reach))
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
