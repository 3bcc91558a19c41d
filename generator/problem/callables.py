"""A user's function as one of an array of doubles, whether it is written with NumPy, `math` or mpmath."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np

from ..errors import FitError
from ..precision import Array, own_precision, working_digits
from .probe import careful, limit_at_0

DIGITS = 24  # for a function of mpmath numbers
UNDEFINED = (ArithmeticError, ValueError)  # what a function of one number raises where NumPy would give NaN or inf


class Sampled:
    """Gives NaN where the function is undefined, and inf where it overflows."""

    def __init__(self, function: Callable[[Any], Any], trial: Array, name: str = "function") -> None:
        """`trial` has a few points of the interval, on which the function shows what it takes."""
        self._function, self._name = function, name
        self.takes_arrays, self.has_rounding = self._works_on(trial), True
        self._scalar: Callable[[float], Any] = function
        if not self.takes_arrays and (result := self._first_result(trial)) is not None:
            self.has_rounding = not isinstance(result, mpmath.mpf | mpmath.mpc)
            exact = function if self.has_rounding else careful(function)
            self._scalar = lambda x: exact(mpmath.mpf(x)) if x or self.has_rounding else limit_at_0(exact)

    def _works_on(self, trial: Array) -> bool:
        try:
            with own_precision(), np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                result = np.asarray(self._function(trial.copy()))
        except Exception:
            return False  # if the fault is the function's own, it comes again for a single number
        return result.shape == trial.shape and result.dtype.kind in "biufc"

    def _first_result(self, trial: Array) -> Any:
        """For an mpmath number; None if the function takes none."""
        results = []
        for x in trial:
            try:
                with own_precision(), np.errstate(all="ignore"):
                    results.append(self._function(mpmath.mpf(x)))
            except UNDEFINED:
                results.append(mpmath.nan)
            except (TypeError, AttributeError):
                return None
        return next((result for result in results if isinstance(result, mpmath.mpf | mpmath.mpc)), results[0])

    def _one(self, x: float) -> complex:
        try:
            value = self._scalar(x)
        except UNDEFINED as error:
            return math.inf if isinstance(error, OverflowError) else math.nan
        try:
            return complex(None if isinstance(value, str) else value)  # type: ignore[arg-type]
        except TypeError:
            raise FitError(f"the {self._name} must return a number, not a {type(value).__name__}") from None

    def __call__(self, x: Array) -> Array:
        with own_precision(), np.errstate(all="ignore"):
            if self.takes_arrays and len(x):
                values = np.asarray(self._function(x.copy()))
            else:
                with working_digits(DIGITS):
                    values = np.array([self._one(point) for point in x.tolist()], dtype=complex)
            return values.astype(complex) if values.imag.any() else values.real.astype(float)
