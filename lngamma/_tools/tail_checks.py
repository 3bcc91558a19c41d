"""The incomplete functions' regions and limits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from .check import Check, Regions, function_named, within
from .reference import Mp
from .sampling import Array, Sampler
from .tail_references import log_tail, quantile, tail, upper_gamma

LEAST_NORMAL = 2.0**-1022  # the error of a smaller result is relative to this


def _about_the_mean(s: Sampler, deviations: float | Array, *shapes: Array) -> tuple[Array, ...]:
    odds = shapes[0] * np.exp(s.line(-1, 1) * deviations * np.sqrt(sum(1 / (shape + 1) for shape in shapes)))
    return *shapes, odds if len(shapes) == 1 else np.minimum(odds / (odds + shapes[1]), 1 - 2.0**-53)


def _near_either_end(s: Sampler, least: float) -> Array:
    return np.where(s.among(0, 1), s.sizes(least, -0.3), 1 - s.sizes(-15.9, -0.3))


def _probability(s: Sampler) -> Array:
    return np.where(s.among(0, 0, 1), _near_either_end(s, -300), s.line(0, 1))


def _gamma_seams(s: Sampler) -> tuple[Array, Array]:
    a = np.where(s.among(0, 1), s.among(1, 10, 300, 1024) * (1 + s.signed(-16, -3)), s.sizes(-1, 3.3))
    x = np.where(s.among(0, 0, 1), s.among(0.7, 2), a * s.among(0.31, 0.78, 1, 1.27, 2.35))
    return a, x * (1 + s.signed(-16, -3))


def _counts(s: Sampler) -> tuple[Array, ...]:
    count, other, is_first = s.integers(1, 24), np.ceil(s.sizes(0, 3.5)) / 2, s.among(0, 1)
    return _about_the_mean(s, 12 * s.line(0, 1) ** 2, *np.where(is_first, (count, other), (other, count)))


_GAMMA: Regions = {
    "a to 10": lambda s: _about_the_mean(s, 5, s.line(0, 10)),
    "integer a to 24": lambda s: _about_the_mean(s, 20 * s.line(0, 1) ** 2, s.integers(1, 24)),
    "a to 1000": lambda s: _about_the_mean(s, 12, s.sizes(1, 3)),
    "small a": lambda s: (s.sizes(-20, 0), s.sizes(-6, 1.5)),
    "large a, to underflow": lambda s: _about_the_mean(s, 39, s.sizes(2, 25)),
    "region boundaries": _gamma_seams,
    "all magnitudes": lambda s: (s.sizes(-320, 300), s.sizes(-320, 300)),
}
_BETA: Regions = {
    "shapes to 10": lambda s: _about_the_mean(s, 5, s.line(0, 10), s.line(0, 10)),
    "an integer shape to 24": _counts,
    "shapes to 3000": lambda s: _about_the_mean(s, 5, s.sizes(0, 3.5), s.sizes(0, 3.5)),
    "small shapes": lambda s: (s.sizes(-20, 0.3), s.sizes(-20, 0.3), _near_either_end(s, -15)),
    "small and large": lambda s: _about_the_mean(s, 8, s.sizes(-6, 1.3), s.sizes(1, 30)),
    "Student's t": lambda s: _about_the_mean(s, 10, s.sizes(0, 12), s.among(0.5)),
    "Student's t, mirrored": lambda s: _about_the_mean(s, 6, s.among(0.5), s.sizes(1, 14) ** s.among(0.2, 1) + 12),
    "large, to underflow": lambda s: _about_the_mean(s, 39 * s.line(0, 1) ** 2, s.sizes(2, 16), s.sizes(2, 16)),
    "all magnitudes": lambda s: (s.sizes(-320, 300), s.sizes(-320, 300), _near_either_end(s, -320)),
}
_SHAPES = {"shapes to 1000": (-1, 3), "small shapes": (-7, -1), "large shapes": (3, 14), "mixed shapes": (-3, 10)}
_UPPER_GAMMA: Regions = {
    "a from -50 to 170": lambda s: (s.line(-50, 170), s.sizes(-4, 2.8)),
    "a to 3, small x": lambda s: (s.line(-3, 3), s.sizes(-2, 0.4)),
    "a near 0, -1, ...": lambda s: (s.integers(-20, 0) + s.among(0, 1) * s.signed(-30, -1), s.sizes(-12, 2)),
    "large a": lambda s: (a := s.sizes(2, 12), a * _balanced(a) + s.line(-500, 500).clip(-a)),
}


def _balanced(a: Array) -> Array:
    """x/a, where xᵃ·exp(−x) is near 1."""
    ratio = np.log(a)
    for _ in range(40):
        ratio = np.log(a * ratio)
    return ratio


def _quantiles(count: int, s: Sampler, ends: tuple[float, float]) -> tuple[Array, ...]:
    return *(s.sizes(*ends) for _ in range(count)), _probability(s)


def declarations() -> Iterator[tuple[str, Callable[..., Mp], Iterator[Check]]]:
    for family, count, limit, regions in (("gamma", 1, 8, _GAMMA), ("beta", 2, 16, _BETA)):
        quantiles: Regions = {region: partial(_quantiles, count, ends=ends) for region, ends in _SHAPES.items()}
        for name, is_lower in ((f"{family}inc", True), (f"{family}incc", False)):
            yield name, partial(tail, is_lower), within(limit, regions, LEAST_NORMAL)
            yield f"log_{name}", partial(log_tail, is_lower), within(limit, regions, LEAST_NORMAL)
            inverse = partial(quantile, is_lower, function_named(f"{name}inv"))
            yield f"{name}inv", inverse, within(limit, quantiles, LEAST_NORMAL)
    yield "gamma_upper", upper_gamma, within(16, _UPPER_GAMMA, LEAST_NORMAL)
