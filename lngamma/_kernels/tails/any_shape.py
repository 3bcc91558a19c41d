"""Γ(a, x) for any real a."""

from __future__ import annotations

from ..._arithmetic import DD, ZERO, Mask, Number, cases, fma, iterate, maximum, minimum, select, widened
from ..._elementary import graded
from ..._elementary.constants import INF
from ..._elementary.exponential import exp_in_double, exp_times
from ..._elementary.extended import extended
from ..._elementary.graded import LONG, renormalised
from ..._elementary.logarithm import log_anywhere
from ..._elementary.polynomials import approximation
from ..._elementary.scaling import fraction
from ..line.regions import log_of_size
from ..line.tables import CORE_START, near_0, tabulated
from ..ratios.differences import long_value
from ..scaled_exponential import times_exponential
from .expansions import SMALL_BX, legendre_fraction, small_shape_sum
from .gamma import SMALL_TERMS, gamma_tail, is_uniform

FRACTION_BELOW = -16.0  # for such a shape Legendre's fraction converges at any x
RECURRENCE_TO = 0.5  # above it, Γ(a) minus the lower integral does not cancel
LONG_LOGARITHM_TO = 2.0**10  # a larger shape would multiply its error too much
OVERFLOW_FROM = 1000.0  # Γ(a) then overflows by more than a tail near the mean can undo


def takes_fraction(a: Number, x: Number) -> Mask:
    return (a < FRACTION_BELOW) | ((x >= maximum(a, SMALL_BX)) & ~is_uniform(a, x))


def takes_recurrence(a: Number, x: Number) -> Mask:
    return (a <= RECURRENCE_TO) & (x < SMALL_BX)


def log_power(a: Number, x: Number) -> Number:
    """a·ln x − x as a pair, or ±∞ as a double."""
    logarithm = cases((a.size > LONG_LOGARITHM_TO, lambda: log_anywhere(widened(x))), otherwise=lambda: log_of_size(x))
    value = logarithm * a - x
    return select(value.is_finite, value, logarithm.rounded * a - x)


def by_fraction(a: Number, x: Number) -> Number:
    halving = select((a - x).is_finite, 1, 0.5)  # the result then overflows or underflows all the same
    return times_exponential(extended(legendre_fraction(a * halving, a * halving - x * halving)), log_power(a, x))


def by_recurrence(a: Number, x: Number) -> Number:
    """h(a) = Γ(a, x)·x⁻ᵃ at the nearest |a| <= 1/2 by DLMF 8.7.3, and then h(a − 1) = (exp(−x) − x·h(a))/(1 − a)."""
    start, logarithm = fraction(a), log_of_size(x)
    slope = cases(
        (start.size < CORE_START, lambda: DD(near_0("log_gamma", start, LONG))),
        otherwise=lambda: renormalised(tabulated("loggamma", widened(start) + 1, LONG)) / start,
    )
    rate = slope - logarithm  # Γ(a)·x⁻ᵃ − 1/a = (exp(a·rate) − 1)/a
    power = renormalised(rate * start)
    growth, scale = graded.exp(power, LONG)
    leading = select(
        power.size < 0.25, rate * approximation("expm1", power.hi), (scale.times(renormalised(growth)) - 1) / start
    )
    decay = exp_in_double(-x)

    def down(state: tuple[Number, Number]) -> tuple[Number, Number]:
        value, shape = state
        return fma(-x, value, decay) / (1 - shape), shape - 1

    first = (leading - small_shape_sum(start, ZERO, x, SMALL_TERMS)).rounded
    value = iterate(down, (first, start), during=lambda state: state[1] > maximum(a, FRACTION_BELOW) + 0.25)[0]
    return exp_times(logarithm * a, value)


def by_complete(a: Number, x: Number) -> Number:
    """Γ(a) times the upper tail."""
    tail = gamma_tail(a, x, False)
    factor = select(tail.is_lower, tail.both()[1].rounded, tail.ratio)
    power = long_value("loggamma", minimum(a, OVERFLOW_FROM)) + select(tail.is_lower, 0, tail.log)
    return select(a < OVERFLOW_FROM, exp_times(power, factor), INF)
