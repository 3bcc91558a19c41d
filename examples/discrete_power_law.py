"""The exponent of a discrete power law, by maximum likelihood.

P(k) = k^(−s)/ζ(s, k_min) for k ≥ k_min, so the log-likelihood of n counts is −s·Σ ln k − n·ln ζ(s, k_min). As ζ is a
ufunc, a whole grid takes one call. `lngamma.jax` and `lngamma.torch` have its derivatives in s.
"""

import numpy as np

import lngamma

TRUE_EXPONENT, SMALLEST = 2.3, 5


def fitted(counts: np.ndarray, smallest: int) -> tuple[float, float]:
    """The exponent, and its standard error from the curvature of the log-likelihood."""
    s, step = np.linspace(1.01, 6, 5000, retstep=True)
    likelihood = -s * np.log(counts).sum() - len(counts) * np.log(lngamma.hurwitz_zeta(s, smallest))
    best = likelihood.argmax()
    if not 0 < best < len(s) - 1:
        raise ValueError(f"the exponent is not between {s[0]} and {s[-1]}")
    before, peak, after = likelihood[best - 1 : best + 2]
    curvature = 2 * peak - before - after
    return s[best] + step * (after - before) / (2 * curvature), step / np.sqrt(curvature)


if __name__ == "__main__":
    draws = np.random.default_rng(0).zipf(TRUE_EXPONENT, 200_000)
    counts = draws[draws >= SMALLEST]
    exponent, error = fitted(counts, SMALLEST)
    print(f"{len(counts)} counts from {SMALLEST} up: s = {exponent:.4f}, with a standard error of {error:.4f}")
    print(f"P(k >= 1000) = {lngamma.hurwitz_zeta(exponent, 1000) / lngamma.hurwitz_zeta(exponent, SMALLEST):.5f}")
    assert abs(exponent - TRUE_EXPONENT) < 3 * error < 0.05
