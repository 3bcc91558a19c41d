"""The inverse of ψ on the positive axis."""

from __future__ import annotations

from .._arithmetic import Number, cases
from .._kernels.inverse_digamma import EXPONENTIAL_FROM, POLE_BELOW, asymptotic_inverse, by_newton


def digammainv(y: Number) -> Number:
    start = asymptotic_inverse(y)
    return cases(((y > POLE_BELOW) & (y < EXPONENTIAL_FROM), lambda: by_newton(start, y)), otherwise=start)
