"""Double-double formulas on (hi, lo) pairs of doubles, which is how a ufunc passes them."""

from __future__ import annotations

from collections.abc import Callable

from .._arithmetic import DD, Complex, Number, select
from .._arithmetic.double_double import ordered_sum, two_sum
from .._elementary.exponential import exp_in_double_double
from .._elementary.scaling import ldexp, normalised
from .._kernels.line.exp_log_gamma import sign_of_gamma
from .._kernels.plane.log_barnes import log_abs_barnes, principal_log_barnes
from .._kernels.plane.log_gamma import log_abs_gamma, principal_log_gamma
from .._kernels.plane.psi import psi_by_phi

Pair = tuple[Number, Number]


def _partwise(function: Callable[..., Number], *values: Number) -> Number:
    real = function(*(value.re for value in values))
    is_complex = any(isinstance(value, Complex) for value in values)
    return Complex(real, function(*(value.im for value in values))) if is_complex else real


def _renormalised(hi: Number, lo: Number) -> Number:
    """hi + lo with the nearest double in front. A zero keeps its sign, and an infinity has no low part."""
    total = two_sum(hi, lo)
    return select(lo.equals(0), hi, select(total.is_finite, total, total.hi))


def _joined(hi: Number, lo: Number) -> Number:
    return _partwise(_renormalised, hi, lo)


def _leading(z: Number) -> Number:
    return _partwise(lambda x: x.hi, z)


def _apart(z: Number) -> Pair:
    def tidy(x: Number) -> Number:
        assert isinstance(x, DD)
        return _renormalised(x.hi, select(x.is_finite, x.lo, 0))

    z = _partwise(tidy, z)
    return _leading(z), _partwise(lambda x: x.lo, z)


def quad_loggamma(hi: Number, lo: Number) -> Pair:
    return _apart(principal_log_gamma(_joined(hi, lo)))


def quad_logbarnesg(hi: Number, lo: Number) -> Pair:
    return _apart(principal_log_barnes(_joined(hi, lo)))


def quad_gammaln(x: Number) -> Pair:
    return _apart(log_abs_gamma(DD(x)))


def quad_gamma(x: Number) -> Pair:
    return _apart(exp_in_double_double(log_abs_gamma(DD(x))).scaled(sign_of_gamma(x)))


def quad_digamma(x: Number) -> Pair:
    return _apart(psi_by_phi(0, DD(x)))


def quad_trigamma(x: Number) -> Pair:
    return _apart(psi_by_phi(1, DD(x)))


def quad_barnesgln(x: Number) -> Pair:
    return _apart(log_abs_barnes(DD(x)))


def _careful_sum(a: DD, b: DD) -> Number:
    """Accurate relative to the result, however much cancels."""
    high, low = two_sum(a.hi, b.hi), two_sum(a.lo, b.lo)
    first = two_sum(high.hi, high.lo + low.hi)
    return ordered_sum(first.hi, first.lo + low.lo)


def _or_plain(value: Number, plain: Number) -> Pair:
    """Where the result is zero, infinite or NaN, what doubles give."""
    return _apart(_partwise(lambda x, y: select(x.size > 0, x, y), value, value.like(plain)))


def quad_add(a_hi: Number, a_lo: Number, b_hi: Number, b_lo: Number) -> Pair:
    return _or_plain(_partwise(_careful_sum, _joined(a_hi, a_lo), _joined(b_hi, b_lo)), a_hi + b_hi)


def quad_multiply(a_hi: Number, a_lo: Number, b_hi: Number, b_lo: Number) -> Pair:
    return _or_plain(_joined(a_hi, a_lo) * _joined(b_hi, b_lo), a_hi * b_hi)


def quad_divide(a_hi: Number, a_lo: Number, b_hi: Number, b_lo: Number) -> Pair:
    (a, up), (b, down) = normalised(_joined(a_hi, a_lo)), normalised(_joined(b_hi, b_lo))
    plain = select(
        b_hi.is_finite,
        ldexp(_leading(a) / _leading(b), up - down),
        select(a_hi.is_finite & ~b_hi.is_nan, 0, a_hi / b_hi),
    )
    return _or_plain(ldexp(a / b, up - down), plain)
