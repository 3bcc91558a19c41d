"""ζ(s, q) and its derivatives at any real s, in double-double.

Each derivative in q is a value at a higher s: the m-th is (−1)ᵐ·(s)ₘ·ζ(s + m, q) (DLMF 25.11.17). Those in s come from
a jet. All terms are relative to one power of two, so that only the result can leave the range of doubles.
"""

from __future__ import annotations

from ..._arithmetic import (
    DD,
    Complex,
    Jet,
    Mask,
    Number,
    cases,
    constant_of,
    exponent,
    floor,
    fma,
    iterate,
    maximum,
    minimum,
    rint,
    routine,
    select,
    sign,
    widened,
)
from ..._elementary import precise
from ..._elementary.constants import HALF, LN2, LN_2PI, NAN, PI
from ..._elementary.extended import Extended
from ..._elementary.graded import renormalised
from ..._elementary.logarithm import log
from ..._elementary.scaling import is_integer
from ..._elementary.trigonometric import sincospi, within_a_turn
from ..gamma_of_jets import log_gamma_through
from ..plane.log_gamma import log_gamma_dd
from ..poles import pole_offset
from .series import FOURIER_ORDERS_A_SQUARE, corrections, lipschitz

# From |q| = REACH + REACH_AN_ORDER·|s|, the terms of the Euler-Maclaurin series fall from the start to below 2**-70.
REACH, REACH_AN_ORDER = 8.0, 0.35
# For s < 0 and a smaller q the series is summed at Re w = BALANCE, or up to 1 more. Its largest term is then up to
# exp(2πw)/15 times the result, which double-double bears, and its error exp(−2πw)/10⁴ times the result.
BALANCE = 5.0
LOWEST = -350.0  # below this order the series at BALANCE leaves the range of doubles, as the result does below −260
MOST_TERMS = 64  # binds only for s > 160, where the later terms are below 2**-70 of any result that is in range
HUGE_EXPONENT, OUT_OF_RANGE = 200, 4000.0  # binary exponents: of a q that is scaled down, and of a hopeless result
TRUSTED_BITS = 46  # below the amplitude of ζ, for s < 0
HIGHEST_Q = 2.0**200  # the periodic part vanishes long before this height


def _power(s: Number, z: Number, log_anchor: Number, log_first: Number) -> Number:
    """z⁻ˢ, scaled so that it is exp(log_first) at the anchor."""
    logarithm, order = precise.log(z), constant_of(s)
    scaled = (log_anchor - logarithm) * order + log_first
    return precise.exp(s.like(-s * logarithm).at(scaled) if isinstance(s, Jet) else scaled)


def _is_trivial_zero(s: Number, q: Number) -> Mask:
    """Whether s is −2, −4, … and the recurrence leads from q to 1/2 or 1, where ζ is then 0."""
    return (s < 0) & is_integer(s.scaled(0.5)) & is_integer(q.re.scaled(2)) & q.im.equals(0)


@routine
def _on_the_right(s: Number, q: Number, pole: Number, factor: Number, log_anchor: Number, log_first: Number) -> Number:
    """factor·ζ(s, q) for Re q >= 0, where pole = factor/(s − 1): the recurrence to w, and the series there."""
    reach = fma(abs(s.hi), REACH_AN_ORDER, REACH)
    is_near = q.size < reach
    steps = select(is_near, -floor(q.re.hi - select(s < 0, BALANCE, reach)), 0)
    has_no_tail = steps > MOST_TERMS
    if not isinstance(s, Jet):
        is_trivial = is_near & _is_trivial_zero(s, q)
        steps, has_no_tail = select(is_trivial, floor(1 - q.re.hi), steps), has_no_tail | is_trivial
    is_too_low = is_near & (s < LOWEST)
    steps = select(is_too_low, 0, minimum(steps, MOST_TERMS))
    w = q + steps

    def add(state: tuple[Number, Number]) -> tuple[Number, Number]:
        total, k = state
        term = _power(s, q + k, log_anchor, log_first)
        at_0 = select(s.equals(0), precise.exp(log_first), 0)
        return total + select((q + k).equals(0), at_0, term), k + 1

    total = iterate(add, ((s * q).like(0), minimum(steps, 0)), during=lambda state: state[1] < maximum(steps, 0))[0]
    power = _power(s, w, log_anchor, log_first)
    tail = (power * w) * pole + power * (corrections(s, w) + HALF) * factor
    return select(is_too_low, NAN, total.scaled(sign(steps)) * factor + select(has_no_tail, 0, tail))


