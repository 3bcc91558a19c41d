"""Stirling's formula, and the series in 1/z that it and its relatives leave (DLMF 5.11.1, 5.11.2, 5.15.9)."""

from __future__ import annotations

from fractions import Fraction
from math import factorial

from .._arithmetic import Complex, Number, fma
from .._elementary.constants import HALF, LN_2PI
from .._elementary.graded import LONG, SHORT, plus_small
from .._elementary.polynomials import estrin, polynomials
from .._tables import exact, table

TERMS_BEYOND_TABLES = {SHORT: 2, LONG: 4}  # from x = 252 the next term is below 2**-47, or 2**-76, of the value


def stirling(z: Number, log_minus_1: Number, remainder: Number) -> Number:
    """(z − 1/2)·ln z − z + ln(2π)/2 + remainder, arranged to cancel least."""
    constant = (LN_2PI - 1) / 2
    if remainder.precision != z.precision and not isinstance(z, Complex):
        return fma(z - HALF, log_minus_1, plus_small(z.like(constant), remainder))
    return fma(z - HALF, log_minus_1, remainder + z.like(constant))


def bernoulli_coefficients(order: int, terms: int) -> list[Fraction]:
    """B₂ₖ·(2k + order − 1)!/(2k)! for k >= 1: the series of ψ's derivative of this order.

    The order is 0 for ψ, −1 for ln Γ, and −2 for ln G, whose series starts at k = 2.
    """
    first = 2 if order == -2 else 1
    ratios = exact(table("elementary")["bernoulli"]["values"][first - 1 : first - 1 + terms])
    coefficients: list[Fraction] = [ratio * factorial(2 * k + order - 1) for k, ratio in enumerate(ratios, first)]
    if order == -2:
        coefficients = [c * (2 * k - 1) for k, c in enumerate(coefficients, first)]
    return coefficients


def bernoulli_series(order: int, inverse: Number, terms: int) -> Number:
    """Their sum with the powers z²⁻²ᵏ, from 1/z."""
    coefficients, square = bernoulli_coefficients(order, terms), inverse * inverse
    return polynomials([coefficients], square)[0] if isinstance(square, Complex) else estrin(coefficients, square)


def binet_series(inverse: Number, terms: int) -> Number:
    """What Stirling's formula leaves of ln Γ(z)."""
    return inverse * bernoulli_series(-1, inverse, terms)


def digamma_series(inverse: Number, terms: int) -> Number:
    """ln z − ψ(z)."""
    return fma(inverse * inverse, bernoulli_series(0, inverse, terms), inverse.scaled(0.5))
