"""`lngamma-generator fit`."""

from __future__ import annotations

import argparse
import math
import warnings
from pathlib import Path
from typing import Any

import mpmath
import numpy as np

from ..fitting import fit, fit_samples
from ..limits import MAX_DIGITS, MAX_ENTRIES, MAX_TERMS
from ..problem import expression
from ..problem.goal import NORMS, Goal
from ..problem.inverse import Inverse
from ..problem.targets import TARGETS, named_target
from ..reading.datafile import Table, read_table
from ..sums.expsum import ExpSum
from . import fit_plot
from .options import add_table_options, checked_outputs, table_options


def _parameter(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=NUMBER") from None


def _number_or_auto(text: str) -> float | str:
    try:
        return text if text == "auto" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor 'auto'") from None


def _taylor(text: str) -> list[object]:
    with mpmath.workdps(MAX_DIGITS):
        try:
            return [expression.parse(part, variable="no variable")(None) for part in text.split(",")]
        except ZeroDivisionError:
            raise ValueError("--taylor divides by zero") from None


def _summary(result: ExpSum) -> str:
    info = result.info
    ends = ", ".join("∞" if end is None else f"{end:g}" for end in info["interval"])
    nodes = ", ".join(f"{key} = {value:g}" for key, value in (info["nodes"] or {}).items() if key != "terms")
    return (
        f"{len(result)} term{'s' * (len(result) > 1)}, {'weighted ' * info['weighted']}{info['norm']} error "
        f"{result.error:.3g} on [{ends}], max |c| {abs(result.c).max():.4g}{nodes and '; '}{nodes}"
    )


def _fit_function(options: argparse.Namespace, function: Any, laplace: Any, weight: Any) -> ExpSum:
    if any(table_options(options).values()) or options.shape:
        raise ValueError("--columns, --shape, --table, --decimal, --time-format, --step and --rows go with --data")
    passed = (
        "tol terms norm interval positive constant max_c shift n_inf A B alpha grading refine digits workers progress"
    )
    return fit(
        function,
        weight=weight,
        laplace=laplace,
        taylor=None if options.taylor is None else _taylor(options.taylor),
        params=dict(options.param),
        **{name: getattr(options, name) for name in passed.split()},
    )


def _data(options: argparse.Namespace) -> Table:
    add_options(parser := argparse.ArgumentParser())
    usual, for_functions = (
        parser.parse_args([]),
        "param laplace taylor max_c shift n_inf A B alpha grading refine digits",
    )
    for name in for_functions.split():
        if getattr(options, name) != getattr(usual, name):
            raise ValueError(f"{'-' * min(2, len(name))}{name.replace('_', '-')} does not go with --data")
    entries, of_x = math.prod(options.shape), int(not options.step and len(options.columns or ()) != 1)
    if min(options.shape, default=1) < 1 or entries > MAX_ENTRIES:
        raise ValueError(f"--shape takes positive lengths, for at most {MAX_ENTRIES} entries")
    if options.columns and len(options.columns) - of_x not in (entries, 2 * entries):
        raise ValueError(
            f"--columns takes X and the {entries} entries of Y, or X and the real and imaginary parts of each"
            if options.shape
            else "--columns takes X and Y, or X and the real and imaginary parts of Y; more need --shape"
        )
    table = read_table(options.data, shape=options.shape, **table_options(options))
    return table.within(*options.interval) if options.interval else table


def run(options: argparse.Namespace) -> int:
    given = 3 - [options.target, options.expr, options.data].count(None)
    if given > 1 or (not given and options.laplace is None):
        raise ValueError(f"give either --expr, or --laplace, or --data, or one of the targets {', '.join(TARGETS)}")
    remarks = checked_outputs(options)
    weight = None if options.weight is None else expression.parse(options.weight)
    source: Any
    if options.data:
        table = _data(options)
        print(table.report, file=remarks, flush=True)
        for doubt in table.warnings:
            warnings.warn(doubt, stacklevel=1)
        goal = {name: getattr(options, name) for name in ("tol", "terms", "positive", "constant")}
        result = fit_samples(table.x, table.y, norm=options.norm or "linf", weight=weight, **goal)
        source, labels = (table.x, table.y), (table.names[0], "entries" if options.shape else table.names[1])
    else:
        source = options.target if options.expr is None else expression.parse(options.expr, is_complex=True)
        laplace = None if options.laplace is None else expression.parse(options.laplace, "z", is_complex=not given)
        result, labels = _fit_function(options, source, laplace, weight), ("x", "f(x)")
    formulas = {name: text for name in ("expr" if given else "laplace", "weight") if (text := getattr(options, name))}
    result = ExpSum._from_text(result._text, formulas | result.info)
    for path, write in ((options.out, result.save), (options.csv, result.to_csv)):
        if path:
            write(path)
    print(_summary(result), file=remarks)
    if not options.out and not options.csv:
        for c, rate in zip(result.c, result.rates, strict=True):
            entries = np.array2string(c, 10**9, separator=", ", formatter={"all": "{:+.16e}".format}, threshold=10**9)
            print(f"c = {' '.join(entries.split())}  lambda = {rate:+.16e}", file=remarks)
    if options.plot:
        shown = named_target(source, dict(options.param)).function if options.target else source
        if shown is None and laplace:
            start, end = options.interval or (0.0, math.inf)
            shown = Inverse(laplace, Goal("linf", (start, end), shift=options.shift))
        fit_plot.draw(options.plot, result, _summary(result).partition(";")[0], shown, weight, labels)
    return 0


def add_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the function").add_argument
    add("target", nargs="?", help=", ".join(TARGETS))
    add(
        "--param",
        type=_parameter,
        action="append",
        default=[],
        metavar="NAME=NUMBER",
        help="a parameter of a named target",
    )
    add(
        "--expr",
        help=f"a formula in x with + - * / ^, pi, e, 1j and {', '.join(expression.FUNCTIONS)}; "
        "or a vector [a, b] or matrix [[a, b], [c, d]] of formulas",
    )
    add("--laplace", metavar="EXPR", help="its Laplace transform, in z; without --expr, all that is fitted from")
    add("--taylor", metavar="A0,A1,...", help="its Taylor coefficients at 0; by default from finite differences")
    add = command.add_argument_group("or the data").add_argument
    add("--data", type=Path, metavar="FILE", help="a table of numbers, in a text file or an Excel workbook")
    add_table_options(add, "Y, X Y, or X RE IM")
    add(
        "--shape",
        type=int,
        nargs="+",
        default=(),
        metavar="N",
        help="of a vector or matrix Y, whose entries are columns, row after row",
    )
    add = command.add_argument_group("the goal").add_argument
    add("--tol", type=float, help="the error to reach, with as few terms as can be found")
    add("--terms", type=int, help=f"the number of terms; with --tol, the most (up to {MAX_TERMS})")
    add("--norm", choices=NORMS, help="by default linf, or a named target's own")
    add(
        "--interval",
        type=float,
        nargs=2,
        metavar=("START", "END"),
        help="the range of x over which the error is measured",
    )
    add("--weight", metavar="EXPR", help="a formula in x that multiplies the error")
    add("--positive", action="store_true", help="make every c and lambda real and positive")
    add("--constant", action="store_true", help="include a term with lambda = 0")
    add("--max-c", type=float, default=math.inf, help="an upper bound on every |c|")
    add = command.add_argument_group("the method; nodes that are left out are searched").add_argument
    add("--n-inf", type=int, help="how many derivatives of f at 0 are matched (the conditions at infinity)")
    add("-A", type=float, help="the real part of the last node")
    add("-B", type=float, help="its imaginary part")
    add(
        "--alpha",
        type=_number_or_auto,
        default=1.0,
        help="place the nodes on Re z = C·(Im z)^alpha; a number or 'auto'",
    )
    add("--grading", type=_number_or_auto, default=1.0, help="above 1, nodes crowd at the origin; a number or 'auto'")
    add("--shift", type=float, default=0.0, help="fit f(x)·exp(−shift·x), and take the factor off again")
    add("--refine", action=argparse.BooleanOptionalAction, help="optimise all c and lambda after the Padé step")
    add("--digits", type=int, help=f"a fixed working precision (up to {MAX_DIGITS}); by default as needed")
    add = command.add_argument_group("the result; printed if no file is named").add_argument
    add("--out", type=Path, metavar="FILE", help="save as JSON")
    add("--csv", type=Path, metavar="FILE", help="export as CSV")
    add("--plot", type=Path, metavar="FILE", help="draw the function or the data, the sum and the error")
