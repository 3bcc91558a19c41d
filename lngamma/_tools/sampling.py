"""Random points of the shapes that the regions have."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Sampler:
    def __init__(self, rng: np.random.Generator, count: int) -> None:
        self.rng, self.count = rng, count

    def line(self, low: float | Array, high: float | Array) -> Array:
        return self.rng.uniform(low, high, self.count)

    def among(self, *values: complex) -> Array:
        return self.rng.choice(values, self.count)

    def integers(self, low: int, high: int) -> Array:
        return self.among(*map(float, range(low, high + 1)))

    def sizes(self, low: float, high: float) -> Array:
        """Spread evenly over the decades between two powers of ten."""
        return 10 ** self.line(low, high)

    def signed(self, low: float, high: float) -> Array:
        return self.among(-1, 1) * self.sizes(low, high)

    def around(self, low: float, high: float) -> Array:
        return self.sizes(low, high) * np.exp(1j * self.line(-np.pi, np.pi))

    def box(self, left: float, right: float, height: float) -> Array:
        return self.line(left, right) + 1j * self.line(-height, height)

    def step(self, left: float, right: float) -> Array:
        return self.line(left, right) + 1j * self.signed(-60, -15)

    def any_step(self, left: float, right: float, reach: float | Array = 1) -> Array:
        """Up to `reach` times the distance to a pole, or to 1. Half of the points are near the first pole, 0."""
        x = np.where(self.among(0, 1), self.line(left, right), self.sizes(-4, 0))
        clearance = np.where(x > 0, np.minimum(x, 1), abs(x - np.rint(x)))
        return np.asarray(x + 1j * self.signed(-12, 0) * clearance * reach)

    def pieces(self) -> Array:
        """Both sides of the ends of the real line's tabulated pieces."""
        return (self.integers(32, 63) + 0.5) * 2 ** self.integers(-20, 19) * (1 + self.signed(-16, -4))

    def cut(self) -> Array:
        points = self.line(-80, 0).astype(complex)
        points.imag = self.among(0.0, -0.0)
        return points

    def seams(self) -> Array:
        """Both sides of every line and circle on which the formulas change."""
        upright = self.among(-4, -3, -2.5, -0.5, 0.5, 1.5, 3.5, 5) + 1j * self.line(-9, 9)
        level = self.line(-9, 9) + 1j * self.among(-12, -6, -3, -2, 2, 3, 6, 12)
        circle = self.among(0, 1, 2) + 8 * self.around(0, 0)
        return np.choose(self.rng.integers(3, size=self.count), [upright, level, circle]) + self.around(-15, -2)
