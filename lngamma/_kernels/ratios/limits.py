"""A ratio's value at poles, at infinite arguments, and where their sum overflows."""

from __future__ import annotations

from collections.abc import Callable

from ..._arithmetic import Complex, Mask, Number, cases, select, widened
from ..._elementary.constants import INF, NAN
from ..line.exp_log_gamma import sign_of_gamma
from ..poles import is_pole, undefined


def is_real(z: Number) -> Mask:
    return z.im.equals(0)


def with_poles(poles: Number, value: Number, at_zero: float) -> Number:
    infinite = Complex(NAN, NAN) if isinstance(value, Complex) else INF
    return select(poles > 0, infinite, select(poles < 0, at_zero, value))


def with_limits(a: Number, b: Number, value: Number, limit: Callable[[Number, Number], Number]) -> Number:
    """`value`, or where an argument is not finite, the limit along the real axis."""

    def infinite() -> Number:
        real = limit(a.re, b.re)
        defined = is_real(a) & is_real(b) & ~(a.is_nan | b.is_nan | real.is_nan)
        return select(defined, real, undefined(a))

    return cases((~(a.is_finite & b.is_finite), infinite), otherwise=value)


def log_of_limit(limit: Number) -> Number:
    """For 0, ±1 and ±∞."""
    return select(limit.equals(0), -INF, select(limit.is_finite, 0, abs(limit)))


def halved_on_overflow(a: Number, b: Number) -> tuple[Number, Number, Number]:
    """(a·scale, b·scale, scale), with a finite sum. Out there ln B is homogeneous, and the rest is out of range."""
    scale = select((a + b).is_finite, 1, 0.5)
    return widened(a.scaled(scale)), widened(b.scaled(scale)), scale


def infinity_over_gamma(x: Number) -> Number:
    return select(is_pole(x), 0, sign_of_gamma(x) * INF)
