"""The search in doubles. For each number of terms: choose a start, refine it, and measure it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..parallel import progress_bar
from ..precision import EPS, Array
from ..problem.discrete import Problem, Sum, columns_of, count_terms
from ..refinement.projection import MOST_WORK, Fit, Projection
from ..refinement.reweighting import initial_weights, polished
from ..starts import neighbours
from ..starts.pencil import Pencil, pencils

EXTENSION_WORK = 1e5  # a point
WITHIN_REACH = {"linf": 8.0, "l1": 2.0, "l2": 1.1}  # the most that reweighting gains on least squares
FIRST_STEPS, STEPS = 3, 40
TREND_TERMS, ABOUT_AS_GOOD = 10, 1.01
EXACT = 16 * EPS  # of the function's size


class Outcome(NamedTuple):
    sum: Sum | None
    error: float
    stopped: str = ""  # why the search ended short of the tolerance, before the last number of terms


class Search:
    def __init__(self, problem: Problem, progress: bool) -> None:
        self._problem, self._projection, self._progress = problem, Projection(problem), progress
        self._pencils, self._level, self._stopped = pencils(problem), 0.0, ""
        self._fixed = np.zeros(int(problem.goal.constant), complex)
        self._fits: dict[int, tuple[Sum, float]] = {}  # the least-squares sum of at most each length, and its error

    def _irls_weights(self) -> Array:
        return initial_weights(self._problem.points, self._problem.goal.norm)

    def _error(self, candidate: Sum) -> float:
        return self._problem.points.error(candidate, self._problem.goal.norm)

    def _by_pencils(self, terms: int) -> list[Array]:
        found = [pencil.starts(terms - len(self._fixed), self._needed(pencil)) for pencil in self._pencils]
        return [np.r_[self._fixed, rates] for starts in found for rates in starts]

    def _needed(self, pencil: Pencil) -> int:
        return pencil.needed(3 * self._level / self._problem.size)

    def _starts(self, terms: int) -> list[Array]:
        problem, starts, is_real = self._problem, self._by_pencils(terms), self._projection.is_real
        empty = Sum(np.outer(self._fixed, columns_of(problem.points.y, is_real)[-1]), self._fixed, is_real)
        for added in (1, 2):
            if terms - added in self._fits or terms - added == len(self._fixed):
                shorter = self._fits.get(terms - added, (empty,))[0]
                if added == 1 or shorter.is_real:
                    self._projection.work += len(problem.points.t) * EXTENSION_WORK
                    longer = neighbours.respread_parts(shorter, added) + neighbours.extended(
                        problem, shorter, self._irls_weights()
                    )
                    starts += [
                        rates for rates in longer if count_terms(rates, shorter.is_real) == shorter.length + added
                    ]
        if (added := terms - max((length for length in self._fits if length < terms), default=terms)) > 2:
            starts += neighbours.respread_parts(self._fits[terms - added][0], added)
        if terms + 1 in self._fits:
            longer_sum = self._fits[terms + 1][0]
            starts += neighbours.respread_parts(longer_sum, -1) + neighbours.pruned(problem, longer_sum)
        return [self._fixed, *starts] if terms == len(self._fixed) else starts

    def _least_squares(self, terms: int) -> Fit | None:
        """Take a few steps from each start, and then refine the best."""
        self._problem.prepare(terms)
        projection, irls_weights = self._projection, self._irls_weights()
        fits = [fit for rates in self._starts(terms) if (fit := projection.solve(self._confined(rates), irls_weights))]
        fits = sorted((fit for fit in fits if fit.sum.length <= terms and projection.admits(fit)), key=_objective)
        fits = [projection.improve(fit, irls_weights, FIRST_STEPS) for fit in fits[:4]]
        if terms - 1 in self._fits and (same := projection.solve(self._fits[terms - 1][0].rates, irls_weights)):
            fits += [same] * projection.admits(same)
        if not fits:
            return None
        fit = projection.improve(min(fits, key=_objective), irls_weights, STEPS)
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
                fits = [self._projection.solve(rates, self._irls_weights()) for rates in self._by_pencils(terms)]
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

    def _pace(self, terms: int) -> float | None:
        """The recent rate of convergence: the fall of ln(error) for each term."""
        errors = {length: max(error, 1e-300) for length, (_, error) in self._fits.items()}
        if not (earlier := [length for length in errors if length <= terms - TREND_TERMS]):
            return None
        return math.log(min(map(errors.__getitem__, earlier)) / min(errors.values())) / (terms - max(earlier))

    def _lengths(self, first: int, tol: float, most: int) -> Iterator[int]:
        """The lengths to try, in strides while the error falls steadily and has far to go. Sets `_stopped`."""
        terms, may_stride, failures = first, True, 0
        with progress_bar("fit", "term", self._progress) as bar:
            while terms <= most:
                last = max(self._fits, default=terms)
                yield terms
                bar.update(terms - bar.n)
                error = self._fits[terms][1] if terms in self._fits else math.inf
                if may_stride and terms > last + 2 + failures and not error < self._fits[last][1] / 2:
                    self._fits.pop(terms, None)  # the stride did not pay
                    terms, may_stride = last + 1, False
                    continue
                failures = (failures + 1) * (error == math.inf)
                pace = self._pace(terms)
                least = min((error for _, error in self._fits.values()), default=math.inf)
                distance = math.log(max(least / max(tol, EXACT * self._problem.size) / 4, 1))
                is_flat = pace is not None and (
                    pace < 0.002 or (tol > 0 and pace < 0.03 and distance > 2 * pace * (most - terms))
                )
                if terms < most and (is_flat or failures > TREND_TERMS):
                    self._stopped = f"the search stopped at {terms} terms, where the error had all but ceased to fall"
                elif terms < most and self._projection.work > MOST_WORK:
                    self._stopped = f"the search reached its limit of work at {terms} terms"
                if self._stopped:
                    return
                stride = int(min(terms / 3, 0.7 * distance / pace, most - terms)) if pace and may_stride else 1
                terms += stride if stride > 2 and stride * (pace or 0) > 1 else 1

    def _finished(self, length: int) -> Outcome:
        start = self._fits[length][0]
        fit = self._projection.solve(start.rates, irls_weights := self._irls_weights())
        if not fit or not self._projection.admits(fit):
            return Outcome(start, self._problem.judge(start))
        return Outcome(*polished(self._projection, self._projection.improve(fit, irls_weights, STEPS, 1e-4)))

    def _best_so_far(self) -> Outcome:
        """The shortest sum that is about as good as any. Under l1 or l2, a longer one must beat chance."""
        if not self._fits:
            return Outcome(None, math.inf)
        exact, count = EXACT * self._problem.size, len(self._problem.detail().t)
        least = max(ABOUT_AS_GOOD * min(error for _, error in self._fits.values()), exact)
        length = min(length for length, (_, error) in self._fits.items() if error <= least)
        best, margin = self._finished(length), min(ABOUT_AS_GOOD, 1 + math.log(count) / count)
        for longer in sorted(self._fits) if self._problem.goal.norm != "linf" and margin < ABOUT_AS_GOOD else ():
            is_worth_trying = length < longer <= length + 2 and least > exact and self._fits[longer][0].length > length
            if is_worth_trying and (found := self._finished(longer)).error * margin ** (longer - length) < best.error:
                best, length = found, longer
        return best

    def shortest(self, tol: float, most: int) -> Outcome:
        """The shortest sum found within the tolerance, or else the best one."""
        for terms in self._lengths(self._first_length(tol, most), tol, most):
            if (found := self._attempt(terms, tol)).error <= tol:
                return self._shortened(found, tol)
        return self._best_so_far()._replace(stopped=self._stopped)

    def _shortened(self, found: Outcome, tol: float) -> Outcome:
        """Try shorter sums. A real sum that fails with one term fewer may succeed with one conjugate pair fewer."""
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
        for terms in self._lengths(max(1, self._first_length(exact, most) - 2), 0.0, most):
            if self._least_squares(terms) and self._fits[terms][1] <= exact:
                break
        if self._stopped:
            self._least_squares(most)
        # A start can lose a term on the way. Without a sum one shorter, none has been tried that puts it back.
        while most in self._fits and (length := self._fits[most][0].length) < most and length not in self._fits:
            self._fits[length] = self._fits.pop(most)
            if self._fits[length][1] > exact:
                self._least_squares(most)
        return self._best_so_far()


def _objective(fit: Fit) -> float:
    return fit.objective
