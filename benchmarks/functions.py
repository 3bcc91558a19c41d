"""Every function on one core, beside the fastest rival of each row. Names as arguments select functions.

The table has each function's first input and its weakest. `--all` prints every row.
"""

import os
import sys

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # before any rival starts its threads

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import flint
import mpmath
import numpy as np
from rivals import Call, rivals
from samples import binomial, chi_squared, student
from timing import best_of, print_table

from lngamma._tools.check import function_named
from lngamma._tools.checks import CHECKS, REFERENCES

POINTS, FLINT_POINTS, RUNS = 100_000, 200, 3
Draw = Callable[[], tuple[Any, ...]]
rng = np.random.default_rng(0)


def line(left: float, right: float, count: int = POINTS) -> np.ndarray:
    return rng.uniform(left, right, count)


def plane(left: float, right: float, height: float) -> np.ndarray:
    return line(left, right) + 1j * line(-height, height)


def decades(low: float, high: float) -> np.ndarray:
    return 10 ** line(low, high)


def counts(mean: float) -> np.ndarray:
    return rng.geometric(1 / (1 + mean), POINTS) - 1.0


LINE: dict[str, Draw] = {
    "0..100": lambda: (line(0, 100),),
    "0..3": lambda: (line(0, 3),),
    "1e-4..1, by decades": lambda: (decades(-4, 0),),
    "1e-3..1e6, by decades": lambda: (decades(-3, 6),),
    "300..1e7, by decades": lambda: (decades(2.5, 7),),
    "counts + 1": lambda: (counts(8) + 1,),
    "0..100, float32": lambda: (line(0, 100).astype("f"),),
}
SIGNED = LINE | {"-20..0": lambda: (line(-20, 0),)}
SHORT: dict[str, Draw] = {f"{n} points": lambda n=n: (line(0, 20, n),) for n in (10, 100)}
PLANE: dict[str, Draw] = {"plane to 20": lambda: (plane(-20, 20, 20),), "plane to 5": lambda: (plane(-5, 5, 5),)}
PAIRS: dict[str, Draw] = {
    "0..100": lambda: (line(0, 100), line(0, 100)),
    "1e-4..1e6, by decades": lambda: (decades(-4, 6), decades(-4, 6)),
    "0..100, float32": lambda: (line(0, 100).astype("f"), line(0, 100).astype("f")),
    "counts + 1": lambda: (counts(8) + 1, counts(30) + 1),
    "plane to 20": lambda: (plane(-20, 20, 20), plane(-20, 20, 20)),
}
STEPS = PAIRS | {
    "r to 20, sparse counts": lambda: (line(0.5, 20), counts(0.3)),
    "r to 20, large counts": lambda: (line(0.5, 20), counts(1000)),
    "r 1e3..1e9, counts": lambda: (decades(3, 9), counts(8)),
    "steps 1e-12..1e-3": lambda: (line(0, 20), decades(-12, -3)),
}
CHOICES: dict[str, Draw] = {
    "k < n to 100": lambda: (n := line(0, 100), n * line(0, 1)),
    "0..100": PAIRS["0..100"],
    **{f"whole, n to {top}": lambda t=top: (n := np.ceil(line(0, t)), np.rint(n * line(0, 1))) for top in (50, 10**4)},
}
SHAPES = {"shapes 0.1..10": (-1, 1), "shapes 10..300": (1, 2.5), "shapes 300..1e6": (2.5, 6)}


def own_draws(name: str, low: float, high: float) -> tuple[np.ndarray, ...]:
    """Shapes, and an x from their distribution or a uniform probability."""
    shapes = [decades(low, high) for _ in range(1 + ("beta" in name))]
    return *shapes, line(0, 1) if name.endswith("inv") else (rng.beta if "beta" in name else rng.gamma)(*shapes)


def statistics(name: str) -> dict[str, Draw]:
    """The integer and half-integer shapes of the common tests."""
    if name.endswith("inv"):
        return {}
    if "gamma" in name:
        return {f"χ², n = {n}": partial(chi_squared, n, POINTS) for n in (3, 10)}
    return {f"binomial, n = {n}": partial(binomial, n, POINTS) for n in (10, 2000)} | {
        f"Student, n = {n}": partial(student, n, POINTS) for n in (1, 5, 1000)
    }


def with_order(order: int, inputs: dict[str, Draw]) -> dict[str, Draw]:
    return {f"order {order}, {where}": lambda draw=draw: (order, *draw()) for where, draw in inputs.items()}


