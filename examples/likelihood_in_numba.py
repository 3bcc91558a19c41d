"""A negative-binomial log-likelihood as a cached numba loop, with `lngamma.gammaln` and with `math.lgamma`.

`fastmath={"reassoc"}` lets LLVM reorder the sum, and so vectorise the loop. It changes no value of `gammaln`.
A second run of this script loads both loops from numba's cache.
"""

import math
import timeit

import numba
import numpy as np

from lngamma import gammaln


@numba.njit(cache=True, fastmath={"reassoc"})
def with_lngamma(counts, r, p):
    total = 0.0
    for i in range(len(counts)):
        total += gammaln(counts[i] + r) - gammaln(counts[i] + 1) + counts[i] * math.log1p(-p)
    return total + len(counts) * (r * math.log(p) - gammaln(r))


@numba.njit(cache=True, fastmath={"reassoc"})
def with_math(counts, r, p):
    total = 0.0
    for i in range(len(counts)):
        total += math.lgamma(counts[i] + r) - math.lgamma(counts[i] + 1) + counts[i] * math.log1p(-p)
    return total + len(counts) * (r * math.log(p) - math.lgamma(r))


if __name__ == "__main__":
    arguments = np.random.default_rng(0).negative_binomial(2.5, 0.01, 100_000), 2.5, 0.01
    error = abs(with_lngamma(*arguments) / with_math(*arguments) - 1)
    for label, loop in (("lngamma.gammaln", with_lngamma), ("math.lgamma", with_math)):
        seconds = min(timeit.repeat(lambda loop=loop: loop(*arguments), number=1, repeat=20))
        print(f"{label:16} {seconds / len(arguments[0]) * 1e9:5.1f} ns an observation")
    print(f"relative error between the two {error:.1e}")
    assert error < 1e-11
