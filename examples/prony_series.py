"""A Prony series, G(t) = G∞ + Σ Gₖ·exp(−t/τₖ), from a noisy relaxation curve.

The curve is a stretched exponential with 0.5% of noise, at 25 times a decade. Every modulus must be positive,
or the material would gain energy. The fit is closer to the true curve than the data are.
"""

import numpy as np

from lngamma_generator import fit_samples

NOISE = 0.005


def modulus(t: np.ndarray) -> np.ndarray:
    """In MPa."""
    return 20 + 2400 * np.exp(-((t / 3) ** 0.35))


if __name__ == "__main__":
    t = np.geomspace(1e-3, 1e4, 176)
    measured = modulus(t) * (1 + np.random.default_rng(0).normal(0, NOISE, len(t)))
    series = fit_samples(t, measured, tol=1.1 * NOISE, norm="l2", weight=1 / measured, positive=True, constant=True)
    for c, rate in zip(series.c.real, series.rates.real, strict=True):
        print(f"τ = {1 / rate if rate else np.inf:10.4g} s   G = {c:8.2f} MPa")

    between = np.geomspace(1e-3, 1e4, 5000)
    error = np.sqrt(np.mean((series(between) / modulus(between) - 1) ** 2))
    print(f"relative error against the true curve: {error:.2%}; against the data: {series.error:.2%}")
    assert error < NOISE
    assert abs(series(np.inf) / 20 - 1) < 0.01
