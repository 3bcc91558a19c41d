"""The `lngamma` command."""

from __future__ import annotations

import argparse
import io
import math
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from .. import TableError, __version__, _catalogue
from .._compiler.loading import stored_code, variant_width
from .._text import parts_of
from .check import function_named
from .checks import FUNCTIONS, QUAD_FUNCTIONS, SUM_FUNCTIONS

WINDOW = (-6.0, 6.0, -6.0, 6.0)
IN_DOUBLES = [*FUNCTIONS, *SUM_FUNCTIONS]


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        super().__init__(**options)  # type: ignore[arg-type]
        # Without this, argparse takes -2.5-0j and -inf for options.
        self._negative_number_matcher = re.compile(r"-([\d.]|inf|nan|[ij]$)", re.IGNORECASE)


def _number(text: str) -> complex:
    real, imaginary = parts_of(text)
    if any(math.isinf(float(part)) and "inf" not in part for part in (real, imaginary or "0")):
        raise ValueError(f"{text} is outside the range of doubles")
    return float(real) if imaginary is None else complex(float(real), float(imaginary))


def _recipe(name: str) -> _catalogue.Recipe:
    return _catalogue.RECIPES[name.replace(".", "_")]


def _qualified(name: str, is_quad: bool) -> str:
    name, known = "digamma" if name == "psi" else name, QUAD_FUNCTIONS if is_quad else IN_DOUBLES
    if name not in known:
        raise ValueError(f"unknown function {name!r}; {'with --quad ' * is_quad}the functions are {', '.join(known)}")
    return f"quad.{name}" if is_quad else name


def _require_complex(name: str) -> None:
    if not any("D" in signature for signature in _recipe(name).signatures):
        raise ValueError(f"{name} takes only real arguments")


def _require_place(path: Path, window: Sequence[float]) -> None:
    if not path.resolve().parent.is_dir():
        raise ValueError(f"the folder of {path} does not exist")
    if (path.exists() and not path.is_file()) or (
        path.absolute().parts[1:2] in (("dev",), ("proc",)) and path.is_symlink()
    ):
        raise ValueError(f"{path} is not a regular file, and a picture would replace it")
    if not (all(map(math.isfinite, window)) and window[0] < window[1] and window[2] < window[3]):
        raise ValueError("--window needs finite LEFT < RIGHT and BOTTOM < TOP")


def _evaluate(options: argparse.Namespace) -> int:
    name = _qualified(options.function, options.quad)
    if options.quad:
        print(*[function_named(name)(text) for text in options.values], sep="\n")
        return 0
    values, count = [_number(text) for text in options.values], _recipe(name).arity[0]
    if len(values) % count:
        raise ValueError(
            f"{name} takes its arguments in {'pairs' if count == 2 else 'threes'}, and {len(values)} were given"
        )
    if any(isinstance(value, complex) for value in values):
        _require_complex(name)
    for place, word in enumerate(("first", "second", "third")[:count]):
        is_real = all(signature[place] in "df" for signature in _recipe(name).signatures)
        if is_real and any(isinstance(value, complex) for value in values[place::count]):
            raise ValueError(f"the {word} argument of {name} must be real")
    for start in range(0, len(values), count):
        print(repr(function_named(name)(*values[start : start + count]).item()).strip("()"))
    return 0


def _verify_singles(options: argparse.Namespace) -> int:
    from .exhaustive import tallies

    if options.quad or options.scipy or options.plot:
        raise ValueError("--exhaustive goes with none of --quad, --scipy and --plot")
    found = tallies([_qualified(name, is_quad=False) for name in options.functions])
    for name, inputs, wrong in found:
        print(f"{name}: {len(wrong)} of {inputs} float32 inputs are misrounded", *wrong[:10])
    return int(any(tally.wrong for tally in found))


def _verify(options: argparse.Namespace) -> int:
    from . import pictures, verify

    if options.exhaustive:
        return _verify_singles(options)
    names = options.functions or (QUAD_FUNCTIONS if options.quad else IN_DOUBLES)
    functions = list(dict.fromkeys(_qualified(name, options.quad) for name in names))
    if not 1 <= options.points <= 10**6 or options.seed < 0:
        raise ValueError("--points must be from 1 to 1000000, and --seed at least 0")
    if options.scipy and not verify.scipy_namesake("gamma"):
        raise ImportError("--scipy needs SciPy to be installed")
    if options.plot:
        _require_place(options.plot, options.window)
        _require_complex(functions[0])
        if not options.quad and _recipe(functions[0]).arity[0] > 1:
            raise ValueError(f"--plot maps a function of one argument, and {functions[0]} has more")
        pictures.error_map(functions[0], options.window, options.plot)
    findings = verify.verify(functions, options.points, options.seed, options.scipy)
    print(*verify.table(findings, options.scipy), sep="\n")
    passed = sum(finding.passed for finding in findings)
    print(f"\nErrors against mpmath, in each limit's unit, on arrays of {options.points} points.")
    print(f"{passed} of {len(findings)} regions are within their limits.")
    return int(passed < len(findings))


