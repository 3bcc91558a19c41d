"""Searches for a function's largest error: random points first, and then ever closer around the worst so far.

Rounding errors are noise whose size varies smoothly, so the largest lie where a sample has already found large ones.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .. import quad
from .._declarations import DECLARATIONS
from .check import EPS, Check, function_named
from .checks import CHECKS
from .sampling import Array

Arguments = Sequence[Array]
KEPT = 30  # points; each later round samples around them
DECADES = (-0.5, -1, -1.5, -2, -3, -5)  # of the greatest relative move in each later round
AGAINST_QUAD = ("loggamma", "logbarnesg", "gamma", "rgamma", "barnesg", "digamma", "sums.loggamma", "sums.logbarnesg")
QUAD_FROM = 1e-290  # a smaller value has lost its low part


def _moved(values: Array, size: float, rng: np.random.Generator, is_fraction: bool) -> Array:
    """A part moves in proportion to its distance from 0, or at times from an integer, or to the whole number's size."""
    if values.dtype.kind == "c":
        moved = _moved(values.real, size, rng, False).astype(complex)
        moved.imag = _moved(values.imag, size, rng, False)
        around = abs(values) * size * rng.uniform(-1, 1, 2 * len(values)).view(complex)
        return np.where(rng.random(len(values)) < 0.3, values + around, moved)
    room = np.minimum(values, 1 - values) if is_fraction else values
    room = np.where(rng.random(len(values)) < 0.3, np.minimum(abs(room), abs(values - np.rint(values))), room)
    return np.asarray(values + room * size * rng.uniform(-1, 1, len(values)))


def search(
    checks: Sequence[Check], errors: Callable[[Arguments], Array], count: int, seed: int
) -> tuple[float, list[complex]]:
    """The largest error, and its arguments. It starts in these regions of one function, with `count` points a round."""
    rng, parameters = np.random.default_rng(seed), DECLARATIONS[checks[0].name].parameters
    points = [
        np.concatenate(each)
        for each in zip(*(c.arguments(-(-count // len(checks)), seed) for c in checks), strict=True)
    ]
    found = errors(points)
    for decade in DECADES:
        best = np.argsort(found)[-KEPT:]
        parents = rng.choice(best, count)
        new = [array[parents] for array in points]
        for k, parameter in enumerate(parameters):
            if parameter.kind not in ("integer", "fixed"):
                is_fraction = parameter.kind == "probability" or (k == 2 and parameters[0].kind == "shape")
                new[k] = _moved(new[k], 10.0**decade, rng, is_fraction)
        points = [np.r_[array[best], more] for array, more in zip(points, new, strict=True)]
        found = np.r_[found[best], errors(new)]
    return float(found.max()), [array[found.argmax()].item() for array in points]


def errors_against_quad(check: Check, arguments: Arguments) -> Array:
    """In eps. The 30-digit functions share no table of sums with the double ones."""
    (z,) = arguments
    true = 1 / quad.gamma(z) if check.name == "rgamma" else getattr(quad, check.name)(z)
    value, size = function_named(check.function)(z), np.maximum(abs(true.hi), check.floor_at())
    with np.errstate(all="ignore"):
        error = np.nan_to_num(abs(value - true.hi - true.lo) / size / EPS, nan=np.inf, posinf=np.inf)
    return np.where((size > QUAD_FROM) & (size < 1 / QUAD_FROM), error, 0)


def search_the_plane(function: str, count: int, seed: int) -> tuple[Check, float, list[complex]]:
    """For a function in AGAINST_QUAD. The check has the limit that holds in all of its complex regions."""
    checks = plane_checks(function)
    check = max(checks, key=lambda check: check.limit)
    return check, *search(checks, partial(errors_against_quad, check), count, seed)


def plane_checks(function: str) -> list[Check]:
    """The complex regions of a function in which its whole value is judged."""
    own = (check for check in CHECKS if check.function == function and not check.is_step)
    return [check for check in own if check.arguments(1, 0)[0].dtype.kind == "c"]
