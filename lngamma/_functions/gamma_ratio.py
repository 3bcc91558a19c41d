"""Γ(a)/Γ(b)."""

from __future__ import annotations

from .._arithmetic import Number, select, widened
from .._elementary.constants import INF, NAN
from .._kernels.poles import is_pole
from .._kernels.ratios.in_tables import from_tables
from .._kernels.ratios.limits import infinity_over_gamma, with_limits
from .._kernels.ratios.paired import quotient


def gamma_ratio(a: Number, b: Number, *, single: bool = False) -> Number:
    def limit(a: Number, b: Number) -> Number:
        falling = select(b.equals(INF) & a.is_finite & ~is_pole(a), 0, NAN)
        return select(a.equals(INF) & b.is_finite, infinity_over_gamma(b), falling)

    def general() -> Number:
        return with_limits(a, b, quotient(widened(a), widened(b), widened(a) - b), limit)

    return from_tables(lambda a, b: ([a], [b]), (a, b), general, is_log=False, single=single, step=lambda: a - b)
