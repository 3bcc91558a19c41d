"""ψ⁽ⁿ⁾ and its differences at any finite point, in double-double and with no limit on the exponent.

On the left ψ⁽ⁿ⁾(z) = (−1)ⁿ·ψ⁽ⁿ⁾(1 − z) + Pₙ(π·cot πz) with a polynomial Pₙ (DLMF 5.15.6). The two parts are differenced
each by itself.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache, reduce
from math import factorial, perm
from typing import NamedTuple

from ..._arithmetic import DD, Complex, Mask, Number, cases, cold, maximum, minimum, select, sign, widened
from ..._elementary.constants import LN2, PI
from ..._elementary.exponential import exp_in_double_double
from ..._elementary.extended import Extended, extended
from ..._elementary.polynomials import horner
from ..._elementary.trigonometric import sincospi
from ..._tables import exact, table
from ..plane.psi import psi_on_the_right
from ..plane.reflection import scaled_cotangent
from ..plane.regions import HUGE
from ..poles import REFLECT_BELOW, pole_offset
from ..ratios.cancelling import MIDPOINT_STEP

NEAR_A_POLE = 2.0**-20  # taking the pole off by subtraction would cost over 20 of double-double's bits an order
HIGH = 2.0**12  # above this height the formula for the right serves as far to the left
COTANGENT_TERMS = 3  # beyond the derivative's order; near a pole the next is below 2**-120


class Point(NamedTuple):
    """An argument of Γ. Its distance to a pole is known apart from it, as a 1 that was added may have hidden that."""

    value: Number
    offset: Number
    left: Mask
    log2_scale: Number  # 1 where the value was halved, as it would overflow
    without_pole: Mask | None = None  # where ψ is to leave out its term −1/offset

    @property
    def mirrored(self) -> Number:
        return select(self.left, 1 - self.value, self.value)

    @property
    def clearance(self) -> Number:
        return select(self.left, minimum(self.offset.size, 1), 1)

    def parity(self, order: int) -> Number:
        return select(self.left, (-1) ** order, 1)


def point(first: Number, second: Number | None = None, shift: int = 0) -> Point:
    """first + second + shift."""
    exact, log2_scale = widened(first), first.hi.like(0)
    if second is not None:
        log2_scale = select((first + second).is_finite, 0, 1)
        exact = exact.scaled(1 - log2_scale * 0.5) + second.scaled(1 - log2_scale * 0.5)
    value = exact + shift
    left = value.re < REFLECT_BELOW
    if isinstance(value, Complex):
        left &= value.im.size < maximum(value.re.size, HIGH)
    return Point(value, pole_offset(exact), left, log2_scale)


def _power(base: Extended, exponent: int) -> Extended:
    return reduce(Extended.times, [base] * exponent)


@cold
def _on_the_right(order: int, w: Number, log2_scale: Number) -> Extended:
    if order == 0:
        return extended(psi_on_the_right(0, w) + DD(log2_scale) * LN2)
    leading = extended(w.like((-1) ** (order + 1) * factorial(order - 1))).over(_power(extended(w, log2_scale), order))
    return select(w.size > HUGE["quad"], leading, extended(psi_on_the_right(order, w)))


def _side(offset: Number) -> Number:
    """±1 for a point well above or below the axis, where π·cot πz is near ∓iπ, and else 0."""
    return select(offset.im.size > 1, sign(offset.im), 0)


@cold
def _cotangent(offset: Number) -> tuple[Extended, Extended]:
    """π·cot πz, and that plus iπ·`_side`, which decays with the height."""
    value, log2_scale, sine = scaled_cotangent(offset)
    whole = extended(value, log2_scale)
    if not isinstance(offset, Complex):
        return whole, whole
    (up, along), modulus = sincospi(offset.re), exp_in_double_double(abs(offset.im) * (-2 * PI))
    rest = extended(Complex(along, up.scaled(_side(offset))) * (2 * PI) / sine).times(extended(modulus))
    return whole, select(_side(offset).equals(0), whole, rest)


@cache
def _polynomial(order: int) -> list[Fraction]:
    """Pₙ(c)/(c² + π²) for n >= 1. As c′ = −(c² + π²), the next is minus the derivative of Pₙ."""
    if order == 1:
        return [Fraction(1)]
    last, zeros = _polynomial(order - 1), [Fraction(0)] * 2
    whole = [a + PI * PI * b for a, b in zip(zeros + last, last + zeros, strict=True)]
    return [-k * c for k, c in enumerate(whole)][1:]


def _half_turn(at: Point) -> Number:
    """The constant that `_periodic` leaves out of P₀."""
    if not isinstance(at.value, Complex):
        return at.value.like(0)
    return Complex(0, at.value.re.like(PI).scaled(select(at.left, _side(at.offset), 0)))


def _periodic(order: int, at: Point) -> Extended:
    cotangent, rest = _cotangent(at.offset)
    total = rest.by(-1)
    if order:
        *lower, leading = _polynomial(order)
        total = extended(at.value.like(leading))
        for coefficient in reversed(lower):
            total = (
                total.times(cotangent).plus(extended(at.value.like(coefficient)))
                if coefficient
                else total.times(cotangent)
            )
        square = rest.times(cotangent.minus(extended(_half_turn(at))))
        total = total.times(
            square.plus(extended(at.value.like(PI * PI).scaled(select(_side(at.offset).equals(0), 1, 0))))
        )
    total = select(at.left, total, extended(at.value.like(0)))
    if at.without_pole is None:
        return total
    # 1/f − π·cot πf = Σ |B₂ₖ|·(2π)²ᵏ/(2k)!·f²ᵏ⁻¹ (DLMF 4.19.6).
    series = [Fraction(0)] * (order + 2 * COTANGENT_TERMS)
    for k, ratio in enumerate(exact(table("elementary")["bernoulli"]["values"])[: len(series) // 2], 1):
        series[2 * k - 1] = abs(ratio) * (2 * PI) ** (2 * k) * perm(2 * k - 1, order)
    return select(at.without_pole, extended(horner(series[order:], at.offset)), total)


def _smooth(order: int, at: Point) -> Extended:
    return _on_the_right(order, at.mirrored, at.log2_scale).by(at.parity(order))


def psi_at(order: int, at: Point) -> Extended:
    value = _smooth(order, at).plus(_periodic(order, at))
    return value.plus(extended(_half_turn(at))) if order == 0 and isinstance(at.value, Complex) else value


def psi_between(order: int, start: Point, end: Point, step: Number) -> Extended:
    """ψ⁽ⁿ⁾(end) − ψ⁽ⁿ⁾(start), given the exact step. A short one is multiplied by the next derivative."""
    is_close = step.size < maximum(start.value.size, 1) * NEAR_A_POLE
    end = end._replace(left=(is_close & start.left) | (~is_close & end.left))
    distance = select(start.left ^ end.left, end.mirrored - start.mirrored, step.scaled(start.parity(1)))

    def at_the_midpoint() -> Extended:
        slope = _on_the_right(order + 1, start.mirrored + distance.scaled(0.5), start.log2_scale)
        return slope.times(extended(distance)).by(start.parity(order))

    is_short = (distance.size < start.mirrored.size * MIDPOINT_STEP) & start.parity(order).equals(end.parity(order))
    smooth = cases((is_short, at_the_midpoint), otherwise=lambda: _smooth(order, end).minus(_smooth(order, start)))
    turn, nothing = pole_offset(widened(step)), extended(start.value.like(0))
    both = start.left & end.left
    for at in (start, end):
        both = both if at.without_pole is None else both & ~at.without_pole
    is_slight = both & (turn.size < start.clearance * MIDPOINT_STEP)
    periodic = cases(
        (~(start.left | end.left) | (both & turn.size.equals(0)), nothing),
        (
            is_slight,
            lambda: extended(turn).times(_periodic(order + 1, start._replace(offset=start.offset + turn.scaled(0.5)))),
        ),
        otherwise=lambda: _periodic(order, end).minus(_periodic(order, start)),
    )
    if order == 0 and isinstance(step, Complex):
        periodic = periodic.plus(extended(select(is_slight, 0, _half_turn(end) - _half_turn(start))))
    return smooth.plus(periodic)
