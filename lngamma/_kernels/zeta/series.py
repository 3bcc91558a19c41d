"""The series of ζ(s, z) in 1/z and in exp(2πiz), for a real s or a wide jet of one."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache

from ..._arithmetic import (
    DD,
    Complex,
    Mask,
    Number,
    Rows,
    constant_of,
    floor,
    fma,
    iterate,
    maximum,
    minimum,
    select,
    sign,
    split,
    times_i,
)
from ..._elementary.constants import HALF, LN_2PI, PI
from ..._elementary.exponential import decay
from ..._elementary.graded import renormalised
from ..._elementary.logarithm import log
from ..._elementary.scaling import reciprocal
from ..._tables import exact, table
from ..poles import pole_offset

NEGLIGIBLE = 2.0**-116  # of the largest term
UNIT = 8  # a power of two near 2π, which keeps both factors of a term in range
MOST_CORRECTIONS = 256  # the terms are negligible after about 20 − s/2 of them
FOURIER_ORDERS_A_SQUARE = 6  # above the height √(n/6) the sum over the poles cancels and its Fourier series does not
FOURIER_NEGLIGIBLE = 2.0**-80
FOURIER_BEFORE_PEAK, FOURIER_TERMS = 4, 30  # the sum ends sooner, once a term is negligible; this bounds the time


@cache
def _coefficients() -> Rows:
    """UNIT²ᵏ·B₂ₖ/(2k)! for k >= 1. Beyond the table, four terms of ζ(2k) give it (DLMF 25.6.2)."""
    ratios = exact(table("elementary")["bernoulli"]["values"])
    rows = [split(ratio * UNIT ** (2 * k)) for k, ratio in enumerate(ratios, 1)]
    for k in range(len(rows) + 1, MOST_CORRECTIONS + 1):
        zeta = sum(Fraction(1, n ** (2 * k)) for n in range(1, 5)) if k < 64 else 1
        rows.append(split(2 * (-1) ** (k + 1) * zeta * (UNIT / (2 * PI)) ** (2 * k)))
    return Rows(rows)


def first_corrections(s: Number, inverse: Number, terms: int) -> Number:
    """The first terms of `corrections` in doubles, from 1/z. The factors are relative to s, as s² may overflow."""
    *ratios, last = exact(table("elementary")["bernoulli"]["values"][:terms])
    size = maximum(abs(s), 1)
    step, square, total = 1 / size, (inverse * size) ** 2, inverse.like(last)
    unit = s * step
    for k, ratio in reversed(list(enumerate(ratios, 1))):
        total = fma(total, square * (fma(step, 2 * k - 1, unit) * fma(step, 2 * k, unit)), ratio)
    return total * (inverse * s)


def corrections(s: Number, z: Number) -> Number:
    """zˢ·ζ(s, z) − z/(s − 1) − 1/2 for Re z >= 0, by the Euler-Maclaurin formula (DLMF 25.11.43), in double-double.

    Its term with B₂ₖ has the size Γ(j)/(2πz)ʲ, where j = s + 2k − 1. So for s < 0 the terms grow before they fall. The
    sum ends at a negligible term or at the least one. Stieltjes's converging factor then stands for the rest.
    """
    inverse, order = reciprocal(z).scaled(1 / UNIT), constant_of(s).hi
    ratio = abs(inverse.rounded) * (UNIT / (2 * PI))  # 1/|2πz|, or 0 for a huge z

    def add(state: tuple[Number, Number, Number, Number]) -> tuple[Number, ...]:
        total, term, k, size = state
        growth = (inverse * (s + fma(k, 2, 1))) * (inverse * (s + fma(k, 2, 2)))
        size = minimum(size * (maximum(abs(order + fma(k, 2, 1.5)), 1) * ratio) ** 2, 1)
        return total + term * DD(*_coefficients()[k]), renormalised(term * growth), k + 1, size

    def is_needed(state: tuple[Number, Number, Number, Number]) -> Mask:
        _, _, k, size = state
        return (size > NEGLIGIBLE) & ((order + fma(k, 2, 1.5)) * ratio < 1) & (k < MOST_CORRECTIONS - 1)

    first = (inverse * s).scaled(1 / UNIT)
    total, term, k, _ = iterate(add, (first.like(0), first, order.like(0), order.like(1)), during=is_needed)
    # On the imaginary axis the factor has a pole. There z is so large that the least term is negligible.
    divisor = 1 + (inverse.rounded * (s.rounded + fma(k, 2, HALF)) * (UNIT / (2 * PI))) ** 2
    return total + (term.rounded * _coefficients()[k][0]) / select(divisor.size > 0.25, divisor, 1)


def lipschitz(n: Number, z: Number, exp: Callable[[Number], Number]) -> tuple[Number, Number]:
    """(total, power), where total·exp(power) = Γ(s)·Σ (z + k)⁻ˢ over all integer k, for s = n + 1 and z off the axis.

    That is (−2πi)ˢ·Σ kⁿ·qᵏ over k >= 1. `total` has each term relative to the largest.
    """
    side = sign(z.im)
    log_q = times_i(pole_offset(z)).scaled(side) * (2 * PI)
    peak = maximum(floor(-1 / decay(z.im.size / n.hi)[1]), 1)
    first = maximum(peak - FOURIER_BEFORE_PEAK, 1)

    def add(state: tuple[Number, Number, Number]) -> tuple[Number, Number, Number]:
        total, _, j = state
        k = first + j
        term = exp(log(DD(k) / peak) * n + log_q * (k - peak))
        return total + term, term.size, j + 1

    def is_needed(state: tuple[Number, Number, Number]) -> Mask:
        return ((state[1] > FOURIER_NEGLIGIBLE) | (state[2] <= FOURIER_BEFORE_PEAK)) & (state[2] < FOURIER_TERMS)

    total = iterate(add, (exp(log_q * n).like(0), peak.like(1), peak.like(0)), during=is_needed)[0]
    log_turn = Complex(DD(0).like(LN_2PI), DD(-side) * (PI / 2))
    return total, (n + DD(1)) * log_turn + log(DD(peak)) * n + log_q * peak
