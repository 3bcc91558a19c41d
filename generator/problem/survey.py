"""Finds a function's effective support and how finely it must be sampled, by adaptive Chebyshev panels."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np
from numpy.polynomial import chebyshev

from ..errors import FitError, ToleranceError
from ..precision import EPS, Array
from .callables import Sampled
from .discrete import Points
from .entries import Entries
from .goal import Goal
from .probe import OCTAVES, SILENT_OCTAVES

NODES = 24
_NODES = -np.cos(np.pi * (np.arange(NODES) + 0.5) / NODES)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, NODES - 1))
DEEPEST = 2.0**-200  # the first panel's least share of the span
NARROWEST = 2.0**-16  # any other panel's least width, relative to its place; it ends the splitting at a jump
MOST_PANELS = 2500
LARGEST = 1e250
ONSET = 10  # so many values in a row that grow towards 0 are no rounding
NEGLIGIBLE = 1e-2  # of the error that matters: what the first panel may add to an integral norm at a singularity


class TooFine(ToleranceError):
    """The function cannot be sampled as finely as the tolerance needs."""


class Source(Protocol):
    """A function of an array, with the value's axes last."""

    takes_arrays: bool
    has_rounding: bool
    shape: tuple[int, ...]

    @property
    def may_cancel(self) -> bool:
        """Near 0, so that its values there may be wrong."""

    def __call__(self, x: Array) -> Array: ...


class Panel(NamedTuple):
    left: float
    right: float
    degree: int  # of the polynomial that follows the function there


