"""The principal logarithm, real and complex, in double and double-double precision."""

from __future__ import annotations

import math

from .._arithmetic import (
    DD,
    ZERO,
    Complex,
    Number,
    Rows,
    exponent,
    fma,
    ordered_sum,
    power_of_two,
    rint,
    routine,
    select,
    sign,
    split,
)
from .._tables import exact, table
from . import graded
from .constants import LN2, PI
from .polynomials import LONG_BITS, QUAD_BITS, SINGLE_BITS, approximation, coefficients_of, horner, odd_approximation
from .scaling import normalised

ATAN_TERMS = 4  # of the series for atan beyond the first, after a step of its table
TAN_PI_8 = math.sqrt(2) - 1


def _tabulated(name: str, index: Number) -> DD:
    return DD(*Rows([split(value) for value in exact(table("elementary")[name]["values"])])[index])


def _real_log(x: Number, minus: float, log2_scale: Number, bits: int) -> Number:
    if bits == LONG_BITS:
        return graded.renormalised(graded.log(x, graded.LONG, minus, log2_scale))
    if bits == SINGLE_BITS:
        return graded.log(x, graded.SHORT, minus, log2_scale)
    k = exponent(x.hi * math.sqrt(2))
    m, k = x.scaled(power_of_two(-k)), k + log2_scale  # 1/√2 <= m < √2
    if x.precision == "double":
        # ln m = 2·atanh s = f − s·f + 2s³/3 + ..., which keeps the rounding of s out of the leading term.
        f = m - 1
        s = f / (m + 1)
        square = s * s
        tail = horner([2 * c for c in coefficients_of("atanh", "double")[1:]], square)
        high, low = split(LN2)
        return fma(k, high, -minus) + (f + fma(s, fma(square, tail, -f), k * low))
    steps = table("elementary")["log"]["steps"]
    index = rint(m.hi * steps)
    centre = index * (1 / steps)
    s = (m - centre) / (m + centre)
    known = fma(DD(k), LN2, _tabulated("log", index - steps // 2) - minus)
    return known + (s * approximation("atanh", s * s, bits)).scaled(2)


def _first_octant(a: Number, b: Number, bits: int) -> Number:
    """atan(a/b) for 0 <= a <= b."""
    if a.precision == "double":
        steep = a > b * TAN_PI_8
        t = select(steep, a - b, a) / select(steep, a + b, b)
        return odd_approximation("atan", t, t, bits) + select(steep, PI / 4, 0)
    steps = table("elementary")["atan"]["steps"]
    index = rint(a.hi * steps / b.hi)
    slope = index * (1 / steps)
    t = (a - b * slope) / (b + a * slope)
    assert isinstance(t, DD)
    if bits == LONG_BITS:
        known, square = _tabulated("atan", index), t.hi * t.hi
        leading = ordered_sum(known.hi, t.hi)
        tail = t.hi * -square * horner(coefficients_of("atanh", "quad")[1 : 1 + ATAN_TERMS], -square)
        return ordered_sum(leading.hi, (leading.lo + known.lo) + (fma(t.lo, -square, t.lo) + tail))
    return _tabulated("atan", index) + t * approximation("atanh", -(t * t), bits)


def _first_quadrant(x: Number, y: Number, bits: int) -> Number:
    upright = y > x
    angle = _first_octant(select(upright, x, y), select(upright, y, x), bits)
    return select(upright, PI / 2 - angle, angle)


def log(z: Number, minus: float = 0, log2_scale: Number = ZERO, bits: int = QUAD_BITS) -> Number:
    """ln(z·2**log2_scale) − minus, for Re z >= 0 and |z|² in range. The subtraction adds no rounding."""
    if not isinstance(z, Complex):
        return _real_log(z, minus, log2_scale, bits)
    angle = _first_quadrant(z.re, abs(z.im), bits)
    return Complex(_real_log(z.norm, 2 * minus, log2_scale + log2_scale, bits).scaled(0.5), angle.scaled(sign(z.im)))


def log_all_round(z: Number, minus: float = 0, log2_scale: Number = ZERO, bits: int = QUAD_BITS) -> Number:
    """As `log`, in the left half-plane too. Of a real number it is the logarithm of |z|."""
    if not isinstance(z, Complex):
        return log(abs(z), minus, log2_scale, bits)
    value = log(Complex(abs(z.re), z.im), minus, log2_scale, bits)
    return Complex(value.re, select(z.re < 0, z.re.like(PI).scaled(sign(z.im)) - value.im, value.im))


@routine
def log_anywhere(z: Number, minus: float = 0) -> Number:
    """As `log_all_round`, for any finite z but 0."""
    unit, log2_scale = normalised(z)
    return log_all_round(unit, minus, log2_scale)
