"""Complex arguments as programs pass them: in numba loops, to `polygamma`, to the paper's formulas, and from mpmath."""

import math
from functools import partial

import mpmath
import numba
import numpy as np
from scipy import special
from timing import best_of, box, print_table

import lngamma

POINTS = 20_000
INPUTS = {
    "plane to 5": box(-5, 5, 5, POINTS),
    "plane to 20": box(-20, 20, 20, POINTS),
    "3/4 + it, to 200": box(0.75, 0.75, 200, POINTS),
    "right half to 20": box(1, 20, 10, POINTS),
}
BERNOULLI = special.bernoulli(20)[2::2]


def plain_polygamma(n):
    """What a program would write for itself: the recurrence to |z| = 12, and ten terms of the asymptotic series."""
    series = np.array([b * math.factorial(2 * k + n - 1) / math.factorial(2 * k) for k, b in enumerate(BERNOULLI, 1)])
    factorial, sign = float(math.factorial(n)), (-1) ** (n + 1)

    @numba.njit(error_model="numpy")
    def power(base, exponent):
        result = base
        for _ in range(exponent - 1):
            result *= base
        return result

    @numba.njit(error_model="numpy")
    def polygamma(z):
        skipped, tail = 0j, 0j
        while z.real < 0 or z.real**2 + z.imag**2 < 144:
            skipped += power(1 / z, n + 1)
            z += 1
        u = 1 / z
        for coefficient in series[::-1]:
            tail = (tail + coefficient) * (u * u)
        return sign * (factorial * skipped + power(u, n) * (factorial / n + factorial / 2 * u + tail))

    return polygamma


def loops(f):
    """A running sum keeps its order, so it stays scalar. A loop that stores each value is vectorised."""

    @numba.njit
    def summed(z):
        total = 0j
        for i in range(len(z)):
            total += f(z[i])
        return total

    @numba.njit
    def stored(z):
        result = np.empty_like(z)
        for i in range(len(z)):
            result[i] = f(z[i])
        return result

    return summed, stored


def row(name, where, rival, whole, one):
    z, calls = INPUTS[where], [rival, whole, *loops(one)]
    np.testing.assert_allclose(rival(z), whole(z), rtol=1e-8, atol=1e-11)
    theirs, *ours = best_of([partial(call, z) for call in calls], 30)
    return [name, where, theirs / POINTS * 1e9, *(theirs / seconds for seconds in ours)]


def in_loops():
    for name in ("loggamma", "gamma", "digamma"):
        for where in ("3/4 + it, to 200", "plane to 5"):
            yield row(name, where, getattr(special, name), getattr(lngamma, name), getattr(lngamma, name))
    for n in (1, 3, 6):
        for where in ("right half to 20", "plane to 5"):
            one = numba.njit(lambda z, n=n: lngamma.polygamma(n, z))
            yield row(f"polygamma, n = {n}", where, loops(plain_polygamma(n))[1], partial(lngamma.polygamma, n), one)


def of_the_paper():
    for name in ("loggamma", "logbarnesg"):
        for where in ("plane to 5", "plane to 20"):
            calls = [partial(getattr(module, name), INPUTS[where]) for module in (lngamma, lngamma.sums)]
            default, paper = best_of(calls, 30)
            yield [name, where, default / POINTS * 1e9, paper / default]


def on_one_mpmath_number():
    with mpmath.workdps(32):
        z = mpmath.mpc(2, 3) / 7
        for name in ("loggamma", "gamma", "barnesg", "digamma"):
            calls = [lambda f=getattr(lngamma.quad, name): f(z).to_mpmath(), partial(getattr(mpmath, name), z)]  # noqa: B008
            ours, theirs = best_of([lambda call=call: [call() for _ in range(50)] for call in calls])
            yield [f"quad.{name}", ours / 50 * 1e6, theirs / ours]


if __name__ == "__main__":
    print_table(["function", "input", "rival, ns", "array", "running sum", "stored values"], in_loops())
    print()
    print_table(["function", "input", "default, ns", "time of `sums` over that"], of_the_paper())
    print()
    print_table(["function", "µs", "ratio to mpmath"], on_one_mpmath_number())