def _plot(options: argparse.Namespace) -> int:
    from . import pictures

    name = _qualified(options.function, is_quad=False)
    path = options.out or Path(f"{name}.png")
    _require_complex(name)
    _require_place(path, options.window)
    if len(options.fixed) != _recipe(name).arity[0] - 1:
        raise ValueError(f"{name} needs {'no' if _recipe(name).arity[0] == 1 else 'one'} fixed argument")
    fixed = [_number(text) for text in options.fixed]
    if any(isinstance(value, complex) for value in fixed) and "DD->D" not in _recipe(name).signatures:
        raise ValueError(f"the fixed argument of {name} must be real")
    pictures.phase_portrait(name, fixed, options.window, path)
    print(f"wrote {path}")
    return 0


def _compile(name: str) -> None:
    for signature in _recipe(name).signatures:
        for lanes in {0, 1, variant_width(_recipe(name), signature)}:
            stored_code(_recipe(name), signature, lanes)


def _warm_up(options: argparse.Namespace) -> int:
    from .._compiler import cache
    from .verify import in_processes

    names = [_qualified(name, options.quad) for name in options.functions]
    names = names or [name for name in _catalogue.RECIPES if options.quad or not name.startswith("quad_")]
    in_processes(_compile, names, "compile")
    files = [cache.file_name(_recipe(name), signature) for name in names for signature in _recipe(name).signatures]
    folders = set(map(cache.location, files))
    if None in folders:
        raise OSError("no cache folder can be written; set NUMBA_CACHE_DIR to one")
    print(f"{len(names)} functions are cached in {', '.join(sorted(map(str, folders)))}")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="lngamma", description="Gamma and Barnes G functions.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    evaluate = commands.add_parser("eval", help="print values, with enough digits to round-trip")
    evaluate.add_argument("function", help=", ".join(IN_DOUBLES))
    evaluate.add_argument(
        "values", nargs="+", help="such as 0.5, 1+2i or -2.5-0j; in pairs or threes for more arguments"
    )
    evaluate.add_argument("--quad", action="store_true", help="to 30 digits")
    evaluate.set_defaults(run=_evaluate)

    verify = commands.add_parser("verify", help="measure the error against mpmath; exit 1 if a limit is exceeded")
    verify.add_argument("functions", nargs="*", help="by default, all")
    verify.add_argument("--quad", action="store_true", help="the 30-digit functions")
    verify.add_argument(
        "--exhaustive",
        action="store_true",
        help="check every float32 input of gammaln, gamma and digamma; it takes minutes",
    )
    verify.add_argument("--points", type=int, default=200, help="random points in each region (default 200)")
    verify.add_argument("--seed", type=int, default=0, help="of the random points (default 0)")
    verify.add_argument("--scipy", action="store_true", help="add SciPy's worst error")
    verify.add_argument("--plot", type=Path, metavar="FILE", help="also draw a map of the first function's error")
    verify.set_defaults(run=_verify)

    plot = commands.add_parser("plot", help="draw a phase portrait")
    plot.add_argument("function", help="one that takes complex arguments")
    plot.add_argument("fixed", nargs="*", help="of two arguments, the real one, or the parameter b, or else the first")
    plot.add_argument("--out", type=Path, metavar="FILE", help="by default FUNCTION.png")
    plot.set_defaults(run=_plot)
    for command in (verify, plot):
        command.add_argument(
            "--window",
            type=float,
            nargs=4,
            default=WINDOW,
            metavar=("LEFT", "RIGHT", "BOTTOM", "TOP"),
            help="the part of the complex plane to draw",
        )

    warm_up = commands.add_parser("warmup", help="compile the functions now, and store them in the disk cache")
    warm_up.add_argument("functions", nargs="*", help="by default, all in double precision")
    warm_up.add_argument("--quad", action="store_true", help="the 30-digit functions too")
    warm_up.set_defaults(run=_warm_up)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a file's name may have characters that a Windows pipe has not
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            options = _parser().parse_args(arguments)
            return int(options.run(options))
        finally:
            sys.stdout.flush()  # at exit, a failure could not be handled
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141  # as a shell reports SIGPIPE
    except (ValueError, OSError, ImportError, TableError) as error:
        print(f"lngamma: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
