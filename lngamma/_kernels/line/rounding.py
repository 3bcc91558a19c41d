"""How an estimate of either grade becomes the nearest double or float32."""

from __future__ import annotations

from typing import NamedTuple

from ..._arithmetic import DD, Number, fma, same_single, select
from ..._elementary.constants import NAN
from ..._elementary.graded import Scale, renormalised

SHORT_ERROR = 2.0**-37  # of any short value, relative to its terms


class Estimate(NamedTuple):
    value: Number
    terms: Number | None = None  # the size of what was added up, where that may be far above the value
    scale: Scale | None = None  # still to be applied to the value


def scaled_by(value: Number, found: Estimate) -> Number:
    return found.scale.times(value) if found.scale else value


def nearest_double(found: Estimate) -> Number:
    return scaled_by(found.value.rounded, found)


def rounded_to_odd(found: Estimate) -> Number:
    """Of the two doubles around the value, the one whose last bit is set. Rounding it to float32 rounds the value."""
    if not isinstance(value := renormalised(found.value), DD):
        return nearest_double(found)
    bits = value.hi.bits
    inner = select((value.lo < 0) ^ (value < 0), bits.apply("sub", 1).as_real, value.hi)
    odd = inner.bits.apply("or", 1).as_real
    return scaled_by(select((value.lo.size > 0) & value.is_finite, odd, found.value.rounded), found)


def single_if_sure(found: Estimate) -> Number:
    """A short value, or NaN where its error could change the nearest float32."""
    value = scaled_by(found.value, found)
    terms = value if found.terms is None else scaled_by(found.terms, found)
    return select(same_single(fma(terms, -SHORT_ERROR, value), fma(terms, SHORT_ERROR, value)), value, NAN)
