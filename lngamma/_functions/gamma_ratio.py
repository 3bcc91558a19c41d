"""Γ(a)/Γ(b)."""

from __future__ import annotations

from .._arithmetic import Complex, Number, select, widened
from .._elementary.constants import INF, NAN
from .._kernels.poles import is_pole
from .._kernels.ratios.differences import (
    between,
    is_in_safe_range,
)
from .._kernels.ratios.factorials import is_exact_step
from .._kernels.ratios.limits import infinity_over_gamma, with_limits
from .._kernels.ratios.paired import quotient
from .._kernels.ratios.positive import Ratio, ratio_value

RATIO = Ratio(
    lambda a, b: ([a], [b]), is_in_safe_range, lambda a, b: between("loggamma", b, widened(a) - b, widened(a))
)


def gamma_ratio(a: Number, b: Number, *, single: bool = False) -> Number:
    def limit(a: Number, b: Number) -> Number:
        falling = select(b.equals(INF) & a.is_finite & ~is_pole(a), 0, NAN)
        return select(a.equals(INF) & b.is_finite, infinity_over_gamma(b), falling)

    def general() -> Number:
        return with_limits(a, b, quotient(widened(a), widened(b), widened(a) - b), limit)

    return general() if isinstance(a, Complex) else ratio_value(RATIO, a, b, general, is_exact_step(b, a - b), single)
