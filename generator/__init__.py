"""Approximation of functions on [0, ∞) by sums of exponentials, and the maker of lngamma's tables."""

from .errors import FitError, ToleranceError
from .fitting import fit
from .sums.expsum import ExpSum

__all__ = ["ExpSum", "FitError", "ToleranceError", "fit"]
