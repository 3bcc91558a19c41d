"""Elementary functions for the real line, in two grades of precision.

A LONG result is a pair hi + lo, good to about 2**-62, so that rounding it nearly always gives the nearest double.
That is far cheaper than double-double, as only the largest terms carry a low part, which may be up to 2**-6 of the
high one. A SHORT result is one double, good to about 2**-39, which nearly always settles the nearest float32.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from .._arithmetic import (
    DD,
    ZERO,
    Complex,
    Jet,
    Number,
    Operand,
    Rows,
    bits_of,
    fma,
    low_part,
    ordered_sum,
    split,
    two_sum,
    widened,
)
from .._arithmetic.real import EXPONENT_BIAS, INTEGER_SHIFT, MANTISSA_BITS
from .._tables import rows_of, table
from .constants import LN2
from .polynomials import coefficients_of, estrin

Grade: TypeAlias = Literal["short", "long"]
SHORT: Grade = "short"
LONG: Grade = "long"
PAIRED_TERMS = {"sine": 4, "cotangent": 5}  # the later terms are below 2**-9 of the sum


def graded(x: Number, grade: Grade) -> Number:
    """x as the type in which the grade does its arithmetic."""
    return widened(x) if grade == LONG else x.rounded


def renormalised(x: Number) -> Number:
    """With the low part below an ulp, as a product of two pairs or a quotient needs."""
    if isinstance(x, Jet):
        return x.termwise(renormalised)
    if isinstance(x, Complex):
        return Complex(renormalised(x.re), renormalised(x.im))
    return ordered_sum(x.hi, x.lo) if isinstance(x, DD) else x


def plus_small(x: Number, small: Operand) -> Number:
    """x + small, where the rounding of `small` is lost in the result's."""
    return DD(x.hi, x.lo + small) if isinstance(x, DD) else x + small


def loose_sum(a: Number, b: Number) -> Number:
    """a + b. Where pairs cancel, the low part of their sum may be the larger, so it can only be added or rounded."""
    if isinstance(a, Complex):
        return Complex(loose_sum(a.re, b.re), loose_sum(a.im, b.im))
    return plus_small(two_sum(a.hi, b.hi), a.lo + low_part(b)) if isinstance(a, DD) else a + b


def close_fma(a: Operand, b: Operand, c: Number) -> DD:
    """a·b + c as a pair, if it is within a factor of two of c, or c is 0."""
    total = fma(a, b, c)
    return DD(total, fma(a, b, c - total))


@cache
def _rows(name: str) -> Rows:
    return Rows(rows_of(table("elementary")[name]))


def log(x: Number, grade: Grade, minus: float = 0, log2_scale: Number = ZERO) -> Number:
    """ln(x·2**log2_scale) − minus for a positive normal x. The long grade's absolute error is 2**-68."""
    rows = _rows("log_rows")
    below_index = MANTISSA_BITS - (len(rows.rows) - 1).bit_length()
    nudged = x.hi.bits.apply("add", 1 << (below_index - 1))  # so that the top bits give the nearest row
    inverse, high, low = rows.at(nudged.apply("lshr", below_index))
    mantissa = x.hi.bits.apply("sub", nudged.apply("and", -1 << MANTISSA_BITS)).apply("add", bits_of(1.0)).as_real
    k = nudged.apply("lshr", MANTISSA_BITS).apply("or", bits_of(INTEGER_SHIFT)).as_real - (
        INTEGER_SHIFT + EXPONENT_BIAS
    )
    k, r = k + log2_scale, fma(mantissa, inverse, -1)
    square = r * r
    tail = estrin(coefficients_of("log1p", grade), r, square)
    if grade == SHORT:
        return fma(k, LN2, high - minus) + fma(square, tail, r + low)
    unit = 2 ** table("elementary")["log_rows"]["exact_bits"]
    ln2_high = Fraction(round(LN2 * unit), unit)
    leading = ordered_sum(fma(k, ln2_high, high - minus), r)
    rest = fma(k, LN2 - ln2_high, low) + leading.lo
    return DD(leading.hi, fma(square, tail, rest + x.lo / x.hi if isinstance(x, DD) else rest))


class Scale(NamedTuple):
    """A power of two up to 2**±2044, as two factors that are each in range."""

    first: Number
    second: Number

    def times(self, z: Number) -> Number:
        return z.scaled(self.first).scaled(self.second)


def exp(t: Number, grade: Grade) -> tuple[Number, Scale]:
    """exp t, for |t| <= 1400, as a number near 1 or 2 and its scale."""
    rows = _rows("exp_rows")
    steps = len(rows.rows)
    shift = 1.5 * INTEGER_SHIFT + 2 * EXPONENT_BIAS * steps
    shifted = fma(t.rounded, steps / LN2, shift)
    n, bits = shifted - shift, shifted.hi.bits
    high, low = rows.at(bits)
    log2_scale = bits.apply("lshr", (steps - 1).bit_length())
    half = log2_scale.apply("lshr", 1)
    scale = Scale(*(part.apply("shl", MANTISSA_BITS).as_real for part in (half, log2_scale.apply("sub", half))))
    if grade == SHORT:
        r = fma(n, -LN2 / steps, t.rounded)
        square = r * r
        return fma(high, fma(square, estrin(coefficients_of("expm1", grade), r, square), r), high), scale
    step_high = Fraction(round(LN2 * 2**32), steps << 32)  # short, so that the next line is exact
    r_high, r_low = fma(n, -step_high, t.hi), fma(n, step_high - LN2 / steps, t.lo if isinstance(t, DD) else 0)
    r = r_high + r_low
    square = r * r
    leading = close_fma(high, r_high, high)
    rest = fma(square, estrin(coefficients_of("expm1", grade), r, square), r_low)
    return DD(leading.hi, fma(high, rest, fma(low, r, low) + leading.lo)), scale


def _of_square(name: str, r: Number, grade: Grade) -> Number:
    """A generated polynomial at r², each of whose terms outweighs all the later ones twice over."""
    coefficients: Sequence[Fraction] = coefficients_of(name, grade)
    if grade == SHORT:
        return estrin(coefficients, r * r)
    square, paired = DD(r) * r, PAIRED_TERMS[name]
    assert isinstance(square, DD)
    value = DD(estrin(coefficients[paired:], square.hi))
    for high, low in map(split, reversed(coefficients[:paired])):
        step = close_fma(square.hi, value.hi, r.like(high))
        value = DD(step.hi, fma(square.hi, value.lo, fma(square.lo, value.hi, step.lo + low)))
    return value


def sine(r: Number, grade: Grade) -> Number:
    """sin(πr)/π for a double |r| <= 1/2."""
    return _of_square("sine", r, grade) * r


def cotangent(r: Number, grade: Grade) -> Number:
    """π·cot πr for a double |r| <= 1/2."""
    twice = graded(r + r, grade)
    return _of_square("cotangent", r, grade) * ((1 - twice) * (1 + twice)) / r
