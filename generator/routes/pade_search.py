"""The search in multiprecision: the paper's method, and greedily placed nodes for a function of any shape."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeAlias

from ..errors import Breakdown, PrecisionLoss
from ..limits import MAX_DIGITS
from ..measurement.residual import Residual, rounding_error
from ..pade.nodes import Layout
from ..parallel import progress_bar
from ..precision import DEFAULT_DIGITS, Terms, working_digits
from ..problem.goal import OVER_CAP
from ..refinement.multiprecision import refine
from ..starts.greedy import GreedySums
from ..starts.rays import Choice, search
from ..starts.spaced import SpacedSums

MARGIN = 0.995  # of the tolerance: the final measure rounds up
FINALISTS = 3  # layouts to try in turn, as one that the search liked may break down with more digits
TREND_DEGREES, TREND_FROM = 20, 50

Sums: TypeAlias = GreedySums | SpacedSums
Start: TypeAlias = Callable[[float], Sums]  # from about the least error that will be asked


class Found(NamedTuple):
    terms: Terms
    score: float
    layout: Layout | None = None  # None: not the plain solution on two rays


def _least(candidates: list[Found]) -> Found:
    return min(candidates, key=lambda found: found.score)


@dataclass
class Strategy:
    residual: Residual
    digits: int | None  # None: as many as are needed
    refines: bool
    workers: int | None
    progress: bool

    @property
    def starts(self) -> list[Start]:
        """On a finite interval the transform's poles may be growing terms, so two more starts are tried.

        Equally spaced rates cost little, and bound the length. The faded function is the last resort.
        """
        residual, greedy = self.residual, partial(GreedySums, self.residual)
        if residual.goal.interval[1] == math.inf:
            return [greedy]
        return [lambda _: SpacedSums(residual), greedy, partial(greedy, faded=True)]

    def digits_for(self, level: float) -> int:
        """The digits needed for an error of this size. The poles need about twice as many as the error has."""
        decades = max(0.0, math.log10(self.residual.target.size / level))
        return self.digits or min(MAX_DIGITS, 30 + 2 * int(decades))

    def _found(self, terms: Terms, layout: Layout | None = None) -> Found:
        return Found(terms, self.residual.goal.score(terms, self.residual.sample(terms).norm()), layout)

    def _refined(self, found: Found, enough: float = 0.0) -> Found:
        terms = refine(self.residual, found.terms, enough) if self.refines else found.terms
        return found if terms is found.terms else self._found(terms)

    def on_rays(self, layout: Layout) -> Found:
        """The paper's sum, with more digits until it meets its interpolation conditions."""
        digits = self.digits or layout.digits
        while True:
            try:
                with working_digits(digits):
                    return self._found(self.residual.target.solve(layout, self.residual.goal.growth), layout)
            except PrecisionLoss:
                if self.digits or digits > 3 * DEFAULT_DIGITS:
                    raise
                digits *= 2

    def _searched(self, terms: int, choice: Choice, thorough: bool) -> Found:
        if choice.n_inf is not None and not choice.free:
            return self.on_rays(choice.layout(terms, choice.n_inf, {}, self.residual.goal.shift))
        with working_digits(self.digits or 32 + int(1.3 * terms)):
            layouts = search(self.residual, terms, choice, self.workers, self.progress, thorough)
        for layout in layouts[:FINALISTS]:
            with suppress(Breakdown):
                return self.on_rays(layout)
        raise Breakdown(f"no nodes gave {terms} decaying terms: change the number of terms, or what is fixed")

    def _greedy_best(self, terms: int, start: Start) -> tuple[Found, bool] | None:
        """The start's best sum of at most this length, and whether the function is itself such a sum."""
        size = self.residual.target.size
        level = size * 10.0 ** -min(10, 3 + terms)
        while True:
            with working_digits(self.digits_for(level)):
                family = start(level)
                degrees = [degree for degree in range(1, terms + 1) if family.reaches(degree)]
                exact = bool(degrees) and family.is_exact(degrees[-1])
                if degrees and not exact and 1e-90 * size < (reached := family.estimate(degrees[-1])) < level:
                    level = min(reached, level * (level / size) ** 0.5) / 10
                    continue
                for degree in sorted(degrees, key=family.estimate):
                    if sums := [self._found(found) for found in family.sums(degree) if len(found) <= terms]:
                        # Among the ways to split a multiple pole, prefer one that works in doubles.
                        best = min(sums, key=lambda found: found.score + rounding_error(found.terms))
                        return best if len(sums) > 1 else self._refined(best), exact
                return None

    def of_length(self, terms: int, choice: Choice, greedy: bool) -> Found:
        """The best sum on rays or, if `greedy`, from greedy nodes."""
        climbs = filter(None, (self._greedy_best(terms, start) for start in self.starts[:2] if greedy))
        climbed = min(climbs, key=lambda climb: climb[0].score, default=None)
        if climbed and climbed[1] and climbed[0].score < OVER_CAP:
            return climbed[0]
        # Refinement evens out the difference between good starts.
        thorough = not (self.refines and climbed and climbed[0].score < OVER_CAP and choice == Choice())
        try:
            found = self._searched(terms, choice, thorough)
        except Breakdown:
            if climbed:
                return climbed[0]
            raise
        with working_digits(self.digits_for(max(min(found.score, 1), 1e-200) / 1e5) + terms):
            return _least([self._refined(found), *(climbed or [])[:1]])

    def _of_degree(self, family: Sums, degree: int, tol: float, most: int) -> Found:
        sums = [self._found(terms) for terms in family.sums(degree) if len(terms) <= most]
        for in_doubles in (True, False):
            for found in sums:
                if found.score + in_doubles * rounding_error(found.terms) <= tol:
                    return found
        return self._refined(_least(sums), tol) if sums else Found([], math.inf)

    def within(self, tol: float, most: int, start: Start) -> Iterator[Found]:
        """Sums that seem to meet the tolerance, the shortest first. The last one is the best, and may not."""
        tol, tried = MARGIN * tol, {}
        with working_digits(self.digits_for(tol)), progress_bar("fit", "term", self.progress) as bar:
            family, degree, wanted = start(min(tol, 1e-4 * self.residual.target.size)), 0, tol / 2
            while degree < most and family.reaches(degree + 1) and not _hopeless(family, degree, tol, most):
                degree += 1
                bar.update()
                if family.estimate(degree) > wanted:
                    continue
                tried[degree] = found = self._of_degree(family, degree, tol, most)
                if found.score > OVER_CAP:
                    break
                if found.score > tol:
                    wanted = family.estimate(degree) * min(1, max(1e-3, 1.5 * tol / found.score))
                    continue
                lowest = degree
                while lowest > 1 and lowest - 1 not in tried:
                    tried[lowest - 1] = self._of_degree(family, lowest - 1, tol, most)
                    if tried[lowest - 1].score > tol:
                        break
                    lowest -= 1
                yield from (tried[k] for k in range(lowest, degree + 1))
            if degree and (last := min(range(1, degree + 1), key=family.estimate)) not in tried:
                tried[last] = self._of_degree(family, last, 0, most)
        if any(OVER_CAP < found.score < math.inf for found in tried.values()):
            yield from self._under_cap(tol, degree, most)
        elif tried:
            yield _least(list(tried.values()))

    def _under_cap(self, tol: float, terms: int, most: int) -> Iterator[Found]:
        """Meet the bound on |c|, which takes more terms and rays that reach further from the real axis."""
        tried: list[Found] = []
        while not tried or (tried[-1].score > tol and terms < most and tried[-1] is _least(tried[-2:][::-1])):
            terms = min(most, terms + bool(tried) * (1 + terms // 5))
            try:
                tried.append(self.of_length(terms, Choice(), greedy=False))
            except Breakdown:
                tried.append(Found([], math.inf))
        yield _least(tried)


def _hopeless(family: Sums, degree: int, tol: float, most: int) -> bool:
    """Whether, at its recent rate of convergence, the fit would need twice the terms that are allowed."""
    if degree < TREND_FROM:
        return False
    before, now = (min(map(family.estimate, range(1, end + 1))) for end in (degree - TREND_DEGREES, degree))
    return math.log(now / tol) * TREND_DEGREES > math.log(before / now) * (2 * most - degree) or now < 1e-6 * tol
