"""The beta function and its logarithm."""

from __future__ import annotations

from functools import partial

from .._arithmetic import Complex, Number, cases, select
from .._elementary.constants import INF, NAN
from .._elementary.exponential import exp_times
from .._kernels.line.exp_log_gamma import sign_of_gamma
from .._kernels.plane.log_gamma import log_gamma_dd
from .._kernels.plane.steps import Phase, phase, with_imaginary_part, with_long_step, with_phase
from .._kernels.poles import is_pole
from .._kernels.ratios.cancelling import are_opposed, digamma_difference_dd, log_gamma_difference_dd, opposed_beta_dd
from .._kernels.ratios.differences import (
    is_in_safe_range,
    is_short,
    log_beta,
)
from .._kernels.ratios.factorials import integer_beta, is_exact_binomial, log_of_exact_ratio, rounded_ratio
from .._kernels.ratios.limits import halved_on_overflow, log_of_limit, with_limits, with_poles
from .._kernels.ratios.paired import factored_beta, log_of_ratio
from .._kernels.ratios.positive import Ratio, ratio_logarithm, ratio_value


def _limit(a: Number, b: Number) -> Number:
    other = select(a.equals(INF), b, a)
    unbounded = select(is_pole(other), INF, sign_of_gamma(other) * INF)
    return select(a.equals(INF) | b.equals(INF), select(other > 0, 0, unbounded), NAN)


def _phase(a: Number, b: Number) -> Phase:
    difference = digamma_difference_dd
    return phase((a, b, a + b), lambda im: -(im(a) * difference(a.re, b.re) + im(b) * difference(b.re, a.re)))


def _log_beta_dd(a: Number, b: Number) -> Number:
    small, large = select(a.size < b.size, (a, b), (b, a))
    opposed = [] if isinstance(a, Complex) else [(are_opposed(small, large), lambda: opposed_beta_dd(a, b, a + b, 0))]
    return cases(*opposed, otherwise=lambda: log_gamma_dd(small) - log_gamma_difference_dd(large, small))


RATIO = Ratio(lambda a, b: ([a, b], [a + b]), is_in_safe_range, log_beta)


def beta(a: Number, b: Number, *, single: bool = False) -> Number:
    def by_logarithms() -> Number:
        x, y, _ = halved_on_overflow(a, b)
        ratio = factored_beta(x, y, x + y)
        value = with_poles(ratio.poles, ratio.value(), 0)
        if not isinstance(a, Complex):
            return value
        value = with_long_step(value, (x, y, x + y), lambda: exp_times(_log_beta_dd(x, y), a.like(1)))
        return with_phase(value, _phase(x, y))

    def general() -> Number:
        exact, scaled = integer_beta(a, b)
        return with_limits(a, b, cases((exact, lambda: rounded_ratio(scaled())), otherwise=by_logarithms), _limit)

    return (
        general()
        if isinstance(a, Complex)
        else ratio_value(RATIO, a, b, general, is_exact_binomial(a - 1, b - 1), single)
    )


def betaln(a: Number, b: Number, *, single: bool = False) -> Number:
    is_complex = isinstance(a, Complex)

    def by_logarithms() -> Number:
        x, y, scale = halved_on_overflow(a, b)

        ratio, precise = factored_beta(x, y, x + y, principal=is_complex), partial(_log_beta_dd, x, y)
        value = log_of_ratio(ratio, scale, precise, ~(is_pole(a) | is_pole(b) | is_pole(x + y)))
        if not is_complex:
            return value
        value = with_long_step(value, (x, y, x + y), precise)
        return with_imaginary_part(value, _phase(x, y), (a.re > 0) & (b.re > 0))

    def general() -> Number:
        exact, scaled = integer_beta(a, b)
        exact = exact & (a.re > 0) & (b.re > 0) if is_complex else exact
        value = cases((exact, lambda: log_of_exact_ratio(scaled())), otherwise=by_logarithms)
        return with_limits(a, b, value, lambda a, b: log_of_limit(_limit(a, b)))

    return general() if is_complex else ratio_logarithm(RATIO, a, b, general, is_short(a, b) | is_short(b, a), single)
