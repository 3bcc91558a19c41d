"""Double-double arithmetic: a number is the unevaluated sum of two doubles, good to about 2**-104.

Sums are accurate relative to their operands. Products and `fma` leave their low
part a few ulps large, which shortens chains; the next sum renormalises it.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from .number import Constant, Number, Operand, fma
from .real import ZERO, Real, sign


def split(value: Constant) -> tuple[float, float]:
    """A constant as its nearest double and what that leaves."""
    high = float(value)
    return high, float(value - Fraction(high)) if isinstance(value, Fraction) else 0.0


def two_sum(a: Number, b: Number) -> DD:
    """a + b exactly (Knuth)."""
    total = a + b
    if a is ZERO or b is ZERO:
        return DD(total)
    from_b = total - a
    return DD(total, (a - (total - from_b)) + (b - from_b))


def ordered_sum(a: Number, b: Number) -> DD:
    """a + b exactly, for |a| >= |b| (Dekker)."""
    total = a + b
    return DD(total, ZERO if b is ZERO else b - (total - a))


class DD(Number):
    rank = 1

    def __init__(self, hi: Operand, lo: Operand = 0) -> None:
        self._hi, self.lo = Real.of(hi), Real.of(lo)

    def like(self, value: Operand) -> Number:
        if isinstance(value, Number):
            return value if isinstance(value, DD) else DD(value)
        return DD(*split(value))

    def map(self, function: Callable[[Real], Number]) -> Number:
        return DD(function(self.hi), function(self.lo))

    @property
    def hi(self) -> Real:
        return self._hi

    @property
    def rounded(self) -> Number:
        return self.hi + self.lo

    @property
    def precision(self) -> str:
        return "quad"

    def __abs__(self) -> Number:
        return self.scaled(sign(self))

    def _plus(self, other: DD) -> Number:
        if self.hi is ZERO or other.hi is ZERO:
            return other if self.hi is ZERO else self
        total, low = two_sum(self.hi, other.hi), self.lo + other.lo
        return total if low is ZERO else ordered_sum(total.hi, total.lo + low)

    def _times(self, other: DD) -> DD:
        product = self.hi * other.hi
        is_exact = self.hi.is_power_of_two or other.hi.is_power_of_two
        error = ZERO if is_exact else fma(self.hi, other.hi, -product)
        return DD(product, fma(self.lo, other.hi, fma(self.hi, other.lo, error)))

    def _over(self, other: DD) -> Number:
        inverse = 1 / other.hi
        quotient = self.hi * inverse
        remainder = fma(-quotient, other.lo, fma(-quotient, other.hi, self.hi) + self.lo)
        return DD(quotient, remainder * inverse)

    def _fma(self, factor: DD, addend: DD) -> Number:
        product = self._times(factor)
        total = two_sum(product.hi, addend.hi)
        return DD(total.hi, (total.lo + addend.lo) + product.lo)


def low_part(x: Number) -> Real:
    if isinstance(x, DD):
        return x.lo
    Real.of(x)
    return ZERO


def widened(z: Number) -> Number:
    """A real or complex number in double-double precision."""
    return z if z.precision == "quad" else z.map(DD)
