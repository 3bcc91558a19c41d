"""The double-double functions and arithmetic, on (hi, lo) pairs of doubles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from .._arithmetic import DD, Complex, Number, Rows, cases, select, split, widened
from .._elementary.exponential import exp_in_double_double
from .._elementary.scaling import is_integer, ldexp, normalised
from .._kernels.exponentiated.factored import gamma_dd
from .._kernels.line.exp_log_gamma import sign_of_gamma
from .._kernels.pairs import Pair, apart, careful_sum, joined, leading, or_plain, partwise
from .._kernels.plane.log_barnes import barnes_slope, log_abs_barnes, principal_log_barnes, sign_of_barnes
from .._kernels.plane.log_gamma import log_abs_gamma, principal_log_gamma
from .._kernels.plane.psi import psi_by_phi
from .._kernels.poles import is_pole
from .barnesg import SUPERFACTORIALS, barnesg, is_close_to_the_cut
from .digamma import digamma
from .gamma import FACTORIALS, gamma


def quad_loggamma(hi: Number, lo: Number) -> Pair:
    return apart(principal_log_gamma(joined(hi, lo)))


def quad_logbarnesg(hi: Number, lo: Number) -> Pair:
    return apart(principal_log_barnes(joined(hi, lo)))


def _or_in_doubles(value: Number, z: Number, in_doubles: Callable[[Number], Number]) -> Pair:
    """Poles, overflows and undefined values are those of the double function."""
    if isinstance(z, Complex):
        value = Complex(value.re, select(z.im.equals(0), z.im, value.im))
    is_special = is_pole(z) | ~z.is_finite | ~value.is_finite
    return apart(cases((is_special, lambda: widened(in_doubles(leading(z)))), otherwise=value))


def _exact_at_integers(values: Sequence[int], z: Number, value: Number) -> Number:
    """`values` are those at 1, 2, 3, ..."""
    is_listed = z.im.equals(0) & is_integer(z.re) & (z.re > 0) & (z.re <= len(values))
    return select(is_listed, DD(*Rows([split(Fraction(each)) for each in values])[z.re - 1]), value)


def quad_gamma(hi: Number, lo: Number) -> Pair:
    z = joined(hi, lo)
    return _or_in_doubles(_exact_at_integers(FACTORIALS, z, gamma_dd(z)), z, gamma)


def quad_barnesg(hi: Number, lo: Number) -> Pair:
    z = joined(hi, lo)

    def linear() -> Number:
        value = _real_barnesg(z.re)
        return Complex(value, value * (barnes_slope(z.re) * z.im))

    if isinstance(z, Complex):
        is_linear = z.im.equals(0) | is_close_to_the_cut(z)
        value = cases((is_linear, linear), otherwise=lambda: exp_in_double_double(principal_log_barnes(z)))
    else:
        value = _real_barnesg(z)
    return _or_in_doubles(_exact_at_integers(SUPERFACTORIALS, z, value), z, barnesg)


def _real_barnesg(x: Number) -> Number:
    return exp_in_double_double(log_abs_barnes(x)).scaled(sign_of_barnes(x))


def quad_digamma(hi: Number, lo: Number) -> Pair:
    z = joined(hi, lo)
    return _or_in_doubles(psi_by_phi(0, z), z, digamma)


# The references for the real line's tables, with which they share no formula.
def reference_gammaln(x: Number) -> Pair:
    return apart(log_abs_gamma(DD(x)))


def reference_gamma(x: Number) -> Pair:
    return apart(exp_in_double_double(log_abs_gamma(DD(x))).scaled(sign_of_gamma(x)))


def reference_digamma(x: Number) -> Pair:
    return apart(psi_by_phi(0, DD(x)))


def reference_trigamma(x: Number) -> Pair:
    return apart(psi_by_phi(1, DD(x)))


def reference_barnesgln(x: Number) -> Pair:
    return apart(log_abs_barnes(DD(x)))


def quad_add(a_hi: Number, a_lo: Number, b_hi: Number, b_lo: Number) -> Pair:
    return or_plain(partwise(careful_sum, joined(a_hi, a_lo), joined(b_hi, b_lo)), a_hi + b_hi)


def quad_multiply(a_hi: Number, a_lo: Number, b_hi: Number, b_lo: Number) -> Pair:
    return or_plain(joined(a_hi, a_lo) * joined(b_hi, b_lo), a_hi * b_hi)


def quad_divide(a_hi: Number, a_lo: Number, b_hi: Number, b_lo: Number) -> Pair:
    (a, up), (b, down) = normalised(joined(a_hi, a_lo)), normalised(joined(b_hi, b_lo))
    plain = select(
        b_hi.is_finite,
        ldexp(leading(a) / leading(b), up - down),
        select(a_hi.is_finite & ~b_hi.is_nan, 0, a_hi / b_hi),
    )
    return or_plain(ldexp(a / b, up - down), plain)
