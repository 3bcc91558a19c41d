"""The measured curves, checked and brought to units in which t and y are of size 1."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..limits import MAX_CURVES, MAX_SAMPLES
from ..precision import Array
from ..problem.samples import checked

FEWEST_PLACES = 3


class Curves(NamedTuple):
    t: Array  # rising
    y: Array  # [point, curve]
    start: float  # the x at t = 0
    span: float  # the unit of t
    size: float  # the unit of y
    order: Array  # the caller's row of each point
    has_columns: bool

    def as_given(self, values: Array) -> Array:
        """[point, curve], in the caller's order and shape."""
        restored = np.empty_like(values)
        restored[self.order] = values
        return restored if self.has_columns else restored[:, 0]


def columns(values: ArrayLike, name: str) -> Array:
    if not 1 <= np.ndim(values) <= 2 or not np.size(values):
        raise ValueError(f"{name} must be one curve, or a column for each curve, and has the shape {np.shape(values)}")
    if np.ndim(values) == 1:
        table = checked(values, name, "biufc")[:, None]
    elif (count := np.shape(values)[1]) > MAX_CURVES:
        raise ValueError(f"{name} has {count} columns, and the limit is {MAX_CURVES} curves; is it transposed?")
    else:
        table = np.stack([checked(c, f"{name}[:, {k}]", "biufc") for k, c in enumerate(np.ma.asanyarray(values).T)], 1)
    if np.iscomplexobj(table):
        raise ValueError(
            f"{name} is complex, and estimate takes real curves: use fit_samples (or the command fit --data), or give "
            "the real and imaginary parts as two curves"
        )
    return table


def prepared(x: ArrayLike, y: ArrayLike, start: float | None) -> Curves:
    places, values = checked(x, "x"), columns(y, "y")
    if len(places) != len(values):
        raise ValueError(f"x has {len(places)} values and y has {len(values)} rows; each curve is a column of y")
    if values.size > MAX_SAMPLES:
        raise ValueError(f"there are {values.size} samples, and the limit is {MAX_SAMPLES}")
    order = np.argsort(places, kind="stable")
    places = places[order]
    if np.count_nonzero(places[1:] > places[:-1]) + 1 < FEWEST_PLACES:
        raise ValueError(f"an estimate needs samples at {FEWEST_PLACES} or more different x")
    if not (size := float(abs(values).max())):
        raise ValueError("every sample is zero")
    start, span = float(places[0]) if start is None else start, float(places[-1]) - float(places[0])
    if not math.isfinite(span) or not math.isfinite(1 / span):
        raise ValueError("the range of x is beyond that of doubles: change its unit")
    return Curves((places - start) / span, values[order] / size, start, span, size, order, np.ndim(y) == 2)
