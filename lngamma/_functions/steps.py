"""Complex steps: at x + ih with a tiny h, the imaginary part is h times a derivative, and is computed as that.

The formulas for the plane would lose its digits wherever the derivative is a small difference of their terms.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import and_, or_

from .._arithmetic import Complex, Mask, Number, cases, fma, rint, select
from .._elementary.constants import NAN, PI
from .precise import clearance

STEP = 2.0**-28  # a step below this share of the distance to a pole has a square that is lost in the rounding


def is_step(*points: Number) -> Mask:
    """Whether all of Γ's arguments are that near the real axis."""
    return reduce(and_, (z.im.size < clearance(z.re) * STEP for z in points))


def phase(points: tuple[Number, ...], change: Callable[[], Number]) -> Number:
    """`change()`, the first-order change of a logarithm's imaginary part, at a step. NaN at other points."""
    steps, moved = is_step(*points), reduce(or_, (z.im.size > 0 for z in points))
    return cases((steps & moved, lambda: change().rounded), otherwise=select(steps, 0, NAN))


def with_phase(value: Number, angle: Number) -> Number:
    """A value of Γ, G or a ratio, whose logarithm has this `phase`."""
    holds = (angle.size < STEP) & (angle.size > 0) & value.re.is_finite
    return Complex(value.re, select(holds, value.re * angle, value.im))


def with_imaginary_part(value: Number, angle: Number, is_positive: Mask) -> Number:
    """The logarithm itself. Unless all arguments are positive, a multiple of π stands beside the phase."""
    part = select(is_positive, angle, fma(rint(value.im * (1 / PI)), PI, angle))
    return Complex(value.re, select(angle.is_finite & (is_positive | (angle.size < 1)), part, value.im))
