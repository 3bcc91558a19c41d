"""The upper incomplete gamma function, not regularised."""

from __future__ import annotations

from .._arithmetic import Number, Orders, cases, select
from .._elementary.constants import INF, NAN
from .._kernels.derivatives.any_shape import any_shape_derivative, complete_derivative
from .._kernels.derivatives.tail_limits import Start, tail_at_0
from .._kernels.tails.any_shape import by_complete, by_fraction, by_recurrence, takes_fraction, takes_recurrence
from .gamma import gamma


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
    def at_0() -> Number:
        if orders[1]:
            return -tail_at_0(orders, Start(a))
        return cases((a > 0, lambda: complete_derivative(orders, a)), otherwise=INF * (-1) ** orders[0])

    is_inside = (x > 0) & x.is_finite & a.is_finite
    edge = cases((x.equals(0) & a.is_finite, at_0), otherwise=select(x.equals(INF) & a.is_finite, 0, NAN))
    return select(is_inside, any_shape_derivative(orders, a, x), edge)
