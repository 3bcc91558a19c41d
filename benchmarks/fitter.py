"""The fitter's speed on one thread; with --gains, also what its options gain over the paper's nodes (slow)."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import mpmath
import numpy as np
from scipy import special
from timing import best_of, print_table

from lngamma_generator import fit
from lngamma_generator.paper import ROWS, Row

PEAK = "; print(open('/proc/self/status').read().partition('VmHWM:')[2].split()[0])"
PAPERS_BEST = [
    ("gaussian", 12, 4.5),
    ("gaussian", 24, 8),
    ("gompertz-makeham", 14, 0.1),
    ("gompertz-makeham", 28, 0.12),
    ("lognormal", 30, 1.4),
    ("lognormal", 30, 1.7),
    ("lognormal", 30, 1.1),
]


def paper_row(target: str, terms: int, A: float, B: float | None = None) -> Row:
    same = (row for row in ROWS if (row.target, row.layout.terms, row.layout.A) == (target, terms, A))
    return next(row for row in same if B in (None, row.layout.B))


def chain(sites: int, t: Any) -> Any:
    """The amplitudes among the first sites of an endless chain, each row damped differently, so with no symmetry."""
    rows, columns, times = np.arange(sites)[:, None], np.arange(sites), t[:, None, None]
    return 1j ** abs(rows - columns) * special.jv(abs(rows - columns), times) * np.exp(-0.01 * rows * times)


PROBLEMS: dict[str, tuple[Any, dict[str, Any]]] = {
    "1/x on [1, 100], 14 terms": (np.reciprocal, {"interval": (1, 100), "terms": 14}),
    "Boys' function on [0, 100] to 3e-13, positive": (
        lambda x: special.hyp1f1(0.5, 1.5, -x),
        {"interval": (0, 100), "tol": 3e-13, "positive": True},
    ),
    "J₀(100πx) on [0, 1] to 1e-10": (lambda x: special.j0(100 * np.pi * x), {"interval": (0, 1), "tol": 1e-10}),
    "(1 + ix)^(−3/2) to 1e-6": (lambda x: (1 + 1j * x) ** -1.5, {"tol": 1e-6}),
    "exp(−√x) to 1e-8, positive": (lambda x: np.exp(-np.sqrt(x)), {"tol": 1e-8, "positive": True}),
    "x^(−0.4) on [0, 1] to 1e-4 in L1": (lambda x: x**-0.4, {"interval": (0, 1), "tol": 1e-4, "norm": "l1"}),
    "x^(−0.3) on [0, 1] to 1e-2 in L2": (lambda x: x**-0.3, {"interval": (0, 1), "tol": 1e-2, "norm": "l2"}),
    "the transform exp(−√z) to 1e-6": (None, {"laplace": lambda z: np.exp(-np.sqrt(z)), "tol": 1e-6}),
    "the same transform, written with mpmath": (None, {"laplace": lambda z: mpmath.exp(-mpmath.sqrt(z)), "tol": 1e-6}),
    "a 3 × 3 block of a chain's propagator on [0, 20] to 1e-6": (partial(chain, 3), {"interval": (0, 20), "tol": 1e-6}),
    "exp(−x²) to 1e-30, in multiprecision": (lambda x: mpmath.exp(-x * x), {"tol": 1e-30, "workers": 1}),
}


def speeds() -> Iterator[tuple[str, object, float, float]]:
    matrix = np.random.default_rng(0).normal(size=(1000, 1000)).view(complex)
    (unit,) = best_of([lambda: np.linalg.svd(matrix, full_matrices=False)], 3)
    for label, (f, options) in PROBLEMS.items():
        start, result = time.perf_counter(), fit(f, **options)
        yield label, len(result), (taken := time.perf_counter() - start), taken / unit
    for row in (paper_row("hockey-stick", 30, 0, 83), paper_row("gaussian", 24, 8)):
        (taken,) = best_of([row.solve], 3)
        yield f"{row.target} on the paper's nodes, without its error", row.layout.terms, taken, taken / unit


def data_files() -> Iterator[tuple[str, str, float, float, float, float]]:
    """Each whole command on a noisy damped wave, beside a process that only reads the file with `numpy.loadtxt`."""
    for rows in (10**5, 10**6):
        with tempfile.TemporaryDirectory() as folder:
            x, path = np.linspace(0, 30, rows), f"{folder}/data.csv"
            y = np.exp(-x) + np.exp(-x / 9) * np.cos(2 * x) + np.random.default_rng(0).normal(0, 1e-3, rows)
            np.savetxt(path, np.c_[x, y], "%.9g", ",")
            commands = {"fit": ["--data", path, "--terms", "3", "--norm", "l2"], "estimate": [path]}
            codes = [f"import lngamma_generator.cli as c; c.main({[name, *rest]})" for name, rest in commands.items()]
            figures = []
            for code in (f"import numpy; numpy.loadtxt({path!r}, delimiter=',')", *codes):
                start, printed = time.perf_counter(), subprocess.check_output([sys.executable, "-c", code + PEAK])
                figures.append((time.perf_counter() - start, int(printed.split()[-1]) / 2**10))
        (theirs, their_memory), *ours = figures
        for name, (taken, memory) in zip(commands, ours, strict=True):
            yield f"`{name}`", f"{rows:.0e}", taken, taken / theirs, memory, memory / their_memory


def entries() -> Iterator[tuple[int, object, float, float, float]]:
    """The chain's propagator, each size in a process of its own."""
    first = 0.0
    for sites in (1, 3, 10):
        code = f"from fitter import *; f = partial(chain, {sites}); t = time.perf_counter()"
        code += "; print(len(fit(f, interval=(0, 20), tol=1e-6)), time.perf_counter() - t)" + PEAK
        terms, taken, memory = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parent).split()
        first = first or float(taken)
        yield sites**2, int(terms), float(taken), float(taken) / first, int(memory) / 2**10


def errors(target: str, **request: Any) -> list[str]:
    options: list[dict[str, Any]] = [{}, {"alpha": "auto", "grading": "auto"}, {"refine": True}]
    return [f"{fit(target, **request, **option).error:.2e}" for option in options]


def gains() -> Iterator[list[object]]:
    for row in (paper_row(*key) for key in PAPERS_BEST):
        request = {"params": row.params, "terms": row.layout.terms}
        published = fit(row.target, **request, n_inf=row.layout.n_inf, A=row.layout.A, B=row.layout.B)
        yield [row.label, row.layout.terms, f"{published.error:.2e}", *errors(row.target, **request)]
    for terms in (11, 28):
        yield ["gamma-kernel, true error", terms, "-", *errors("gamma-kernel", terms=terms, norm="loggamma")]


if __name__ == "__main__":
    print_table(["problem", "terms", "seconds", "SVDs"], speeds())
    print()
    print_table(["entries", "terms", "seconds", "times one entry", "peak MB"], entries())
    print()
    print_table(["command", "rows", "seconds", "times `loadtxt`", "peak MB", "times `loadtxt`"], data_files())
    if "--gains" in sys.argv:
        print_table(["target", "M", "paper's nodes", "search", "alpha and grading", "refined"], gains())
