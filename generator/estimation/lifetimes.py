"""For decays of one sign: their fractions of the amplitude and of the intensity, and the two mean lifetimes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..precision import Array
from .model import Model
from .uncertainty import Linearised


class Lifetimes(NamedTuple):
    """With a last axis for the curves if y has columns, and NaN for a curve that is not decays of one sign."""

    amplitude_fractions: Array
    intensity_fractions: Array
    amplitude_weighted_lifetime: Array | float
    intensity_weighted_lifetime: Array | float


def lifetimes_of(found: Linearised, model: Model, period: float | None, has_columns: bool) -> tuple[Lifetimes, ...]:
    """The values, and their standard errors by the delta method.

    `period` is given if the amplitudes include what is left of earlier pulses, which is then taken off.
    """
    count, (curves, columns), common = len(model.rates), found.by_curve.shape, len(found.common)
    shared = found.shared[common:].reshape(curves, columns, found.shared.shape[1])
    # [curve, component, value and then its moves with each independent error]
    sizes = np.dstack([found.by_curve, shared, found.own])[:, :count]
    rates = np.pad(np.c_[found.common[:count], found.shared[:count]], ((0, 0), (0, found.own.shape[2])))
    is_valid = (sizes[..., 0] >= 0).all(axis=1) | (sizes[..., 0] <= 0).all(axis=1)
    is_valid &= count > 0 and bool((rates[:, 0] > 0).all()) and not len(model.oscillatory)

    def product(a: Array, b: Array) -> Array:
        return np.concatenate([a[..., :1] * b[..., :1], a[..., 1:] * b[..., :1] + a[..., :1] * b[..., 1:]], axis=-1)

    def inverse(a: Array) -> Array:
        return np.concatenate([1 / a[..., :1], -a[..., 1:] / a[..., :1] / a[..., :1]], axis=-1)

    def shares(a: Array) -> Array:
        return product(a, inverse(a.sum(axis=1, keepdims=True)))

    with np.errstate(all="ignore"):
        if period:
            left = np.exp(-period * rates[:, :1])
            sizes = product(sizes, np.c_[1 - left, period * left * rates[:, 1:]])
        times, of_amplitude = inverse(rates), shares(sizes)
        of_intensity = shares(product(of_amplitude, times))
        parts = [of_amplitude, of_intensity, *(product(f, times).sum(axis=1) for f in (of_amplitude, of_intensity))]
        pairs = [(part[..., 0], np.hypot.reduce(part[..., 1:], axis=-1, initial=0)) for part in parts]

    def shaped(values: Array) -> Array:
        values = np.where(is_valid, values.T, np.nan)
        return values if has_columns else values[..., 0][()]

    return tuple(Lifetimes(*map(shaped, kind)) for kind in zip(*pairs, strict=True))
