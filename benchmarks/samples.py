"""The arguments of the incomplete functions for p-values of draws from three distributions."""

import numpy as np

rng = np.random.default_rng(1)


def chi_squared(n: int, count: int) -> tuple[np.ndarray, ...]:
    return np.full(count, n / 2), rng.chisquare(n, count) / 2


def binomial(n: int, count: int) -> tuple[np.ndarray, ...]:
    chance = rng.uniform(0.2, 0.8, count)
    successes = np.minimum(rng.binomial(n, chance), n - 1.0)
    return successes + 1, n - successes, chance


def student(n: int, count: int) -> tuple[np.ndarray, ...]:
    return np.full(count, n / 2), np.full(count, 0.5), n / (n + rng.standard_t(n, count) ** 2)
