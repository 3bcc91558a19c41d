"""The true values, from mpmath, by other formulas than the runtime's wherever that is affordable."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import mpmath
from mpmath import mpf, pi

Mp: TypeAlias = Any
BITS = 256  # 106 for the result, and the rest for cancellation beside zeros
ASYMPTOTIC_FROM, ASYMPTOTIC_TERMS = 50, 32
RECURRENCE_DOWN_TO = -100


def _log_barnes_g(z: Mp) -> Mp:
    """For Im z >= 0. The logarithm of mpmath's `barnesg` is on another branch."""
    if z.real < RECURRENCE_DOWN_TO:
        w, q = z - 1, mpmath.expjpi(2 * z) if z.imag < BITS else 0
        periodic = 1j * mpmath.polylog(2, q) / (2 * pi) - w * mpmath.log(1 - q)
        return _log_barnes_g(2 - z) + w * mpmath.log(2 * pi) + 1j * pi * (w * w / 2 - mpf(1) / 12) + periodic
    if z in (1, 2, 3):
        return mpf(0)
    shift = 0 if abs(z.imag) > ASYMPTOTIC_FROM and z.real > 0 else max(0, int(ASYMPTOTIC_FROM - z.real))
    w = z + shift - 1
    series = sum(mpmath.bernoulli(2 * k + 2) / (4 * k * (k + 1) * w ** (2 * k)) for k in range(1, ASYMPTOTIC_TERMS))
    value = (w * w / 2 - mpf(1) / 12) * mpmath.log(w) - 3 * w * w / 4 + w * mpmath.log(2 * pi) / 2 + series
    value += mpf(1) / 12 - mpmath.log(mpmath.glaisher)
    return value - shift * mpmath.loggamma(w + 1) + sum((k + 1) * mpmath.log(z + k) for k in range(shift))


def _polygamma(n: Mp, z: Mp) -> Mp:
    n = int(n)
    if z.real > RECURRENCE_DOWN_TO:
        return mpmath.psi(n, z)
    # mpmath would step all the way to the right, so the poles are summed about the nearest one.
    d = z - mpmath.floor(z.real)
    return mpmath.psi(n, d) + (-1) ** n * (mpmath.psi(n, 1 - z) - mpmath.psi(n, 1 - d))


def _log_beta(a: Mp, b: Mp) -> Mp:
    value = mpmath.loggamma(a) + mpmath.loggamma(b) - mpmath.loggamma(a + b)
    return value.real if isinstance(a, mpf) and isinstance(b, mpf) else value


FUNCTIONS: dict[str, Callable[..., Mp]] = {
    "loggamma": mpmath.loggamma,
    "logbarnesg": _log_barnes_g,
    "gammaln": lambda x: mpmath.loggamma(x).real,
    "barnesgln": lambda x: _log_barnes_g(x).real,
    "gamma": mpmath.gamma,
    "rgamma": mpmath.rgamma,
    "gammasgn": lambda x: mpmath.sign(mpmath.gamma(x)),
    "barnesg": lambda z: mpmath.exp(_log_barnes_g(z)),
    "digamma": lambda z: _polygamma(0, z),
    "polygamma": _polygamma,
    "gamma_ratio": lambda a, b: mpmath.gamma(a) * mpmath.rgamma(b),
    "poch": lambda z, m: mpmath.gamma(z + m) * mpmath.rgamma(z),
    "beta": lambda a, b: mpmath.gamma(a) * mpmath.gamma(b) * mpmath.rgamma(a + b),
    "betaln": _log_beta,
}


def exact(name: str, *arguments: complex, low: complex = 0.0) -> Mp:
    """The function at exactly these doubles, with `low` added to the first. Call it at BITS of precision."""
    # mpmath has no signed zero, and puts the cut's own points on its upper side.
    if len(arguments) == 1 and math.copysign(1.0, arguments[0].imag) < 0:
        return mpmath.conj(exact(name, arguments[0].conjugate(), low=low.conjugate()))
    first, *others = map(mpmath.mpmathify, arguments)
    return FUNCTIONS[name](mpmath.fadd(first, low, exact=True), *others)
