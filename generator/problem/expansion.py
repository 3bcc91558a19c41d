"""A function near 0 from its Laplace transform near infinity: z·F(z) ~ Σ f⁽ʲ⁾(0)/zʲ (Watson's lemma).

It takes a real transform that is written with mpmath, and spares the inversion of a hundred octaves.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import mpmath

from ..errors import NeedsDoubles
from ..precision import Mp, current_digits, working_digits
from .callables import with_room
from .probe import OCTAVES, OFF_ROUND, PROBE_DIGITS, Function, has_many_digits, numeric_taylor

ONLY_DOUBLE = "the transform has only double precision, and this fit needs one that is written with mpmath"
TERMS, LAST_OCTAVE = 10, 60


class Expansion(NamedTuple):
    """Up to t = 2**octave, the Taylor polynomial is within `doubt` of f."""

    octave: int
    coefficients: Sequence[Mp]
    doubt: float


def precise(laplace: Function) -> Function:
    """The transform, called only right of the imaginary axis, on which the paper's nodes may lie."""

    def transform(z: Mp) -> Mp:
        z = mpmath.mpc(z.real if z.real > 0 else mpmath.mpf(10) ** (-2 * current_digits()) * (abs(z) or 1), z.imag)
        return mpmath.mpc(with_room(laplace, z))

    try:
        with working_digits(PROBE_DIGITS):
            above, below = (transform(mpmath.mpc(0.7, side * 0.4)) for side in (1, -1))
            is_real = abs(above - below.conjugate()) <= 1e-20 * abs(above)
            points = [mpmath.mpf(2) ** k / 7.3 for k in range(-40, 41, 4)]
            is_precise = has_many_digits(lambda x: transform(x).real, points)
    except (TypeError, AttributeError) as error:
        raise NeedsDoubles(ONLY_DOUBLE) from error
    if not is_precise:
        raise NeedsDoubles(ONLY_DOUBLE)
    if not is_real:
        raise NeedsDoubles("the transform's function is complex-valued, and those are fitted only in doubles")
    return transform


def mean_up_to(transform: Function, t: Mp) -> Mp:
    """z·F(z) at z = 1/t: the mean of f with the weight exp(−x/t), which is about Σ f⁽ʲ⁾(0)·tʲ."""
    return transform(1 / t).real / t


def taylor(transform: Function, scale: float, count: int) -> list[Mp]:
    """At most `count` coefficients of f at 0. They end where f has no more, as for √t."""
    derivatives = numeric_taylor(partial(mean_up_to, transform), scale)(count)
    return [value / math.factorial(j) for j, value in enumerate(derivatives)]


def expansion(transform: Function, shift: float, end: float, level: float) -> Expansion | None:
    """Of f(t)·exp(−shift·t), to `level` of its size. It holds up to 1/z if its transform agrees from z on."""

    def shifted(z: Mp) -> Mp:
        return transform(z + shift)

    with working_digits(max(PROBE_DIGITS, 10 - round(math.log10(level)))):
        octaves = [k for k in range(OCTAVES[0], LAST_OCTAVE) if 2.0**k < end / 2]
        points = [mpmath.mpf(2) ** k * OFF_ROUND for k in octaves]
        if not points or not (coefficients := taylor(shifted, min(end, 1.0), TERMS)):
            return None
        derivatives = [c * math.factorial(j) for j, c in enumerate(coefficients)]
        values = [mean_up_to(shifted, t) for t in points]
        found, size = None, max(map(abs, values))
        for octave, t, value in zip(octaves, points, values, strict=True):
            if not abs(value - sum(d * t**j for j, d in enumerate(derivatives))) <= level * size:
                break
            found = Expansion(octave, coefficients, 2 * level * float(size))
    return found
