"""Threads, time and memory from 1e7 to 1e8 points (1.6 GB), and start-up."""

import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial

import numpy as np
from timing import best_of, box, print_table, seconds

import lngamma
from lngamma._tools.checks import FUNCTIONS


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def sizes() -> Iterator[tuple[str, float, float]]:
    lngamma.loggamma(tile := box(-20, 20, 20, 10**5))
    for count in (10**7, 10**8):
        z = np.tile(tile, count // len(tile))
        before = peak_megabytes()
        taken = seconds(lambda z=z: lngamma.loggamma(z, out=z))
        yield f"{count:.0e}", 1e9 * taken / count, peak_megabytes() - before


def threads() -> Iterator[tuple[int, float, float]]:
    z = box(-20, 20, 20, 10**7)
    out, counts = np.zeros_like(z), sorted({1, 2, os.cpu_count() or 1})
    times = best_of([lambda n=n: lngamma.threaded(lngamma.loggamma, z, out=out, threads=n) for n in counts])
    for count, taken in zip(counts, times, strict=True):
        yield count, 1e9 * taken / len(z), times[0] / taken


def start(code: str, **environment: str) -> None:
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | environment)


def start_cold(call: str) -> None:
    with tempfile.TemporaryDirectory() as empty:
        start(f"import numpy as np, lngamma; lngamma.{call}", NUMBA_CACHE_DIR=empty)


def warm_starts() -> Iterator[tuple[str, float, float]]:
    codes = {name: f"import {name}; {name}.loggamma(1j)" for name in ("scipy.special", "lngamma")}
    times = best_of([partial(start, code) for code in codes.values()])
    yield from ((name, taken, taken / times[0]) for name, taken in zip(codes, times, strict=True))


def cold_starts() -> Iterator[tuple[str, float, float]]:
    """Two common calls, and the slowest real and complex signatures."""
    measured = {}
    for name in FUNCTIONS:
        for codes in (signature.partition("-")[0] for signature in getattr(lngamma, name).types):
            call = f"{name}({', '.join(f'np.ones(1, {code!r})' for code in codes)})"
            measured[name, np.result_type(*codes).name, call] = seconds(partial(start_cold, call))
    chosen = [key for key in measured if key[:2] in (("gammaln", "float64"), ("loggamma", "complex128"))]
    chosen += [
        max((key for key in measured if kind in key[1]), key=measured.__getitem__) for kind in ("float", "complex")
    ]
    calls = [partial(start_cold, key[2]) for key in chosen]
    unit, *times = best_of([partial(start, "import numba; numba.njit(lambda x: x + 1)(1)"), *calls], 5)
    yield "numba, `x + 1`", unit, 1.0
    yield from ((f"`{key[0]}`, {key[1]}", taken, taken / unit) for key, taken in zip(chosen, times, strict=True))


if __name__ == "__main__":
    print_table(["points, in place", "ns a point", "rise in peak memory, MB"], sizes())
    print()
    print_table(["threads", "ns a point", "speed-up"], threads())
    print()
    print_table(["warm: start Python, import, call `loggamma`", "seconds", "times SciPy's"], warm_starts())
    print()
    print_table(["cold: the same with an empty cache", "seconds", "times numba's"], cold_starts())
