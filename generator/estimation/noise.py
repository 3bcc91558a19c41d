"""Kinds of noise. Each weighs the samples, and measures a model by its deviance: −2·ln likelihood, plus a constant."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ..precision import EPS, Array
from .curves import Curves, columns
from .shared_errors import SharedErrors

ROUNDING = 32 * EPS  # of the data's size; a smaller misfit tells no two models apart
LEAST_COUNT, LEAST_SMOOTHED_COUNT, SMOOTHED_OVER = 1e-6, 0.3, 9
FASTEST_FALL = 0.1  # of a variance, from one weighting to the next


class Noise:
    """Equal noise of unknown size. `spread` is a sample's standard deviation, up to one factor if that is unknown."""

    name, is_known, follows_model = "equal noise", False, False
    shared: SharedErrors | None = None

    def __init__(self, curves: Curves) -> None:
        self.y, self.samples, self.spread = curves.y, curves.samples, np.ones((len(curves.t), 1))

    def share(self, errors: SharedErrors) -> None:
        """Each curve then has its own weights."""
        self.shared, self.spread = errors, np.broadcast_to(self.spread, self.y.shape)

    def adjusted(self, model: Array) -> tuple[Array, float]:
        """The model with the likeliest errors that the samples share, and what those add to the deviance."""
        errors, cost = self.shared.likeliest(self.y - model) if self.shared else (None, 0.0)
        return model if errors is None else model + errors, cost

    def respread(self, spread: Array, model: Array) -> Array:
        """A step from `spread` towards what the model implies."""
        return spread

    def deviance(self, model: Array) -> float:
        residuals = ((self.y - model) / self.spread).ravel()
        return float(residuals @ residuals)

    @property
    def least_deviance(self) -> float:
        return float(np.sum((abs(self.y).max(axis=0) * ROUNDING / self.spread) ** 2))

    def score(self, deviance: float) -> float:
        """With the noise's size at its likeliest. A known size may yet rise, or too small a σ would buy components."""
        mean = deviance / self.samples
        return deviance if self.is_known and mean < 1 else self.samples * (1 + math.log(mean))


class Given(Noise):
    name, is_known = "the given σ", True

    def __init__(self, curves: Curves, sigma: ArrayLike) -> None:
        super().__init__(curves)
        table, is_masked = columns(np.full(curves.rows, sigma) if np.ndim(sigma) == 0 else sigma, "sigma")
        if table.shape not in ((curves.rows, curves.y.shape[1]), (curves.rows, 1)):
            raise ValueError(f"sigma must be a number, or have the shape of x or of y, and not {np.shape(sigma)}")
        table, is_masked = table[curves.order], is_masked[curves.order]
        if len(faults := np.argwhere((is_masked | (table <= 0)) & ~curves.is_missing)):
            place = faults[0, 0], faults[0, 1] % table.shape[1]
            shown = "masked" if is_masked[place] else f"{table[place]:g}"
            raise ValueError(f"sigma must be positive, and is {shown} in row {curves.order[place[0]]}")
        self.spread = np.where(is_masked | (table <= 0), curves.size, table) / curves.size
        if not 1e-100 < self.spread.min() <= self.spread.max() < 1e100:
            raise ValueError("sigma differs from the size of y by a factor of more than 1e100")


class Relative(Noise):
    """In proportion to the model, by the gamma distribution's likelihood. If a curve changes sign, to the samples."""

    name = "relative noise"

    def __init__(self, curves: Curves) -> None:
        super().__init__(curves)
        self.spread = abs(curves.y)
        if self.spread.min() < 1e-100:
            raise ValueError("relative noise needs values other than 0, and within a factor of 1e100 of each other")
        self.follows_model = bool((np.sign(self.y) == np.sign(self.y[0])).all())

    def respread(self, spread: Array, model: Array) -> Array:
        return np.asarray(np.maximum(model * np.sign(self.y), spread * math.sqrt(FASTEST_FALL)))

    def deviance(self, model: Array) -> float:
        if not self.follows_model:
            return super().deviance(model)
        excess = np.maximum(1 / np.maximum(model / self.y, 1e-3) - 1, EPS - 1)
        return 2 * float(np.sum(np.where(abs(excess) < 1e-5, excess * excess / 2, excess - np.log1p(excess))))

    @property
    def least_deviance(self) -> float:
        return self.y.size * ROUNDING**2


class Poisson(Noise):
    """Below `least_count` the variance stays as it is there, which makes a negative mean costly but possible."""

    name, is_known, follows_model = "Poisson counts", True, True
    least_count = LEAST_COUNT

    def __init__(self, curves: Curves) -> None:
        if curves.y.min() < 0:
            raise ValueError("Poisson counts cannot be negative: give the counts before a background is taken off")
        super().__init__(curves)
        self._count = 1 / curves.size
        sums = np.cumsum(np.pad(self.y, ((SMOOTHED_OVER // 2 + 1, SMOOTHED_OVER // 2), (0, 0)), "edge"), axis=0)
        means = (sums[SMOOTHED_OVER:] - sums[:-SMOOTHED_OVER]) / SMOOTHED_OVER
        self.spread = np.sqrt(np.maximum(means, LEAST_SMOOTHED_COUNT * self._count) * self._count)

    def respread(self, spread: Array, model: Array) -> Array:
        variance = np.maximum(model, self.least_count * self._count) * self._count
        return np.asarray(np.sqrt(np.maximum(variance, spread * spread * FASTEST_FALL)))

    def deviance(self, model: Array) -> float:
        y, least = self.y, self.least_count * self._count
        mean = np.maximum(model, least)
        rise = np.where(y > 0, np.maximum((y - mean) / mean, EPS - 1), 0)
        below = (mean - model) * (2 * y - model - mean) / least
        return max(float(np.sum(2 * (y * np.log1p(rise) - (y - mean)) + below)), 0) / self._count


def normal_deviate(squares: float, freedom: float) -> float:
    """The normal deviate that is as rare as this χ², by Wilson and Hilferty's cube root."""
    variance = 2 / (9 * freedom)
    return float(((squares / freedom) ** (1 / 3) - 1 + variance) / math.sqrt(variance))


def noise_of(curves: Curves, sigma: ArrayLike | str | None) -> Noise:
    if not isinstance(sigma, str):
        return Noise(curves) if sigma is None else Given(curves, sigma)
    if sigma not in ("poisson", "relative"):
        raise ValueError(f'sigma must be standard deviations, "relative" or "poisson", not {sigma!r}')
    return Poisson(curves) if sigma == "poisson" else Relative(curves)
