"""ln Γ(z + m) − ln Γ(z) and ψ(z + m) − ψ(z) on the positive axis, as long pairs with a small relative error.

One set of regions serves both:

| Region | Formula |
| --- | --- |
| Both ends large | Stirling's series, differenced term by term, or for a narrow step averaged over it |
| A short step | The step times the mean of the derivative's polynomial; near 0, after one recurrence |
| Any other | The difference of two values |

Only a difference that is small next to its terms, as ln Γ's is about its minimum, needs more digits than these have.
The series are those of DLMF 5.11.1 and 5.11.2. The mean over a short step is our own device.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import comb
from typing import NamedTuple

from ..._arithmetic import DD, Mask, Number, cases, fma, low_part, ordered_sum, routine, select, two_sum, widened
from ..._elementary import graded
from ..._elementary.constants import LN_2PI
from ..._elementary.graded import LONG, loose_sum, plus_small, renormalised
from ..._elementary.polynomials import estrin
from ..line.log_gamma import LOGGAMMA
from ..line.psi import DIGAMMA
from ..line.regions import Line, on_positive_axis
from ..line.tables import AVERAGED_STEP, CORE_END, CORE_START, mean_over_step
from ..stirling import bernoulli_coefficients, binet_series

DIFFERENCE_SERIES_FROM, DIFFERENCE_TERMS = 32.0, 5  # the first term that is left out is below 2**-60 of a difference
NARROW_FROM, NARROW, NARROW_TERMS = 256.0, 2.0**-6, 4  # likewise, for a step of this share of a larger start
LONG_STEP = 2.0**-4  # of the start; right of the tables' core, Stirling's series is more accurate for a shorter one
LEAST, GREATEST = 2.0**-300, 2.0**300  # between these, products of arguments and their low parts are in range
# A long value's error is 2**-64 times its size plus 1. A sum this many times smaller than that has lost half an ulp.
CANCELLATION = 2.0**10
ALIKE = 2.0**10  # up to this ratio, the error of a long x·ln x for the larger is lost next to the smaller
QUADRATIC_BELOW = 2.0**-32  # there ln(1 + t) = t − t²/2


class Sum(NamedTuple):
    """A long value, and the size of the terms that its error is relative to."""

    value: Number
    terms: Number

    def plus(self, other: Sum) -> Sum:
        return Sum(self.value + other.value, self.terms + other.terms)

    def minus(self, other: Sum) -> Sum:
        return Sum(self.value - other.value, self.terms + other.terms)

    @property
    def has_its_digits(self) -> Mask:
        return self.value.size * CANCELLATION >= self.terms


def term(value: Number) -> Sum:
    """A long value of ln Γ or ψ."""
    return Sum(value, value.size + 0.25)


def is_in_safe_range(*arguments: Number) -> Mask:
    mask = (arguments[0] > LEAST) & (arguments[0] < GREATEST)
    return mask & is_in_safe_range(*arguments[1:]) if arguments[1:] else mask


def _inverses(low: Number, high: Number) -> tuple[Number, Number]:
    both = 1 / (low.hi * high.hi)
    return both * high.hi, both * low.hi


def _log_of_ratio(low: Number, step: Number, p: Number, q: Number) -> Number:
    """ln(high/low), given about 1/low and 1/high."""
    ratio = step.hi * p
    total, left_over = two_sum(ratio.like(1), ratio), (fma(-ratio, low.hi, step.hi) + low_part(step))
    left_over = fma(-ratio, low_part(low), left_over) * q
    value = plus_small(graded.log(total.hi, LONG), fma(total.lo, low.hi * q, left_over))
    return select(ratio < QUADRATIC_BELOW, DD(ratio, fma(ratio * -0.5, ratio, left_over)), value)


def _divided(coefficients: Sequence[Fraction], p: Number, q: Number) -> tuple[Number, Number]:
    """A polynomial at q, and its divided difference between p and q."""
    value, slope = q.like(coefficients[-1]), q.like(0)
    for coefficient in reversed(coefficients[:-1]):
        value, slope = fma(value, q, coefficient), fma(slope, p, value)
    return value, slope


def _log_gamma_by_stirling(low: Number, step: Number, high: Number) -> Number:
    """(low − 1/2)·ln(high/low) + step·(ln high − 1), and the remainders' difference, in 1/high − 1/low."""
    p, q = _inverses(low, high)
    value, slope = _divided(bernoulli_coefficients(-1, DIFFERENCE_TERMS), p * p, q * q)
    factor = plus_small(graded.log(high.hi, LONG, minus=1), q * fma(-p, fma(p * (p + q), slope, value), low_part(high)))
    return fma(widened(low) - 0.5, _log_of_ratio(low, step, p, q), factor * step)


