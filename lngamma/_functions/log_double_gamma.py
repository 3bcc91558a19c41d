"""The logarithm of Barnes' double gamma function, and its derivatives."""

from __future__ import annotations

from .._arithmetic import (
    Complex,
    Jet,
    Number,
    Orders,
    WideJet,
    cases,
    exponent,
    minimum,
    power_of_two,
    rint,
    select,
    sign,
    widened,
    without_negative_zero,
)
from .._elementary.constants import INF
from .._elementary.extended import Extended
from .._kernels.double_gamma import periods_of, scaled_log_double_gamma
from .._kernels.poles import undefined

SMALLEST_B, MAGNIFIED = 2.0**-1000, 2.0**100  # the result overflows either way, but 1/b must not
# A tiny z moves by |z|**(1 − EXTRA_SLOPE), which keeps both the terms in 1/z² and the regular ones in range.
EXTRA_SLOPE = 0.4


def log_double_gamma(z: Number, b: Number) -> Number:
    return double_gamma_derivative((0, 0), z, b)


def double_gamma_derivative(orders: Orders, z: Number, b: Number) -> Number:
    if not isinstance(z, Complex):
        return _anywhere(orders, z, b)
    # By conjugation. On the cut the sign of zero picks the side.
    value = _anywhere(orders, Complex(z.re, abs(z.im)), Complex(b.re, b.im * sign(z.im)))
    return Complex(value.re, value.im.scaled(sign(z.im)))


def _ordinary(orders: Orders, z: Number, b: Number) -> Number:
    """Each variable of a jet moves in proportion to its size, which keeps the coefficients in range."""
    b = b.scaled(select(b.size < SMALLEST_B, MAGNIFIED, 1))
    size = exponent(z.size)
    log2_slopes = rint(minimum(size, 0) * -EXTRA_SLOPE) + size, exponent(b.size)
    z, b = (
        WideJet.variable(orders, place, widened(x), power_of_two(log2_slopes[place])) if orders[place] else widened(x)
        for place, x in enumerate((z, b))
    )
    value, log2_scale = scaled_log_double_gamma(z, periods := periods_of(b))
    if isinstance(value, Jet):
        value = select(periods.log2_unit > 0, undefined(value.constant), value.derivative)
        log2_scale -= log2_slopes[0] * orders[0] + log2_slopes[1] * orders[1]
    return Extended(value, log2_scale).value()


def _anywhere(orders: Orders, z: Number, b: Number) -> Number:
    is_real = not isinstance(z, Complex)

    def special() -> Number:
        if any(orders):
            return undefined(z)
        is_positive = (z.re > 0) & (b.re > 0) & z.im.equals(0) & b.im.equals(0)
        limit = select(is_positive & (z.is_finite | b.is_finite), -INF, undefined(z))
        return select(z.equals(0) & (b > 0) & b.is_finite, INF, limit) if is_real else limit

    def ordinary() -> Number:
        value = without_negative_zero(_ordinary(orders, z, b))
        return select(value.is_nan, undefined(z), value)

    is_ordinary = z.is_finite & b.is_finite & (b.re > 0) & ((z > 0) if is_real else ~z.equals(0))
    return cases((~is_ordinary, special), otherwise=ordinary)
