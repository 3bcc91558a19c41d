"""The derivatives of the regularised incomplete functions and of their inverses, also at the edges of the domain."""

from __future__ import annotations

import math
from collections.abc import Callable

from .._arithmetic import Number, Orders, cases, cold, maximum, minimum, select, widened
from .._elementary.constants import INF, NAN, PI
from .._elementary.logarithm import log_anywhere
from .._kernels.derivatives import beta_tail, gamma_tail, tail_limits
from .._kernels.derivatives.local import locally, quantile_derivative, tail_derivative
from .._kernels.derivatives.psi import point, psi_at
from .._kernels.derivatives.tail_limits import INSIDE, Start
from .._kernels.ratios.cancelling import log_gamma_difference_dd
from .._kernels.tails.beta import gap_of, has_small_shape, is_lower_expanded, rescaled_beta_tail
from .._kernels.tails.expansions import SMALL_X
from .._kernels.tails.gamma import is_small, rescaled_gamma_tail
from .beta import beta
from .betainc import betainccinv, betaincinv, is_in_domain
from .gammainc import are_positive, gammainccinv, gammaincinv

SMALLEST = math.ulp(0.0)
UNDERFLOWING = 2.0**-1000  # a smaller root is taken from the first term of its tail's series
GREATEST_OTHER_SHAPE = 2.0**940  # with a larger b, the second term could count


@cold
def _inside_gamma(is_lower: bool, is_log: bool, orders: Orders, a: Number, x: Number) -> Number:
    found, log_x = rescaled_gamma_tail(a, x), log_anywhere(widened(x))
    local = gamma_tail.gamma_local(orders, a, x, log_x, found.tail.is_lower)
    return tail_derivative(
        found,
        local,
        is_lower,
        is_log,
        (gamma_tail.has_own_upper(a, x, log_x), lambda: gamma_tail.log_upper_in_series(orders, a, x, log_x)),
    )


def _at_0(is_lower: bool, is_log: bool, orders: Orders, start: Start, finite: Number) -> Number:
    if not is_log:
        return tail_limits.tail_at_0(orders, start) * (1 if is_lower else -1)
    return tail_limits.log_lower_at_0(orders, start, finite) if is_lower else tail_limits.log_upper_at_0(orders, start)


def gamma_tail_derivative(is_lower: bool, is_log: bool, orders: Orders, a: Number, x: Number) -> Number:
    place = select(x.equals(0), INSIDE, select(x.equals(INF), minimum(maximum(a, 1) / INSIDE, 1e308), x))
    value = _inside_gamma(is_lower, is_log, orders, select(a.equals(0), INSIDE, a), place)
    is_log_upper, is_shape = is_log and not is_lower, (a > 0) & a.is_finite
    return cases(
        (are_positive(a, x), value),
        (is_shape & x.equals(0), _at_0(is_lower, is_log, orders, Start(a), value)),
        (is_shape & x.equals(INF), tail_limits.log_upper_gamma_at_infinity(orders, value) if is_log_upper else 0),
        (a.equals(0) & (x > 0) & x.is_finite, tail_limits.at_shape_0(orders, 0, is_log_upper, value)),
        (a.equals(0) & x.equals(INF), NAN if is_log_upper else 0),
        (a.equals(INF) & (x >= 0) & x.is_finite, NAN if is_log and is_lower else 0),
        otherwise=NAN,
    )


@cold
def _inside_beta(is_lower: bool, is_log: bool, orders: Orders, a: Number, b: Number, x: Number) -> Number:
    found, in_series = rescaled_beta_tail(a, b, x), has_small_shape(a, b, x)
    variables = beta_tail.Variables(orders, a, b, x, log_anywhere(widened(x)), found.tail.is_lower)
    local = beta_tail.beta_local(variables, in_series)
    return tail_derivative(
        found,
        local,
        is_lower,
        is_log,
        (beta_tail.has_own_upper(variables, in_series), lambda: beta_tail.log_upper_in_series(variables)),
    )


def _mirrored(orders: Orders) -> Orders:
    return orders[1], orders[0], orders[2]


def _beta_below_1(
    is_lower: bool, is_log: bool, orders: Orders, a: Number, b: Number, x: Number, value: Number
) -> Number:
    """`value` is the derivative at the nearest point inside the domain."""
    is_log_upper, is_log_lower = is_log and not is_lower, is_log and is_lower
    at_0 = _at_0(is_lower, is_log, orders, Start(a, b), value)
    if not (orders[1] or is_log_lower):  # for b = 0 the tail is constant
        at_0 = select(b.equals(0), 0, at_0)
    elif is_log_lower:
        at_0 = select(b.equals(0), NAN, at_0)
    is_empty, is_full = b.equals(0) | a.equals(INF), a.equals(0) | b.equals(INF)  # the lower tail, for 0 < x < 1
    return cases(
        (~((a >= 0) & (b >= 0) & (x >= 0) & (x < 1)) | (is_empty & is_full), NAN),
        (a.equals(INF), NAN if is_log_lower else 0),
        (is_full & x.equals(0), NAN if is_log or orders[0] else 0),
        (b.equals(INF), NAN if is_log_upper else 0),
        (x.equals(0), at_0),
        (a.equals(0), tail_limits.at_shape_0(orders, 0, is_log_upper, value)),
        (b.equals(0), tail_limits.at_shape_0(orders, 1, is_log_lower, value)),
        otherwise=value,
    )


