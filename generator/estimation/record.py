"""Prepares a record for the search: leaves out what is not the curve, and allows for the response's noise."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import FitError
from ..precision import Array
from .counts import are_counts, are_whole, dead_channels
from .curves import Curves, prepared
from .model import Setting
from .noise import LEAST_SMOOTHED_COUNT, Noise, Poisson, noise_of
from .pulse import Pulse
from .report import beside, listed
from .request import Request
from .response_noise import shared_errors
from .selection import Selection
from .stretch import SHORT, ShortFit, Stretch, stretch_of

FEWEST_COUNTS = 1 / 60  # in a response, over those of a curve; with fewer, its noise is not allowed for well
MOST_NAMED = 4  # edges, or runs of dead channels


class Record(NamedTuple):
    """What the caller gave, and which samples [row, curve] are left out of it."""

    x: Array
    y: ArrayLike
    sigma: ArrayLike | str | None
    is_left_out: Array

    def curves(self, start: float | None = None) -> Curves:
        return prepared(self.x, self.y, start, self.is_left_out)

    def within(self, low: float, high: float) -> Record:
        return self._replace(is_left_out=self.is_left_out | ((self.x < low) | (self.x > high))[:, None])


def _some(names: list[str]) -> str:
    return listed(names if len(names) <= MOST_NAMED else [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED} more"])


def without_dead_channels(record: Record, curves: Curves) -> tuple[Record, list[str]]:
    """And the warning that says so."""
    is_dead, is_poisson = np.zeros(curves.y.shape, bool), isinstance(record.sigma, str) and record.sigma == "poisson"
    for curve in np.flatnonzero((curves.y == 0).any(axis=0)):
        counts = curves.y[is_present := ~curves.is_missing[:, curve], curve] * curves.size
        if (are_whole if is_poisson else are_counts)(counts):
            is_dead[is_present, curve] = dead_channels(counts)
    if not is_dead.any():
        return record, []
    x, runs = record.x[curves.order], np.flatnonzero(np.diff(np.r_[False, is_dead.any(axis=1), False])).reshape(-1, 2)
    names = [f"{x[first]:.6g}" + f" to {x[end - 1]:.6g}" * (end > first + 1) for first, end in runs.tolist()]
    is_left_out = np.zeros((curves.rows, curves.y.shape[1]), bool)
    is_left_out[curves.order] = is_dead
    return record._replace(is_left_out=is_left_out), [
        f"the counter records nothing at x = {_some(names)}, though the neighbouring counts rule that out: these "
        "channels are taken to be dead, and are left out"
    ]


def _cause(stretch: Stretch, curves: Curves, x: Array) -> str:
    if stretch.peak is not None:
        later = f", and has an edge after x = {x[stretch.end - 1]:.6g}" * (stretch.end < len(x))
        return f"is flat and then rises to a peak at x = {curves.start + stretch.peak * curves.span:.6g}{later}"
    places = _some([f"{x[edge]:.4g}" for edge in stretch.edges])
    return f"has {'an edge' if len(stretch.edges) == 1 else 'edges'} near x = {places}"


def within_stretch(
    record: Record, curves: Curves, request: Request, on_fit: Callable[[int], object]
) -> tuple[Record, Request, list[str]]:
    """Cut to the stretch that a short sum fits, unless the request is for a model of the whole; and the warning."""
    x, free = record.x[curves.order], request._replace(components=None, through_zero=False)
    spread = noise_of(curves, record.sigma).spread * curves.size

    def fit(first: int, end: int, follows_pulse: bool, most: int = SHORT) -> ShortFit | None:
        wish = free._replace(oscillating=False if follows_pulse else request.oscillating and None)
        try:
            part = record.within(x[first], x[end - 1]).curves()
            selection = Selection(part, noise_of(part, record.sigma), wish, wish.setting(part), on_fit)
            winner = selection.run(most)[0]
        except (FitError, ValueError):  # such as too few different x
            return None
        residuals = part.as_given((part.y - selection.choice.means(winner.solution)) * part.size)
        residuals = np.nan_to_num(residuals.reshape(curves.rows, -1)[curves.order] / spread)
        shortest = part.span / curves.span / winner.model.rates.real.max(initial=1e-9)
        return ShortFit(winner.model.waves, shortest, residuals[first:end])

    if not (stretch := stretch_of(curves, fit)):
        return record, request, []
    low, high, is_pulse = x[stretch.first], x[stretch.end - 1], stretch.peak is not None
    step = float(np.diff(np.unique(x)).min())
    ends = beside(low, low - step), beside(high, high + step)
    option, remedy = f"--interval {ends[0]} {ends[1]}", "give the instrument's response (--response), or " * is_pulse
    doubt = f"the curve {_cause(stretch, curves, x)}, as a sum of exponentials does not"
    if request.components is not None or request.through_zero or (is_pulse and request.oscillating):
        return record, request, [f"{doubt}: {remedy}fit only the stretch that a short sum follows ({option})"]
    # The curve has one peak, so an oscillation could only imitate the rest of the pulse.
    request = request._replace(oscillating=False) if is_pulse else request
    doubt += f", so only a stretch of it is fitted: {remedy}choose the samples yourself (these are {option})"
    doubt += ". Amplitudes and their fractions refer to its start, unless you give --origin"
    return record.within(low, high), request, [doubt]


def allow_for_response(
    curves: Curves, noise: Noise, request: Request, setting: Setting, on_fit: Callable[[int], object]
) -> None:
    """Adds the errors of a response that is counts to the noise, if that is known. They depend on a first fit."""
    if not (noise.is_known and setting.response and setting.response.pulse.variances.any()):
        return
    if isinstance(noise, Poisson):  # a mean that is itself noisy may well be below 0
        noise.least_count = LEAST_SMOOTHED_COUNT
    wish = request._replace(components=None, growing=False, oscillating=request.oscillating or False)
    try:
        winner = (selection := Selection(curves, noise, wish, setting, on_fit)).run(SHORT)[0]
    except FitError:  # the search itself will say so
        return
    for _ in range(2):  # the errors change the means, and with them the weights
        spread = noise.respread(noise.spread / 10, selection.choice.means(winner.solution))
        if errors := shared_errors(curves, winner.solution, spread):
            noise.share(errors)


def doubts_of_response(curves: Curves, noise: Noise, pulse: Pulse) -> Iterator[str]:
    if pulse.is_cut:
        yield "the response is already high at its first sample: include the whole pulse"
    elif pulse.left_in:
        yield (
            "the response has too few samples ahead of its pulse to show its background, and ends at "
            f"{pulse.left_in:.3g}: if that is background, subtract it, or it will imitate a slow component"
        )
    if isinstance(noise, Poisson) and pulse.variances.any():
        share = pulse.values.sum() ** 2 / pulse.variances.sum() / (curves.y.sum(axis=0).max() * curves.size)
        if share < FEWEST_COUNTS:
            yield (
                f"the response has about {1 / share:.0f} times fewer counts than the decay, which is too few to allow "
                "for its noise: components may be false, so measure it for longer"
            )
