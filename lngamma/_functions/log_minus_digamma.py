"""ln z − ψ(z)."""

from __future__ import annotations

import math
from functools import reduce

from .._arithmetic import DD, Complex, Number, Orders, cases, fma, select, widened
from .._elementary.constants import INF
from .._elementary.extended import Extended, extended
from .._elementary.graded import LONG
from .._elementary.logarithm import log_anywhere
from .._elementary.scaling import reciprocal
from .._kernels.line.psi import DIGAMMA, TRIGAMMA
from .._kernels.line.regions import log_of_size, on_positive_axis, unrounded
from .._kernels.plane.psi import digamma_dd
from .._kernels.plane.remainders import REMAINDER_SERIES_FROM, REMAINDER_TERMS, by_series, cotangent_term
from .._kernels.poles import pole_offset
from .._kernels.ratios.differences import is_in_safe_range
from .._kernels.stirling import bernoulli_series, digamma_series
from .stirling_remainder import remainder_derivative


def log_minus_digamma(z: Number) -> Number:
    def near(z: Number) -> Number:
        if isinstance(z, Complex):
            value = log_anywhere(widened(z)) - digamma_dd(widened(z))
            return select(value.is_finite, value.rounded, reciprocal(pole_offset(z)))
        value = log_of_size(z) - unrounded(DIGAMMA, z, LONG)
        return select(value.is_finite, value.rounded, INF)

    return by_series(z, digamma_series, near, cotangent_term)


def difference_derivative(orders: Orders, z: Number) -> Number:
    """ln z − ψ(z) is 1/(2z) minus the slope of Stirling's remainder. On the positive axis the two have one sign."""
    (order,), inverse = orders, reciprocal(z)

    def anywhere() -> Number:
        pole = reduce(Extended.times, [extended(z)] * (order + 1))
        leading = select(z.is_finite, extended(z.like((-1) ** order * math.factorial(order) / 2)).over(pole).value(), 0)
        return leading - remainder_derivative((order + 1,), z)

    if order > 1 or isinstance(z, Complex):
        return anywhere()
    return cases(
        (~is_in_safe_range(z), anywhere),
        (z < REMAINDER_SERIES_FROM, lambda: (1 / DD(z) - on_positive_axis(TRIGAMMA, z)).rounded),
        otherwise=lambda: -inverse * inverse * fma(inverse, bernoulli_series(1, inverse, REMAINDER_TERMS), 0.5),
    )
