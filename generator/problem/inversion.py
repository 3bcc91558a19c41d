"""Inverts a Laplace transform octave by octave, in either precision, with the uncertainty of the values."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev

from ..bromwich import DOUBLES, FIRST, Arithmetic, Series
from ..errors import FitError
from ..precision import Array, to_big
from .expansion import Expansion
from .goal import Goal
from .probe import OCTAVES

DOUBLINGS = 6  # of a series' length, at most; that resolves some 2400 cycles
OCTAVES_BELOW_END, OCTAVES_BEYOND_END = 40, 12  # of a finite interval; those beyond it are searched for poles
ABOVE_NOISE = 3.0  # values within so many of their errors are taken for 0
START_OCTAVES = (-200, -300)
CHECKS_A_TERM, FEWEST_CHECKS = 0.2, 24  # points at which an octave's error is estimated
RESOLVED, GARBLED = 1e-11, 1e-4  # errors, relative to the size of f
PATCH_OCTAVES, PATCH_DEGREES, PATCH_GAIN = 4, (10, 8), 30  # extrapolation multiplies noise by about the last


class Octave(NamedTuple):
    series: Series
    doublings: int
    t: Array
    doubts: Array  # the estimated errors there
    height: float  # the largest |f|
    lost: float  # the part of the errors that an oscillation too fast for the series causes
    before_0: float  # the largest value at −t, if that is no error of the window
    outrun_at: float = 0.0  # where an oscillation became too fast for the longest series, if one has

    @property
    def doubt(self) -> float:
        return float(self.doubts.max())

    @property
    def is_noise(self) -> bool:
        return not self.height > ABOVE_NOISE * self.doubt


class Patch(NamedTuple):
    """Polynomials for t up to 2**octave."""

    octave: int
    columns: Sequence[Callable[[Any], Any]]
    doubt: float

    @property
    def start(self) -> Array:
        return np.array([column(0) for column in self.columns])


def _octave_of(t: Array) -> Array:
    return np.asarray(np.ceil(np.log2(t.astype(float))).astype(int))


class Inversion:
    """Each octave's series is made when it is first needed, after all those below it.

    A series cannot see an oscillation that is faster than its last term. The octave below has seen it, though, so the
    series is lengthened until the two agree where they overlap.
    """

    def __init__(
        self,
        transform: Callable[[Array], Array],
        goal: Goal,
        arithmetic: Arithmetic = DOUBLES,
        near_0: Expansion | None = None,
    ) -> None:
        """`transform` gives real columns of f, as `Series` takes them."""
        self._transform, self._goal, self._arithmetic = transform, goal, arithmetic
        end, self._octaves, self._is_clean = goal.interval[1], dict[int, Octave](), False
        self._last = math.ceil(math.log2(end)) if end < math.inf else OCTAVES[-1]
        self._first = self._last - OCTAVES_BELOW_END if end < math.inf else OCTAVES[0]
        self._most_doublings = 2 if arithmetic.is_exact else DOUBLINGS
        self.patch: Patch | None
        if near_0:
            coefficients = [to_big(c) if arithmetic.is_exact else float(c) for c in near_0.coefficients]
            self.patch = Patch(near_0.octave, [partial(np.polyval, coefficients[::-1])], near_0.doubt)
            self._first = near_0.octave + 1
        else:
            self.patch = None if arithmetic.is_exact else self._patched()
        for number in range(self._last, self._last + OCTAVES_BEYOND_END) if end < math.inf else ():
            self._require_no_pole(self._octave(number) if number == self._last else self._tried(number, 0, None))

    def _tried(self, number: int, doublings: int, below: Octave | None) -> Octave:
        top, length, number_of = 2.0**number, self._arithmetic.length << doublings, self._arithmetic.number
        count = FEWEST_CHECKS if self._arithmetic.is_exact else round(CHECKS_A_TERM * length)
        t, overlap = top * np.linspace(0.5, 1, count), top * np.linspace(FIRST, 0.5, 7)
        with np.errstate(all="ignore"):
            series = Series(lambda z: self._transform(z + self._goal.shift), top, length, self._arithmetic)
            values, doubts = series.at(t * number_of(1.0))
            mirrored, own_doubts = series.at(-t[:: count // 8] * number_of(1.0))
            before_0, lost = float(abs(mirrored).max()), 0.0
            if below:
                (ours, our_doubts), (theirs, _) = (s.at(overlap * number_of(1.0)) for s in (series, below.series))
                lost = max(float(abs(ours - theirs).max()) - 3 * (below.doubt + our_doubts.max()), 0)
            doubts = np.nan_to_num(doubts + before_0 + lost, nan=math.inf, posinf=math.inf)
        is_true = before_0 > 100 * own_doubts.max()
        return Octave(series, doublings, t, doubts, float(abs(values).max()), lost, before_0 * is_true)

    def _made(self, number: int, below: Octave | None) -> Octave:
        """The series is lengthened for as long as that helps, and may have to be twice as long as the one below."""
        best, needed = None, below.doublings if below and not below.is_noise else 0
        for doublings in range(max(needed - 1, 0), 1 + self._most_doublings):
            found = self._tried(number, doublings, below)
            helps = not best or found.doubts.mean() < best.doubts.mean() / 1.3
            best = found if helps or not best else best
            floor = 1000 * math.exp(-self._arithmetic.depth) * max(best.height, best.series.size)
            if not best.doubt > floor or (not helps and doublings > needed + bool(best.lost)):
                break
        assert best
        return best

    def _with_oscillation(self, number: int, octave: Octave) -> Octave:
        """An oscillation that has outrun the series may last for ever, so its size stays in every later error."""
        below, lower = (self._octaves.get(number - k) if number - k >= self._first else None for k in (1, 2))
        if not below or not lower:
            return octave
        was_lengthening = min(below.doublings + 1, lower.doublings + 2) >= self._most_doublings
        was_resolved = lower.doubt < GARBLED * lower.height
        if not below.outrun_at and not (was_lengthening and was_resolved and octave.doubt > 100 * below.doubt):
            return octave
        doubts = np.maximum(octave.doubts, below.doubt)
        return octave._replace(doubts=doubts, outrun_at=below.outrun_at or float(octave.t[0]))

    def _require_no_pole(self, octave: Octave) -> None:
        """Once the line lies left of a singularity, the series gives values before t = 0."""
        if self._is_clean and octave.before_0 > GARBLED * octave.series.size:
            rate = float(octave.series.abscissa) + self._goal.shift
            raise FitError(
                f"the transform has a pole or another singularity in the right half-plane, near Re z = {rate:.1g}, so "
                "its function grows: give a finite interval and a larger shift, or check the branch of a root in F"
            )
        self._is_clean |= octave.doubt < RESOLVED * octave.height

    def _octave(self, number: int) -> Octave:
        for each in (*range(self._first, number), number):
            if each not in self._octaves:
                below = self._octaves[each - 1] if each > self._first else None
                self._octaves[each] = self._with_oscillation(each, self._made(each, below))
                self._require_no_pole(self._octaves[each])
        return self._octaves[number]

    def _extrapolated(self, number: int) -> Patch:
        t = 2.0**number * np.linspace(1, 2**PATCH_OCTAVES, 400)[1:]
        values = self._unpatched(t)
        fits = [[Chebyshev.fit(t, column, degree) for column in values.T] for degree in PATCH_DEGREES]
        change = max(abs(a(0) - b(0)) for a, b in zip(*fits, strict=True))
        return Patch(number, fits[0], change + PATCH_GAIN * max(self._octave(number + k).doubt for k in (1, 2)))

    def _patched(self) -> Patch | None:
        """In doubles a formula such as √(z² + 1) − z cancels far out, which garbles f near 0. It is extrapolated."""
        number = self._first
        while number < self._last and not (octave := self._octave(number)).doubt < GARBLED * octave.height:
            number += 1
        height = max(self._octave(number + k).height for k in range(PATCH_OCTAVES)) if number < self._last else math.inf
        if self._octave(number).doubt < RESOLVED * height:
            return None
        best = self._extrapolated(number)
        while number < min(best.octave + PATCH_OCTAVES, self._last - 1):
            # Far out f has died away, and is extrapolated with a confidence that the patch before belies.
            found = self._extrapolated(number := number + 1)
            if found.doubt < best.doubt and abs(found.start - best.start).max() < 2 * best.doubt:
                best = found
        # A jump garbles only an octave or two.
        garbled = sum(self._octaves[each].doubt > 10 * best.doubt for each in range(self._first, best.octave))
        return best if garbled > 6 else None

    def _unpatched(self, t: Array) -> Array:
        numbers, values = _octave_of(t), None
        for number in np.unique(numbers).tolist():
            octave, own = self._octave(number), numbers == number
            found = octave.series.at(t[own])[0]
            values = np.empty((len(t), found.shape[1]), found.dtype) if values is None else values
            values[own] = np.where(np.isfinite(octave.doubt), 0, math.nan) if octave.is_noise else found
        assert values is not None
        return values

    def values(self, t: Array) -> Array:
        """[point, column], for t > 0."""
        top = 2.0**self.patch.octave if self.patch else 0
        values = self._unpatched(np.where(t <= top, 2 * top, t))
        if self.patch:
            values[t <= top] = np.transpose([column(t[t <= top]) for column in self.patch.columns])
        return np.asarray(values * self._arithmetic.exp(t * self._goal.shift)[:, None])

    def start(self) -> Array:
        """The limit at 0, or NaN unless the values settle far below every octave."""
        if self.patch:
            return self.patch.start
        with np.errstate(all="ignore"):
            near, nearer = (self._tried(k, 0, None).series.at(np.array([2.0**k]))[0][0] for k in START_OCTAVES)
            settled = np.where(abs(near - nearer) <= RESOLVED * abs(near).max(), nearer, math.nan)
            return np.where(abs(nearer) < RESOLVED * abs(near), 0, settled)

    def uncertainty(self, end: float, weights: Callable[[Array], Array]) -> tuple[float, str]:
        """Its norm from the interval's start to `end`, and its main cause unless that is rounding."""
        (start, _), root, shares, causes = self._goal.interval, self._goal.root, [0.0], [""]
        if self.patch and start < (top := 2.0**self.patch.octave):
            t = np.linspace(start, min(top, end), 9)[1:]
            shares[0] = self.patch.doubt * weights(t).max() * top**root * math.exp(top * self._goal.growth)
            shares[0] **= 1 / (root or 1)
        for number, octave in self._octaves.items():
            if octave.t[-1] < start or octave.t[0] >= end or (self.patch and number <= self.patch.octave):
                continue
            doubts = octave.doubts + octave.height * octave.is_noise
            t = octave.t.clip(start, end)
            doubts = np.interp(t, octave.t, doubts) * weights(t) * np.exp(t * self._goal.shift)
            shares.append(float(np.trapezoid(doubts ** (1 / root), t) if root else doubts.max()))
            causes.append(self._cause(octave, float(t[doubts.argmax()])))
        total = sum(shares) ** root if root else max(shares)
        return float(total), causes[int(np.argmax(shares))]

    def _cause(self, octave: Octave, t: float) -> str:
        if octave.outrun_at:
            return f"its function still oscillates at x = {octave.outrun_at:.2g}, after too many cycles to follow"
        if octave.doubt < 100 * RESOLVED * max(octave.height, octave.series.size):
            return ""
        return (
            f"its function has a jump, a kink or a spike near x = {t:.3g}; or F loses its digits, or has a branch cut "
            "in the right half-plane"
        )
