"""The beta function and its logarithm."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases, select
from .._elementary.constants import INF, NAN
from .._kernels.line.exp_log_gamma import sign_of_gamma
from .._kernels.plane.log_gamma import log_gamma_dd
from .._kernels.plane.steps import Phase, phase, with_imaginary_part, with_phase
from .._kernels.poles import is_pole
from .._kernels.ratios.cancelling import digamma_difference_dd, log_gamma_difference_dd
from .._kernels.ratios.factorials import whole_beta
from .._kernels.ratios.in_tables import from_tables
from .._kernels.ratios.limits import halved_on_overflow, log_of_limit, with_limits, with_poles
from .._kernels.ratios.paired import factored_beta, log_of_ratio


def _limit(a: Number, b: Number) -> Number:
    other = select(a.equals(INF), b, a)
    unbounded = select(is_pole(other), INF, sign_of_gamma(other) * INF)
    return select(a.equals(INF) | b.equals(INF), select(other > 0, 0, unbounded), NAN)


def _phase(a: Number, b: Number) -> Phase:
    difference = digamma_difference_dd
    return phase((a, b, a + b), lambda im: -(im(a) * difference(a.re, b.re) + im(b) * difference(b.re, a.re)))


def _factors(a: Number, b: Number) -> tuple[list[Number], list[Number]]:
    return [a, b], [a + b]


def beta(a: Number, b: Number, *, single: bool = False) -> Number:
    def by_logarithms() -> Number:
        x, y, _ = halved_on_overflow(a, b)
        ratio = factored_beta(x, y, x + y)
        value = with_poles(ratio.poles, ratio.value(), 0)
        return with_phase(value, _phase(x, y)) if isinstance(a, Complex) else value

    def general() -> Number:
        exact, scaled = whole_beta(a, b)
        return with_limits(a, b, cases((exact, lambda: scaled().value()), otherwise=by_logarithms), _limit)

    return from_tables(_factors, (a, b), general, is_log=False, single=single)


def betaln(a: Number, b: Number, *, single: bool = False) -> Number:
    is_complex = isinstance(a, Complex)

    def by_logarithms() -> Number:
        x, y, scale = halved_on_overflow(a, b)

        def precisely() -> Number:
            small, large = select(x.size < y.size, (x, y), (y, x))
            return log_gamma_dd(small) - log_gamma_difference_dd(large, small)

        ratio = factored_beta(x, y, x + y, principal=is_complex)
        value = log_of_ratio(ratio, scale, precisely, ~(is_pole(a) | is_pole(b) | is_pole(x + y)))
        return with_imaginary_part(value, _phase(x, y), (a > 0) & (b > 0)) if is_complex else value

    def general() -> Number:
        exact, scaled = whole_beta(a, b)
        exact = exact & (a > 0) & (b > 0) if is_complex else exact
        value = cases((exact, lambda: scaled().logarithm()), otherwise=by_logarithms)
        return with_limits(a, b, value, lambda a, b: log_of_limit(_limit(a, b)))

    return from_tables(_factors, (a, b), general, is_log=True, single=single)
