"""An instrument's response, as a piecewise cubic of area 1, and its exact convolution with exponentials."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array
from .pulse import Pulse

SERIES_BELOW, PHI_TERMS = 0.5, 11  # the first term left out is 1e-14 of φ₄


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
    """It is 0 outside its samples; or with a `period`, it has always repeated.

    Hermite's cubic with central differences as slopes does not broaden a pulse, as linear interpolation would.
    """

    period: float | None = None  # also of those that earlier releases pickled

    def __init__(self, pulse: Pulse, period: float | None = None) -> None:
        self.pulse, self.period, self.t, values, steps = pulse, period, pulse.t, pulse.values, np.diff(pulse.t)
        self.peak, self.step, self.rise_time = pulse.peak, pulse.step, pulse.rise_time
        slopes, chords = np.gradient(values, self.t), np.diff(values) / steps
        left, right = slopes[:-1] - chords, slopes[1:] - chords
        pieces = np.c_[values[:-1], slopes[:-1], -(2 * left + right) / steps, (left + right) / steps**2]
        self.area = area = float(np.sum(pieces * steps[:, None] ** np.arange(1, 5) / np.arange(1, 5)))
        if not area > 0:
            raise ValueError("the response must be a pulse on a background of 0, and its area has not its peak's sign")
        self._pieces = np.r_[pieces / area, np.zeros((1, 4))]
        self._steps, self._which = np.unique(steps, return_inverse=True)

    def _located(self, t: Array) -> tuple[Array, Array]:
        t = self.t[0] + (t - self.t[0]) % self.period if self.period else t
        piece = (np.searchsorted(self.t, t, "right") - 1).clip(0)
        return piece, np.maximum(t - self.t[piece], 0)

    def __call__(self, t: Array) -> Array:
        piece, offset = self._located(t)
        is_on = (t >= self.t[0]) | bool(self.period)
        return np.asarray(np.sum(self._pieces[piece] * offset[..., None] ** np.arange(4), axis=-1) * is_on)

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
        sums = np.r_[np.zeros((1, len(rates))), sums]
        if self.period:  # what all earlier pulses have left at the first sample is a geometric series
            left = sums[-1] * np.exp((self.t[-1] - self.t[0] - self.period) * rates) / -np.expm1(-self.period * rates)
            sums += left * np.exp((self.t[0] - self.t)[:, None] * rates)
        earlier = sums[piece] * np.exp(-offset[..., None] * rates)
        return np.asarray(earlier + np.einsum("...j,...jm->...m", self._pieces[piece], _moments(rates, offset)))
