"""The gamma distribution's tails as jets. Their own expansions run on jets, and the rest is known in ψ."""

from __future__ import annotations

import math

from ..._arithmetic import ZERO, Jet, Mask, Number, Operand, Orders, cases, select, widened
from ..._elementary.exponential import exp_in_double
from ..tails.expansions import SMALL_BX, is_central, legendre_fraction, lower_fraction, quadrature, small_shape_sum
from ..tails.gamma import SMALL_TERMS, is_small
from .local import (
    EXPM1_REACH,
    Local,
    beyond_linear,
    expm1_over,
    in_units,
    integrated,
    is_resolved,
    log1p,
    of_product,
    taylor,
    unit_of,
)
from .psi import point, psi_at


def density_change(shape: Jet, change: Jet, x: Number) -> Jet:
    """That of (a − 1)·ln x − x, but for the term in a alone."""
    slope = (widened(shape.hi) - x - 1).rounded
    return shape.like(change * slope + beyond_linear(change) * (shape.hi - 1) + shape.at(0) * log1p(change))


def gamma_local(orders: Orders, a: Number, x: Number, log_x: Number, is_lower: Mask) -> Local:
    unit = unit_of(a)
    shape, change = Jet.variable(orders, 0, a, unit), Jet.variable(orders, 1, 0)
    place, is_shifted, in_series = (change + 1) * x, a < 1, is_small(a, x)
    at = point(widened(a) + select(is_shifted, 1, 0))
    power = taylor(
        orders,
        lambda each: -in_units(psi_at(each[0] - 1, at), each, [unit]) + (log_x.scaled(unit) if each == (1,) else 0),
    )
    gap, side = shape.like(shape - place), select(is_lower, 1, -1)

    def with_hazard(integral: Number, density: Operand = 1) -> tuple[Number, Number]:
        """The tail over the density, and the slope of the tail's logarithm."""
        return integral, density / (integral * (change + 1))

    def upper() -> tuple[Number, Number]:
        """Far out the hazard tends to 1. One step of the recurrence (DLMF 8.8.2) keeps the rest of it apart."""
        factor = 1 + (shape - 1) * legendre_fraction(shape - 1, gap - 1)
        return factor / place, x / factor

    integral, hazard = cases(
        (
            in_series,
            lambda: with_hazard(
                1 + shape * small_shape_sum(shape, ZERO, place, SMALL_TERMS), shape * exp_in_double(-place)
            ),
        ),
        (is_central(x, gap), lambda: with_hazard(quadrature(gap * side, place, ZERO, side))),
        (is_lower, lambda: with_hazard(lower_fraction(shape, ZERO, place, gap))),
        otherwise=upper,
    )
    factor = select(is_shifted & ~in_series, shape, 1)
    slope = density_change(shape, change, x).growth() * select(in_series, shape * exp_in_double(-x), factor / factor.hi)
    jets = of_product(factor, power, integral, slope * side)
    return Local(*jets, shape.like(hazard * side), (unit, x), is_resolved(x, a - x))


def has_own_upper(a: Number, x: Number, log_x: Number) -> Mask:
    return is_small(a, x) & (a * (math.log(SMALL_BX) - log_x.hi) < EXPM1_REACH)


def log_upper_in_series(orders: Orders, a: Number, x: Number, log_x: Number) -> Jet:
    """ln Γ(a, x), as its value at the series' end x₀ and the integral from x to there. All is over x₀ᵃ."""
    shape, change = Jet.variable(orders, 0, a), Jet.variable(orders, 1, 0)
    length = (math.log(SMALL_BX) - log_x).rounded
    ratio, end = exp_in_double(shape * -length), x.like(SMALL_BX)
    sums = [small_shape_sum(shape, ZERO, each, SMALL_TERMS) for each in (end, x)]
    integral = expm1_over(shape * -length) * length + (sums[0] - ratio * sums[1])
    upper = legendre_fraction(shape, shape - end) * math.exp(-SMALL_BX) + integral
    density = ratio * density_change(shape, change, x).growth() * exp_in_double(-x)
    return integrated(shape.like(upper), shape.like(-density)).log_change()
