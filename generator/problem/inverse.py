"""The function whose Laplace transform a user gives."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ..bromwich import DOUBLES
from ..errors import FitError, NeedsDoubles
from ..precision import EPS, Array
from .callables import Sampled
from .expansion import expansion, precise
from .goal import Goal
from .inversion import Inversion

TRIAL = np.array([0.7 + 0.4j, 1.9 + 2.3j, 0.2 + 5.1j])
QUIET_PERIOD = 16.0  # for a formula that cancels: nearly three times the terms, and a 40th of the noise


def require_decay(transform: Sampled) -> None:
    """F(z) tends to 0 unless f has a delta at 0. At a power of two, a formula that cancels gives 0, and not noise."""
    far = abs(transform(2.0 ** np.arange(20, 201, 20) + 0j)).reshape(10, -1).max(axis=1)
    if len(far := far[np.isfinite(far)]) > 1 and far[-1] >= 0.9 * far[-2] > 0:
        raise FitError(
            "the transform does not decay as z grows, so its function has a delta at 0, which no sum can follow: "
            "subtract the limit of F"
        )


class Inverse:
    """In doubles, as a `Source` for the survey."""

    takes_arrays, may_cancel = True, False

    def __init__(
        self, laplace: Callable[[Array], Array], goal: Goal, advance: Callable[[], Any] = lambda: None
    ) -> None:
        """`advance` is called for each series."""
        self.advance = advance
        self.laplace, self._transform = laplace, Sampled(laplace, TRIAL, "transform")
        self.shape, self.has_rounding = self._transform.shape, True
        above, below = self._transform(TRIAL), self._transform(TRIAL.conj())
        if not np.isfinite(above).any():
            raise FitError(f"the transform is undefined at z = {TRIAL[0]}, and must be defined for Re z > 0")
        self._is_complex = bool((abs(above - below.conj()) > 1e-13 * abs(above).max()).any())
        require_decay(self._transform)
        self._goal, near_0 = goal, None
        if not self._transform.has_rounding and not self.shape:
            with suppress(NeedsDoubles):
                near_0 = expansion(precise(laplace), goal.shift, goal.interval[1], EPS)
        self.inversion = Inversion(self._columns, goal, DOUBLES, near_0)
        if self.inversion.patch and not near_0:
            self.inversion = Inversion(self._columns, goal, DOUBLES._replace(period=QUIET_PERIOD))
        self._start = self.inversion.start()

    def size(self) -> float:
        """About that of f on the interval, of which z·F(z) is a weighted mean."""
        start, end = self._goal.interval
        z = 1 / np.geomspace(max(start, min(end, 1) * 2.0**-60), min(end, max(start, 1) * 2.0**60), 100)
        return float(np.nanmax(abs(z * self._transform(z + self._goal.growth + 0j))))

    def _columns(self, z: Array) -> Array:
        """The transforms of the real and the imaginary parts."""
        self.advance()
        above = self._transform(z).reshape(len(z), -1)
        if not self._is_complex:
            return above
        below = self._transform(z.conj()).reshape(len(z), -1).conj()
        return np.stack([above + below, (above - below) / 1j], axis=2).reshape(len(z), -1) / 2

    def __call__(self, x: Array) -> Array:
        values = np.tile(self._start, (len(x), 1))
        if (x > 0).any():
            values[x > 0] = self.inversion.values(x[x > 0])
        return (values.view(complex) if self._is_complex else values).reshape(len(x), *self.shape)
