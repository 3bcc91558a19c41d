"""ψ⁽ⁿ⁾(z) = (−1)ˢ·n!·ζ(s, z), with s = n + 1, for a small fixed order and a complex z, in doubles.

The sizes of the terms are added up beside them. Where they outweigh the result it is NaN, for a slower formula to fill.
"""

from __future__ import annotations

from fractions import Fraction
from math import comb, factorial
from typing import NamedTuple

from ..._arithmetic import (
    DD,
    Complex,
    Mask,
    Number,
    cases,
    fma,
    iterate,
    low_part,
    maximum,
    minimum,
    routine,
    select,
    sign,
    times_i,
)
from ..._elementary.constants import HALF, INF, NAN, PI
from ..._elementary.exponential import exp_in_double
from ..._elementary.polynomials import polynomials
from ..._elementary.trigonometric import sincospi
from ..poles import pole_offset
from ..stirling import bernoulli_coefficients
from .series import FOURIER_ORDERS_A_SQUARE

LOW_ORDERS = range(1, 7)
# From |z| = REACH + REACH_AN_ORDER·n, the first term that the series leaves out is below 2**-54 of its sum.
ZETA_TERMS, SERIES_REACH, SERIES_REACH_AN_ORDER = 16, 6.4, 0.7
IN_RANGE = 2.0**64  # between its reciprocal and itself, the square of zˢ is a normal number
# From these heights, away from the poles and near one, the imaginary part of zˢ is a normal number too.
LEAST_STEPS, NEAR_A_POLE = (2.0**-900, 2.0**-500), 2.0**-10
# Above the height NOME_LOST + n, the periodic part is below 2**-56 of the rest, unless Re z is below −FAR_LEFT.
NOME_LOST, FAR_LEFT, Q_VANISHES = 6.5, 64.0, 110.0
GREATEST_LOSS = 24  # over s + 1; the error is about (s + 1)/2 eps of the terms
STEPS_BELOW = 0.25  # below this height the imaginary part must keep its own digits


class Sum(NamedTuple):
    value: Number
    terms: Number  # the sum of their sizes


def _inverse_power(base: Number, exponent: int) -> Number:
    """The power comes first, as it would multiply the reciprocal's error."""
    power = base**exponent
    return power.conjugate() * (1 / power.norm)


@routine
def _zeta(n: int, z: Number) -> Sum:
    """For Re z >= 0: the recurrence, and then the asymptotic series (DLMF 5.15.5, 5.15.9)."""
    reach = SERIES_REACH + SERIES_REACH_AN_ORDER * n
    far_enough = reach**2 - z.im * z.im

    def step(state: tuple[Number, Number, Number, Number]) -> tuple[Number, ...]:
        total, terms, k, x = state
        term = _inverse_power(Complex(x, z.im), n + 1)
        return total + term, terms + term.size, k + 1, z.re + (k + 1)

    start = z.like(0), z.re.like(0), z.re.like(0), z.re
    total, terms, _, x = iterate(step, start, during=lambda state: state[3] * state[3] < far_enough)
    w = Complex(x, z.im)
    inverse, coefficients = 1 / w, [c / factorial(n) for c in bernoulli_coefficients(n, ZETA_TERMS)]
    square = inverse**2
    even, odd = polynomials([coefficients[::2], coefficients[1::2]], square**2)  # two chains of half the length
    rest = _inverse_power(w, n) * fma(fma(odd, square, even), square, fma(inverse, HALF, Fraction(1, n)))
    return Sum(total + rest, terms + rest.size)


@routine
def _nome(z: Number) -> Number:
    """q for the point above the axis. The exponent is a pair, as its rounding would be the error of q."""
    power = DD(minimum(z.im.size, Q_VANISHES)) * (-2 * PI)
    modulus, (sine, cosine) = exp_in_double(power.hi), sincospi(pole_offset(z.re).scaled(2))
    return Complex(cosine, sine) * select(z.im.size < Q_VANISHES, fma(modulus, low_part(power), modulus), 0)


def _fourier(n: int, z: Number) -> Sum:
    """Σ (z + k)⁻ˢ over all integer k is (−2πi)ˢ/n!·Σ kⁿ·qᵏ (Lipschitz), which Eulerian numbers sum."""
    q, factor = _nome(z), (2 * PI) ** (n + 1) / factorial(n)
    eulerian = [sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1)) for k in range(n)]
    value = q * polynomials([[factor * count for count in eulerian]], q)[0] * _inverse_power(1 - q, n + 1)
    for _ in range(3 * (n + 1) % 4):
        value = times_i(value)
    return Sum(Complex(value.re, value.im * sign(z.im)), value.size)


def _over_the_poles(n: int, z: Number) -> Sum:
    """The same sum term by term. Its terms count as infinite where a small imaginary part cancels."""
    offset = pole_offset(z)
    nearest, right, left = _inverse_power(offset, n + 1), _zeta(n, 1 + offset), _zeta(n, 1 - offset)
    value = nearest + (right.value + left.value.scaled((-1) ** (n + 1)))
    parts = nearest.im.size + right.value.im.size + left.value.im.size
    cancels = (z.im.size < STEPS_BELOW) & ~(parts * (n + 2) <= value.im.size * GREATEST_LOSS)
    return Sum(value, select(cancels, INF, nearest.size + right.terms + left.terms))


def is_in_range(z: Number) -> Mask:
    clear = select(z.re < 0, pole_offset(z).size, z.size)
    keeps_its_step = (z.im.size > select(clear > NEAR_A_POLE, *LEAST_STEPS)) | z.im.equals(0)
    return (clear > 1 / IN_RANGE) & (z.size < IN_RANGE) & keeps_its_step & ~z.is_nan


def low_order(n: int, z: Number) -> Number:
    """On the left, ζ(s, z) = Σ (z + k)⁻ˢ − (−1)ˢ·ζ(s, 1 − z)."""
    left, parity = z.re < 0, (-1) ** (n + 1)
    value, terms = _zeta(n, select(left, 1 - z, z))
    smooth = Sum(value.scaled(select(left, -parity, 1)), terms)

    def with_the_poles() -> Sum:
        is_low = z.im * z.im * FOURIER_ORDERS_A_SQUARE < n
        periodic = cases((is_low, lambda: _over_the_poles(n, z)), otherwise=lambda: _fourier(n, z))
        return Sum(smooth.value + periodic.value, terms + periodic.terms)

    total = cases((left & ((z.im.size < NOME_LOST + n) | (z.re < -FAR_LEFT)), with_the_poles), otherwise=smooth)
    # On the left the terms are less accurate, but the limit is relative to 1 for a smaller result.
    size = total.value.size
    size = select(left, minimum(size, maximum(size, Fraction(1, factorial(n))) * HALF), size)
    holds = total.terms * (n + 2) <= size * GREATEST_LOSS
    return select(holds, total.value * (parity * factorial(n)), Complex(NAN, NAN))
