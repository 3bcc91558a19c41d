"""What real, double-double and complex numbers have in common."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from .graph import Symbolic

if TYPE_CHECKING:
    from .real import Mask, Real

# A Fraction stays exact until it meets a number, which rounds it to its own precision.
Constant: TypeAlias = float | Fraction


class Number(Symbolic):
    """Operators bring both operands to the wider type, which then does the work.

    Comparisons look at the leading double only; they choose regions, not digits. An operation that would drop a part
    of a number raises TypeError. `re`, `hi` and `rounded` are the ways to ask for that.
    """

    rank = 0

    def like(self, value: Operand) -> Number:
        """A constant, or a number of this type or a narrower one, as this type."""
        raise NotImplementedError

    def holding(self, other: Number) -> Number:
        """A number of the narrowest type that holds both, where the other's rank is no higher."""
        return self.map(other.re.like) if other.re.rank > self.re.rank else self

    def map(self, function: Callable[[Real], Number]) -> Number:
        """Apply an exact linear operation to every double in this number."""
        raise NotImplementedError

    def _plus(self, other: Any) -> Number:
        raise NotImplementedError

    def _times(self, other: Any) -> Number:
        raise NotImplementedError

    def _over(self, other: Any) -> Number:
        raise NotImplementedError

    def _fma(self, factor: Any, addend: Any) -> Number:
        raise NotImplementedError

    def _squared(self) -> Number:
        return self * self

    def __abs__(self) -> Number:
        raise NotImplementedError

    @property
    def hi(self) -> Real:
        """The leading double of the real part."""
        raise NotImplementedError

    @property
    def on_the_line(self) -> Real:
        """The leading double, for operations that have a meaning only on the real line."""
        return self.hi

    @property
    def re(self) -> Number:
        return self

    @property
    def im(self) -> Number:
        return self.like(0)

    @property
    def rounded(self) -> Number:
        """The nearest number made of plain doubles."""
        return self

    @property
    def precision(self) -> str:
        """Which tables serve this type: "double" or "quad"."""
        return "double"

    @property
    def size(self) -> Number:
        """max(|Re|, |Im|) as a double."""
        return abs(self.hi)

    @property
    def norm(self) -> Number:
        """The squared modulus."""
        return self * self

    def conjugate(self) -> Number:
        return self

    def scaled(self, power_of_two: Operand) -> Number:
        """The exact product with ± a power of two."""
        return self.map(lambda part: part * power_of_two)

    def __neg__(self) -> Number:
        return self.map(lambda part: -part)

    def __add__(self, other: Operand) -> Number:
        a, b = common(self, other)
        return a._plus(b)

    def __mul__(self, other: Operand) -> Number:
        a, b = common(self, other)
        return a._times(b)

    def __truediv__(self, other: Operand) -> Number:
        a, b = common(self, other)
        return a._over(b)

    def __pow__(self, exponent: int) -> Number:
        if type(exponent) is not int or exponent < 1:
            raise TypeError("** takes a positive int; write any other power as a quotient, or with exp and log")
        if exponent == 1:
            return self
        return self ** (exponent - 1) * self if exponent % 2 else (self ** (exponent // 2))._squared()

    def __rtruediv__(self, other: Constant) -> Number:
        return self.like(other) / self

    def __sub__(self, other: Operand) -> Number:
        return self + -other

    def __rsub__(self, other: Constant) -> Number:
        return -self + other

    __radd__, __rmul__ = __add__, __mul__

    def __lt__(self, other: Operand) -> Mask:
        return self.on_the_line.compare("<", other)

    def __le__(self, other: Operand) -> Mask:
        return self.on_the_line.compare("<=", other)

    def __gt__(self, other: Operand) -> Mask:
        return self.on_the_line.compare(">", other)

    def __ge__(self, other: Operand) -> Mask:
        return self.on_the_line.compare(">=", other)

    def equals(self, other: Operand) -> Mask:
        if isinstance(other, Number) and other.re is not other:
            return other.equals(self)
        return self.on_the_line.compare("==", other)

    @property
    def is_nan(self) -> Mask:
        return ~self.equals(self)

    @property
    def is_finite(self) -> Mask:
        return self.size < float("inf")


Operand: TypeAlias = Number | Constant


def common(*values: Operand) -> list[Number]:
    """The values as one type. At least one must be a number."""
    numbers = [value for value in values if isinstance(value, Number)]
    widest = max(numbers, key=lambda number: number.rank)
    for number in numbers:
        widest = widest.holding(number)
    return [widest.like(value) for value in values]


def fma(a: Operand, b: Operand, c: Operand) -> Number:
    """a·b + c. Nothing else is fused, so a value is the same in scalar and in SIMD code."""
    x, y, z = common(a, b, c)
    return x._fma(y, z)
