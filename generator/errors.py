"""What can go wrong in a fit."""

from __future__ import annotations

from typing import Any


class FitError(Exception):
    """No acceptable sum was found. The message says what to change."""


class Breakdown(FitError):
    """The method failed on one choice of nodes; another choice may succeed."""


class PrecisionLoss(Breakdown):
    """The sum fails its own interpolation conditions. More digits may help."""


class NeedsDoubles(FitError):
    """The function cannot be fitted in multiprecision."""


class ToleranceError(FitError):
    """The tolerance is out of reach. `best` is the most accurate `ExpSum` found, or None."""

    def __init__(self, message: str, best: Any = None) -> None:
        super().__init__(message)
        self.best = best
