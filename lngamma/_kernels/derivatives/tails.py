"""The derivatives of the incomplete functions. The tails' own expansions run on jets, and the rest is known in ψ.

The last variable is the change of x over a `unit`, so that no coefficient overflows beside 0.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import factorial, prod
from operator import mul
from typing import NamedTuple

from ..._arithmetic import ZERO, Jet, Mask, Number, Operand, Orders, cases, maximum, minimum, select, up_to, widened
from ..._elementary.constants import INF, NAN
from ..._elementary.exponential import exp_in_double
from ..._elementary.logarithm import log_anywhere
from ..._elementary.scaling import ldexp
from ..._elementary.wide import Wide, wide
from ..ratios.cancelling import log_gamma_difference_dd
from ..tails.beta import LONG_SUM, Oriented, expansion, gap_of, has_small_shape, oriented
from ..tails.expansions import (
    is_central,
    legendre_fraction,
    lower_fraction,
    quadrature,
    small_shape_sum,
)
from ..tails.gamma import SMALL_TERMS, is_small, small_shape_tail
from ..tails.tail import Lifted
from .products import times_exponential
from .psi import point, psi_at, psi_between


class Local(NamedTuple):
    """A tail about one point, as jets that are 1 or 0 there. The shapes' jets hold nothing of x."""

    by_shapes: Jet  # the tail over its value
    log_by_shapes: Jet
    slope: Jet  # its derivative in the last variable, over its value
    log_slope: Jet
    unit: Number
    log_other: tuple[Mask, Jet] | None = None  # the other tail's logarithm in the shapes, where it has a better form

    def _with(self, by_shapes: Jet, slope: Jet) -> Jet:
        terms: dict[Orders, Operand] = {each: c for each, c in by_shapes.terms.items() if not each[-1]}
        terms |= {(*each[:-1], each[-1] + 1): c * Fraction(1, each[-1] + 1) for each, c in slope.terms.items()}
        return Jet(slope.orders, terms)

    @property
    def value(self) -> Jet:
        return self._with(self.by_shapes, self.slope)

    @property
    def logarithm(self) -> Jet:
        return self._with(self.log_by_shapes, self.log_slope)


def _local(
    factor: Number, power: Number, of_x: Number, integral: Number, density: Number, sign: Number, unit: Number
) -> Local:
    """For a tail factor·exp(power)·integral whose derivative in x is sign·factor·exp(power + of_x)·density/unit."""
    assert isinstance(integral, Jet)
    like = integral.like
    common, rest = like(factor / factor.hi * like(power).growth()), like(of_x).growth() * density * sign
    logarithm = like(factor).log_change() + like(power).at(0) + integral.log_change()
    return Local(
        like(common * integral / integral.hi),
        like(logarithm),
        like(common * rest / integral.hi),
        like(rest / integral),
        unit,
    )


def taylor(orders: Orders, derivative: Callable[[Orders], Number]) -> Jet:
    """From a function of the shapes' orders."""
    wanted = [each for each in up_to((*orders[:-1], 0)) if any(each)]
    return Jet(
        orders, {each: derivative(each[:-1]).rounded * Fraction(1, prod(map(factorial, each))) for each in wanted}
    )


def _as_pair(value: Wide) -> Number:
    return ldexp(value.mantissa, minimum(maximum(value.twos, -2000), 2000))


def _log1p(change: Number) -> Number:
    assert isinstance(change, Jet)
    return change.at(1).log_change()


def _beyond_linear(change: Number) -> Number:
    """ln(1 + change) − change."""
    assert isinstance(change, Jet)
    return change.through([0, 0, *(Fraction((-1) ** (k + 1), k) for k in range(2, sum(change.orders) + 1))])


def density_change(shape: Jet, change: Jet, x: Number) -> Number:
    """That of (a − 1)·ln x − x, but for the term in a alone."""
    slope = (widened(shape.hi) - x - 1).rounded
    return change * slope + _beyond_linear(change) * (shape.hi - 1) + shape.at(0) * _log1p(change)


