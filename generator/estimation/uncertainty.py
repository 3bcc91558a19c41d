"""The values that are reported, in the caller's units and at the caller's origin, and their covariance."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..precision import EPS, Array
from .curves import Curves
from .least_squares import Solution
from .model import Model


class Values(NamedTuple):
    """One of each for a component, and a column for each curve in the last three if y has columns."""

    rates: Array
    time_constants: Array
    frequencies: Array
    amplitudes: Array
    phases: Array
    constant: Array | float


class Errors(Values):
    """These are no members of the tuple, which programs may unpack."""

    shift: float = 0.0
    amplitude_fractions: Array
    intensity_fractions: Array
    amplitude_weighted_lifetime: Array | float
    intensity_weighted_lifetime: Array | float


class Linearised(NamedTuple):
    """Each value's error is its row of `shared` and of `own` times independent standard normal numbers.

    The values are the rates, the frequencies and any shift, and then each curve's amplitudes, phases and constant.
    """

    common: Array  # [value]
    by_curve: Array  # [curve, value]
    shared: Array  # [value of either kind, number]
    own: Array  # [curve, value, number]

    def standard_errors(self) -> tuple[Array, Array]:
        count, shared = len(self.common), np.hypot.reduce(self.shared, axis=1, initial=0)
        return shared[:count], np.hypot(
            shared[count:].reshape(self.by_curve.shape), np.hypot.reduce(self.own, axis=2, initial=0)
        )

    def covariance(self) -> Array:
        with np.errstate(all="ignore"):
            found, size = self.shared @ self.shared.T, self.by_curve.shape[1]
            for curve, own in enumerate(self.own):
                block = slice(len(self.common) + curve * size, len(self.common) + (curve + 1) * size)
                found[block, block] += own @ own.T
        return np.asarray(found)


def root_of_inverse(jacobian: Array) -> Array:
    """F with F·Fᵀ = (JᵀJ)⁻¹. Along a direction that the data leave open, it is huge."""
    count = jacobian.shape[1]
    sizes = np.linalg.norm(jacobian, axis=0).clip(1e-100)
    _, singular, right = np.linalg.svd(np.r_[jacobian / sizes, np.zeros((count, count))], full_matrices=False)
    return np.asarray(right.T / singular.clip(EPS) / sizes[:, None])


def linearised(solution: Solution, curves: Curves, origin: float, deviation: float) -> Linearised:
    """`deviation` is that of a weighted sample."""
    model, free, curve_count = solution.model, solution.model.free_columns, curves.y.shape[1]
    count, waves, oscillatory, rates = len(model.rates), model.waves, model.oscillatory, model.rates
    is_free, varied = model.is_free, int(model.is_free.sum())
    of_rates = np.zeros((len(is_free), varied))
    if varied:
        of_rates[is_free] = root_of_inverse(solution.jacobian()[:, is_free]) * deviation
    inverse = model.mixing() @ np.linalg.inv(solution.triangle[:, :free, :free])
    followed = -(inverse @ solution.triangle[:, :free, free:])[:, None] @ model.slopes(solution.c) @ of_rates
    columns = waves + model.constant
    moves = np.concatenate(
        [
            followed.reshape(curve_count, columns, varied),
            np.broadcast_to(inverse * deviation, (curve_count, columns, free)),
        ],
        axis=2,
    )

    def complex_amplitudes(c: Array) -> Array:
        found = c[:, :count] + 0j
        found[:, oscillatory] -= 1j * c[:, count:waves]
        return np.asarray(found)

    c, lead = np.concatenate(list(solution.c), axis=1).T, (origin - curves.start) / curves.span
    rate_moves = np.pad(of_rates[:count], ((0, 0), (0, free))) + 0j
    rate_moves[oscillatory, :varied] += 1j * of_rates[count:waves]
    # A delay also scales each amplitude, which its tangent leaves out.
    delay_moves = np.pad(of_rates[waves:].sum(axis=0), (0, free)) * rates[:, None]
    with np.errstate(all="ignore"):
        factor, z = np.exp(-rates.conj() * lead) * curves.size, complex_amplitudes(c)
        z_moves = (complex_amplitudes(moves) - z[..., None] * (lead * rate_moves + delay_moves).conj()) * factor[
            :, None
        ]
        z = z * factor
        if not np.isfinite(z).all():
            raise ValueError(f"an amplitude overflows at the origin {origin:g}: choose one nearer to the data")
        turn = np.where(rates.imag == 0, 1, np.exp(-1j * np.angle(z)))
        amplitudes, z_moves = (z * turn).real, z_moves * turn[..., None]
        phase_moves = z_moves.imag[:, oscillatory] / amplitudes[:, oscillatory, None].clip(1e-300)
    by_curve = np.concatenate([amplitudes, np.angle(z[:, oscillatory]), c[:, waves:] * curves.size], axis=1)
    moves = np.concatenate([z_moves.real, phase_moves, moves[:, waves:] * curves.size], axis=1)
    units = np.repeat(
        [curves.span, 2 * math.pi * curves.span, 1 / curves.span], [count, len(oscillatory), model.has_shift]
    )
    shared = np.r_[of_rates / units[:, None], moves[..., :varied].reshape(curve_count * columns, varied)]
    return Linearised(model.nonlinear / units, by_curve, shared, moves[..., varied:])


def named(common: Array, by_curve: Array, oscillatory: Array, has_columns: bool) -> Values:
    """The time constants are left as the rates."""
    count = len(common) - len(oscillatory)
    frequencies, phases = np.zeros(count), np.zeros((count, len(by_curve)))
    frequencies[oscillatory], phases[oscillatory] = common[count:], by_curve.T[count : len(common)]
    amplitudes, constant = by_curve.T[:count], by_curve.T[len(common) :].sum(axis=0)
    if has_columns:
        return Values(common[:count], common[:count], frequencies, amplitudes, phases, constant)
    return Values(common[:count], common[:count], frequencies, amplitudes[:, 0], phases[:, 0], float(constant[0]))


def values_and_errors(found: Linearised, model: Model, has_columns: bool) -> tuple[Values, Errors]:
    common, by_curve = found.standard_errors()
    values = named(found.common[: model.waves], found.by_curve, model.oscillatory, has_columns)
    within = named(common[: model.waves], by_curve, model.oscillatory, has_columns)
    with np.errstate(all="ignore"):
        times = 1 / values.rates
        errors = Errors(*within._replace(time_constants=within.rates * times * times))
    errors.shift = float(common[model.waves :].sum())
    return values._replace(time_constants=times), errors
