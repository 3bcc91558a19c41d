"""Errors that many samples share: curves of known shape, whose sizes are independent standard normal numbers."""

from __future__ import annotations

import numpy as np

from ..precision import Array


class SharedErrors:
    """`shapes` is [curve, point, error], and `weights` [point, curve] are the inverse standard deviations."""

    def __init__(self, t: Array, shapes: Array, weights: Array) -> None:
        self._t, self._shapes, weighed = t, shapes, shapes * weights.T[..., None]
        normal = weighed.swapaxes(1, 2) @ weighed + np.eye(shapes.shape[2])
        self._predictor = np.linalg.solve(normal, weighed.swapaxes(1, 2) * weights.T[:, None])

    def likeliest(self, residuals: Array) -> tuple[Array, float]:
        """Their best linear unbiased prediction [point, curve], and the sum of their squared sizes."""
        sizes = self._predictor @ residuals.T[..., None]
        return (self._shapes @ sizes)[..., 0].T, float(np.sum(sizes * sizes))

    def whitener(self, t: Array, weights: Array) -> Array:
        """W [curve, point, error], such that I − W·Wᵀ makes the errors of weighted samples at these t independent.

        With the weighted shapes U, that is (I + U·Uᵀ)^(−1/2).
        """
        places = np.interp(t, self._t, np.arange(len(self._t)))
        left, curve = np.minimum(places.astype(int), len(self._t) - 2), np.arange(len(self._shapes))[:, None]
        below, above = self._shapes[curve, left], self._shapes[curve, left + 1]
        weighed = (below + (places - left)[..., None] * (above - below)) * weights
        squares, directions = np.linalg.eigh(weighed.swapaxes(1, 2) @ weighed)
        roots = np.sqrt(1 + squares.clip(0))
        return np.asarray(weighed @ (directions / np.sqrt(roots * (roots + 1))[:, None]))
