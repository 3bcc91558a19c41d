"""Ratios of gamma functions and their logarithms: Γ(a)/Γ(b), Pochhammer's symbol, and the beta function."""

from __future__ import annotations

from collections.abc import Callable

from .._arithmetic import Complex, Mask, Number, cases, select, sign, widened, without_negative_zero
from .._elementary.constants import INF, NAN
from .._elementary.scaling import is_odd, is_whole, reciprocal
from . import precise, whole
from .factored import Factored, factored_beta, factored_ratio
from .gamma import gammasgn
from .loggamma import HEADROOM
from .quick import quickly
from .regions import is_pole
from .steps import Phase, phase, with_imaginary_part, with_phase

BESIDE_A_ZERO = 0.5  # a logarithm this small is recomputed from 30-digit ones


def _is_real(z: Number) -> Mask:
    return z.im.equals(0)


def undefined(like: Number) -> Number:
    return Complex(NAN, NAN) if isinstance(like, Complex) else like.hi.like(NAN)


def with_poles(poles: Number, value: Number, at_zero: float) -> Number:
    infinite = Complex(NAN, NAN) if isinstance(value, Complex) else INF
    return select(poles > 0, infinite, select(poles < 0, at_zero, value))


def with_limits(a: Number, b: Number, value: Number, limit: Callable[[Number, Number], Number]) -> Number:
    """`value`, or where an argument is not finite, the limit along the real axis."""

    def infinite() -> Number:
        real = limit(a.re, b.re)
        defined = _is_real(a) & _is_real(b) & ~(a.is_nan | b.is_nan | real.is_nan)
        return select(defined, real, undefined(a))

    return cases((~(a.is_finite & b.is_finite), infinite), otherwise=value)


def log_of_limit(limit: Number) -> Number:
    """For 0, ±1 and ±∞."""
    return select(limit.equals(0), -INF, select(limit.is_finite, 0, abs(limit)))


def _halved_on_overflow(a: Number, b: Number) -> tuple[Number, Number, Number]:
    """(a·scale, b·scale, scale), with a finite sum. Out there ln B is homogeneous, and the rest is out of range."""
    scale = select((a + b).is_finite, 1, 0.5)
    return widened(a.scaled(scale)), widened(b.scaled(scale)), scale


def logarithm(ratio: Factored, scale: Number | float, precisely: Callable[[], Number], smooth: Mask) -> Number:
    """The logarithm of a ratio. `precisely` serves beside its zeros, where no Γ has a pole."""
    value = ratio.logarithm().scaled(1 / (scale * HEADROOM))
    value = cases(((value.size < BESIDE_A_ZERO) & smooth, lambda: precisely().rounded), otherwise=value)
    return with_poles(ratio.poles, without_negative_zero(value), -INF)


def _has_factorials(a: Number, b: Number) -> Mask:
    """Whether Γ(a)/Γ(b) is a ratio of tabulated factorials, as it also is at two poles."""
    small = (a.size < whole.LAST_FACTORIAL) & (b.size < whole.LAST_FACTORIAL)
    return is_whole(a.re) & is_whole(b.re) & _is_real(a) & _is_real(b) & small & ~((a > 0) ^ (b > 0))


def _factorial_ratio(a: Number, b: Number) -> whole.Scaled:
    x, y = a.hi, b.hi
    ratio = whole.factorial(select(x > 0, x - 1, -y)).over(whole.factorial(select(x > 0, y - 1, -x)))
    return ratio._replace(mantissa=ratio.mantissa.scaled(select((x <= 0) & is_odd(x - y), -1, 1)))


def _ratio_phase(a: Number, b: Number, d: Number) -> Phase:
    return phase((a, b), lambda im: im(b) * precise.digamma_difference(b.re, d.re) + im(d) * precise.digamma(a.re))


def _quotient(a: Number, b: Number, d: Number) -> Number:
    """Γ(a)/Γ(b), given d = a − b."""

    def by_product() -> Number:
        product = whole.rising(select(d.re < 0, a, b), abs(d.hi))
        infinite = Complex(NAN, NAN) if isinstance(a, Complex) else INF
        inverse = reciprocal(product)
        rounded = select(inverse.is_finite, inverse.rounded, reciprocal(product.rounded))
        return select(d.re < 0, select(product.size > 0, rounded, infinite), product.rounded)

    def by_logarithms() -> Number:
        ratio = factored_ratio(a, b, d)
        value = with_poles(ratio.poles, ratio.value(), 0)
        return with_phase(value, _ratio_phase(a, b, d)) if isinstance(a, Complex) else value

    return cases(
        (_is_real(d) & whole.is_short(b, abs(d.re)), by_product),
        (_has_factorials(a, b), lambda: _factorial_ratio(a, b).value()),
        otherwise=by_logarithms,
    )


def _infinity_over_gamma(x: Number) -> Number:
    return select(is_pole(x), 0, gammasgn(x) * INF)


def gamma_ratio(a: Number, b: Number, *, single: bool = False) -> Number:
    def limit(a: Number, b: Number) -> Number:
        falling = select(b.equals(INF) & a.is_finite & ~is_pole(a), 0, NAN)
        return select(a.equals(INF) & b.is_finite, _infinity_over_gamma(b), falling)

    def general() -> Number:
        return with_limits(a, b, _quotient(widened(a), widened(b), widened(a) - b), limit)

    return quickly(lambda a, b: ([a], [b]), (a, b), general, is_log=False, single=single, step=lambda: a - b)


