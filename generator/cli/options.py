"""What the commands that read tables and write results have in common."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TextIO

from ..files import descriptor_of, is_stream
from . import plots


def add_table_options(add: Callable[..., Any], columns: str) -> None:
    add("--columns", nargs="+", metavar="NAME", help=f"{columns}: headings or numbers from 1; by default the first two")
    add("--table", metavar="NAME", help="which of several tables or sheets: its number from 1, its title, or 'all'")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, if the file is ambiguous")
    add("--time-format", metavar="FORMAT", help="how x is written, in the codes of strptime, such as %%d/%%m/%%Y")
    add("--step", type=float, help="the spacing of x, for a file that has no column of x; --columns then omits X")
    add("--rows", action="store_true", default=None, help="x and the curves run along the rows")


def table_options(options: argparse.Namespace) -> dict[str, Any]:
    """As `read_table` and `read_curves` take them."""
    names = ("columns", "decimal", "table", "time_format", "step")
    return {name: getattr(options, name) for name in names} | {"rows": bool(options.rows)}


def _require_writable(paths: list[Path], sources: set[Path]) -> None:
    """Before the fit, which may take minutes."""
    files = [path for path in paths if not is_stream(path)]
    places = [path.resolve() for path in files]
    if len(set(places) - sources) < len(places):
        raise ValueError("two of the data, --out, --csv and --plot name the same file")
    for path, place in zip(files, places, strict=True):
        if place.is_dir():
            raise ValueError(f"{path} is a folder")
        if not place.parent.is_dir() or not os.access(place.parent, os.W_OK):
            raise ValueError(f"the folder of {path} does not exist or cannot be written")


def checked_outputs(options: argparse.Namespace, *inputs: Path) -> TextIO:
    """Returns the stream for remarks, which is not one that a result goes to."""
    outputs = [path for path in (options.out, options.csv, options.plot) if path]
    _require_writable(outputs, {path.resolve() for path in (options.data, *inputs) if path})
    if options.plot:
        plots.require_format(options.plot)
    return sys.stderr if 1 in map(descriptor_of, outputs) else sys.stdout
