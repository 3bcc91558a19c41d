"""Exponentials: the decay in the reflection formulas, and the way back from a long logarithm."""

from __future__ import annotations

from .._arithmetic import (
    DD,
    Complex,
    Jet,
    Number,
    fma,
    maximum,
    minimum,
    power_of_two,
    rint,
    select,
    sign,
    split,
    two_sum,
)
from . import graded
from .constants import LN2, PI
from .polynomials import approximation, coefficients_of, estrin
from .scaling import ldexp
from .trigonometric import sincospi, within_a_turn

VANISHED = -100.0  # exp of this is nothing next to 1, in either precision
LARGEST_EXP_ARGUMENT = 1400.0  # exp of this overflows whatever the factor, and it is within the reach of a Scale
NO_PHASE = 2.0**110  # half turns; beyond this no digit of the phase is known


def _reduced(t: Number) -> tuple[Number, Number]:
    """(r, k) with t = r + k·ln 2 and |r| <= ln(2)/2. The first fma is exact."""
    k = rint(t.hi * (1 / LN2))
    high, low = split(LN2)
    leading = fma(k, -high, t.hi)
    if isinstance(t, DD):
        return DD(leading) + t.lo - DD(k) * low, k
    return fma(k, -low, leading), k


def _expm1_near_zero(r: Number) -> Number:
    return r * approximation("expm1", r)


def exp_in_double(t: Number) -> Number:
    """To an ulp, for |t| < 700, and of a jet too."""
    r, k = _reduced(t.hi)
    value = fma(r, estrin(coefficients_of("expm1", "double"), r), 1).scaled(power_of_two(k))
    return t.growth() * value if isinstance(t, Jet) else value


def decay(y: Number) -> tuple[Number, Number]:
    """(exp(−2πy), exp(−2πy) − 1) for y >= 0, each to full relative accuracy while it matters next to 1."""
    r, k = _reduced(maximum(y * (-2 * PI), VANISHED))
    scale = y.like(power_of_two(k))
    rise = _expm1_near_zero(r).scaled(scale.hi)
    return rise + scale, rise + (scale - 1)


def _rotation(angle: Number, rounded: bool) -> Number:
    turns = angle * (1 / PI)
    sine, cosine = sincospi(within_a_turn(select(turns.size < NO_PHASE, turns, 0)), rounded)
    return Complex(cosine, sine)


def exp_times(power: Number, factor: Number) -> Number:
    """factor·exp(power) in doubles, for a double-double power and a factor within 2**±900.

    The power of two comes last, so the result underflows gradually and overflows part by part.
    """
    t = power.re
    assert isinstance(t, DD)
    # Where large terms have cancelled, the low part can outweigh the high one.
    beyond = minimum(maximum(select(t.is_finite, t.rounded, t.hi), -LARGEST_EXP_ARGUMENT), LARGEST_EXP_ARGUMENT)
    growth, scale = graded.exp(select(beyond.size < LARGEST_EXP_ARGUMENT, two_sum(t.hi, t.lo), beyond), graded.LONG)
    assert isinstance(growth, DD)
    if isinstance(power, Complex):
        factor = factor * _rotation(power.im, rounded=True)
    return scale.times(fma(factor, growth.hi, factor * growth.lo))


def exp_in_double_double(t: Number, factor: Number | None = None) -> Number:
    """factor·exp t, for a factor within 2**±900. The power of two comes last."""
    r, k = _reduced(select(t.re.size < LARGEST_EXP_ARGUMENT, t.re, sign(t.re) * LARGEST_EXP_ARGUMENT))
    value = _expm1_near_zero(r) + 1
    if isinstance(t, Complex):
        value = value * _rotation(t.im, rounded=False)
    return ldexp(value if factor is None else value * factor, k)
