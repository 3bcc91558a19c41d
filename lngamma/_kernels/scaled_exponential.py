"""A number of extended range times an exponential, where only their product is within the range of doubles."""

from __future__ import annotations

from .._arithmetic import DD, Number, select
from .._elementary.constants import LN2
from .._elementary.exponential import exp_times
from .._elementary.extended import Extended
from .._elementary.scaling import normalised
from .poles import undefined


def times_exponential(factor: Extended, power: Number, headroom: float = 1) -> Number:
    unit, log2_scale = normalised(factor.mantissa.rounded)
    value = exp_times(power.scaled(1 / headroom) + DD(factor.log2_scale + log2_scale) * LN2, unit)
    return select(unit.size.equals(0), 0, select(unit.is_nan, undefined(unit), value))
