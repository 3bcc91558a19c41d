"""ln Γ_d(a) = d(d − 1)/4·ln π + Σ ln Γ(a − j/2), over j from 0 to d − 1."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases, select
from .._kernels.multigamma import LARGEST_SUMMED_DIMENSION, SUMMED_BELOW, by_barnes_g, by_terms, is_in_domain
from .._kernels.plane.steps import is_step
from .._kernels.poles import undefined


def multigammaln(a: Number, d: Number) -> Number:
    valid = is_in_domain(a, d)
    is_summed = valid & (d <= LARGEST_SUMMED_DIMENSION) & (a.size < SUMMED_BELOW)
    if isinstance(a, Complex):  # a complex step's derivative is a sum that can cancel
        is_summed &= a.im.equals(0) | ~is_step(a)
    summed = cases((~is_summed, undefined(a)), otherwise=lambda: by_terms(a, d))

    def other() -> Number:
        return cases((valid & (d > 0), lambda: by_barnes_g(a, d)), otherwise=select(valid, 0, undefined(a)))

    return cases((summed.is_nan, other), otherwise=summed)
