"""An instrument's response, as a piecewise cubic of area 1, and its exact convolution with exponentials."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array

SERIES_BELOW, PHI_TERMS = 0.5, 11  # the first term left out is 1e-14 of φ₄
RISE_TIMES_AHEAD, FEWEST_IN_BACKGROUND = 6, 5  # a Gaussian pulse is 1e-15 of its peak there


def _moments(rates: Array, lengths: Array) -> Array:
    """[..., j, rate]: ∫ uʲ·exp(−λ(h − u)) du from 0 to h, for j up to 3.

    That is j!·hʲ⁺¹·φⱼ₊₁(−λh), with the functions of exponential integrators: φ₀ = exp, and φₖ = z·φₖ₊₁ + 1/k!.
    The recurrence is stable downwards for a small z, and upwards for a large one.
    """
    h = lengths[..., None]
    z = -h * rates
    is_small = abs(z) < SERIES_BELOW
    small, large = np.where(is_small, z, 0), np.where(is_small, 1, z)
    downwards, upwards = [np.zeros_like(z)], [np.exp(large)]
    for k in range(3 + PHI_TERMS, 0, -1):
        downwards.append(downwards[-1] * small + 1 / math.factorial(k))
    for k in range(4):
        upwards.append((upwards[-1] - 1 / math.factorial(k)) / large)
    return np.stack(
        [math.factorial(j) * h ** (j + 1) * np.where(is_small, downwards[-1 - j], upwards[j + 1]) for j in range(4)], -2
    )


class Response:
    """It is 0 outside its samples, and the mean level well ahead of the pulse is taken off as its background.

    Hermite's cubic with central differences as slopes does not broaden a pulse, as linear interpolation would.
    """

    def __init__(self, t: Array, samples: Array) -> None:
        self.t, which = np.unique(t, return_inverse=True)
        if samples.min() == samples.max():
            raise ValueError("the response is the same at every x, and must be a pulse")
        size = float(samples[abs(samples).argmax()])
        values = np.bincount(which, samples / size) / np.bincount(which)
        top, steps = int(values.argmax()), np.diff(self.t)
        half = int(np.argmax(values >= (values[top] + values[: top + 1].min()) / 2))
        self.peak, self.step = float(self.t[top]), float(steps[min(top, len(steps) - 1)])
        self.rise_time = max(self.peak - float(self.t[half]), self.step)
        ahead = values[self.t < self.t[half] - RISE_TIMES_AHEAD * self.rise_time]
        level = float(ahead.mean()) if len(ahead) >= FEWEST_IN_BACKGROUND else 0.0
        level *= abs(level) > 1e-12 * values[top]
        self.background, values = level * size, values - level
        self.is_cut = top > 0 and values[0] > values[top] / 10  # its start is not among the samples
        slopes, chords = np.gradient(values, self.t), np.diff(values) / steps
        left, right = slopes[:-1] - chords, slopes[1:] - chords
        pieces = np.c_[values[:-1], slopes[:-1], -(2 * left + right) / steps, (left + right) / steps**2]
        area = float(np.sum(pieces * steps[:, None] ** np.arange(1, 5) / np.arange(1, 5)))
        if not area > 0:
            raise ValueError("the response must be a pulse on a background of 0, and its area has not its peak's sign")
        self._pieces = np.r_[pieces / area, np.zeros((1, 4))]
        self._steps, self._which = np.unique(steps, return_inverse=True)

    def _located(self, t: Array) -> tuple[Array, Array]:
        piece = (np.searchsorted(self.t, t, "right") - 1).clip(0)
        return piece, np.maximum(t - self.t[piece], 0)

    def __call__(self, t: Array) -> Array:
        piece, offset = self._located(t)
        return np.asarray(np.sum(self._pieces[piece] * offset[..., None] ** np.arange(4), axis=-1) * (t >= self.t[0]))

    def convolved(self, rates: Array, t: Array) -> Array:
        """[..., rate]: ∫ R(u)·exp(−λ(t − u)) du, up to t."""
        rates = rates if rates.imag.any() else rates.real
        sums = np.einsum("kj,kjm->km", self._pieces[:-1], _moments(rates, self._steps)[self._which])
        factors, stride = np.exp(-self._steps[:, None] * rates)[self._which], 1
        while stride < len(sums):  # the recurrence from sample to sample, as a prefix scan
            sums[stride:] += factors[stride:] * sums[:-stride]
            factors[stride:] *= factors[:-stride]
            stride *= 2
        piece, offset = self._located(t)
        earlier = np.r_[np.zeros((1, len(rates))), sums][piece] * np.exp(-offset[..., None] * rates)
        return np.asarray(earlier + np.einsum("...j,...jm->...m", self._pieces[piece], _moments(rates, offset)))
