"""The paper's method by itself: its two formulas in Φ and Φ′, and the recurrences that carry them to Re z > −1/2."""

from __future__ import annotations

from fractions import Fraction

from ..._arithmetic import Number, cases, fma, select
from ..._elementary.constants import LN_2PI, ZETA_PRIME
from ..._elementary.logarithm import log, log_anywhere
from ..._rational import PHI_VALID_FROM, phi_derivatives
from ..poles import REFLECT_BELOW
from ..stirling import stirling

TWELFTH = Fraction(1, 12)
BARNES_SLOPE, BARNES_CONSTANT = (LN_2PI - 1) / 2, Fraction(5, 8) + ZETA_PRIME - LN_2PI / 2


def barnes_quadratic(z: Number) -> Number:
    """(z − 1)²/2 − 1/12."""
    w = z - 1
    return fma(w.scaled(0.5), w, -TWELFTH)


def barnes_asymptotic(z: Number, log_minus_three_halves: Number, remainder: Number) -> Number:
    """Kuznetsov's (2022) formula for ln G (docs/paper.md), with its powers of z gathered to cancel least."""
    return fma(barnes_quadratic(z), log_minus_three_halves, fma(z, BARNES_SLOPE, remainder + BARNES_CONSTANT))


def _binet(z: Number, phi_prime: Number) -> Number:
    """Stirling's remainder, by Kuznetsov's (2022) formula for ln Γ in Φ′."""
    return TWELFTH / z - phi_prime


def log_gamma_by_phi(z: Number) -> Number:
    """For Re z >= 1/2. Left of Φ's half-plane, ln Γ(z) = ln Γ(z + 1) − ln z."""
    in_strip = z.re < PHI_VALID_FROM
    v = z + select(in_strip, 1, 0)
    value = stirling(v, log(v, minus=1), _binet(v, *phi_derivatives(v - 1, (1,))))
    return cases((in_strip, lambda: value - log(z)), otherwise=value)


def log_barnes_by_phi(z: Number) -> Number:
    """For Re z >= 1/2. Left of Φ's half-plane, ln G(z) = ln G(z + 1) − ln Γ(z + 1) + ln z."""
    in_strip = z.re < PHI_VALID_FROM
    v = z + select(in_strip, 1, 0)
    phi, phi_prime = phi_derivatives(v - 1, (0, 1))
    logarithm, binet = log(v, minus=1.5), _binet(v, phi_prime)
    value = barnes_asymptotic(v, logarithm, phi - v * phi_prime - binet)
    return cases((in_strip, lambda: value - (stirling(v, logarithm + 0.5, binet) - log(z))), otherwise=value)


def paper_log_gamma(z: Number) -> Number:
    """With one more step around 0."""
    around_0 = z.re < REFLECT_BELOW
    value = log_gamma_by_phi(z + select(around_0, 1, 0))
    return cases((around_0, lambda: value - log_anywhere(z)), otherwise=value)


def paper_log_barnes(z: Number) -> Number:
    around_0 = z.re < REFLECT_BELOW
    value = log_barnes_by_phi(z + select(around_0, 1, 0))
    return cases((around_0, lambda: value - paper_log_gamma(z)), otherwise=value)
