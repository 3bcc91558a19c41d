"""Φ and Φ′ as public functions, and ln Γ and ln G from them alone."""

from __future__ import annotations

from math import factorial

from .._arithmetic import Complex, Number, cases, select, widened
from .._elementary.scaling import reciprocal
from .._kernels.plane.log_barnes import log_barnes_as_in_the_paper
from .._kernels.plane.log_gamma import log_gamma_as_in_the_paper
from .._kernels.plane.steps import STEP
from .._rational import phi_derivatives
from .._tables import exact, table

ONE_TERM = 2.0**200  # from here every λ is lost next to w


def _derivative(order: int, w: Number) -> Number:
    def distant() -> Number:
        total = sum(exact([term["c"][0] for term in table("gamma-kernel-double")["terms"]]))
        value = inverse = reciprocal(w)
        for _ in range(order + 1):
            value *= inverse
        return select(w.is_finite | w.is_nan, value * (total * (-1) ** order * factorial(order + 1)), 0)

    def ordinary() -> Number:
        (value,) = phi_derivatives(w, (order,))
        if not isinstance(w, Complex):
            return value

        def step() -> Number:
            """The terms cancel, by more than a derivative can spare."""
            return (phi_derivatives(widened(w.re), (order + 1,), "double")[0] * w.im).rounded

        return Complex(value.re, cases(((w.im.size < STEP) & (w.re >= 0), step), otherwise=value.im))

    return cases((w.size > ONE_TERM, distant), otherwise=ordinary)


def phi(w: Number) -> Number:
    return _derivative(0, w)


def phi_prime(w: Number) -> Number:
    return _derivative(1, w)


def sums_loggamma(z: Number) -> Number:
    return log_gamma_as_in_the_paper(z)


def sums_logbarnesg(z: Number) -> Number:
    return log_barnes_as_in_the_paper(z)
