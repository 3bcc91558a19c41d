"""Calls on single numbers in numba loops, beside the faster of `math` and SciPy's C functions in the same loop.

A running sum keeps its order, so it stays scalar. A loop that stores each value is vectorised.
"""

import ctypes
import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numpy as np
from samples import binomial, chi_squared, student
from scipy import LowLevelCallable
from scipy.special import cython_special
from timing import print_table, seconds

import lngamma

POINTS, ROUNDS = 20_000, 61
rng = np.random.default_rng(0)
line = partial(rng.uniform, size=POINTS)


def from_scipy(name: str, count: int) -> Any:
    """The C function on doubles."""
    for key in (key for key in cython_special.__pyx_capi__ if re.fullmatch(rf"(__pyx_fuse_\d)?{name}", key)):
        found = LowLevelCallable.from_cython(cython_special, key)
        if found.signature.startswith("double (" + "double, " * count):
            address = numba.extending.get_cython_function_address(cython_special.__name__, key)
            return ctypes.CFUNCTYPE(*[ctypes.c_double] * (count + 1))(address)
    raise LookupError(name)


def rivals(name: str, count: int) -> dict[str, Any]:
    """Where SciPy has no such function, or a slower one, users write a sum of `gammaln`."""
    formulas = {
        "gammaln": lambda f: f,
        "betaln": lambda f: numba.njit(lambda a, b: f(a) + f(b) - f(a + b)),
        "pochln": lambda f: numba.njit(lambda z, m: f(z + m) - f(z)),
        "binomln": lambda f: numba.njit(lambda n, k: f(n + 1) - f(k + 1) - f(n - k + 1)),
    }
    if name in formulas:
        return {"math": formulas[name](math.lgamma), "SciPy": formulas[name](from_scipy("gammaln", 1))}
    return {"SciPy": from_scipy(name.replace("digamma", "psi"), count)} | (
        {"math": math.gamma} if name == "gamma" else {}
    )


def loops(f: Any, count: int) -> tuple[Callable[..., Any], ...]:
    calls = [lambda a, i: f(a[0][i]), lambda a, i: f(a[0][i], a[1][i]), lambda a, i: f(a[0][i], a[1][i], a[2][i])]
    value = numba.njit(calls[count - 1], inline="always")

    @numba.njit
    def summed(arguments, _):
        total = 0.0
        for i in range(POINTS):
            total += value(arguments, i)
        return total

    @numba.njit
    def stored(arguments, out):
        for i in range(len(out)):
            out[i] = value(arguments, i)

    return summed, stored


def row(name: str, where: str, arguments: tuple[np.ndarray, ...]) -> list[object]:
    """Each ratio is a median over rounds in which the loops take turns, as the machine's speed drifts."""
    functions, cells = [getattr(lngamma, name), *rivals(name, len(arguments)).values()], [name, where]
    for same_loop in zip(*(loops(f, len(arguments)) for f in functions), strict=True):
        calls = [partial(loop, arguments, np.empty(POINTS)) for loop in same_loop]
        times = np.array([[seconds(call) for call in calls] for _ in range(ROUNDS)])
        cells += [np.median(times[:, 0]) / POINTS * 1e9, np.median(times[:, 1:] / times[:, :1], axis=0).min()]
    return cells


shapes, trials = 10 ** line(-1, 1, size=(2, POINTS)), np.ceil(line(0, 1e5))
ROWS = [
    ("gammaln", "0..100", (line(0, 100),)),
    ("gammaln", "300..1e7, by decades", (10 ** line(2.5, 7),)),
    ("gammaln", "1e8..1e12, by decades", (10 ** line(8, 12),)),
    ("gammaln", "-20..0", (line(-20, 0),)),
    ("digamma", "0..100", (line(0, 100),)),
    ("gamma", "0..5", (line(0, 5),)),
    ("betaln", "0..100", (line(0, 100), line(0, 100))),
    ("pochln", "r to 20, counts", (line(0.5, 20), rng.poisson(3, POINTS) * 1.0)),
    ("binomln", "integers to 1e5", (trials, np.rint(trials * line(0, 1)))),
    ("gammainc", "shapes 0.1..10", (shapes[0], rng.gamma(shapes[0]))),
    *(("gammaincc", f"χ², n = {n}", chi_squared(n, POINTS)) for n in (3, 10)),
    ("betainc", "shapes 0.1..10", (*shapes, rng.beta(*shapes))),
    *(("betainc", f"binomial, n = {n}", binomial(n, POINTS)) for n in (10, 2000)),
    *(("betainc", f"Student, n = {n}", student(n, POINTS)) for n in (1, 5, 1000)),
]

if __name__ == "__main__":
    header = ["function", "input", "running sum, ns", "ratio", "stored values, ns", "ratio"]
    print_table(header, (row(*each) for each in ROWS))
