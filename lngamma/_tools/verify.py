"""Measures errors against mpmath, one process a function."""

from __future__ import annotations

import importlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import partial
from typing import Any, NamedTuple

import mpmath
import numpy as np
from tqdm import tqdm

from . import reference
from .check import EPS, Check, function_named
from .checks import CHECKS, REFERENCES
from .sampling import Array
from .search import AGAINST_QUAD, search_the_plane

SEARCH = "a search of the plane, against quad"
SEARCHED_A_POINT, MOST_SEARCHED = 500, 10**6  # points in each round of it


class Finding(NamedTuple):
    function: str
    region: str
    unit: str
    limit: float
    worst: float
    mean: float | None  # a search has none
    peer: float | None  # SciPy's worst error
    where: str

    @property
    def passed(self) -> bool:
        return self.worst <= self.limit


def scipy_namesake(name: str) -> Any:
    """SciPy's function of this name, if SciPy is installed and has one."""
    try:
        return getattr(importlib.import_module("scipy.special"), name.removeprefix("hurwitz_"), None)
    except ImportError:
        return None


def _unit(check: Check, true: reference.Mp, point: Sequence[complex]) -> reference.Mp:
    size = max(abs(true), check.floor_at(*point))
    if check.is_step:
        size = max(abs(true.imag), min(abs(true), check.flat_size) * max(abs(z.imag) for z in point))
    if check.times_log:
        size *= max(1, abs(REFERENCES[check.times_log](mpmath.mpc(point[0].real, abs(point[0].imag)))))
    if check.in_ulps and size:
        size = mpmath.ldexp(1, mpmath.frexp(size)[1] - 1)
    return size if check.is_quad else size * EPS


def errors(check: Check, arguments: Sequence[Array], with_scipy: bool) -> tuple[Array, Array | None]:
    """Our error at each point, and SciPy's where it has the function for these types."""
    result = function_named(check.function)(*arguments)
    candidates = [result.to_mpmath() if check.is_quad else result]
    # SciPy steps from far on the left to 0.
    is_endless = check.name in ("polygamma", "hurwitz_zeta") and arguments[1].real.min() < -1e5
    if with_scipy and check.function == check.name and not is_endless and (peer := scipy_namesake(check.name)):
        try:
            with np.errstate(all="ignore"):
                candidates.append(peer(*arguments))
        except (TypeError, ValueError):
            pass  # it takes no such arguments
    found = np.empty((len(candidates), len(result)))
    with mpmath.workprec(reference.BITS):
        for k, point in enumerate(zip(*(array.tolist() for array in arguments), strict=True)):
            formula = REFERENCES[check.name]
            true = (
                reference.exact(formula, point[0], low=point[1]) if check.is_quad else reference.exact(formula, *point)
            )
            size = _unit(check, true, point)
            for row, values in zip(found, candidates, strict=True):
                residual = true - mpmath.mpmathify(values[k])
                residual = abs(residual.imag if check.is_step else residual)
                row[k] = residual / size if size else (np.inf if residual else 0)
    found = np.where(np.isnan(found), np.inf, found)
    return found[0], found[1] if len(found) > 1 else None


def _findings(function: str, points: int, seed: int, with_scipy: bool) -> list[Finding]:
    findings = []
    for check in (check for check in CHECKS if check.function == function):
        arguments = check.arguments(points, seed)
        ours, theirs = errors(check, arguments, with_scipy)
        where = " ".join(repr(array[ours.argmax()].item()).strip("()") for array in arguments)
        peer = None if theirs is None else theirs.max()
        findings.append(Finding(function, check.region, check.unit, check.limit, ours.max(), ours.mean(), peer, where))
    if function in AGAINST_QUAD:
        check, worst, (z,) = search_the_plane(function, min(points * SEARCHED_A_POINT, MOST_SEARCHED), seed)
        findings.append(Finding(function, SEARCH, check.unit, check.limit, worst, None, None, repr(z).strip("()")))
    return findings


def _start_worker() -> None:
    def outlive_nobody() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=outlive_nobody, daemon=True).start()


def in_processes(task: Callable[[Any], Any], names: Sequence[Any], label: str) -> list[Any]:
    """The task's result for each name, on all cores, with a progress bar."""
    if len(names) == 1:
        return [task(names[0])]
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(mp_context=context, initializer=_start_worker) as pool:
        # The last names take longest to compile.
        futures = [pool.submit(task, name) for name in reversed(names)]
        for future in tqdm(as_completed(futures), label, len(futures), leave=False, unit="job"):
            future.result()
        return [future.result() for future in reversed(futures)]


def verify(functions: Sequence[str], points: int, seed: int, with_scipy: bool) -> list[Finding]:
    task = partial(_findings, points=points, seed=seed, with_scipy=with_scipy)
    return [finding for findings in in_processes(task, functions, "verify") for finding in findings]


def table(findings: Sequence[Finding], with_scipy: bool) -> Iterator[str]:
    """The lines of a Markdown table."""
    rows = [["function", "region", "limit", "worst", "mean", "SciPy", "worst input"]]
    for f in findings:
        worst = f"{f.worst:.3g}" + ("" if f.passed else " FAILS")
        mean, peer = "" if f.mean is None else f"{f.mean:.2g}", "" if f.peer is None else f"{f.peer:.3g}"
        rows.append([f.function, f.region, f"{f.limit:g} {f.unit}", worst, mean, peer, f.where])
    if not with_scipy:
        rows = [row[:5] + row[6:] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    widths[-1] = len(rows[0][-1])
    rows.insert(1, ["-" * width for width in widths])
    for row in rows:
        yield "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"
