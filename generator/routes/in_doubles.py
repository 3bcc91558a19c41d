"""From a request to a measured `ExpSum`, in doubles."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from decimal import ROUND_FLOOR, Context
from typing import Any

import gmpy2
import numpy as np

from ..errors import FitError, ToleranceError
from ..limits import MAX_TERMS
from ..precision import EPS, STORED_DIGITS, working_digits
from ..problem.callables import Sampled
from ..problem.discrete import Problem, Sum, rounding
from ..problem.function import FunctionProblem
from ..problem.goal import Goal
from ..problem.survey import Survey, TooFine
from ..sums.expsum import ExpSum
from ..sums.sumfile import terms_as_text
from .cautions import cautions
from .search import Search

DOUBLES_REACH = 1e-13  # of the function's size; below this the rounding of doubles may be what limits the error
# With no tolerance, the function is sampled to the first of these shares of its size that it allows.
LEVELS = (1e-14, 1e-8, 1e-4, 1e-2)
SHAPE_HINT = (
    "A kink, a jump, a pole, a sharp late peak or a slowly damped oscillation takes many terms, as does a low max_c"
)


class BeyondDoubles(ToleranceError):
    """The tolerance is out of reach because of rounding, which more digits could cure."""


def _reportable(tol: float) -> float:
    """An error that is still within the tolerance when it is rounded up."""
    return float(Context(prec=3, rounding=ROUND_FLOOR).create_decimal(str(tol))) / 1.002


def _as_expsum(problem: Problem, found: Sum, error: float, about: dict[str, Any]) -> ExpSum:
    terms = []
    with working_digits(STORED_DIGITS):
        for c, rate in sorted(zip(found.c.tolist(), found.rates.tolist(), strict=True), key=lambda t: t[1].real):
            moved = gmpy2.mpc(c) * gmpy2.exp(gmpy2.mpc(rate) * problem.origin)
            if found.is_real and rate.imag:
                terms += [(moved / 2, gmpy2.mpc(rate)), (moved.conjugate() / 2, gmpy2.mpc(rate.conjugate()))]
            else:
                terms.append((moved, gmpy2.mpc(rate)))
        text = terms_as_text(terms)
    return ExpSum._fitted(text, error, {**problem.goal.description(), **about, "nodes": None})


def fit_problem(
    problem: Problem, tol: float | None, terms: int | None, most: int, progress: bool, about: dict[str, Any], hint: str
) -> ExpSum:
    goal, most = problem.goal, min(terms or MAX_TERMS, most)
    if goal.positive and np.iscomplexobj(problem.points.y):
        raise ValueError("a positive sum is real, and these values are complex")
    search = Search(problem, progress)
    found, error, stopped = search.shortest(_reportable(tol), most) if tol else search.best(most)
    if goal.positive:
        hint = "A positive sum is positive, falling and convex, and so are minus its derivative and so on"
    if found is None:
        raise FitError(f"no sum was found. {hint}")
    for caution in cautions(problem, found, error, "samples" in about):
        warnings.warn(caution, stacklevel=3 if "samples" in about else 4)
    result = _as_expsum(problem, found, error, about)
    if tol and (reached := result.error or 0) > tol:
        is_rounding = reached < max(100 * DOUBLES_REACH * problem.size, 300 * rounding(problem, found))
        raise (BeyondDoubles if is_rounding else ToleranceError)(
            f"the tolerance {tol:g} is out of reach{'' if stopped else f' with at most {most} terms'}: "
            f"the best error reached is {reached:.3g}, with {len(result)} terms{stopped and ', and '}{stopped}. "
            + ("That is near the rounding of doubles" if is_rounding else hint),
            result,
        )
    return result


def fit_function(
    f: Callable[[Any], Any], goal: Goal, tol: float | None, terms: int | None, progress: bool, about: dict[str, Any]
) -> tuple[ExpSum, bool]:
    """The sum, and whether multiprecision may find a better one.

    It may where the error is near the rounding. For a function written with mpmath, whose user has time, it is also
    asked where large coefficients are held back, by their rounding or by `max_c`.
    """
    start, end = goal.interval
    trial = start + min(end - start, 3.0) * np.array([0.137, 0.419, 0.853])
    function = Sampled(f, trial)
    survey = Survey(function, goal.weight and Sampled(goal.weight, trial, "weight"), goal)
    for share in LEVELS:
        try:
            level = survey.scan(tol, share)
            problem = FunctionProblem(survey, max(level, 4 * EPS * survey.size))
            break
        except TooFine:
            if tol or share == LEVELS[-1]:
                raise
    if tol and tol < max(survey.noise, 2 * EPS * survey.size):
        # A function that is hopeless at a far larger error is not worth minutes of multiprecision.
        easier = max(1e4 * DOUBLES_REACH * survey.size, 100 * survey.noise)
        try:
            best = fit_problem(problem, easier, terms, MAX_TERMS, progress, about, SHAPE_HINT)
        except BeyondDoubles as failure:
            best = failure.best
        except ToleranceError as failure:
            raise ToleranceError(f"{tol:g} is out of reach, as even {failure}", failure.best) from None
        rounding = max(survey.noise, 2 * EPS * survey.size)
        raise BeyondDoubles(f"the tolerance {tol:g} is below the function's own rounding, about {rounding:.1g}", best)
    result = fit_problem(problem, tol, terms, MAX_TERMS, progress, about, SHAPE_HINT)
    error, sizes = result.error or 0, abs(result.c * np.exp(-result.rates * start))
    is_held_back = len(result) > 5 and bool(error < 100 * EPS * sizes.sum() or abs(result.c).max() > 0.9 * goal.max_c)
    return result, (not tol and error < DOUBLES_REACH * survey.size) or (is_held_back and not function.has_rounding)
