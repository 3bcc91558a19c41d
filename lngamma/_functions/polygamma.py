"""The derivatives of ψ."""

from __future__ import annotations

from functools import partial

from .._arithmetic import Complex, Number, cases
from .._kernels.exponentiated.hurwitz import by_hurwitz_zeta
from .._kernels.line.psi import TRIGAMMA, positive_polygamma
from .._kernels.line.regions import on_the_line
from .._kernels.line.tables import CORE_START
from .._kernels.plane.regions import HUGE
from .digamma import digamma


def polygamma(n: Number, z: Number, *, single: bool = False) -> Number:
    def other_orders() -> Number:
        branches = [(n.equals(0), lambda: digamma(z, single=single))]
        if not isinstance(z, Complex):
            in_range = (z >= CORE_START) & (z < HUGE["double"])
            branches += [(n.equals(order) & in_range, partial(positive_polygamma, order, z)) for order in (2, 3)]
        return cases(*branches, otherwise=lambda: by_hurwitz_zeta(n, z))

    if isinstance(z, Complex):
        return other_orders()
    return on_the_line(TRIGAMMA, z, single, (~n.equals(1), other_orders))
