"""ln z − ψ(z)."""

from __future__ import annotations

from .._arithmetic import Complex, Number, select, widened
from .._elementary.constants import INF
from .._elementary.graded import LONG
from .._elementary.logarithm import log_anywhere
from .._elementary.scaling import reciprocal
from .._kernels.line.psi import DIGAMMA
from .._kernels.line.regions import log_of_size, unrounded
from .._kernels.plane.psi import digamma_dd
from .._kernels.plane.remainders import by_series, cotangent_term
from .._kernels.poles import pole_offset
from .._kernels.stirling import digamma_series


def log_minus_digamma(z: Number) -> Number:
    def near(z: Number) -> Number:
        if isinstance(z, Complex):
            value = log_anywhere(widened(z)) - digamma_dd(widened(z))
            return select(value.is_finite, value.rounded, reciprocal(pole_offset(z)))
        value = log_of_size(z) - unrounded(DIGAMMA, z, LONG)
        return select(value.is_finite, value.rounded, INF)

    return by_series(z, digamma_series, near, cotangent_term)
