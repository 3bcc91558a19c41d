"""A tail of the gamma or beta distribution about one point, as jets, and the derivatives that follow from those.

The jets' variables are the changes of the shapes and of x, each over a unit that keeps the coefficients in range.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import NamedTuple

from ..._arithmetic import (
    Jet,
    Mask,
    Number,
    Operand,
    Orders,
    cases,
    exponent,
    fma,
    fold,
    maximum,
    minimum,
    power_of_two,
    select,
    up_to,
)
from ..._elementary.constants import NAN
from ..._elementary.extended import Extended, extended
from ..._elementary.scaling import ldexp
from ..scaled_exponential import times_exponential
from ..tails.tail import Rescaled

UNSCALED_EXPONENT = 60  # a larger shape has a unit that makes it count as one of this size
EXPM1_REACH, EXPM1_TERMS = 2.0, 24  # up to this argument, the next term of expm1(u)/u is below 2**-59
NEGLIGIBLE_LOG = -1e4  # no derivative of a tail with a smaller logarithm is in range
# The slope of the density in a shape is a difference of double-doubles. At a variance above the first, and for a gap
# below the second times the variance, it has too few digits left.
UNRESOLVED_VARIANCE, UNRESOLVED_GAP = 2.0**90, 2.0**-45


class Local(NamedTuple):
    """The jets are 1 or 0 at the point itself, and those in the shapes hold nothing of x."""

    by_shapes: Jet  # the tail over its value
    log_by_shapes: Jet
    slope: Jet  # its derivative in the last variable, over its value
    log_slope: Jet
    units: Sequence[Number]
    is_resolved: Mask

    @property
    def value(self) -> Jet:
        return integrated(self.by_shapes, self.slope)

    @property
    def logarithm(self) -> Jet:
        return integrated(self.log_by_shapes, self.log_slope)


def integrated(by_shapes: Jet, slope: Jet) -> Jet:
    """A function from its jet in the shapes, and from that of its derivative in the last variable."""
    terms: dict[Orders, Operand] = {each: c for each, c in by_shapes.terms.items() if not each[-1]}
    terms |= {(*each[:-1], each[-1] + 1): c * Fraction(1, each[-1] + 1) for each, c in slope.terms.items()}
    return Jet(slope.orders, terms)


def of_product(factor: Number, power: Jet, integral: Jet, slope: Number) -> tuple[Jet, Jet, Jet]:
    """`Local`'s first fields, for a tail factor·exp(power)·integral with the derivative factor.hi·exp(power)·slope."""
    like, growth = integral.like, power.growth()
    logarithm = like(factor).log_change() + power.at(0) + integral.log_change()
    return (
        like(factor / factor.hi * growth * integral / integral.hi),
        like(logarithm),
        like(growth * slope / integral.hi),
    )


def is_resolved(variance: Number, gap: Number) -> Mask:
    return (variance < UNRESOLVED_VARIANCE) | (gap.size > variance * UNRESOLVED_GAP)


def unit_of(shape: Number) -> Number:
    return power_of_two(maximum(exponent(shape) - UNSCALED_EXPONENT, 0))


def taylor(orders: Orders, derivative: Callable[[Orders], Number]) -> Jet:
    """From a function of the shapes' orders."""
    wanted = [each for each in up_to((*orders[:-1], 0)) if any(each)]
    factors = {each: Fraction(1, math.prod(map(math.factorial, each))) for each in wanted}
    return Jet(orders, {each: derivative(each[:-1]).rounded * factor for each, factor in factors.items()})


def _repeated(values: Sequence[Number], orders: Orders) -> list[Number]:
    return [value for value, order in zip(values, orders, strict=True) for _ in range(order)]


def in_units(derivative: Extended, orders: Orders, units: Sequence[Number]) -> Number:
    """A derivative in the shapes as one in the jets' variables, as a pair."""
    value = reduce(Extended.times, map(extended, _repeated(units, orders)), derivative)
    return ldexp(value.mantissa, minimum(maximum(value.log2_scale, -2000), 2000))


