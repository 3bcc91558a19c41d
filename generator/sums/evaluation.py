"""Evaluates a sum in the cheapest arithmetic that its cancellation allows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import gmpy2
import mpmath
import numpy as np
from numpy.typing import NDArray

from ..precision import Terms, to_big, to_mp, vector, working_digits

Parts = Callable[[Any, Any, Any, Any], Any]  # (exp, c, λ, argument) -> the terms
CHUNK = 2048  # points at a time, which bounds the temporaries
ALWAYS_ALLOWED = 2.0**-45  # rounding error, as a share of the sum's largest value


def _exponentials(exp: Any, c: Any, rates: Any, x: Any) -> Any:
    return c * exp(-rates * x)


def _fractions(_exp: Any, c: Any, rates: Any, z: Any) -> Any:
    return c / (z + rates)


def _rounded(values: NDArray[Any], dtype: Any) -> NDArray[Any]:
    high = values.astype(complex)
    return high.astype(dtype) + (values - high.astype(object)).astype(complex)


class Evaluator:
    def __init__(self, terms: Terms, digits: int, error: float, is_real: bool) -> None:
        """Rounding may add a tenth of `error`."""
        self._digits, self._is_real = digits, is_real
        self._exact = [vector(column) for column in zip(*terms, strict=True)]
        with working_digits(digits):
            self._tiers = [[_rounded(column, dtype) for column in self._exact] for dtype in (complex, np.clongdouble)]
            rates = self._tiers[0][1]
            lives = 1 / abs(rates.real).clip(1e-100)
            x = np.geomspace(0.01 / abs(rates).max().clip(1e-100), 5 * lives.max(), 40)
            x = x[x * rates.real.min() > -1]
            size = max((abs(complex(self._precise(_exponentials, gmpy2.mpfr(point)))) for point in x), default=0)
        self._allowed = max(error / 10, ALWAYS_ALLOWED * size)

    def values(self, x: Any) -> Any:
        return self._evaluate(_exponentials, x, lambda total: np.maximum(self._allowed, ALWAYS_ALLOWED * abs(total)))

    def transform(self, z: Any) -> Any:
        return self._evaluate(_fractions, z, lambda total: ALWAYS_ALLOWED * abs(total))

    def _precise(self, parts: Parts, argument: Any) -> Any:
        c, rates = self._exact
        return parts(np.frompyfunc(gmpy2.exp, 1, 1), c, rates, vector([argument])).sum()

    def _evaluate(self, parts: Parts, argument: Any, allowed: Callable[[Any], Any]) -> Any:
        if hasattr(argument, "_mpf_") or hasattr(argument, "_mpc_"):
            with working_digits(max(self._digits, mpmath.mp.dps + 20)):
                total = self._precise(parts, to_big(argument))
                total = to_mp(total if hasattr(argument, "_mpc_") or not self._is_real else total.real)
            return +total
        points = np.asarray(argument)
        if points.dtype.kind == "O":
            return np.frompyfunc(lambda point: self._evaluate(parts, point, allowed), 1, 1)(points)
        if points.dtype.kind not in "biufc":
            raise TypeError(f"a sum cannot be evaluated on an array of {points.dtype}")
        kind = complex if points.dtype.kind == "c" else float
        result = np.empty(points.size, kind if self._is_real else complex)
        for start in range(0, points.size, CHUNK):
            totals = self._chunk(parts, points.flat[start : start + CHUNK].astype(kind), allowed)
            result[start : start + CHUNK] = totals if result.dtype.kind == "c" else totals.real
        return result.reshape(points.shape)[()]

    def _chunk(self, parts: Parts, points: NDArray[Any], allowed: Callable[[Any], Any]) -> NDArray[Any]:
        totals, doubtful = np.empty(len(points), complex), np.arange(len(points))
        with np.errstate(all="ignore"):
            for c, rates in self._tiers:
                terms = parts(np.exp, c, rates, points[doubtful, None])
                totals[doubtful] = terms.sum(axis=1)
                doubtful = doubtful[np.finfo(c.dtype).eps * abs(terms).sum(axis=1) > allowed(totals[doubtful])]
        with working_digits(self._digits):
            totals[doubtful] = [complex(self._precise(parts, gmpy2.mpc(point))) for point in points[doubtful].tolist()]
        c, rates = self._tiers[0]
        if ((rates.real > 0) | (rates == 0)).all():  # ∞ times an imaginary or zero rate has no value
            totals[points == np.inf] = c[rates == 0].sum() if parts is _exponentials else 0
        return totals
