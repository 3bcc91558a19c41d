"""`fit`: from a user's request to a measured `ExpSum`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from decimal import ROUND_CEILING, Context
from typing import Any, Literal

from .errors import FitError, ToleranceError
from .limits import MAX_DIGITS, MAX_TERMS, MAX_WORKERS, MIN_DIGITS, MIN_TOLERANCE, check_count
from .measurement.kernel import residual_for
from .measurement.residual import rounding_error
from .precision import EPS, STORED_DIGITS, working_digits
from .problem.goal import KERNEL_NORMS, OVER_CAP, Goal
from .problem.probe import user_target
from .problem.targets import named_target
from .routes.multiprecision import Found, Strategy
from .starts.rays import Choice
from .sums.expsum import ExpSum
from .sums.sumfile import terms_as_text


def fit(
    f: Callable[[Any], Any] | str,
    *,
    tol: float | None = None,
    terms: int | None = None,
    norm: str | None = None,
    interval: tuple[float, float] | None = None,
    weight: Callable[[Any], Any] | None = None,
    max_c: float = math.inf,
    shift: float = 0.0,
    laplace: Callable[[Any], Any] | None = None,
    taylor: Sequence[Any] | None = None,
    params: Mapping[str, float] | None = None,
    n_inf: int | None = None,
    A: float | None = None,
    B: float | None = None,
    alpha: float | Literal["auto"] = 1.0,
    grading: float | Literal["auto"] = 1.0,
    refine: bool | None = None,
    digits: int | None = None,
    workers: int | None = None,
    progress: bool = False,
) -> ExpSum:
    """Approximate a real function on [0, ∞) by Σ c·exp(−λx).

    Parameters
    ----------
    f : callable or str
        A function of one mpmath number, or the name of one of the paper's targets.
    tol : float, optional
        The absolute error to reach, with as few terms as can be found.
    terms : int, optional
        The number of terms; with `tol`, the most. A function that is a shorter sum gets fewer.
    norm : {"linf", "l1", "eta", "loggamma"}, optional
        By default "linf", or a named target's own. The last two are for the gamma kernel.
    interval, weight : optional
        Where the error counts, and a factor on it, as a function of x.
    max_c : float, optional
        A cap on every |c|.
    shift : float, optional
        Fit f(x)·exp(−shift·x), and take the factor off again. Only with a shift and
        a finite interval may terms grow, and then more slowly than exp(shift·x).
    laplace, taylor : optional
        The Laplace transform of f, and its Taylor coefficients at 0. Both are found if not given.
    params : dict, optional
        A named target's parameters.
    n_inf, A, B : optional
        The paper's nodes, for a fit with `terms`. Those left out are searched.
    alpha, grading : float or "auto"
        The nodes are A·s^alpha ± iB·s, with s = |t|^grading for equally spaced t.
    refine : bool, optional
        Move all c and λ towards the least error. By default it is on, unless `terms`
        comes with a named target or with nodes, which asks for the paper's method.
    digits : int, optional
        A fixed working precision. By default it is raised as needed.
    workers : int, optional
        Processes for the search; by default one a core.
    progress : bool
        Show progress bars.

    Returns
    -------
    ExpSum
        Its `error` is measured against f after the fit, on a finer grid, tail included.

    Raises
    ------
    ToleranceError
        If `tol` is out of reach. Its `best` is the most accurate sum found.
    FitError
        If the function is unsuitable, or the method breaks down on the given nodes.

    Examples
    --------
    >>> import mpmath
    >>> s = lngamma_generator.fit(lambda x: mpmath.exp(-x) / (1 + x), tol=1e-6)
    >>> len(s), s.error < 1e-6, f"{s(1.0):.5f}"
    (5, True, '0.18394')
    """
    choice = Choice(n_inf, A, B, None if alpha == "auto" else alpha, None if grading == "auto" else grading)
    _check_request(tol, terms, choice, digits, workers)
    if not isinstance(f, str) and not callable(f):
        raise TypeError(f"f must be a function or the name of a target, not a {type(f).__name__}")
    if (laplace is not None or taylor is not None) if isinstance(f, str) else params:
        raise ValueError("params go with a named target, and laplace and taylor with your own function")
    target = named_target(f, dict(params or {})) if isinstance(f, str) else None
    norm = norm or ("linf" if not target or (target.norm == "eta" and (weight or interval)) else target.norm)
    if norm in KERNEL_NORMS and f != "gamma-kernel":
        raise ValueError(f"the norm {norm} is only for the target gamma-kernel")
    ends = interval if interval is not None else target.interval if target else (0, math.inf)
    goal = Goal(norm, tuple(map(float, ends)), weight, max_c, shift)  # type: ignore[arg-type]
    if not isinstance(f, str):
        function, start = f, goal.interval[0]
        if start and choice == Choice():  # what f does before the interval, even a pole at 0, must not matter
            function, laplace, taylor, goal = (lambda x: f(start + x)), None, None, goal.from_its_start()
        target = user_target(function, laplace, taylor, goal, tol or 10.0 ** -min(30, 5 + (terms or 0)))
    assert target is not None

    paper_method = tol is None and (isinstance(f, str) or choice != Choice())
    refines = not paper_method if refine is None else refine
    strategy = Strategy(residual_for(target, goal), digits, refines, workers, progress)
    about = {"target": f, "params": dict(params or {})} if isinstance(f, str) else {}
    if tol is not None:
        return _within(strategy, float(tol), terms or MAX_TERMS, about)
    assert terms is not None
    # The gamma kernel's slow tail makes a ladder long, and its own norms hardly see that tail.
    found = strategy.of_length(terms, choice, ladder=(refines or not paper_method) and norm not in KERNEL_NORMS)
    if found.score > OVER_CAP:
        largest = float(max(abs(c) for c, _ in goal.moved_back(found.terms)))
        raise FitError(f"no sum was found with |c| <= {max_c:g}; the nearest has {largest:.4g}: raise max_c or B")
    return _measured(strategy, found, about)


def _check_request(tol: float | None, terms: int | None, choice: Choice, digits: Any, workers: Any) -> None:
    if tol is None and terms is None:
        raise ValueError("give tol, terms or both")
    if tol is not None and not MIN_TOLERANCE <= tol < math.inf:
        raise ValueError(f"tol must be finite and at least {MIN_TOLERANCE:g}, not {tol}")
    if tol is not None and choice != Choice():
        raise ValueError("n_inf, A, B, alpha and grading belong to a number of terms, and cannot go with tol")
    counts = (
        ("terms", terms, 1, MAX_TERMS),
        ("digits", digits, MIN_DIGITS, MAX_DIGITS),
        ("workers", workers, 1, MAX_WORKERS),
    )
    for name, value, low, high in (*counts, ("n_inf", choice.n_inf, 0, 2 * MAX_TERMS)):
        if value is not None:
            check_count(name, value, low, high)
    if terms is not None:
        choice.layout(terms, choice.n_inf or 0, {}, 0.0)  # checks what is fixed


def _within(strategy: Strategy, tol: float, most: int, about: dict[str, Any]) -> ExpSum:
    """The shortest sum within the tolerance; if there is a choice, the shortest that is within twice it in doubles."""
    best, within, longest = None, [], most
    for attempt in strategy.attempts:
        for found in attempt(tol, longest) if longest else ():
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
        f"the tolerance {tol:g} is out of reach with at most {most} terms: {reached}. "
        "A kink, a jump, a pole, a sharp late peak or a slowly damped oscillation takes many terms, "
        "as does a low max_c",
        best,
    )


def rounded_up(error: float) -> float:
    return float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(error * 1.001))


def describe(goal: Goal) -> dict[str, Any]:
    """The fields of a file that say what its error measures."""
    ends = [goal.offset + end if end < math.inf else None for end in goal.interval]
    return {"norm": goal.norm, "interval": ends, "weighted": goal.weight is not None}


def _measured(strategy: Strategy, found: Found, about: dict[str, Any]) -> ExpSum:
    goal, level = strategy.residual.goal, max(found.score, 1e-300)
    cancelled = math.log10(rounding_error(found.terms) / level) + 16
    digits = min(MAX_DIGITS, max(STORED_DIGITS, int(cancelled) + 15 if found.score else 0))
    with working_digits(digits):
        error = rounded_up(strategy.residual.measure(found.terms))
        text = terms_as_text(goal.moved_back(found.terms), digits)
    if not error < math.inf:
        raise FitError("the sum's error is not finite on this interval")
    fields = {**about, **describe(goal), "error": error, "nodes": asdict(found.layout) if found.layout else None}
    try:
        return ExpSum._from_text(text, fields)
    except ValueError as cause:
        raise FitError(f"the sum is outside the range of doubles ({cause}): fit f(a + x) from 0, or rescale") from None
