"""A model's form and rates, and the functions of t that its coefficients multiply."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..precision import Array
from .response import Response

FARTHEST_EXPONENT = 300.0  # squares must stay in range, and subnormal numbers are slow
CHUNK = 2**14  # points at a time
DIFFERENCE_STEP = 1e-7  # relative, for a convolution's derivative in its rate


class Form(NamedTuple):
    components: int
    oscillations: int  # among them
    constant: bool
    growths: int = 0  # among the others

    @property
    def decays(self) -> int:
        return self.components - self.oscillations - self.growths

    def contains(self, other: Form) -> bool:
        """Whether it becomes the other when some amplitudes are 0."""
        ours, theirs = ((form.decays, form.oscillations, form.growths, form.constant) for form in (self, other))
        return self != other and all(a >= b for a, b in zip(ours, theirs, strict=True))


class Setting(NamedTuple):
    """What all models of one search have in common."""

    through_zero: bool = False
    positive: bool = False
    known_rates: tuple[float, ...] = ()
    baseline: float = 0.0
    response: Response | None = None


class Model(NamedTuple):
    """Its columns are exp(−λt)·cos ωt for each rate λ + iω, then exp(−λt)·sin ωt where ω > 0, and then perhaps 1.

    With a response, all but the last are convolved with it, and delayed by `shift`. The nonlinear parameters are each
    λ, then each ω, and then that shift.
    """

    rates: Array
    constant: bool
    setting: Setting
    shift: float = 0.0

    @property
    def oscillatory(self) -> Array:
        """The places of the components that oscillate."""
        return self.rates.imag.nonzero()[0]

    @property
    def is_growing(self) -> Array:
        return np.asarray((self.rates.real < 0) & (self.rates.imag == 0))

    @property
    def is_known(self) -> Array:
        return np.array([rate in self.setting.known_rates for rate in self.rates.tolist()], bool)

    @property
    def sought(self) -> Array:
        """The rates that are not known."""
        return np.asarray(self.rates[~self.is_known])

    @property
    def form(self) -> Form:
        return Form(len(self.rates), len(self.oscillatory), self.constant, int(self.is_growing.sum()))

    @property
    def waves(self) -> int:
        """The columns that depend on a rate. There are as many λ and ω."""
        return len(self.rates) + len(self.oscillatory)

    @property
    def has_shift(self) -> bool:
        return self.setting.response is not None and len(self.rates) > 0

    @property
    def nonlinear(self) -> Array:
        return np.concatenate([self.rates.real, self.rates.imag[self.oscillatory], [self.shift] * self.has_shift])

    @property
    def is_free(self) -> Array:
        """For each nonlinear parameter."""
        return np.concatenate([~self.is_known, np.ones(len(self.oscillatory) + self.has_shift, bool)])

    @property
    def free_columns(self) -> int:
        return max(self.waves + self.constant - self.setting.through_zero, 0)

    def parameters(self, curves: int) -> int:
        return self.waves - len(self.setting.known_rates) + self.has_shift + self.free_columns * curves

    def at(self, rates: Array) -> Model:
        return Model(np.asarray(rates, complex), self.constant, self.setting, self.shift)

    def seeking(self, rates: Array) -> Model:
        """With these rates and the known ones."""
        return self.at(np.concatenate([self.setting.known_rates, rates]))

    def with_nonlinear(self, values: Array) -> Model:
        count, rates = len(self.rates), values[: len(self.rates)] + 0j
        rates.imag[self.oscillatory] = values[count : self.waves]
        return Model(rates, self.constant, self.setting, float(values[-1]) if self.has_shift else 0.0)

    def columns(self, t: Array) -> Array:
        """[..., point, column]"""
        count, oscillatory = len(self.rates), self.oscillatory
        found = np.ones((*t.shape, count + len(oscillatory) + self.constant))
        if self.setting.response and count:
            blurred = self.setting.response.convolved(self.rates.conj(), t - self.shift)
            found[..., :count], found[..., count : self.waves] = blurred.real, blurred.imag[..., oscillatory]
            return found
        exponents = t[..., None] * -self.rates.real
        found[..., :count] = np.exp(exponents.clip(-FARTHEST_EXPONENT, FARTHEST_EXPONENT, out=exponents))
        if len(oscillatory):
            angles = t[..., None] * self.rates.imag[oscillatory]
            found[..., count : count + len(oscillatory)] = found[..., oscillatory] * np.sin(angles)
            found[..., oscillatory] *= np.cos(angles)
        return found

    def tangents(self, t: Array, columns: Array) -> Array:
        """What the derivatives add to the span of the columns: −∂/∂λ of each wave, and then the delayed response."""
        waves, response = columns[..., : self.waves], self.setting.response
        if not (response and self.has_shift):
            return np.asarray(waves * t[..., None])
        steps = DIFFERENCE_STEP * np.hypot(self.rates.real, 1)
        falls = waves - self.at(self.rates + steps).columns(t)[..., : self.waves]
        return np.concatenate(
            [falls / np.r_[steps, steps[self.oscillatory]], response(t - self.shift)[..., None]], axis=-1
        )

    def mixing(self) -> Array:
        """[column, free coefficient]. Through zero, the constant or else the first amplitude cancels the others."""
        unit = np.eye(self.waves + self.constant)
        if not self.setting.through_zero or not len(unit):
            return unit
        bound = len(unit) - 1 if self.constant else 0
        unit[bound, : len(self.rates)] = -1
        return np.delete(unit, bound, axis=1)

    def slopes(self, c: Array) -> Array:
        """[group, curve, tangent, nonlinear parameter]: the tangents' coefficients in the model's derivatives."""
        count, waves, c = len(self.rates), self.waves, c.swapaxes(1, 2)
        found = -c[..., :waves, None] * np.eye(waves)
        for sine, cosine in enumerate(self.oscillatory, count):
            found[..., sine, cosine], found[..., cosine, sine] = -c[..., sine], c[..., sine]
            found[..., sine, sine] = -c[..., cosine]
        if self.has_shift:
            found = np.pad(found, ((0, 0), (0, 0), (0, 1), (0, 1)))
            found[..., -1, -1] = -c[..., :count].sum(axis=-1)
        return np.asarray(found)

    def coefficients_of(self, other: Model, c: Array) -> Array:
        """Those that give the same curves as `c` does in a model with some of these components, in any order."""
        found, count = np.zeros((len(c), self.waves + self.constant, c.shape[2])), len(other.rates)
        places = abs(other.rates[:, None] - self.rates).argmin(axis=1) if count else np.zeros(0, int)
        sines = len(self.rates) + np.searchsorted(self.oscillatory, places[other.oscillatory])
        np.add.at(found.swapaxes(0, 1), np.r_[places, sines, [-1] * other.constant].astype(int), c.swapaxes(0, 1))
        return found

    def values(self, t: Array, c: Array) -> Array:
        """[point, curve], from coefficients [group, column, curve]."""
        by_curve = np.concatenate(list(c), axis=1)
        parts = [self.columns(t[k : k + CHUNK]) @ by_curve for k in range(0, len(t), CHUNK)]
        return np.concatenate(parts) + self.setting.baseline