def _log_gamma_about_the_middle(low: Number, step: Number) -> Number:
    """With one logarithm: step times the mean of ψ(x + 1/2) = ln x + Σ cₖ·x⁻²ᵏ about x = low + (step − 1)/2."""
    half = loose_sum(widened(step), step.like(-1)).scaled(0.5)
    middle = plus_small(ordered_sum(low.hi, half.hi), low_part(low) + low_part(half))
    inverse = 1 / middle.hi
    v, u = inverse * inverse, (step.hi * inverse).norm
    # (1 + t)⁻ⁿ has a mean with the terms C(n + 2j − 1, 2j)·uʲ/((2j + 1)·4ʲ),
    # and ln(1 + t) one with the terms −uʲ/(2j·(2j + 1)·4ʲ).
    rows = [[Fraction(0), *(Fraction(-1, 2 * j * (2 * j + 1) * 4**j) for j in range(1, NARROW_TERMS + 1))]]
    for k, c in enumerate(bernoulli_coefficients(0, NARROW_TERMS - 1), 1):
        shifted = c * (1 - Fraction(2, 4**k))  # DLMF 24.4.27
        rows.append(
            [shifted * comb(2 * k + 2 * j - 1, 2 * j) / ((2 * j + 1) * 4**j) for j in range(NARROW_TERMS + 1 - k)]
        )
    rest = estrin([estrin(row, u) for row in rows], v)
    return plus_small(graded.log(middle.hi, LONG), fma(low_part(middle), inverse, rest)) * step


def _digamma_by_stirling(low: Number, step: Number, high: Number) -> Number:
    p, q = _inverses(low, high)
    slope = _divided([Fraction(0), *bernoulli_coefficients(0, DIFFERENCE_TERMS)], p * p, q * q)[1]
    return plus_small(_log_of_ratio(low, step, p, q), step.hi * p * q * fma(p + q, slope, 0.5))


def _log_gamma_pole(low: Number, step: Number, high: Number) -> Number:
    return -_log_of_ratio(low, step, *_inverses(low, high))


def _digamma_pole(low: Number, step: Number, high: Number) -> Number:
    return step / (high * low)


class Family(NamedTuple):
    values: Line
    derivative: str  # its table
    by_stirling: Callable[[Number, Number, Number], Number]
    pole: Callable[[Number, Number, Number], Number]  # the difference of f(x) − f(1 + x)


FAMILIES = {
    "loggamma": Family(LOGGAMMA, "digamma", _log_gamma_by_stirling, _log_gamma_pole),
    "digamma": Family(DIGAMMA, "polygamma-1", _digamma_by_stirling, _digamma_pole),
}


@routine
def long_value(name: str, x: Number) -> Number:
    return on_positive_axis(FAMILIES[name].values, x)


def _by_slope(name: str, low: Number, step: Number) -> Sum:
    mean = renormalised(mean_over_step(FAMILIES[name].derivative, widened(low) + step.scaled(0.5), step.hi))
    return Sum(mean * step, step.hi * term(mean).terms)


