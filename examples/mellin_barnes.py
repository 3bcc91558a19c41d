"""A Mellin-Barnes integral inside @njit, checked against Barnes' first lemma.

(1/2π)·∫ Γ(a + it)·Γ(b + it)·Γ(c − it)·Γ(d − it) dt = Γ(a + c)·Γ(a + d)·Γ(b + c)·Γ(b + d)/Γ(a + b + c + d)
"""

import math

import numba
import numpy as np

from lngamma import loggamma


@numba.njit
def barnes_integral(a: float, b: float, c: float, d: float, step: float = 0.05, reach: float = 20.0) -> float:
    """By the trapezoidal rule, which converges geometrically for this analytic integrand."""
    s = 1j * step * np.arange(-round(reach / step), round(reach / step) + 1)
    # One call on an array takes the SIMD path; a call for each point would not.
    integrand = np.exp(loggamma(a + s) + loggamma(b + s) + loggamma(c - s) + loggamma(d - s))
    return integrand.sum().real * step / (2 * np.pi)


if __name__ == "__main__":
    a, b, c, d = 0.5, 1.25, 0.75, 2.0
    exact = math.prod(math.gamma(x + y) for x in (a, b) for y in (c, d)) / math.gamma(a + b + c + d)
    error = abs(barnes_integral(a, b, c, d) / exact - 1)
    print(f"integral {exact:.15f}, relative error {error:.1e}")
    assert error < 1e-14
