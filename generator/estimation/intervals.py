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
from .noise import Noise
from .selection import Selection
from .uncertainty import root_of_inverse
from .weighted import Weighted

UPPER_TAIL = 0.025
MOST_TRIALS, NEAR_ENOUGH, STEPS, WORTH = 24, 0.05, 25, 0.02
AS_GOOD_AS_LINEAR = 1e-3  # a half-width, in the parameter's own unit, below which the profile is a parabola
SPLIT = math.log(4)  # a rival's decays that are this near to one of the winner's may be its parts
CARRIED = 0.25  # of a component's signal; a term with less is not that component, whatever its rate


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


def signals(samples: Weighted, solution: Solution) -> Array:
    """The norm of each component in the weighted samples. One that cancels others counts as no more than their sum."""
    model, count = solution.model, len(solution.model.rates)
    columns = model.columns(samples.t)[..., : model.waves] * samples.weights
    c = solution.c[:, : model.waves]
    products = np.sum((columns.swapaxes(1, 2) @ columns) * (c @ c.swapaxes(1, 2)), axis=0)
    owners = np.eye(count)[np.r_[np.arange(count), model.oscillatory]]
    return np.asarray(np.sqrt(np.minimum(np.diag(owners.T @ products @ owners), products.sum()).clip(0)))


def _end(samples: Weighted, best: Solution, reach: Reach, k: int, step: float, rise: float, least: float) -> float:
    """Where parameter k, on the side of the first `step`, raises the least sum of squares by `rise`.

    The root of that rise is nearly linear in the step, so secants find it. At the end of its reach a rate is infinite.
    The search also ends where the component's signal falls below `least`, as another one has then taken its place.
    """
    owner = np.r_[np.arange(len(best.model.rates)), best.model.oscillatory][k]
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
    for turn in range(MOST_TRIALS):
        value = value_at(step)
        if not (trial := solved(samples, start.with_nonlinear(np.where(direction, value, start.nonlinear)))):
            step, start = step * 1.1, best.model  # two columns coincide
            continue
        trial = improved(samples, trial, reach, STEPS, WORTH, held=k)
        height = math.sqrt(max(trial.squares - best.squares, 0) / rise)
        if height < 1 + NEAR_ENOUGH and least and signals(samples, trial)[owner] < least:
            height = 2.0
        if height <= 1 and value == bound:
            break
        if abs(height - 1) < NEAR_ENOUGH:
            return value_at(step / height)
        if height < 1:
            inside, start = (step, height), trial.model
        else:
            outside = step, height
        if outside is None:
            growth = max(1.02 / max(height, 0.3) - 1, turn / 10)  # a plateau just below the rise must be crossed too
            step += math.copysign(min(abs(step) * growth, 2), step)
        else:
            step = inside[0] + (outside[0] - inside[0]) * min(max((1 - inside[1]) / (outside[1] - inside[1]), 0.1), 0.9)
            if abs(outside[0] - inside[0]) < NEAR_ENOUGH * abs(step):
                break
    if outside:
        return value_at(outside[0])
    return math.inf if step > 0 else -math.inf if bound < 0 else 0.0


