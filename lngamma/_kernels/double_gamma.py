"""ln Γ_b(z): the recurrence in the longer period, to where the asymptotic series holds, less the same at z = Q/2.

As Γ_b is unchanged by b → 1/b, the formulas take |b| >= 1. The poles fill the wedge between the directions −b and
−1/b. z and b are double-double numbers, or wide jets of them.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from math import ceil, factorial
from typing import NamedTuple

from .._arithmetic import (
    DD,
    Complex,
    Jet,
    Number,
    cases,
    constant_of,
    exponent,
    floor,
    hoisted,
    iterate,
    maximum,
    minimum,
    power_of_two,
    routine,
    select,
    sign,
    without_negative_zero,
)
from .._elementary import precise
from .._elementary.constants import HALF, INF, LN2, LN_2PI, NAN
from .._elementary.graded import renormalised
from .._elementary.polynomials import estrin, horner, polynomials
from .._elementary.scaling import normalised
from .._tables import exact, table
from .exponentiated.factored import right_loggamma
from .gamma_of_jets import log_gamma_through
from .plane.log_gamma import with_reflection
from .poles import pole_offset

# At this many longer periods from the wedge, the first term that the series leaves out is below 2**-58·|b|².
CLEARANCE, DOUBLE_GAMMA_TERMS = 6.5, 16
MOST_STEPS = 10_000  # of the recurrence; this bounds the time
NEAR_0 = 2.0**-10  # below this |bz|, ln Γ(bz) is ln Γ(1 + bz) − ln z − ln b, as the product may have lost bits
INDISTINCT = 2.0**-98  # double-double cannot tell a pole from a point that is this share of |bz| away
NEARLY_1 = 0.99  # of |b|². Inside the wedge the branch changes with the period, which must not happen at |b| = 1
LARGEST_EXPONENT = 480  # larger arguments are scaled down, so that the terms, which are of degree 2, stay in range


class Periods(NamedTuple):
    """What depends on b alone. `long` and `centre` are in the unit 2**log2_unit, and `constant` in its square."""

    long: Number
    centre: Number  # Q/2
    ratio: Number  # τ, the shorter period over the longer
    log: Number  # of the longer period itself
    log2_unit: Number
    constant: Number  # `_unnormalised` at the centre


def _series_coefficients() -> list[list[Fraction]]:
    """(2k − 3)!·aₖ as polynomials in τ², for k >= 2, where Σ aₖ·t²ᵏ = τt²/(4·sinh(t/2)·sinh(τt/2))."""
    ratios = [Fraction(1), *exact(table("elementary")["bernoulli"]["values"])]
    halves = [ratio * (Fraction(2, 4**k) - 1) for k, ratio in enumerate(ratios)]  # of t/(2·sinh(t/2))
    orders = range(2, 2 + DOUBLE_GAMMA_TERMS)
    return [[factorial(2 * k - 3) * halves[j] * halves[k - j] for j in range(k + 1)] for k in orders]


def _asymptotic(w: Number, b: Number, ratio: Number, log2_unit: Number) -> Number:
    """The series in w = z − Q/2, without its constant. It is the defining integral, expanded about t = 0."""
    squares, inverse = ratio.rounded**2, (b * precise.reciprocal(w)).rounded ** 2
    if isinstance(squares, Jet):
        coefficients = [horner(each, squares) for each in _series_coefficients()]
    else:
        coefficients = polynomials(_series_coefficients(), squares)
    log_w = precise.log(w) + DD(log2_unit) * LN2
    rest = (1 + ratio**2) * log_w * Fraction(1, 24) + estrin(coefficients, inverse) * inverse
    return w**2 * (0.75 - log_w.scaled(0.5)) + b**2 * rest


def _steps(w: Number, b: Number) -> Number:
    """The steps of b that take w clear of the wedge: beyond its tip, or beyond one of its edges."""
    if not isinstance(b, Complex):
        return maximum(-floor(w / b - CLEARANCE), 0)
    unit = normalised(b)[0]
    direction, side = unit * (1 / abs(unit)), sign(b.im)
    length = (b * direction.conjugate()).re

    def to_clear(distance: Number, speed: Number) -> Number:
        short_by = CLEARANCE - distance / length
        return select(short_by > 0, -floor(-short_by / speed), 0)

    beyond_short_edge = to_clear((w * direction).im * side, abs((direction**2).im))
    beyond_long_edge = select((w * direction.conjugate()).im * side / length <= -CLEARANCE, 0, INF)
    return minimum(to_clear(w.re, direction.re), minimum(beyond_short_edge, beyond_long_edge))


@routine
def _log_gamma(t: Number, blur: Number, b: Number) -> Number:
    """With an absolute error near 1e-17. It is NaN within `blur` of a pole, along the axis if b is real."""
    if not isinstance(t, Complex):
        return right_loggamma(t)
    left, side = t.re <= 0, sign(without_negative_zero(t.im))
    value = with_reflection(right_loggamma, left, Complex(t.re, abs(t.im)))
    at_a_pole = (t.re < HALF) & (pole_offset(t.re).size < blur) & (t.im.size <= blur * (b.im.size / b.size))
    return select(at_a_pole, NAN, Complex(value.re, value.im.scaled(side)))


@routine
def _unnormalised(z: Number, w: Number, b: Number, ratio: Number, log_b: Number, log2_unit: Number) -> Number:
    """NaN at a pole, and where the recurrence is too long."""
    steps = _steps(constant_of(w).rounded, constant_of(b).rounded)
    is_feasible = steps <= MOST_STEPS
    steps, square, first = select(is_feasible, steps, 0), renormalised(b**2), renormalised(b * z)
    is_near_0 = (first.size < NEAR_0) & (steps > 0)

    def step(state: tuple[Number, Number]) -> tuple[Number, Number]:
        """ln Γ_b(z) = ln Γ_b(z + b) + ln Γ(bz) − (bz − 1/2)·ln b − ln(2π)/2. The last two terms are summed below."""
        total, k = state
        t = first + square * k + select(is_near_0 & k.equals(0), 1, 0)
        return total + log_gamma_through(t, _log_gamma(constant_of(t), first.size * INDISTINCT, constant_of(b))), k + 1

    state = first.like(0), steps.like(0)
    # Array code is faster with the usual number of steps written out. For a jet they would take long to compile.
    for _ in range(0 if isinstance(first, Jet) else ceil(CLEARANCE)):
        state = cases((state[1] < steps, partial(step, state)), otherwise=state)
    total = iterate(step, state, during=lambda state: state[1] < steps)[0]
    # A z that was scaled down to 0 has no effect beside the terms in b².
    total = cases((is_near_0, lambda: total - precise.log(select(z.size > 0, z, 1)) - log_b), otherwise=total)
    log_b -= DD(log2_unit + log2_unit) * LN2  # makes up for the unit in the t·ln t of each ln Γ(t)
    total -= ((first + square * ((steps - 1) * 0.5) - HALF) * log_b + LN_2PI / 2) * steps
    return select(is_feasible, total + _asymptotic(renormalised(w + b * steps), b, ratio, log2_unit), NAN)


def _excess(z: Number) -> Number:
    return maximum(exponent(z.size) - LARGEST_EXPONENT, 0)


@hoisted
def periods_of(b: Number) -> Periods:
    """For Re b > 0. The reciprocal of b must be finite."""
    inverse, is_long = precise.reciprocal(b), constant_of(b).rounded.norm >= NEARLY_1
    long, short = select(is_long, (b, inverse), (inverse, b))
    ratio, log_long, log2_unit = renormalised(short**2), precise.log(long), _excess(long)
    long, centre = (each.scaled(power_of_two(-log2_unit)) for each in (long, long.scaled(0.5) + short.scaled(0.5)))
    constant = _unnormalised(centre, centre.like(0), long, ratio, log_long, log2_unit)
    return Periods(long, centre, ratio, log_long, log2_unit, constant)


def scaled_log_double_gamma(z: Number, periods: Periods) -> tuple[Number, Number]:
    """(value, k), where ln Γ_b(z) = value·2**k, for a finite z but 0. For a real b, Im z >= 0."""
    log2_unit = maximum(_excess(z), periods.log2_unit)
    z, smaller = z.scaled(power_of_two(-log2_unit)), power_of_two(periods.log2_unit - log2_unit)
    long, centre = periods.long.scaled(smaller), periods.centre.scaled(smaller)
    value = _unnormalised(z, z - centre, long, periods.ratio, periods.log, log2_unit)
    return value - periods.constant.scaled(smaller).scaled(smaller), log2_unit + log2_unit
