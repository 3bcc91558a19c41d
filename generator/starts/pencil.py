"""ESPRIT: rates from equally spaced values, by the shift invariance of their Hankel matrix."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array
from ..problem.discrete import Problem, columns_of, has_real_sum
from ..refinement.projection import confined, upper_half

FEWEST, MOST = 300, 1500  # values
COLUMNS = 250  # more than any sum has terms


class Hankel:
    def __init__(self, values: Array, step: float, columns: int = COLUMNS) -> None:
        self._step = step
        self._is_real = not np.iscomplexobj(values)
        # The columns start all over the first half, without a common period, which would alias.
        half, width = (len(values) + 1) // 2, min((len(values) + 1) // 2, columns, max(100, len(values) // 5))
        shifts = np.sort(np.r_[0, 1 + np.random.default_rng(0).permutation(half - 1)[: width - 1]])
        places, entries = np.arange(len(values) - half + 1)[:, None] + shifts, values.reshape(len(values), -1)
        # All entries have the same rates, so each column may be another random mixture of them.
        count = entries.shape[1]
        mixtures = (
            np.random.default_rng(0).normal(size=(count, width)) / math.sqrt(count)
            if count > 1
            else np.ones((1, width))
        )
        hankel = (entries @ mixtures)[places, np.arange(width)] / (abs(values).max() or 1)
        self._basis, singular, _ = np.linalg.svd(hankel, full_matrices=False)
        # For each number of terms, about the root mean square that they leave, relative to the largest value.
        self.left = np.sqrt(np.cumsum(singular[::-1] ** 2)[::-1] / hankel.size)
        self.rank = min(int((singular > 1e-15 * singular[0]).sum()), len(self._basis) - 1)

    def needed(self, share: float) -> int:
        """The number of terms that reaches this relative error, or after which only noise is left."""
        flat = (self.left[:-8] < 0.03 * self.left[0]) & (self.left[8:] > 0.7 * self.left[:-8])
        return int(min([self.rank, *np.flatnonzero(self.left <= share)[:1], *np.flatnonzero(flat)[:1]]))

    def rates(self, terms: int) -> Array:
        basis = self._basis[:, :terms]
        ratios = np.linalg.eigvals(np.linalg.lstsq(basis[:-1], basis[1:], rcond=None)[0]).astype(complex)
        if self._is_real:
            ratios = np.where(ratios.imag == 0, abs(ratios), ratios)
        return np.asarray(-np.log(ratios + 1e-300) / self._step)


class Pencil(Hankel):
    """The rates that a problem allows."""

    def __init__(self, problem: Problem, step: float, count: int) -> None:
        self._problem, values = problem, columns_of(problem.uniform(step, count), has_real_sum(problem))
        super().__init__(np.diff(values, axis=0) if problem.goal.constant else values, step)

    def _allowed(self, rates: Array) -> Array:
        return confined(upper_half(rates) if self._is_real else rates, self._problem, self._is_real)

    def starts(self, terms: int, needed: int) -> list[Array]:
        """Starting rates for this number of terms. `needed` is the number that would suffice if terms could grow.

        Growing terms are then replaced by a larger number of steady ones over the same band of frequencies, as in a
        Fourier series of a longer period.
        """
        if not (count := min(terms, needed, self.rank)) > 0:
            return []
        rates = self.rates(min(terms, self.rank))
        if self._problem.goal.positive:
            return [self._allowed(abs(rates) * np.exp(0.3 * np.sign(rates.imag)))]
        found, rates = [self._allowed(rates)] * (terms <= self.rank), self.rates(count)
        if (
            terms > count
            and (growing := rates.real < self._problem.bounds.slowest - 0.1 / self._problem.bounds.span).any()
        ):
            low, high = (rates.imag + rates.real)[growing].min(), (rates.imag - rates.real)[growing].max()
            kept = rates[~growing & ((rates.imag < low) | (rates.imag > high))]
            band = (low + high) / 2 + (high - low) / 2 * np.linspace(-1, 1, terms - len(kept))
            found.append(self._allowed(np.r_[kept, 1j * band]))
        return found


def pencils(problem: Problem) -> list[Pencil]:
    """One for the whole span, and one for its start if that needs a finer step."""
    t, span = np.unique(problem.detail().t), problem.bounds.span
    if len(spacings := np.diff(t[t <= span])) < 3:
        return []
    if np.ptp(spacings) < 1e-6 * spacings.mean():  # equally spaced samples need no interpolation
        strides = sorted({math.ceil(len(t) / MOST), 1}, reverse=True)
        return [Pencil(problem, stride * spacings.mean(), min(MOST, len(spacings) // stride + 1)) for stride in strides]
    count = int(np.clip(len(t), FEWEST, MOST))
    found = [Pencil(problem, span / (count - 1), count)]
    if (fine := float(np.median(spacings))) < span / count / 8:
        found.append(Pencil(problem, fine, count))
    return found
