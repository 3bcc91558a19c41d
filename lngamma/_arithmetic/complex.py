"""Complex numbers over doubles or double-doubles."""

from __future__ import annotations

from collections.abc import Callable

from .number import Number, Operand, common, fma
from .real import ZERO, Mask, Real, sqrt


class Complex(Number):
    rank = 2

    def __init__(self, re: Operand, im: Operand) -> None:
        self._re, self._im, _ = common(re, im, ZERO)
        if self._re.rank >= self.rank:
            raise TypeError(f"a {type(self._re).__name__} cannot be a part of a complex number")

    def like(self, value: Operand) -> Number:
        parts = (value.re, value.im) if isinstance(value, Complex) else (value, 0)
        return Complex(*(self.re.like(part) for part in parts))

    def map(self, function: Callable[[Real], Number]) -> Number:
        return Complex(self.re.map(function), self.im.map(function))

    @property
    def re(self) -> Number:
        return self._re

    @property
    def im(self) -> Number:
        return self._im

    @property
    def hi(self) -> Real:
        return self.re.hi

    @property
    def on_the_line(self) -> Real:
        raise TypeError("a complex number has no order, sign or nearest integer; take `re`, `im` or `size`")

    @property
    def rounded(self) -> Number:
        return Complex(self.re.rounded, self.im.rounded)

    @property
    def precision(self) -> str:
        return self.re.precision

    @property
    def size(self) -> Number:
        x, y = self.re.size, self.im.size
        larger = (x > y).choose(x.hi, y.hi)
        assert isinstance(larger, Real)
        return larger

    @property
    def norm(self) -> Number:
        return fma(self.re, self.re, self.im * self.im)

    def __abs__(self) -> Number:
        """Unscaled, and only in doubles."""
        return sqrt(self.norm)

    def equals(self, other: Operand) -> Mask:
        re, im = (other.re, other.im) if isinstance(other, Number) else (other, 0)
        return self.re.equals(re) & self.im.equals(im)

    @property
    def is_nan(self) -> Mask:
        return self.re.is_nan | self.im.is_nan

    @property
    def is_finite(self) -> Mask:
        return self.re.is_finite & self.im.is_finite

    def conjugate(self) -> Number:
        return Complex(self.re, -self.im)

    def _plus(self, other: Complex) -> Number:
        return Complex(self.re + other.re, self.im + other.im)

    def _times(self, other: Complex) -> Number:
        return self._fma(other, self.like(0))

    def _squared(self) -> Number:
        return Complex(fma(self.re, self.re, -self.im * self.im), (self.re + self.re) * self.im)

    def _over(self, other: Complex) -> Number:
        """Unscaled: the square of the divisor must be in range."""
        if other.im.hi is ZERO:
            return Complex(self.re / other.re, self.im / other.re)
        return self * other.conjugate() * (1 / other.norm)

    def _fma(self, factor: Complex, addend: Number) -> Number:
        return Complex(
            fma(self.re, factor.re, fma(-self.im, factor.im, addend.re)),
            fma(self.re, factor.im, fma(self.im, factor.re, addend.im)),
        )


def times_i(z: Number) -> Number:
    return Complex(-z.im, z.re)
