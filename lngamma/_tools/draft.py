"""Compiles a formula while it is being written (docs/formulas.md)."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from .._compiler.recipe import Recipe
from .._compiler.ufuncs import make_ufunc

_numbers = itertools.count()


def ufunc_of(formula: Callable[..., Any], *signatures: str) -> np.ufunc:
    """The signatures are as in `numpy.ufunc.types`, such as "dD->D". Nothing is written to the cache."""
    return make_ufunc(formula.__name__, Recipe(f"draft{next(_numbers)}:{formula.__name__}", signatures, formula))
