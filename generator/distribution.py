"""A distribution function from its Laplace transform.

It is the inverse of F(z)/z, by the series of `bromwich.py`.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .bromwich import DOUBLES, Series
from .precision import Array

DOUBLINGS = 5  # of the series' length; a narrow distribution takes a longer one
AIM, WARN_ABOVE = 1e-10, 1e-8
SMALLEST, LARGEST = 1e-290, 1e290  # the u that stand for 0 and ∞


def _called(transform: Callable[[Array], Any], z: Array) -> Array:
    with np.errstate(all="ignore"):
        values = np.asarray(transform(z), dtype=complex)
    if values.shape != z.shape:
        raise ValueError(f"F must return an array like its argument, of shape {z.shape}, and not of {values.shape}")
    return values


def _inverted(transform: Callable[[Array], Any], u: Array, top: float) -> tuple[Array, Array]:
    """The values in one octave, and the estimates of their errors."""

    def of_the_distribution(z: Array) -> Array:
        if not (finite := np.isfinite(values := _called(transform, z))).all():
            raise ValueError(f"F is not finite at z = {z[finite.argmin()]:.6g}; for Re z > 0 it must be at most 1")
        return (values / z)[:, None]

    result, errors = np.empty((len(u), 1)), np.full(len(u), np.inf)
    for doublings in range(DOUBLINGS + 1):
        if (is_open := errors > AIM).any():
            series = Series(of_the_distribution, top, DOUBLES.length << doublings, DOUBLES)
            result[is_open], errors[is_open] = series.at(u[is_open])
    return result[:, 0], errors


def cdf(F: Callable[[Array], Any], u: ArrayLike) -> Any:
    """P(X <= u) for a random X >= 0, from its Laplace transform F(z) = E[exp(−zX)].

    For a smooth distribution the absolute error is below 1e-8.

    Parameters
    ----------
    F : callable
        Takes a complex array and returns one like it. It is called only for Re z > 0.
    u : array_like
        Real numbers.

    Returns
    -------
    ndarray or float
        Like `u`, and within [0, 1].

    Warns
    -----
    RuntimeWarning
        Where the estimated error is above 1e-8, as at a kink or a jump of the distribution function.

    Examples
    --------
    >>> lngamma_generator.cdf(lambda z: 1 / (1 + z), [0.5, 1.0])  # 1 − exp(−u)
    array([0.39346934, 0.63212056])
    """
    if np.iscomplexobj(u):
        raise TypeError("u must be real")
    points = np.asarray(u, dtype=float).ravel()
    result, errors = np.where(points < 0, 0.0, np.nan), np.zeros(len(points))
    for ends, z, usual in (((points >= 0) & (points < SMALLEST), LARGEST, 0.0), (points > LARGEST, SMALLEST, 1.0)):
        if ends.any():  # the mass at 0, and all of it
            result[ends] = np.nan_to_num(_called(F, np.array([complex(z)])).real, nan=usual, posinf=usual)
    open_points = np.flatnonzero((points >= SMALLEST) & (points <= LARGEST))
    tops = 2 ** np.ceil(np.log2(points[open_points]))
    for top in np.unique(tops).tolist():
        own = open_points[tops == top]
        result[own], errors[own] = _inverted(F, points[own], top)
    errors = np.fmax(errors, abs(result - result.clip(0, 1)))
    if count := int((errors > WARN_ABOVE).sum()):
        warnings.warn(
            f"at {count} of {len(points)} points the error may pass {WARN_ABOVE:g}, and at "
            f"u = {points[errors.argmax()]:.6g} it is about {errors.max():.0e}: "
            "the distribution is not smooth there, or F is not its transform",
            RuntimeWarning,
            stacklevel=2,
        )
    return result.clip(0, 1).reshape(np.shape(u))[()]
