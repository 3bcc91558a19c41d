"""Sums of exponentials that approximate functions or model measured curves, and the maker of lngamma's tables."""

from .distribution import cdf
from .errors import FitError, ToleranceError
from .estimation.estimating import estimate
from .estimation.result import Estimate
from .fitting import fit, fit_samples
from .sums.expsum import ExpSum

__all__ = ["Estimate", "ExpSum", "FitError", "ToleranceError", "cdf", "estimate", "fit", "fit_samples"]
