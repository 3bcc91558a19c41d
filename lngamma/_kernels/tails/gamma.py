"""The gamma distribution's tails.

| Region | Tail | Formula |
| --- | --- | --- |
| a < 1 and x < 0.7 | Lower, as a logarithm that keeps the upper's digits | The alternating series in DLMF 8.7.1 |
| a >= 10 and 0.31 < x/a < 2.35 | The smaller | Temme's expansion (DLMF 8.12); a shorter one for large a near x |
| Else, x < a | Lower | The power series in DLMF 8.7.1 |
| Else | Upper | Legendre's continued fraction (DLMF 8.9.2) |
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import partial

from ..._arithmetic import ZERO, Mask, Number, cases, fma, routine, select, settled, sqrt, two_sum, widened
from ..._elementary import graded
from ..._elementary.graded import LONG
from ..._elementary.polynomials import estrin, horner
from ..._tables import rows_of, table
from ..line.regions import log_of_size
from ..line.tables import CORE_START, is_between, tabulated
from ..ratios.differences import DIFFERENCE_TERMS, log_factorial
from ..stirling import binet_series
from .density import deviance, direct_gamma_density, log_gamma_density
from .erfcx import erfcx
from .expansions import SMALL_BX, legendre_fraction, power_series, small_shape_sum
from .tail import LEAST_SHAPE_EXPONENT, Rescaled, Shortcut, Tail, by_regions, exp_roughly, gain_to

GENERAL, CENTRAL = "wide", "narrow"  # the two uniform expansions in data/tails.json
SMALL_TERMS = 17  # the first term that is left out is below 0.7¹⁸/(18·18!), or 2**-65


def small_shape_tail(a: Number, power: Number, total: Number, decay: Number, is_lower: Mask) -> Tail:
    """exp(power)·(1 + a·total), whose density is a·exp(power + decay)."""
    factor = two_sum(a.like(1), a * total)
    return Tail(power + graded.log(factor, LONG), a.like(1), is_lower, a * exp_roughly(decay) / factor.hi)


def _uniform(a: Number, x: Number, expansion: str) -> Tail:
    """DLMF 8.12.3 and 8.12.4, without their common factor exp(−a·η²/2)."""
    power, inverse, away = deviance(a, widened(a) - x, x, ZERO), 1 / a, select(x < a, -1, 1)
    y, root = sqrt(power.rounded), sqrt(inverse)
    eta, width = y * root * (away * math.sqrt(2)), root * (1 / math.sqrt(2 * math.pi))
    leading = erfcx(y)
    settled(leading, eta, width)
    series = estrin([horner(list(map(Fraction, row)), eta) for row in rows_of(table("tails")[expansion])], inverse)
    density = a * width * exp_roughly(-binet_series(inverse, DIFFERENCE_TERMS))
    return Tail(-power, fma(series, width * away, leading * 0.5), x < a, density)


def is_small(a: Number, x: Number) -> Mask:
    return (a < 1) & (x < SMALL_BX)


def is_uniform(a: Number, x: Number, expansion: str = GENERAL) -> Mask:
    reach = table("tails")[expansion]
    return (a >= reach["least_shape"]) & (x > a * reach["ratios"][0]) & (x < a * reach["ratios"][1])


def _expanded(a: Number, x: Number, log_density: Number) -> Tail:
    ratio = cases((x >= a, lambda: legendre_fraction(a, a - x)), otherwise=lambda: power_series(a, x))
    return Tail(log_density, ratio, x < a, a.like(1))


def moderate_shape(a: Number, x: Number, is_lower: bool, is_log: bool) -> Shortcut:
    """The series and the fraction where nothing can underflow, without the tests for any other region."""

    def value() -> Number:
        density = direct_gamma_density(a, x, graded.log(x, LONG), tabulated("loggamma", a, LONG))
        return _expanded(a, x, density).result(is_lower, is_log)

    is_moderate = is_between(a, CORE_START, table("tails")[GENERAL]["least_shape"]) & is_between(x, 2.0**-60, 500)
    return Shortcut(is_moderate & ~is_small(a, x), value)


@routine
def gamma_tail(a: Number, x: Number, with_density: bool) -> Tail:
    def small() -> Tail:
        power = log_of_size(x) * a - log_factorial(a).value
        return small_shape_tail(a, power, small_shape_sum(a, ZERO, x, SMALL_TERMS), -x, x < 1)

    def expanded() -> Tail:
        return _expanded(a, x, log_gamma_density(a, widened(a) - x, x, ZERO))

    uniform = [(is_uniform(a, x, expansion), partial(_uniform, a, x, expansion)) for expansion in (CENTRAL, GENERAL)]
    return by_regions([(is_small(a, x), small), *uniform], expanded, with_density)


def rescaled_gamma_tail(a: Number, x: Number) -> Rescaled:
    """For any finite positive arguments."""
    gain = gain_to(a, LEAST_SHAPE_EXPONENT)
    tail = gamma_tail(a * gain, x, False)
    return Rescaled(tail, gain, ~tail.is_lower)
