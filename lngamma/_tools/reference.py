"""The true values, from mpmath, by other formulas than the runtime's wherever that is affordable."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import mpmath
from mpmath import mpf, pi

Mp: TypeAlias = Any
BITS = 384  # 106 for the result, and the rest for a complex step, or for cancellation near zeros
MOST_SUMMED = 400
ASYMPTOTIC_FROM, ASYMPTOTIC_TERMS = 50, 32
RECURRENCE_DOWN_TO = -100


def log_barnes_g(z: Mp) -> Mp:
    """For Im z >= 0. The logarithm of mpmath's `barnesg` is on another branch."""
    if z.real < RECURRENCE_DOWN_TO:
        w, q = z - 1, mpmath.expjpi(2 * z) if z.imag < BITS else 0
        periodic = 1j * mpmath.polylog(2, q) / (2 * pi) - w * mpmath.log(1 - q)
        return log_barnes_g(2 - z) + w * mpmath.log(2 * pi) + 1j * pi * (w * w / 2 - mpf(1) / 12) + periodic
    if z in (1, 2, 3):
        return mpf(0)
    shift = 0 if abs(z.imag) > ASYMPTOTIC_FROM and z.real > 0 else max(0, int(ASYMPTOTIC_FROM - z.real))
    w = z + shift - 1
    series = sum(mpmath.bernoulli(2 * k + 2) / (4 * k * (k + 1) * w ** (2 * k)) for k in range(1, ASYMPTOTIC_TERMS))
    value = (w * w / 2 - mpf(1) / 12) * mpmath.log(w) - 3 * w * w / 4 + w * mpmath.log(2 * pi) / 2 + series
    value += mpf(1) / 12 - mpmath.log(mpmath.glaisher)
    return value - shift * mpmath.loggamma(w + 1) + sum((k + 1) * mpmath.log(z + k) for k in range(shift))


def polygamma(n: Mp, z: Mp) -> Mp:
    n = int(n)
    d = z - mpmath.floor(z.real)
    if z.real > RECURRENCE_DOWN_TO and not (z.real < 0 and d == 0.5):
        return mpmath.psi(n, z)
    # mpmath would step all the way to the right, so the poles are summed about the nearest one. Halfway they cancel.
    return (mpmath.psi(n, d) - (-1) ** n * mpmath.psi(n, 1 - d)) + (-1) ** n * mpmath.psi(n, 1 - z)


def log_of_ratio(above: Sequence[Mp], below: Sequence[Mp]) -> Mp:
    """For real arguments, of the absolute value."""
    value = sum(map(mpmath.loggamma, above)) - sum(map(mpmath.loggamma, below))
    return value.real if all(isinstance(z, mpf) for z in (*above, *below)) else value


def ratio(above: Sequence[Mp], below: Sequence[Mp]) -> Mp:
    return mpmath.fprod([*map(mpmath.gamma, above), *map(mpmath.rgamma, below)])


def log_multigamma(a: Mp, d: Mp) -> Mp:
    if d <= MOST_SUMMED:
        total = mpmath.fsum(mpmath.loggamma(a - mpf(j) / 2) for j in range(int(d)))
    else:
        ends = [(a + 1, mpmath.ceil(d / 2)), (a + 0.5, mpmath.floor(d / 2))]
        total = sum(on_either_side(log_barnes_g, z) - on_either_side(log_barnes_g, z - n) for z, n in ends)
    return d * (d - 1) / 4 * mpmath.log(pi) + total


def on_either_side(f: Callable[[Mp], Mp], z: Mp) -> Mp:
    return mpmath.conj(f(mpmath.conj(z))) if z.imag < 0 else f(z)


def inverse_digamma(y: Mp) -> Mp:
    """By the secant method, in ln x where ψ is nearly linear in it, and else in 1/x."""
    if y > 0:
        return mpmath.exp(mpmath.findroot(lambda t: mpmath.digamma(mpmath.exp(t)) - y, (y, y + 0.1)))
    return 1 / mpmath.findroot(lambda t: (mpmath.digamma(1 / t) - y) / (1 - y), (0.6 - y, 0.7 - y))


def exact(reference: Callable[..., Mp], *arguments: complex, low: complex = 0.0) -> Mp:
    """The function at exactly these doubles, with `low` added to the first. Call it at BITS of precision."""
    # mpmath has no signed zero, and puts the cut's own points on its upper side.
    if len(arguments) == 1 and math.copysign(1.0, arguments[0].imag) < 0:
        return mpmath.conj(exact(reference, arguments[0].conjugate(), low=low.conjugate()))
    first, *others = map(mpmath.mpmathify, arguments)
    return reference(mpmath.fadd(first, low, exact=True), *others)


def with_room(reference: Callable[..., Mp]) -> Callable[..., Mp]:
    """For a difference that cancels as far as its arguments are large or small."""

    def with_more_bits(*arguments: Mp) -> Mp:
        with mpmath.extraprec(2 * sum(abs(mpmath.mag(z)) for z in arguments if z)):
            return reference(*arguments)

    return with_more_bits
