"""A number of extended range times an exponential, where only their product is within the range of doubles."""

from __future__ import annotations

from .._arithmetic import DD, Number, select
from .._elementary.constants import LN2
from .._elementary.exponential import exp_times
from .._elementary.scaling import normalised
from .._elementary.wide import Wide
from .poles import undefined


def times_exponential(factor: Wide, power: Number, headroom: float = 1) -> Number:
    unit, twos = normalised(factor.mantissa.rounded)
    value = exp_times(power.scaled(1 / headroom) + DD(factor.twos + twos) * LN2, unit)
    return select(unit.size.equals(0), 0, select(unit.is_nan, undefined(unit), value))
