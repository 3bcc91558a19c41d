"""Exact reductions: by powers of two, and by integers."""

from __future__ import annotations

from .._arithmetic import Mask, Number, exponent, maximum, minimum, power_of_two, rint

LARGEST_SHIFT = 1022  # 2**k and 2**-k are both normal up to here


def _clamped(k: Number) -> Number:
    return minimum(maximum(k, -LARGEST_SHIFT), LARGEST_SHIFT)


def normalised(z: Number) -> tuple[Number, Number]:
    """(z·2**-k, k), with the first between 2**-52 and 4 in size, so that its square is in range."""
    k = _clamped(exponent(z.size))
    return z.scaled(power_of_two(-k)), k


def ldexp(z: Number, k: Number) -> Number:
    """z·2**k for an integer k up to ±2044, with one rounding, overflow to infinity and gradual underflow."""
    half = rint(k * 0.5)
    return z.scaled(power_of_two(half)).scaled(power_of_two(k - half))


def reciprocal(z: Number) -> Number:
    """1/z at any size."""
    unit, k = normalised(z)
    return (1 / unit).scaled(power_of_two(-k))


def over(a: Number, b: Number) -> Number:
    """a/b at any sizes."""
    (top, up), (bottom, down) = normalised(a), normalised(b)
    return ldexp(top / bottom, up - down)


def fraction(x: Number) -> Number:
    """x minus the nearest integer. A low part can hold integers too."""
    x = x - rint(x)
    return x - rint(x) if x.precision == "quad" else x


def is_integer(x: Number) -> Mask:
    return fraction(x).equals(0)


def is_odd(n: Number) -> Mask:
    """For an integer n."""
    return ~is_integer(n.scaled(0.5))
