"""Measured values, as a problem in doubles."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..limits import MAX_SAMPLES
from ..precision import EPS, Array
from .discrete import Bounds, Points, Sum, fastest_for, peaks_above
from .entries import Entries, symmetry_of
from .goal import Goal

WORKING_POINTS = 2100  # of a longer table, the search uses so many, and adds those that it fits badly
BETWEEN = np.array([0.04, 0.15, 0.35, 0.6, 0.85])  # where in each gap a sum is watched
NOISE_REACH = 6.0  # how far noise may move a sample off a chord, in units of the error
CANCELLATION = 1e4  # terms that are this much larger than the data cost as much as the noise


def checked(values: ArrayLike, name: str, kinds: str = "biuf", has_entries: bool = False) -> Array:
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries: leave those samples out")
    array = np.asarray(values)
    if array.dtype.kind == "O":
        try:
            array = array.astype(complex)
            array = array if array.imag.any() else array.real
        except (TypeError, ValueError):
            pass
    if array.dtype.kind not in kinds or (array.ndim != 1 and not (has_entries and array.ndim)):
        wanted = (
            "an array of numbers"
            if has_entries
            else f"a one-dimensional array of {'real ' * ('c' not in kinds)}numbers"
        )
        raise ValueError(f"{name} must be {wanted}, not {array.dtype} of shape {array.shape}")
    if not (finite := np.isfinite(array)).all():
        place = np.unravel_index(finite.argmin(), array.shape)
        raise ValueError(f"{name}[{', '.join(map(str, place))}] is {array[place]}: every sample must be finite")
    return array.astype(complex) if array.imag.any() else array.real.astype(float)


class SampleProblem:
    def __init__(self, x: Array, y: Array, weights: Array, goal: Goal, tol: float | None) -> None:
        if not len(x) == len(y) == len(weights):
            raise ValueError(f"x, y and any weights must have one length, not {len(x)}, {len(y)} and {len(weights)}")
        if y.size > MAX_SAMPLES:
            raise ValueError(
                f"there are {y.size} samples{' of all entries' * (y.ndim > 1)}, and the limit is {MAX_SAMPLES}"
            )
        if (weights < 0).any():
            raise ValueError(f"a weight must be at least 0, and number {weights.argmin()} is not")
        order = np.argsort(x, kind="stable")
        order = order[weights[order] > 0]
        if len(order) < 2 or x[order[0]] == x[order[-1]]:
            raise ValueError("a fit needs samples at two or more different x")
        self.goal, self.origin, self.entries = goal, float(x[order[0]]), Entries(y.shape[1:], symmetry_of(y))
        columns = self.entries.columns(y)[order]
        self._all = Points(x[order] - self.origin, columns, weights[order], np.full(len(order), 1 / len(x)))
        t, self.size = self._all.t, self._all.norm(abs(columns) * self._all.weights[:, None], goal.norm)
        if not self.size:
            raise ValueError("every sample is zero")
        self._chosen = _spread_over(t)
        self._select(self._chosen)
        spacings = np.diff(places := np.unique(t))
        self.most_terms = max(1, len(places) // 2 + goal.constant * (len(places) % 2))
        level = tol or 0.0
        self.ridge = max(16 * EPS, level / self.size / CANCELLATION)
        highest = math.pi / float(np.quantile(spacings, 0.1, method="lower"))
        self.bounds = Bounds(1e-14 / t[-1], fastest_for(self.origin, spacings[0] / 20), highest, float(t[-1]))
        self._watch()

    def _select(self, index: Array) -> None:
        """Work on a subset of the points, each weighted by the number of neighbours that it represents."""
        edges = np.r_[0, (index[1:] + index[:-1] + 1) / 2, len(self._all.t)]
        self._chosen, self.points = (
            index,
            self._all.taken(index)._replace(lengths=np.diff(edges) * self._all.lengths[0]),
        )

    def _watch(self) -> None:
        """Set the bounds on overshoot: between two samples, twice that of a parabola through a third one.

        The third is the next on either side, or the first that is half a gap away, where noise matters less. Of a long
        table, the gaps after the chosen points and the widest ones are watched.
        """
        t, first = np.unique(self._all.t, return_index=True)
        y = np.add.reduceat(self._all.y, first) / np.diff(np.r_[first, len(self._all.t)])[:, None]
        spacings, parts = np.diff(t), np.stack([y.real, y.imag])
        k = np.union1d(np.searchsorted(t[:-2], self.points.t), np.argsort(spacings)[-WORKING_POINTS // 10 :])
        ends, half = np.stack([k, k + 1]), spacings[k] / 2
        apart = [
            np.minimum(np.searchsorted(t, t[k] - half, "right"), k) - 1,
            np.maximum(np.searchsorted(t, t[k + 1] + half), k + 2),
        ]
        self._off_chord, self._gain = _off_chord(t, y, k, np.stack([k - 1, k + 2, *apart]))
        before, after = spacings[:-1, None], spacings[1:, None]
        bends = abs(np.diff(np.diff(y, axis=0) / spacings[:, None], axis=0)) / (before + after)
        nearby = np.pad(bends * np.minimum(before, after) ** 2, ((2, 2), (0, 0)))  # for a wave with few samples a turn
        self._least_room = np.maximum(nearby[k], nearby[k + 3])
        self._most_room = np.ptp(parts, axis=1).max(axis=0) / 2
        self._watched = np.r_[t[ends], t[k] + np.outer(BETWEEN, spacings[k])]
        self._ends, self._weights = y[ends], self._all.weights[first[ends]].max(axis=0)[:, None]
        self._low, self._high = parts[:, ends].min(axis=1), parts[:, ends].max(axis=1)

    def admits(self, candidate: Sum, error: float) -> bool:
        if self.goal.positive:  # such a sum is monotone
            return True
        values = candidate.at(self._watched.ravel()).view(self._ends.dtype).reshape(*self._watched.shape, -1)
        # Where the sum is that far off at the samples themselves, it is no swing.
        slack = (
            2 * (abs(values[:2] - self._ends).max(axis=0) + error / self._weights) + 64 * EPS * abs(self._ends).max()
        )
        # Noise at a close third point looks like a sharp bend. A sum long enough to follow noise gets no room for it.
        noise = NOISE_REACH * error / self._weights * (3 * candidate.length > self.most_terms)
        bulge = ((self._off_chord - noise) * self._gain).max(axis=0)
        slack += np.minimum(np.maximum(bulge, self._least_room), self._most_room)
        parts = np.stack([values[2:].real, values[2:].imag], axis=1)
        return bool(((parts >= self._low - slack) & (parts <= self._high + slack)).all())

    def detail(self) -> Points:
        return self._all

    def uniform(self, step: float, count: int) -> Array:
        return np.column_stack([np.interp(step * np.arange(count), self._all.t, entry) for entry in self._all.y.T])

    def prepare(self, terms: int) -> None:
        """Do nothing, as measured data cannot be sampled more finely."""

    def judge(self, candidate: Sum) -> float:
        sizes = self._all.sizes(self._all.residual(candidate))
        if self.goal.norm == "linf" and len(self._chosen) < len(errors := sizes.max(axis=1)):
            self._select(np.union1d(self._chosen, peaks_above(errors, errors[self._chosen].max(), WORKING_POINTS // 3)))
        return self._all.norm(sizes, self.goal.norm)


def _off_chord(t: Array, y: Array, k: Array, third: Array) -> tuple[Array, Array]:
    """The distance of third points from the chords of the intervals k, and the overshoot that each unit of it allows.

    The bulge is twice that of the parabola through the three points, and 0 where there is no third point.
    """
    usable, third = (third >= 0) & (third < len(t)), third.clip(0, len(t) - 1)
    place = (t[third] - t[k]) / (t[k + 1] - t[k])
    gain = np.divide(0.5, (place * (place - 1)).clip(EPS), out=np.zeros(third.shape), where=usable)
    return abs(y[third] - y[k] - place[..., None] * (y[k + 1] - y[k])), gain[..., None]


def _spread_over(t: Array) -> Array:
    """Indices that are even in the count, in t and in ln t, so that no scale is left out."""
    if len(t) <= WORKING_POINTS:
        return np.arange(len(t))
    count, first = WORKING_POINTS // 3, t[t > 0][0]
    shares = (np.arange(count) + np.random.default_rng(0).random((2, count))) / count
    places = np.r_[shares[0] * t[-1], np.geomspace(first, t[-1], count)]
    return np.unique(
        np.r_[0, np.searchsorted(t, places), (shares[1] * len(t)).astype(int), len(t) - 1].clip(0, len(t) - 1)
    )
