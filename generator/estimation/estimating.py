"""`estimate`: from measured curves to time constants with confidence intervals."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..parallel import progress_bar
from ..problem.samples import checked
from . import doubts
from .noise import Poisson, noise_of
from .record import Record, allow_for_response, doubts_of_response, within_stretch, without_dead_channels
from .request import Request, time_constants_of
from .result import Estimate
from .selection import Selection
from .summary import estimated

LONG_SEARCH = 2.0  # seconds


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
    period: float | None = None,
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
        fitted. Their amplitudes are those before the convolution. If it is counts and the noise is known, its own noise
        is allowed for.
    period : float, optional
        The time between pulses, in units of x. What is left of all earlier pulses is then in the model, and nothing
        grows. The record may be shorter or longer.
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
    request = Request(components, constant, oscillating, growing, through_zero, positive, known, baseline, period)
    request, places = request.checked(origin, response is not None), checked(x, "x")
    record, start = Record(places, y, sigma, np.zeros((len(places), 1), bool)), origin if through_zero else None
    curves = record.curves(start)
    record, reasons = without_dead_channels(record, curves)
    curves = record.curves(start) if reasons else curves
    with progress_bar("searching", " fits", progress, delay=LONG_SEARCH) as bar:

        def on_fit(components: int) -> None:
            bar.set_postfix_str(f"{components} components", refresh=False)
            bar.update()

        if response is None:
            cut, request, of_stretch = within_stretch(record, curves, request, on_fit)
            curves, reasons = curves if cut is record else cut.curves(), reasons + of_stretch
        noise, setting = noise_of(curves, sigma), request.setting(curves)
        reasons += doubts.of_counts(curves) if isinstance(noise, Poisson) else []
        if response is not None:
            is_dead = np.asarray(record.is_left_out.all(axis=1))
            setting = setting._replace(response=(blur := request.response(curves, places, response, is_dead)))
            reasons += doubts_of_response(curves, noise, blur.pulse)
            allow_for_response(curves, noise, request, setting, on_fit)
        remarks = [f"{curves.samples} of {np.size(y)} samples are used."] * (curves.samples < np.size(y))
        selection = Selection(curves, noise, request, setting, on_fit)
        origin = curves.start if origin is None else float(origin)
        found = estimated(selection, curves, noise, request, origin, reasons, remarks)
    for doubt in found.warnings:
        warnings.warn(doubt, stacklevel=2)
    return found