def beta_tail_derivative(is_lower: bool, is_log: bool, orders: Orders, a: Number, b: Number, x: Number) -> Number:
    """The end x = 1 is the end 0 of the mirrored distribution."""

    def below_1(is_lower: bool, orders: Orders, a: Number, b: Number, x: Number, is_end: bool = False) -> Number:
        near_a, near_b = (select(own.equals(0), minimum(other, 1) * INSIDE, own) for own, other in ((a, b), (b, a)))
        place = select(x.equals(0), maximum(INSIDE / maximum(b, 1), SMALLEST), x)
        is_needed = not is_end or (is_log and is_lower and not orders[2])
        value = _inside_beta(is_lower, is_log, orders, near_a, near_b, place) if is_needed else x.like(NAN)
        return _beta_below_1(is_lower, is_log, orders, a, b, x, value)

    def at_1() -> Number:
        return below_1(not is_lower, _mirrored(orders), b, a, x.like(0), is_end=True) * (-1) ** orders[2]

    return cases((x.equals(1), at_1), otherwise=lambda: below_1(is_lower, orders, a, b, x))


def _log_root(is_lower: bool, a: Number, p: Number, x: Number, log_factor: Callable[[], Number]) -> Number:
    """ln x. For a tiny root the lower tail is exp(log_factor)·xᵃ/Γ(1 + a)."""

    def by_first_term() -> Number:
        log_tail = log_anywhere(widened(p) if is_lower else 1 - widened(p))
        return (log_tail + log_gamma_difference_dd(widened(a.like(1)), widened(a)) - log_factor()) / a

    return cases((x < UNDERFLOWING, by_first_term), otherwise=lambda: log_anywhere(widened(x)))


def _at_either_end(is_lower: bool, orders: Orders, p: Number, at_0: Number, at_other_end: Number) -> Number:
    """The limits are given in the tail that vanishes at each end."""
    flip = (-1) ** orders[-1]
    low, high = (at_0, at_other_end * flip) if is_lower else (at_other_end, at_0 * flip)
    return select(p.equals(0), low, select(p.equals(1), high, NAN))


@cold
def _inside_gamma_quantile(is_lower: bool, orders: Orders, a: Number, p: Number, x: Number) -> Number:
    log_x, x = _log_root(is_lower, a, p, x, lambda: a.like(0)), maximum(x, SMALLEST)
    side = is_small(a, x) | (x < a)
    local = gamma_tail.gamma_local(locally(orders), a, x, log_x, side)
    return quantile_derivative(orders, local, side if is_lower else ~side, p, log_x, (x - (widened(a) - 1)).rounded)


def gamma_quantile_derivative(is_lower: bool, orders: Orders, a: Number, p: Number) -> Number:
    def edge() -> Number:
        at_0 = tail_limits.quantile_at_0(orders, Start(a), a.like(PI / 2))
        at_infinity = tail_limits.gamma_quantile_at_infinity(orders, psi_at(1, point(a)).value())
        return select(
            (a >= 0) & a.is_finite, _at_either_end(is_lower, orders, p, at_0, select(a > 0, at_infinity, NAN)), NAN
        )

    x = (gammaincinv if is_lower else gammainccinv)(a, p)
    return cases(
        (~(are_positive(a, p) & (p < 1)), edge), otherwise=lambda: _inside_gamma_quantile(is_lower, orders, a, p, x)
    )


@cold
def _inside_beta_quantile(is_lower: bool, orders: Orders, a: Number, b: Number, p: Number, x: Number) -> Number:
    is_known = (x >= UNDERFLOWING) | (b < GREATEST_OTHER_SHAPE)
    log_x = _log_root(is_lower, a, p, x, lambda: log_gamma_difference_dd(widened(b), widened(a)))
    x = maximum(x, SMALLEST)
    in_series = has_small_shape(a, b, x)
    side = (in_series & (x <= SMALL_X)) | (~in_series & is_lower_expanded(a, b, gap_of(a, b, x)))
    variables = beta_tail.Variables(locally(orders), a, b, x, log_x, side)
    local = beta_tail.beta_local(variables, in_series)
    log_unit, decay = log_x + variables.logarithms[1], (widened(b) - 1) * x - (widened(a) - 1) * (1 - widened(x))
    value = quantile_derivative(orders, local, side if is_lower else ~side, p, log_unit, decay.rounded)
    return select(is_known, value, NAN)


def beta_quantile_derivative(is_lower: bool, orders: Orders, a: Number, b: Number, p: Number) -> Number:
    """Above 1/2 a quantile has lost digits of 1 − x, which is a quantile of the mirrored distribution."""
    own, other = (betaincinv, betainccinv) if is_lower else (betainccinv, betaincinv)

    def at_0(orders: Orders, a: Number, b: Number) -> Number:
        curvature = beta(a.like(0.5), b).norm * 0.5 if orders[2] == 2 else a
        return tail_limits.quantile_at_0(orders, Start(a, b), curvature)

    def edge() -> Number:
        value = _at_either_end(is_lower, orders, p, at_0(orders, a, b), -at_0(_mirrored(orders), b, a))
        return select(is_in_domain(a, b, p.like(0.5)), value, NAN)

    x = own(a, b, p)
    return cases(
        (~is_in_domain(a, b, p), edge),
        (x > 0.5, lambda: -_inside_beta_quantile(not is_lower, _mirrored(orders), b, a, p, other(b, a, p))),
        otherwise=lambda: _inside_beta_quantile(is_lower, orders, a, b, p, x),
    )
