"""ψ = Γ′/Γ."""

from __future__ import annotations

from .._arithmetic import Complex, Number
from .._kernels.line.psi import DIGAMMA
from .._kernels.line.regions import on_the_line
from .._kernels.plane.psi import complex_psi


def digamma(z: Number, *, single: bool = False) -> Number:
    return complex_psi(z) if isinstance(z, Complex) else on_the_line(DIGAMMA, z, single)
