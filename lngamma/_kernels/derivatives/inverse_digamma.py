"""The derivatives of the inverse of ψ, as functions of its value x."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import reduce

from ..._arithmetic import Number, Orders, cases, cold, select
from ..._elementary.extended import Extended, extended
from ..line.psi import TRIGAMMA
from ..line.regions import on_positive_axis
from ..ratios.differences import is_in_safe_range
from .psi import point, psi_at


@cold
def _of_any_order(order: int, x: Number) -> Number:
    """Apply (1/ψ′)·d/dx to x that often, on Taylor series."""
    slope = [psi_at(k + 1, point(x)).by(Fraction(1, math.factorial(k))) for k in range(order)]
    series = [extended(x.like(1)), *[extended(x.like(0))] * (order - 1)]
    for _ in range(order):
        quotient: list[Extended] = []
        for k, coefficient in enumerate(series):
            known = (slope[k - j].times(earlier) for j, earlier in enumerate(quotient))
            quotient.append(reduce(Extended.minus, known, coefficient).over(slope[0]))
        series = [coefficient.by(k) for k, coefficient in enumerate(quotient) if k]
    return select(x.is_finite & (x > 0), quotient[0].value(), x)


def inverse_derivative(orders: Orders, x: Number) -> Number:
    if orders != (1,):
        return _of_any_order(orders[0], x)
    return cases(
        (~is_in_safe_range(x), lambda: _of_any_order(1, x)), otherwise=lambda: 1 / on_positive_axis(TRIGAMMA, x).rounded
    )
