"""The derivatives of ψ."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .._arithmetic import Complex, Mask, Number, cases, with_quiet_part
from .._elementary.constants import NAN
from .._kernels.line.psi import TRIGAMMA, positive_polygamma
from .._kernels.line.regions import on_the_line
from .._kernels.line.tables import CORE_START
from .._kernels.plane.regions import HUGE
from .._kernels.zeta.integer_orders import by_hurwitz_zeta
from .._kernels.zeta.low_orders import FAR_LEFT, LOW_ORDERS, is_in_range, low_order
from .digamma import digamma


def polygamma(n: Number, z: Number, *, single: bool = False) -> Number:
    def other_orders() -> Number:
        branches = [(n.equals(0), lambda: digamma(z, single=single))]
        if not isinstance(z, Complex):
            in_range = (z >= CORE_START) & (z < HUGE["double"])
            branches += [(n.equals(order) & in_range, partial(positive_polygamma, order, z)) for order in (2, 3)]
        return cases(*branches, otherwise=lambda: by_hurwitz_zeta(n, z))

    def low_orders(mask: Mask) -> list[tuple[Mask, Callable[[], Number]]]:
        return [(n.equals(order) & mask, partial(low_order, order, z)) for order in LOW_ORDERS]

    if isinstance(z, Complex):
        value = cases(*low_orders(is_in_range(z)), otherwise=Complex(NAN, NAN))
        value = cases((value.is_nan, other_orders), otherwise=value)
        return value if single else with_quiet_part(value, *low_orders(is_in_range(z) & (z.re > -FAR_LEFT)))
    return on_the_line(TRIGAMMA, z, single, (~n.equals(1), other_orders))
