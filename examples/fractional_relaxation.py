"""Fractional relaxation, D^½ y = −y with y(0) = 1, in a time that is linear in the number of steps.

The equation is y(t) = 1 − ∫ k(t − s)·y(s) ds, with k(t) = 1/√(πt), and its solution is exp(t)·erfc(√t). With y constant
on each step, step n is a convolution of length n. If k is a sum of exponentials beyond the first step, each term's
share of that history is one number, which decays by a fixed factor in each step.
"""

import math
import time

import numba
import numpy as np

from lngamma_generator import fit

END, STEPS = 10.0, 50_000


@numba.njit(fastmath=True)
def by_convolution(weights: np.ndarray) -> np.ndarray:
    """weights[j] is the kernel's integral over step j. y runs backwards, so that both arrays are read forwards."""
    y = np.empty(len(weights))
    for n in range(len(y) - 1, -1, -1):
        past, history = y[n + 1 :], 0.0
        for j in range(len(past)):
            history += weights[j + 1] * past[j]
        y[n] = (1 - history) / (1 + weights[0])
    return y[::-1]


@numba.njit(fastmath=True)
def by_exponentials(first: float, gains: np.ndarray, decays: np.ndarray, steps: int) -> np.ndarray:
    y, shares = np.empty(steps), np.zeros(len(gains))
    for n in range(steps):
        y[n] = (1 - shares.sum()) / (1 + first)
        for k in range(len(shares)):
            shares[k] = decays[k] * (shares[k] + gains[k] * y[n])
    return y


if __name__ == "__main__":
    h = END / STEPS
    start = time.perf_counter()
    kernel = fit(laplace=lambda z: z**-0.5, interval=(h, END), weight=np.sqrt, tol=1e-8, positive=True)
    print(f"{len(kernel)} terms, fitted in {time.perf_counter() - start:.2f} s")

    c, rates = kernel.c.real, kernel.rates.real
    weights = np.diff(2 * np.sqrt(h * np.arange(STEPS + 1) / np.pi))
    solvers = {
        "direct convolution": lambda steps: by_convolution(weights[:steps]),
        "sum of exponentials": lambda steps: by_exponentials(
            weights[0], -c * np.expm1(-rates * h) / rates, np.exp(-rates * h), steps
        ),
    }
    exact, solutions = math.exp(END) * math.erfc(math.sqrt(END)), []
    for name, solve in solvers.items():
        solve(2)  # compiles
        start = time.perf_counter()
        solutions.append(y := solve(STEPS))
        print(f"{name:20} {1e3 * (time.perf_counter() - start):7.1f} ms, error at t = {END:g}: {y[-1] - exact:.2e}")
        assert abs(y[-1] - exact) < 1e-5
    assert abs(solutions[0] - solutions[1]).max() < 1e-7
