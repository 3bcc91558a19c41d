"""The poles of Γ: where they are, how far a point is from one, and what a result is there."""

from __future__ import annotations

from .._arithmetic import Complex, Mask, Number, Operand, select
from .._elementary.constants import NAN
from .._elementary.scaling import fraction, is_integer

REFLECT_BELOW = 0.5
# Above this height |q| is lost in the rounding of ln Γ and ln G.
Q_NEGLIGIBLE = {"single": 3.0, "double": 6.0, "quad": 12.0}


def is_pole(z: Number) -> Mask:
    """Whether z is 0, −1, −2, ..."""
    on_the_axis = (z.re <= 0) & is_integer(z.re)
    return on_the_axis & z.im.equals(0) if isinstance(z, Complex) else on_the_axis


def feels_poles(z: Number, single: bool = False) -> Mask:
    return z.im.size < Q_NEGLIGIBLE["single" if single else z.precision]


def pole_offset(z: Number) -> Number:
    """z minus the nearest integer, exactly."""
    return Complex(fraction(z.re), z.im) if isinstance(z, Complex) else fraction(z)


def clearance(z: Number) -> Number:
    """About the distance to the nearest pole that matters."""
    return select((z.re < REFLECT_BELOW) & feels_poles(z), pole_offset(z).size, z.size)


def is_short_step(z: Number, m: Number, share: Operand) -> Mask:
    """Whether the step is below this share of the distance to a pole, and does not lead down to the poles."""
    short = m.size < clearance(z) * share
    return short & ((z.re >= REFLECT_BELOW) | feels_poles(z) | (m.im.size * 8 < z.im.size))


def undefined(like: Number) -> Number:
    return Complex(NAN, NAN) if isinstance(like, Complex) else like.hi.like(NAN)
