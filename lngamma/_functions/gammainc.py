"""The regularised incomplete gamma functions, their logarithms and their inverses."""

from __future__ import annotations

from .._arithmetic import Mask, Number, cases, select
from .._elementary.constants import INF, NAN
from .._kernels.tails.finite import gamma_sum
from .._kernels.tails.gamma import gamma_tail, moderate_shape, rescaled_gamma_tail
from .._kernels.tails.quantiles import gamma_quantile
from .._kernels.tails.tail import LEAST_SHAPE_EXPONENT, by_shortcuts, tail_value


def are_positive(a: Number, x: Number) -> Mask:
    return (a > 0) & (x > 0) & a.is_finite & x.is_finite


def _tail(a: Number, x: Number, is_lower: bool, is_log: bool, single: bool) -> Number:
    def edge() -> Number:
        is_empty, is_full = x.equals(0) | a.equals(INF), a.equals(0) | x.equals(INF)
        return select((a >= 0) & (x >= 0) & (is_empty ^ is_full), select(is_full, 1, 0), NAN)

    formulas = edge, lambda: rescaled_gamma_tail(a, x), lambda: gamma_tail(a, x, False)
    regions = ~are_positive(a, x), a < 2.0**LEAST_SHAPE_EXPONENT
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
