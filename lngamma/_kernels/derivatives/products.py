"""The partial derivatives of a product of powers of Γ, and of its logarithm L.

Each argument of the product moves at most two factors, so a derivative of L is one ψ⁽ⁿ⁾, or a sum or difference of two.
Those of exp L follow by Leibniz's rule. A factor 1/Γ that is near a zero is multiplied in as a linear term, as L has
a pole there and the product has none.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from math import comb, prod
from operator import add
from typing import NamedTuple

from ..._arithmetic import Complex, Mask, Number, Orders, cases, cold, minimum, select, up_to, widened
from ..._elementary.exponential import exp_times
from ..._elementary.extended import Extended, extended
from ..exponentiated.factored import Factored
from ..line.psi import DIGAMMA
from ..line.regions import Special, on_positive_axis
from ..plane.reflection import LINEAR_EXPONENT
from ..plane.regions import HEADROOM
from ..poles import undefined
from ..ratios.differences import GREATEST, LEAST, Sum, between, is_in_safe_range
from ..scaled_exponential import times_exponential
from .psi import NEAR_A_POLE, Point, point, psi_at, psi_between

Series = dict[Orders, Extended]  # the derivatives at one point


class Factor(NamedTuple):
    """Γ(slopes·arguments + shift) to a power of ±1."""

    power: int
    slopes: tuple[int, ...]
    shift: int = 0

    def weight(self, orders: Orders) -> int:
        return int(self.power * prod(slope**order for slope, order in zip(self.slopes, orders, strict=True)))


class Product(NamedTuple):
    factors: tuple[Factor, ...]
    factored: Callable[..., Factored]
    logarithm: Callable[..., Sum]  # as a long pair, where all of Γ's arguments are positive


def _terms(slopes: Iterable[int], arguments: Sequence[Number]) -> list[Number]:
    return [z if slope == 1 else z.scaled(slope) for slope, z in zip(slopes, arguments, strict=True) if slope]


def _point(factor: Factor, arguments: Sequence[Number]) -> Point:
    first, *second = _terms(factor.slopes, arguments)
    return point(first, second[0] if second else None, factor.shift)


def _step(start: Factor, end: Factor, arguments: Sequence[Number]) -> Number:
    first, *second = _terms((b - a for a, b in zip(start.slopes, end.slopes, strict=True)), arguments)
    return widened(first) + second[0] if second else widened(first)


def _of_logarithm(points: dict[Factor, Point], arguments: Sequence[Number], orders: Orders) -> Extended | None:
    order = sum(orders) - 1
    moving = sorted((factor for factor in points if factor.weight(orders)), key=lambda factor: factor.weight(orders))
    if [factor.weight(orders) for factor in moving] == [-1, 1]:
        start, end = moving
        return psi_between(order, points[start], points[end], _step(start, end, arguments))
    terms = [psi_at(order, points[factor]).by(factor.weight(orders)) for factor in moving]
    return reduce(Extended.plus, terms) if terms else None


def _lowered(orders: Orders, place: int) -> Orders:
    return tuple(order - (k == place) for k, order in enumerate(orders))


def exponential_series(of_logarithm: Callable[[Orders], Extended | None], orders: Orders, one: Extended) -> Series:
    """The derivatives of exp L over its value, up to these orders."""
    first, *others = up_to(orders)
    series, known = {first: one}, {each: of_logarithm(each) for each in others}
    for each in others:
        lower, terms = _lowered(each, next(k for k, order in enumerate(each) if order)), []
        for kept in up_to(lower):
            if slope := known[tuple(a - b for a, b in zip(each, kept, strict=True))]:
                terms.append(slope.times(series[kept]).by(prod(map(comb, lower, kept))) if any(kept) else slope)
        series[each] = reduce(Extended.plus, terms)
    return series


def stand_in(offset: Number) -> Number:
    """At a pole or a zero, a `Factored` value is that of a point this far from it."""
    return select(offset.size > 0, offset, 2.0**LINEAR_EXPONENT)


def _times_zero(series: Series, factor: Factor, at: Point, is_apart: Mask) -> Series:
    """Times (offset + its change)/offset."""
    constant = select(is_apart & at.offset.size.equals(0), extended(at.value.like(0)), extended(at.value.like(1)))
    slope = select(is_apart, extended(at.value.like(1)).over(extended(stand_in(at.offset))), extended(at.value.like(0)))

    def entry(orders: Orders) -> Extended:
        weights = [(k, order * factor.slopes[k]) for k, order in enumerate(orders)]
        terms = [series[_lowered(orders, k)].times(slope).by(weight) for k, weight in weights if weight]
        return reduce(Extended.plus, terms, series[orders].times(constant))

    return {orders: entry(orders) for orders in series}


@cold
def _anywhere(whole: Product, orders: Orders, is_log: bool, *arguments: Number) -> Number:
    points = {factor: _point(factor, arguments) for factor in whole.factors}
    if is_log:
        found = _of_logarithm(points, arguments, orders)
        return found.value() if found else arguments[0].like(0)
    moving = [factor for factor in points if any(s * o for s, o in zip(factor.slopes, orders, strict=True))]
    # Near a pole that moves with it, a zero stays in L, where the two can cancel.
    one: Number = arguments[0].hi.like(1)
    room = reduce(minimum, (points[factor].clearance for factor in moving if factor.power > 0), one)
    zeros = {f: points[f].left & (points[f].clearance < room * NEAR_A_POLE) for f in moving if f.power < 0}
    points |= {factor: points[factor]._replace(without_pole=is_apart) for factor, is_apart in zeros.items()}
    series = exponential_series(partial(_of_logarithm, points, arguments), orders, extended(arguments[0].like(1)))
    logarithm, divisor, poles = whole.factored(*arguments)
    for factor, is_apart in zeros.items():
        series = _times_zero(series, factor, points[factor], is_apart)
        poles += select(is_apart & points[factor].offset.size.equals(0), 1, 0)
    value = times_exponential(series[orders].over(extended(divisor)), logarithm, HEADROOM)
    return select(poles > 0, undefined(value), select(poles < 0, 0, value))


def _on_positive_axis(whole: Product, orders: Orders, is_log: bool, arguments: Sequence[Number]) -> Special:
    """A first derivative in the long grade."""
    places = {factor: _point(factor, arguments).value for factor in whole.factors}
    moving = sorted((factor for factor in places if factor.weight(orders)), key=lambda factor: factor.weight(orders))
    steps = [_step(*moving, arguments)] if len(moving) == 2 else []  # type: ignore[call-arg, arg-type]
    is_plain = is_in_safe_range(*places.values())
    for factor in (factor for factor in places if factor.shift and not is_log):
        is_plain &= reduce(add, _terms(factor.slopes, arguments)) >= 0
    for size in (each.size for each in (*steps, *arguments)):
        is_plain &= size.equals(0) | ((size > LEAST) & (size < GREATEST))

    def value() -> Number:
        if steps:
            slope = between("digamma", places[moving[0]], steps[0], places[moving[1]]).value
        else:
            slope = on_positive_axis(DIGAMMA, places[moving[0]]).scaled(moving[0].weight(orders))
        if is_log:
            return slope.rounded
        return exp_times(whole.logarithm(*arguments).value, slope.rounded)

    return is_plain, value


def product_derivative(whole: Product, orders: Orders, is_log: bool, *arguments: Number) -> Number:
    def anywhere() -> Number:
        is_finite = reduce(Mask.__and__, (z.is_finite for z in arguments))
        return select(is_finite, _anywhere(whole, orders, is_log, *arguments), undefined(arguments[0]))

    if sum(orders) > 1 or isinstance(arguments[0], Complex):
        return anywhere()
    is_plain, value = _on_positive_axis(whole, orders, is_log, arguments)
    return cases((~is_plain, anywhere), otherwise=value)
