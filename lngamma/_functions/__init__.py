"""The formulas, one function a module, each for real and complex numbers."""

from . import (
    binomials,
    derivatives,
    differences,
    gamma,
    inverse,
    logarithms,
    multivariate,
    pairs,
    polygamma,
    ratios,
    sums,
)

__all__ = [
    "binomials",
    "derivatives",
    "differences",
    "gamma",
    "inverse",
    "logarithms",
    "multivariate",
    "pairs",
    "polygamma",
    "ratios",
    "sums",
]
