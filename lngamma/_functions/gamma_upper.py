"""The upper incomplete gamma function, not regularised."""

from __future__ import annotations

import math

from .._arithmetic import Number, Orders, cases, maximum, select
from .._elementary.constants import INF, NAN
from .._kernels.derivatives.any_shape import any_shape_derivative
from .._kernels.tails.any_shape import by_complete, by_fraction, by_recurrence, takes_fraction, takes_recurrence
from .gamma import gamma

SETTLED_FROM = 0.07  # the least double to this power is below 2**-75


def gamma_upper(a: Number, x: Number) -> Number:
    def at_an_edge() -> Number:
        at_0 = cases((a > 0, lambda: gamma(a)), otherwise=INF)
        of_infinite_shape = select((a > 0) | (x < 1), INF, 0)
        value = select(x.equals(0), at_0, select(x.equals(INF), select(a < INF, 0, NAN), of_infinite_shape))
        return select((x >= 0) & ~a.is_nan, value, NAN)

    return cases(
        (~((x > 0) & x.is_finite & a.is_finite), at_an_edge),
        (takes_fraction(a, x), lambda: by_fraction(a, x)),
        (takes_recurrence(a, x), lambda: by_recurrence(a, x)),
        otherwise=lambda: by_complete(a, x),
    )


def gamma_upper_derivative(orders: Orders, a: Number, x: Number) -> Number:
    """At x = 0 the least positive double stands in, where its power is lost in the rounding."""
    value = any_shape_derivative(orders, a, maximum(x, math.ulp(0.0)))
    edge = select(x.equals(INF) & a.is_finite, 0, select(x.equals(0) & (a > orders[1] + SETTLED_FROM), value, NAN))
    return select((x > 0) & x.is_finite & a.is_finite, value, edge)
