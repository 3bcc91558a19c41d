"""Γ, 1/Γ and the sign of Γ on the real line, within 0.6 ulp: the exponential of a long ln |Γ|."""

from __future__ import annotations

from functools import cache

from ..._arithmetic import Number, floor, fma, minimum, rint, select, sign
from ..._elementary import graded as elementary
from ..._elementary.constants import INF, NAN
from ..._elementary.graded import SHORT, Grade, graded, plus_small
from ..._elementary.scaling import fraction, is_odd
from .regions import Line
from .rounding import Estimate
from .tables import CORE_END, near_0, tabulated

EXP_ERROR = 2.0**-3  # the short rows of ln Γ are this much better than `SHORT_ERROR`


def exponential(power: Number, grade: Grade, terms: Number) -> Estimate:
    """exp of a sum of tabulated ln Γ, which have this size together."""
    value, scale = elementary.exp(power, grade)
    return Estimate(value, value * fma(terms, EXP_ERROR, 1) if grade == SHORT else None, scale)


@cache
def gamma_line(power: int) -> Line:
    """Γ or 1/Γ, away from the integers. At the tables' end it has long left the range of doubles."""

    def positive(x: Number, grade: Grade, exponent: int = power) -> Estimate:
        logarithm = tabulated("loggamma", x, grade)
        return exponential(logarithm if exponent > 0 else -logarithm, grade, logarithm.size)

    def reflected(x: Number, grade: Grade) -> Estimate:
        """Γ(x)·Γ(−x) = −π/(x·sin πx) (DLMF 5.5.3), in which no argument is rounded."""
        value, terms, scale = positive(minimum(-x, CORE_END), grade, -power)
        factor = elementary.sine(fraction(x), grade) * select(is_odd(rint(x)), x, -x)
        result = value / factor if power > 0 else value * factor
        return Estimate(result, None if terms is None else terms * (result / value), scale)

    def by_recurrence(x: Number, grade: Grade) -> Estimate:
        """Γ(x) = Γ(1 + x)/x."""
        if power > 0:
            return Estimate(plus_small(1 / graded(x, grade), near_0("gamma", x, grade)))
        return Estimate(plus_small(graded(x, grade), x * x * near_0("rgamma", x, grade)))

    def rare(x: Number) -> Number:
        return select(x > 1, INF if power > 0 else 0, 1 / x if power > 0 else x)

    return Line(
        "loggamma", positive, lambda x, _: Estimate(x.like(INF if power > 0 else 0)), reflected, rare, by_recurrence
    )


def sign_of_gamma(x: Number) -> Number:
    negative = select(fraction(x).size > 0, select(is_odd(floor(x)), -1, 1), NAN)
    return select(x >= 0, sign(x), negative)
