"""95% intervals of rates and frequencies: by profile likelihood, joined over the models that may be true."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ..precision import Array
from .choice import Candidate, distances
from .least_squares import Reach, Solution, improved, moved, solved, units_of
from .model import Model
from .noise import Noise
from .selection import Selection
from .uncertainty import root_of_inverse
from .weighted import Weighted

UPPER_TAIL = 0.025
MOST_TRIALS, NEAR_ENOUGH, STEPS, WORTH = 24, 0.05, 25, 0.02
AS_GOOD_AS_LINEAR = 1e-3  # a half-width, in the parameter's own unit, below which the profile is a parabola
SPLIT = math.log(4)  # a rival's decays that are this near to one of the winner's may be its parts


class Intervals(NamedTuple):
    """A row (low, high) for each component."""

    time_constants: Array
    rates: Array
    frequencies: Array


def student_quantile(freedom: int) -> float:
    """Exact for 1 and 2 degrees of freedom, and beyond them to 0.2%, by Fisher's expansion in 1/freedom."""
    if freedom <= 2:
        p = 1 - 2 * UPPER_TAIL
        return math.tan(math.pi * p / 2) if freedom <= 1 else p * math.sqrt(2 / (1 - p * p))
    z = NormalDist().inv_cdf(1 - UPPER_TAIL)
    terms = ([1], 1), ([1, 1], 4), ([5, 16, 3], 96), ([3, 19, 17, -15], 384), ([79, 776, 1482, -1920, -945], 92160)
    return z * sum(float(np.polyval(c, z * z)) / divisor / freedom**k for k, (c, divisor) in enumerate(terms))


def _end(samples: Weighted, best: Solution, reach: Reach, k: int, step: float, rise: float) -> float:
    """Where parameter k, on the side of the first `step`, raises the least sum of squares by `rise`.

    The root of that rise is nearly linear in the step, so secants find it. At the end of its reach a rate is infinite.
    """
    direction = np.eye(len(best.model.nonlinear))[k]
    bound = reach.bounds(best.model)[int(step > 0)][k]

    def value_at(step: float) -> float:
        value = best.model.nonlinear[k] + step * units_of(best.model)[k]
        return float(
            moved(best.model, direction * step, reach).nonlinear[k] if k < len(best.model.rates) or value > 0 else bound
        )

    if abs(step) < AS_GOOD_AS_LINEAR:
        return value_at(step)
    step, inside, outside, start = math.copysign(min(abs(step), 1), step), (0.0, 0.0), None, best.model
    for _ in range(MOST_TRIALS):
        value = value_at(step)
        if not (trial := solved(samples, start.with_nonlinear(np.where(direction, value, start.nonlinear)))):
            step, start = step * 1.1, best.model  # two columns coincide
            continue
        trial = improved(samples, trial, reach, STEPS, WORTH, held=k)
        height = math.sqrt(max(trial.squares - best.squares, 0) / rise)
        if height <= 1 and value == bound:
            break
        if abs(height - 1) < NEAR_ENOUGH:
            return value_at(step / height)
        if height < 1:
            inside, start = (step, height), trial.model
        else:
            outside = step, height
        if outside is None:
            step += math.copysign(min(abs(step) * (1.02 / max(height, 0.3) - 1), 2), step)
        else:
            step = inside[0] + (outside[0] - inside[0]) * min(max((1 - inside[1]) / (outside[1] - inside[1]), 0.1), 0.9)
            if abs(outside[0] - inside[0]) < NEAR_ENOUGH * abs(step):
                break
    if outside:
        return value_at(outside[0])
    return math.inf if step > 0 else -math.inf if bound < 0 else 0.0


def profiled(selection: Selection, candidate: Candidate, noise: Noise, inflation: float) -> Array:
    """[component, λ or ω, low or high] within one model. `inflation` is of the variance, by correlated residuals."""
    model, count = candidate.model, len(candidate.model.rates)
    values, is_free = model.nonlinear, model.is_free
    ends = np.where(is_free[:, None], [-math.inf, math.inf], values[:, None])
    if is_free.any() and (near := selection.maximiser.near(candidate)):
        (samples, best), freedom = near, noise.samples - selection.choice.parameters(model)
        variance = max(candidate.deviance, noise.least_deviance) / max(freedom, 1)
        quantile = student_quantile(10**9 if noise.is_known else max(int(freedom / inflation), min(freedom, 2)))
        rise = quantile**2 * inflation * (max(variance, 1) if noise.is_known else variance)
        roots = root_of_inverse((best.jacobian() * units_of(best.model))[:, is_free])
        for k, half_width in zip(
            np.flatnonzero(is_free).tolist(), np.hypot.reduce(roots, axis=1) * math.sqrt(rise), strict=True
        ):
            if k < model.waves:
                ends[k] = [_end(samples, best, selection.reach, k, side * half_width, rise) for side in (-1, 1)]
        if selection.choice.is_exact(candidate):  # the optimum in bins is further off than the noise
            ends += (values - best.model.nonlinear)[:, None]
    ends = np.c_[np.minimum(ends[:, 0], values), np.maximum(ends[:, 1], values)]
    frequencies = np.zeros((count, 2))
    frequencies[model.oscillatory] = ends[count : model.waves].clip(0)
    return np.stack([ends[:count], frequencies], axis=1)


def joined(model: Model, own: Array, rivals: Sequence[tuple[Model, Array]]) -> Array:
    """Each component's range, widened to those of its counterparts in the rivals."""
    found = own.copy()
    for rival, ranges in rivals if len(model.rates) else []:
        apart = distances(model.rates, rival.rates) + np.where(model.is_known[:, None] | rival.is_known, math.inf, 0)
        are_decays = (model.rates.imag[:, None] == 0) & (rival.rates.imag == 0)
        is_part = (apart == apart.min(axis=0)) & (apart < SPLIT) & are_decays
        for k, other in np.argwhere((is_part | (apart == apart.min(axis=1, keepdims=True))) & np.isfinite(apart)):
            found[k, :, 0] = np.minimum(found[k, :, 0], ranges[other, :, 0])
            found[k, :, 1] = np.maximum(found[k, :, 1], ranges[other, :, 1])
    return found


def in_units(ranges: Array, rates: Array, span: float) -> Intervals:
    """Where a rate may be 0, its time constant's interval is the part on the side of the estimate."""
    low, high = ranges[:, 0].T / span
    with np.errstate(divide="ignore", over="ignore"):
        shortest = np.where((rates.real < 0) & (high >= 0), -math.inf, 1 / high)
        longest = np.where((rates.real >= 0) & (low <= 0), math.inf, 1 / low)
    return Intervals(np.c_[shortest, longest], np.c_[low, high], ranges[:, 1] / span / (2 * math.pi))
