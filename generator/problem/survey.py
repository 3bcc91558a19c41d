"""Finds a function's effective support and how finely it must be sampled, by adaptive Chebyshev panels."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..errors import FitError, ToleranceError
from ..precision import EPS, Array
from .callables import Sampled
from .goal import Goal
from .probe import OCTAVES, SILENT_OCTAVES

NODES = 24
_NODES = -np.cos(np.pi * (np.arange(NODES) + 0.5) / NODES)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, NODES - 1))
DEEPEST = 2.0**-200  # the first panel's least share of the span
NARROWEST = 2.0**-16  # any other panel's least width, relative to its place; it ends the splitting at a jump
MOST_PANELS = 2500
LARGEST = 1e250


class TooFine(ToleranceError):
    """The function cannot be sampled as finely as the tolerance needs."""


class Panel(NamedTuple):
    left: float
    right: float
    degree: int  # of the polynomial that follows the function there


class Survey:
    """Everything is in t, the distance from the interval's left end."""

    def __init__(self, function: Sampled, weight: Sampled | None, goal: Goal) -> None:
        self._function, self._weight, self.goal = function, weight, goal
        self.origin, self.length = goal.interval[0], goal.interval[1] - goal.interval[0]
        self._seen: list[tuple[Array, Array]] = []  # points that a panel's polynomial must pass through
        self.is_complex, self.noise, self.unseen = False, 0.0, 0.0  # `unseen`: the L1 norm left of all samples
        self.span = self.end = self.length  # up to where the function matters, and the sum
        self.first_value: complex = math.nan
        self.size, self._start = 0.0, self.values(np.zeros(1), strict=False)[0]

    def values(self, t: Array, strict: bool = True) -> Array:
        y = self._function(self.origin + t)
        if strict and not (finite := np.isfinite(y)).all():
            x, value = self.origin + t[~finite][0], y[~finite][0]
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
            return np.asarray(abs(y) * w * (t if self.goal.norm == "l1" else 1))

    def scan(self, tol: float | None, share: float) -> float:
        """Finds the size and the span, and returns the error that matters: `tol`, or a share of the size."""
        count = 64 if self._function.takes_arrays else 6
        if self.length < math.inf:
            shares = np.r_[(np.arange(32 * count) + 0.382) / (32 * count), 2.0 ** -np.arange(0.618, 12, 4 / count)]
            t = self.length * np.sort(shares)
            self._seen = [(t, y := self.values(t))]
            self.size = float(self._importance(np.full(len(t), self.length / 4), y, self.weights(t)).max())
            if self.goal.norm == "l1":
                self.size = float(np.trapezoid(abs(y) * self.weights(t), t))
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
        for octave in OCTAVES:
            t = 2.0 ** (octave + (np.arange(count if octave > -40 or self.size else 2) + 0.382) / count)
            if t[0] < EPS * self.origin:
                continue
            y, w = self.values(t, strict=False), self.weights(t, strict=False)
            if not np.isfinite(y * np.where(np.isfinite(w), 1, math.nan)).all():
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
            self.size = max(self.size, float(self._importance(t, y, w).max()))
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
            if self.goal.norm == "linf" and len(self._seen) == SILENT_OCTAVES and not np.isfinite(self._start):
                self._check_start([float((abs(y) * self.weights(t)).mean()) for t, y in self._seen[::-1]])
        self.end = min(self.end, self.span * 2**SILENT_OCTAVES)

    def _rounding(self, left: float, width: float, y: Array) -> float:
        """The function's own rounding error, from its roughness on an interval so short that it should be smooth."""
        least = EPS * float(abs(y).max()) / 2
        if not self._function.has_rounding:
            return least
        reach = min(max(1e-5 * (self.origin + left + width / 2), 1e-7 * width), 0.01 * width)
        # A jump may lie in one stretch.
        stretches = self.values(np.add.outer(left + width * np.array([0.3, 0.7]), reach * _NODES).ravel())
        return max(least, 3 * float(abs(stretches.reshape(2, -1) @ _TO_SERIES[NODES // 2 :].T).mean(axis=1).min()))

    def panels(self, level: float) -> list[Panel]:
        seen_t, seen_y = map(np.concatenate, zip(*self._seen, strict=True))
        start = self._start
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
            scale = float(w.max()) * (right if self.goal.norm == "l1" else 1)
            noise = self._rounding(left, width, y)
            allowed = max(level / 10 / max(scale, 1e-300), 8 * noise)
            inside = (t[0] < seen_t) & (seen_t < right)
            misfits = abs(chebyshev.chebval((seen_t[inside] - middle) / (width / 2), series) - seen_y[inside])
            fits = max(abs(series[-3:]).max(), misfits.max(initial=0) / 10) <= allowed
            narrow = width < max(NARROWEST * left, 2**10 * EPS * self.origin, DEEPEST * self.span)
            if left == 0:
                sizes.append(float(abs(y * w).mean() * (width if self.goal.norm == "l1" else 1)))
                limit = chebyshev.chebval(-1, series)
                reaches_start = not np.isfinite(start) or abs(limit - start) <= 10 * allowed
                fits = fits and (reaches_start or (self.goal.norm == "l1" and sizes[-1] < level))
                self.first_value = start if reaches_start and np.isfinite(start) else limit.item()
                is_resolved = fits and self.goal.norm != "l1" and noise < 1e-9 * abs(y).max()
                if (
                    (fits or narrow)
                    and not is_resolved
                    and not np.isfinite(start)
                    and np.ptp(abs(y)) > 0.01 * abs(y).max()
                ):
                    self._check_start(sizes)
            if fits or narrow:
                done.append(Panel(left, right, int(np.flatnonzero(abs(series) > allowed).max(initial=0))))
                noises.append(noise * scale * fits)
            else:
                waiting += [(left, middle), (middle, right)]
        self.noise = float(max(noises))
        return sorted(done)

    def _check_start(self, sizes: list[float]) -> None:
        """`sizes` are what the first panel added to the norm, each time that it was halved."""
        if len(sizes) < 10:
            return
        ratio = (sizes[-1] / sizes[-9]) ** (1 / 8) if sizes[-9] else 0.0
        where = f"the function is singular at {self.origin:g}"
        if self.goal.norm == "l1" and ratio > 0.99:
            raise FitError(f"{where}, and is not integrable there, or only barely: start the interval above it")
        if self.goal.norm == "linf" and ratio > 1.001:
            raise FitError(
                f"{where}, where every sum is finite: start the interval above it, give a weight that vanishes "
                "there, or use the norm l1"
            )
        self.unseen = sizes[-1] / (1 - ratio) / 4 if self.goal.norm == "l1" else 0.0
