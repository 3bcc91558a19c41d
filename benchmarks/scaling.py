"""Threads, time and memory from 1e7 to 1e8 points (1.6 GB), and start-up."""

import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator

import numpy as np
from timing import best_of, box, print_table, seconds

import lngamma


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


def start(module: str, **environment: str) -> None:
    code = f"import {module}; {module}.loggamma(1j)"
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | environment)


def start_cold() -> None:
    with tempfile.TemporaryDirectory() as empty:
        start("lngamma", NUMBA_CACHE_DIR=empty)


if __name__ == "__main__":
    print_table(["points, in place", "ns a point", "rise in peak memory, MB"], sizes())
    print()
    print_table(["threads", "ns a point", "speed-up"], threads())
    print()
    times = best_of([lambda: start("scipy.special"), lambda: start("lngamma"), start_cold], 5)
    labels = "SciPy", "lngamma, warm cache", "lngamma, empty cache"
    rows = [(label, taken, taken / times[0]) for label, taken in zip(labels, times, strict=True)]
    print_table(["start Python, import, call loggamma", "seconds", "times SciPy's"], rows)
