"""`estimate`: from measured curves to time constants with confidence intervals."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..errors import FitError
from ..parallel import progress_bar
from ..precision import Array
from ..problem.samples import checked
from . import doubts, intervals, report
from .choice import Candidate
from .correlation import variance_inflation
from .curves import Curves, prepared
from .least_squares import solved
from .model import Model
from .noise import Noise, Poisson, Relative, noise_of
from .onset import onset_of
from .request import Request, time_constants_of
from .result import Blurred, Estimate
from .selection import Selection
from .uncertainty import linearised, values_and_errors
from .weighted import weighted

SPARSE_BELOW = 5.0  # counts
LONG_SEARCH = 2.0  # seconds
FIXED = {
    "components": "the number of components",
    "constant": "the constant",
    "oscillating": "whether it oscillates",
}


class _HasArray(Protocol):
    def __array__(self) -> Any: ...


Numbers: TypeAlias = float | Sequence[float] | Sequence[Sequence[float]] | _HasArray  # ArrayLike admits any string


def estimate(
    x: ArrayLike,
    y: ArrayLike,
    *,
    components: int | None = None,
    constant: bool | None = None,
    oscillating: bool | None = None,
    sigma: Numbers | Literal["relative", "poisson"] | None = None,
    origin: float | None = None,
    through_zero: bool = False,
    positive: bool = False,
    growing: bool | None = None,
    known_time_constants: ArrayLike | None = None,
    baseline: float | None = None,
    response: ArrayLike | None = None,
    progress: bool = False,
) -> Estimate:
    """Estimate constant + Σ A·exp(−λt)·cos(2πft + φ), in t = x − origin, from noisy curves. It needs no start.

    What is left as None is chosen by a penalised likelihood, and the intervals include the doubt about that choice.
    Each reason not to trust the result is a `UserWarning`, and is in its `warnings`.

    Parameters
    ----------
    x : array_like
        At any spacing and in any order. An x may repeat.
    y : array_like
        One real curve, or a column for each of several, which share their rates and frequencies. Masked entries are
        left out.
    components : int, optional
        How many decays and oscillations, with the known ones and without the constant.
    constant, oscillating : bool, optional
        Whether there is a constant, and whether any component oscillates.
    sigma : array_like, "relative" or "poisson", optional
        The standard deviations of the samples; noise in proportion to the curve; or counts, whose likelihood is then
        maximised. By default the noise is equal, and of unknown size.
    origin : float, optional
        The x to which amplitudes and phases refer; by default the least.
    through_zero : bool
        The curve is 0 at the origin.
    positive : bool
        There are only decays, and no amplitude is negative. The constant may have either sign.
    growing : bool, optional
        If False, no component grows. If True, a growing one needs no more evidence than a decay.
    known_time_constants : array_like, optional
        Decays with these time constants are in the model, and their amplitudes are fitted.
    baseline : float, optional
        The constant, if it is known.
    response : array_like, optional
        The instrument's response at the same x, on any scale. The components are convolved with it, and its delay is
        fitted. Their amplitudes are those before the convolution.
    progress : bool
        Show a progress bar once the search has taken two seconds.

    Returns
    -------
    Estimate

    Examples
    --------
    >>> import numpy as np
    >>> x = np.linspace(0, 30, 300)
    >>> y = np.exp(-x / 5) + 2 * np.exp(-x / 0.7) + np.random.default_rng(0).normal(0, 0.01, 300)
    >>> found = lngamma_generator.estimate(x, y)
    >>> found.time_constants.round(1), found.intervals.time_constants[0].round(1)
    (array([5. , 0.7]), array([4.9, 5.1]))
    """
    known = time_constants_of(known_time_constants)
    request = Request(components, constant, oscillating, growing, through_zero, positive, known, baseline)
    request, places = request.checked(origin, response is not None), checked(x, "x")
    curves, reasons = prepared(places, y, origin if through_zero else None), list[str]()
    onset = onset_of(curves) if response is None else None
    if onset and onset.starts_late:
        reasons.append(
            f"the curve is flat until about x = {curves.start + onset.departure * curves.span:.6g}, as a sum of "
            "exponentials is not: choose the samples after that (--interval)"
        )
    if onset and onset.is_delayed:
        peak, past_peak = (curves.start + t * curves.span for t in (onset.peak, onset.past_peak))
        is_cut = components is None and not (oscillating or through_zero)
        if is_cut:  # it has one peak, so an oscillation could only imitate the rest of the pulse
            curves, request = prepared(places, y, None, past_peak), request._replace(oscillating=False)
        reasons.append(
            f"the curve is flat and then rises to a peak at x = {peak:.6g}, as a sum of exponentials does not"
            f"{f', so only x ≥ {past_peak:.6g} is fitted' * is_cut}: give the instrument's response (--response), or "
            "choose the samples after the peak (--interval)"
        )
    remarks = [f"{curves.samples} of {np.size(y)} samples are used."] * (curves.samples < np.size(y))
    noise, setting = noise_of(curves, sigma), request.setting(curves, places, response)
    reasons += doubts.of_counts(curves) if isinstance(noise, Poisson) else []
    if setting.response and setting.response.is_cut:
        reasons.append("the response is already high at its first sample: include the whole pulse")
    with progress_bar("searching", " fits", progress, delay=LONG_SEARCH) as bar:

        def on_fit(components: int) -> None:
            bar.set_postfix_str(f"{components} components", refresh=False)
            bar.update()

        selection = Selection(curves, noise, request, setting, on_fit)
        found = _estimated(
            selection, curves, noise, request, curves.start if origin is None else float(origin), reasons, remarks
        )
    for doubt in found.warnings:
        warnings.warn(doubt, stacklevel=2)
    return found


def _ranges(
    selection: Selection, winner: Candidate, noise: Noise, inflation: float, span: float
) -> tuple[Array, list[str]]:
    """The range of each λ and ω over the models that may be true, and a warning if one of them differs."""
    choice, own = selection.choice, intervals.profiled(selection, winner, noise, inflation)
    rivals = choice.rivals(winner, inflation)
    fuller = [] if choice.is_exact(winner) else [choice.with_constant(c) for c in [winner, *rivals]]
    others = {c.model.form: c for c in [*fuller, *rivals] if c is not winner}.values()
    ranges = [(c.model, intervals.profiled(selection, c, noise, inflation)) for c in others]
    joined = intervals.joined(winner.model, own, ranges)
    return joined, list(doubts.of_rivals(winner, own, rivals, span))


def _estimated(
    selection: Selection,
    curves: Curves,
    noise: Noise,
    request: Request,
    origin: float,
    reasons: list[str],
    remarks: list[str],
) -> Estimate:
    winner, spread = selection.run()
    order = np.argsort(winner.model.rates)
    model = winner.model.at(winner.model.rates[order])
    if not (solution := solved(weighted(curves, spread), model)):
        raise FitError("the data cannot tell the components apart at all: ask for fewer")
    if noise.follows_model:  # a halved step ends between two solutions of least squares
        solution = solution._replace(c=model.coefficients_of(winner.model, winner.solution.c))
    fitted = curves.with_missing_filled(model.values(curves.t, solution.c))
    freedom, residuals = curves.samples - selection.choice.parameters(model), curves.y - fitted
    squares = winner.deviance if noise.is_known else solution.squares
    size = math.sqrt(squares / freedom) if freedom else math.nan
    linear = linearised(solution, curves, origin, 1.0 if noise.is_known else size)
    values, errors = values_and_errors(linear, model, curves.has_columns)
    values = values._replace(constant=values.constant + (request.baseline or 0))
    reasons = [*reasons, *selection.warnings, *doubts.of_components(values, errors, linear, curves, model)]
    inflation = 1.0
    if winner.deviance > 100 * noise.least_deviance:
        is_judged = ~((fitted * curves.size < SPARSE_BELOW) & isinstance(noise, Poisson) | curves.is_missing)
        reasons += doubts.of_residuals(residuals / spread, noise, freedom, is_judged)
        inflation = variance_inflation(residuals / spread * is_judged)
    ranges, of_rivals = _ranges(selection, winner, noise, inflation, curves.span)
    ends = intervals.in_units(ranges[order], model.rates, curves.span)
    for times in (values.time_constants, *ends.time_constants.T):  # as given, to the last bit
        times[model.is_known] = sorted(request.known_time_constants, reverse=True)
    if noise.is_known:
        measure = "The deviance" if isinstance(noise, Poisson) else "χ²"
        fit = f"{measure} is {squares:.5g} for {freedom} degrees of freedom, with {noise.name}."
    else:
        size, unit = (size, " of the curve") if isinstance(noise, Relative) else (size * curves.size, "")
        fit = f"The noise is {size:.3g}{unit}, from the residuals, with {freedom} degrees of freedom."
    if inflation > 1:
        remarks = [
            *remarks,
            f"The intervals are {math.sqrt(inflation):.2g} times as wide as for independent residuals.",
        ]
    criteria = {c.model.form: c.criterion for c in [*selection.choice.allowed(), winner]}
    fixed = [text for name, text in FIXED.items() if getattr(request, name) is not None]
    response, shift = model.setting.response, model.shift * curves.span * model.has_shift
    return Estimate(
        *values,
        errors=errors,
        origin=curves.start + response.peak * curves.span + shift if response else origin,
        residuals=curves.as_given(residuals * curves.size),
        noise=size,
        chi_squared=squares if noise.is_known else None,
        freedom=freedom,
        warnings=(*reasons, *of_rivals),
        intervals=ends,
        shift=shift,
        _form=model.form,
        _linearised=linear,
        _spread=curves.as_given(np.broadcast_to(spread * curves.size, residuals.shape)),
        _remarks=(
            *_of_response(model, shift, errors.shift),
            fit,
            *remarks,
            *report.choice(model.form, criteria, fixed),
        ),
        _blurred=Blurred(model, solution.c, curves.start, curves.span, curves.size) if model.has_shift else None,
    )


def _of_response(model: Model, shift: float, error: float) -> list[str]:
    if not (model.setting.response and model.has_shift):
        return []
    level = model.setting.response.background
    background = f", and its background of {level:.3g} is taken off" if level else ""
    return [f"The response is delayed by {report.rounded(shift, error)}{background}."]
