"""Moments of the characteristic polynomial of a random N×N unitary matrix, by Barnes' G.

    E |det(I − U)|^(2k) = Π Γ(j)·Γ(j + 2k)/Γ(j + k)²   over j = 1 … N   (Keating and Snaith)
                        = G(1 + k)²/G(1 + 2k) · G(1 + N)·G(1 + N + 2k)/G(1 + N + k)²

The second form takes the same time for any N. Its logarithms are of size N²·ln N and
nearly cancel, so this is a job for the 30-digit functions.
"""

from fractions import Fraction

import numpy as np

from lngamma import quad


def moment(n: int, k: float) -> float:
    log_g = quad.logbarnesg(quad.DoubleDouble([1, 1, 1 + n, 1 + n, 1 + n]) + np.array([1, 2, 0, 2, 1]) * k)
    return float(np.exp(float(2 * log_g[0] - log_g[1] + log_g[2] + log_g[3] - 2 * log_g[4])))


def finite_product(n: int, k: int) -> Fraction:
    """For an integer k each factor is rational."""
    product = Fraction(1)
    for j in range(1, n + 1):
        for i in range(k):
            product *= Fraction(j + k + i, j + i)
    return product


if __name__ == "__main__":
    for n, k in ((5, 1), (50, 2), (10_000, 3)):
        error = abs(moment(n, k) / finite_product(n, k) - 1)
        print(f"N = {n}, k = {k}: moment {moment(n, k):.12g}, relative error {error:.1e}")
        assert error < 2e-14