INPUTS: dict[str, dict[str, Draw]] = {
    "loggamma": PLANE
    | {"right half to 100": lambda: (plane(1.5, 100, 100),), "line 1/2 + iy": lambda: (plane(0.5, 0.5, 1000),)}
    | {"plane to 20, complex64": lambda: (plane(-20, 20, 20).astype("F"),)},
    "gammaln": SIGNED | SHORT,
    "gamma": SIGNED | SHORT | PLANE,
    **dict.fromkeys(["rgamma", "digamma"], SIGNED | PLANE),
    **dict.fromkeys(["gammasgn", "barnesgln"], SIGNED),
    "barnesg": {"0..25": lambda: (line(0, 25),)} | PLANE,
    **dict.fromkeys(
        ["logbarnesg", "quad.loggamma", "quad.logbarnesg", "quad.gamma", "quad.barnesg", "quad.digamma"], PLANE
    ),
    "polygamma": with_order(1, SIGNED | PLANE) | with_order(2, LINE) | with_order(5, dict([*LINE.items()][:2])),
    **dict.fromkeys(["gamma_ratio", "beta", "betaln"], PAIRS),
    **dict.fromkeys(["poch", "pochln", "digamma_difference"], STEPS),
    **dict.fromkeys(["binom", "binomln"], CHOICES),
    "multigammaln": {f"dimension {d}": lambda d=d: (line(d, 100), d) for d in (3, 30)},
    "hurwitz_zeta": {
        "s = 2.3, counts to 1000": lambda: (2.3, np.ceil(decades(0, 3))),
        "s to 8, q to 10": lambda: (line(1.1, 8), line(0.1, 10)),
        "s = 1.5, line 1/2 + iy": lambda: (1.5, plane(0.5, 0.5, 20)),
    },
    "log_double_gamma": {
        "b = 0.8, plane to 5": lambda: (plane(0, 5, 5), 0.8),
        "b = exp(i), plane to 5": lambda: (plane(0, 5, 5), np.exp(1j)),
    },
    "digammainv": {"-10..10": lambda: (line(-10, 10),)},
    **dict.fromkeys(["stirling_remainder", "log_minus_digamma"], LINE | PLANE),
    **{
        name: {where: partial(own_draws, name, *ends) for where, ends in SHAPES.items()} | statistics(name)
        for family in ("gammainc", "gammaincc", "betainc", "betaincc")
        for name in (family, f"log_{family}", f"{family}inv")
    },
    "gamma_upper": {"0..20": lambda: (line(0, 20), line(0, 20))},
}
for check in CHECKS:  # a function that is not listed above is timed on its first region of `lngamma verify`
    if check.function == check.name:
        INPUTS.setdefault(check.name, {check.region: partial(check.arguments, POINTS, 0)})
IN_FLINT = {
    "polygamma": lambda n, z: z.polygamma(n),
    **dict.fromkeys(["barnesg", "quad.barnesg"], flint.acb.barnes_g),
    "hurwitz_zeta": flint.acb.zeta,
    "quad.gamma": flint.acb.gamma,
    "quad.digamma": flint.acb.digamma,
    "quad.loggamma": flint.acb.lgamma,
    **dict.fromkeys(["logbarnesg", "barnesgln", "quad.logbarnesg"], flint.acb.log_barnes_g),
}
Row = tuple[str, str, float, str, float, float]


def raced(name: str, where: str, size: int, ours: Call, others: dict[str, Call], their_size: int = 0) -> Row:
    """The medians of several runs, in each of which the best time of each call counts."""
    repeats = max(1, 5000 // size)
    calls = [lambda call=call: [call() for _ in range(repeats)] for call in (ours, *others.values())]
    sizes = np.array([size, *[their_size or size] * len(others)])
    runs = np.array([best_of(calls, 3) for _ in range(RUNS)]) * 1e9 / repeats / sizes
    times = np.median(runs, axis=0)
    fastest = 1 + int(times[1:].argmin())
    return name, where, times[0], list(others)[fastest - 1], times[fastest], np.median(runs[:, fastest] / runs[:, 0])


def on_arrays(name: str, where: str) -> Row:
    function = function_named(name)
    arguments = INPUTS[name][where]()
    size, ours = max(map(np.size, arguments)), partial(function, *arguments)
    if others := rivals(name, arguments):
        return raced(name, where, size, ours, others)
    flint.ctx.prec = 106 if name.startswith("quad.") else 53
    rival, number, call = ("python-flint", flint.acb, IN_FLINT.get(name))
    if not call:
        rival, number, call = "mpmath", mpmath.mpmathify, REFERENCES[name]
    points = [[number(z) for z in np.broadcast_to(a, size)[:FLINT_POINTS].tolist()] for a in arguments]
    return raced(name, where, size, ours, {rival: lambda: list(map(call, *points))}, FLINT_POINTS)


def rows(name: str) -> Iterator[Row]:
    return (on_arrays(name, where) for where in INPUTS[name])


def condensed(name: str) -> tuple[object, ...]:
    first, *others = rows(name)
    weakest = min([first, *others], key=lambda row: row[-1])
    return *first[:4], first[-1], weakest[1], weakest[3], weakest[-1]


if __name__ == "__main__":
    chosen, header = [word for word in sys.argv[1:] if word != "--all"] or INPUTS, ["function", "input", "ns", "rival"]
    with np.errstate(all="ignore"):
        if "--all" in sys.argv:
            print_table([*header, "its ns", "ratio"], (row for name in chosen for row in rows(name)))
        else:
            print_table([*header, "ratio", "weakest input", "rival", "ratio"], map(condensed, chosen))
