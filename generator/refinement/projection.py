"""Weighted least squares by variable projection: for given rates the coefficients are a linear problem.

The rates then move by damped Gauss-Newton steps. A step is applied to the polynomial whose roots they are, and not to
each rate by itself. The error is far more nearly linear in that polynomial, and real rates can pair up or part.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..precision import Array
from ..problem.discrete import CHUNK, Points, Problem, Sum, waves

FIRST_DAMPING, LEAST_DAMPING, MOST_DAMPING = 0.3, 1e-4, 1e3  # relative to the error
CORRECTIONS = 2
MOST_WORK = 6e10  # operations; some ten seconds, after which a search tries no further length
OVERHEAD = 2e6  # of one factorisation, in the operations that `work` counts


class Fit(NamedTuple):
    sum: Sum
    objective: float  # the root of the weighted squares, the ridge included
    slopes: Array  # the residual's derivatives by the real parts of the rates, and then by their imaginary parts
    residual: Array  # both in an orthonormal basis of what the coefficients cannot reach
    heights: Array  # the size of each coefficient's term, by which the ridge weighs it
    damping: float = FIRST_DAMPING


class Projection:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.goal = problem, problem.goal
        self.is_real = not np.iscomplexobj(problem.points.y)
        self.work = 0.0  # operations so far

    @property
    def is_spent(self) -> bool:
        """Whether the budget of work is used up, even for the last refinement."""
        return self.work > 1.3 * MOST_WORK

    def _oscillatory(self, rates: Array) -> Array:
        """The terms whose coefficient and rate have an imaginary part to vary."""
        return np.flatnonzero(rates.imag) if self.is_real else np.arange(len(rates))

    def _real_columns(self, columns: Array, oscillatory: Array) -> Array:
        if self.is_real:
            return np.concatenate([columns.real, -columns[:, oscillatory].imag], axis=1)
        return np.block([[columns.real, -columns.imag], [columns.imag, columns.real]])

    def _triangle(self, rates: Array, points: Points, irls_weights: Array) -> tuple[Array, Array]:
        """R of the QR factorisation of [terms, t·terms, values], and the size of each weighted term."""
        oscillatory, heights = self._oscillatory(rates), np.zeros(len(rates))
        triangle = np.zeros((0, 2 * (len(rates) + len(oscillatory)) + 1))
        for start in range(0, len(irls_weights), CHUNK):
            t, y, weights, _ = (column[start : start + CHUNK] for column in points)
            terms = waves(t, rates) * weights[:, None]
            heights = np.maximum(heights, abs(terms).max(axis=0))
            roots = np.sqrt(irls_weights[start : start + CHUNK])
            terms, y = terms * roots[:, None], y * weights * roots
            block = [self._real_columns(part, oscillatory) for part in (terms, terms * t[:, None])]
            matrix = np.concatenate([*block, (y if self.is_real else np.r_[y.real, y.imag])[:, None]], axis=1)
            self.work += OVERHEAD + matrix.size * (matrix.shape[1] + 100)
            triangle = _triangular(np.concatenate([triangle, matrix]))
        if self.goal.norm != "linf":  # a term that is high only for a moment then costs little
            heights = abs(triangle[:, : len(rates)]).max(axis=0)
        return triangle, np.r_[heights, heights[oscillatory]].clip(1e-300)

    def solve(self, rates: Array, irls_weights: Array, points: Points | None = None) -> Fit | None:
        """The best coefficients, where `irls_weights` weigh the squared errors. A positive sum may lose terms."""
        points = points or self.problem.points
        if not len(rates):
            return None
        with np.errstate(all="ignore"):
            triangle, heights = self._triangle(rates, points, irls_weights)
            if not np.isfinite(triangle).all():
                return None
            size, oscillatory, ridge = len(heights), self._oscillatory(rates), self.problem.ridge * heights
            caps = self.goal.max_c * np.exp(-rates.real * self.problem.origin)
            for _ in range(60):
                penalty = np.eye(size, triangle.shape[1]) * ridge[:, None]
                r = _triangular(np.concatenate([triangle, penalty]))
                parts = np.linalg.solve(r[:size, :size], r[:size, -1])
                c = parts[: len(rates)].astype(complex)
                c[oscillatory] += 1j * parts[len(rates) :]
                excess = abs(c) / np.where(self.is_real & (rates.imag != 0), 2, 1) / caps
                if not excess.max() > 1:
                    break
                least = 0.03 * np.linalg.norm(r[size:, -1]) / np.r_[caps, caps[oscillatory]]
                ridge = np.where(np.r_[excess, excess[oscillatory]] > 1, np.maximum(1.5 * ridge, least), ridge)
            else:
                return None
        if self.goal.positive and c.real.min() <= 0:
            return self.solve(np.delete(rates, (c.real * heights).argmin()), irls_weights, points)
        # d/dλ of c·exp(−λt) is −c·t·exp(−λt), and the residual has the other sign.
        by_rate = r[size:, size : size + len(rates)].astype(complex)
        by_rate[:, oscillatory] -= 1j * r[size:, size + len(rates) : -1]
        by_rate *= c
        slopes = np.concatenate([by_rate.real, -by_rate[:, oscillatory].imag], axis=1)
        objective = _length(r[size:, -1])
        return (
            Fit(Sum(c, rates, self.is_real), objective, slopes, r[size:, -1], ridge / self.problem.ridge)
            if objective < math.inf
            else None
        )

    def admits(self, fit: Fit) -> bool:
        return self.problem.admits(fit.sum, fit.objective)

    def _metric(self, rates: Array) -> Array:
        """The metric for damping a step: the relative change of the denominator polynomial, right of its roots."""
        nodes = (abs(rates.real) + 1 / self.problem.bounds.span - 1j * rates.imag)[:, None]
        plain, mirrored = 1 / (nodes + rates), self.is_real * (rates.imag != 0) / (nodes + rates.conj())
        metric = np.concatenate([plain + mirrored, 1j * (plain - mirrored)[:, self._oscillatory(rates)]], axis=1)
        return np.concatenate([metric.real, metric.imag, np.diag(1e-6 * abs(metric).max(axis=0).clip(1e-300))])

    def linearised(self, fit: Fit, irls_weights: Array) -> Callable[[Array], Array]:
        """From weights to the errors that a damped step under them would leave, to first order. It is cheap to call."""
        (t, y, weights, _), (c, rates, _), bounds = self.problem.points, fit.sum, self.problem.bounds
        oscillatory, terms = self._oscillatory(rates), waves(t, rates) * weights[:, None]
        free = np.r_[(rates.real > bounds.slowest) & (rates.real < bounds.fastest), rates[oscillatory] != 0]
        own = self._real_columns(terms, oscillatory)
        columns = np.c_[own, self._real_columns(terms * c * t[:, None], oscillatory)[:, free]]
        ridge, metric = (
            np.diag(self.problem.ridge * fit.heights),
            self._metric(rates)[:, free] * (fit.damping * fit.objective),
        )
        penalty = np.block([[ridge, np.zeros((len(ridge), free.sum()))], [np.zeros((len(metric), len(ridge))), metric]])
        residual = (y - fit.sum.at(t)) * weights / fit.objective
        wanted, copies = (residual, 1) if self.is_real else (np.r_[residual.real, residual.imag], 2)
        roots = np.sqrt(np.tile(irls_weights, copies))[:, None]
        inverse = np.linalg.inv(_triangular(np.r_[columns * roots, penalty]))
        basis, penalty = columns @ inverse, penalty @ inverse
        stiffness, pull = penalty.T @ penalty, penalty[: len(ridge)].T @ (ridge @ np.r_[c.real, c[oscillatory].imag])

        def errors(irls_weights: Array) -> Array:
            self.work += basis.size * basis.shape[1] / 4
            weighted = basis.T * np.tile(irls_weights, copies)
            left = wanted - basis @ np.linalg.solve(
                weighted @ basis + stiffness, weighted @ wanted - pull / fit.objective
            )
            return np.asarray(np.sqrt((left.reshape(copies, -1) ** 2).sum(axis=0)) * fit.objective)

        return errors

    def _step(self, fit: Fit, damping: float) -> Array:
        """A change for each rate."""
        rates, bounds = fit.sum.rates, self.problem.bounds
        oscillatory, count, metric = self._oscillatory(rates), len(rates), self._metric(rates)
        scales = 1 / abs(metric).max(axis=0)
        system = np.concatenate([fit.slopes / fit.objective, damping * metric]) * scales
        wanted = np.r_[-fit.residual / fit.objective, np.zeros(len(metric))]
        free = np.r_[rates, rates[oscillatory]] != 0
        while True:
            step = np.zeros(len(free))
            r = _triangular(np.c_[system[:, free], wanted])
            step[free] = np.linalg.solve(r[:-1, :-1], r[:-1, -1]) * scales[free]
            outwards = np.where(step[:count] < 0, rates.real <= bounds.slowest, rates.real >= bounds.fastest)
            if not (stuck := outwards & free[:count]).any():
                break
            free[:count] &= ~stuck
        change = step[:count].astype(complex)
        change[oscillatory] += 1j * step[count:]
        return change

    def _moved(self, rates: Array, change: Array) -> Array:
        fixed, rates, change = rates[rates == 0], rates[rates != 0], change[rates != 0]
        pairs = self.is_real & (rates.imag != 0)
        roots = _perturbed_roots(np.r_[rates, rates[pairs].conj()], np.r_[change, change[pairs].conj()], self.is_real)
        if self.goal.positive and roots.imag.any():
            roots = rates * np.exp(np.clip(change.real / rates.real, -1, 1))
        return np.r_[fixed, confined(roots, self.problem, self.is_real)]

    def _trial(self, fit: Fit, damping: float, irls_weights: Array, points: Points | None) -> Fit | None:
        """One step. If the bound on slow rates cuts it short and spoils it, the other rates get to make up for that."""
        trial = fit
        for _ in range(1 + CORRECTIONS):
            moved = self.solve(self._moved(trial.sum.rates, self._step(trial, damping)), irls_weights, points)
            if not moved or moved.objective < fit.objective or (trial is not fit and moved.objective > trial.objective):
                break
            trial, rates = moved, moved.sum.rates
            if not ((rates.real <= self.problem.bounds.slowest) & (rates != 0)).any():
                break
        return moved

    def improve(
        self,
        fit: Fit,
        irls_weights: Array,
        steps: int,
        gain: float = 0.01,
        points: Points | None = None,
        most_taken: float = math.inf,
    ) -> Fit:
        """Take damped steps while each lowers the objective by at least the fraction `gain`."""
        damping, idle = fit.damping, 0
        for _ in range(steps):
            if (
                not fit.objective
                or not fit.sum.rates.any()
                or damping > MOST_DAMPING
                or idle > 1
                or most_taken < 1
                or self.is_spent
            ):
                break
            try:
                with np.errstate(all="ignore"):
                    trial = self._trial(fit, damping, irls_weights, points)
            except np.linalg.LinAlgError:
                trial = None
            if trial and trial.objective < fit.objective and self.admits(trial):
                idle = (idle + 1) * (trial.objective > (1 - gain) * fit.objective)
                fit, damping, most_taken = trial, max(damping / 3, LEAST_DAMPING), most_taken - 1
            else:
                idle += bool(trial and trial.objective < (1 + gain / 10) * fit.objective and self.admits(trial))
                damping = max(4 * damping, 0.05)
        return fit._replace(damping=min(damping, MOST_DAMPING / 100))


def _triangular(matrix: Array) -> Array:
    return np.asarray(np.linalg.qr(matrix, mode="r"))


def _length(values: Array) -> float:
    largest = float(abs(values).max(initial=0))
    return largest * float(np.linalg.norm(values / largest)) if 0 < largest < math.inf else largest


def _perturbed_roots(rates: Array, change: Array, is_real: bool) -> Array:
    """The μ with 1 + Σ change/(λ − μ) = 0. Of a real sum's pairs, only the upper one is returned."""
    sizes = np.sqrt(abs(rates))
    order = np.argsort(-sizes)  # a graded matrix keeps the small eigenvalues' digits best
    roots = np.linalg.eigvals((np.diag(rates) + np.outer(change / sizes, sizes))[np.ix_(order, order)]).astype(complex)
    rows = np.arange(len(roots))
    for _ in range(2):  # Newton's method, with the nearest pole multiplied out, for the rest of those digits
        spacings = rates - roots[:, None]
        nearest = abs(spacings).argmin(axis=1)
        own, spacings[rows, nearest] = spacings[rows, nearest], np.inf
        parts = np.where(np.isinf(spacings), 0, change / spacings)
        total, slope = 1 + parts.sum(axis=1), np.where(np.isinf(spacings), 0, parts / spacings).sum(axis=1)
        correction = (own * total + change[nearest]) / (total - own * slope)
        roots += np.where(abs(correction) < 0.01 * abs(roots), correction, 0)
    return upper_half(roots) if is_real else roots


def upper_half(roots: Array) -> Array:
    """Of roots that are real or in conjugate pairs but for rounding, the real ones and the upper ones."""
    partners = abs(roots[:, None] - roots.conj()).argmin(axis=1)
    is_real = partners == np.arange(len(roots))
    return np.r_[roots[is_real].real, roots[~is_real & (roots.imag > 0)]]


def confined(rates: Array, problem: Problem, is_real: bool) -> Array:
    """The nearest rates within the bounds. Real ones that would coincide at the lower bound become pairs there."""
    rates, bounds = rates[np.isfinite(rates)].astype(complex), problem.bounds
    low = np.flatnonzero((rates.imag == 0) & (rates.real <= bounds.slowest))
    if is_real and len(low) > 1 and not problem.goal.positive:
        sizes = np.sort(abs(rates[low].real))[::-1] + np.arange(len(low), 0, -1) * 1e-3 / bounds.span
        rates = np.r_[np.delete(rates, low), 1j * sizes[1::2], [0.0] * (len(low) % 2)]
    return rates.real.clip(bounds.slowest, bounds.fastest) + 1j * rates.imag.clip(-bounds.highest, bounds.highest)
