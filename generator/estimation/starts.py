"""Rates to start from: by ESPRIT, and from a model with one component less and what it leaves unexplained."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array
from ..starts.neighbours import respread
from ..starts.pencil import Hankel
from .choice import distances
from .least_squares import Reach, Solution, design
from .model import CHUNK, Model
from .weighted import Weighted

MEANS, HANKEL_COLUMNS = 128, 32
NOISE_LEAVES = 0.85  # of the residual, after two more terms
RATES_A_DECADE, MOST_RATES, SLOWEST = 4, 60, 0.3
GROWING = (-12.0, -4.0, -1.0)
SHORTER_BY, FEWEST_IN_SPECTRUM, MOST_IN_SPECTRUM, MOST_SPECTRA = 6, 16, 2**20, 8


def hankel_of(t: Array, y: Array) -> Hankel:
    """Of one curve. Means over equal blocks have less noise, and the same rates."""
    block = max(1, len(t) // MEANS)
    even = np.linspace(t[0], t[-1], max(len(t), 8))
    values = np.interp(even, t, y)
    means = values[: len(even) // block * block].reshape(-1, block).mean(axis=1)
    return Hankel(means, block * (even[1] - even[0]), HANKEL_COLUMNS)


def by_esprit(hankel: Hankel, components: int, constant: bool) -> list[Array]:
    """An oscillation is two of its terms, and the constant is taken to be the slowest."""
    found = []
    for terms in range(components + constant, min(2 * components + constant, hankel.rank) + 1):
        if terms > 1 and hankel.left[min(terms, len(hankel.left) - 1)] > NOISE_LEAVES * hankel.left[terms - 2]:
            break
        rates = hankel.rates(terms)
        rates = rates[np.argsort(abs(rates))][int(constant) :]
        if len(rates := rates[rates.imag >= 0]) == components and np.isfinite(rates).all():
            found.append(rates)
    return found


def with_decay(samples: Weighted, shorter: Solution, reach: Reach) -> list[Array]:
    """The sought rates and one more, at the two best peaks of its gain, which allows for small moves of the others."""
    rates, model, setting = shorter.model.sought, shorter.model, shorter.model.setting
    count = int(np.clip(RATES_A_DECADE * math.log10(reach.fastest / SLOWEST), 4, MOST_RATES))
    scanned = np.r_[GROWING if reach.slowest < 0 else (), np.geomspace(SLOWEST, max(reach.fastest / 5, 1), count)]
    trials = model.at(scanned)._replace(constant=False)
    taken: slice | Array = slice(None)
    if (length := samples.t.shape[1]) * len(samples.weights) > CHUNK:
        taken = np.unique(np.r_[np.linspace(0, length - 1, 500), np.geomspace(1, length, 500) - 1].astype(int))
    t, weights = samples.t[:, taken], samples.weights[:, taken]
    whitened = samples.whitened if isinstance(taken, slice) else np.asarray
    basis = np.linalg.qr(whitened(design(model, t, weights)))[0]
    columns = whitened((trials.columns(t) - setting.through_zero) * weights)
    columns = columns / abs(columns).max(axis=1, keepdims=True).clip(1e-100)
    columns -= basis @ (basis.swapaxes(1, 2) @ columns)
    c = np.concatenate(list(shorter.c), axis=1)[None] if len(weights) == 1 else shorter.c
    residuals = whitened(samples.y[:, taken] - (model.columns(t) @ c + setting.baseline) * weights)
    overlaps = columns.swapaxes(1, 2) @ residuals
    overlaps = overlaps.clip(0) if setting.positive else overlaps
    gains = ((overlaps**2).sum(axis=2) / ((columns**2).sum(axis=1) + 1e-20)).sum(axis=0)
    padded = np.r_[-1, gains, -1]
    peaks = np.flatnonzero((gains >= padded[:-2]) & (gains > padded[2:]))
    found = [np.r_[rates, trials.rates[k]] for k in peaks[np.argsort(-gains[peaks])[:2]]]
    decays = rates.imag == 0
    spread = respread(rates[decays], 1)
    return found if spread is None else [*found, np.r_[rates[~decays], spread]]


def with_parts_of(inner: Model, outer: Model) -> Model:
    """The inner model in the form of the outer one, with those of its components that it is furthest from having."""
    rates = list(inner.rates)
    for ours, theirs in zip(_by_kind(inner), _by_kind(outer), strict=True):
        order = np.argsort(distances(theirs, ours).min(axis=1, initial=math.inf), kind="stable")
        rates += list(theirs[order[len(ours) :]])
    return Model(np.array(rates, complex), outer.constant, outer.setting, (inner if inner.has_shift else outer).shift)


def _by_kind(model: Model) -> list[Array]:
    turns = model.rates.imag != 0
    return [model.rates[is_kind] for is_kind in (turns, model.is_growing, ~(turns | model.is_growing))]


def strongest_oscillations(t: Array, residuals: Array, reach: Reach) -> list[tuple[float, complex]]:
    """Gains and rates, the best first, from the spectra of ever shorter beginnings of the weighted residuals."""
    found: list[tuple[float, complex]] = []
    length = t[-1] - t[0]
    if residuals.shape[1] > MOST_SPECTRA:
        residuals = residuals @ np.linalg.eigh(residuals.T @ residuals)[1][:, -MOST_SPECTRA:]
    while (count := int(np.searchsorted(t, t[0] + length, "right"))) >= FEWEST_IN_SPECTRUM or not found:
        even = np.linspace(t[0], t[0] + length, min(count, MOST_IN_SPECTRUM))
        size = (2 if count > CHUNK else 4) << (len(even) - 1).bit_length()
        values = np.stack([np.interp(even, t, column) for column in residuals.T])
        power = (abs(np.fft.rfft(values, size)) ** 2).sum(axis=0)
        step = 2 * math.pi / (size * (even[1] - even[0]))
        lowest = math.ceil(2 / length / step)
        if len(power := power[lowest : int(reach.highest / step)]):
            peak = int(power.argmax())
            found.append((2 * count * float(power[peak]) / len(even) ** 2, complex(1 / length, (lowest + peak) * step)))
        if (length := length / SHORTER_BY) * reach.fastest < 10:
            break
    return sorted(found, key=lambda pair: -pair[0])


def with_pair_merged(rates: Array) -> list[Array]:
    """The two nearest decays as one slow oscillation, which they imitate by cancelling."""
    decays = np.sort(rates[rates.imag == 0].real)
    if len(decays) < 2:
        return []
    k = int(np.diff(np.arcsinh(decays)).argmin())
    middle = decays[k : k + 2].mean()
    return [np.r_[rates[rates.imag != 0], np.delete(decays, [k, k + 1]), middle + 1j * (1 + abs(middle) / 2)]]


def with_pair_split(rates: Array) -> list[Array]:
    """An oscillation that dies before it turns, as two decays."""
    slow = np.flatnonzero((rates.imag != 0) & (rates.imag < rates.real))
    return [np.r_[np.delete(rates, k), rates[k].real * np.array([0.75, 1.3])] for k in slow]
