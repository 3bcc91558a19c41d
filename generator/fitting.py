"""`fit` and `fit_samples`: check a request, and choose the arithmetic for it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .errors import FitError, NeedsDoubles, ToleranceError
from .limits import MAX_DIGITS, MAX_TERMS, MAX_WORKERS, MIN_DIGITS, MIN_TOLERANCE, check_count
from .parallel import progress_bar
from .problem.callables import Sampled
from .problem.goal import KERNEL_NORMS, NORMS, SAMPLE_NORMS, Goal
from .problem.inverse import Inverse
from .problem.samples import SampleProblem, checked
from .problem.targets import named_target
from .routes.in_doubles import BeyondDoubles, fit_function, fit_problem, trial_points
from .routes.in_multiprecision import Request, fit_target, fit_transform, fit_users_function
from .starts.rays import Choice
from .sums.expsum import ExpSum

NOISE_HINT = "A tolerance must lie above the noise; `terms` with the norm l2 gives the least-squares sum"


def fit(
    f: Callable[[Any], Any] | str | None = None,
    *,
    tol: float | None = None,
    terms: int | None = None,
    norm: str | None = None,
    interval: tuple[float, float] | None = None,
    weight: Callable[[Any], Any] | None = None,
    positive: bool = False,
    constant: bool = False,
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
    """Approximate a real or complex function on [0, ∞) by Σ c·exp(−λx).

    Parameters
    ----------
    f : callable or str, optional
        A NumPy, SciPy, `math` or mpmath function, or the name of one of the paper's targets. It is called
        on arrays if it takes them. An error below about 1e-13 of its size needs a real mpmath function.
        Its values may be vectors or matrices, with their axes last; all entries then share the rates.
    tol : float, optional
        The absolute error to reach, with as few terms as can be found.
    terms : int, optional
        The number of terms; with `tol`, the most. A function that is a shorter sum gets fewer.
    norm : {"linf", "l1", "l2", "eta", "loggamma"}, optional
        By default "linf", or a named target's own. Under "l1" and "l2", f may be singular at the start. The last two
        are for the gamma kernel. Of several entries, the largest error counts.
    interval, weight : optional
        Where the error counts, and a factor on it, as a function of x.
    positive : bool
        Make every c and λ real and positive.
    constant : bool
        Include a term with λ = 0. It counts as one of the terms.
    max_c : float, optional
        A cap on every |c|.
    shift : float, optional
        Fit f(x)·exp(−shift·x), and take the factor off again. Only with a shift and
        a finite interval may terms grow, and then more slowly than exp(shift·x).
    laplace, taylor : optional
        The Laplace transform of f, and its Taylor coefficients at 0. Both are found if not given.
        Without f, `laplace` is all that is fitted from. It is then called only for Re z > 0, and may be written
        with NumPy or, for errors below about 1e-11, with mpmath.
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
        Processes for the search; by default one for each core.
    progress : bool
        Show progress bars.

    Returns
    -------
    ExpSum
        Its `error` is measured against f after the fit, on a finer grid, tail included.
        Without f, it includes the uncertainty of the transform's inversion.

    Raises
    ------
    ToleranceError
        If `tol` is out of reach. Its `best` is the most accurate sum found.
    FitError
        If the function is unsuitable, or the method breaks down on the given nodes.

    Examples
    --------
    >>> import numpy as np
    >>> s = lngamma_generator.fit(lambda x: np.exp(-x) / (1 + x), tol=1e-6)
    >>> len(s), s.error < 1e-6, f"{s(1.0):.5f}"
    (5, True, '0.18394')
    """
    choice = Choice(n_inf, A, B, None if alpha == "auto" else alpha, None if grading == "auto" else grading)
    _check_request(tol, terms, choice, digits, workers)
    _check_source(f, laplace, taylor)
    if (laplace is not None or taylor is not None) if isinstance(f, str) else params:
        raise ValueError("params go with a named target, and laplace and taylor with your own function")
    target = named_target(f, dict(params or {})) if isinstance(f, str) else None
    norm = norm or ("linf" if not target or (target.norm == "eta" and (weight or interval)) else target.norm)
    _check_norm(norm, NORMS)
    if norm in KERNEL_NORMS and f != "gamma-kernel":
        raise ValueError(f"the norm {norm} is only for the target gamma-kernel")
    ends = interval if interval is not None else target.interval if target else (0, math.inf)
    goal = Goal(norm, tuple(map(float, ends)), weight, max_c, shift, bool(positive), bool(constant))  # type: ignore[arg-type]
    request = Request(tol and float(tol), terms, choice, refine, digits, workers, progress)
    about = {"target": f, "params": dict(params or {})} if isinstance(f, str) else {}
    pade_options = (None if f is None else laplace, taylor, digits)
    names_the_method = choice != Choice() or refine is False or any(option is not None for option in pade_options)
    if names_the_method and (positive or constant):
        raise ValueError(
            "positive and constant cannot go with nodes, taylor, digits, refine=False, or both f and laplace"
        )
    if target and not (positive or constant):
        return fit_target(target, goal, request, about, is_named=True)
    function = target.function if target else laplace if f is None else f
    assert callable(function)
    with progress_bar("inverting", " series", progress and f is None, delay=1) as bar:
        inverse = Inverse(function, goal, bar.update) if f is None else None

        def in_multiprecision() -> ExpSum:
            if constant:
                raise NeedsDoubles("a sum with a constant is fitted only in doubles")
            if inverse:
                result = fit_transform(inverse, goal, request)
            else:
                result = fit_users_function(function, laplace, taylor, goal, request, about)
            if positive and not all(c.imag == rate.imag == 0 < c.real for c, rate in result.terms):
                raise NeedsDoubles("the sum found in multiprecision is not positive")
            return result

        if names_the_method:
            return in_multiprecision()
        try:
            source = inverse or Sampled(function, trial_points(goal))
            result, may_improve = fit_function(source, goal, request.tol, terms, progress, about)
        except BeyondDoubles as failure:
            try:
                return in_multiprecision()
            except NeedsDoubles as obstacle:
                raise ToleranceError(f"{failure}; {obstacle}", failure.best) from None
        if may_improve:
            with suppress(FitError):
                return min(result, in_multiprecision(), key=lambda found: len(found) if tol else found.error or 0)
        return result


def fit_samples(
    x: ArrayLike,
    y: ArrayLike,
    *,
    tol: float | None = None,
    terms: int | None = None,
    norm: str = "linf",
    weight: ArrayLike | Callable[[Any], Any] | None = None,
    positive: bool = False,
    constant: bool = False,
) -> ExpSum:
    """Fit Σ c·exp(−λx) to real or complex values, which may have noise, at any spacing and in any order.

    No term grows, and the sum does not swing between the samples.

    Parameters
    ----------
    x, y : array_like
        Finite and of one length. An x may repeat. Further axes of y make its values vectors or matrices, whose
        entries share the rates; the largest of their errors then counts.
    tol : float, optional
        The error at the samples to reach, with as few terms as can be found. Keep it above the noise.
    terms : int, optional
        The number of terms; with `tol`, the most. Data that hold fewer get fewer.
    norm : {"linf", "l2", "l1"}
        The error is the largest absolute error, the root mean square (least squares), or the mean absolute error.
    weight : array_like or callable, optional
        A factor on each sample's error, or a function of x that gives it. 1/|y| makes the error relative.
    positive, constant : bool
        As in `fit`.

    Returns
    -------
    ExpSum

    Raises
    ------
    ToleranceError
        If `tol` is out of reach. Its `best` is the most accurate sum found.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.geomspace(0.01, 30, 50)
    >>> s = lngamma_generator.fit_samples(x, 2 * np.exp(-x / 5) + np.exp(-3 * x), tol=1e-9)
    >>> s.rates.real.round(6), s.c.real.round(6)
    (array([0.2, 3. ]), array([2., 1.]))
    """
    _check_request(tol, terms, Choice(), None, None)
    _check_norm(norm, SAMPLE_NORMS)
    places, values = checked(x, "x"), checked(y, "y", "biufc", has_entries=True)
    factors = Sampled(weight, places[:3], "weight")(places) if callable(weight) else 1.0 if weight is None else weight
    weights = checked(np.full(len(places), factors) if np.ndim(factors) == 0 else factors, "weight")
    goal = Goal(norm, positive=bool(positive), constant=bool(constant))
    problem = SampleProblem(places, values, weights, goal, tol)
    about = {
        "samples": len(places),
        "interval": [float(places.min()), float(places.max())],
        "weighted": weight is not None,
    }
    try:
        return fit_problem(problem, tol and float(tol), terms, problem.most_terms, False, about, NOISE_HINT)
    except BeyondDoubles as failure:
        raise ToleranceError(str(failure), failure.best) from None


def _check_source(f: object, laplace: object, taylor: object) -> None:
    if f is None and laplace is None:
        raise TypeError("give a function f, or its Laplace transform as laplace")
    if f is None and taylor is not None:
        raise ValueError("taylor goes with f; without f, the coefficients at 0 come from the transform")
    if f is not None and not isinstance(f, str) and not callable(f):
        raise TypeError(f"f must be a function or the name of a target, not a {type(f).__name__}")
    if laplace is not None and not callable(laplace):
        raise TypeError(f"laplace must be a function, not a {type(laplace).__name__}")


def _check_norm(norm: str, known: tuple[str, ...]) -> None:
    if norm not in known:
        raise ValueError(f"unknown norm {norm!r}; the norms here are {', '.join(known)}")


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
