"""Approximation of functions on [0, ∞) by sums of exponentials, and the maker of lngamma's tables."""

from .distribution import cdf
from .errors import FitError, ToleranceError
from .fitting import fit, fit_samples
from .sums.expsum import ExpSum

__all__ = ["ExpSum", "FitError", "ToleranceError", "cdf", "fit", "fit_samples"]
