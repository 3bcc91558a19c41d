"""How far residuals are from independent noise. Real ones seldom are, and then they hold less evidence."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array

NEIGHBOURS = 8  # frequencies on each side, in turns along the record
BY_CHANCE = 2.0  # the relative power that white noise passes once in a hundred times
SIGNIFICANT = 3.0  # standard errors of a correlation


class Spectrum:
    """The periodogram of residuals [point, curve]."""

    def __init__(self, residuals: Array) -> None:
        self._power = abs(np.fft.rfft(residuals, axis=0)[1:]) ** 2
        self._mean = self._power.mean(axis=0).sum() + 1e-300

    def excess(self, frequencies: Array) -> Array:
        """The density near each angular frequency over its mean, or 1 if white noise could have it.

        A median ignores a sharp line, and the dip where a component was fitted.
        """
        width = min(2 * NEIGHBOURS + 1, len(self._power))
        firsts = (np.rint(frequencies / (2 * math.pi)).astype(int) - 1 - NEIGHBOURS).clip(0, len(self._power) - width)
        medians = np.array([np.median(self._power[k : k + width], axis=0).sum() for k in firsts])
        found = medians / math.log(2) / self._mean
        return np.where(found > BY_CHANCE, found, 1.0)


def neighbours_correlation(residuals: Array) -> float:
    return float(np.sum(residuals[1:] * residuals[:-1]) / (np.sum(residuals * residuals) + 1e-300))


def variance_inflation(residuals: Array) -> float:
    """The factor by which correlated noise raises the variance of a slowly varying fit.

    That is (1 + ρ)/(1 − ρ) for first-order autoregressive noise, and more for a slow drift under white noise.
    """
    rho, count = neighbours_correlation(residuals), len(residuals)
    autoregressive = (1 + rho) / (1 - rho) if rho * math.sqrt(residuals.size) > SIGNIFICANT else 1.0
    return min(max(autoregressive, float(Spectrum(residuals).excess(np.zeros(1))[0])), max(count / 4, 1))
