"""What the caller has fixed of the model, checked."""

from __future__ import annotations

import math
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..limits import MAX_COMPONENTS, check_count
from ..precision import Array
from ..problem.samples import checked
from .curves import Curves
from .model import Form, Setting
from .pulse import pulse_of
from .response import Response


class Request(NamedTuple):
    components: int | None
    constant: bool | None
    oscillating: bool | None
    growing: bool | None
    through_zero: bool
    positive: bool
    known_time_constants: tuple[float, ...]
    baseline: float | None
    period: float | None

    def allows(self, form: Form) -> bool:
        if self.through_zero and not form.components and (self.baseline or (form.constant and not self.constant)):
            return False  # that constant would be 0
        return self.components in (None, form.components) and self.oscillating in (None, form.oscillations > 0)

    def checked(self, origin: float | None, has_response: bool) -> Request:
        """With what its options imply for each other."""
        if self.components is not None:
            check_count("components", self.components, 0, MAX_COMPONENTS)
        flags = {
            name: getattr(self, name) for name in ("constant", "oscillating", "growing", "through_zero", "positive")
        }
        for name, value in flags.items():
            if np.ndim(value) or value not in (None, True, False):
                raise ValueError(f"{name} must be True or False, not {value!r}")
        for name, value in (("origin", origin), ("baseline", self.baseline), ("period", self.period)):
            if value is not None and not (isinstance(value, Real) and math.isfinite(value)):
                raise ValueError(f"the {name} must be a finite number, not {value!r}")
        constant, oscillating, growing, through_zero, positive = (v if v is None else bool(v) for v in flags.values())
        known, has_baseline = len(self.known_time_constants), self.baseline is not None
        sought = (MAX_COMPONENTS if self.components is None else self.components) - known
        conflicts = {
            f"there are {known} known time constants, and at most {sought + known} components in all": sought < 0,
            "a model with no components to find cannot oscillate": oscillating and not sought,
            "positive allows only decays, and so no oscillation or growth": positive and (oscillating or growing),
            f"the period must be positive, not {self.period}": self.period is not None and self.period <= 0,
            "what is left of earlier pulses cannot grow: give no growing with a period": self.period and growing,
            "a model with no constant has no baseline": constant is False and self.baseline,
            "positive decays pass through zero only with a constant that is fitted": (
                positive and through_zero and (constant is False or has_baseline)
            ),
            "the response says when the components start: give no origin or through_zero with it": (
                has_response and (through_zero or origin is not None)
            ),
        }
        for conflict in filter(conflicts.get, conflicts):
            raise ValueError(conflict)
        return self._replace(
            constant=False if has_baseline else True if positive and through_zero else constant,
            oscillating=False if positive else oscillating,
            growing=False if positive or self.period else growing,
            through_zero=bool(through_zero),
            positive=bool(positive),
        )

    def setting(self, curves: Curves) -> Setting:
        """In the curves' units."""
        rates = tuple(curves.span / time for time in self.known_time_constants)
        baseline = float(self.baseline or 0) / curves.size
        if abs(baseline) > 1e12 or not all(1e-100 < rate < 1e100 for rate in rates):
            raise ValueError(
                "the baseline or a known time constant is out of all proportion to the data: check its unit"
            )
        return Setting(self.through_zero, self.positive, rates, baseline)

    def response(self, curves: Curves, x: Array, given: ArrayLike, is_dead: Array) -> Response:
        """`is_dead` marks the rows in which the data have dead channels."""
        if len(samples := checked(given, "response")) != len(x):
            raise ValueError(f"the response must be sampled at the same x, and has {len(samples)} values for {len(x)}")
        period = self.period and float(self.period) / curves.span
        return Response(pulse_of((x - curves.start) / curves.span, samples, period, is_dead), period)


def time_constants_of(given: ArrayLike | None) -> tuple[float, ...]:
    times = checked(np.atleast_1d([] if given is None else given), "known_time_constants")
    if (times <= 0).any() or len(np.unique(times)) < len(times):
        raise ValueError(f"known time constants must be positive and differ from each other, not {times.tolist()}")
    return tuple(times.tolist())
