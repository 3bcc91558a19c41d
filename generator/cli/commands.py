"""The `lngamma-generator` command."""

from __future__ import annotations

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import paper
from ..errors import FitError
from ..limits import MAX_WORKERS, check_count
from ..tables import folder
from . import estimate, fit, plots
from .console import spell_out_what_cannot_be_encoded

FORMULA_OPTIONS = ("--expr", "--laplace", "--taylor", "--weight")


class _Parser(argparse.ArgumentParser):
    """Takes -1e-7 and -inf for values, where argparse knows only such numbers as -1 and -0.5."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._negative_number_matcher = re.compile(r"-(?:\.?\d|inf)", re.I)


def _tables(options: argparse.Namespace) -> int:
    place = options.dir or folder.default_folder()
    if place.exists() and not place.is_dir():
        raise ValueError(f"{place} is not a folder")
    stale = folder.update(place, not options.check, options.workers, options.progress)
    for name in stale:
        print("differs:" if options.check else "wrote", place / name)
    if len(stale) < len(folder.MAKERS):
        print(f"{len(folder.MAKERS) - len(stale)} of {len(folder.MAKERS)} tables in {place} were up to date")
    return int(options.check and bool(stale))


def _paper(options: argparse.Namespace) -> int:
    if options.plots:
        plots.require_matplotlib()
        options.plots.mkdir(parents=True, exist_ok=True)
    results = paper.rerun(options.workers, options.progress)
    print(*paper.report([figures for _, figures in results]), sep="\n", flush=True)
    if options.plots:
        plots.error_curves([terms for terms, _ in results], options.plots)
        plots.contour_map(options.plots, options.workers, options.progress)
        print(f"wrote the pictures to {options.plots}")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="lngamma-generator", description="Sums of exponentials on [0, ∞).")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    fitter = commands.add_parser("fit", help="fit a sum to a formula, a table of data or a named target")
    fit.add_options(fitter)
    estimator = commands.add_parser(
        "estimate", help="estimate time constants and their uncertainty from a measured curve"
    )
    estimate.add_options(estimator)
    estimator.set_defaults(workers=None)
    tables = commands.add_parser("tables", help="regenerate lngamma's tables")
    tables.add_argument("--check", action="store_true", help="write nothing; exit 1 on a difference")
    tables.add_argument("--dir", type=Path, help="by default data/ of this checkout, or the installed tables")
    rerun = commands.add_parser("paper", help="rerun the paper's experiments")
    rerun.add_argument("--plots", type=Path, metavar="DIR", help="draw the error curves and the (A, B) map")
    for command, run in ((fitter, fit.run), (estimator, estimate.run), (tables, _tables), (rerun, _paper)):
        if command is not estimator:
            command.add_argument("--workers", type=int, help="the number of processes; by default one for each core")
        command.add_argument("--quiet", dest="progress", action="store_false", help="show no progress bar")
        command.set_defaults(run=run)
    return parser


def _joined(arguments: Sequence[str]) -> list[str]:
    """Otherwise argparse takes a formula that starts with a minus for an option."""
    words = iter(arguments)
    return [f"{word}={next(words, '')}" if word in FORMULA_OPTIONS else word for word in words]


def _show_warning(message: object, *_: object, **__: object) -> None:
    print(f"lngamma-generator: warning: {message}", file=sys.stderr)


def _run(arguments: Sequence[str]) -> int:
    try:
        options = _parser().parse_args(_joined(arguments))
        if options.workers is not None:
            check_count("workers", options.workers, 1, MAX_WORKERS)
        with warnings.catch_warnings():
            warnings.showwarning = _show_warning
            return int(options.run(options))
    finally:
        sys.stdout.flush()  # at exit, a failure could not be handled


def main(arguments: Sequence[str] | None = None) -> int:
    spell_out_what_cannot_be_encoded()
    try:
        return _run(sys.argv[1:] if arguments is None else arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141  # as a shell reports SIGPIPE
    except (FitError, ValueError, OSError, ImportError) as error:
        print(f"lngamma-generator: {error}", file=sys.stderr)
        return 1 if isinstance(error, FitError) else 2
    except KeyboardInterrupt:
        return 130
