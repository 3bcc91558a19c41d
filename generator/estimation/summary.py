"""From the search's winner to an `Estimate`: its values, errors, intervals and warnings."""

from __future__ import annotations

import math

import numpy as np

from ..errors import FitError
from ..precision import Array
from . import doubts, intervals, report
from .choice import Candidate
from .correlation import variance_inflation
from .curves import Curves
from .least_squares import solved
from .lifetimes import lifetimes_of
from .model import Model
from .noise import Noise, Poisson, Relative
from .request import Request
from .result import Blurred, Estimate
from .selection import Selection
from .uncertainty import linearised, values_and_errors

SPARSE_BELOW = 5.0  # counts
FIXED = {
    "components": "the number of components",
    "constant": "the constant",
    "oscillating": "whether it oscillates",
}


def _ranges(
    selection: Selection, winner: Candidate, noise: Noise, inflation: float, span: float
) -> tuple[Array, list[str]]:
    """The range of each λ and ω over the models that may be true, and a warning if one of them differs."""
    choice, own = selection.choice, intervals.Profiles(selection, winner, noise, inflation)
    ranges = np.reshape([own.of(k, signal) for k, signal in enumerate(own.signals)], (-1, 2, 2))
    rivals = choice.rivals(winner, inflation)
    fuller = [] if choice.is_exact(winner) else [choice.with_constant(c) for c in [winner, *rivals]]
    others = {c.model.form: c for c in [*fuller, *rivals] if c is not winner}
    profiles = {form: intervals.Profiles(selection, c, noise, inflation) for form, c in others.items()}
    with_faint = [(c, intervals.faint_rates(own, profiles[c.model.form])) for c in rivals]
    return intervals.joined(own, ranges, [*profiles.values()]), list(doubts.of_rivals(winner, ranges, with_faint, span))


def estimated(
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
    if not (solution := solved(selection.maximiser.every_sample(spread), model)):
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
    response = model.setting.response
    lifetimes, their_errors = lifetimes_of(linear, model, None if response else request.period, curves.has_columns)
    vars(errors).update(their_errors._asdict())
    reasons = [*reasons, *selection.warnings, *doubts.of_components(values, errors, linear, curves, model)]
    inflation = 1.0
    if winner.deviance > 100 * noise.least_deviance:
        is_judged = ~((fitted * curves.size < SPARSE_BELOW) & isinstance(noise, Poisson) | curves.is_missing)
        independent = (curves.y - noise.adjusted(fitted)[0]) / spread
        reasons += doubts.of_residuals(independent, noise, freedom, is_judged)
        inflation = variance_inflation(independent * is_judged)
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
            f"Within each model, correlated residuals make the intervals {math.sqrt(inflation):.2g} times as wide.",
        ]
    criteria = {c.model.form: c.criterion for c in [*selection.choice.allowed(), winner]}
    fixed = [text for name, text in FIXED.items() if getattr(request, name) is not None]
    shift = model.shift * curves.span * model.has_shift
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
        **lifetimes._asdict(),
        shift=shift,
        _period=request.period,
        _form=model.form,
        _linearised=linear,
        _spread=curves.as_given(np.broadcast_to(spread * curves.size, residuals.shape)),
        _remarks=(
            *_of_response(model, shift, errors.shift, noise),
            *_of_period(request.period, bool(response)),
            fit,
            *remarks,
            *report.choice(model.form, criteria, fixed),
        ),
        _blurred=Blurred(model, solution.c, curves.start, curves.span, curves.size) if model.has_shift else None,
    )


def _of_response(model: Model, shift: float, error: float, noise: Noise) -> list[str]:
    if not (model.setting.response and model.has_shift):
        return []
    level = model.setting.response.pulse.background
    background = f", and its background of {level:.3g} is taken off" if level else ""
    counted = ["The response is counts, and the fit and its errors allow for their noise."] * bool(noise.shared)
    return [f"The response is delayed by {report.rounded(shift, error)}{background}.", *counted]


def _of_period(period: float | None, has_response: bool) -> list[str]:
    which = "The amplitudes are" if has_response else "The amplitudes include earlier pulses, and the fractions are"
    return [f"The pulses are {period:g} apart. {which} those of one pulse."] if period else []
