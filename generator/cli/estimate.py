"""`lngamma-generator estimate`."""

from __future__ import annotations

import argparse
import dataclasses
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import FitError
from ..estimation.estimating import estimate
from ..estimation.report import cautions
from ..reading.columns import NoSpacingError
from ..reading.datafile import Table, read_curves
from ..reading.layout import NoColumnError
from . import estimate_plot
from .options import add_table_options, checked_outputs, table_options

MODEL = (
    "components",
    "constant",
    "oscillating",
    "growing",
    "positive",
    "origin",
    "through_zero",
    "baseline",
    "known_time_constants",
    "period",
)


def add_options(command: argparse.ArgumentParser) -> None:
    command.description = "Fits constant + Σ A·exp(−λt)·cos(2πft + φ), in t = x − origin, and reports 95% intervals."
    add = command.add_argument_group("the data").add_argument
    add("data", type=Path, metavar="FILE", help="a table of numbers, in a text file or an Excel workbook")
    add_table_options(add, "X and one or more Y, which share their rates; or one Y alone")
    add("--interval", type=float, nargs=2, metavar=("START", "END"), help="fit only the samples with x in this range")
    add("--response", metavar="FILE|NAME", help="the instrument's response: a file with the same x, or a column")
    add("--period", type=float, help="the time between pulses, in the unit of x, so that earlier ones are modelled")
    add = (
        command.add_argument_group("the noise; by default equal, and of unknown size")
        .add_mutually_exclusive_group()
        .add_argument
    )
    add("--sigma", help="a standard deviation, 'relative', 'poisson' for counts, or a column's heading")
    add(
        "--sigma-columns",
        nargs="+",
        default=[],
        metavar="NAME",
        help="standard deviations: one column for all curves, or one for each",
    )
    add = command.add_argument_group("the model; what is left out is chosen from the data").add_argument
    add("--components", type=int, help="how many decays and oscillations")
    add("--constant", action=argparse.BooleanOptionalAction, help="whether there is a constant")
    add("--oscillating", action=argparse.BooleanOptionalAction, help="whether any component oscillates")
    add("--growing", action=argparse.BooleanOptionalAction, help="whether growth is expected, or ruled out")
    add("--positive", action="store_true", help="only decays, with positive amplitudes")
    add("--known-time-constants", type=float, nargs="+", metavar="TAU", help="decays that are in the model")
    add("--baseline", type=float, help="the constant, if it is known")
    add("--origin", type=float, help="the x to which amplitudes refer; by default the least")
    add("--through-zero", action="store_true", help="the curve is 0 at the origin")
    add = command.add_argument_group("files to write, in addition to the printed report").add_argument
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


def _with_response_from(path: Path, table: Table, options: argparse.Namespace) -> Table:
    reading: dict[str, Any] = table_options(options) | {"columns": None, "table": None}
    try:
        own = read_curves(path, sigmas=[], **reading)
    except NoSpacingError:
        reading["step"] = 1
        own = read_curves(path, sigmas=[], **reading)
        if len(own.x) != len(table.x):
            raise ValueError(f"{path} has no x, and {len(own.x)} values for {len(table.x)} rows of data") from None
        own = own._replace(x=table.x, report=f"read {len(own.x)} values from {path}, one for each row of the data")
    x, pulse = own.x, own.y[:, 0].real
    report, doubts = f"{table.report}\nfor the response, {own.report}", [*table.warnings, *own.warnings]
    if len(x) != len(table.x) or abs(x - table.x).max() > 1e-6 * np.ptp(x):
        if not table.x.min() <= x[np.argmax(abs(np.nan_to_num(pulse)))] <= table.x.max():
            raise ValueError(f"the peak of the response in {path} lies outside the x of the data: check its unit")
        order = np.argsort(x)
        pulse = np.interp(table.x, x[order], pulse[order], 0, 0)
        doubts.append("the response has other x than the data, and is interpolated to theirs, with 0 outside its own")
    return table._replace(response=pulse, report=report, warnings=tuple(dict.fromkeys(doubts)))


def _read(options: argparse.Namespace, sigma_columns: list[str], response_file: Path | None) -> Table:
    column = None if response_file else options.response
    try:
        table = read_curves(options.data, sigmas=sigma_columns, response=column, **table_options(options))
    except NoColumnError as error:
        if error.name == column:
            raise ValueError(f"{error}; and --response names no file either") from None
        raise
    table = _with_response_from(response_file, table, options) if response_file else table
    if table.response is not None and np.isnan(table.response).any():
        raise ValueError(f"the response has no value at x = {table.x[np.isnan(table.response)][0]:g}: write 0 there")
    return table.within(*options.interval) if options.interval else table


def run(options: argparse.Namespace) -> int:
    response_file = Path(options.response) if options.response and Path(options.response).exists() else None
    remarks, (sigma, sigma_columns) = checked_outputs(options, *filter(None, [response_file])), _noise(options)
    table = _read(options, sigma_columns, response_file)
    print(table.report, end="\n\n", file=remarks, flush=True)
    model = {name: getattr(options, name) for name in MODEL}
    y = np.ma.masked_invalid(table.y if table.y.shape[1] > 1 else table.y[:, 0])
    sigma = np.ma.masked_invalid(table.sigma) if table.sigma is not None else sigma
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # the report has them
            found = estimate(table.x, y, sigma=sigma, response=table.response, progress=options.progress, **model)
    except (ValueError, FitError):
        print(*cautions(table.warnings), sep="\n", end="\n" * bool(table.warnings), file=sys.stderr)
        raise
    found = dataclasses.replace(found, warnings=(*table.warnings, *found.warnings), _unit=table.unit)
    for path, write in ((options.out, found.save), (options.csv, found.to_csv)):
        if path:
            write(path)
    try:
        print(found._report(table.names[1:]), file=remarks, flush=True)
    finally:  # a closed pipe must not cost the picture
        if options.plot:
            estimate_plot.draw(options.plot, found, table, is_weighted=bool(options.sigma or sigma_columns))
    return 0
