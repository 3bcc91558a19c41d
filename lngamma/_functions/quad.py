"""The double-double functions and arithmetic, on (hi, lo) pairs of doubles."""

from __future__ import annotations

from .._arithmetic import DD, Number, select
from .._elementary.exponential import exp_in_double_double
from .._elementary.scaling import ldexp, normalised
from .._kernels.line.exp_log_gamma import sign_of_gamma
from .._kernels.pairs import Pair, apart, careful_sum, joined, leading, or_plain, partwise
from .._kernels.plane.log_barnes import log_abs_barnes, principal_log_barnes
from .._kernels.plane.log_gamma import log_abs_gamma, principal_log_gamma
from .._kernels.plane.psi import psi_by_phi


def quad_loggamma(hi: Number, lo: Number) -> Pair:
    return apart(principal_log_gamma(joined(hi, lo)))


def quad_logbarnesg(hi: Number, lo: Number) -> Pair:
    return apart(principal_log_barnes(joined(hi, lo)))


def quad_gammaln(x: Number) -> Pair:
    return apart(log_abs_gamma(DD(x)))


def quad_gamma(x: Number) -> Pair:
    return apart(exp_in_double_double(log_abs_gamma(DD(x))).scaled(sign_of_gamma(x)))


def quad_digamma(x: Number) -> Pair:
    return apart(psi_by_phi(0, DD(x)))


def quad_trigamma(x: Number) -> Pair:
    return apart(psi_by_phi(1, DD(x)))


def quad_barnesgln(x: Number) -> Pair:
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
