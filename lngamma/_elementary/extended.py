"""Double-double numbers with an exponent of their own, for sums whose terms leave the range though the sum does not."""

from __future__ import annotations

from typing import NamedTuple

from .._arithmetic import Constant, Number, maximum, minimum, power_of_two, select, widened
from .graded import renormalised
from .scaling import ldexp, normalised

OF_ZERO = -(2.0**30)  # the exponent of 0, which any other outweighs
NEGLIGIBLE, LARGEST_EXPONENT = -900.0, 2000.0  # binary exponents; `ldexp` reaches the second, which overflows


class Extended(NamedTuple):
    """mantissa·2**log2_scale. Sums renormalise the mantissa, and products let it drift."""

    mantissa: Number
    log2_scale: Number

    def plus(self, other: Extended) -> Extended:
        top = maximum(self.log2_scale, other.log2_scale)
        a, b = (
            part.mantissa.scaled(power_of_two(maximum(part.log2_scale - top, NEGLIGIBLE))) for part in (self, other)
        )
        return extended(a + b, top)

    def minus(self, other: Extended) -> Extended:
        return self.plus(other.by(-1))

    def times(self, other: Extended) -> Extended:
        return Extended(self.mantissa * other.mantissa, self.log2_scale + other.log2_scale)

    def over(self, other: Extended) -> Extended:
        return Extended(renormalised(self.mantissa) / renormalised(other.mantissa), self.log2_scale - other.log2_scale)

    def by(self, factor: Number | Constant) -> Extended:
        """Times a number of moderate size."""
        is_one = not isinstance(factor, Number) and factor == 1
        return self if is_one else Extended(self.mantissa * factor, self.log2_scale)

    def value(self) -> Number:
        unit, log2_scale = normalised(self.mantissa.rounded)
        return ldexp(unit, minimum(maximum(self.log2_scale + log2_scale, -LARGEST_EXPONENT), LARGEST_EXPONENT))


def extended(z: Number, log2_scale: Number | float = 0) -> Extended:
    unit, own = normalised(widened(z))
    return Extended(unit, select(z.size > 0, own + log2_scale, OF_ZERO))
