"""What Stirling's formula leaves of ln Γ, and its derivative."""

from __future__ import annotations

from .._arithmetic import Complex, Number, Orders, cases, select, widened
from .._elementary.graded import LONG, renormalised
from .._elementary.logarithm import log_anywhere
from .._elementary.scaling import reciprocal
from .._kernels.line.log_gamma import LOGGAMMA
from .._kernels.line.regions import log_of_size, unrounded
from .._kernels.plane.log_gamma import log_gamma_dd
from .._kernels.plane.psi import digamma_dd
from .._kernels.plane.reflection import log_one_minus_q
from .._kernels.plane.remainders import Q_IS_SMALL, by_series, cotangent_term, nome
from .._kernels.poles import is_pole, pole_offset, undefined
from .._kernels.stirling import bernoulli_series, binet_series, stirling
from .._kernels.zeta.integer_orders import hurwitz_remainder


def stirling_remainder(z: Number) -> Number:
    def near(z: Number) -> Number:
        precise = widened(z)
        if isinstance(z, Complex):
            return (log_gamma_dd(precise) - stirling(precise, log_anywhere(precise, 1), precise.like(0))).rounded
        value = unrounded(LOGGAMMA, z, LONG)
        return (value - stirling(precise, renormalised(log_of_size(z, 1)), precise.like(0))).rounded

    def periodic(offset: Number) -> Number:
        q = nome(offset)
        return cases(
            (offset.im < Q_IS_SMALL, lambda: -log_one_minus_q(widened(offset)).rounded), otherwise=q + q * q * 0.5
        )

    return by_series(z, binet_series, near, periodic)


def _slope(z: Number) -> Number:
    """ψ(z) − ln z + 1/(2z)."""

    def near(z: Number) -> Number:
        precise = widened(z)
        value = log_anywhere(precise) - digamma_dd(precise) - reciprocal(precise).scaled(0.5)
        return select(value.is_finite, value.rounded, reciprocal(pole_offset(z)).scaled(select(z.size < 0.5, 0.5, 1)))

    return -by_series(z, lambda u, terms: u * u * bernoulli_series(0, u, terms), near, cotangent_term)


def remainder_derivative(orders: Orders, z: Number) -> Number:
    if orders == (1,):
        return _slope(z)
    defined = ~is_pole(z) & ~z.is_nan if isinstance(z, Complex) else z > 0
    finite = defined & z.is_finite, lambda: hurwitz_remainder(z.hi.like(orders[0] - 1), z)
    return cases(finite, otherwise=select(defined, 0, undefined(z)))
