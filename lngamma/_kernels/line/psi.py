"""ψ and its first three derivatives on the real line."""

from __future__ import annotations

from functools import partial
from math import factorial

from ..._arithmetic import DD, Number, cases, fma, maximum, minimum, select, widened
from ..._elementary import graded as elementary
from ..._elementary.constants import INF, NAN
from ..._elementary.graded import LONG, Grade, Scale, graded, plus_small, renormalised
from ..._elementary.scaling import fraction
from ..plane.psi import digamma_dd
from ..stirling import TERMS_BEYOND_TABLES, bernoulli_series, digamma_series
from .regions import TINY, Line, at_one_minus, estimated_sum, log_of_size
from .rounding import Estimate, nearest_double
from .tables import is_in_core, near_0, near_negative_zeros, tabulated, with_zeros


def _far_digamma(x: Number, grade: Grade) -> Estimate:
    return Estimate(plus_small(elementary.log(x, grade), -digamma_series(1 / x.hi, TERMS_BEYOND_TABLES[grade])))


def _digamma_by_recurrence(x: Number, grade: Grade) -> Estimate:
    """ψ(x) = ψ(1 + x) − 1/x."""
    return Estimate(plus_small(-1 / graded(x, grade), near_0("digamma", x, grade)))


def _reflected_digamma(x: Number, grade: Grade) -> Estimate:
    """ψ(x) = ψ(1 − x) − π·cot πx (DLMF 5.5.4)."""
    return estimated_sum(at_one_minus(DIGAMMA, x, grade), -elementary.cotangent(fraction(x), grade))


def _rare_digamma(x: Number) -> Number:
    return select(x > 1, select(x < INF, log_of_size(x), INF), select(x.size <= TINY, -1 / x, NAN))


def _digamma_zeros(x: Number, value: Number) -> Number:
    return near_negative_zeros("digamma", x, -x, value, lambda: digamma_dd(widened(x)))


DIGAMMA = Line(
    "digamma",
    lambda x, grade: with_zeros(tabulated("digamma", x, grade)),
    _far_digamma,
    _reflected_digamma,
    _rare_digamma,
    _digamma_by_recurrence,
    _digamma_zeros,
)


def tabulated_polygamma(n: int, x: Number, grade: Grade) -> Estimate:
    return Estimate(tabulated(f"polygamma-{n}", x, grade))


def far_polygamma(n: int, x: Number, grade: Grade) -> Estimate:
    """(−1)ⁿ⁺¹·ψ⁽ⁿ⁾(x)·xⁿ = (n − 1)! + n!/(2x) + ... (DLMF 5.15.9)."""
    inverse = 1 / graded(x, grade)
    rough = inverse.hi
    tail = rough * fma(rough, bernoulli_series(n, rough, TERMS_BEYOND_TABLES[grade]), factorial(n) / 2)
    value = renormalised(plus_small(inverse.like(factorial(n - 1)), tail))
    for _ in range(n):
        value *= inverse
    return Estimate(value if n % 2 else -value)


def _trigamma_by_recurrence(x: Number, grade: Grade) -> Estimate:
    """ψ′(x) = ψ′(1 + x) + 1/x²."""
    inverse = 1 / graded(x, grade)
    return Estimate(plus_small(inverse * inverse, near_0("trigamma", x, grade)))


def _reflected_trigamma(x: Number, grade: Grade) -> Estimate:
    """ψ′(x) = π²/sin² πx − ψ′(1 − x) (DLMF 5.15.6). The first term is at least four times the second."""
    other, sine = at_one_minus(TRIGAMMA, x, grade), elementary.sine(fraction(x), grade)
    return Estimate(1 / (sine * sine) - other)


def _rare_trigamma(x: Number) -> Number:
    gain = 2.0**256  # keeps the square of the reciprocal, and its low part, in range
    inverse = 1 / DD(minimum(maximum(x.size, gain**-2.5), 1) * gain)
    tiny = Scale(x.like(gain), x.like(gain)).times((inverse * inverse).rounded)
    return select(x > 1, 1 / x, select(x > -INF, select(x < -TINY, INF, tiny), NAN))


TRIGAMMA = Line(
    "polygamma-1",
    partial(tabulated_polygamma, 1),
    partial(far_polygamma, 1),
    _reflected_trigamma,
    _rare_trigamma,
    _trigamma_by_recurrence,
)


def positive_polygamma(order: int, x: Number) -> Number:
    """For a positive x in or right of the tables."""
    return cases(
        (~is_in_core(x), lambda: nearest_double(far_polygamma(order, x, LONG))),
        otherwise=lambda: nearest_double(tabulated_polygamma(order, x, LONG)),
    )
