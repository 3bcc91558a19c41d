"""The search in doubles. For each number of terms: choose a start, refine it, and measure it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..parallel import progress_bar
from ..precision import EPS, Array
from ..problem.discrete import Problem, Sum, count_terms
from ..refinement.projection import Fit, Projection
from ..refinement.reweighting import even_shares, polished
from ..starts import neighbours
from ..starts.pencil import Pencil, pencils

MOST_WORK = 1e11  # in `Projection.work`; some ten seconds
EXTENSION_WORK = 1e5  # a point
WITHIN_REACH = {"linf": 8.0, "l1": 2.0, "l2": 1.1}  # the most that reweighting gains on least squares
FIRST_STEPS, STEPS = 3, 40
TREND_TERMS = 10
EXACT = 16 * EPS  # of the function's size


class Outcome(NamedTuple):
    sum: Sum | None
    error: float
    stopped: str = ""  # why the search ended short of the tolerance, before the last number of terms


class Search:
    def __init__(self, problem: Problem, progress: bool) -> None:
        self._problem, self._projection, self._progress = problem, Projection(problem), progress
        self._pencils, self._level = pencils(problem), 0.0
        self._fixed = np.zeros(int(problem.goal.constant), complex)
        self._fits: dict[int, tuple[Sum, float]] = {}  # the least-squares sum of at most each length, and its error

    def _shares(self) -> Array:
        return even_shares(self._problem.points, self._problem.goal.norm)

    def _error(self, candidate: Sum) -> float:
        points = self._problem.points
        return points.norm(points.errors(candidate), self._problem.goal.norm)

    def _by_pencils(self, terms: int) -> list[Array]:
        found = [pencil.starts(terms - len(self._fixed), self._needed(pencil)) for pencil in self._pencils]
        return [np.r_[self._fixed, rates] for starts in found for rates in starts]

    def _needed(self, pencil: Pencil) -> int:
        near = np.flatnonzero(pencil.left <= 3 * self._level / self._problem.size)
        return int(near[0]) if near.size else pencil.rank

    def _starts(self, terms: int) -> list[Array]:
        problem, starts = self._problem, self._by_pencils(terms)
        empty = Sum(self._fixed * problem.points.y[-1], self._fixed, self._projection.is_real)
        for gap in (1, 2):
            if terms - gap in self._fits or terms - gap == len(self._fixed):
                shorter = self._fits.get(terms - gap, (empty,))[0]
                if gap == 1 or shorter.is_real:
                    self._projection.work += len(problem.points.t) * EXTENSION_WORK
                    longer = neighbours.respread_parts(shorter, gap) + neighbours.extended(
                        problem, shorter, self._shares()
                    )
                    starts += [rates for rates in longer if count_terms(rates, shorter.is_real) == shorter.length + gap]
        if terms + 1 in self._fits:
            longer_sum = self._fits[terms + 1][0]
            starts += neighbours.respread_parts(longer_sum, -1) + neighbours.pruned(problem, longer_sum)
        return [self._fixed, *starts] if terms == len(self._fixed) else starts

    def _least_squares(self, terms: int) -> Fit | None:
        """A few steps tell the starts apart, and the best one goes on."""
        self._problem.prepare(terms)
        projection, shares = self._projection, self._shares()
        fits = [fit for rates in self._starts(terms) if (fit := projection.solve(self._confined(rates), shares))]
        fits = sorted((fit for fit in fits if fit.sum.length <= terms and projection.admits(fit)), key=_objective)
        fits = [projection.improve(fit, shares, FIRST_STEPS) for fit in fits[:4]]
        if terms - 1 in self._fits and (same := projection.solve(self._fits[terms - 1][0].rates, shares)):
            fits += [same] * projection.admits(same)
        if not fits:
            return None
        fit = projection.improve(min(fits, key=_objective), shares, STEPS)
        self._fits[terms] = fit.sum, self._error(fit.sum)
        return fit

    def _confined(self, rates: Array) -> Array:
        bounds = self._problem.bounds
        return np.where(rates == 0, 0, rates.real.clip(bounds.slowest, bounds.fastest) + 1j * rates.imag)

    def _first_length(self, tol: float, most: int) -> int:
        """Where ESPRIT is near the tolerance by itself, the shorter sums can be skipped."""
        self._level, size = tol, self._problem.size
        for pencil in self._pencils[:1]:
            needed = max(1, self._needed(pencil) + len(self._fixed))
            for terms in sorted({min(most, round(needed * share)) for share in (1, 1.3, 1.6, 2, 2.5)}):
                self._problem.prepare(min(terms, 30))
                promised = max(tol, pencil.left[min(terms, len(pencil.left) - 1)] * size)
                fits = [self._projection.solve(rates, self._shares()) for rates in self._by_pencils(terms)]
                errors = [self._error(fit.sum) for fit in fits if fit and self._projection.admits(fit)]
                if min(errors, default=math.inf) < 300 * promised < size:
                    return terms
        return 1

    def _attempt(self, terms: int, tol: float) -> Outcome:
        """The error is infinite if least squares shows that it is not worth measuring."""
        fit = self._least_squares(terms)
        if not fit or self._fits[terms][1] > WITHIN_REACH[self._problem.goal.norm] * tol:
            return Outcome(None, math.inf)
        return Outcome(*polished(self._projection, fit, tol))

    def _reason_to_stop(self, terms: int, tol: float, most: int) -> str:
        errors = {length: error for length, (_, error) in self._fits.items()}
        if self._projection.work > MOST_WORK:
            return f"the search reached its limit of work at {terms} terms"
        if earlier := [error for length, error in errors.items() if length <= terms - TREND_TERMS]:
            now = min(errors.values())
            pace = math.log(min(earlier) / now) / TREND_TERMS if now else 0.0
            if pace < 0.002 or (tol and math.log(now / tol / 4) > 2 * pace * (most - terms) and pace < 0.03):
                return f"the search stopped at {terms} terms, where the error had all but ceased to fall"
        return ""

    def _best_so_far(self) -> Outcome:
        """Of the shortest sum that is about as good as any."""
        if not self._fits:
            return Outcome(None, math.inf)
        least = max(1.01 * min(error for _, error in self._fits.values()), EXACT * self._problem.size)
        start = self._fits[min(length for length, (_, error) in self._fits.items() if error <= least)][0]
        fit = self._projection.solve(start.rates, shares := self._shares())
        if not fit or not self._projection.admits(fit):
            return Outcome(start, self._problem.judge(start))
        return Outcome(*polished(self._projection, self._projection.improve(fit, shares, STEPS, 1e-4)))

    def shortest(self, tol: float, most: int) -> Outcome:
        """The shortest sum found within the tolerance, or else the best one."""
        first, stopped = self._first_length(tol, most), ""
        with progress_bar("fit", "term", self._progress) as bar:
            for terms in range(first, most + 1):
                bar.update()
                if (found := self._attempt(terms, tol)).error <= tol:
                    return self._shortened(found, tol)
                if terms < most and (stopped := self._reason_to_stop(terms, tol, most)):
                    break
        return self._best_so_far()._replace(stopped=stopped)

    def _shortened(self, found: Outcome, tol: float) -> Outcome:
        """A real sum that fails with one term less may do with a pair less."""
        while found.sum and found.sum.length > 1 and self._projection.work < MOST_WORK:
            terms = found.sum.length
            self._fits[terms] = found.sum, found.error
            shorter = self._attempt(terms - 1, tol)
            if shorter.error > tol and found.sum.is_real and terms - 2 not in self._fits and terms > 2:
                shorter = self._attempt(terms - 2, tol)
            if shorter.error > tol:
                break
            found = shorter
        return found

    def best(self, most: int) -> Outcome:
        """The best sum found with at most so many terms."""
        exact = EXACT * self._problem.size
        with progress_bar("fit", "term", self._progress, most) as bar:
            for terms in range(max(1, self._first_length(exact, most) - 2), most + 1):
                bar.update()
                if self._least_squares(terms) and self._fits[terms][1] <= exact:
                    break
                if self._reason_to_stop(terms, 0, most):
                    self._least_squares(most)
                    break
        return self._best_so_far()


def _objective(fit: Fit) -> float:
    return fit.objective
