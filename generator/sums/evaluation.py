"""Evaluates a sum in the cheapest arithmetic that its cancellation allows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import gmpy2
import mpmath
import numpy as np
from numpy.typing import NDArray

from ..precision import to_big, to_mp, vector, working_digits

Parts = Callable[[Any, Any, Any], Any]  # (exp, λ, argument) -> the terms, without their coefficients
CHUNK = 2048  # points at a time, which bounds the temporaries
ALWAYS_ALLOWED = 2.0**-45  # rounding error, as a share of the sum's largest value


def _exponentials(exp: Any, rates: Any, x: Any) -> Any:
    return exp(-rates * x)


def _fractions(_exp: Any, rates: Any, z: Any) -> Any:
    return 1 / (z + rates)


def _rounded(values: NDArray[Any], dtype: Any) -> NDArray[Any]:
    high = values.astype(complex)
    return high.astype(dtype) + (values - high.astype(object)).astype(complex)


class Evaluator:
    def __init__(self, c: NDArray[Any], rates: NDArray[Any], digits: int, error: float, is_real: bool) -> None:
        """Rounding may add a tenth of `error`."""
        self._digits, self._is_real, self._shape = digits, is_real, c.shape[1:]
        self._exact = [c.reshape(len(c), -1), rates]
        with working_digits(digits):
            self._tiers = [[_rounded(column, dtype) for column in self._exact] for dtype in (complex, np.clongdouble)]
            rates = self._tiers[0][1]
            lives = 1 / abs(rates.real).clip(1e-100)
            x = np.geomspace(0.01 / abs(rates).max().clip(1e-100), 5 * lives.max(), 40)
            x = x[x * rates.real.min() > -1]
            size = max(
                (abs(self._precise(_exponentials, gmpy2.mpfr(point)).astype(complex)).max() for point in x), default=0
            )
        self._allowed = max(error / 10, ALWAYS_ALLOWED * size)

    def values(self, x: Any) -> Any:
        return self._evaluate(_exponentials, x, lambda total: np.maximum(self._allowed, ALWAYS_ALLOWED * abs(total)))

    def transform(self, z: Any) -> Any:
        return self._evaluate(_fractions, z, lambda total: ALWAYS_ALLOWED * abs(total))

    def _precise(self, parts: Parts, argument: Any) -> Any:
        c, rates = self._exact
        return parts(np.frompyfunc(gmpy2.exp, 1, 1), rates, vector([argument])) @ c

    def _evaluate(self, parts: Parts, argument: Any, allowed: Callable[[Any], Any]) -> Any:
        if hasattr(argument, "_mpf_") or hasattr(argument, "_mpc_"):
            with working_digits(max(self._digits, mpmath.mp.dps + 20)):
                is_complex = hasattr(argument, "_mpc_") or not self._is_real
                totals = [to_mp(z if is_complex else z.real) for z in self._precise(parts, to_big(argument))]
            return vector(+total for total in totals).reshape(self._shape)[()]
        points = np.asarray(argument)
        if points.dtype.kind == "O":
            values = [self._evaluate(parts, point, allowed) for point in points.flat]
            return np.array(values, dtype=object).reshape(points.shape + self._shape)[()]
        if points.dtype.kind not in "biufc":
            raise TypeError(f"a sum cannot be evaluated on an array of {points.dtype}")
        kind = complex if points.dtype.kind == "c" else float
        result = np.empty((points.size, self._exact[0].shape[1]), kind if self._is_real else complex)
        for start in range(0, points.size, CHUNK):
            chunk = self._chunk(parts, points.flat[start : start + CHUNK].astype(kind), allowed)
            result[start : start + CHUNK] = chunk if result.dtype.kind == "c" else chunk.real
        return result.reshape(points.shape + self._shape)[()]

    def _chunk(self, parts: Parts, points: NDArray[Any], allowed: Callable[[Any], Any]) -> NDArray[Any]:
        """[point, entry]. The rounding is judged next to the largest entry."""
        totals, doubtful = np.empty((len(points), self._exact[0].shape[1]), complex), np.arange(len(points))
        with np.errstate(all="ignore"):
            for c, rates in self._tiers:
                terms = parts(np.exp, rates, points[doubtful, None])
                totals[doubtful] = terms @ c
                rounding = np.finfo(c.dtype).eps * (abs(terms) @ abs(c).max(axis=1))
                doubtful = doubtful[rounding > allowed(abs(totals[doubtful]).max(axis=1))]
        with working_digits(self._digits):
            for k in doubtful:
                totals[k] = self._precise(parts, gmpy2.mpc(points[k].item()))
        c, rates = self._tiers[0]
        if ((rates.real > 0) | (rates == 0)).all():  # ∞ times an imaginary or zero rate has no value
            totals[points == np.inf] = c[rates == 0].sum(axis=0) if parts is _exponentials else 0
        return totals
