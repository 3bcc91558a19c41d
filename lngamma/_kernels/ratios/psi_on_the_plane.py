"""ψ(z + m) − ψ(z) on the plane: the logarithms are subtracted in double-double, and their remainders in double."""

from __future__ import annotations

from ..._arithmetic import Complex, Number, cases, minimum, routine, select, sign, widened
from ..._elementary.constants import NAN, PI
from ..._elementary.logarithm import log
from ..._elementary.polynomials import LONG_BITS
from ..._rational import merged_sum
from ..plane.regions import HUGE, is_inside
from ..plane.remainders import cotangent_term
from ..plane.steps import is_long_step
from ..poles import REFLECT_BELOW, pole_offset
from .differences import Sum

Q_NEGLIGIBLE = 8.0  # above this height the cotangent's term is below the logarithm's error
LOGARITHM_ERROR = 2.0**-12  # as the size of a double that is rounded by as much
# The remainders are good to a few eps, so the result must outweigh them. Heights below the last are complex steps.
MARGIN, LEAST_HEIGHT = 1.5, 2.0**-20
STEP_SLACK = 2


@routine
def _psi(z: Number) -> Sum:
    """On the left, ψ(z) = ψ(1 − z) ± iπ − π·(cot πz ± i). It is NaN in the box around the positive zero."""
    left, side = z.re < REFLECT_BELOW, sign(z.im)
    w = select(left, 1 - z, z)
    rough = w.rounded
    remainder = cases(
        (is_inside("digamma-near", rough), Complex(NAN, NAN)),
        (is_inside("digamma-far", rough), lambda: merged_sum("digamma-mid", rough)),
        otherwise=lambda: merged_sum("digamma-far", rough),
    )

    def periodic() -> Number:
        upper = cotangent_term(pole_offset(Complex(z.re, abs(z.im))).rounded)
        return Complex(upper.re, upper.im * side)

    term = cases((left & (z.im.size < Q_NEGLIGIBLE), periodic), otherwise=rough.like(0))
    half_turn = Complex(0, z.re.like(PI).scaled(select(left, side, 0)))
    return Sum(log(w, bits=LONG_BITS) + half_turn + (remainder - term), remainder.size + term.size + LOGARITHM_ERROR)


def psi_difference(z: Number, m: Number) -> Number:
    """NaN where it would lose digits."""
    end = widened(z) + m
    value, terms = _psi(end).minus(_psi(widened(z)))
    is_plain = (z.size < HUGE["double"]) & (m.size < HUGE["double"]) & (z.im.size + m.im.size > LEAST_HEIGHT)
    # Near the negative axis, ±iπ and the cotangent cancel in the imaginary part, which must keep its own digits.
    size = select(is_long_step(widened(z), end), minimum(value.im.size * STEP_SLACK, value.size), value.size)
    return select(is_plain & value.is_finite & (size > terms * MARGIN), value.rounded, Complex(NAN, NAN))
