"""A fitting problem in doubles: values at points, and the constraints on a sum."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ..precision import EPS, Array
from .entries import Entries
from .goal import Goal

CHUNK = 2**13  # points at a time, which bounds the temporaries
LARGEST_EXPONENT = 600.0  # c·exp(λ·origin) must stay a double


class Sum(NamedTuple):
    """Σ c·exp(−λt). If it `is_real` only its real part counts, so one term with Im λ > 0 stands for a pair."""

    c: Array  # [term, column]. For complex values, a real sum has a column for each real and each imaginary part
    rates: Array
    is_real: bool

    @property
    def length(self) -> int:
        return count_terms(self.rates, self.is_real)

    def at(self, t: Array) -> Array:
        with np.errstate(all="ignore"):
            parts = [waves(t[start : start + CHUNK], self.rates) @ self.c for start in range(0, len(t) or 1, CHUNK)]
        return np.ascontiguousarray(np.concatenate(parts).real) if self.is_real else np.concatenate(parts)


def columns_of(y: Array, is_real: bool) -> Array:
    """The values as a sum has them."""
    return np.ascontiguousarray(y).view(float) if is_real else y


def count_terms(rates: Array, is_real: bool) -> int:
    return len(rates) + is_real * int(np.count_nonzero(rates.imag))


def waves(t: Array, rates: Array) -> Array:
    """[point, term]: exp(−λt), with 0 where that is far too small to count, as subnormal numbers are slow."""
    decay = np.multiply.outer(t, -rates.real)
    values = np.exp(np.maximum(decay, -700.0))
    values[decay < -700] = 0
    if (oscillatory := np.flatnonzero(rates.imag)).size:
        values = values.astype(complex)
        values[:, oscillatory] *= np.exp(1j * np.multiply.outer(t, -rates.imag[oscillatory]))
    return np.asarray(values)


class Points(NamedTuple):
    """In rising order of t, the distance from the origin. `lengths` are the shares of an integral or a mean."""

    t: Array
    y: Array  # [point, entry]
    weights: Array
    lengths: Array

    def residual(self, candidate: Sum) -> Array:
        """Weighted, in the sum's columns."""
        with np.errstate(all="ignore"):
            return np.asarray((columns_of(self.y, candidate.is_real) - candidate.at(self.t)) * self.weights[:, None])

    def sizes(self, residual: Array) -> Array:
        """[point, entry]."""
        entries = residual if residual.shape[1] == self.y.shape[1] else np.ascontiguousarray(residual).view(complex)
        return np.nan_to_num(abs(entries), nan=math.inf, posinf=math.inf)

    def errors(self, candidate: Sum) -> Array:
        """At each point, the largest over the entries."""
        return np.asarray(self.sizes(self.residual(candidate)).max(axis=1))

    def error(self, candidate: Sum, norm: str) -> float:
        return self.norm(self.sizes(self.residual(candidate)), norm)

    def norm(self, errors: Array, norm: str) -> float:
        """Of errors with a column for each entry, the largest of their norms."""
        largest = float(errors.max())
        if norm == "linf" or not 0 < largest < math.inf:
            return largest
        if norm == "l1":
            return float(np.max(self.lengths @ errors))
        return largest * math.sqrt(np.max(self.lengths @ (errors / largest) ** 2))

    def taken(self, index: Array) -> Points:
        return Points(*(column[index] for column in self))


@dataclass
class Bounds:
    """The bounds on the rates."""

    slowest: float  # of the real part
    fastest: float
    highest: float  # of the imaginary part
    span: float  # the t up to which the sum matters, so rates that differ by far less than its inverse look alike

    def __post_init__(self) -> None:
        self.fastest = max(self.fastest, 4 * self.slowest)


class Problem(Protocol):
    """A function or a table of data."""

    goal: Goal
    entries: Entries
    origin: float
    size: float  # the norm of the function itself
    ridge: float  # what a term of size 1 is taken to add to the error, which keeps terms from cancelling needlessly
    bounds: Bounds
    points: Points

    def uniform(self, step: float, count: int) -> Array:
        """Values at t = 0, step, 2·step, ..."""

    def admits(self, candidate: Sum, error: float) -> bool:
        """Whether a sum with this error at the points is free of overshoots between them."""

    def prepare(self, terms: int) -> None:
        """Make sure of enough points for a sum of this length."""

    def judge(self, candidate: Sum) -> float:
        """The error to report. The places where it is larger than at the points join the points."""

    def detail(self) -> Points:
        """All the data, of which `points` may be only a part."""


def has_real_sum(problem: Problem) -> bool:
    """Whether the rates are real or in conjugate pairs."""
    return problem.entries.symmetry == "hermitian" or not np.iscomplexobj(problem.points.y)


def fastest_for(origin: float, spacing: float) -> float:
    """The largest useful rate. A faster term would vanish within the first step, or its coefficient would overflow."""
    return min(1 / spacing, LARGEST_EXPONENT / abs(origin) if origin else math.inf)


def peaks_above(errors: Array, level: float, most: int) -> Array:
    """The places of the highest local maxima that pass this level."""
    padded = np.r_[0, errors, 0]
    found = np.flatnonzero((errors > level) & (errors >= padded[:-2]) & (errors >= padded[2:]))
    return found[np.argsort(-errors[found], kind="stable")[:most]]


def rounding(problem: Problem, candidate: Sum) -> float:
    """About what evaluating the sum in doubles adds to its error."""
    points = problem.points
    sizes = Sum(abs(candidate.c), candidate.rates.real.astype(complex), True).at(points.t)
    return EPS * points.norm(sizes * points.weights[:, None], problem.goal.norm)