class Survey:
    """Everything is in t, the distance from the interval's left end."""

    def __init__(self, function: Source, entries: Entries, weight: Sampled | None, goal: Goal) -> None:
        self._function, self.entries, self._weight, self.goal = function, entries, weight, goal
        self.origin, self.length = goal.interval[0], goal.interval[1] - goal.interval[0]
        self._seen: list[tuple[Array, Array]] = []  # points that a panel's polynomial must pass through
        self.is_complex, self.noise = False, 0.0
        # Where an integral norm's integrand follows a power of t beyond the first or the last point, what lies there
        # is that point's value times t times these. They are 0 at an ordinary end.
        self.before_first = self.beyond_last = 0.0
        self.span = self.end = self.length  # up to where the function matters, and the sum
        self.size, self._start = 0.0, self.values(np.zeros(1), strict=False)[0]
        self.first_value, self._has_start = self._start, bool(np.isfinite(self._start).all())

    def values(self, t: Array, strict: bool = True) -> Array:
        """[point, entry]."""
        y = self.entries.columns(self._function(self.origin + t))
        if strict and not (finite := np.isfinite(y)).all():
            x, value = self.origin + t[~finite.all(axis=1)][0], y[~finite][0]
            fault = "is infinite, or overflows a double," if np.isinf(value) else "is singular or undefined"
            raise FitError(f"the function {fault} at x = {x:.6g}")
        self.is_complex |= bool((abs(y.imag) > EPS * abs(y.real)).any())
        return y

    def weights(self, t: Array, strict: bool = True) -> Array:
        if self._weight is None:
            return np.ones(len(t))
        w = self._weight(self.origin + t)
        if strict and (bad := ~np.isfinite(w) | (w.imag != 0) | (w.real < 0)).any():
            x = self.origin + t[bad][0]
            if w[bad][0] == math.inf:
                raise ValueError(f"the weight is beyond the range of doubles at x = {x:.4g}: shorten the interval")
            raise ValueError(f"the weight must be real, defined and at least 0, and at x = {x:.4g} it is not")
        return w.real

    def _importance(self, t: Array, y: Array, w: Array) -> Array:
        """About what an octave at each point adds to the norm."""
        with np.errstate(all="ignore"):
            return np.asarray(abs(y).max(axis=1) * w * t**self.goal.root)

    def scan(self, tol: float | None, share: float) -> float:
        """Finds the size and the span, and returns the error that matters: `tol`, or a share of the size."""
        count = 64 if self._function.takes_arrays else 6
        if self.length < math.inf:
            shares = np.r_[(np.arange(32 * count) + 0.382) / (32 * count), 2.0 ** -np.arange(0.618, 12, 4 / count)]
            t = self.length * np.sort(shares)
            self._seen = [(t, y := self.values(t))]
            self.size = Points(t, y, w := self.weights(t), np.gradient(t)).norm(abs(y) * w[:, None], self.goal.norm)
            near = self.length * 2.0 ** np.arange(OCTAVES[0], -12, 1 / 6 if self._function.takes_arrays else 1)
            if len(near := near[near > 2**10 * EPS * self.origin]):
                self._seen.insert(0, (near, self.values(near, strict=False)))
        else:
            self._scan_outwards(tol, share, count)
        if not self.size:
            number = sum(len(t) for t, _ in self._seen)
            raise FitError(
                f"the function is zero everywhere that it was sampled, at {number} points: narrow the interval"
            )
        if not 1 / LARGEST < self.size < LARGEST:
            raise FitError(f"the function's size is outside {1 / LARGEST:g} to {LARGEST:g}: rescale it")
        return min(tol, 0.1 * self.size) if tol else share * self.size

    def _scan_outwards(self, tol: float | None, share: float, count: int) -> None:
        self._seen, self.size, self.span, previous = [], 0.0, 0.0, 0.0
        heights = []  # of each octave
        for octave in OCTAVES:
            t = 2.0 ** (octave + (np.arange(count if octave > -40 or self.size else 2) + 0.382) / count)
            if t[0] < EPS * self.origin:
                continue
            y, w = self.values(t, strict=False), self.weights(t, strict=False)
            if not (np.isfinite(y).all() and np.isfinite(w).all()):
                if octave < -20 and not self.size:
                    continue  # a formula that cancels near 0
                if self.span and t[0] > self.span:
                    break  # the function has vanished, and a formula's parts overflow
                if not np.isinf(y).any():
                    self.values(t), self.weights(t)
                raise FitError(
                    f"the function does not decay, and overflows near x = {t[0]:.3g}: give a finite interval"
                )
            self._seen.append((t, y))
            heights.append(float(self._importance(t, y, w).max()))
            self.size = max(self.size, heights[-1])
            change, previous = self._importance(t, y - previous if self.goal.constant else y, w), y[-1]
            self.end = float(t[-1])
            floor = min(tol or math.inf, (1e-3 if tol else share) * self.size) / 30
            if (matters := change > max(floor, 4 * EPS * self.size * self.goal.constant)).any():
                self.span = float(t[matters][-1] * 2 ** (1 / count))
            if self.span and t[0] > max(self.span * 2**SILENT_OCTAVES, self.goal.constant * 2.0**40):
                break
            if self.size > LARGEST or (octave == OCTAVES[-1] and self.size):
                raise FitError(
                    f"the {'weighted ' * bool(self._weight)}function does not decay, or not before x = {t[0]:.0e}, "
                    "as a sum of decaying terms must: give a finite interval, or allow a constant"
                )
            if len(self._seen) == SILENT_OCTAVES and not self._has_start:
                self._check_start([float(self._importance(t, y, self.weights(t)).mean()) for t, y in self._seen[::-1]])
        self.end = min(self.end, self.span * 2**SILENT_OCTAVES)
        if self.goal.root and len(heights) > 4 and 0 < heights[-1] < 0.99 * heights[-5]:
            self.beyond_last = 4 * self.goal.root / math.log2(heights[-5] / heights[-1])

    def _rounding(self, left: float, width: float, y: Array) -> float:
        """The function's own rounding error, from its roughness on an interval so short that it should be smooth."""
        least = EPS * float(abs(y).max()) / 2
        if not self._function.has_rounding:
            return least
        reach = min(max(1e-5 * (self.origin + left + width / 2), 1e-7 * width), 0.01 * width)
        # A jump may lie in one stretch.
        stretches = self.values(np.add.outer(left + width * np.array([0.3, 0.7]), reach * _NODES).ravel())
        highest = _TO_SERIES[NODES // 2 :] @ stretches.reshape(2, NODES, -1)
        return max(least, 3 * float(abs(highest).mean(axis=1).max(axis=1).min()))

    def panels(self, level: float) -> list[Panel]:
        seen_t, seen_y = map(np.concatenate, zip(*self._seen, strict=True))
        is_finite = np.isfinite(seen_y).all(axis=1)
        start, root, self.before_first = self._start, self.goal.root, 0.0
        done: list[Panel] = []
        waiting, sizes, noises = list(pairwise(self.span * np.array([0, 0.125, 0.25, 0.5, 1.0]))), [], [0.0]
        while waiting:
            if len(done) + len(waiting) > MOST_PANELS:
                raise TooFine(
                    f"the function turns too often, up to x = {self.origin + self.span:.3g}, to be sampled within "
                    f"{level:.2g}: give a shorter interval or a larger tolerance"
                )
            left, right = waiting.pop()
            middle, width = (left + right) / 2, right - left
            t = middle + width / 2 * _NODES
            y, w = self.values(t), self.weights(t)
            series = _TO_SERIES @ y
            scale = float(w.max()) * right**root
            noise = self._rounding(left, width, y)
            allowed = max(level / 10 / max(scale, 1e-300), 8 * noise)
            inside = (t[0] < seen_t) & (seen_t < right) & is_finite
            misfits = abs(chebyshev.chebval((seen_t[inside] - middle) / (width / 2), series).T - seen_y[inside])
            fits = max(abs(series[-3:]).max(), misfits.max(initial=0) / 10) <= allowed
            narrow = width < max(NARROWEST * left, 2**10 * EPS * self.origin, DEEPEST * self.span)
            if left == 0:
                sizes.append(float((abs(y).max(axis=1) * w).mean() * width**root))
                limit = chebyshev.chebval(-1, series)
                reaches_start = not self._has_start or abs(limit - start).max() <= 10 * allowed
                fits = fits and (reaches_start or bool(root and sizes[-1] < level))
                if fits:
                    near = seen_t[seen_t < t[0]]
                    misfits = chebyshev.chebval(near / middle - 1, series).T - seen_y[seen_t < t[0]]
                    fits = not self._has_layer(near, misfits, level / 20, 100 * noise)
                self.first_value = start if reaches_start and self._has_start else limit
                is_resolved = fits and not root and noise < 1e-9 * abs(y).max()
                if not self._has_start and not is_resolved and np.ptp(abs(y), axis=0).max() > 0.01 * abs(y).max():
                    fits = fits and (not root or sizes[-1] < NEGLIGIBLE * level)
                    if fits or narrow:
                        self.before_first = self._check_start(sizes)
            if fits or narrow:
                done.append(Panel(left, right, int(np.flatnonzero(abs(series).max(axis=1) > allowed).max(initial=0))))
                noises.append(noise * scale * fits)
            else:
                waiting += [(left, middle), (middle, right)]
        self.noise = float(max(noises))
        return sorted(done)

    def _has_layer(self, t: Array, misfits: Array, level: float, noise: float) -> bool:
        """Whether the function leaves the first panel's polynomial before its first node.

        It does so steadily, whereas a formula that cancels near 0 does so erratically.
        """
        matters = self._importance(t, misfits, self.weights(t, strict=False)) > level
        if not len(found := np.flatnonzero(matters & (abs(misfits).max(axis=1) > noise))):
            return False
        onset = abs(misfits[: found[-1] + 1][-ONSET:]).max(axis=1)
        return not self._function.may_cancel or (len(onset) == ONSET and bool((np.diff(onset) < 0).all()))

    def _check_start(self, sizes: list[float]) -> float:
        """`sizes` are what the first panel added to the norm, each time that it was halved. Returns `before_first`."""
        if len(sizes) < 10:
            return float(self.goal.root > 0)
        ratio = (sizes[-1] / sizes[-9]) ** (1 / 8) if sizes[-9] else 0.0
        where, root = f"the function is singular at {self.origin:g}", self.goal.root
        if root and ratio ** (1 / root) > 0.99:
            kind = "integrable" if root == 1 else "square-integrable"
            raise FitError(f"{where}, and is not {kind} there, or only barely: start the interval above it")
        if not root and ratio > 1.001:
            raise FitError(
                f"{where}, where every sum is finite: start the interval above it, give a weight that vanishes "
                "there, or use the norm l1 or l2"
            )
        return -root / math.log2(max(ratio, 1e-3)) if root else 0.0
