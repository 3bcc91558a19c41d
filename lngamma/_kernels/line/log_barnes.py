"""ln |G| on the real line, within 0.6 ulp."""

from __future__ import annotations

from fractions import Fraction

from ..._arithmetic import Number, fma, select, widened
from ..._elementary import graded as elementary
from ..._elementary.constants import LN_2PI, NAN, ZETA_PRIME
from ..._elementary.graded import SHORT, Grade, graded, plus_small
from ..plane.log_barnes import log_barnes_dd
from ..stirling import TERMS_BEYOND_TABLES, bernoulli_series
from .regions import Line
from .rounding import Estimate
from .tables import tabulated, with_zeros


def _asymptotic(x: Number, grade: Grade) -> Estimate:
    """In w = x − 1, ln G(x) = (w²/2 − 1/12)·ln w − 3w²/4 + w·ln(2π)/2 + ζ′(−1) + Σ B₂ₖ₊₂/(4k(k + 1)·w²ᵏ).

    That is DLMF 5.17.5 after Stirling's series is put in for its term w·ln Γ(w + 1).
    """
    w = graded(x, grade) - 1
    inverse = 1 / w.hi
    tail = inverse * inverse * bernoulli_series(-2, inverse, TERMS_BEYOND_TABLES[grade])
    quadratic = w.scaled(0.5) * w - Fraction(1, 12)
    linear = fma(w, LN_2PI / 2, plus_small(w.like(ZETA_PRIME - Fraction(1, 8)), tail))
    return Estimate(fma(quadratic, elementary.log(w, grade, minus=1.5), linear))


def _by_recurrence(x: Number, grade: Grade) -> Estimate:
    """ln |G(x)| = ln G(1 + x) − ln Γ(1 + x) + ln |x|."""
    w = 1 + graded(x, grade)
    return Estimate(tabulated("barnes", w, grade) - tabulated("loggamma", w, grade) + elementary.log(abs(x), grade))


def _by_reflection(x: Number, grade: Grade) -> Estimate:
    """It needs the dilogarithm, which the plane's formulas have."""
    return Estimate(x.like(NAN) if grade == SHORT else _in_double_double(x))


def _in_double_double(x: Number) -> Number:
    value = log_barnes_dd(widened(x))
    return select(value.is_finite, value, value.hi)


BARNES = Line(
    "barnes",
    lambda x, grade: with_zeros(tabulated("barnes", x, grade)),
    _asymptotic,
    _by_reflection,
    _in_double_double,
    _by_recurrence,
)
