"""Sums with equally spaced rates, for a short interval on which the best rates would grow."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import gmpy2

from ..measurement.residual import Residual
from ..precision import Big, Terms, current_digits, to_big, to_mp, working_digits

SPREAD = 8  # over the interval the fastest term falls by exp(−SPREAD); less gives fewer terms and larger c
MOST_TERMS = 40  # a function that needs more is not smooth on the interval


def _interpolant(points: list[Big], values: list[Big]) -> list[Big]:
    """The coefficients of the polynomial through the values, by Newton's divided differences."""
    for order in range(1, len(points)):
        tail = zip(values[order:], values[order - 1 :], points[order:], points, strict=False)
        values = values[:order] + [(a - b) / (s - t) for a, b, s, t in tail]
    result: list[Big] = []
    for point, value in zip(reversed(points), reversed(values), strict=True):
        result = [a - point * b for a, b in zip([value, *result], [*result, 0], strict=True)]
    return result


class SpacedSums:
    """A `GreedySums` whose degree k is t times a polynomial in t = exp(−hx), through f at k Chebyshev points."""

    def __init__(self, residual: Residual) -> None:
        self._residual = residual
        self.estimate = cache(self._error)

    def _sum(self, count: int) -> Terms:
        (start, end), f = self._residual.goal.interval, self._residual.target.function
        with working_digits(current_digits() + 3 * count):
            h = gmpy2.mpfr(SPREAD) / (count * (end - start))
            high, low = gmpy2.exp(-h * start), gmpy2.exp(-h * end)
            angles = (gmpy2.const_pi() * (k + 0.5) / count for k in range(count))
            points = [(high + low + (high - low) * gmpy2.cos(angle)) / 2 for angle in angles]
            coefficients = _interpolant(points, [to_big(f(to_mp(-gmpy2.log(t) / h))) / t for t in points])
            return [(gmpy2.mpc(c), gmpy2.mpc(h * k)) for k, c in enumerate(coefficients, 1)]

    def _error(self, degree: int) -> float:
        """What refinement may reach, as for a `GreedySums`."""
        return self._residual.sample(self._sum(degree)).norm() / 10

    def reaches(self, degree: int) -> bool:
        return degree <= MOST_TERMS

    def is_exact(self, degree: int) -> bool:
        return False

    def sums(self, degree: int) -> Iterator[Terms]:
        yield self._sum(degree)
