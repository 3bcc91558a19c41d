"""The stretch of a record that a short sum fits: after a trigger or a pulse, and before the next edge."""

from __future__ import annotations

import math
from typing import NamedTuple, Protocol

import numpy as np

from ..precision import Array
from .correlation import variance_inflation
from .curves import Curves
from .edges import edges_of
from .onset import FEWEST_AFTER, onset_of

SHORT = 3  # components in the trial fits that come before the search
SIGNIFICANT = 30.0  # a gain in the sum of squares, in variances of a sample
OTHER_NOISE = 1.3  # how much larger the variance outside a stretch may be without an edge
NEARLY_WHITE = 2.0  # the factor by which the correlation of residuals raises a variance
MOST_IN_RISE = 4  # edges that the rise of one pulse may be taken for
LONGEST_STEP = 1 / 8  # of a stretch, for the rise before it and for a move of its start
WORTH_MOVING, MOST_MOVES = 0.1, 5  # the first is a share of the sum of squares


class ShortFit(NamedTuple):
    terms: int  # of which an oscillation has two
    shortest: float  # of the time constants, in t of the whole record
    residuals: Array  # [point, curve] in the stretch; weighted alike in every stretch, and 0 if missing

    @property
    def squares(self) -> float:
        return float(np.sum(self.residuals**2))

    @property
    def variance(self) -> float:
        return self.squares / self.residuals.size


class Fitter(Protocol):
    """Of the points from one up to another, with at most so many components."""

    def __call__(self, first: int, end: int, follows_pulse: bool, most: int = SHORT) -> ShortFit | None: ...


class Stretch(NamedTuple):
    first: int
    end: int
    peak: float | None  # the t of the pulse that it follows, if any
    edges: list[int]


def _is_broken(whole: ShortFit | None, part: ShortFit) -> bool:
    """Whether the rest of the record spoils the fit, or takes two more terms to imitate."""
    if not whole or whole.terms > part.terms + 1:
        return True
    outside = whole.residuals.size - part.residuals.size
    allowed = OTHER_NOISE * outside + 5 * math.sqrt(2 * outside) + SIGNIFICANT * variance_inflation(part.residuals)
    ends = (float(np.mean(end**2)) for end in (part.residuals[:FEWEST_AFTER], part.residuals[-FEWEST_AFTER:]))
    return whole.squares - part.squares > allowed * max(part.variance, max(ends) / 2)  # the noise may vary along x


def _is_beating(whole: ShortFit | None, part: ShortFit) -> bool:
    """Many modes can swell as suddenly as at an edge. Then a longer sum follows the whole record down to its noise."""
    if not whole:
        return False
    return whole.variance < OTHER_NOISE * part.variance and variance_inflation(whole.residuals) < NEARLY_WHITE


def _past_edge(t: Array, fit: Fitter, part: ShortFit, stretch: Stretch, stride: int) -> int:
    """What is left of an edge imitates a fast component. So the start moves on by strides, for as long as the fit
    misses the first stride, spends a component on it, or is closer without it. A component that outlasts it stays.
    """
    first, end = stretch.first, stretch.end
    for _ in range(MOST_MOVES):
        if stride > LONGEST_STEP * (end - first) or not (later := fit(first + stride, end, stretch.peak is not None)):
            break
        gain = float(np.sum(part.residuals[stride:] ** 2)) - later.squares
        is_closer = gain > max(SIGNIFICANT * later.variance, WORTH_MOVING * later.squares)
        is_spent = 0 < later.terms < part.terms or part.shortest < t[first + stride] - t[first]
        skipped, beside = part.residuals[:stride], later.residuals[: FEWEST_AFTER * stride]
        is_missed = np.sum(skipped**2) > (skipped.size * OTHER_NOISE + SIGNIFICANT / 2) * np.mean(beside**2)
        if not (is_closer or is_spent or is_missed):
            break
        first, part, stride = first + stride, later, stride * (1 + is_closer)
    return first


def stretch_of(curves: Curves, fit: Fitter) -> Stretch | None:
    """Of the stretches between edges, the one in which the curve changes most. None if the record is one curve."""
    t, y, count = curves.t, curves.largest, len(curves.t)
    edges = edges_of(t, y) if count >= 2 * FEWEST_AFTER else []
    parts = list(zip([0, *(end for _, end in edges)], [*(first for first, _ in edges), count], strict=True))
    lengthy = [k for k, (first, end) in enumerate(parts) if end - first >= FEWEST_AFTER]
    if not lengthy:
        return None
    best = max(lengthy, key=lambda k: float(np.var(y[slice(*parts[k])])) * (parts[k][1] - parts[k][0]))
    (first, end), earlier = parts[best], [k for k in lengthy[::-1] if k < best][:MOST_IN_RISE]
    leads = [parts[k][0] for k in earlier if k == earlier[0] or LONGEST_STEP * (end - first) > first - parts[k][1]]
    onsets = [onset_of(t[lead:end], y[lead:end]) for lead in leads or [0]]
    stride, onset = max((first - parts[best - 1][1]) // 3, 1), max(onsets, key=lambda onset: onset.is_delayed)
    if onset.is_delayed:
        half, peak, past = np.searchsorted(t, [onset.half_rise, onset.peak, onset.past_peak]).tolist()
        first, stride = max(first, past), max((peak - half) // 2, 1)
    if (first, end) == (0, count):
        return None
    found = Stretch(first, end, onset.peak if onset.is_delayed else None, [(a + b) // 2 for a, b in edges])
    widest = found._replace(first=first * onset.is_delayed, end=count)
    if not (part := fit(first, end, onset.is_delayed)):
        return widest if onset.is_delayed else None
    if found != widest and not _is_broken(whole := fit(widest.first, count, onset.is_delayed), part):
        if not (onset.is_delayed and whole):
            return None
        found, part = widest, whole
    elif not onset.is_delayed and part.terms == 2 * SHORT and _is_beating(fit(0, count, False, 2 * SHORT), part):
        return None
    return found._replace(first=_past_edge(t, fit, part, found, stride)) if first else found
