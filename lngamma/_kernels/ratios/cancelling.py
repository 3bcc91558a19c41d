"""Differences of ln Γ and of ψ in double-double, for the few points where the result cancels."""

from __future__ import annotations

from collections.abc import Callable

from ..._arithmetic import Complex, Mask, Number, cases, cold, minimum, rint, select, sign, widened
from ..._elementary.logarithm import log_anywhere
from ..._elementary.polynomials import approximation
from ..._elementary.scaling import over, reciprocal
from ..._rational import merged_sum
from ..plane.log_gamma import log_gamma_dd
from ..plane.psi import digamma_dd, trigamma_dd
from ..poles import REFLECT_BELOW, feels_poles, is_short_step, pole_offset
from .factorials import LONGEST_PRODUCT, rising

# Below this share of the distance to a pole, a step times the midpoint's slope is better than a difference of values.
MIDPOINT_STEP = 2.0**-34
# At a large z the midpoint's error, about m³/z², can still pass the rounding of Stirling's remainder, 2**-103/z.
NO_STEP, MIDPOINT_ERROR = 2.0**-60, 2.0**-103
STIRLING_FROM, CLOSE = 16.0, 2.0**-7  # the series for atanh reaches this far
CLOSE_TO_A_POLE = 2.0**-20
FAR_LEFT = -1024.0  # left of here ln Γ is so large that its periodic part is differenced by itself


def stepped(z: Number, m: Number) -> Number:
    """z + m. A real step keeps z's side of the cut."""
    total = z + m
    return Complex(total.re, select(m.im.equals(0), z.im, total.im)) if isinstance(z, Complex) else total


def _stays_on_its_side(z: Number, m: Number) -> Mask:
    return sign(z.im).equals(sign(stepped(z, m).im))


def _difference(f: Callable[[Number], Number], slope: Callable[[Number], Number], z: Number, m: Number) -> Number:
    short = is_short_step(z, m, MIDPOINT_STEP)
    if f is log_gamma_dd and isinstance(z, Complex):
        short &= (z.re > 0) | _stays_on_its_side(z, m)
    return cases((short, lambda: m * slope(z + m.scaled(0.5))), otherwise=lambda: f(stepped(z, m)) - f(z))


def _by_stirling(z: Number, m: Number) -> Number:
    """With m as a factor of the large terms. ln(1 + m/z) is 2·atanh s."""
    s = over(m.scaled(0.5), z + m.scaled(0.5))
    leading = (z + m - 0.5) * (s * approximation("atanh", s * s)).scaled(2) + m * log_anywhere(z, 1)
    return leading + (merged_sum("loggamma-far", z + m) - merged_sum("loggamma-far", z))


@cold
def _nearby_log_difference(z: Number, m: Number) -> Number:
    share = m.size / z.hi
    is_long = (share >= MIDPOINT_STEP) | ((share > NO_STEP) & (m.size * m.size * share > MIDPOINT_ERROR))
    is_close = (z.re > STIRLING_FROM) & (share < CLOSE) & is_long
    large = [] if isinstance(z, Complex) else [(is_close, lambda: _by_stirling(widened(z), m))]
    value = cases(*large, otherwise=lambda: _difference(log_gamma_dd, digamma_dd, z, m))
    return select(value.is_finite, value, -over(m.rounded, pole_offset(z).rounded))  # ψ overflows near a pole


def _is_near_a_pole(x: Number) -> Mask:
    return (x < REFLECT_BELOW) & (pole_offset(x).size < CLOSE_TO_A_POLE)


def _from_pole_to_pole(z: Number, m: Number) -> Number:
    """|Γ(f − j)| is 1/(j!·|f|) times a factor near 1. The first parts may cancel exactly, so they are divided first."""

    def regular(f: Number, j: Number) -> Number:
        one = f.like(1)
        return _nearby_log_difference(one, f) + _nearby_log_difference(one, -f) - _nearby_log_difference(one + j, -f)

    f, g = pole_offset(z), pole_offset(pole_offset(z) + m)
    i, j = -rint(z), -rint(z + m)
    factorials = rising(widened(minimum(i, j)) + 1, abs(i - j))
    above, below = abs(f) * select(i > j, factorials, 1), abs(g) * select(i > j, 1, factorials)
    singular = select((above - below).equals(0), 0, log_anywhere(over(above, below)))
    return singular + (regular(g, j) - regular(f, i))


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
    branches = [(far_left, by_reflection)]
    if not isinstance(z, Complex):
        pole_to_pole = _is_near_a_pole(z) & _is_near_a_pole(z + m) & (m.size <= LONGEST_PRODUCT)
        branches.insert(0, (pole_to_pole & ~is_short_step(z, m, MIDPOINT_STEP), lambda: _from_pole_to_pole(z, m)))
    return cases(*branches, otherwise=lambda: _nearby_log_difference(z, m))


def are_opposed(small: Number, large: Number) -> Mask:
    return ((small < 0) ^ (large < 0)) & (small.size >= 0.5)


def opposed_beta_dd(a: Number, b: Number, total: Number, shift: int) -> Number:
    """ln |Γ(a + shift)·Γ(b + shift)/Γ(total + shift)| for a and b of opposite signs, with this exact total.

    The negative one is reflected, which makes it the other's neighbour however large both are.
    """
    positive, negative = select(a > 0, (a, b), (b, a))
    offset, bottom = pole_offset(negative), total + shift
    periodic = log_gamma_difference_dd(offset.like(1), -offset) + log_gamma_difference_dd(bottom, offset - bottom)
    return periodic - log_gamma_difference_dd(positive + shift, (1 - 2 * shift) - total)


@cold
def digamma_difference_dd(z: Number, m: Number) -> Number:
    """ψ(z + m) − ψ(z). Where a term overflows, only the two nearest poles count."""
    value = _difference(digamma_dd, trigamma_dd, z, m)
    first, second = pole_offset(z), pole_offset(z + m)
    swap = first.size < second.size
    larger, smaller = select(swap, second, first).rounded, select(swap, first, second).rounded
    distance = select(m.size < 0.5, m, second - first).rounded
    beside = [(point.re < REFLECT_BELOW) & (offset.size < 0.25) for point, offset in ((z, first), (z + m, second))]
    one = select(beside[0], reciprocal(first.rounded), -reciprocal(second.rounded))
    return select(value.is_finite, value, select(beside[0] & beside[1], over(over(distance, larger), smaller), one))
