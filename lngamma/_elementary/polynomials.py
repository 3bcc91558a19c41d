"""Polynomials with real coefficients, at real and complex points."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .._arithmetic import Complex, Number, Operand, common, fma, fold
from .._tables import exact, table

SINGLE_BITS = 28  # enough for complex64
DOUBLE_BITS = 53
QUAD_BITS = 108
# Enough for a logarithm that is multiplied by up to 2**14 and then exponentiated, at half the cost.
LONG_BITS = 68


def horner(coefficients: Sequence[Fraction], t: Number) -> Number:
    value = t.like(coefficients[-1])
    for coefficient in reversed(coefficients[:-1]):
        value = fma(value, t, coefficient)
    return value


def estrin(coefficients: Sequence[Operand], t: Number, square: Number | None = None) -> Number:
    """By pairs, and pairs of pairs, whose chain of dependent operations is far shorter than Horner's."""
    if len(coefficients) <= 2:
        return fma(t, *coefficients[::-1]) if len(coefficients) == 2 else common(t, coefficients[0])[1]
    pairs = [estrin(coefficients[k : k + 2], t) for k in range(0, len(coefficients), 2)]
    return estrin(pairs, t * t if square is None else square)


def polynomials(lists: Sequence[Sequence[Fraction]], z: Number) -> list[Number]:
    """Several polynomials at one point; in double-double they must have one length.

    At a complex point each is divided by (t − z)(t − z̄), which costs two real
    operations a coefficient in place of four, and keeps a tiny imaginary part accurate.
    """
    x, is_complex = z.re, isinstance(z, Complex)
    twice_x, minus_norm = x + x, -z.norm

    def step(state: tuple[Number, Number], coefficient: Number | Fraction) -> tuple[Number, Number]:
        high, low = state
        if is_complex:
            return fma(high, twice_x, low), fma(high, minus_norm, coefficient)
        return low, fma(low, x, coefficient)

    def steps(states: Sequence[tuple[Number, Number]], *row: Number | Fraction) -> tuple[tuple[Number, Number], ...]:
        return tuple(step(state, coefficient) for state, coefficient in zip(states, row, strict=True))

    states = [(x.like(0), x.like(coefficients[-1])) for coefficients in lists]
    if z.precision == "quad":
        states = fold(steps, tuple(states), list(zip(*lists, strict=True))[-2::-1], "quad")
    else:
        for k, coefficients in enumerate(lists):
            for coefficient in reversed(coefficients[:-1]):
                states[k] = step(states[k], coefficient)
    return [fma(z, high, low) if is_complex else low for high, low in states]


def coefficients_of(name: str, precision: str) -> list[Fraction]:
    return exact(table("elementary")["polynomials"][precision][name]["coefficients"])


def approximation(name: str, t: Number, bits: int = QUAD_BITS) -> Number:
    """A generated polynomial. In double-double, terms too small to need a low part go without."""
    coefficients = coefficients_of(name, t.precision)
    if t.precision == "double":
        return horner(coefficients, t)
    radius = float(table("elementary")["polynomials"]["quad"][name]["radius"])
    sizes = [abs(c / coefficients[0]) * radius**k for k, c in enumerate(coefficients)]
    long = sum(size > 2.0 ** (DOUBLE_BITS - bits) for size in sizes)
    kept = sum(size > 2.0**-bits for size in sizes)
    value = t.like(coefficients[long - 1]) + t.rounded * horner(coefficients[long:kept], t.rounded)
    for coefficient in reversed(coefficients[: long - 1]):
        value = fma(value, t, coefficient)
    return value


def odd_approximation(name: str, s: Number, leading: Number, bits: int = QUAD_BITS) -> Number:
    """s·p(s²) in double precision, with its first term given, and added last."""
    square = s * s
    return fma(
        s * square, horner(coefficients_of(name, "single" if bits == SINGLE_BITS else "double")[1:], square), leading
    )
