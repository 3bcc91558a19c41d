"""ζ(s, q) at moderate arguments, with each power from a long logarithm.

The sizes of the terms are added up beside them. Where they outweigh the result it is NaN, for a slower formula to fill.
"""

from __future__ import annotations

from ..._arithmetic import DD, Complex, Mask, Number, cases, exponent, fma, iterate, maximum, select, widened
from ..._elementary import graded
from ..._elementary.constants import HALF, NAN, PI
from ..._elementary.graded import LONG, loose_sum, renormalised
from ..._elementary.logarithm import log_all_round
from ..._elementary.polynomials import LONG_BITS
from ..._elementary.trigonometric import sincospi, within_a_turn
from .series import first_corrections

# From |w| = REACH + REACH_AN_ORDER·|s|, the first term that the series leaves out is below 2**-57 of its sum.
HURWITZ_TERMS, REACH, REACH_AN_ORDER = 14, 6.7, 0.7
LOWEST, HIGHEST, LEFTMOST = -8.0, 64.0, -32.0  # of s and of Re q; they keep the recurrence short
WIDEST_BASE, WIDEST_POWER = 300, 800  # binary exponents, so that squares of bases and low parts of powers are in range
# A real term is good to 2**-59, and a complex one has the roundings of a sine and a cosine.
GREATEST_LOSS = {"real": 16, "complex": 3}


def is_moderate(s: Number, q: Number) -> Mask:
    clear = Complex(select(q.re < 0, 0, q.re), q.im) if isinstance(q, Complex) else q  # no larger than any q + k
    bits = maximum(abs(exponent(q.size)), abs(exponent(clear.size))) + 7  # the recurrence ends below 2**7
    in_range = (s > LOWEST) & (s < HIGHEST) & (bits < WIDEST_BASE) & (bits * abs(s) < WIDEST_POWER)
    return in_range & (q.re > (LEFTMOST if isinstance(q, Complex) else 0))


def _power(s: Number, z: Number) -> Number:
    """z⁻ˢ."""
    logarithm = log_all_round(z, bits=LONG_BITS) if isinstance(z, Complex) else graded.log(z, LONG)
    value, scale = graded.exp(logarithm.re * -s, LONG)
    modulus = scale.times(value)
    if not isinstance(z, Complex):
        return modulus
    turns = logarithm.im * (widened(s) * (-1 / PI))
    sine, cosine = sincospi(within_a_turn(turns), rounded=True)
    return Complex(modulus * cosine, modulus * sine)


def moderate_zeta(s: Number, q: Number) -> Number:
    """The recurrence, and then the Euler-Maclaurin formula (DLMF 25.11.3, 25.11.43)."""
    reach = fma(abs(s), REACH_AN_ORDER, REACH)

    def is_near(state: tuple[Number, Number, Number]) -> Mask:
        w = q + state[2]
        return (w.norm < reach**2) | (w.re < 0)

    def add(state: tuple[Number, Number, Number]) -> tuple[Number, Number, Number]:
        total, sizes, k = state
        term = _power(s, widened(q) + k)
        return loose_sum(total, term), sizes + term.size, k + 1

    start = widened(q).like(0), s.like(0), s.like(0)
    total, sizes, k = cases((is_near(start), lambda: iterate(add, start, during=is_near)), otherwise=start)
    w, lower = widened(q) + k, DD(s) - 1
    rest = first_corrections(s, 1 / w.rounded, HURWITZ_TERMS) + HALF
    if isinstance(q, Complex):  # near s = 1, the imaginary part of w·w⁻ˢ would cancel
        tail = renormalised(_power(lower, w)) * (1 / lower + rest / w)
    else:
        tail = renormalised(_power(s, w)) * (w * (1 / lower) + rest)
    value = loose_sum(total, tail).rounded
    holds = sizes + tail.size <= value.size * GREATEST_LOSS["complex" if isinstance(q, Complex) else "real"]
    return select(holds & value.is_finite, value, NAN)
