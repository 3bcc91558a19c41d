"""Checks that the float32 kernels give the nearest float32 for every input, against double-double values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import _catalogue
from .check import function_named
from .verify import in_processes

# These share no table and no formula with the kernels under test.
TRUE_VALUES = {
    name: _catalogue.register(f"quad:reference_{name}", ("d->dd",), "", module=__name__)
    for name in ("gammaln", "gamma", "digamma")
}
INPUTS, JOB, CHUNK = 2**32, 2**24, 2**15
BELOW_A_MIDPOINT = 2**28 - 1  # these bits are zero in a double that is halfway between two float32


class Tally(NamedTuple):
    function: str
    inputs: int
    wrong: list[float]


def misrounded(name: str, x: np.ndarray) -> np.ndarray:
    """The inputs whose result is not the nearest float32. At poles and infinities, not that of the double kernel."""
    with np.errstate(all="ignore"):
        doubles = x.astype(float)
        high, low = TRUE_VALUES[name](doubles)
        special = ~np.isfinite(x) | ((x <= 0) & (x == np.floor(x)))
        high[special], low[special] = function_named(name)(doubles[special]), 0
        ties = np.flatnonzero((high.view(np.int64) & BELOW_A_MIDPOINT == 0) & (low != 0))
        high[ties] = np.nextafter(high[ties], low[ties] * np.inf)
        got, nearest = function_named(name)(x), high.astype(np.float32)
    return x[(got.view(np.int32) != nearest.view(np.int32)) & ~(np.isnan(got) & np.isnan(nearest))]


def _job(job: tuple[str, int]) -> Tally:
    name, first = job
    wrong, inputs = [], 0
    for start in range(first, first + JOB, CHUNK):
        x = (np.arange(CHUNK, dtype=np.uint32) + np.uint32(start)).view(np.float32)
        wrong += misrounded(name, x)[:100].tolist()
        inputs += len(x)
    return Tally(name, inputs, wrong)


def tallies(names: Sequence[str]) -> list[Tally]:
    if unknown := [name for name in names if name not in TRUE_VALUES]:
        raise ValueError(f"--exhaustive is for {', '.join(TRUE_VALUES)}, not for {unknown[0]}")
    names = names or list(TRUE_VALUES)
    done = in_processes(_job, [(name, first) for name in names for first in range(0, INPUTS, JOB)], "exhaustive")
    parts = {name: [tally for tally in done if tally.function == name] for name in names}
    return [Tally(name, sum(t.inputs for t in own), [x for t in own for x in t.wrong]) for name, own in parts.items()]
