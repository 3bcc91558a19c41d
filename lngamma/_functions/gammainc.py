"""The regularised incomplete gamma functions, their logarithms and their inverses."""

from __future__ import annotations

from .._arithmetic import Mask, Number, Orders, cases, cold, select
from .._elementary.constants import INF, NAN
from .._kernels.derivatives.tails import derivative_at_end, gamma_local, locally, quantile_derivative, tail_derivative
from .._kernels.tails.finite import gamma_sum
from .._kernels.tails.gamma import gamma_tail, is_small, lifted_gamma_tail, moderate_shape
from .._kernels.tails.quantiles import gamma_quantile
from .._kernels.tails.tail import LEAST_SHAPE_TWOS, by_shortcuts, tail_value


def are_positive(a: Number, x: Number) -> Mask:
    return (a > 0) & (x > 0) & a.is_finite & x.is_finite


def _tail(a: Number, x: Number, is_lower: bool, is_log: bool, single: bool) -> Number:
    def edge() -> Number:
        is_empty, is_full = x.equals(0) | a.equals(INF), a.equals(0) | x.equals(INF)
        return select((a >= 0) & (x >= 0) & (is_empty ^ is_full), select(is_full, 1, 0), NAN)

    formulas = edge, lambda: lifted_gamma_tail(a, x), lambda: gamma_tail(a, x, False)
    regions = ~are_positive(a, x), a < 2.0**LEAST_SHAPE_TWOS
    return by_shortcuts(
        [each(a, x, is_lower, is_log) for each in (gamma_sum, moderate_shape)],
        lambda: tail_value(regions, formulas, is_lower, is_log),
        single,
    )


def gammainc(a: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, x, is_lower=True, is_log=False, single=single)


def gammaincc(a: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, x, is_lower=False, is_log=False, single=single)


def log_gammainc(a: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, x, is_lower=True, is_log=True, single=single)


def log_gammaincc(a: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, x, is_lower=False, is_log=True, single=single)


def _inverse(a: Number, p: Number, is_lower: bool) -> Number:
    at_0, at_1 = (0, INF) if is_lower else (INF, 0)
    edge = select(a >= 0, select(p.equals(0), at_0, select(p.equals(1), at_1, NAN)), NAN)
    return cases((~(are_positive(a, p) & (p < 1)), edge), otherwise=lambda: gamma_quantile(a, p, is_lower))


def gammaincinv(a: Number, p: Number) -> Number:
    return _inverse(a, p, is_lower=True)


def gammainccinv(a: Number, p: Number) -> Number:
    return _inverse(a, p, is_lower=False)


@cold
def gamma_tail_derivative(is_lower: bool, is_log: bool, orders: Orders, a: Number, x: Number) -> Number:
    found = lifted_gamma_tail(a, x)
    value = tail_derivative(found, gamma_local(orders, a, x, found.tail.is_lower), is_lower, is_log)
    at_0 = derivative_at_end(orders, a, x.like(1), is_lower, is_log)
    at_infinity = x.like(NAN if is_log and not is_lower else 0)
    edge = select(a.is_finite & (a > 0), select(x.equals(0), at_0, select(x.equals(INF), at_infinity, NAN)), NAN)
    return select(are_positive(a, x), value, edge)


@cold
def _quantile_derivative(is_lower: bool, orders: Orders, a: Number, p: Number, x: Number) -> Number:
    side = is_small(a, x) | (x < a)
    value = quantile_derivative(orders, gamma_local(locally(orders), a, x, side), side if is_lower else ~side, p)
    return select(are_positive(a, x), value, select(x.equals(0) & (p > 0) & (p < 1), 0, NAN))


def gamma_quantile_derivative(is_lower: bool, orders: Orders, a: Number, p: Number) -> Number:
    return _quantile_derivative(is_lower, orders, a, p, _inverse(a, p, is_lower))
