"""A tail over the density, by series, continued fractions and quadrature. Each runs on doubles and on jets.

The gamma distribution is the beta distribution's limit at x = 0, with b·x fixed as its own x.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from ..._arithmetic import (
    ZERO,
    Jet,
    Mask,
    Number,
    Operand,
    cases,
    exponent,
    fma,
    fold,
    maximum,
    minimum,
    power_of_two,
    select,
    sqrt,
)
from ..._elementary.constants import NAN
from ..._elementary.exponential import exp_in_double
from ..._elementary.polynomials import estrin, horner
from ..._tables import exact, table

# A shape below 1 takes `small_shape_sum` up to these x and b·x, beyond which the other tail's fraction converges.
SMALL_X, SMALL_BX = 0.5, 0.7
UNROLLED_TO = 20  # terms; a longer series is a loop, which compiles faster
POWER_TERMS = 38  # the next is below 2**-58 of the sum, both for x < a < 10 and for x < 0.31·a
SINGLE_TERMS = 12  # later terms are taken in pairs, which halves their chain of dependent operations
UNSCALED_TO = 2.0**20  # a product of POWER_TERMS factors of this size is in range
# A fraction is evaluated backwards, from the least of these depths that an estimate allows, and from the next if its
# last term still changes it by more than CONVERGED. The estimates decide only the time that this takes.
# By the rule below, at x = 0.7 the last depth leaves 2**-57. A jet has a fixed depth, which leaves 2**-63.
DEPTHS, JET_DEPTH, CONVERGED = (10, 20, 32, 52, 84, 140), 170, 2.0**-58
# Where a fraction converges slowly, n terms leave an error of about exp(−4·√(n·x)), so it needs about this over x.
TERMS_AT_1 = 120
# Quadrature takes over from the fractions for a variance from here, within so many deviations of the mean.
# There a fraction would need about three terms for each standard deviation.
LARGE_VARIANCE, DEVIATIONS = 500.0, 3.5
# It ends where the density has fallen by about exp(−FALL), or 2**-66. That is at u < 0.43, and the series of the
# cumulants converges as (u/π)ⁿ, so what it leaves out is largest where the density is negligible.
FALL, CUMULANTS = 46.0, 14


def _unit_for(size: Number) -> Number:
    """A power of two near 1/size, which keeps long products in range."""
    return power_of_two(-minimum(exponent(size.hi), 1022))


def power_series(a: Number, x: Number) -> Number:
    """The lower gamma tail's Σ xᵏ/(a·(a + 1)···(a + k)) (DLMF 8.7.1), backwards and over one denominator."""

    def total(unit: Operand) -> Number:
        shape, step, top, bottom = a * unit, x * unit, a.like(1), a.like(1)
        square = step * step

        def factor(k: int) -> Number:
            return fma(unit, k, shape) if isinstance(unit, Number) else shape + k

        for k in range(POWER_TERMS, SINGLE_TERMS, -2):
            both = (first := factor(k)) * factor(k - 1)
            top, bottom = fma(top, square, bottom * fma(first, step, both)), bottom * both
        for k in range(SINGLE_TERMS, 0, -1):
            bottom = bottom * factor(k)
            top = fma(top, step, bottom)
        return top * unit / (bottom * shape)

    return cases((a > UNSCALED_TO, lambda: total(_unit_for(a))), otherwise=lambda: total(1))


def small_shape_sum(a: Number, x: Number, bx: Number, terms: int) -> Number:
    """Σ (1 − b)ₖ·xᵏ/(k!·(a + k)) over k >= 1 (DLMF 8.17.7, and at x = 0, 8.7.1)."""

    def add(state: tuple[Number, Number], k: Number, inverse: Number) -> tuple[Number, Number]:
        top, bottom = state
        return fma(bx, -inverse, x) * fma(top, a + k, bottom), bottom * (a + k)

    start, rows = (a.like(0), a.like(1)), [(k, Fraction(1, k)) for k in range(terms, 0, -1)]
    if terms > UNROLLED_TO or isinstance(a, Jet):
        top, bottom = fold(add, start, rows, "double")
    else:
        top, bottom = start
        for k, inverse in rows:
            top, bottom = add((top, bottom), a.like(k), a.like(inverse))
    return top / bottom


class _State(NamedTuple):
    """Of 1/(β₀ + α₁/(β₁ + ...)), run backwards. Each β is scaled by a `unit`, and each α by its square."""

    top: Number
    bottom: Number
    product: Number  # of the α

    def stepped(self, beta: Number, alpha: Number) -> _State:
        return _State(fma(beta, self.top, alpha * self.bottom), self.top, self.product * alpha.hi)

    def value(self, unit: Number, is_last: bool) -> Number:
        """NaN if one more term would still change it, unless no deeper attempt follows."""
        value = self.bottom * unit / self.top
        return value if is_last else select(self.product.size <= (self.top * self.bottom).size * CONVERGED, value, NAN)


def _deeper_as_needed(attempt: Callable[[int], Number], is_too_shallow: Callable[[int], Mask]) -> Number:
    value = cases((~is_too_shallow(DEPTHS[0]), partial(attempt, DEPTHS[0])), otherwise=NAN)
    for depth in DEPTHS[1:]:
        is_due = value.is_nan if depth == DEPTHS[-1] else value.is_nan & ~is_too_shallow(depth)
        value = cases((is_due, partial(attempt, depth)), otherwise=value)
    return value


def _pairs(depth: int, row: Callable[[int], list[int]]) -> list[list[int]]:
    """Two steps to a turn of the loop, down to k = 1."""
    return [row(k) + row(k - 1) for k in range(depth, 0, -2)]


