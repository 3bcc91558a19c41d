"""Multiprecision values of the functions that the runtime's tables approximate."""

from __future__ import annotations

import mpmath
from mpmath import mpf

from .precision import Mp, current_digits


def log_barnes_g(z: Mp) -> Mp:
    """ln G(z) for Re z > 0, by the recurrence up to where its asymptotic series is accurate enough."""
    shift = max(0, current_digits() - int(abs(z)))
    w = z + shift - 1
    value = (w * w / 2 - mpf(1) / 12) * mpmath.log(w) - 3 * w * w / 4 + w * mpmath.log(2 * mpmath.pi) / 2
    value += zeta_prime() + sum(
        mpmath.bernoulli(2 * k + 2) / (4 * k * (k + 1) * w ** (2 * k)) for k in range(1, current_digits() // 2)
    )
    # Σ ln Γ(z + k) for k < shift, written with one ln Γ.
    logs = sum((shift - 1 - k) * mpmath.log(z + k) for k in range(shift - 1))
    return value - shift * mpmath.loggamma(z) - logs


def zeta_prime() -> Mp:
    """ζ′(−1) = 1/12 − ln A."""
    return mpf(1) / 12 - mpmath.log(mpmath.glaisher)


def digamma_root() -> Mp:
    return mpmath.findroot(mpmath.digamma, mpf(3) / 2)


def binet(z: Mp) -> Mp:
    """What Stirling's formula leaves of ln Γ; the paper's 1/(12z) − Φ′(z − 1)."""
    return mpmath.loggamma(z) - ((z - 0.5) * mpmath.log(z) - z + mpmath.log(2 * mpmath.pi) / 2)


def barnes_remainder(z: Mp) -> Mp:
    """What the elementary terms leave of ln G; the paper's Φ(z − 1) − (z − 1)Φ′(z − 1) − 1/(12z)."""
    leading = (z * z / 2 - z + mpf(5) / 12) * mpmath.log(z) - 3 * z * z / 4 + z
    return log_barnes_g(z) - (leading + mpmath.log(2 * mpmath.pi) * (z - 1) / 2 + zeta_prime())


def digamma_remainder(z: Mp) -> Mp:
    return mpmath.digamma(z) - mpmath.log(z)
