"""Values that are vectors or matrices, as the columns that the fitter works on. A number is one column."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from ..limits import MAX_ENTRIES
from ..precision import EPS, Array

ASYMMETRY = 32 * EPS  # of the largest value; a product of matrices may be rounded that unevenly
Symmetry = Literal["", "symmetric", "hermitian"]


class NotSymmetric(Exception):
    """A later value lacks the symmetry that the first ones had."""


def _mirrored(values: Array, symmetry: Symmetry) -> Array:
    return values.swapaxes(-1, -2).conj() if symmetry == "hermitian" else values.swapaxes(-1, -2)


def _size(values: Array) -> float:
    return float(abs(values[np.isfinite(values)]).max(initial=0))


def symmetry_of(values: Array) -> Symmetry:
    """The first axis has the points."""
    if values.ndim == 3 and values.shape[1] == values.shape[2] > 1:
        symmetry: Symmetry
        for symmetry in ("symmetric", "hermitian"):
            with np.errstate(all="ignore"):
                if _size(values - _mirrored(values, symmetry)) <= ASYMMETRY * _size(values):
                    return symmetry
    return ""


class Entries:
    """Of a symmetric or Hermitian matrix only the upper triangle is fitted.

    A Hermitian one gets rates that are real or in conjugate pairs, as its sum could not be Hermitian otherwise.
    """

    def __init__(self, shape: tuple[int, ...] = (), symmetry: Symmetry = "") -> None:
        if not 0 < math.prod(shape) <= MAX_ENTRIES:
            raise ValueError(f"a value must have 1 to {MAX_ENTRIES} entries, and these have the shape {shape}")
        self.shape, self.symmetry, self._largest = shape, symmetry, 0.0

    def columns(self, values: Array) -> Array:
        """[point, entry]."""
        if not self.symmetry:
            return values.reshape(len(values), math.prod(self.shape))
        self._largest = max(self._largest, _size(values))
        with np.errstate(all="ignore"):
            if _size(values - _mirrored(values, self.symmetry)) > ASYMMETRY * self._largest:
                raise NotSymmetric
        rows, columns = np.triu_indices(self.shape[0])
        upper = np.ascontiguousarray(values[:, rows, columns])
        return np.where(rows == columns, upper.real, upper) if self.symmetry == "hermitian" else upper

    def value(self, upper: Array, lower: Array) -> Array:
        """From its columns, and those for the mirrored entries."""
        if not self.symmetry:
            return upper.reshape(self.shape)
        whole, (rows, columns) = np.empty(self.shape, upper.dtype), np.triu_indices(self.shape[0])
        whole[columns, rows], whole[rows, columns] = lower, upper
        return whole
