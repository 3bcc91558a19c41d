"""Starts from a sum that is one or two terms shorter or longer."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array
from ..problem.discrete import Problem, Sum, waves

RATES_A_DECADE, MOST_RATES = 3, 120
SLOPES = (1.5, 6.0)  # Im λ/Re λ of the trial terms that turn
FEWEST_FREQUENCIES, MOST_FREQUENCIES = 2**12, 2**17


def respread(rates: Array, more: int) -> Array | None:
    """More rates, interpolated along the same curve in ln λ, as the best rates for a multiscale function are."""
    if len(rates) < 2 or len(rates) + more < 2 or (rates.real <= 0).any():
        return None
    logs, ends = np.log(rates[np.argsort(abs(rates))]), 0.25 * math.copysign(abs(more) ** 0.5, more)
    reach = 1 + abs(ends)
    padded = np.r_[logs[0] + reach * (logs[0] - logs[1]), logs, logs[-1] + reach * (logs[-1] - logs[-2])]
    places = np.linspace(-ends, len(logs) - 1 + ends, len(logs) + more)
    return np.asarray(np.exp(np.interp(places, np.r_[-reach, np.arange(len(logs)), len(logs) - 1 + reach], padded)))


def respread_parts(candidate: Sum, more: int) -> list[Array]:
    """For a real sum, its real rates or its pairs are spread by themselves."""
    rates = candidate.rates
    oscillatory = candidate.is_real & (rates.imag != 0)
    groups = [(~oscillatory & (rates != 0), more), *([(oscillatory, more // 2)] if more % 2 == 0 else [])]
    spread = [(group, respread(rates[group], count)) for group, count in groups]
    return [np.r_[rates[~group], new] for group, new in spread if new is not None]


def _strongest_frequency(problem: Problem, candidate: Sum) -> float:
    """The frequency of the highest peak in the residual's spectrum."""
    t, residual = problem.detail().t, problem.detail().residual(candidate)
    even = np.linspace(0, problem.bounds.span, min(max(len(t), FEWEST_FREQUENCIES), MOST_FREQUENCIES))
    largest = residual[:, abs(residual).max(axis=0).argmax()]
    spectrum = abs(np.fft.fft(np.interp(even, t, largest), 4 << (len(even) - 1).bit_length()))
    return float(-2 * np.pi * np.fft.fftfreq(len(spectrum), even[1])[spectrum.argmax()])


def extended(problem: Problem, candidate: Sum, irls_weights: Array) -> list[Array]:
    """The rates and the one trial rate that lowers the residual most: a real one, and a complex one."""
    points, bounds, rates = problem.points, problem.bounds, candidate.rates
    scales = points.weights * np.sqrt(irls_weights)
    scales = scales / scales.max()
    residual = points.residual(candidate) * np.sqrt(irls_weights)[:, None]
    low = max(bounds.slowest, 0.1 / bounds.span)
    count = int(np.clip(RATES_A_DECADE * math.log10(bounds.fastest / low), 8, MOST_RATES))
    sizes = np.geomspace(low, max(bounds.fastest, 2 * low), count)
    groups = [sizes.astype(complex)]
    if not problem.goal.positive:
        frequency = _strongest_frequency(problem, candidate)
        oscillatory = np.r_[np.outer(sizes, 1 + 1j * np.array(SLOPES)).ravel(), sizes[:10] + 1j * frequency]
        oscillatory = oscillatory[(abs(oscillatory.imag) <= bounds.highest) & (oscillatory.imag != 0)]
        groups.append(
            oscillatory.real + 1j * abs(oscillatory.imag)
            if candidate.is_real
            else np.r_[oscillatory, oscillatory.conj()]
        )
    both = np.r_[rates, rates[rates.imag != 0].conj()] if candidate.is_real else rates
    basis = np.linalg.qr(waves(points.t, both) * scales[:, None])[0]
    wanted, found = residual / (abs(residual).max() or 1), []
    for group in (group for group in groups if len(group)):
        trials = waves(points.t, group) * scales[:, None]
        trials = trials / abs(trials).max(axis=0).clip(1e-100)
        trials = trials - basis @ (basis.conj().T @ trials)
        overlaps = wanted.T @ trials.conj()
        gains = overlaps.real.max(axis=0) if problem.goal.positive else np.linalg.norm(overlaps, axis=0)
        gains /= np.linalg.norm(trials, axis=0) + 1e-13
        found.append(np.r_[rates, group[gains.argmax()]])
    return found


def pruned(problem: Problem, candidate: Sum) -> list[Array]:
    """Without the weakest term, and for a real sum also with its most nearly real pair as one real term."""
    points, rates = problem.points, candidate.rates
    strengths = abs(waves(points.t, rates) * points.weights[:, None]).max(axis=0) * abs(candidate.c).max(axis=1)
    found = [np.delete(rates, np.where(rates == 0, np.inf, strengths).argmin())]
    if candidate.is_real and rates.imag.any():
        k = np.where(rates.imag == 0, np.inf, rates.imag / abs(rates).clip(1e-300)).argmin()
        found.append(np.r_[np.delete(rates, k), rates[k].real])
    return found