def scaled_derivative(jet: Jet, orders: Orders, units: Sequence[Number]) -> Extended:
    coefficient = extended(jet.terms[orders]).by(math.prod(map(math.factorial, orders)))
    return reduce(Extended.over, map(extended, _repeated(units, orders)), coefficient)


def log1p(change: Number) -> Jet:
    assert isinstance(change, Jet)
    return change.at(1).log_change()


def beyond_linear(change: Number) -> Jet:
    """ln(1 + change) − change."""
    assert isinstance(change, Jet)
    return change.through([0, 0, *(Fraction((-1) ** (k + 1), k) for k in range(2, sum(change.orders) + 1))])


def expm1_over(u: Number) -> Number:
    """(exp u − 1)/u."""
    rows = [[Fraction(1, math.factorial(k))] for k in range(EXPM1_TERMS, 0, -1)]
    return fold(lambda total, c: fma(total, u, c), u.like(0), rows, "double")


def tail_derivative(
    found: Rescaled, local: Local, is_lower: bool, is_log: bool, complement: tuple[Mask, Callable[[], Jet]]
) -> Number:
    """`complement` has the points at which the other tail's logarithm has a form of its own, and that form.

    At a small shape that tail is proportional to the shape, so a mixed derivative of ln(1 − tail) would cancel.
    """
    orders, is_other, never = local.slope.orders, found.tail.is_other_than(is_lower), local.units[0].is_nan
    log_own, rest = found.logarithm(never), found.probability(~never)

    def checked(value: Number) -> Number:
        return select(local.is_resolved, value, NAN) if any(orders[:-1]) else value

    def times_own(derivative: Extended) -> Number:
        return select(log_own > NEGLIGIBLE_LOG, checked(times_exponential(derivative, log_own)), 0)

    def of(jet: Number) -> Extended:
        return scaled_derivative(local.slope.like(jet), orders, local.units)

    if not is_log:
        return times_own(of(local.value).by(select(is_other, -1, 1)))
    # The other tail's logarithm changes by ln(1 − odds·change) = −odds·change·(1 + odds·change/2 + ...).
    change, odds = local.value.at(0), found.probability(never) / rest
    series = change * change.like(change * odds).through([Fraction(1, k + 1) for k in range(sum(orders))])
    other = times_own(of(-series).over(extended(rest)))
    if sum(map(bool, orders)) > 1:
        cancels = is_other & complement[0] if orders[-1] else is_other & complement[0] & (rest < 0.5)
        other = cases((cancels, lambda: of(complement[1]()).value()), otherwise=other)
    return select(is_other, other, checked(of(local.logarithm).value()))


def quantile_derivative(
    orders: Orders, local: Local, is_own: Mask, p: Number, log_unit: Number, decay: Number
) -> Number:
    """Solves ln tail = ln p for the change of x, on jets. `local` must have the orders of `locally`.

    The unit of x comes as its logarithm, as a derivative can be in range where x has underflowed. `decay`
    is the rate at which the density falls over that unit. The second derivative in p is a multiple of it, and on jets
    that rate would be a difference, which cancels for a shape near 1.
    """
    own, logarithm = select(is_own, p, 1 - p), local.logarithm
    *shapes, change = (Jet.variable(orders, k, 0) for k in range(len(orders)))
    wanted, root = log1p(change * select(is_own, 1, -1)), change.like(0)
    for _ in range(sum(orders)):
        residual = -wanted
        for each, c in logarithm.terms.items():
            if 0 < sum(each) <= sum(orders):
                residual += reduce(mul, _repeated([*shapes, root], each)) * c
        root = change.like(root - residual / local.log_slope.hi)
    derivative = scaled_derivative(root, orders, [*local.units[:-1], own])
    if orders[-1] == 2:
        derivative = reduce(Extended.over, [extended(local.log_slope.hi), extended(own)] * 2, extended(decay))
    value = times_exponential(derivative, log_unit)
    return select(log_unit > NEGLIGIBLE_LOG, select(local.is_resolved, value, NAN), 0)


def locally(orders: Orders) -> Orders:
    return *orders[:-1], sum(orders)
