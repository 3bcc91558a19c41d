"""The inverse of ψ on the positive axis."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import reduce

from .._arithmetic import DD, Number, Orders, cases, cold, minimum, routine, select
from .._elementary import graded
from .._elementary.constants import EULER, INF
from .._elementary.exponential import OUT_OF_RANGE
from .._elementary.graded import LONG, SHORT, Grade
from .._elementary.wide import Wide, wide
from .._kernels.derivatives.psi import point, psi_at
from .._kernels.line.psi import DIGAMMA, TRIGAMMA
from .._kernels.line.regions import on_positive_axis, unrounded
from .._kernels.ratios.differences import is_served

# Beyond these, exp(y) + 1/2 and −1/(y + γ) are right to the last bit.
EXPONENTIAL_FROM, POLE_BELOW = 20.0, -(2.0**30)
STARTS_MEET = -2.22  # where those two are equal; neither is then off by more than a third
SHORT_STEPS = 4  # of Newton's method; they leave less than 2**-30, and one long step finishes


@routine
def _newton_step(x: Number, y: Number, grade: Grade) -> Number:
    miss = unrounded(DIGAMMA, x, grade) - y
    return x - miss.rounded / unrounded(TRIGAMMA, x, SHORT)


def digammainv(y: Number) -> Number:
    growth, scale = graded.exp(minimum(y, OUT_OF_RANGE), LONG)
    exponential = scale.times(graded.tidied(growth))
    rising = select(exponential.is_finite, (exponential + 0.5).rounded, INF)
    falling = select(y.equals(-INF), 0, (-1 / (DD(y) + EULER)).rounded)
    start = select(y >= STARTS_MEET, rising, falling)

    def solved() -> Number:
        x = start
        for grade in [SHORT] * SHORT_STEPS + [LONG]:
            x = _newton_step(x, y, grade)
        return x

    return cases(((y > POLE_BELOW) & (y < EXPONENTIAL_FROM), solved), otherwise=start)


@cold
def _of_any_order(order: int, x: Number) -> Number:
    """Apply (1/ψ′)·d/dx to x that often, on Taylor series."""
    slope = [psi_at(k + 1, point(x)).by(Fraction(1, math.factorial(k))) for k in range(order)]
    series = [wide(x.like(1)), *[wide(x.like(0))] * (order - 1)]
    for _ in range(order):
        quotient: list[Wide] = []
        for k, coefficient in enumerate(series):
            known = (slope[k - j].times(earlier) for j, earlier in enumerate(quotient))
            quotient.append(reduce(Wide.minus, known, coefficient).over(slope[0]))
        series = [coefficient.by(k) for k, coefficient in enumerate(quotient) if k]
    return select(x.is_finite & (x > 0), quotient[0].value(), x)


def inverse_derivative(orders: Orders, y: Number) -> Number:
    x = digammainv(y)
    if orders != (1,):
        return _of_any_order(orders[0], x)
    return cases(
        (~is_served(x), lambda: _of_any_order(1, x)), otherwise=lambda: 1 / on_positive_axis(TRIGAMMA, x).rounded
    )