@routine
def rise(name: str, low: Number, step: Number, high: Number) -> Sum:
    """f(high) − f(low) for ends in the safe range, and a step = high − low that is 0 or at least LEAST."""
    family, is_near_0 = FAMILIES[name], low < CORE_START

    def short() -> Sum:
        smooth, terms = _by_slope(name, widened(low) + select(is_near_0, 1, 0), step)
        return Sum(cases((is_near_0, lambda: smooth + family.pole(low, step, high)), otherwise=smooth), terms)

    def about_the_middle() -> Sum:
        return Sum(_log_gamma_about_the_middle(low, step), low.hi.like(0))

    is_narrow = (low >= NARROW_FROM) & (step < low.hi * NARROW)
    return cases(
        *([(is_narrow, about_the_middle)] if name == "loggamma" else []),
        (low >= DIFFERENCE_SERIES_FROM, lambda: Sum(family.by_stirling(low, step, high), low.hi.like(0))),
        (step < select(is_near_0, low.hi, low.hi * AVERAGED_STEP), short),
        otherwise=lambda: term(long_value(name, high)).minus(term(long_value(name, low))),
    )


def is_short(z: Number, m: Number) -> Mask:
    return (m.size < z.hi * AVERAGED_STEP) & (m.size > 0)


def is_short_for_tables(z: Number, m: Number) -> Mask:
    """Whether `difference` is better than a difference of two tabulated values."""
    return is_short(z, m) | ((z >= CORE_END) & (m.size < z.hi * LONG_STEP))


def is_step_in_safe_range(z: Number, m: Number) -> Mask:
    return is_in_safe_range(z.hi, z.hi + m.hi) & ((m.size > LEAST) | m.equals(0))


def difference(name: str, z: Number, m: Number) -> Sum:
    """f(z + m) − f(z), where `is_step_in_safe_range`."""
    return between(name, z, m, widened(z) + m)


def between(name: str, start: Number, step: Number, end: Number) -> Sum:
    found = rise(name, select(step < 0, end, start), abs(step), select(step < 0, start, end))
    return found._replace(value=found.value.scaled(select(step < 0, -1, 1)))


def log_factorial(x: Number) -> Sum:
    """ln Γ(1 + x) for an x that is 0 or in the safe range."""
    end = widened(x) + 1
    from_1 = x < AVERAGED_STEP, lambda: _by_slope("loggamma", x.hi.like(1), x)
    return cases(from_1, otherwise=lambda: term(long_value("loggamma", end)))


def _beta_by_stirling(a: Number, b: Number, total: Number, shift: int) -> Sum:
    """ln Γ(a + shift) + ln Γ(b + shift) − ln Γ(total + shift), whose linear terms cancel analytically."""

    def part(x: Number) -> Number:
        inverse = 1 / x.hi
        logarithm = plus_small(graded.log(x.hi, LONG), low_part(x) * inverse)
        return plus_small((widened(x) + (shift - 0.5)) * logarithm, binet_series(inverse, DIFFERENCE_TERMS))

    return Sum(part(a) + part(b) - part(total) + LN_2PI / 2, a.hi.like(0))


def _are_alike_and_large(small: Number, large: Number) -> Mask:
    return (small >= DIFFERENCE_SERIES_FROM) & (large < small.hi * ALIKE)


def log_beta(a: Number, b: Number) -> Sum:
    small, large = select(a < b, (a, b), (b, a))
    total = widened(a) + b
    return cases(
        (_are_alike_and_large(small, large), lambda: _beta_by_stirling(a, b, total, 0)),
        otherwise=lambda: term(long_value("loggamma", small)).minus(rise("loggamma", large, small, total)),
    )


def log_binomial(n: Number, small: Number, large: Number) -> Sum:
    """For parts that add up to n."""

    def by_stirling() -> Sum:
        inverse = _beta_by_stirling(small, large, n, 1)
        return inverse._replace(value=-inverse.value)

    return cases(
        (
            ~_are_alike_and_large(small, large),
            lambda: rise("loggamma", large + 1, small, widened(n) + 1).minus(log_factorial(small)),
        ),
        otherwise=by_stirling,
    )
