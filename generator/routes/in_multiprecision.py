"""From a request to a measured `ExpSum`, by Padé approximation of the Laplace transform."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import FitError, NeedsDoubles, ToleranceError
from ..limits import MAX_DIGITS, MAX_TERMS
from ..measurement.kernel import residual_for
from ..measurement.residual import rounding_error, weight_at
from ..precision import EPS, STORED_DIGITS, working_digits
from ..problem.goal import KERNEL_NORMS, OVER_CAP, Goal
from ..problem.inverse import Inverse
from ..problem.precise_inverse import PreciseInverse
from ..problem.probe import user_target
from ..problem.target import Target
from ..starts.rays import Choice
from ..sums.expsum import ExpSum
from ..sums.sumfile import terms_as_text
from .in_doubles import SHAPE_HINT, uncertain
from .pade_search import Found, Strategy


class Request(NamedTuple):
    tol: float | None
    terms: int | None
    choice: Choice
    refine: bool | None
    digits: int | None
    workers: int | None
    progress: bool


def fit_users_function(
    f: Callable[[Any], Any],
    laplace: Callable[[Any], Any] | None,
    taylor: Sequence[Any] | None,
    goal: Goal,
    request: Request,
    about: dict[str, Any],
) -> ExpSum:
    function, start = f, goal.interval[0]
    if start and request.choice == Choice():  # what f does before the interval, even a pole at 0, must not matter
        function, laplace, taylor, goal = (lambda x: f(start + x)), None, None, goal.from_its_start()
    level = request.tol or 10.0 ** -min(30, 5 + (request.terms or 0))
    return fit_target(user_target(function, laplace, taylor, goal, level), goal, request, about, is_named=False)


def fit_transform(rough: Inverse, goal: Goal, request: Request) -> ExpSum:
    """`rough` is the inverse in doubles, which has checked the transform."""
    if rough.shape:
        raise NeedsDoubles("values that are vectors or matrices are fitted only in doubles")
    size = rough.size()
    level = request.tol or size * 10.0 ** -min(30, 5 + (request.terms or 0))
    inverse = PreciseInverse(rough, goal, min(level / size, 1e-10))
    weights = np.vectorize(partial(weight_at, goal), otypes=[float])
    own_goal = goal.from_its_start() if goal.interval[0] and request.choice == Choice() else goal
    target = inverse.target(own_goal, level)
    doubt, cause = inverse.inversion.uncertainty(goal.interval[1], weights)
    if request.tol and doubt > request.tol / 2:
        raise ToleranceError(uncertain(request.tol, doubt, cause))
    return fit_target(replace(target, doubt=doubt), own_goal, request, {}, is_named=False)


def fit_target(target: Target, goal: Goal, request: Request, about: dict[str, Any], is_named: bool) -> ExpSum:
    tol, terms, choice, refine, digits, workers, progress = request
    paper_method = tol is None and (is_named or choice != Choice())
    refines = not paper_method if refine is None else refine
    strategy = Strategy(residual_for(target, goal), digits, refines, workers, progress)
    if tol is not None:
        return _within(strategy, tol, terms or MAX_TERMS, about)
    assert terms is not None
    # The gamma kernel's slow tail takes many greedy nodes, and its own norms hardly see that tail.
    found = strategy.of_length(terms, choice, greedy=(refines or not paper_method) and goal.norm not in KERNEL_NORMS)
    if found.score > OVER_CAP:
        largest = float(max(abs(c) for c, _ in goal.moved_back(found.terms)))
        raise FitError(f"no sum was found with |c| <= {goal.max_c:g}; the nearest has {largest:.4g}: raise max_c or B")
    return _measured(strategy, found, about)


def _within(strategy: Strategy, tol: float, most: int, about: dict[str, Any]) -> ExpSum:
    """The shortest sum within the tolerance; if there is a choice, the shortest that is within twice it in doubles."""
    best, longest = None, most
    within: list[tuple[bool, int, ExpSum]] = []
    for number, start in enumerate(strategy.starts):
        for found in strategy.within(tol, longest, start) if longest and not (within and number > 1) else ():
            if found.score < OVER_CAP:
                result = _measured(strategy, found, about)
                if (error := result.error or 0) <= tol:
                    in_doubles = error + rounding_error(strategy.residual.goal.moved_back(found.terms)) <= 2 * tol
                    within.append((not in_doubles, len(result), result))
                    longest = len(result) - 1 if in_doubles or tol < EPS * strategy.residual.target.size else longest
                    break
                best = min(best or result, result, key=lambda candidate: candidate.error or 0)
    if within:
        return min(within, key=lambda entry: entry[:2])[2]
    reached = f"the best error reached is {best.error:.3g}, with {len(best)} terms" if best else "no sum was found"
    raise ToleranceError(
        f"the tolerance {tol:g} is out of reach with at most {most} terms: {reached}. {SHAPE_HINT}", best
    )


def _measured(strategy: Strategy, found: Found, about: dict[str, Any]) -> ExpSum:
    goal, level = strategy.residual.goal, max(found.score, 1e-300)
    cancelled = math.log10(rounding_error(found.terms) / level) + 16
    digits = min(MAX_DIGITS, max(STORED_DIGITS, int(cancelled) + 15 if found.score else 0))
    with working_digits(digits):
        error = strategy.residual.measure(found.terms) + strategy.residual.target.doubt
        text = terms_as_text(goal.moved_back(found.terms), digits)
    return ExpSum._fitted(text, error, {**about, **goal.description(), "nodes": found.layout and asdict(found.layout)})
