"""The measured curves, checked and brought to units in which t and y are of size 1."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..limits import MAX_CURVES, MAX_SAMPLES
from ..precision import Array
from ..problem.samples import checked

FEWEST_PLACES = 3


class Curves(NamedTuple):
    t: Array  # rising
    y: Array  # [point, curve]; a missing sample has a neighbour's value
    start: float  # the x at t = 0
    span: float  # the unit of t
    size: float  # the unit of y
    order: Array  # the caller's row of each point
    has_columns: bool
    rows: int  # of the caller's, with those that are left out
    is_missing: Array  # [point, curve]
    samples: int  # those that are not

    def as_given(self, values: Array) -> Array:
        """[point, curve], in the caller's order and shape, with NaN for a sample that is left out."""
        restored = np.full((self.rows, values.shape[1]), np.nan)
        restored[self.order] = np.where(self.is_missing, np.nan, values)
        return restored if self.has_columns else restored[:, 0]

    def with_missing_filled(self, model: Array) -> Array:
        """The model's values, with no residual where a sample is missing."""
        return model if self.samples == self.y.size else np.where(self.is_missing, self.y, model)

    @property
    def largest(self) -> Array:
        """The curve that varies most."""
        return self.y[:, np.ptp(self.y, axis=0).argmax()]


def columns(values: ArrayLike, name: str) -> tuple[Array, Array]:
    """[row, curve]: the numbers, and which are masked."""
    if not 1 <= np.ndim(values) <= 2 or not np.size(values):
        raise ValueError(f"{name} must be one curve, or a column for each curve, and has the shape {np.shape(values)}")
    given: Any = np.ma.asanyarray(values).reshape(np.shape(values)[0], -1)
    if (count := given.shape[1]) > MAX_CURVES:
        raise ValueError(f"{name} has {count} columns, and the limit is {MAX_CURVES} curves; is it transposed?")
    filled, labels = given.filled(1), [name] if np.ndim(values) == 1 else [f"{name}[:, {k}]" for k in range(count)]
    if filled.dtype.kind == "f" and np.isnan(filled).any():
        row, curve = np.argwhere(np.isnan(filled))[0]
        raise ValueError(
            f"{labels[curve]}[{row}] is nan: every sample must be finite. To leave such samples out, pass "
            f"numpy.ma.masked_invalid({name})"
        )
    table = np.stack([checked(c, label, "biufc") for c, label in zip(filled.T, labels, strict=True)], axis=1)
    if np.iscomplexobj(table):
        raise ValueError(
            f"{name} is complex, and estimate takes real curves: use fit_samples (or the command fit --data), or give "
            "the real and imaginary parts as two curves"
        )
    return table, np.ma.getmaskarray(given)


def prepared(x: Array, y: ArrayLike, start: float | None, is_left_out: Array | bool = False) -> Curves:
    """Masked samples are left out, and so are those of `is_left_out` [row, curve]."""
    values, is_missing = columns(y, "y")
    if len(x) != len(values):
        raise ValueError(f"x has {len(x)} values and y has {len(values)} rows; each curve is a column of y")
    if values.size > MAX_SAMPLES:
        raise ValueError(f"there are {values.size} samples, and the limit is {MAX_SAMPLES}")
    order, is_missing = np.argsort(x, kind="stable"), is_missing | is_left_out
    order = order[~is_missing[order].all(axis=1)]
    places, values, is_missing = x[order], values[order], is_missing[order]
    if np.count_nonzero(places[1:] > places[:-1]) + 1 < FEWEST_PLACES:
        raise ValueError(f"an estimate needs samples at {FEWEST_PLACES} or more different x")
    for curve in np.flatnonzero(is_missing.any(axis=0)):
        if len(present := np.flatnonzero(~is_missing[:, curve])) < FEWEST_PLACES:
            raise ValueError(f"curve {curve + 1} has {len(present)} samples, and needs {FEWEST_PLACES} or more")
        values[:, curve] = values[present[np.searchsorted(present[:-1], np.arange(len(values)))], curve]
    if not (size := float(abs(values).max())):
        raise ValueError("every sample is zero")
    start, span = float(places[0]) if start is None else start, float(places[-1]) - float(places[0])
    if not math.isfinite(span) or not math.isfinite(1 / span):
        raise ValueError("the range of x is beyond that of doubles: change its unit")
    t, samples = (places - start) / span, int(np.count_nonzero(~is_missing))
    return Curves(t, values / size, start, span, size, order, np.ndim(y) == 2, len(x), is_missing, samples)
