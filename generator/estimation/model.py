"""A model's form and rates, and the functions of t that its coefficients multiply."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..precision import Array

FARTHEST_EXPONENT = 300.0  # squares must stay in range, and subnormal numbers are slow
CHUNK = 2**14  # points at a time


class Form(NamedTuple):
    components: int
    oscillations: int  # among them
    constant: bool


class Model(NamedTuple):
    """Its columns are exp(−λt)·cos ωt for each rate λ + iω, then exp(−λt)·sin ωt where ω > 0, and then perhaps 1."""

    rates: Array
    constant: bool
    through_zero: bool

    @property
    def turning(self) -> Array:
        return self.rates.imag.nonzero()[0]

    @property
    def form(self) -> Form:
        return Form(len(self.rates), len(self.turning), self.constant)

    @property
    def waves(self) -> int:
        """The columns that depend on a rate. There are as many λ and ω."""
        return len(self.rates) + len(self.turning)

    @property
    def free_columns(self) -> int:
        return max(self.waves + self.constant - self.through_zero, 0)

    def parameters(self, curves: int) -> int:
        return self.waves + self.free_columns * curves

    def at(self, rates: Array) -> Model:
        return Model(np.asarray(rates, complex), self.constant, self.through_zero)

    def columns(self, t: Array) -> Array:
        """[..., point, column]"""
        count, turning = len(self.rates), self.turning
        found = np.ones((*t.shape, count + len(turning) + self.constant))
        exponents = t[..., None] * -self.rates.real
        found[..., :count] = np.exp(exponents.clip(-FARTHEST_EXPONENT, FARTHEST_EXPONENT, out=exponents))
        if len(turning):
            angles = t[..., None] * self.rates.imag[turning]
            found[..., count : count + len(turning)] = found[..., turning] * np.sin(angles)
            found[..., turning] *= np.cos(angles)
        return found

    def mixing(self) -> Array:
        """[column, free coefficient]. Through zero, the constant or else the first amplitude cancels the others."""
        unit = np.eye(self.waves + self.constant)
        if not self.through_zero or not len(unit):
            return unit
        bound = len(unit) - 1 if self.constant else 0
        unit[bound, : len(self.rates)] = -1
        return np.delete(unit, bound, axis=1)

    def slopes(self, c: Array) -> Array:
        """[group, curve, wave, λ or ω]: the coefficients of t·wave in the model's derivatives, from its own."""
        count, waves, turning, c = len(self.rates), self.waves, self.turning, c.swapaxes(1, 2)
        found = -c[..., :waves, None] * np.eye(waves)
        for sine, cosine in enumerate(turning, count):
            found[..., sine, cosine], found[..., cosine, sine] = -c[..., sine], c[..., sine]
            found[..., sine, sine] = -c[..., cosine]
        return np.asarray(found)

    def values(self, t: Array, c: Array) -> Array:
        """[point, curve], from coefficients [group, column, curve]."""
        by_curve = np.concatenate(list(c), axis=1)
        return np.concatenate([self.columns(t[k : k + CHUNK]) @ by_curve for k in range(0, len(t), CHUNK)])