class Profiles:
    """Of one model. `inflation` is of the variance, by correlated residuals."""

    def __init__(self, selection: Selection, candidate: Candidate, noise: Noise, inflation: float) -> None:
        self.model, self._reach, self._is_exact = candidate.model, selection.reach, selection.choice.is_exact(candidate)
        self._near = selection.maximiser.near(candidate) if self.model.is_free.any() else None
        freedom = noise.samples - selection.choice.parameters(self.model)
        variance = max(candidate.deviance, noise.least_deviance) / max(freedom, 1)
        quantile = student_quantile(10**9 if noise.is_known else max(int(freedom / inflation), min(freedom, 2)))
        self._rise = quantile**2 * inflation * (max(variance, 1) if noise.is_known else variance)
        self.signals = signals(*self._near or (selection.maximiser.samples(self.model), candidate.solution))

    def _ends(self, k: int, least: float) -> list[float]:
        value, is_free = self.model.nonlinear[k], self.model.is_free
        if not (is_free[k] and self._near):
            return [-math.inf, math.inf] if is_free[k] else [value, value]
        samples, best = self._near
        roots = root_of_inverse((best.jacobian() * units_of(best.model))[:, is_free])
        half_width = float(np.hypot.reduce(roots[is_free[:k].sum()])) * math.sqrt(self._rise)
        low, high = (_end(samples, best, self._reach, k, side * half_width, self._rise, least) for side in (-1, 1))
        offset = (
            value - best.model.nonlinear[k] if self._is_exact else 0
        )  # the bins are then further off than the noise
        return [min(low + offset, value), max(high + offset, value)]

    def of(self, component: int, signal: float) -> Array:
        """[λ or ω, low or high], for as long as the component carries its share of a signal of this size."""
        least = min(CARRIED * signal, self.signals[component] / 2)
        least *= least * least > self._rise  # a signal that noise could hide may be anywhere
        turns = len(self.model.rates) + np.flatnonzero(self.model.oscillatory == component)
        return np.array(
            [self._ends(component, least), np.maximum(self._ends(turns[0], least), 0) if len(turns) else [0, 0]]
        )


def counterparts(own: Profiles, rival: Profiles) -> Array:
    """[component, rival's component]: of those that are strong enough, the nearest and any that it has split into."""
    ours, theirs = own.model, rival.model
    if not (len(ours.rates) and len(theirs.rates)):
        return np.zeros((len(ours.rates), len(theirs.rates)), bool)
    apart = distances(ours.rates, theirs.rates) + np.where(ours.is_known[:, None] | theirs.is_known, math.inf, 0)
    least = np.minimum(CARRIED * own.signals, rival.signals[~theirs.is_known].max(initial=0))
    strong = np.where(rival.signals >= least[:, None], apart, math.inf)
    are_decays = (ours.rates.imag[:, None] == 0) & (theirs.rates.imag == 0)
    is_part = (strong == apart.min(axis=0)) & (strong < SPLIT) & are_decays
    return np.asarray((is_part | (strong == strong.min(axis=1, keepdims=True))) & np.isfinite(strong))


def faint_rates(own: Profiles, rival: Profiles) -> Array:
    """Those of the rival's decays that stand for none of ours, and are weak beside our strongest."""
    is_decay = (rival.model.rates.imag == 0) & ~rival.model.is_growing
    is_faint = is_decay & (rival.signals < CARRIED * own.signals.max(initial=0))
    return np.asarray(rival.model.rates[is_faint & ~counterparts(own, rival).any(axis=0) & ~rival.model.is_known])


def joined(own: Profiles, ranges: Array, rivals: Sequence[Profiles]) -> Array:
    """Each component's range [λ or ω, low or high], widened to those of its counterparts in the rivals."""
    found = ranges.copy()
    for rival in rivals:
        for k, other in np.argwhere(counterparts(own, rival)):
            low, high = rival.of(other, own.signals[k]).T
            found[k] = np.c_[np.minimum(found[k, :, 0], low), np.maximum(found[k, :, 1], high)]
    return found


def in_units(ranges: Array, rates: Array, span: float) -> Intervals:
    """Where a rate may be 0, its time constant's interval is the part on the side of the estimate."""
    low, high = ranges[:, 0].T / span
    with np.errstate(divide="ignore", over="ignore"):
        shortest = np.where((rates.real < 0) & (high >= 0), -math.inf, 1 / high)
        longest = np.where((rates.real >= 0) & (low <= 0), math.inf, 1 / low)
    return Intervals(np.c_[shortest, longest], np.c_[low, high], ranges[:, 1] / span / (2 * math.pi))