def legendre_fraction(a: Number, gap: Number) -> Number:
    """The upper gamma tail over the density, for any real a, by the even part of DLMF 8.9.2."""

    def attempt(depth: int) -> Number:
        unit = _unit_for(gap.size + 2 * depth)
        first, scaled, square = (1 - gap) * unit, a * unit * unit, unit * unit

        def step(state: _State, twice: Operand, following: Operand) -> _State:
            return state.stepped(fma(unit, twice, first), fma(-square, following, scaled) * following)

        start, rows = _State(gap.like(1), gap.like(0), unit.like(1)), _pairs(depth, lambda k: [2 * k, k + 1])
        state = fold(lambda state, *row: step(step(state, *row[:2]), *row[2:]), start, rows, "double")
        return step(state, 0, 1).value(unit, depth >= DEPTHS[-1])

    if isinstance(gap, Jet):
        return attempt(JET_DEPTH)
    x = maximum(a - gap, a * -0.125)  # a very negative shape speeds it up as a large x does
    return _deeper_as_needed(attempt, lambda depth: x < TERMS_AT_1 / (depth - 5))


def lower_fraction(a: Number, x: Number, bx: Number, gap: Number) -> Number:
    """The lower beta tail over the density, by the continued fraction BFRAC of DiDonato and Morris (1992).

    It is the even part of DLMF 8.17.22, written in the gap, so that nothing cancels near the mean.
    With rₖ = k·(b − k)·x,

    βₖ = k + rₖ/(a + 2k − 1) + (a + k)·(gap + 1 + k·(2 − x))/(a + 2k + 1), and
    αₖ₊₁ = rₖ₊₁·(a + k)·(a + b + k)·x/(a + 2k + 1)².
    """

    def attempt(depth: int) -> Number:
        unit, shrink = _unit_for(gap.size + 2 * depth), _unit_for(a + 2 * depth) * 0.25
        first, slope, small_x, small_bx = ((gap + 1) * unit, (2 - x) * unit, x * unit, bx * unit)

        def step(carried: tuple[_State, Number, Number], k: Number, earlier: Number) -> tuple[_State, Number, Number]:
            state, later, last = carried
            own, rest = (a + k) * later, fma(small_x, -k, small_bx) * k
            beta = fma(own, fma(slope, k, first), fma(rest, earlier, unit * k))
            return state.stepped(beta, own * fma(own, small_x, small_bx * later) * last), earlier, rest

        def turn(carried: tuple[_State, Number, Number], k: Number, odd: Number, j: Number, lower: Number) -> Any:
            """One division serves both steps."""
            high, low = (a + odd) * shrink, a + lower
            both = 1 / (high * low)
            return step(step(carried, k, both * (low * shrink)), j, both * high)

        last = fma(small_x, -(depth + 1), small_bx) * (depth + 1)
        start = _State(gap.like(1), gap.like(0), unit.like(1)), 1 / (a + (2 * depth + 1)), last
        carried = fold(turn, start, _pairs(depth, lambda k: [k, 2 * k - 1]), "double")
        return step(carried, ZERO, ZERO)[0].value(unit, depth >= DEPTHS[-1])

    if isinstance(gap, Jet):
        return attempt(JET_DEPTH)
    y, ay = 1 - x, gap + bx
    deviation = sqrt(fma(x, ay, bx * y))
    at_the_mean, spread = fma(minimum(deviation, 30), 3, 4) * deviation, fma(gap.size, 0.4, deviation)

    def is_too_shallow(depth: int) -> Mask:
        """Near x = 1 it converges as Legendre's does. Near the mean it needs about three terms a standard deviation."""
        n = depth - 3
        return (fma(y, n, ay) < x * (TERMS_AT_1 / n)) | (spread * n < at_the_mean)

    return _deeper_as_needed(attempt, is_too_shallow)


def is_central(variance: Number, gap: Number) -> Mask:
    return (variance >= LARGE_VARIANCE) & (gap.size < sqrt(variance.hi) * DEVIATIONS)


def _cumulants(spread: Number, skew: Number) -> list[Number]:
    """The Bernoulli distribution's cumulants κₙ/(n!·κ₂), for n >= 2. `spread` is κ₂ = x·y, and `skew` is y − x."""
    polynomial, found = [Fraction(1)], []
    for order in range(2, CUMULANTS + 1):
        value = horner([c / math.factorial(order) for c in polynomial], spread)
        found.append(value * skew if order % 2 else value)
        raised = [(k + 1) * c for k, c in enumerate(polynomial)]
        if order % 2:
            raised = [
                a - (4 * k + 2) * b
                for k, (a, b) in enumerate(zip([*raised, Fraction(0)], [Fraction(0), *polynomial], strict=True))
            ]
        polynomial = raised
    return found


def quadrature(gap: Number, variance: Number, spread: Number, skew: Number) -> Number:
    """The lower tail by Gauss' rule. At the distance u, ln density has fallen by gap·u + variance·u²/2 − ..."""
    deviation = 1 / sqrt(variance.hi)  # it only places the cut-off, which a jet need not follow
    z = gap.hi * deviation
    length = (sqrt(fma(z, z, 2 * FALL)) - z) * deviation
    falls, cumulants = -variance * length * length, _cumulants(spread, skew)
    slope, rule = -gap * length, table("tails")["gauss"]

    def add(total: Number, node: Number, weight: Number) -> Number:
        fall = fma(estrin(cumulants, node * -length) * falls, node, slope) * node
        return fma(exp_in_double(fall), weight, total)

    rows = list(zip(exact(rule["nodes"]), exact(rule["weights"]), strict=True))
    return fold(add, gap.like(0), rows[::-1], "double") * length
