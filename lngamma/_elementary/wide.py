"""Double-double numbers with an exponent of their own, for sums whose terms leave the range though the sum does not."""

from __future__ import annotations

from typing import NamedTuple

from .._arithmetic import Constant, Number, maximum, minimum, power_of_two, select, widened
from .graded import tidied
from .scaling import ldexp, normalised

OF_ZERO = -(2.0**30)  # the exponent of 0, which any other outweighs
NEGLIGIBLE, OUT_OF_RANGE = -900.0, 2000.0  # powers of two


class Wide(NamedTuple):
    """mantissa·2**twos. Sums renormalise the mantissa, and products let it drift."""

    mantissa: Number
    twos: Number

    def plus(self, other: Wide) -> Wide:
        top = maximum(self.twos, other.twos)
        a, b = (part.mantissa.scaled(power_of_two(maximum(part.twos - top, NEGLIGIBLE))) for part in (self, other))
        return wide(a + b, top)

    def minus(self, other: Wide) -> Wide:
        return self.plus(other.by(-1))

    def times(self, other: Wide) -> Wide:
        return Wide(self.mantissa * other.mantissa, self.twos + other.twos)

    def over(self, other: Wide) -> Wide:
        return Wide(tidied(self.mantissa) / tidied(other.mantissa), self.twos - other.twos)

    def by(self, factor: Number | Constant) -> Wide:
        """Times a number of moderate size."""
        return self if factor == 1 else Wide(self.mantissa * factor, self.twos)

    def value(self) -> Number:
        unit, twos = normalised(self.mantissa.rounded)
        return ldexp(unit, minimum(maximum(self.twos + twos, -OUT_OF_RANGE), OUT_OF_RANGE))


def wide(z: Number, twos: Number | float = 0) -> Wide:
    unit, own = normalised(widened(z))
    return Wide(unit, select(z.size > 0, own + twos, OF_ZERO))
