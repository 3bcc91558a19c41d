"""A user's function as one of an array of doubles, whether it is written with NumPy, `math` or mpmath."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath
import numpy as np

from ..errors import FitError
from ..precision import Array, own_precision, working_digits
from .probe import careful, limit_at_0

DIGITS = 24  # for a function of mpmath numbers
UNDEFINED = (ArithmeticError, ValueError)  # what a function of one number raises where NumPy would give NaN or inf


def _as_array(value: Any) -> Array:
    """A number, an array, a nested list or an mpmath matrix."""
    if isinstance(value, mpmath.matrix):
        value = list(value) if value.cols == 1 else value.tolist()
    array = np.asarray(value)
    if array.dtype.kind not in "biufcO" or any(isinstance(item, str | None) for item in array.flat[:1]):
        raise TypeError
    return array.astype(complex)


def _is_mpmath(value: Any) -> bool:
    items = [value] if isinstance(value, mpmath.matrix) else np.asarray(value, dtype=object).flat
    return any(isinstance(item, mpmath.mpf | mpmath.mpc | mpmath.matrix) for item in items)


class Sampled:
    """Gives NaN where the function is undefined, and inf where it overflows. A value's own axes come last."""

    def __init__(self, function: Callable[[Any], Any], trial: Array, name: str = "function") -> None:
        """`trial` has a few points of the interval or of the plane, on which the function shows what it takes."""
        self._function, self._name = function, name
        shape = self._shape_on_arrays(trial)
        self.takes_arrays, self.has_rounding = shape is not None, True
        self._scalar: Callable[[Any], Any] = function
        if not self.takes_arrays and (result := self._first_result(trial)) is not None:
            self.has_rounding = not _is_mpmath(result)
            self._scalar = partial(_at_an_mpmath_number, function if self.has_rounding else _careful(function, result))
        with working_digits(DIGITS), np.errstate(all="ignore"):
            self.shape = max((self._one(x).shape for x in trial.tolist()), key=len) if shape is None else shape
        if self.shape and name == "weight":
            raise ValueError(f"the weight must be a number, and not of the shape {self.shape}")

    @property
    def may_cancel(self) -> bool:
        return self.has_rounding

    def _quietly(self, argument: Any) -> Array | None:
        try:
            with own_precision(), np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                result = np.asarray(self._function(argument))
        except Exception:
            return None  # if the fault is the function's own, it comes again for a single number
        return result if result.dtype.kind in "biufc" else None

    def _shape_on_arrays(self, trial: Array) -> tuple[int, ...] | None:
        """None unless the first axis has the points. Two lengths tell that from an axis of the value."""
        many, fewer = self._quietly(trial.copy()), self._quietly(trial[:-1].copy())
        if many is None or fewer is None or many.shape[:1] != trial.shape or fewer.shape != many[:-1].shape:
            return None
        return many.shape[1:]

    def _first_result(self, trial: Array) -> Any:
        """For an mpmath number; None if the function takes none."""
        results = []
        for x in trial.tolist():
            try:
                with own_precision(), np.errstate(all="ignore"):
                    results.append(self._function(mpmath.mpmathify(x)))
            except UNDEFINED:
                results.append(mpmath.nan)
            except (TypeError, AttributeError):
                return None
        defined = [result for result in results if result is not mpmath.nan] or results
        return next(filter(_is_mpmath, defined), defined[0])

    def _one(self, x: complex) -> Array:
        try:
            value = self._scalar(x)
        except UNDEFINED as error:
            return np.array(math.inf if isinstance(error, OverflowError) else math.nan, complex)
        try:
            return _as_array(value)
        except (TypeError, ValueError):
            raise FitError(f"the {self._name} must return a number, not a {type(value).__name__}") from None

    def __call__(self, x: Array) -> Array:
        with own_precision(), np.errstate(all="ignore"):
            if self.takes_arrays and len(x):
                values = np.asarray(self._function(x.copy()))
            else:
                values = np.empty((len(x), *self.shape), complex)
                with working_digits(DIGITS):
                    for k, value in enumerate(map(self._one, x.tolist())):
                        if value.ndim and value.shape != self.shape:
                            raise FitError(f"the {self._name}'s values have two shapes, {self.shape} and {value.shape}")
                        values[k] = value
            return values.astype(complex) if values.imag.any() else values.real.astype(float)


def _at_an_mpmath_number(function: Callable[[Any], Any], x: complex) -> Any:
    return function(mpmath.mpmathify(x))


def _careful(function: Callable[[Any], Any], example: Any) -> Callable[[Any], Any]:
    """With more digits where a formula may cancel: near 0, and for a transform also far out."""
    is_number = isinstance(example, mpmath.mpf | mpmath.mpc)
    on_the_line = careful(function)

    def exact(x: Any) -> Any:
        if isinstance(x, mpmath.mpc) or not is_number:
            return with_room(function, x) if x else mpmath.nan
        return on_the_line(x) if x else limit_at_0(on_the_line)

    return exact


def with_room(function: Callable[[Any], Any], z: Any) -> Any:
    """With enough more digits for a difference such as √(z² + 1) − z or 1 − exp(−z)."""
    with mpmath.extraprec(10 + 3 * abs(mpmath.mag(z))):
        return function(z)
