"""ψ = Γ′/Γ."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases
from .._elementary.graded import LONG
from .._kernels.line.psi import DIGAMMA
from .._kernels.line.regions import on_the_line
from .._kernels.line.tables import is_in_core, tabulated
from .._kernels.plane.psi import complex_psi
from .._kernels.plane.steps import STEP


def digamma(z: Number, *, single: bool = False) -> Number:
    if not isinstance(z, Complex):
        return on_the_line(DIGAMMA, z, single)
    value = complex_psi(z)
    # On the left the cotangent's derivative outweighs the rest, and keeps its digits.
    steps = is_in_core(z.re) & (z.im.size < z.re * STEP)
    step = cases((steps, lambda: tabulated("polygamma-1", z.re, LONG).rounded * z.im), otherwise=value.im)
    return Complex(value.re, step)