def gamma_local(orders: Orders, a: Number, x: Number, is_lower: Mask) -> Local:
    shape, change = Jet.variable(orders, 0, a), Jet.variable(orders, 1, 0)
    place, is_shifted, in_series = (change + 1) * x, a < 1, is_small(a, x)
    at, logarithm = point(widened(a) + select(is_shifted, 1, 0)), log_anywhere(widened(x))
    power = taylor(orders, lambda each: -_as_pair(psi_at(each[0] - 1, at)) + (logarithm if each == (1,) else 0))
    gap, side = shape.like(shape - place), select(is_lower, 1, -1)
    of_x = density_change(shape, change, x)
    integral = cases(
        (in_series, lambda: 1 + shape * small_shape_sum(shape, ZERO, place, SMALL_TERMS)),
        (is_central(x, gap), lambda: quadrature(gap * side, place, ZERO, side)),
        (is_lower, lambda: lower_fraction(shape, ZERO, place, gap)),
        otherwise=lambda: legendre_fraction(shape, gap),
    )
    found = _local(
        select(is_shifted & ~in_series, shape, 1),
        power,
        of_x,
        integral,
        select(in_series, shape * exp_in_double(-x), 1),
        side,
        x,
    )
    # The tail over the density has changed with x too.
    hazard = select(in_series, shape * exp_in_double(-place), 1) / (integral * (change + 1)) * side
    return found._replace(log_slope=shape.like(hazard))


def _beside_two_poles(at: Oriented, shape_of_rest: Number, log_x: Number) -> Jet:
    """For two small shapes the upper tail is (a + b·(1 − rest))/(a + b), and each factor has its own logarithm."""
    assert isinstance(shape_of_rest, Jet)
    a, b, like = widened(at.a.hi), widened(at.b.hi), shape_of_rest.like
    power = log_x * a + log_gamma_difference_dd(b + 1, a) - log_gamma_difference_dd(a.like(1), a)
    tail = small_shape_tail(a.hi, power, small_shape_sum(a.hi, at.x.hi, b.hi * at.x.hi, LONG_SUM), ZERO, a > 0)
    rest, complement = tail.both()
    top = at.a + at.b * like(shape_of_rest * (-rest / shape_of_rest.hi)).at(complement)
    return like(like(top).log_change() - like(at.a + at.b).log_change())


def beta_local(orders: Orders, a: Number, b: Number, x: Number, is_lower: Mask) -> Local:
    first, second, change = (Jet.variable(orders, k, value) for k, value in enumerate((a, b, ZERO)))
    side, in_series, y = select(is_lower, 1, -1), has_small_shape(a, b, x), 1 - x
    unit, exact_gap = x * y, gap_of(a, b, x)
    gap = first.like(first * y - second * x - (first + second) * (change * unit)).at(exact_gap)
    at = oriented(first, second, change * unit + x, gap, is_lower)
    # The own shape's Γ is taken at 1 + a in the series, and the other's at 1 + b if b is small. That leaves a factor.
    own_shift, other_shift = select(in_series, 1, 0), select(at.b < 1, 1, 0)
    shifts = select(is_lower, (own_shift, other_shift), (other_shift, own_shift))
    ends, total = (
        [point(widened(s) + k) for s, k in zip((a, b), shifts, strict=True)],
        point(widened(a) + b + other_shift),
    )
    logarithms = log_anywhere(widened(x)), log_anywhere(1 - widened(x))

    def derivative(each: Orders) -> Number:
        if all(each):
            return _as_pair(psi_at(sum(each) - 1, total))
        k = int(each[1] > 0)
        value = _as_pair(psi_between(sum(each) - 1, ends[k], total, widened((b, a)[k]) + (other_shift - shifts[k])))
        is_counted = ~in_series | (~is_lower if k else is_lower)
        return value + select(is_counted, logarithms[k], 0) if sum(each) == 1 else value

    share = select(at.a < at.b, 1 - at.a / (at.a + at.b), at.b / (at.a + at.b))
    integral = cases(
        (in_series, lambda: 1 + at.a * small_shape_sum(at.a, at.x, at.b * at.x, LONG_SUM)),
        otherwise=lambda: expansion(at),
    )
    by_x, by_y = change * y, change * -x
    slope = (exact_gap + (widened(x + x) - 1)).rounded
    of_x = change * slope + _beyond_linear(by_x) * (a - 1) + _beyond_linear(by_y) * (b - 1)
    of_x += first.at(0) * _log1p(by_x) + second.at(0) * _log1p(by_y)
    other_log = select(is_lower, logarithms[1].rounded, logarithms[0].rounded)
    density = select(in_series, at.a * exp_in_double(at.b * other_log), 1)
    power = taylor(orders, derivative)
    found = _local(select(at.b < 1, share, 1), power, of_x, integral, density, side, unit)
    if all(orders[:2]):  # in the logarithm of a small share, as a quotient, the mixed terms would cancel
        like = first.like
        apart = (
            like(at.b).log_change() - like(at.a + at.b).log_change() + like(power).at(0) + like(integral).log_change()
        )
        found = found._replace(log_by_shapes=like(select((at.b < 1) & (at.b <= at.a), apart, found.log_by_shapes)))
    if all(orders[:2]) and not orders[2]:
        log_other = _beside_two_poles(at, power.growth() * integral, select(is_lower, *logarithms))
        found = found._replace(log_other=(in_series & (at.b < 1), log_other))
    moved = select(in_series, first.like(at.b * select(is_lower, _log1p(by_y), _log1p(by_x))).growth(), 1)
    return found._replace(log_slope=first.like(density * moved / (integral * (by_x + 1) * (by_y + 1)) * side))


