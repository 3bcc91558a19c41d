"""Points near the zeros where only an absolute error holds. The functions themselves find them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .check import function_named
from .sampling import Array, Sampler

HALVINGS, NEWTON_STEPS = 64, 12


def _beside(s: Sampler, f: Callable[[Array], Array], left: Array, right: Array) -> Array:
    """From the nearest double to the zero between these ends, to a million doubles away."""
    is_rising = f(left) < 0
    for _ in range(HALVINGS):
        middle = (left + right) / 2
        left, right = np.where((f(middle) < 0) == is_rising, (middle, right), (left, middle))
    return left + np.spacing(left) * np.rint(s.signed(-1, 6))


def in_second(name: str, s: Sampler, first: Array, left: Array, right: Array) -> tuple[Array, Array]:
    return first, _beside(s, lambda second: function_named(name)(first, second), left, right)


def of_pochln(s: Sampler) -> tuple[Array, Array]:
    z = s.sizes(-30, 0.1)
    return in_second("pochln", s, z, 1.5 - z, 40 - z)


def of_betaln(s: Sampler) -> tuple[Array, Array]:
    a = s.sizes(-1, 12)
    return in_second("betaln", s, a, 0 * a + 1e-3, 0 * a + 1e12)


def of_binomln(s: Sampler) -> tuple[Array, Array]:
    """Right of the zero of C(n, k) at k = n + 1."""
    n = -s.line(1.1, 30)
    pole = np.ceil(n + 1)
    return in_second("binomln", s, n, n + 1 + 1e-13, (n + 1 + pole) / 2)


def of_digamma_difference(s: Sampler) -> tuple[Array, Array]:
    z, cell = s.signed(-1, 2), -np.floor(s.sizes(0, 3)) - 100
    return in_second("digamma_difference", s, z, cell - z + 1e-9, cell + 1 - z - 1e-9)


def of_digamma(s: Sampler) -> Array:
    pole = -np.floor(s.sizes(1.9, 8))
    return _beside(s, function_named("digamma"), pole + 1e-3, pole + 0.9)


def of_barnesgln(s: Sampler) -> Array:
    pole = s.integers(-20, -6)
    return _beside(s, function_named("barnesgln"), pole + s.among(-1e-14, 1e-14), pole + 0.5 * s.among(-1, 1))


def in_the_plane(name: str, s: Sampler) -> Array:
    """A remainder has a zero over each pole, where its series meets the periodic term."""
    f, x = function_named(name), -np.floor(s.sizes(0.5, 8))
    z = x + 1j * np.log(12 * abs(x)) / (2 * np.pi) + (0.25 if name == "log_minus_digamma" else 0)
    for _ in range(NEWTON_STEPS):
        step = f(z) * 2e-4j / (f(z + 1e-4j) - f(z - 1e-4j))
        z = z - step / np.maximum(1, 8 * abs(step))
    return z + s.around(-16, -1)
