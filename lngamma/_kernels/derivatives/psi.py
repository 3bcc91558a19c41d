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
from ..._elementary.polynomials import horner
from ..._elementary.trigonometric import sincospi
from ..._elementary.wide import Wide, wide
from ..._tables import exact, table
from ..plane.psi import psi_on_the_right
from ..plane.reflection import scaled_cotangent
from ..plane.regions import HUGE
from ..poles import REFLECT_BELOW, pole_offset
from ..ratios.cancelling import SHORT_STEP

NEAR_A_POLE = 2.0**-20
HIGH = 2.0**12  # above this height the formula for the right serves as far to the left
SERIES_TERMS = 3  # of the cotangent, near a pole


class Point(NamedTuple):
    """An argument of Γ. Its distance to a pole is known apart from it, as a 1 that was added may have hidden that."""

    value: Number
    offset: Number
    left: Mask
    twos: Number  # 1 where the value was halved, as it would overflow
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
    exact, twos = widened(first), first.hi.like(0)
    if second is not None:
        twos = select((first + second).is_finite, 0, 1)
        exact = exact.scaled(1 - twos * 0.5) + second.scaled(1 - twos * 0.5)
    value = exact + shift
    left = value.re < REFLECT_BELOW
    if isinstance(value, Complex):
        left &= value.im.size < maximum(value.re.size, HIGH)
    return Point(value, pole_offset(exact), left, twos)


def _power(base: Wide, exponent: int) -> Wide:
    return reduce(Wide.times, [base] * exponent)


@cold
def _on_the_right(order: int, w: Number, twos: Number) -> Wide:
    if order == 0:
        return wide(psi_on_the_right(0, w) + DD(twos) * LN2)
    leading = wide(w.like((-1) ** (order + 1) * factorial(order - 1))).over(_power(wide(w, twos), order))
    return select(w.size > HUGE["quad"], leading, wide(psi_on_the_right(order, w)))


def _side(offset: Number) -> Number:
    """±1 for a point well above or below the axis, where π·cot πz is near ∓iπ, and else 0."""
    return select(offset.im.size > 1, sign(offset.im), 0)


@cold
def _cotangent(offset: Number) -> tuple[Wide, Wide]:
    """π·cot πz, and that plus iπ·`_side`, which decays with the height."""
    value, twos, sine = scaled_cotangent(offset)
    whole = wide(value, twos)
    if not isinstance(offset, Complex):
        return whole, whole
    (up, along), modulus = sincospi(offset.re), exp_in_double_double(abs(offset.im) * (-2 * PI))
    rest = wide(Complex(along, up.scaled(_side(offset))) * (2 * PI) / sine).times(wide(modulus))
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


def _periodic(order: int, at: Point) -> Wide:
    cotangent, rest = _cotangent(at.offset)
    total = rest.by(-1)
    if order:
        *lower, leading = _polynomial(order)
        total = wide(at.value.like(leading))
        for coefficient in reversed(lower):
            total = (
                total.times(cotangent).plus(wide(at.value.like(coefficient))) if coefficient else total.times(cotangent)
            )
        square = rest.times(cotangent.minus(wide(_half_turn(at))))
        total = total.times(square.plus(wide(at.value.like(PI * PI).scaled(select(_side(at.offset).equals(0), 1, 0)))))
    total = select(at.left, total, wide(at.value.like(0)))
    if at.without_pole is None:
        return total
    # 1/f − π·cot πf = Σ |B₂ₖ|·(2π)²ᵏ/(2k)!·f²ᵏ⁻¹ (DLMF 4.19.6).
    series = [Fraction(0)] * (order + 2 * SERIES_TERMS)
    for k, ratio in enumerate(exact(table("elementary")["bernoulli"]["values"])[: len(series) // 2], 1):
        series[2 * k - 1] = abs(ratio) * (2 * PI) ** (2 * k) * perm(2 * k - 1, order)
    return select(at.without_pole, wide(horner(series[order:], at.offset)), total)


def _smooth(order: int, at: Point) -> Wide:
    return _on_the_right(order, at.mirrored, at.twos).by(at.parity(order))


def psi_at(order: int, at: Point) -> Wide:
    value = _smooth(order, at).plus(_periodic(order, at))
    return value.plus(wide(_half_turn(at))) if order == 0 and isinstance(at.value, Complex) else value


def psi_between(order: int, start: Point, end: Point, step: Number) -> Wide:
    """ψ⁽ⁿ⁾(end) − ψ⁽ⁿ⁾(start), given the exact step. A short one is multiplied by the next derivative."""
    is_close = step.size < maximum(start.value.size, 1) * NEAR_A_POLE
    end = end._replace(left=(is_close & start.left) | (~is_close & end.left))
    gap = select(start.left ^ end.left, end.mirrored - start.mirrored, step.scaled(start.parity(1)))

    def along_the_gap() -> Wide:
        slope = _on_the_right(order + 1, start.mirrored + gap.scaled(0.5), start.twos)
        return slope.times(wide(gap)).by(start.parity(order))

    is_short = (gap.size < start.mirrored.size * SHORT_STEP) & start.parity(order).equals(end.parity(order))
    smooth = cases((is_short, along_the_gap), otherwise=lambda: _smooth(order, end).minus(_smooth(order, start)))
    turn, nothing = pole_offset(widened(step)), wide(start.value.like(0))
    both = start.left & end.left
    for at in (start, end):
        both = both if at.without_pole is None else both & ~at.without_pole
    is_slight = both & (turn.size < start.clearance * SHORT_STEP)
    periodic = cases(
        (~(start.left | end.left) | (both & turn.size.equals(0)), nothing),
        (
            is_slight,
            lambda: wide(turn).times(_periodic(order + 1, start._replace(offset=start.offset + turn.scaled(0.5)))),
        ),
        otherwise=lambda: _periodic(order, end).minus(_periodic(order, start)),
    )
    if order == 0 and isinstance(step, Complex):
        periodic = periodic.plus(wide(select(is_slight, 0, _half_turn(end) - _half_turn(start))))
    return smooth.plus(periodic)
