"""The true error that a sum for the gamma kernel leaves in ln Γ and ln G on Re z >= 3/2.

Both errors are analytic there and vanish at infinity, so they are largest on the line Re z = 3/2.
"""

from __future__ import annotations

import mpmath
import numpy as np

from ..precision import Array, Terms, current_digits, to_big, vector
from ..problem.goal import Goal
from ..problem.target import Target
from ..special import barnes_remainder, binet
from .basis import Basis
from .residual import FINE_FACTOR, Residual, Sample

POINTS_A_TERM = 8
HEIGHT = 6.0  # half of the points lie below this Im z


class KernelResidual(Residual):
    def __init__(self, target: Target, goal: Goal) -> None:
        super().__init__(target, goal)
        self._lines: dict[tuple[int, int], tuple[Array, Array, Array, Array]] = {}

    def _line(self, count: int) -> tuple[Array, Array, Array, Array]:
        """Im z, w = z − 1, and the true Φ′(w) and Φ(w) − w·Φ′(w)."""
        if (key := (current_digits(), count)) not in self._lines:
            heights = HEIGHT * np.tan(np.pi / 2 * np.arange(count) / count)
            points = [mpmath.mpc(1.5, y) for y in heights]
            self._lines[key] = (
                heights,
                vector(to_big(z - 1) for z in points),
                vector(to_big(1 / (12 * z) - binet(z)) for z in points),
                vector(to_big(1 / (12 * z) + barnes_remainder(z)) for z in points),
            )
        return self._lines[key]

    def sample(self, terms: Terms, fine: bool = False) -> Sample:
        heights, w, for_gamma, for_barnes = self._line(POINTS_A_TERM * len(terms) * (FINE_FACTOR if fine else 1))
        phi = slope = np.zeros(len(w), dtype=object)
        for c, rate in terms:
            inverse = 1 / (w + rate)
            part = inverse * inverse * c
            phi, slope = phi + part, slope - 2 * part * inverse
        errors = np.concatenate([for_gamma - slope, for_barnes - (phi - w * slope)]).astype(complex)
        return Sample([], heights, errors, None)

    def measure(self, terms: Terms) -> float:
        return self.sample(terms, fine=True).norm()

    def response(self, basis: Basis, sample: Sample) -> Array:
        w = 0.5 + 1j * sample.x[:, None]
        inverse = np.linalg.inv(w[..., None] * np.eye(len(basis.start)) - basis.matrix)
        phi = inverse @ (inverse @ basis.start[:, None])
        slope = -2 * (inverse @ phi)[..., 0]
        return np.concatenate([slope, phi[..., 0] - w * slope])


def residual_for(target: Target, goal: Goal) -> Residual:
    return (KernelResidual if goal.norm == "loggamma" else Residual)(target, goal)
