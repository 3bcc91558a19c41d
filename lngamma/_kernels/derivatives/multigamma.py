"""The derivatives of ln Γ_d(a) in a."""

from __future__ import annotations

from ..._arithmetic import DD, Complex, Number, Orders, cases, floor, iterate, minimum, select, widened
from ..._elementary.extended import extended
from ..line.psi import DIGAMMA
from ..line.regions import on_positive_axis
from ..multigamma import LARGEST_SUMMED_DIMENSION, is_in_domain
from ..poles import undefined
from ..ratios.differences import is_in_safe_range
from .barnes import psi_sum


def multigamma_derivative(orders: Orders, a: Number, d: Number) -> Number:
    def by_barnes() -> Number:
        halves = floor(d * 0.5)
        rest = select(halves > 0, psi_sum(orders[0] - 1, a, -0.5, halves), extended(a.like(0)))
        value = psi_sum(orders[0] - 1, a, 0, d - halves).plus(rest).value()
        return select(is_in_domain(a, d) & a.is_finite, select(d > 0, value, 0), undefined(a))

    def add(state: tuple[Number, Number]) -> tuple[Number, Number]:
        total, j = state
        return total + on_positive_axis(DIGAMMA, widened(a) - j * 0.5), j + 1

    def summed() -> Number:
        start = DD(d.like(0)), d.like(0)
        return iterate(add, start, during=lambda state: state[1] < minimum(d, LARGEST_SUMMED_DIMENSION))[0].rounded

    if orders[0] > 1 or isinstance(a, Complex):
        return by_barnes()
    return cases(
        (~(is_in_domain(a, d) & (d <= LARGEST_SUMMED_DIMENSION) & is_in_safe_range(a)), by_barnes), otherwise=summed
    )
