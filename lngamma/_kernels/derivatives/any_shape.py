"""The derivatives of Γ(a, x)."""

from __future__ import annotations

import math
from fractions import Fraction

from ..._arithmetic import Jet, Number, Orders, cases, cold, fma, fold, maximum, minimum, select, widened
from ..._elementary.exponential import exp_times
from ..._elementary.extended import extended
from ..._elementary.graded import renormalised
from ..._elementary.logarithm import log_anywhere
from ..line.regions import log_of_size
from ..ratios.differences import GREATEST, long_value
from ..scaled_exponential import times_exponential
from ..tails.any_shape import log_power, takes_fraction, takes_recurrence
from ..tails.expansions import legendre_fraction
from ..tails.gamma import gamma_tail
from .gamma_tail import density_change, gamma_local
from .local import expm1_over, scaled_derivative, taylor
from .psi import point, psi_at

ANCHOR_TERMS = 38  # of Σ (−1)ᵏ/k!·…, which must pass the pole at k = −a <= 16 and then fall below 2**-60 of its term


def _from_1(shape: Jet, x: Number) -> tuple[Number, Number]:
    """Γ(a, 1) + Σ (−1)ᵏ/k!·(1 − xᵃ⁺ᵏ)/(a + k), which has no removable poles. For a < 0 it is over xᵃ."""
    logarithm, a = renormalised(log_of_size(x)), shape.hi
    power, length = logarithm * minimum(a, 0), -logarithm.rounded
    one, moved = exp_times(-power, x.like(1)), shape.like(shape * -length).growth()

    def add(state: tuple[Number, Number], k: Number, weight: Number) -> tuple[Number, Number]:
        total, raised = state
        u = shape.like((shape + k) * -length)
        term = select(u.size < 1, expm1_over(u) * (length * one), (one - moved * raised) / (shape + k))
        return fma(term, weight, total), raised * x

    start = legendre_fraction(shape, shape - 1) * (one * math.exp(-1)), exp_times(logarithm * maximum(a, 0), x.like(1))
    rows = [(k, Fraction((-1) ** k, math.factorial(k))) for k in range(ANCHOR_TERMS)]
    return fold(add, start, rows, "double")[0], power


def _complete(orders: Orders, a: Number) -> tuple[Jet, Number]:
    """Γ(a) over its value, and the logarithm of that value."""
    growth = taylor(orders, lambda each: psi_at(each[0] - 1, point(a)).value()).growth()
    return growth, long_value("loggamma", minimum(a, GREATEST))


@cold
def complete_derivative(orders: Orders, a: Number) -> Number:
    """That of Γ(a) for a > 0."""
    jet, power = _complete(orders, a)
    return times_exponential(scaled_derivative(jet, orders, (a.like(1), a)), power)


@cold
def any_shape_derivative(orders: Orders, a: Number, x: Number) -> Number:
    shape, change, logarithm = Jet.variable(orders, 0, a), Jet.variable(orders, 1, 0), log_of_size(x).rounded
    moved = shape.like(shape * logarithm).growth()
    if orders[1]:  # of −xᵃ⁻¹·exp(−x)
        slope = -moved * shape.like(density_change(shape, change, x)).growth()
        found = scaled_derivative(shape.like(slope), (orders[0], orders[1] - 1), (x.like(1), x)).over(extended(x))
        return times_exponential(found, log_power(a, x))

    def of_the_tail() -> tuple[Number, Number]:
        tail = gamma_tail(a, x, False)
        own, (probability, rest) = (
            gamma_local(orders, a, x, log_anywhere(widened(x)), tail.is_lower).by_shapes,
            tail.both(),
        )
        upper = select(tail.is_lower, shape.like(own * -probability).at(rest), own * tail.ratio)
        whole, log_whole = _complete(orders, a)
        return upper * whole, log_whole + select(tail.is_lower, 0, tail.log)

    jet, power = cases(
        (takes_fraction(a, x), lambda: (moved * legendre_fraction(shape, shape - x), log_power(a, x))),
        (takes_recurrence(a, x), lambda: _from_1(shape, x)),
        otherwise=of_the_tail,
    )
    return times_exponential(scaled_derivative(jet, orders, (x.like(1), x)), power)
