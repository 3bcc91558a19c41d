"""The error of a sum, sampled on a grid that adapts to it."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from typing import Any, NamedTuple

import gmpy2
import mpmath
import numpy as np

from ..errors import FitError
from ..precision import EPS, Array, Big, Terms, current_digits, tiny, to_big, to_mp, vector
from ..problem.goal import Goal
from ..problem.target import Target
from .basis import Basis

POINTS_A_WAVE = 6  # between two extrema of the error; the largest sample is then within 4% of the peak
FINE_FACTOR = 7  # the final measure is this much denser; as it is odd, six in seven of its points are new
MOST_POINTS = 2**12  # in one octave
NEGLIGIBLE = 1e-3  # of the error
LAST_OCTAVE = 400


class Segment(NamedTuple):
    """The points start + k·length/size for k < size."""

    start: float
    length: float
    size: int


class Sample(NamedTuple):
    segments: list[Segment]
    x: Array
    errors: Array  # weighted; a norm of two curves has one after the other
    lengths: Array | None  # an integral norm's quadrature weights
    root: float = 1.0  # as in `Goal`

    def norm(self, errors: Array | None = None) -> float:
        sizes = abs(self.errors if errors is None else errors)
        total = sizes.max()
        if self.lengths is not None and 0 < total < math.inf:
            total *= ((sizes / total) ** (1 / self.root) @ self.lengths) ** self.root
        return math.inf if math.isnan(total) else float(total)


def rounding_error(terms: Terms) -> float:
    """About what evaluating the sum in doubles adds to its error."""
    return EPS * float(sum(abs(c) for c, _ in terms))


def _sum_on(segment: Segment, origin: float, terms: Terms) -> Array:
    """On equally spaced points each exponential is a running product."""
    start, step = gmpy2.mpfr(origin) + segment.start, gmpy2.mpfr(segment.length) / segment.size
    firsts = [(c * (2 if rate.imag else 1) * gmpy2.exp(-rate * start), rate) for c, rate in terms if rate.imag >= 0]
    threshold = tiny() * max(abs(c) for c, _ in terms)
    total = np.zeros(segment.size, dtype=object)
    for first, rate in firsts:
        if abs(first) > threshold or rate.real < 0:
            factors = np.full(segment.size, gmpy2.exp(-(rate if rate.imag else rate.real) * step), dtype=object)
            factors[0] = first if rate.imag else first.real
            total += np.multiply.accumulate(factors)
    return vector(value.real for value in total)


class Residual:
    """Measures sums against one function. It keeps the function's values, so that a search pays for them once.

    The grid is uniform within each octave of the distance from the interval's left end.
    """

    def __init__(self, target: Target, goal: Goal) -> None:
        self.target, self.goal = target, goal
        self._origin, self._end = goal.interval[0], goal.interval[1] - goal.interval[0]
        self._unit = self._end if self._end < math.inf else target.scale
        self._orders = 2 if goal.norm == "eta" else 1
        self._values: dict[tuple[int, int, Big], Big] = {}
        self._tables: dict[tuple[int, Segment], tuple[Array, Array, Array]] = {}

    def _value(self, x: Big, order: int) -> Big:
        key = current_digits(), order, x
        if key not in self._values:
            f, point = self.target.function, to_mp(x)
            self._values[key] = to_big(mpmath.diff(f, point, direction=1) if order else f(point))
        return self._values[key]

    def _mixing(self, x: Array) -> Array:
        """[curve, order, point]: each curve is a weighted sum of the error and its derivative."""
        if self.goal.norm == "eta":  # the paper's η₁ and η₂
            return np.array([[2 * x * x, 0 * x], [6 * x, 2 * x * x]])
        if self.goal.weight is None:
            return np.ones((1, 1, len(x)))
        return np.array([[[weight_at(self.goal, point) for point in x]]])

    def _table(self, segment: Segment) -> tuple[Array, Array, Array]:
        """f and, if needed, f′ on the segment, exactly and in doubles; and the weights."""
        key = current_digits(), segment
        if key not in self._tables:
            start, length = gmpy2.mpfr(self._origin) + segment.start, gmpy2.mpfr(segment.length)
            x = vector(start + length * k / segment.size for k in range(segment.size))
            values = np.array([vector(self._value(point, order) for point in x) for order in range(self._orders)])
            self._tables[key] = values, values.astype(float), self._mixing(x.astype(float))
        return self._tables[key]

    def _points(self, segment: Segment) -> Array:
        return self._origin + segment.start + segment.length * np.arange(segment.size) / segment.size

    def _errors(self, segment: Segment, terms: Terms, doubles: Array | None) -> Array:
        exact, rounded, mixing = self._table(segment)
        orders = range(self._orders)
        if doubles is None:
            sums = [_sum_on(segment, self._origin, [(c * (-r) ** order, r) for c, r in terms]) for order in orders]
            plain = (exact - np.array(sums)).astype(float)
        else:
            c, rates = doubles
            waves = np.exp(-rates * self._points(segment)[:, None])
            plain = rounded - [(waves * (c * (-rates) ** order)).real.sum(axis=1) for order in orders]
        return np.asarray((mixing * plain).sum(axis=1))

    def _share(self, segment: Segment, errors: Array) -> float:
        """What a segment adds to the norm."""
        return float(abs(errors).mean() * segment.length**self.goal.root if self.goal.root else abs(errors).max())

    def _octaves(self, terms: Terms, doubles: Array | None, count: int) -> dict[Segment, Array]:
        """From below the fastest term out to where both f and the sum have stopped mattering."""
        finest = min(1 / max(float(abs(rate)) for _, rate in terms), self.target.scale / 4, self._unit / 4)
        start = math.ldexp(self._unit, math.floor(math.log2(min(finest, self.target.onset) / self._unit)))
        found = {(first := Segment(0.0, start, count)): self._errors(first, terms, doubles)}
        slowest = min(float(rate.real) for _, rate in terms)
        worst, quiet = self._share(first, found[first]), 0
        while start < self._end and quiet < 2:
            if start > math.ldexp(self._unit, LAST_OCTAVE):
                raise FitError(f"the {self.goal.norm} error does not fall off as x grows: give a finite interval")
            segment = Segment(start, start, count)
            found[segment] = self._errors(segment, terms, doubles)
            worst = max(worst, share := self._share(segment, found[segment]))
            beyond = start > max(self.target.extent, self.target.scale) and start * slowest > 1
            quiet = quiet + 1 if beyond and not share > NEGLIGIBLE * worst else 0
            start *= 2
        if start == self._end:
            last = Segment(start, 0.0, 1)
            found[last] = self._errors(last, terms, doubles)
        return found

    def _sample(self, terms: Terms, doubles: Array | None, factor: int, noise: float) -> Sample:
        found = self._octaves(terms, doubles, self.target.density)
        worst = max(self._share(*item) for item in found.items())
        segments, parts = [], []
        for segment, errors in found.items():
            if segment.length and self._share(segment, errors) > 10 * NEGLIGIBLE * worst:
                while segment.size < min(MOST_POINTS, POINTS_A_WAVE * _extrema(errors)) and abs(errors).max() > noise:
                    errors = self._errors(segment := segment._replace(size=2 * segment.size), terms, doubles)
            if segment.length and factor > 1:
                errors = self._errors(segment := segment._replace(size=factor * segment.size), terms, doubles)
            segments.append(segment)
            parts.append(errors)
        x = np.concatenate([self._points(segment) for segment in segments])
        lengths = np.convolve(np.diff(x), [0.5, 0.5]) if self.goal.root else None
        return Sample(segments, x, np.concatenate(parts, axis=1).ravel(), lengths, self.goal.root)

    def sample(self, terms: Terms, fine: bool = False) -> Sample:
        """Doubles are used while the error is far above their rounding. A fine sample never uses them."""
        noise = rounding_error(terms) / NEGLIGIBLE
        with np.errstate(all="ignore"):
            if not fine:
                sample = self._sample(terms, np.array(terms, dtype=complex).T, 1, noise)
                mixing = np.concatenate([self._table(segment)[2] for segment in sample.segments], axis=2)
                peak = abs(sample.errors).argmax()
                if abs(sample.errors[peak]) > noise * abs(mixing).sum(axis=1).flat[peak]:
                    return sample
            return self._sample(terms, None, FINE_FACTOR if fine else 1, noise / EPS * float(tiny()))

    def measure(self, terms: Terms) -> float:
        """The error to report: from the fine sample, with the largest peak refined to its maximum."""
        sample = self.sample(terms, fine=True)
        error = sample.norm()
        if sample.lengths is None:
            x, k = list(sample.x - self._origin), int(abs(sample.errors).argmax()) % len(sample.x)
            for _ in range(8):
                left, right = max(0.0, x[max(k - 1, 0)]), x[min(k + 1, len(x) - 1)]
                sizes = abs(self._errors(zoom := Segment(left, right - left, 12), terms, None)).max(axis=0)
                x, k = [*self._points(zoom) - self._origin, right], int(sizes.argmax())
                error = max(error, float(sizes.max()))
        return float(error)

    def response(self, basis: Basis, sample: Sample) -> Array:
        """[row of the sample, function]: what each function of the basis would take off the errors."""
        values = basis.values(self._origin, sample.segments)
        orders = np.array([values, values @ basis.matrix.T][: self._orders])
        mixing = np.concatenate([self._table(segment)[2] for segment in sample.segments], axis=2)
        return np.asarray(np.einsum("cop,opf->cpf", mixing, orders).reshape(-1, values.shape[1]))


def _called(weight: Callable[[Any], Any], x: float) -> float:
    try:
        return float(weight(mpmath.mpf(x)))
    except (TypeError, AttributeError):  # it is written with NumPy
        return float(weight(float(x)))


def weight_at(goal: Goal, x: float) -> float:
    try:
        weight = _called(goal.weight, x) if goal.weight else 1.0
    except OverflowError:
        weight = math.inf
    except (ArithmeticError, TypeError):
        weight = math.nan
    if weight == math.inf:
        raise ValueError(f"the weight is beyond the range of doubles at x = {x:.4g}: shorten the interval")
    if not weight >= 0:
        raise ValueError(f"the weight must be real, defined and at least 0, and at x = {x:.4g} it is not")
    return weight


def _extrema(errors: Array) -> int:
    slopes = np.sign(np.diff(errors, axis=1))
    return int((slopes[:, 1:] * slopes[:, :-1] < 0).sum(axis=1).max())


def rounded_up(error: float) -> float:
    """An error as it is reported."""
    return float(Context(prec=3, rounding=ROUND_CEILING).create_decimal(error * 1.001))
