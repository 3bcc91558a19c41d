"""The regularised incomplete beta functions, their logarithms and their inverses."""

from __future__ import annotations

from .._arithmetic import Mask, Number, Orders, cases, cold, select
from .._elementary.constants import INF, NAN
from .._kernels.derivatives.tails import beta_local, derivative_at_end, locally, quantile_derivative, tail_derivative
from .._kernels.tails.beta import are_extreme, beta_tail, gap_of, has_small_shape, is_lower_expanded, lifted_beta_tail
from .._kernels.tails.expansions import SMALL_X
from .._kernels.tails.finite import beta_sum
from .._kernels.tails.quantiles import beta_quantile
from .._kernels.tails.student import student_expansion
from .._kernels.tails.tail import by_shortcuts, tail_value

MIRRORED_FROM = 0.5


def is_in_domain(a: Number, b: Number, x: Number) -> Mask:
    return (a > 0) & (b > 0) & a.is_finite & b.is_finite & (x > 0) & (x < 1)


def _tail(a: Number, b: Number, x: Number, is_lower: bool, is_log: bool, single: bool) -> Number:
    def edge() -> Number:
        at_0, at_1 = a.equals(0) | b.equals(INF), b.equals(0) | a.equals(INF)  # where all the weight lies
        is_defined = (a >= 0) & (b >= 0) & (x >= 0) & (x <= 1) & ~(at_0 & at_1)
        return select(is_defined, select(x.equals(1) | (at_0 & (x > 0)), 1, 0), NAN)

    formulas = edge, lambda: lifted_beta_tail(a, b, x), lambda: beta_tail(a, b, x, False)
    regions = ~is_in_domain(a, b, x), are_extreme(a, b)
    shortcuts = [each(a, b, x, is_lower, is_log) for each in (student_expansion, beta_sum)]
    return by_shortcuts(shortcuts, lambda: tail_value(regions, formulas, is_lower, is_log), single)


def betainc(a: Number, b: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, b, x, is_lower=True, is_log=False, single=single)


def betaincc(a: Number, b: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, b, x, is_lower=False, is_log=False, single=single)


def log_betainc(a: Number, b: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, b, x, is_lower=True, is_log=True, single=single)


def log_betaincc(a: Number, b: Number, x: Number, *, single: bool = False) -> Number:
    return _tail(a, b, x, is_lower=False, is_log=True, single=single)


def _inverse(a: Number, b: Number, p: Number, is_lower: bool) -> Number:
    edge = select((a > 0) & (b > 0) & (p.equals(0) | p.equals(1)), abs(p) if is_lower else 1 - p, NAN)
    return cases((~is_in_domain(a, b, p), edge), otherwise=lambda: beta_quantile(a, b, p, is_lower))


def betaincinv(a: Number, b: Number, p: Number) -> Number:
    return _inverse(a, b, p, is_lower=True)


def betainccinv(a: Number, b: Number, p: Number) -> Number:
    return _inverse(a, b, p, is_lower=False)


@cold
def beta_tail_derivative(is_lower: bool, is_log: bool, orders: Orders, a: Number, b: Number, x: Number) -> Number:
    found = lifted_beta_tail(a, b, x)
    value = tail_derivative(found, beta_local(orders, a, b, x, found.tail.is_lower), is_lower, is_log)
    at_0, at_1 = (
        derivative_at_end(orders, a, b, is_lower, is_log),
        -derivative_at_end(orders, b, a, not is_lower, is_log),
    )
    edge = select(is_in_domain(a, b, x.like(0.5)), select(x.equals(0), at_0, select(x.equals(1), at_1, NAN)), NAN)
    return select(is_in_domain(a, b, x), value, edge)


@cold
def _quantile_derivative(is_lower: bool, orders: Orders, a: Number, b: Number, p: Number, x: Number) -> Number:
    is_small = has_small_shape(a, b, x)
    side = (is_small & (x <= SMALL_X)) | (~is_small & is_lower_expanded(a, b, gap_of(a, b, x)))
    value = quantile_derivative(orders, beta_local(locally(orders), a, b, x, side), side if is_lower else ~side, p)
    return select(is_in_domain(a, b, x), value, select(is_in_domain(a, b, p), 0, NAN))


def beta_quantile_derivative(is_lower: bool, orders: Orders, a: Number, b: Number, p: Number) -> Number:
    """Beside 1 a quantile has lost the digits of 1 − x, which is a quantile of the mirrored distribution."""

    def mirrored() -> Number:
        swapped = orders[1], orders[0], orders[2]
        return -_quantile_derivative(not is_lower, swapped, b, a, p, _inverse(b, a, p, not is_lower))

    x = _inverse(a, b, p, is_lower)
    return cases((x > MIRRORED_FROM, mirrored), otherwise=lambda: _quantile_derivative(is_lower, orders, a, b, p, x))
