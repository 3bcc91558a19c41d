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
    add("--table", metavar="NUMBER", help="which of several tables, from 1, or 'all'")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, if the file leaves it open")


def _require_writable(paths: list[Path], source: Path | None) -> None:
    """Before the fit, which may take minutes."""
    files = [path for path in paths if not is_stream(path)]
    places = [path.resolve() for path in files]
    if len({*places, source and source.resolve()}) <= len(places):
        raise ValueError("two of the data, --out, --csv and --plot name the same file")
    for path, place in zip(files, places, strict=True):
        if place.is_dir():
            raise ValueError(f"{path} is a folder")
        if not place.parent.is_dir() or not os.access(place.parent, os.W_OK):
            raise ValueError(f"the folder of {path} does not exist or cannot be written")


def checked_outputs(options: argparse.Namespace) -> TextIO:
    """Returns the stream for remarks, which is not one that a result goes to."""
    outputs = [path for path in (options.out, options.csv, options.plot) if path]
    _require_writable(outputs, options.data)
    if options.plot:
        plots.require_format(options.plot)
    return sys.stderr if 1 in map(descriptor_of, outputs) else sys.stdout
