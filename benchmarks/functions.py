"""Every function on one core, beside the fastest rival of each row. Names as arguments select functions."""

import os
import sys

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # before any rival starts its threads

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import flint
import numba
import numpy as np
from rivals import Call, rivals
from timing import best_of, box, print_table

import lngamma
from lngamma._tools.checks import FUNCTIONS, function_named

POINTS, FLINT_POINTS, RUNS = 200_000, 200, 5
INPUTS: dict[str, Callable[[int], np.ndarray]] = {
    "0..100": partial(box, 0, 100, 0, POINTS),
    "0..3": partial(box, 0, 3, 0, POINTS),
    "-20..0": partial(box, -20, 0, 0, POINTS),
    "1e-3..1e6, by decades": lambda seed: 10 ** box(-3, 6, 0, POINTS, seed),
    "0..100, float32": lambda seed: box(0, 100, 0, POINTS, seed).astype("f"),
    "10 points": partial(box, 0, 20, 0, 10),
    "100 points": partial(box, 0, 20, 0, 100),
    "plane to 20": partial(box, -20, 20, 20, POINTS),
    "plane to 5": partial(box, -5, 5, 5, POINTS),
    "right half to 100": partial(box, 1.5, 100, 100, POINTS),
    "line 1/2 + iy": partial(box, 0.5, 0.5, 1000, POINTS),
    "plane to 20, complex64": lambda seed: box(-20, 20, 20, POINTS, seed).astype("F"),
}
REAL, COMPLEX = list(INPUTS)[:7], list(INPUTS)[7:]
# Any other function gets the first real input, and the first complex one if it takes that.
CHOSEN = {"loggamma": COMPLEX, "gammaln": REAL, "gamma": [*REAL[:3], REAL[4], REAL[6], COMPLEX[0]]}
CHOSEN |= {name: [REAL[0], REAL[4], COMPLEX[0]] for name in ("digamma", "polygamma", "betaln")}
CHOSEN |= dict.fromkeys(("logbarnesg", "barnesg", "quad.loggamma", "quad.logbarnesg"), COMPLEX[:1])
ARGUMENTS: dict[str, Callable[[np.ndarray], tuple[Any, ...]]] = {
    "polygamma": lambda z: (1, z),
    "multigammaln": lambda a: (abs(a.real) + 1 + (a - a.real), 3),
}
IN_FLINT = {
    "polygamma": lambda n, z: z.polygamma(n),
    "barnesg": flint.acb.barnes_g,
    "quad.loggamma": flint.acb.lgamma,
    **dict.fromkeys(["logbarnesg", "barnesgln", "quad.logbarnesg"], flint.acb.log_barnes_g),
}
Row = tuple[str, str, float, str, float, float]


def raced(name: str, where: str, size: int, ours: Call, others: dict[str, Call], their_size: int = 0) -> Row:
    """The medians of several runs, in each of which the best time of each call counts."""
    repeats = max(1, 5000 // size)
    calls = [lambda call=call: [call() for _ in range(repeats)] for call in (ours, *others.values())]
    sizes = np.array([size, *[their_size or size] * len(others)])
    runs = np.array([best_of(calls, 5) for _ in range(RUNS)]) * 1e9 / repeats / sizes
    times = np.median(runs, axis=0)
    fastest = 1 + int(times[1:].argmin())
    return name, where, times[0], list(others)[fastest - 1], times[fastest], np.median(runs[:, fastest] / runs[:, 0])


def on_arrays(name: str, where: str) -> Row:
    function = function_named(name)
    arguments = tuple(INPUTS[where](seed) for seed in range(getattr(function, "nin", 1)))
    arguments = ARGUMENTS[name](arguments[0]) if name in ARGUMENTS else arguments
    size, ours = max(map(np.size, arguments)), partial(function, *arguments)
    if others := rivals(name, arguments):
        return raced(name, where, size, ours, others)
    flint.ctx.prec = 106 if name.startswith("quad.") else 53
    balls = [[flint.acb(z) for z in np.broadcast_to(a, size)[:FLINT_POINTS].tolist()] for a in arguments]
    return raced(name, where, size, ours, {"python-flint": lambda: list(map(IN_FLINT[name], *balls))}, FLINT_POINTS)


def one_by_one(name: str, rival: Callable[[float], float]) -> Row:
    def summed(function: Callable[[float], float]) -> Call:
        @numba.njit
        def loop(values: np.ndarray) -> float:
            total = 0.0
            for value in values:
                total += function(value)
            return total

        return partial(loop, box(0, 20, 0, POINTS))

    return raced(name, "one by one in `@njit`", POINTS, summed(getattr(lngamma, name)), {"numba's math": summed(rival)})


def rows(names: list[str]) -> Iterator[Row]:
    for name in names:
        usual = [REAL[0], *COMPLEX[: "D" in "".join(getattr(function_named(name), "types", ""))]]
        yield from (on_arrays(name, where) for where in CHOSEN.get(name, usual))
        if rival := {"gammaln": math.lgamma, "gamma": math.gamma}.get(name):
            yield one_by_one(name, rival)


if __name__ == "__main__":
    chosen = sys.argv[1:] or [*FUNCTIONS, "quad.loggamma", "quad.logbarnesg"]
    with np.errstate(all="ignore"):
        print_table(["function", "input", "ns a point", "fastest rival", "its ns", "ratio"], rows(chosen))
