"""Double-double values and differences, for the few points where a faster formula cancels."""

from __future__ import annotations

from collections.abc import Callable

from .._arithmetic import Complex, Mask, Number, Operand, cases, cold, select, sign, widened
from .._elementary.constants import LN_2PI
from .._elementary.scaling import over, reciprocal
from . import barnes
from . import digamma as psi
from . import loggamma as log_gamma
from .reflection import feels_poles, pole_offset
from .regions import REFLECT_BELOW

# Below this share of the distance to a pole, a step times the midpoint's slope is better than a difference of values.
SHORT_STEP = 2.0**-34
FAR_LEFT = -1024.0  # left of here ln Γ is so large that its periodic part is differenced by itself


@cold
def loggamma(z: Number) -> Number:
    """Of a real number, ln |Γ|."""
    return log_gamma.loggamma(z) if isinstance(z, Complex) else log_gamma.gammaln(z)


@cold
def logbarnesg(z: Number) -> Number:
    """Of a real number, ln |G|."""
    return barnes.logbarnesg(z) if isinstance(z, Complex) else barnes.barnesgln(z)


@cold
def digamma(z: Number) -> Number:
    return psi.in_double_double(0, z)


@cold
def trigamma(z: Number) -> Number:
    return psi.in_double_double(1, z)


def barnes_slope(x: Number) -> Number:
    """G′/G."""
    wide = widened(x)
    return ((wide - 1) * digamma(wide) - wide + (1 + LN_2PI) / 2).rounded


def clearance(z: Number) -> Number:
    """About the distance to the nearest pole that matters."""
    return select((z.re < REFLECT_BELOW) & feels_poles(z), pole_offset(z).size, z.size)


def is_short(z: Number, m: Number, share: Operand) -> Mask:
    """Whether the step is below this share of the distance to a pole, and does not lead down to the poles."""
    short = m.size < clearance(z) * share
    return short & ((z.re >= REFLECT_BELOW) | feels_poles(z) | (m.im.size * 8 < z.im.size))


def stepped(z: Number, m: Number) -> Number:
    """z + m. A real step keeps z's side of the cut."""
    total = z + m
    return Complex(total.re, select(m.im.equals(0), z.im, total.im)) if isinstance(z, Complex) else total


def _stays_on_its_side(z: Number, m: Number) -> Mask:
    return sign(z.im).equals(sign(stepped(z, m).im))


def _difference(f: Callable[[Number], Number], slope: Callable[[Number], Number], z: Number, m: Number) -> Number:
    short = is_short(z, m, SHORT_STEP)
    if f is loggamma and isinstance(z, Complex):
        short &= (z.re > 0) | _stays_on_its_side(z, m)
    return cases((short, lambda: m * slope(z + m.scaled(0.5))), otherwise=lambda: f(stepped(z, m)) - f(z))


@cold
def _nearby_log_difference(z: Number, m: Number) -> Number:
    value = _difference(loggamma, digamma, z, m)
    return select(value.is_finite, value, -over(m.rounded, pole_offset(z).rounded))  # ψ overflows beside a pole


@cold
def loggamma_difference(z: Number, m: Number) -> Number:
    """ln Γ(z + m) − ln Γ(z). On one side of the cut, that of ln Γ(z) + ln Γ(1 − z) has the period 1."""

    def by_reflection() -> Number:
        near = pole_offset(z)
        periodic = _nearby_log_difference(near, m) + _nearby_log_difference(1 - near, -m)
        return periodic - _nearby_log_difference(1 - z, -m)

    far_left = (z.re < FAR_LEFT) & feels_poles(z) & (m.size < 1)
    if isinstance(z, Complex):
        far_left &= _stays_on_its_side(z, m)
    return cases((far_left, by_reflection), otherwise=lambda: _nearby_log_difference(z, m))


@cold
def digamma_difference(z: Number, m: Number) -> Number:
    """ψ(z + m) − ψ(z). Where a term overflows, only the two nearest poles count."""
    value = _difference(digamma, trigamma, z, m)
    first, second = pole_offset(z), pole_offset(z + m)
    swap = first.size < second.size
    larger, smaller = select(swap, second, first).rounded, select(swap, first, second).rounded
    gap = select(m.size < 0.5, m, second - first).rounded
    beside = [(point.re < REFLECT_BELOW) & (offset.size < 0.25) for point, offset in ((z, first), (z + m, second))]
    one = select(beside[0], reciprocal(first.rounded), -reciprocal(second.rounded))
    return select(value.is_finite, value, select(beside[0] & beside[1], over(over(gap, larger), smaller), one))