def scaled_derivative(jet: Jet, orders: Orders, unit: Number) -> Wide:
    return reduce(Wide.over, [wide(unit)] * orders[-1], wide(jet.terms[orders]).by(prod(map(factorial, orders))))


def tail_derivative(found: Lifted, local: Local, is_lower: bool, is_log: bool) -> Number:
    orders, is_other = local.slope.orders, found.tail.is_other_than(is_lower)
    log_own, rest = found.logarithm(local.unit.is_nan), found.probability(~local.unit.is_nan)
    if not is_log:
        value = times_exponential(scaled_derivative(local.value, orders, local.unit), log_own)
        return select(log_own.is_finite, value * select(is_other, -1, 1), 0)
    # The other tail's logarithm changes by ln(1 − odds·change) = −odds·change·(1 + odds·change/2 + ...).
    change, odds = local.value.at(0), found.probability(local.unit.is_nan) / rest
    series = change * change.like(change * odds).through([Fraction(1, k + 1) for k in range(sum(orders))])
    other = times_exponential(scaled_derivative(change.like(-series), orders, local.unit).over(wide(rest)), log_own)
    if local.log_other:
        other = select(local.log_other[0], scaled_derivative(local.log_other[1], orders, local.unit).value(), other)
    return select(
        is_other, select(log_own.is_finite, other, 0), scaled_derivative(local.logarithm, orders, local.unit).value()
    )


def quantile_derivative(orders: Orders, local: Local, is_own: Mask, p: Number) -> Number:
    """Solves ln tail = ln p for the change of x, on jets. `local` must have the orders of `locally`."""
    own, logarithm = select(is_own, p, 1 - p), local.logarithm
    *shapes, change = (Jet.variable(orders, k, 0) for k in range(len(orders)))
    wanted, root = _log1p(change * select(is_own, 1, -1)), change.like(0)
    for _ in range(sum(orders)):
        miss = -wanted
        for each, c in logarithm.terms.items():
            if 0 < sum(each) <= sum(orders):
                miss += (
                    reduce(mul, [v for v, order in zip([*shapes, root], each, strict=True) for _ in range(order)]) * c
                )
        root = change.like(root - miss / local.log_slope.hi)
    return scaled_derivative(root, orders, own).times(wide(local.unit)).value()


def locally(orders: Orders) -> Orders:
    return *orders[:-1], sum(orders)


def derivative_at_end(orders: Orders, shape: Number, density: Number, is_empty: bool, is_log: bool) -> Number:
    """At an end of the range, from which a tail grows as the distance to the power `shape`.

    No shape changes a tail there. `density` is the limit for a shape of 1. Other derivatives are 0 or have no limit.
    """
    if is_log and is_empty:
        return shape.like(NAN)
    if not orders[-1]:
        return shape.like(0)
    first = select(shape < 1, INF, density) * (1 if is_empty else -1) if sum(orders) == 1 else NAN
    return select(shape > orders[-1], 0, first)
