"""Ratios of factorials, good to 30 digits, so that they round as their exact values do."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from .._arithmetic import DD, Mask, Number, Rows, cases, exponent, iterate, maximum, minimum, rint, select, split
from .._elementary.constants import LN2
from .._elementary.graded import LONG, log, tidied
from .._elementary.scaling import is_whole, ldexp

LAST_FACTORIAL = 1023
LONGEST_PRODUCT = 32  # a whole difference up to this is multiplied out, at any size
PRODUCT_BITS = 1000  # but only while the product stays below 2 to this power
ONLY_INTEGERS = 2.0**53  # from here a ratio of this kind is whole, and can lie halfway between two doubles
ROUNDING = 2.0**-90  # a ratio this near 1 is 1
OUT_OF_RANGE = 2000  # powers of two


class Scaled(NamedTuple):
    """mantissa·2**twos."""

    mantissa: Number
    twos: Number

    def times(self, other: Scaled) -> Scaled:
        return Scaled(self.mantissa * other.mantissa, self.twos + other.twos)

    def over(self, other: Scaled) -> Scaled:
        return Scaled(self.mantissa / other.mantissa, self.twos - other.twos)

    def _limited(self, limit: float) -> Number:
        return minimum(maximum(self.twos, -limit), limit)

    def value(self) -> Number:
        whole = ldexp(tidied(self.mantissa), self._limited(OUT_OF_RANGE))
        assert isinstance(whole, DD)
        return select(whole.is_finite & (whole.size >= ONLY_INTEGERS), whole.hi + rint(whole.lo), whole.hi)

    def logarithm(self) -> Number:
        """Of the size."""
        near = self._limited(OUT_OF_RANGE / 2)
        value = (log(abs(tidied(self.mantissa)), LONG, twos=near) + DD(self.twos - near) * LN2).rounded
        return select(value.size < ROUNDING, 0, value)


@cache
def _factorials() -> Rows:
    values = accumulate(range(1, LAST_FACTORIAL + 1), mul, initial=1)
    return Rows([(*split(Fraction(value, 1 << value.bit_length())), value.bit_length()) for value in values])


def factorial(n: Number) -> Scaled:
    high, low, twos = _factorials()[n]
    return Scaled(DD(high, low), twos)


def is_count(n: Number) -> Mask:
    return is_whole(n) & (n >= 0)


def is_short(start: Number, count: Number) -> Mask:
    """Whether `rising` may multiply these factors out."""
    bits = count.hi * (exponent(start.size + 2 * LONGEST_PRODUCT) + 2)
    return is_count(count) & (count <= LONGEST_PRODUCT) & (bits < PRODUCT_BITS)


def rising(start: Number, count: Number) -> Number:
    """start·(start + 1)···(start + count − 1)."""
    product: Number = iterate(
        lambda state: (state[0] * (start + state[1]), state[1] + 1),
        (start.like(1), count.hi.like(0)),
        during=lambda state: state[1] < minimum(count.hi, LONGEST_PRODUCT),
    )[0]
    return product


def has_binomial(k: Number, rest: Number) -> Mask:
    """Whether `binomial` serves. k must be the smaller, if both are whole."""
    return is_count(k) & is_count(rest) & ((k + rest <= LAST_FACTORIAL) | is_short(rest, k))


def binomial(k: Number, rest: Number) -> Scaled:
    """(k + rest)!/(k!·rest!)."""
    falling: Scaled = cases(
        (k + rest > LAST_FACTORIAL, lambda: Scaled(rising(rest + 1, k), k.hi.like(0))),
        otherwise=lambda: factorial(k + rest).over(factorial(rest)),
    )
    return falling.over(factorial(k))