def _half_turns(s: Number, like: Number) -> Number:
    """exp(−iπs). Beside a real number s must be an integer."""
    sine, cosine = sincospi(within_a_turn(constant_of(s)))
    if not isinstance(like, Complex):
        return cosine
    value = Complex(cosine, -sine)
    return s.like(s * Complex(0, DD(0).like(-PI))).growth() * value if isinstance(s, Jet) else value


def hurwitz(s: Number, q: Number, in_q: int) -> Number:
    """The derivative of this order in q, and in s of its own if that is a jet. For Im q >= 0, off the poles."""
    q = widened(q)
    pole, factor = precise.reciprocal(s - 1), s.like(1)
    for k in range(in_q):
        pole, factor = factor, renormalised(factor * (s + k))
    s += in_q
    order = constant_of(s)
    # The anchor is the base of the largest power.
    nearest = select(q.re < 0, pole_offset(q), q)
    anchor = select(order > 0, select(nearest.equals(0), 1, nearest), select(q.size < BALANCE, BALANCE, q))
    log_anchor = precise.log(anchor).re
    log2_scale = rint(minimum(maximum(order.hi * log_anchor.hi * (-1 / LN2), -OUT_OF_RANGE), OUT_OF_RANGE))
    is_hopeless, down = log2_scale.size.equals(OUT_OF_RANGE), maximum(exponent(q.size) - HUGE_EXPONENT, 0)
    log_first = select(is_hopeless, 0, -order * log_anchor - DD(log2_scale) * LN2) - DD(down) * LN2

    def right(z: Number) -> Number:
        return _on_the_right(s, z, pole, factor, log_anchor, log_first)

    def reflected() -> Number:
        """ζ(s, q) = Σ (q + k)⁻ˢ − exp(−iπs)·ζ(s, 1 − q), where the sum is over all integer k."""
        turn, d = _half_turns(s, q), q - floor(q.re)

        def over_the_poles() -> Number:
            return right(d) + turn * right(1 - d)

        def fourier() -> Number:
            total, power = lipschitz(s - 1, Complex(q.re, minimum(q.im, HIGHEST_Q)), precise.exp)
            power += order * log_anchor + log_first - log_gamma_through(s, log_gamma_dd(order))
            return total * precise.exp(power) * factor

        is_high = (order > 1) & (q.im.hi**2 * FOURIER_ORDERS_A_SQUARE > order.hi)
        periodic = cases((is_high, fourier), otherwise=over_the_poles) if isinstance(q, Complex) else over_the_poles()
        return periodic - turn * right(1 - q)

    value = cases((q.re < 0, reflected), otherwise=lambda: right(q))
    value = value.derivative if isinstance(value, Jet) else value
    result = Extended(value.scaled((-1) ** in_q), log2_scale + down).value()
    # Next to a zero, the error alone can overflow. The amplitude is about (|s|/2πe)^|s|.
    log2_amplitude = -order.hi * (log(maximum(-order.hi, 1), minus=1) - LN_2PI) * (1 / LN2)
    log2_size = exponent(value.size) - exponent(factor.size) + log2_scale + down
    is_noise = (order < 0) & ~is_hopeless & (log2_size < log2_amplitude - TRUSTED_BITS)
    return select(is_noise & ~result.is_finite, NAN, result)
