"""Between double-double numbers and the (hi, lo) pairs of doubles in which a ufunc passes them."""

from __future__ import annotations

from collections.abc import Callable

from .._arithmetic import DD, Complex, Number, select
from .._arithmetic.double_double import ordered_sum, two_sum

Pair = tuple[Number, Number]


def partwise(function: Callable[..., Number], *values: Number) -> Number:
    real = function(*(value.re for value in values))
    is_complex = any(isinstance(value, Complex) for value in values)
    return Complex(real, function(*(value.im for value in values))) if is_complex else real


def _renormalised(hi: Number, lo: Number) -> Number:
    """hi + lo with the nearest double in front. A zero keeps its sign, and an infinity has no low part."""
    total = two_sum(hi, lo)
    return select(lo.equals(0), hi, select(total.is_finite, total, total.hi))


def joined(hi: Number, lo: Number) -> Number:
    return partwise(_renormalised, hi, lo)


def leading(z: Number) -> Number:
    return partwise(lambda x: x.hi, z)


def apart(z: Number) -> Pair:
    def tidy(x: Number) -> Number:
        assert isinstance(x, DD)
        return _renormalised(x.hi, select(x.is_finite, x.lo, 0))

    z = partwise(tidy, z)
    return leading(z), partwise(lambda x: x.lo, z)


def careful_sum(a: DD, b: DD) -> Number:
    """Accurate relative to the result, however much cancels."""
    high, low = two_sum(a.hi, b.hi), two_sum(a.lo, b.lo)
    first = two_sum(high.hi, high.lo + low.hi)
    return ordered_sum(first.hi, first.lo + low.lo)


def or_plain(value: Number, plain: Number) -> Pair:
    """Where the result is zero, infinite or NaN, what doubles give."""
    return apart(partwise(lambda x, y: select(x.size > 0, x, y), value, value.like(plain)))
