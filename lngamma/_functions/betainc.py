"""The regularised incomplete beta functions, their logarithms and their inverses."""

from __future__ import annotations

from .._arithmetic import Mask, Number, cases, select
from .._elementary.constants import INF, NAN
from .._kernels.tails.beta import are_extreme, beta_tail, rescaled_beta_tail
from .._kernels.tails.finite import beta_sum
from .._kernels.tails.quantiles import beta_quantile
from .._kernels.tails.student import student_expansion
from .._kernels.tails.tail import by_shortcuts, tail_value


def is_in_domain(a: Number, b: Number, x: Number) -> Mask:
    return (a > 0) & (b > 0) & a.is_finite & b.is_finite & (x > 0) & (x < 1)


def _tail(a: Number, b: Number, x: Number, is_lower: bool, is_log: bool, single: bool) -> Number:
    def edge() -> Number:
        at_0, at_1 = a.equals(0) | b.equals(INF), b.equals(0) | a.equals(INF)  # where all the weight lies
        is_defined = (a >= 0) & (b >= 0) & (x >= 0) & (x <= 1) & ~(at_0 & at_1)
        return select(is_defined, select(x.equals(1) | (at_0 & (x > 0)), 1, 0), NAN)

    formulas = edge, lambda: rescaled_beta_tail(a, b, x), lambda: beta_tail(a, b, x, False)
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
