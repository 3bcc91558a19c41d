"""A function from its Laplace transform: Bromwich's integral by the trapezoidal rule, one octave of t at a time.

With the step 2π/P on the line Re z = a, the rule is the Fourier series of f(t)·exp(−at), folded with the period P
(Dubner and Abate 1968). It converges slowly, because f starts abruptly at 0. A smooth window on its terms cures that at
any t away from 0 and from other jumps or kinks, as Euler's summation does for one t (Abate and Whitt 1995). The
difference from a shorter window estimates the error. So does the value at −t, which should be 0.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import gmpy2
import numpy as np

from .precision import EPS, Array, current_digits

FIRST = 0.45  # of an octave's top: a series holds from here, so that it overlaps the octave below
TAPER, SHORTER = 0.3, 0.8  # the window falls over twice the first share of its length; the second window's length
CHUNK = 2**18  # products at a time, which bounds the temporaries


class Arithmetic(NamedTuple):
    """Doubles, or gmpy2's numbers at the working precision."""

    depth: float  # the folding and the window each add an error of exp(−depth)
    period: float  # in tops of the octave. The transform's rounding grows by exp(depth/period)
    is_exact: bool = False

    @property
    def window_depth(self) -> float:
        """The window's error grows as the rounding does."""
        return self.depth * (1 + 1 / self.period)

    @property
    def length(self) -> int:
        """The fewest terms: the shorter window must resolve the distance to t = 0."""
        return math.ceil(self.window_depth * self.period / (math.pi * FIRST * TAPER * SHORTER))

    @property
    def eps(self) -> float:
        return 10.0 ** -current_digits() if self.is_exact else EPS

    def exp(self, z: Array) -> Array:
        return np.asarray(np.frompyfunc(gmpy2.exp, 1, 1)(z) if self.is_exact else np.exp(z))

    def real(self, z: Array) -> Array:
        return np.asarray(np.frompyfunc(lambda each: each.real, 1, 1)(z) if self.is_exact else z.real)

    def number(self, x: float) -> Any:
        return gmpy2.mpfr(x) if self.is_exact else x


DOUBLES = Arithmetic(32.0, 6.0)


@cache
def _windows(arithmetic: Arithmetic, length: int) -> Array:
    """[term, window], with the trapezoidal rule's half at the first term."""
    erfc, steepness = gmpy2.erfc if arithmetic.is_exact else math.erfc, math.sqrt(arithmetic.window_depth) / TAPER
    shares = np.divide.outer(np.arange(length) * arithmetic.number(1.0), [length, SHORTER * length])
    windows = np.frompyfunc(erfc, 1, 1)((shares - (1 - TAPER)) * steepness) / 2
    windows[0] /= 2
    return np.asarray(windows if arithmetic.is_exact else windows.astype(float))


class Series:
    """A real f from FIRST·top to top. `transform` gives [node, column] for nodes above the real axis."""

    def __init__(self, transform: Callable[[Array], Array], top: float, length: int, arithmetic: Arithmetic) -> None:
        period, turn = (
            arithmetic.number(arithmetic.period) * top,
            2 * (gmpy2.const_pi() if arithmetic.is_exact else np.pi),
        )
        self._arithmetic, self.abscissa, self._step = arithmetic, arithmetic.depth / period, 1j * turn / period
        values = transform(self.abscissa + self._step * np.arange(length)) * (2 / period)
        terms = _windows(arithmetic, length)[:, :, None] * values[:, None, :]
        self.size = float(abs(values[0]).max())  # about that of f, unless it has died away
        self.rounding = arithmetic.eps * math.hypot(*map(float, abs(terms[:, 0]).max(axis=1)))
        # The powers of exp(step·t) come from two short lists, and one product of matrices sums them.
        self._block = math.isqrt(length - 1) + 1
        padding = np.zeros((self._block**2 - length, *terms.shape[1:]), terms.dtype)
        self._terms = np.concatenate([terms, padding]).reshape(self._block, -1)

    def at(self, t: Array) -> tuple[Array, Array]:
        """The values as [point, column], and at each point an estimate of their error."""
        arithmetic, powers, parts = self._arithmetic, np.arange(self._block), []
        for some in np.array_split(t, 1 + len(t) * self._terms.shape[1] // CHUNK):
            angles = np.multiply.outer(some * self._step, powers)
            inner = (arithmetic.exp(angles * self._block) @ self._terms).reshape(len(some), self._block, -1)
            parts.append(arithmetic.real((arithmetic.exp(angles)[:, None, :] @ inner)[:, 0]))
        growth = arithmetic.exp(t * self.abscissa)
        values, shorter = np.split(np.concatenate(parts) * growth[:, None], 2, axis=1)
        return values, (abs(values - shorter).max(axis=1) + growth * self.rounding).astype(float)
