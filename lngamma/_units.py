"""Astropy's quantities. As with SciPy's functions, every argument must be dimensionless, and so is the result."""

from __future__ import annotations

import sys
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np


def _converters_and_unit(ufunc: np.ufunc, *given: Any) -> tuple[list[Any], Any]:
    units = sys.modules["astropy.units"]

    if not all(unit is None or unit.is_equivalent(units.one) for unit in given):
        raise units.UnitTypeError(f"Can only apply '{ufunc.__name__}' function to dimensionless quantities")
    return [None if unit is None or unit == units.one else partial(unit.to, units.one) for unit in given], units.one


def register(ufunc: np.ufunc) -> None:
    """An Astropy that keeps its helpers elsewhere still imports, and names the unknown ufunc itself."""
    getattr(sys.modules.get("astropy.units.quantity_helper"), "UFUNC_HELPERS", {})[ufunc] = _converters_and_unit
