"""A function on an interval, as a problem in doubles."""

from __future__ import annotations

import math

import numpy as np

from ..precision import EPS, Array
from .discrete import Bounds, Points, Sum, fastest_for, peaks_above
from .grids import largest_near, refined_grid
from .survey import Survey

POINTS_A_TERM, FEWEST_POINTS, MOST_POINTS = 14, 200, 6000
FINE_FACTOR = 5  # the measurement has this many points for each of the fit's
RIDGE = 16 * EPS


class FunctionProblem:
    def __init__(self, survey: Survey, level: float, doubt: float = 0.0) -> None:
        """Errors far below `level` do not matter. `doubt` is the norm of the function's own uncertainty."""
        self.entries, self._doubt = survey.entries, doubt
        self._survey, self._panels = survey, survey.panels(level)
        self.goal, self.origin, self.size, self.ridge = survey.goal, survey.origin, survey.size, RIDGE
        self._least = 5 + round(0.7 * math.log10(self.size / level))  # points a panel
        self._density = 0.0
        self.prepare(1)
        is_finite = survey.length < math.inf
        # On a finite interval the slowest term is steady, to well within the level.
        slowest = level / self.size / 100 / survey.span - self.goal.growth if is_finite else 12 / survey.end
        fastest = fastest_for(self.origin, self._grid[1] / 3)
        self.bounds = Bounds(slowest or 1e-300, fastest, fastest, survey.span)

    def _counts(self) -> Array:
        return np.array([max(self._least, 1.6 * (panel.degree - 8)) for panel in self._panels])

    def prepare(self, terms: int) -> None:
        counts, survey = self._counts(), self._survey
        if self._density >= (density := max(1, FEWEST_POINTS / counts.sum(), POINTS_A_TERM * terms / counts.sum())):
            return
        self._density = density * (1.5 if self._density else 1)
        counts = np.ceil(counts * self._density).astype(int)
        parts = [np.linspace(left, right, n + 1) for (left, right, _), n in zip(self._panels, counts, strict=True)]
        # A best sum's error turns fastest at the ends.
        closer = 8 * 2 ** -np.arange(0.25, 8, 0.5)
        parts.append(parts[0][1] * closer)
        if survey.length < math.inf:
            parts.append(survey.span - (survey.span - parts[-2][-2]) * closer)
        else:
            parts.append(np.geomspace(survey.span, survey.end, 2 + 8 * int(math.log2(survey.end / survey.span))))
        t = np.concatenate(parts).clip(0, survey.end)
        self._grid = np.unique((self.origin + t) - self.origin)[int(survey.before_first > 0) :]
        self._fine = self.sample(refined_grid(self._grid, np.full(len(self._grid) - 1, FINE_FACTOR)))
        keep = np.random.default_rng(0).random(len(self._grid)) < MOST_POINTS / len(self._grid)
        self.points = self.sample(self._grid[keep | (self._grid < 20 * self._grid[1])])

    def sample(self, t: Array) -> Points:
        """The left end itself is never given to the function or the weight, which may have only a limit there."""
        survey, inner = self._survey, t > 0
        y, weights = np.full((len(t), len(survey.first_value)), survey.first_value, complex), np.empty(len(t))
        y[inner], weights[inner] = survey.values(t[inner]), survey.weights(t[inner])
        if not inner.all():
            at_start = survey.weights(np.zeros(1), strict=False)[0]
            weights[~inner] = at_start if 0 <= at_start < math.inf else survey.weights(self._grid[1:2])[0]
        return self._with_lengths(t, y if survey.is_complex else y.real, weights)

    def _with_lengths(self, t: Array, y: Array, weights: Array) -> Points:
        """The trapezoidal rule, with what lies beyond its ends."""
        lengths = np.convolve(np.diff(t), [0.5, 0.5]) if len(t) > 1 else np.ones(len(t))
        lengths[:1] += t[:1] * self._survey.before_first
        lengths[-1:] += t[-1:] * self._survey.beyond_last
        return Points(t, y, weights, lengths)

    def _merged(self, a: Points, b: Points) -> Points:
        t, y, weights, _ = (np.concatenate(pair) for pair in zip(a, b, strict=True))
        t, index = np.unique(t, return_index=True)
        return self._with_lengths(t, y[index], weights[index])

    def uniform(self, step: float, count: int) -> Array:
        """A singular start is left out, which changes no rate."""
        steps = np.arange(count) + (self._survey.before_first > 0)
        return self.sample(np.minimum(step * steps, self._survey.end)).y

    def admits(self, candidate: Sum, error: float) -> bool:
        return True

    def detail(self) -> Points:
        return self.points

    def judge(self, candidate: Sum) -> float:
        fine, seen = self._fine, self.points.errors(candidate).max()
        # Terms that turn faster than the function need points of their own, for as long as they matter.
        with np.errstate(all="ignore"):
            sizes = np.exp(-np.outer(fine.t[:-1], candidate.rates.real)) * abs(candidate.c).max(axis=1)
            sizes *= fine.weights[:-1, None]
            speeds = np.where(sizes > seen / 100, abs(candidate.rates), 0).max(axis=1)
        if (parts := np.ceil(speeds * np.diff(fine.t) * 2).clip(1, 64).astype(int)).max() > 1:
            extra = np.setdiff1d(refined_grid(fine.t, parts), fine.t)
            fine = self._merged(fine, self.sample(extra[:: 1 + len(extra) // (10 * len(fine.t))]))
        if self.goal.root:
            error, t = fine.error(candidate, self.goal.norm), self.points.t
            if error > 1.02 * self.points.error(candidate, self.goal.norm) and len(t) < MOST_POINTS:
                self.points = self._merged(self.points, self.sample(refined_grid(t, np.full(len(t) - 1, 2))))
            return error + self._doubt
        errors = fine.errors(candidate)
        peaks = peaks_above(errors, 0.8 * errors.max(), 4 * candidate.length + 8)
        tops = largest_near(fine.t, peaks, lambda t: self.sample(t).errors(candidate))
        found = self.sample(np.unique(np.r_[tops, fine.t[peaks_above(errors, seen, 200)]]))
        self.points = self._merged(self.points, found.taken(found.errors(candidate) > 0.97 * seen))
        return float(max(errors.max(), found.errors(candidate).max(initial=0))) + self._doubt
