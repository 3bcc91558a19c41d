"""The fitter's speed on one thread; with --gains, also what its options gain over the paper's nodes (slow)."""

import resource
import sys
from collections.abc import Iterator
from typing import Any

import mpmath
from timing import best_of, print_table, seconds

from lngamma_generator import fit
from lngamma_generator.paper import ROWS, Row
from lngamma_generator.tables.folder import default_folder, update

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


def speeds() -> Iterator[tuple[str, float]]:
    for row in (paper_row("hockey-stick", 30, 0, 83), paper_row("gaussian", 24, 8)):
        yield f"{row.target} ({', '.join(row.nodes)}), 100 digits, without norms", best_of([row.solve], 3)[0]
    yield "exp(-x)/(1+x) to 1e-10", seconds(lambda: fit(lambda x: mpmath.exp(-x) / (1 + x), tol=1e-10, workers=1))
    yield "1/(1+x)^2 to 1e-10", seconds(lambda: fit(lambda x: (1 + x) ** -2, tol=1e-10, workers=1))
    yield "every table", seconds(lambda: update(default_folder(), write=False, workers=1, progress=False))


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
    print_table(["job", "seconds"], speeds())
    print(f"\nThe peak memory is {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**10:.0f} MB.\n")
    if "--gains" in sys.argv:
        print_table(["target", "M", "paper's nodes", "search", "alpha and grading", "refined"], gains())
