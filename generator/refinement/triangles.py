"""The QR factorisation behind variable projection, for `fit` and `estimate`: one basis, and many curves."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array

FEW_CURVES = 0.3  # of the basis's columns; so few are quicker to factorise with it than to multiply by Q


def triangular(matrix: Array) -> Array:
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def length(values: Array) -> float:
    """The Euclidean norm, at any size."""
    largest = float(abs(values).max(initial=0))
    return largest * float(np.linalg.norm(values / largest)) if 0 < largest < math.inf else largest


def triangulated(matrix: Array, y: Array) -> tuple[Array, Array, float]:
    """R and Qᵀy of a matrix or a stack of them, and the norm of what is left of y, whose last axis has the curves."""
    if y.shape[-1] <= 1 + FEW_CURVES * (count := matrix.shape[-1]):
        r = triangular(np.concatenate([matrix, y], axis=-1))
        return r[..., :count, :count], r[..., :count, count:], length(r[..., count:, count:])
    basis, triangle = np.linalg.qr(matrix)
    along = basis.swapaxes(-1, -2) @ y
    return triangle, along, length(y - basis @ along)
