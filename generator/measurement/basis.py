"""An orthonormal basis for the directions in which a sum can move: exp(−λx) and x·exp(−λx).

Those functions are too nearly dependent for doubles. The Takenaka-Malmquist functions span the same
space, and are the state of y′ = Ay, y(0) = b with A + Aᵀ + bbᵀ = 0, which never amplifies a rounding.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import gmpy2
import numpy as np
from numpy.typing import NDArray

from ..precision import Big, vector

SERIES_BELOW, SERIES_TERMS = 2.0**-8, 7


class Basis:
    def __init__(self, rates: Sequence[complex], growth: float = 0.0) -> None:
        """`rates` has one of each conjugate pair. The functions are orthonormal after a factor exp(−growth·x)."""
        self._growth = growth
        self.poles = [rate + growth for rate in rates for _ in range(2)]
        self.start = np.concatenate(
            [[2 * math.sqrt(p.real), 0.0] if p.imag else [math.sqrt(2 * p.real)] for p in self.poles]
        )
        products = np.outer(self.start, self.start)
        self.matrix = np.diag(growth - self.start**2 / 2) - np.tril(products, -1)
        k = 0
        for pole in self.poles:
            if pole.imag:
                self.matrix[k, k + 1], self.matrix[k + 1, k] = -abs(pole), abs(pole)
            k += 2 if pole.imag else 1
        self._advances: dict[float, NDArray[Any]] = {}

    def _advance(self, step: float) -> NDArray[Any]:
        """exp(A·step) − I. Leaving out the I keeps the slow terms through many squarings."""
        if step not in self._advances:
            if abs(self.matrix).sum(axis=1).max() * step > SERIES_BELOW:
                half = self._advance(step / 2)
                self._advances[step] = 2 * half + half @ half
            else:
                total = np.zeros_like(self.matrix)
                for k in range(SERIES_TERMS, 0, -1):
                    total = (self.matrix + self.matrix @ total) * (step / k)
                self._advances[step] = total
        return self._advances[step]

    def values(self, origin: float, segments: Sequence[tuple[float, float, int]]) -> NDArray[Any]:
        """[point, function], on uniform segments that follow one another from the origin."""
        rows, state = [], self.start + self._advance(origin) @ self.start
        for _, length, count in segments:
            advance = self._advance(length / count)
            for _ in range(count):
                rows.append(state)
                state = state + advance @ state
        return np.array(rows)

    def transforms(self, nodes: list[Big]) -> NDArray[Any]:
        """[node, function]: the Laplace transforms, at the working precision."""
        z = vector(nodes) - self._growth
        columns, all_pass = [], z * 0 + 1
        for pole in self.poles:
            decay, size = gmpy2.mpfr(pole.real), abs(gmpy2.mpc(pole))
            if pole.imag:
                common = all_pass * (2 * gmpy2.sqrt(decay)) / (z * (z + 2 * decay) + size * size)
                columns += [common * z, common * size]
                all_pass = all_pass - columns[-2] * (2 * gmpy2.sqrt(decay))
            else:
                columns.append(all_pass * gmpy2.sqrt(2 * decay) / (z + decay))
                all_pass = all_pass - columns[-1] * gmpy2.sqrt(2 * decay)
        return np.array(columns).T
