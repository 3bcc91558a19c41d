"""ln |Γ| on the real line, within 0.6 ulp."""

from __future__ import annotations

from ..._arithmetic import DD, Number, fma, select
from ..._elementary import graded as elementary
from ..._elementary.constants import INF, NAN
from ..._elementary.graded import Grade, graded, plus_small, renormalised
from ..._elementary.scaling import fraction
from ..stirling import TERMS_BEYOND_TABLES, binet_series, stirling
from .regions import TINY, Line, estimated_sum, in_or_beyond_tables, log_of_size
from .rounding import Estimate
from .tables import near_0, near_negative_zeros, tabulated, with_zeros


def _by_stirling(x: Number, grade: Grade) -> Estimate:
    remainder = binet_series(1 / x.hi, TERMS_BEYOND_TABLES[grade])
    return Estimate(stirling(graded(x, grade), elementary.log(x, grade, minus=1), remainder))


def _by_recurrence(x: Number, grade: Grade) -> Estimate:
    """ln |Γ(x)| = ln Γ(1 + x) − ln |x|."""
    return Estimate(plus_small(-elementary.log(abs(x), grade), x.hi * near_0("log_gamma", x, grade)))


def _by_reflection(x: Number, grade: Grade) -> Estimate:
    """ln |Γ(x)| = −ln Γ(−x) − ln |x·sin(πx)/π| (DLMF 5.5.3), in which no argument is rounded."""
    other = in_or_beyond_tables(LOGGAMMA, -x, grade)
    return estimated_sum(-other, -elementary.log(elementary.sine(abs(fraction(x)), grade) * -x, grade))


def _tiny_or_huge(x: Number) -> Number:
    """Out here one FMA rounds x·(ln x − 1), so that nothing overflows before the result."""
    logarithm = renormalised(log_of_size(x))
    slope = logarithm - 1
    assert isinstance(slope, DD)
    finite = select(x > 1, fma(x, slope.hi, x * slope.lo), -logarithm)
    return select(x.is_nan, NAN, select((x < -TINY) | x.equals(0) | x.equals(INF), INF, finite))


def _near_zeros(x: Number, value: Number) -> Number:
    return near_negative_zeros("loggamma", x, x * -2 - 4, value)


LOGGAMMA = Line(
    "loggamma",
    lambda x, grade: with_zeros(tabulated("loggamma", x, grade)),
    _by_stirling,
    _by_reflection,
    _tiny_or_huge,
    _by_recurrence,
    _near_zeros,
)
