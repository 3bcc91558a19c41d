"""The inverse of ψ, by Newton's method from the starting values of Minka (2000), appendix C."""

from __future__ import annotations

from .._arithmetic import DD, Number, minimum, routine, select
from .._elementary import graded
from .._elementary.constants import EULER, INF
from .._elementary.exponential import LARGEST_EXP_ARGUMENT
from .._elementary.graded import LONG, SHORT, Grade
from .line.psi import DIGAMMA, TRIGAMMA
from .line.regions import unrounded

# Beyond these, exp(y) + 1/2 and −1/(y + γ) are right to the last bit.
EXPONENTIAL_FROM, POLE_BELOW = 20.0, -(2.0**30)
STARTS_MEET = -2.22  # where those two are equal; neither is then off by more than a third
NEWTON_STEPS = 4  # of Newton's method; they leave less than 2**-30, and one long step finishes


@routine
def _newton_step(x: Number, y: Number, grade: Grade) -> Number:
    residual = unrounded(DIGAMMA, x, grade) - y
    return x - residual.rounded / unrounded(TRIGAMMA, x, SHORT)


def asymptotic_inverse(y: Number) -> Number:
    growth, scale = graded.exp(minimum(y, LARGEST_EXP_ARGUMENT), LONG)
    exponential = scale.times(graded.renormalised(growth))
    rising = select(exponential.is_finite, (exponential + 0.5).rounded, INF)
    falling = select(y.equals(-INF), 0, (-1 / (DD(y) + EULER)).rounded)
    return select(y >= STARTS_MEET, rising, falling)


def by_newton(x: Number, y: Number) -> Number:
    for grade in [SHORT] * NEWTON_STEPS + [LONG]:
        x = _newton_step(x, y, grade)
    return x
