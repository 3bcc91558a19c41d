"""The `lngamma-generator` command."""

from __future__ import annotations

import argparse
import math
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import mpmath

from .. import paper
from ..errors import FitError
from ..files import descriptor_of, is_stream
from ..fitting import fit, fit_samples
from ..limits import MAX_DIGITS, MAX_TERMS, MAX_WORKERS, check_count
from ..problem import expression
from ..problem.goal import NORMS
from ..problem.targets import TARGETS, named_target
from ..reading.datafile import Table, read_table
from ..sums.expsum import ExpSum
from ..tables import folder
from . import fit_plot, plots
from .console import spell_out_what_cannot_be_encoded

FORMULA_OPTIONS = ("--expr", "--laplace", "--taylor", "--weight")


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


def _require_writable(paths: list[Path], source: Path | None) -> None:
    """Before the fit, which may take minutes."""
    files = [path for path in paths if not is_stream(path)]
    places = [path.resolve() for path in files]
    if len({*places, source and source.resolve()}) <= len(places):
        raise ValueError("two of --data, --out, --csv and --plot name the same file")
    for path, place in zip(files, places, strict=True):
        if place.is_dir():
            raise ValueError(f"{path} is a folder")
        if not place.parent.is_dir() or not os.access(place.parent, os.W_OK):
            raise ValueError(f"the folder of {path} does not exist or cannot be written")


def _summary(result: ExpSum) -> str:
    info = result.info
    ends = ", ".join("∞" if end is None else f"{end:g}" for end in info["interval"])
    nodes = ", ".join(f"{key} = {value:g}" for key, value in (info["nodes"] or {}).items() if key != "terms")
    return (
        f"{len(result)} term{'s' * (len(result) > 1)}, {'weighted ' * info['weighted']}{info['norm']} error "
        f"{result.error:.3g} on [{ends}], max |c| {abs(result.c).max():.4g}{nodes and '; '}{nodes}"
    )


def _fit_function(options: argparse.Namespace, function: Any, weight: Any) -> ExpSum:
    if options.columns or options.decimal:
        raise ValueError("--columns and --decimal go with --data")
    passed = (
        "tol terms norm interval positive constant max_c shift n_inf A B alpha grading refine digits workers progress"
    )
    return fit(
        function,
        weight=weight,
        laplace=None if options.laplace is None else expression.parse(options.laplace, "z"),
        taylor=None if options.taylor is None else _taylor(options.taylor),
        params=dict(options.param),
        **{name: getattr(options, name) for name in passed.split()},
    )


def _data(options: argparse.Namespace) -> Table:
    usual = _parser().parse_args(["fit"])
    for name in (
        "param",
        "laplace",
        "taylor",
        "max_c",
        "shift",
        "n_inf",
        "A",
        "B",
        "alpha",
        "grading",
        "refine",
        "digits",
    ):
        if getattr(options, name) != getattr(usual, name):
            raise ValueError(f"{'-' * min(2, len(name))}{name.replace('_', '-')} does not go with --data")
    if options.columns and len(options.columns) not in (2, 3):
        raise ValueError("--columns takes X and Y, or X and the real and imaginary parts of Y")
    table = read_table(options.data, options.columns, options.decimal)
    if not options.interval:
        return table
    inside = (options.interval[0] <= table.x) & (table.x <= options.interval[1])
    return Table(table.x[inside], table.y[inside], table.names, f"{table.report}; {inside.sum()} lie in the interval")


def _fit(options: argparse.Namespace) -> int:
    if [options.target, options.expr, options.data].count(None) != 2:
        raise ValueError(f"give either --expr, or --data, or one of the targets {', '.join(TARGETS)}")
    outputs = [path for path in (options.out, options.csv, options.plot) if path]
    _require_writable(outputs, options.data)
    if options.plot:
        plots.require_format(options.plot)
    remarks = sys.stderr if 1 in map(descriptor_of, outputs) else sys.stdout
    weight = None if options.weight is None else expression.parse(options.weight)
    source: Any
    if options.data:
        table = _data(options)
        print(table.report, file=remarks, flush=True)
        goal = {name: getattr(options, name) for name in ("tol", "terms", "positive", "constant")}
        result = fit_samples(table.x, table.y, norm=options.norm or "linf", weight=weight, **goal)
        source, labels = (table.x, table.y), (table.names[0], table.names[1])
    else:
        source, labels = options.target or expression.parse(options.expr or "", is_complex=True), ("x", "f(x)")
        result = _fit_function(options, source, weight)
    formulas = {name: text for name in ("expr", "weight") if (text := getattr(options, name))}
    result = ExpSum._from_text(result._text, formulas | result.info)
    for path, write in ((options.out, result.save), (options.csv, result.to_csv)):
        if path:
            write(path)
    print(_summary(result), file=remarks)
    if not options.out and not options.csv:
        for c, rate in zip(result.c, result.rates, strict=True):
            print(f"c = {c:+.16e}  lambda = {rate:+.16e}", file=remarks)
    if options.plot:
        shown = named_target(source, dict(options.param)).function if options.target else source
        fit_plot.draw(options.plot, result, _summary(result).partition(";")[0], shown, weight, labels)
    return 0


