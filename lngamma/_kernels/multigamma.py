"""ln Γ_d(a), term by term for a small d, and from Barnes' G for a large one."""

from __future__ import annotations

from .._arithmetic import DD, Complex, Mask, Number, cases, cold, floor, iterate, minimum, select, widened
from .._elementary.constants import INF, LN2, LN_2PI
from .._elementary.graded import LONG
from .exponentiated.factored import right_loggamma
from .line.log_gamma import LOGGAMMA
from .line.regions import unrounded
from .plane.log_barnes import log_barnes_dd
from .plane.log_gamma import log_gamma_dd
from .poles import undefined
from .ratios.factorials import is_count

LN_PI = LN_2PI - LN2
LARGEST_SUMMED_DIMENSION = 128  # a larger d takes Barnes' G, whose time does not depend on it
SUMMED_BELOW = 2.0**100
CLOSE_TO_A_ZERO = 0.25  # a sum this small has lost digits
NARROW = 2.0**-30  # below this d/|a| the terms differ so little that the middle one stands for all
SHRINK_FROM, SHRINK_EXPONENT = 2.0**480, 60  # ln G would overflow, and only its quadratic terms count


def _loggamma(z: Number) -> Number:
    if isinstance(z, Complex):
        return right_loggamma(widened(z))
    return unrounded(LOGGAMMA, z, LONG)


def _constant(d: Number) -> Number:
    return DD(d * 0.25) * (DD(d) - 1) * LN_PI


def by_terms(a: Number, d: Number) -> Number:
    """Two terms at a time: ln Γ(z) + ln Γ(z − 1/2) = ln Γ(2z − 1) + (2 − 2z)·ln 2 + ln(π)/2 (DLMF 5.5.5).

    A last term by itself is ln Γ(a − pairs). All these arguments are exact.
    """
    pairs = floor(d * 0.5)

    def add(state: tuple[Number, Number]) -> tuple[Number, Number]:
        total, j = state
        return total + _loggamma(select(j < pairs, (a - (j + 0.5)).scaled(2), a - j)), j + 1

    start = (pairs + 1 - widened(a).scaled(2)) * pairs * LN2 + DD(d * (d - 1) * 0.25 + pairs * 0.5) * LN_PI
    total = iterate(add, (start, d.like(0)), during=lambda state: state[1] * 2 < minimum(d, LARGEST_SUMMED_DIMENSION))[
        0
    ].rounded
    return select((total.size < CLOSE_TO_A_ZERO) & (d > 0), undefined(a), total)


@cold
def by_barnes_g(a: Number, d: Number) -> Number:
    """ln Γ(z) + ... + ln Γ(z − n + 1) = ln G(z + 1) − ln G(z + 1 − n), for the integer and the half-integer steps."""

    def at_the_middle() -> Number:
        middle = log_gamma_dd(widened(a) - (d - 1) * 0.25)
        return middle * d + _constant(d)

    def by_differences() -> Number:
        shrink = select(a.size > SHRINK_FROM, 2.0**-SHRINK_EXPONENT, 1)
        z, n = widened(a).scaled(shrink), d * shrink
        halves = floor(n * 0.5)
        whole = log_barnes_dd(z + 1) - log_barnes_dd(z - (n - halves) + 1)
        total = whole + (log_barnes_dd(z + 0.5) - log_barnes_dd(z - halves + 0.5)) + _constant(n)
        total += select(shrink < 1, (z - n * 0.25) * n * (SHRINK_EXPONENT * LN2), 0)
        return total.scaled(1 / shrink).scaled(1 / shrink)

    return _or_overflow(cases((d < a.size * NARROW, at_the_middle), otherwise=by_differences), log_gamma_dd(widened(a)))


def _or_overflow(value: Number, signs: Number) -> Number:
    def part(x: Number, like: Number) -> Number:
        return select(x.rounded.is_finite, x.rounded, select(like.equals(0), like.hi, like.hi * INF))

    return (
        Complex(part(value.re, signs.re), part(value.im, signs.im))
        if isinstance(value, Complex)
        else part(value, signs)
    )


def is_in_domain(a: Number, d: Number) -> Mask:
    is_right = a.re.equals(INF) | ((widened(a.re) - (DD(d) - 1).scaled(0.5)) > 0)
    return is_count(d) & is_right & ~a.is_nan
