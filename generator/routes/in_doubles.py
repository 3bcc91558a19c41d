"""From a request to a measured `ExpSum`, in doubles."""

from __future__ import annotations

import warnings
from contextlib import suppress
from decimal import ROUND_FLOOR, Context
from typing import Any

import gmpy2
import numpy as np

from ..errors import FitError, ToleranceError
from ..limits import MAX_TERMS
from ..precision import EPS, STORED_DIGITS, Array, working_digits
from ..problem.callables import Sampled
from ..problem.discrete import Problem, Sum, rounding
from ..problem.entries import Entries, NotSymmetric, symmetry_of
from ..problem.function import FunctionProblem
from ..problem.goal import Goal
from ..problem.inverse import Inverse
from ..problem.inversion import GARBLED, RESOLVED
from ..problem.survey import Source, Survey, TooFine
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
    terms, is_split = [], found.c.shape[1] > problem.points.y.shape[1]
    with working_digits(STORED_DIGITS):
        for columns, rate in sorted(zip(found.c, found.rates.tolist(), strict=True), key=lambda t: t[1].real):
            is_pair = found.is_real and rate.imag
            for c, own in (
                [(columns / 2, rate), (columns.conj() / 2, rate.conjugate())] if is_pair else [(columns, rate)]
            ):
                upper, lower = (c[::2] + 1j * c[1::2], c[::2] - 1j * c[1::2]) if is_split else (c, c)
                value = problem.entries.value(upper, lower).astype(object)
                terms.append((value * gmpy2.exp(gmpy2.mpc(own) * problem.origin), gmpy2.mpc(own)))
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
        warnings.warn(caution, stacklevel=3 if "samples" in about else 5)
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


def uncertain(tol: float, doubt: float, cause: str) -> str:
    start = f"the tolerance {tol:g} is out of reach, as the transform's inversion is uncertain by {doubt:.1g}"
    return f"{start}: {cause}" if cause else f"{start}, from rounding"


def _doubt(function: Source, survey: Survey, tol: float | None) -> float:
    """The norm of the uncertainty of a function that comes from its transform."""
    if not isinstance(function, Inverse):
        return 0.0
    doubt, cause = function.inversion.uncertainty(
        survey.origin + survey.end, lambda x: survey.weights(x - survey.origin)
    )
    if tol and doubt > tol / 2:
        if not cause:
            with suppress(TooFine):
                survey.panels(max(tol, GARBLED * survey.size))  # which refuses a singularity, a likelier cause
        raise (ToleranceError if cause else BeyondDoubles)(uncertain(tol, doubt, cause))
    if doubt > survey.size / 2:
        raise FitError(f"the transform cannot be inverted: {cause or 'its rounding outweighs the weighted function'}")
    return doubt


def trial_points(goal: Goal) -> Array:
    start, end = goal.interval
    return start + min(end - start, 3.0) * np.array([0.137, 0.419, 0.853])


def fit_function(
    function: Source, goal: Goal, tol: float | None, terms: int | None, progress: bool, about: dict[str, Any]
) -> tuple[ExpSum, bool]:
    """The sum, and whether multiprecision may find a better one.

    It may where the error is near the rounding. For a function written with mpmath, whose user has time, it is also
    asked where large coefficients are held back, by their rounding or by `max_c`.
    """
    trial, plain = trial_points(goal), Entries(function.shape)
    weight = goal.weight and Sampled(goal.weight, trial, "weight")
    if function.shape and (symmetry := symmetry_of(function(trial))):
        with suppress(NotSymmetric):
            survey = Survey(function, Entries(function.shape, symmetry), weight, goal)
            return _fit_surveyed(function, survey, tol, terms, progress, about)
    return _fit_surveyed(function, Survey(function, plain, weight, goal), tol, terms, progress, about)


def _fit_surveyed(
    function: Source, survey: Survey, tol: float | None, terms: int | None, progress: bool, about: dict[str, Any]
) -> tuple[ExpSum, bool]:
    goal = survey.goal
    for share in LEVELS:
        try:
            level = survey.scan(tol, max(share, RESOLVED / 10) if isinstance(function, Inverse) else share)
            doubt = _doubt(function, survey, tol)
            problem = FunctionProblem(survey, max(level, 4 * EPS * survey.size, 0 if tol else 10 * doubt), doubt)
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
    error, sizes = result.error or 0, abs(result.c.T * np.exp(-result.rates * goal.interval[0]))
    is_held_back = len(result) > 5 and bool(error < 100 * EPS * sizes.sum() or abs(result.c).max() > 0.9 * goal.max_c)
    is_rounding = not tol and error < DOUBLES_REACH * survey.size and not isinstance(function, Inverse)
    return result, is_rounding or (is_held_back and not function.has_rounding)
