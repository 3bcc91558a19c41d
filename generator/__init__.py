"""Approximation of functions on [0, ∞) by sums of exponentials, and the maker of lngamma's tables."""

from .errors import FitError, ToleranceError
from .expsum import ExpSum
from .fitting import fit

__all__ = ["ExpSum", "FitError", "ToleranceError", "fit"]
