"""`lngamma-generator estimate`."""

from __future__ import annotations

import argparse
import warnings
from pathlib import Path
from typing import Any

from ..estimating import estimate
from ..reading.datafile import read_curves
from . import estimate_plot
from .options import add_table_options, checked_outputs


def add_options(command: argparse.ArgumentParser) -> None:
    command.description = "Fits constant + Σ A·exp(−λt)·cos(2πft + φ), in t = x − origin, and reports standard errors."
    add = command.add_argument_group("the data").add_argument
    add("data", type=Path, metavar="FILE", help="a table of numbers in a text file")
    add_table_options(add, "X and one or more Y, which share their rates")
    add("--interval", type=float, nargs=2, metavar=("START", "END"), help="the x to use")
    add = (
        command.add_argument_group("the noise; by default equal, and of unknown size")
        .add_mutually_exclusive_group()
        .add_argument
    )
    add("--sigma", help="a standard deviation, 'relative', 'poisson' for counts, or a column's heading")
    add(
        "--sigma-columns", nargs="+", default=[], metavar="NAME", help="standard deviations: one column, or one a curve"
    )
    add = command.add_argument_group("the model; what is left out is chosen from the data").add_argument
    add("--components", type=int, help="how many decays and oscillations")
    add("--constant", action=argparse.BooleanOptionalAction, help="whether there is a constant")
    add("--oscillating", action=argparse.BooleanOptionalAction, help="whether any component oscillates")
    add("--origin", type=float, help="the x to which amplitudes refer; by default the least")
    add("--through-zero", action="store_true", help="the curve is 0 at the origin")
    add = command.add_argument_group("the result, beside the printed report").add_argument
    add("--out", type=Path, metavar="FILE", help="save as JSON")
    add("--csv", type=Path, metavar="FILE", help="export the components as CSV")
    add("--plot", type=Path, metavar="FILE", help="draw the data, the model and the residuals")


def _noise(options: argparse.Namespace) -> tuple[Any, list[str]]:
    """`sigma`, or the columns that hold it."""
    if options.sigma is None or options.sigma.lower() in ("poisson", "relative"):
        return options.sigma and options.sigma.lower(), options.sigma_columns
    try:
        return float(options.sigma), []
    except ValueError:
        return None, [options.sigma]


def run(options: argparse.Namespace) -> int:
    remarks, (sigma, sigma_columns) = checked_outputs(options), _noise(options)
    if options.columns and len(options.columns) < 2:
        raise ValueError("--columns takes X and one or more Y")
    table = read_curves(options.data, options.columns, sigma_columns, options.decimal, options.table)
    table = table.within(*options.interval) if options.interval else table
    print(table.report, end="\n\n", file=remarks, flush=True)
    model = {
        name: getattr(options, name) for name in ("components", "constant", "oscillating", "origin", "through_zero")
    }
    y = table.y if table.y.shape[1] > 1 else table.y[:, 0]
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # the report has them
        found = estimate(table.x, y, sigma=table.sigma if sigma_columns else sigma, **model)
    for path, write in ((options.out, found.save), (options.csv, found.to_csv)):
        if path:
            write(path)
    print(found._report(table.names[1:]), file=remarks, flush=True)
    if options.plot:
        estimate_plot.draw(options.plot, found, table, is_weighted=bool(options.sigma or sigma_columns))
    return 0
