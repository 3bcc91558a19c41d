"""sin πx and cos πx, with x reduced exactly before it meets π."""

from __future__ import annotations

from .._arithmetic import Number, fma, rint
from .constants import PI
from .polynomials import approximation, odd_approximation


def within_a_turn(x: Number) -> Number:
    """x minus the nearest even number. A low part can hold even numbers too."""
    for _ in range(2 if x.precision == "quad" else 1):
        x = x - rint(x.hi * 0.5) * 2
    return x


def sincospi(x: Number, rounded: bool = False) -> tuple[Number, Number]:
    """(sin πx, cos πx) for |x| <= 1. `rounded` asks for doubles from a double-double argument."""
    quarters = rint(x.hi * 2)
    r = x - quarters * 0.5
    r = r.rounded if rounded else r
    square = r * r
    sine = r * approximation("sinpi", square) if r.precision == "quad" else odd_approximation("sinpi", r, r * PI)
    cosine = approximation("cospi", square)
    # The sine and cosine of the whole quarter turns; one is 0 and the other ±1.
    up, along = quarters * (2 - abs(quarters)), 1 - abs(quarters)

    def turned(a: Number, b: Number) -> Number:
        return fma(a, along, b * up) if r.precision == "double" else a.scaled(along) + b.scaled(up)

    return turned(sine, cosine), turned(cosine, -sine)