def _add_fit_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("the function").add_argument
    add("target", nargs="?", help=", ".join(TARGETS))
    add("--param", type=_parameter, action="append", default=[], metavar="NAME=NUMBER", help="of a named target")
    add("--expr", help=f"a formula in x with + - * / ^, pi, e, 1j and {', '.join(expression.FUNCTIONS)}")
    add("--laplace", metavar="EXPR", help="its Laplace transform, in z; by default from quadrature")
    add("--taylor", metavar="A0,A1,...", help="its Taylor coefficients at 0; by default from differences")
    add = command.add_argument_group("or the data").add_argument
    add("--data", type=Path, metavar="FILE", help="a table of numbers in a text file")
    add(
        "--columns",
        nargs="+",
        metavar="NAME",
        help="X Y, or X RE IM: headings or numbers from 1; by default the first two",
    )
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, if the file leaves it open")
    add = command.add_argument_group("the goal").add_argument
    add("--tol", type=float, help="the error to reach, with as few terms as can be found")
    add("--terms", type=int, help=f"the number of terms; with --tol, the most (up to {MAX_TERMS})")
    add("--norm", choices=[*NORMS, "l2"], help="by default linf, or a named target's own; l2 is for --data")
    add("--interval", type=float, nargs=2, metavar=("START", "END"), help="where the error counts")
    add("--weight", metavar="EXPR", help="a factor on the error, in x")
    add("--positive", action="store_true", help="make every c and lambda real and positive")
    add("--constant", action="store_true", help="include a term with lambda = 0")
    add("--max-c", type=float, default=math.inf, help="a cap on every |c|")
    add = command.add_argument_group("the method; nodes that are left out are searched").add_argument
    add("--n-inf", type=int, help="conditions at infinity")
    add("-A", type=float, help="the real part of the last node")
    add("-B", type=float, help="its imaginary part")
    add("--alpha", type=_number_or_auto, default=1.0, help="nodes on x = C·y^alpha; a number or 'auto'")
    add("--grading", type=_number_or_auto, default=1.0, help="above 1, nodes crowd at the origin; a number or 'auto'")
    add("--shift", type=float, default=0.0, help="fit f(x)·exp(−shift·x), and take the factor off again")
    add("--refine", action=argparse.BooleanOptionalAction, help="move all c and lambda towards the least error")
    add("--digits", type=int, help=f"a fixed working precision (up to {MAX_DIGITS}); by default as needed")
    add = command.add_argument_group("the result; printed if no file is named").add_argument
    add("--out", type=Path, metavar="FILE", help="save as JSON")
    add("--csv", type=Path, metavar="FILE", help="export as CSV")
    add("--plot", type=Path, metavar="FILE", help="draw the function or the data, the sum and the error")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lngamma-generator", description="Sums of exponentials on [0, ∞).")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    fitter = commands.add_parser("fit", help="fit a sum to a formula, a table of data or a named target")
    _add_fit_options(fitter)
    tables = commands.add_parser("tables", help="regenerate lngamma's tables")
    tables.add_argument("--check", action="store_true", help="write nothing; exit 1 on a difference")
    tables.add_argument("--dir", type=Path, help="by default data/ of this checkout, or the installed tables")
    rerun = commands.add_parser("paper", help="rerun the paper's experiments")
    rerun.add_argument("--plots", type=Path, metavar="DIR", help="draw the error curves and the (A, B) map")
    for command, run in ((fitter, _fit), (tables, _tables), (rerun, _paper)):
        command.add_argument("--workers", type=int, help="processes; by default one a core")
        command.add_argument("--quiet", dest="progress", action="store_false", help="no progress bar")
        command.set_defaults(run=run)
    return parser


def _joined(arguments: Sequence[str]) -> list[str]:
    """Otherwise argparse takes a formula that starts with a minus for an option."""
    words = iter(arguments)
    return [f"{word}={next(words, '')}" if word in FORMULA_OPTIONS else word for word in words]


def main(arguments: Sequence[str] | None = None) -> int:
    spell_out_what_cannot_be_encoded()
    options = _parser().parse_args(_joined(sys.argv[1:] if arguments is None else arguments))
    try:
        if options.workers is not None:
            check_count("workers", options.workers, 1, MAX_WORKERS)
        return int(options.run(options))
    except (FitError, ValueError, OSError, ImportError) as error:
        print(f"lngamma-generator: {error}", file=sys.stderr)
        return 1 if isinstance(error, FitError) else 2
    except KeyboardInterrupt:
        return 130
