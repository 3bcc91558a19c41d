"""`estimate`: from measured curves to time constants with standard errors."""

from __future__ import annotations

import math
import warnings
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from .errors import FitError
from .estimation import doubts, report
from .estimation.curves import Curves, prepared
from .estimation.least_squares import solved
from .estimation.noise import Noise, Poisson, Relative, noise_of
from .estimation.result import Estimate
from .estimation.selection import Request, Selection
from .estimation.uncertainty import linearised, values_and_errors
from .estimation.weighted import weighted
from .limits import MAX_COMPONENTS, check_count

SPARSE_BELOW = 5.0  # counts
FIXED = {"components": "the number of components", "constant": "the constant", "oscillating": "oscillation"}


def estimate(
    x: ArrayLike,
    y: ArrayLike,
    *,
    components: int | None = None,
    constant: bool | None = None,
    oscillating: bool | None = None,
    sigma: ArrayLike | str | None = None,
    origin: float | None = None,
    through_zero: bool = False,
) -> Estimate:
    """Estimate constant + Σ A·exp(−λt)·cos(2πft + φ), in t = x − origin, from noisy curves. It needs no start.

    What is left as None is chosen by the Bayesian information criterion. Each reason not to trust the result is a
    `UserWarning`, and is in its `warnings`.

    Parameters
    ----------
    x : array_like
        At any spacing and in any order. An x may repeat.
    y : array_like
        One real curve, or a column for each of several, which share their rates and frequencies.
    components : int, optional
        How many decays and oscillations, without the constant.
    constant, oscillating : bool, optional
        Whether there is a constant, and whether any component oscillates.
    sigma : array_like, "relative" or "poisson", optional
        The standard deviations of the samples; noise in proportion to the curve; or counts, whose likelihood is then
        maximised. By default the noise is equal, and of unknown size.
    origin : float, optional
        The x to which amplitudes and phases refer; by default the least.
    through_zero : bool
        The curve is 0 at the origin.

    Returns
    -------
    Estimate

    Examples
    --------
    >>> import numpy as np
    >>> x = np.linspace(0, 30, 300)
    >>> y = np.exp(-x / 5) + 2 * np.exp(-x / 0.7) + np.random.default_rng(0).normal(0, 0.01, 300)
    >>> found = lngamma_generator.estimate(x, y)
    >>> found.time_constants.round(1), found.errors.time_constants.round(2)
    (array([5. , 0.7]), array([0.04, 0.01]))
    """
    if components is not None:
        check_count("components", components, 0, MAX_COMPONENTS)
    for name, value in (("constant", constant), ("oscillating", oscillating), ("through_zero", through_zero)):
        if value not in (None, True, False):
            raise ValueError(f"{name} must be True or False, not {value!r}")
    if origin is not None and not (isinstance(origin, Real) and math.isfinite(origin)):
        raise ValueError(f"the origin must be a finite number, not {origin!r}")
    if oscillating and components == 0:
        raise ValueError("a model with no components cannot oscillate")
    constant, oscillating = (None if value is None else bool(value) for value in (constant, oscillating))
    request = Request(components, constant, oscillating, bool(through_zero))
    curves = prepared(x, y, origin if through_zero else None)
    found = _estimated(curves, noise_of(curves, sigma), request, curves.start if origin is None else float(origin))
    for doubt in found.warnings:
        warnings.warn(doubt, stacklevel=2)
    return found


def _estimated(curves: Curves, noise: Noise, request: Request, origin: float) -> Estimate:
    selection = Selection(curves, noise, request)
    winner, spread = selection.run()
    model = winner.model.at(np.sort(winner.model.rates))
    if not (solution := solved(weighted(curves.t, curves.y, spread), model)):
        raise FitError("the data cannot tell the components apart at all: ask for fewer")
    fitted = model.values(curves.t, solution.c)
    freedom, misses = curves.y.size - model.parameters(curves.y.shape[1]), curves.y - fitted
    squares = winner.deviance if noise.is_known else solution.squares
    size = math.sqrt(squares / freedom) if freedom else math.nan
    linear = linearised(solution, curves, origin, 1.0 if noise.is_known else size)
    values, errors = values_and_errors(linear, model.turning, curves.has_columns)
    reasons = list(doubts.of_components(values, errors, linear, curves))
    if winner.deviance > 100 * noise.least_deviance:
        is_sparse = (fitted * curves.size < SPARSE_BELOW) & isinstance(noise, Poisson)
        reasons += doubts.of_residuals(misses / spread, noise, freedom, is_sparse)
    if noise.is_known:
        measure = "The deviance" if isinstance(noise, Poisson) else "χ²"
        fit = f"{measure} is {squares:.5g} for {freedom} degrees of freedom, with {noise.name}."
    else:
        size, unit = (size, " of the curve") if isinstance(noise, Relative) else (size * curves.size, "")
        fit = f"The noise is {size:.3g}{unit}, from the residuals, with {freedom} degrees of freedom."
    criteria = {form: found.criterion for form, found in selection.found.items() if request.allows(form)}
    fixed = [text for name, text in FIXED.items() if getattr(request, name) is not None]
    return Estimate(
        *values,
        errors=errors,
        origin=origin,
        residuals=curves.as_given(misses * curves.size),
        noise=size,
        chi_squared=squares if noise.is_known else None,
        freedom=freedom,
        warnings=tuple(reasons),
        _form=model.form,
        _linearised=linear,
        _spread=curves.as_given(np.broadcast_to(spread * curves.size, misses.shape)),
        _remarks=(fit, *report.choice(model.form, criteria, fixed)),
    )