def _poch_limit(z: Number, m: Number) -> Number:
    power = select(m > 0, INF, select(m < 0, 0, 1)) * select(is_odd(m), sign(z), 1)  # z**m
    of_z = select((z > 0) | is_whole(m), power, NAN)
    return select(m.is_finite, of_z, select(m > 0, _infinity_over_gamma(z), NAN))


def _poch_factors(z: Number, m: Number) -> tuple[list[Number], list[Number]]:
    return [z + m], [z]


def poch(z: Number, m: Number, *, single: bool = False) -> Number:
    def general() -> Number:
        start, step, _ = _halved_on_overflow(z, m)
        return with_limits(z, m, _quotient(start + step, start, step), _poch_limit)

    return quickly(_poch_factors, (z, m), general, is_log=False, single=single, step=lambda: m)


def pochln(z: Number, m: Number, *, single: bool = False) -> Number:
    is_complex = isinstance(z, Complex)

    def by_logarithms() -> Number:
        start, step, scale = _halved_on_overflow(z, m)
        end = precise.stepped(start, step)
        ratio = factored_ratio(end, start, step, is_complex)
        value = logarithm(ratio, scale, lambda: precise.loggamma_difference(start, step), ~(is_pole(z) | is_pole(end)))
        return with_imaginary_part(value, _ratio_phase(end, start, step), (z > 0) & (end > 0)) if is_complex else value

    def general() -> Number:
        end = widened(z) + m
        exact = _has_factorials(end, z) & (z > 0) if is_complex else _has_factorials(end, z)
        value = cases((exact, lambda: _factorial_ratio(end, z).logarithm()), otherwise=by_logarithms)
        return with_limits(z, m, value, lambda z, m: log_of_limit(_poch_limit(z, m)))

    return quickly(_poch_factors, (z, m), general, is_log=True, single=single)


def _beta_limit(a: Number, b: Number) -> Number:
    other = select(a.equals(INF), b, a)
    unbounded = select(is_pole(other), INF, gammasgn(other) * INF)
    return select(a.equals(INF) | b.equals(INF), select(other > 0, 0, unbounded), NAN)


def _whole_beta(a: Number, b: Number) -> tuple[Mask, Callable[[], whole.Scaled]]:
    """1/B(a, b) = (a + b − 1)·C(a + b − 2, a − 1). Where poles cancel, B(a, b) = (−1)ᵇ·B(1 − a − b, b)."""
    low, high = select(a.re < b.re, (a.re, b.re), (b.re, a.re))
    other = select(low > 0, widened(low), 1 - (widened(low) + high))
    k, rest = select(other < high, (other - 1, widened(high) - 1), (widened(high) - 1, other - 1))

    def value() -> whole.Scaled:
        parity = select((low <= 0) & is_odd(high), -1, 1)
        return whole.Scaled(widened(parity) / (k + rest + 1), parity.like(0)).over(whole.binomial(k, rest))

    return whole.has_binomial(k, rest) & _is_real(a) & _is_real(b) & (rest < whole.ONLY_INTEGERS), value


def _beta_phase(a: Number, b: Number) -> Phase:
    difference = precise.digamma_difference
    return phase((a, b, a + b), lambda im: -(im(a) * difference(a.re, b.re) + im(b) * difference(b.re, a.re)))


def _beta_factors(a: Number, b: Number) -> tuple[list[Number], list[Number]]:
    return [a, b], [a + b]


def beta(a: Number, b: Number, *, single: bool = False) -> Number:
    def by_logarithms() -> Number:
        x, y, _ = _halved_on_overflow(a, b)
        ratio = factored_beta(x, y, x + y)
        value = with_poles(ratio.poles, ratio.value(), 0)
        return with_phase(value, _beta_phase(x, y)) if isinstance(a, Complex) else value

    def general() -> Number:
        exact, scaled = _whole_beta(a, b)
        return with_limits(a, b, cases((exact, lambda: scaled().value()), otherwise=by_logarithms), _beta_limit)

    return quickly(_beta_factors, (a, b), general, is_log=False, single=single)


def betaln(a: Number, b: Number, *, single: bool = False) -> Number:
    is_complex = isinstance(a, Complex)

    def by_logarithms() -> Number:
        x, y, scale = _halved_on_overflow(a, b)

        def precisely() -> Number:
            small, large = select(x.size < y.size, (x, y), (y, x))
            return precise.loggamma(small) - precise.loggamma_difference(large, small)

        ratio = factored_beta(x, y, x + y, principal=is_complex)
        value = logarithm(ratio, scale, precisely, ~(is_pole(a) | is_pole(b) | is_pole(x + y)))
        return with_imaginary_part(value, _beta_phase(x, y), (a > 0) & (b > 0)) if is_complex else value

    def general() -> Number:
        exact, scaled = _whole_beta(a, b)
        exact = exact & (a > 0) & (b > 0) if is_complex else exact
        value = cases((exact, lambda: scaled().logarithm()), otherwise=by_logarithms)
        return with_limits(a, b, value, lambda a, b: log_of_limit(_beta_limit(a, b)))

    return quickly(_beta_factors, (a, b), general, is_log=True, single=single)
