"""A distribution function from its Laplace transform.

If Σ c·exp(−λx) stands for the unit step, then P(X <= u) = Σ c·F(λ/u). The step here is the trapezoidal rule for
Bromwich's integral, on the line Re λ = ABSCISSA, with Euler's summation of its alternating tail. It is a poor step
in any norm, but exact to many orders about x = 1, which is what a smooth density needs.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .precision import Array

ABSCISSA = 12.0  # the rule's own error is exp(−2·ABSCISSA), and it multiplies F's rounding by exp(ABSCISSA)
LENGTHS = (64, 256, 1024, 4096)  # a narrow distribution takes a longer sum
SHORTER = (0.8, 0.65)  # the error is estimated against sums of these shares of the length
AIM, WARN_ABOVE = 1e-9, 1e-8
SMALLEST, LARGEST = 1e-290, 1e290  # the u that stand for 0 and ∞
CHUNK = 2**17  # values of F at a time


@cache
def _steps(length: int) -> tuple[Array, Array]:
    """The rates with Im λ >= 0, and in columns the c of the full sum and of the shorter ones, doubled for pairs."""
    k = np.arange(length)
    rates = ABSCISSA + 1j * np.pi * k
    columns = []
    for count in (length, *(round(share * length) for share in SHORTER)):
        averaged = count // 2 + 8  # the last so many partial sums, with binomial weights
        shares = np.array([math.comb(averaged, j) / 2**averaged for j in range(averaged + 1)])
        columns.append(np.r_[0.5, np.ones(count - averaged - 2), np.cumsum(shares)[::-1], np.zeros(length - count)])
    return rates, np.array(columns).T * (math.exp(ABSCISSA) * (-1.0) ** k / rates)[:, None]


def _called(transform: Callable[[Array], Any], z: Array) -> Array:
    with np.errstate(all="ignore"):
        values = np.asarray(transform(z), dtype=complex)
    if values.shape != z.shape:
        raise ValueError(f"F must return an array like its argument, of shape {z.shape}, and not of {values.shape}")
    return values


def _inverted(transform: Callable[[Array], Any], u: Array, length: int) -> tuple[Array, Array]:
    """The values, and the estimates of their errors."""
    (rates, c), sums = _steps(length), []
    for start in range(0, len(u), CHUNK // length):
        z = rates / u[start : start + CHUNK // length, None]
        values = _called(transform, z.ravel())
        if not (finite := np.isfinite(values)).all():
            raise ValueError(f"F is not finite at z = {z.flat[finite.argmin()]:.6g}; for Re z > 0 it must be at most 1")
        sums.append((values.reshape(z.shape) @ c).real)
    found = np.concatenate(sums)
    return found[:, 0], abs(found[:, 1:] - found[:, :1]).max(axis=1)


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
    for length in LENGTHS:
        if len(open_points):
            result[open_points], errors[open_points] = _inverted(F, points[open_points], length)
            open_points = open_points[errors[open_points] > AIM]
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
