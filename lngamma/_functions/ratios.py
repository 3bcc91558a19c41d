"""Ratios of gamma functions: Γ(a)/Γ(b), Pochhammer's symbol, and the beta function."""

from __future__ import annotations

from collections.abc import Callable

from .._arithmetic import Complex, Mask, Number, cases, exponent, iterate, select, sign, widened
from .._elementary.constants import INF, NAN
from .._elementary.logarithm import log
from .._elementary.polynomials import WIDE_BITS
from .._elementary.scaling import is_odd, is_whole, reciprocal
from .factored import Factored, factored_gamma, factored_ratio
from .gamma import gammasgn
from .loggamma import HEADROOM, gammaln, unreflected
from .regions import is_pole, is_reflected

LONGEST_PRODUCT = 32  # a whole difference up to this is multiplied out, which makes whole results exact
PRODUCT_BITS = 1000  # and only while the product stays below 2 to this power
# ln B is recomputed from 30-digit logarithms where it is this small, if they are small enough to resolve it.
BESIDE_A_ZERO, RESOLVED_BELOW = 0.125, 2.0**30


def _is_real(z: Number) -> Mask:
    return z.im.equals(0)


def _undefined(like: Number) -> Number:
    return Complex(NAN, NAN) if isinstance(like, Complex) else like.like(NAN)


def _with_poles(ratio: Factored, value: Number, at_zero: float) -> Number:
    infinite = Complex(NAN, NAN) if isinstance(value, Complex) else INF
    return select(ratio.poles > 0, infinite, select(ratio.poles < 0, at_zero, value))


def _with_limits(a: Number, b: Number, value: Number, limit: Callable[[Number, Number], Number]) -> Number:
    """`value`, or where an argument is not finite, the limit along the real axis."""

    def infinite() -> Number:
        real = limit(a.re, b.re)
        defined = _is_real(a) & _is_real(b) & ~(a.is_nan | b.is_nan | real.is_nan)
        return select(defined, real, _undefined(a))

    return cases((~(a.is_finite & b.is_finite), infinite), otherwise=value)


def _halved_on_overflow(a: Number, b: Number) -> tuple[Number, Number, Number]:
    """(a·scale, b·scale, scale), with a finite sum. Out there ln B is homogeneous, and the rest is out of range."""
    scale = select((a + b).is_finite, 1, 0.5)
    return widened(a.scaled(scale)), widened(b.scaled(scale)), scale


def _rising(start: Number, count: Number) -> Number:
    """start·(start + 1)···(start + count − 1)."""
    product, _ = iterate(
        lambda state: (state[0] * (start + state[1]), state[1] + 1),
        (start.like(1), count.like(0)),
        during=lambda state: state[1] < count,
    )
    return product.rounded


def _quotient(a: Number, b: Number, d: Number) -> Number:
    count = abs(d.hi)
    bits = count * (exponent(b.size + 2 * LONGEST_PRODUCT) + 2)
    short = is_whole(d.re) & _is_real(d) & (count <= LONGEST_PRODUCT) & (bits < PRODUCT_BITS)

    def by_product() -> Number:
        product = _rising(select(d.re < 0, a, b), count)
        infinite = Complex(NAN, NAN) if isinstance(a, Complex) else INF
        return select(d.re < 0, select(product.size > 0, reciprocal(product), infinite), product)

    def by_logarithms() -> Number:
        ratio = factored_ratio(a, b, d)
        return _with_poles(ratio, ratio.value(), 0)

    return cases((short, by_product), otherwise=by_logarithms)


def _infinity_over_gamma(x: Number) -> Number:
    return select(is_pole(x), 0, gammasgn(x) * INF)


def gamma_ratio(a: Number, b: Number) -> Number:
    def limit(a: Number, b: Number) -> Number:
        falling = select(b.equals(INF) & a.is_finite & ~is_pole(a), 0, NAN)
        return select(a.equals(INF) & b.is_finite, _infinity_over_gamma(b), falling)

    return _with_limits(a, b, _quotient(widened(a), widened(b), widened(a) - b), limit)


def poch(z: Number, m: Number) -> Number:
    def limit(z: Number, m: Number) -> Number:
        power = select(m > 0, INF, select(m < 0, 0, 1)) * select(is_odd(m), sign(z), 1)  # z**m
        of_z = select((z > 0) | is_whole(m), power, NAN)
        return select(m.is_finite, of_z, select(m > 0, _infinity_over_gamma(z), NAN))

    start, step, _ = _halved_on_overflow(z, m)
    return _with_limits(z, m, _quotient(start + step, start, step), limit)


def _factored_beta(a: Number, b: Number, principal: bool) -> Factored:
    """Γ(small) over Γ(large + small)/Γ(large)."""
    swap = a.size > b.size
    small, large = select(swap, b, a), select(swap, a, b)
    return factored_gamma(small, principal).over(factored_ratio(large + small, large, small, principal))


def _beta_limit(a: Number, b: Number) -> Number:
    other = select(a.equals(INF), b, a)
    unbounded = select(is_pole(other), INF, gammasgn(other) * INF)
    return select(a.equals(INF) | b.equals(INF), select(other > 0, 0, unbounded), NAN)


def beta(a: Number, b: Number) -> Number:
    ratio = _factored_beta(*_halved_on_overflow(a, b)[:2], principal=False)
    return _with_limits(a, b, _with_poles(ratio, ratio.value(), 0), _beta_limit)


def betaln(a: Number, b: Number) -> Number:
    is_complex = isinstance(a, Complex)
    x, y, scale = _halved_on_overflow(a, b)
    ratio = _factored_beta(x, y, principal=is_complex)
    total = ratio.log if is_complex else ratio.log - log(widened(abs(ratio.divisor)), bits=WIDE_BITS).scaled(HEADROOM)
    value = total.rounded.scaled(1 / (scale * HEADROOM))

    def precisely() -> Number:
        logarithm = unreflected if is_complex else gammaln
        return (logarithm(x) + logarithm(y) - logarithm(x + y)).rounded

    def limit(a: Number, b: Number) -> Number:
        size = abs(_beta_limit(a, b))
        return select(size.equals(0), -INF, size)

    resolved = (a.size < RESOLVED_BELOW) & (b.size < RESOLVED_BELOW) & ~(is_pole(a) | is_pole(b))
    if is_complex:  # three 30-digit reflections would double the compile time
        resolved &= ~(is_reflected(a) | is_reflected(b) | is_reflected(a + b))
    value = cases(((value.size < BESIDE_A_ZERO) & resolved, precisely), otherwise=value)
    return _with_limits(a, b, _with_poles(ratio, value, -INF), limit)
