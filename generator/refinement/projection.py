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
from ..problem.discrete import CHUNK, Points, Problem, Sum, columns_of, has_real_sum, waves
from .triangles import length, triangular, triangulated

FIRST_DAMPING, LEAST_DAMPING, MOST_DAMPING = 0.3, 1e-4, 1e3  # relative to the error
CORRECTIONS = 2
INDEPENDENT = 1e-13  # the least share of a tangent that counts as new in a basis
MOST_WORK = 6e10  # operations; some ten seconds, after which a search tries no further length
OVERHEAD = 2e6  # of one factorisation, in the operations that `work` counts


class Fit(NamedTuple):
    sum: Sum
    objective: float  # the root of the weighted squares, the ridge included, in the mean over the columns
    slopes: Array  # the residual's derivatives by the real parts of the rates, and then by their imaginary parts
    residual: Array  # both in an orthonormal basis of what the coefficients cannot reach, column after column
    heights: Array  # the size of each coefficient's term, by which the ridge weighs it
    damping: float = FIRST_DAMPING


class Projection:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.goal = problem, problem.goal
        self.is_real = has_real_sum(problem)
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

    def _stacked(self, values: Array) -> Array:
        """As the real problem has them."""
        return values if self.is_real else np.concatenate([values.real, values.imag])

    def _triangle(self, rates: Array, points: Points, irls_weights: Array) -> tuple[Array, Array, float, Array]:
        """R of the QR factorisation of [terms, t·terms], Qᵀ·values, the norm of the rest, and each term's size."""
        oscillatory, heights, left = self._oscillatory(rates), np.zeros(len(rates)), 0.0
        triangle = along = np.empty(0)
        for start in range(0, len(irls_weights), CHUNK):
            t, y, weights, _ = (column[start : start + CHUNK] for column in points)
            terms = waves(t, rates) * weights[:, None]
            heights = np.maximum(heights, abs(terms).max(axis=0))
            roots = np.sqrt(irls_weights[start : start + CHUNK, None])
            terms, y = terms * roots, self._stacked(columns_of(y, self.is_real) * weights[:, None] * roots)
            matrix = np.concatenate([self._real_columns(part, oscillatory) for part in (terms, terms * t[:, None])], 1)
            self.work += OVERHEAD + len(matrix) * (matrix.shape[1] + 1) * (matrix.shape[1] + 101)
            if start:
                matrix, y = np.concatenate([triangle, matrix]), np.concatenate([along, y])
            triangle, along, rest = triangulated(matrix, y)
            left = math.hypot(left, rest)
        if self.goal.norm != "linf":  # a term that is high only for a moment then costs little
            heights = abs(triangle[:, : len(rates)]).max(axis=0)
        return triangle, along, left, np.r_[heights, heights[oscillatory]].clip(1e-300)

    def _by_rate(self, rates: Array, c: Array, tangents: Array) -> Array:
        """[column, row, parameter]: the residual's derivatives, from t·terms in any basis.

        d/dλ of c·exp(−λt) is −c·t·exp(−λt), and the residual has the other sign.
        """
        oscillatory, by_rate = self._oscillatory(rates), tangents[:, : len(rates)].astype(complex)
        by_rate[:, oscillatory] -= 1j * tangents[:, len(rates) :]
        slopes = by_rate * c.T[:, None, :]
        return np.concatenate([slopes.real, -slopes[..., oscillatory].imag], axis=2)

    def _linear(self, rates: Array, triangle: Array, along: Array, left: float, heights: Array) -> Fit | None:
        """The coefficients of these columns of values, with a larger ridge on any that would pass `max_c`."""
        size, oscillatory, ridge = len(heights), self._oscillatory(rates), self.problem.ridge * heights
        caps, padded = self.goal.max_c * np.exp(-rates.real * self.problem.origin), np.pad(along, ((0, size), (0, 0)))
        for _ in range(60):
            r, wanted, rest = triangulated(np.concatenate([triangle, np.eye(size, 2 * size) * ridge[:, None]]), padded)
            parts = np.linalg.solve(r[:size, :size], wanted[:size])
            c = parts[: len(rates)].astype(complex)
            c[oscillatory] += 1j * parts[len(rates) :]
            objective = math.hypot(left, rest, length(wanted[size:]))
            excess = self._sizes(c) / np.where(self.is_real & (rates.imag != 0), 2, 1) / caps
            if not excess.max() > 1:
                slopes = self._by_rate(rates, c, r[size:, size:]).reshape(-1, size)
                return Fit(
                    Sum(c, rates, self.is_real), objective, slopes, wanted[size:].T.ravel(), ridge / self.problem.ridge
                )
            least = 0.03 * objective / np.r_[caps, caps[oscillatory]]
            ridge = np.where(np.r_[excess, excess[oscillatory]] > 1, np.maximum(1.5 * ridge, least), ridge)
        return None

    def _sizes(self, c: Array) -> Array:
        """For each term, a bound on its entries' coefficients."""
        columns_an_entry = 1 + (self.is_real and np.iscomplexobj(self.problem.points.y))
        return np.asarray(abs(c).reshape(len(c), -1, columns_an_entry).sum(axis=2).max(axis=1))

    def _positive(self, rates: Array, triangle: Array, along: Array, left: float, heights: Array) -> Fit | None:
        """Each column by itself, without the terms that it would give a negative coefficient."""
        c, slopes, residuals = np.zeros((len(rates), along.shape[1]), complex), [], []
        for k in range(along.shape[1]):
            kept = np.arange(len(rates))
            while len(kept):
                columns = triangle[:, np.r_[kept, len(rates) + kept]]
                if not (fit := self._linear(rates[kept], columns, along[:, k, None], 0, heights[kept])):
                    return None
                if (own := fit.sum.c[:, 0].real).min() > 0:
                    c[kept, k], left = own, math.hypot(left, fit.objective)
                    slopes.append(fit.slopes @ np.eye(len(rates))[kept])
                    residuals.append(fit.residual)
                    break
                kept = np.delete(kept, (own * heights[kept]).argmin())
            else:
                left = math.hypot(left, length(along[:, k]))
        if not (used := c.any(axis=1)).any():
            return None
        found = Sum(c[used], rates[used], True)
        return Fit(found, left, np.concatenate(slopes)[:, used], np.concatenate(residuals), heights[used])

    def solve(self, rates: Array, irls_weights: Array, points: Points | None = None) -> Fit | None:
        """The best coefficients, where `irls_weights` weigh the squared errors. A positive sum may lose terms."""
        if not len(rates):
            return None
        with np.errstate(all="ignore"):
            triangle, along, left, heights = self._triangle(rates, points or self.problem.points, irls_weights)
            if not (np.isfinite(triangle).all() and np.isfinite(along).all()):
                return None
            fit = self._linear(rates, triangle, along, left, heights)
            if fit and self.goal.positive and fit.sum.c.real.min() <= 0:
                fit = self._positive(rates, triangle, along, left, heights)
        if not fit or not fit.objective < math.inf:
            return None
        mean = 1 / math.sqrt(along.shape[1])
        return fit._replace(objective=fit.objective * mean, slopes=fit.slopes * mean, residual=fit.residual * mean)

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
        points, (c, rates, _), bounds = self.problem.points, fit.sum, self.problem.bounds
        oscillatory, terms = self._oscillatory(rates), waves(points.t, rates) * points.weights[:, None]
        free = np.r_[(rates.real > bounds.slowest) & (rates.real < bounds.fastest), rates[oscillatory] != 0]
        size, copies, ridge = len(free), 2 - self.is_real, self.problem.ridge * fit.heights
        # The ridge's rows follow the points', and keep their weight.
        columns = np.concatenate(
            [self._real_columns(part, oscillatory) for part in (terms, terms * points.t[:, None])], 1
        )
        columns = np.r_[columns, np.eye(size, 2 * size) * ridge[:, None]]
        pull = -ridge[:, None] * np.r_[c.real, c[oscillatory].imag]
        wanted = np.r_[self._stacked(points.residual(fit.sum)), pull] / fit.objective

        def of_rows(irls_weights: Array) -> Array:
            return np.r_[np.tile(irls_weights, copies), np.ones(size)]

        # A nearly orthonormal basis, whose second half is what t·terms adds to the terms.
        weighted = columns * np.sqrt(of_rows(irls_weights))[:, None]
        r = triangular(np.r_[weighted, np.diag(INDEPENDENT * abs(weighted).max(axis=0).clip(1e-280))[size:]])
        basis, slopes = columns @ np.linalg.inv(r), self._by_rate(rates, c, r[size:, size:])[..., free]
        metric = self._metric(rates)[:, free] * (fit.damping * fit.objective * math.sqrt(c.shape[1]))
        inverse = np.linalg.inv(triangular(np.concatenate([*slopes, metric])))
        slopes, stiffness = slopes @ inverse, (metric @ inverse).T @ (metric @ inverse)
        flat = slopes.reshape(c.shape[1] * size, -1)

        def errors(irls_weights: Array) -> Array:
            """Each column's coefficients are eliminated, which leaves a system for the rates that they share."""
            self.work += basis.size * basis.shape[1] / 4
            products = (basis.T * of_rows(irls_weights)) @ np.c_[basis, wanted]
            own = np.linalg.solve(products[:size, :size], products[:size, size:])
            reduced = products[size:, size:] - products[size:, :size] @ own
            system = flat.T @ (reduced[:, :size] @ slopes).reshape(flat.shape) + stiffness
            moved = (slopes @ np.linalg.solve(system, flat.T @ reduced[:, size:].T.ravel())).T
            left = (wanted - basis @ np.r_[own[:, size:] - own[:, :size] @ moved, moved])[:-size]
            left = left if self.is_real else left[: len(points.t)] + 1j * left[len(points.t) :]
            return np.asarray(points.sizes(left).max(axis=1) * fit.objective)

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
            r = triangular(np.c_[system[:, free], wanted])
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
