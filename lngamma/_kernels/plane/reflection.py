"""The periodic parts of the reflection formulas, written with q = exp(2πiz) for Im z >= 0.

sin πz itself overflows once Im z passes 226.
"""

from __future__ import annotations

from ..._arithmetic import Complex, Number, exponent, maximum, power_of_two, routine, sign
from ..._elementary.constants import PI
from ..._elementary.exponential import decay
from ..._elementary.logarithm import log
from ..._elementary.trigonometric import sincospi
from ..poles import pole_offset

# Within 2**LINEAR_EXPONENT of a pole the sine is linear, in either precision.
LINEAR_EXPONENT = -120


def magnified(offset: Number) -> tuple[Number, Number]:
    """(offset·2**k, k), where k > 0 only for an offset so small that its square might underflow."""
    k = maximum(LINEAR_EXPONENT - exponent(offset.size), 0)
    return offset.scaled(power_of_two(k)), k


def one_minus_q(offset: Number) -> Number:
    """1 − q as a sum of terms of one sign."""
    sine, cosine = sincospi(offset.re)
    modulus, modulus_minus_1 = decay(offset.im)
    common = (modulus * sine).scaled(2)
    return Complex(common * sine - modulus_minus_1, -common * cosine)


@routine
def log_one_minus_q(z: Number) -> Number:
    offset, k = magnified(pole_offset(z))
    return log(one_minus_q(offset), log2_scale=-k)


def damped_sine_and_cosine(offset: Number) -> tuple[Number, Number]:
    """2·exp(−π|y|) times sin πz and cos πz, for z = offset, on either side of the axis."""
    sine, cosine = sincospi(offset.re)
    if not isinstance(offset, Complex):
        return sine.scaled(2), cosine.scaled(2)
    modulus, modulus_minus_1 = decay(abs(offset.im))
    even, odd = modulus + 1, modulus_minus_1.scaled(-sign(offset.im))
    return Complex(sine * even, cosine * odd), Complex(cosine * even, -sine * odd)


def scaled_cotangent(offset: Number) -> tuple[Number, Number, Number]:
    """(c, k, s), where π·cot πz = c·2**k, and s is the damped sine in its denominator."""
    offset, k = magnified(offset)
    sine, cosine = damped_sine_and_cosine(offset)
    return cosine / sine * PI, k, sine
