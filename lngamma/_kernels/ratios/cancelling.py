"""Differences of ln Γ and of ψ in double-double, for the few points where the result cancels."""

from __future__ import annotations

from collections.abc import Callable

from ..._arithmetic import Complex, Mask, Number, cases, cold, select, sign
from ..._elementary.scaling import over, reciprocal
from ..plane.log_gamma import log_gamma_dd
from ..plane.psi import digamma_dd, trigamma_dd
from ..poles import REFLECT_BELOW, feels_poles, is_short_step, pole_offset

# Below this share of the distance to a pole, a step times the midpoint's slope is better than a difference of values.
SHORT_STEP = 2.0**-34
FAR_LEFT = -1024.0  # left of here ln Γ is so large that its periodic part is differenced by itself


def stepped(z: Number, m: Number) -> Number:
    """z + m. A real step keeps z's side of the cut."""
    total = z + m
    return Complex(total.re, select(m.im.equals(0), z.im, total.im)) if isinstance(z, Complex) else total


def _stays_on_its_side(z: Number, m: Number) -> Mask:
    return sign(z.im).equals(sign(stepped(z, m).im))


def _difference(f: Callable[[Number], Number], slope: Callable[[Number], Number], z: Number, m: Number) -> Number:
    short = is_short_step(z, m, SHORT_STEP)
    if f is log_gamma_dd and isinstance(z, Complex):
        short &= (z.re > 0) | _stays_on_its_side(z, m)
    return cases((short, lambda: m * slope(z + m.scaled(0.5))), otherwise=lambda: f(stepped(z, m)) - f(z))


@cold
def _nearby_log_difference(z: Number, m: Number) -> Number:
    value = _difference(log_gamma_dd, digamma_dd, z, m)
    return select(value.is_finite, value, -over(m.rounded, pole_offset(z).rounded))  # ψ overflows beside a pole


@cold
def log_gamma_difference_dd(z: Number, m: Number) -> Number:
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
def digamma_difference_dd(z: Number, m: Number) -> Number:
    """ψ(z + m) − ψ(z). Where a term overflows, only the two nearest poles count."""
    value = _difference(digamma_dd, trigamma_dd, z, m)
    first, second = pole_offset(z), pole_offset(z + m)
    swap = first.size < second.size
    larger, smaller = select(swap, second, first).rounded, select(swap, first, second).rounded
    gap = select(m.size < 0.5, m, second - first).rounded
    beside = [(point.re < REFLECT_BELOW) & (offset.size < 0.25) for point, offset in ((z, first), (z + m, second))]
    one = select(beside[0], reciprocal(first.rounded), -reciprocal(second.rounded))
    return select(value.is_finite, value, select(beside[0] & beside[1], over(over(gap, larger), smaller), one))
