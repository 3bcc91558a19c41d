"""Complex steps: at x + ih with a tiny h, the imaginary part is h times a derivative, and is computed as that.

The formulas for the plane would lose its digits wherever the derivative is a small difference of their terms.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from ..._arithmetic import Complex, Mask, Number, cases, fma, maximum, power_of_two, rint, select
from ..._elementary.constants import NAN, PI
from ..._elementary.scaling import ldexp, normalised
from ..poles import REFLECT_BELOW, clearance, is_pole

STEP = 2.0**-28  # a step below this share of the distance to a pole has a square that is lost in the rounding

# Below this height the rounding of a reflection's sine would show in the imaginary part of a ratio. Left of the second
# number, the multiple of π in the phase would take the digits that double-double has to spare.
LOW, LEFTMOST = 0.5, -(2.0**30)


def is_step(*points: Number) -> Mask:
    """Whether all of Γ's arguments are that near the real axis."""
    return reduce(and_, (z.im.size < clearance(z.re) * STEP for z in points))


def is_long_step(*points: Number) -> Mask:
    """Whether Γ's arguments are too far from the real axis for `phase`, but so near that doubles lose the phase."""
    height = reduce(maximum, (z.im.size for z in points))
    is_reflected = reduce(or_, (z.re < REFLECT_BELOW for z in points))
    is_regular = reduce(and_, (~is_pole(z) & (z.re > LEFTMOST) for z in points))
    return (height > 0) & (height < LOW) & is_reflected & is_regular & ~is_step(*points)


def with_long_step(value: Number, points: tuple[Number, ...], precise: Callable[[], Number]) -> Number:
    """A ratio or its logarithm, with the imaginary part of `precise` at a long step."""
    wanted = is_long_step(*points) & value.is_finite
    found = cases((wanted, lambda: precise().im.rounded), otherwise=value.im)
    return Complex(value.re, select(found.is_finite, found, value.im))


class Phase(NamedTuple):
    """The first-order change of a logarithm's imaginary part, as scaled·2**log2_scale, so that it cannot underflow."""

    scaled: Number
    log2_scale: Number

    @property
    def angle(self) -> Number:
        return ldexp(self.scaled, self.log2_scale)


def phase(points: tuple[Number, ...], change: Callable[[Callable[[Number], Number]], Number]) -> Phase:
    """NaN unless the points are a step. `change` is given a function from an argument to its scaled imaginary part."""
    steps, height = is_step(*points), reduce(maximum, (z.im.size for z in points))
    log2_scale = normalised(height)[1]
    moved = steps & (height > 0), lambda: change(lambda z: z.im.scaled(power_of_two(-log2_scale))).rounded
    return Phase(cases(moved, otherwise=select(steps, 0, NAN)), log2_scale)


def with_phase(value: Number, found: Phase) -> Number:
    """A value of Γ, G or a ratio, whose logarithm has this phase."""
    holds = (found.angle.size < STEP) & (found.scaled.size > 0) & value.re.is_finite
    unit, log2_scale = normalised(value.re)
    return Complex(value.re, select(holds, ldexp(unit * found.scaled, log2_scale + found.log2_scale), value.im))


def with_imaginary_part(value: Number, found: Phase, is_positive: Mask) -> Number:
    """The logarithm itself. Unless all arguments are positive, a multiple of π is added to the phase."""
    angle = found.angle
    part = select(is_positive, angle, fma(rint(value.im * (1 / PI)), PI, angle))
    return Complex(value.re, select(angle.is_finite & (is_positive | (angle.size < 1)), part, value.im))
