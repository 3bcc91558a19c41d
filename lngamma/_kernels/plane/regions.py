"""How ln Γ, ln G and ψ divide the plane. The sizes of the regions come from the tables fitted on them."""

from __future__ import annotations

from collections.abc import Callable

from ..._arithmetic import Complex, Mask, Number, cases, select, sign, without_negative_zero
from ..._rational import region_sum
from ..poles import REFLECT_BELOW, is_pole

HEADROOM = 2.0**-16  # z·ln z times this cannot overflow
FLAT_SLOPE = 2.0**-200  # below this y/x, Im f(x + iy) is y·f′(x)
# Within this height of the origin one step of the recurrence replaces reflection.
ORIGIN_HEIGHT = 2.0
# From here only the leading term counts. Below it, every power of z in the formulas is in range.
HUGE = {"double": 2.0**64, "quad": 2.0**120}
# An imaginary part below this is magnified, or y/x would underflow and spoil a complex-step derivative.
TINY_STEP, STEP_GAIN = 2.0**-800, 2.0**400
STEP_FROM = 8.0  # right of every zero, where the second-order term could matter


def is_rare(z: Number) -> Mask:
    """Huge, infinite, NaN or a pole."""
    limit = HUGE[z.precision]
    ordinary = (z.re.size < limit) & (z.im.size < limit) if isinstance(z, Complex) else z.size < limit
    return ~ordinary | is_pole(z)


def is_reflected(z: Number) -> Mask:
    return (z.re < REFLECT_BELOW) & ((z.re <= -REFLECT_BELOW) | (z.im.size >= ORIGIN_HEIGHT))


def is_inside(name: str, z: Number) -> Mask:
    """Whether z is inside the box or circle of a table."""
    region = region_sum(name, z.precision)["region"]
    if region["shape"] == "outside circle":
        return z.rounded.norm < region["width"] ** 2
    return (z.re < region["width"]) & (z.im.size < region["height"])


def by_distance(
    family: str,
    z: Number,
    near: Callable[[Number], Number],
    mid: Callable[[Number], Number],
    far: Callable[[Number], Number],
) -> Number:
    """For a z that is not reflected: in the box around the zeros, in the circle around that, or outside."""
    return cases(
        (is_inside(f"{family}-near", z), lambda: near(z)),
        (is_inside(f"{family}-far", z), lambda: mid(z)),
        otherwise=lambda: far(z),
    )


def on_the_plane(ordinary: Callable[[Number], Number], rare: Callable[[Number], Number], z: Number) -> Number:
    """Extend formulas for Im z >= 0 by conjugation. On the cut the sign of zero picks the side."""
    y = abs(z.im)
    magnify = (y < TINY_STEP) & (z.re > STEP_FROM)
    upper = Complex(z.re, y.scaled(select(magnify, STEP_GAIN, 1)))
    value = without_negative_zero(cases((is_rare(z), lambda: rare(upper)), otherwise=ordinary(upper)))
    return Complex(value.re, value.im.scaled(sign(z.im) * select(magnify, 1 / STEP_GAIN, 1)))


def without_stray_low_part(x: Number) -> Number:
    """An overflowed double-double as a plain infinity."""
    return select(x.is_finite, x, x.hi)
