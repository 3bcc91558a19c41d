"""Piecewise polynomials for the real line, in pieces that the top bits of x select."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import mpmath
from mpmath import mpf

from .. import special
from ..precision import Mp, working_digits

PIECE_BITS = 5
# Exponents of two. The functions of likelihoods and their gradients also meet tiny shapes, and counts in the millions.
CORE_BINADES, MANY_BINADES = range(-6, 8), range(-14, 24)
LONG_DEGREE, SHORT_DEGREE, ZERO_DEGREE = 8, 5, 16
MARGIN = 1.01
DIGITS = 36
FLOOR = 0.125  # the short rows' error is relative to |f| plus this, for a function with zeros
# Left of the first no double is near a zero of ln |Γ|. Left of the second, double-double resolves those of ψ.
GAMMA_ZEROS_TO, DIGAMMA_ZEROS_TO = 16, 64


class Line(NamedTuple):
    form: str
    function: Callable[[Mp], Mp]
    binades: range
    zeros: Callable[[], Sequence[Mp]] = tuple  # on the positive axis
    negative_zeros: Callable[[], dict[str, Any]] = dict


def high_and_low(value: Mp) -> list[float]:
    return [float(value), float(value - float(value))]


def row_text(values: Iterable[Mp]) -> str:
    return " ".join(repr(float(value)) for value in values)


def _zero_row(f: Callable[[Mp], Mp], low: Mp, high: Mp, window: float) -> str:
    """The double nearest to the zero between these bounds, and a polynomial about it for |f| up to `window`."""
    is_rising = f(low) < 0

    def where(value: float) -> Mp:
        left, right = low, high
        for _ in range(100):
            middle = (left + right) / 2
            left, right = (middle, right) if (f(middle) < value) == is_rising else (left, middle)
        return left

    centre, ends = mpf(float(where(0))), [where(side * window * MARGIN) for side in (-1, 1)]
    with working_digits(2 * DIGITS):
        constant = f(centre)
        slopes = interpolant(lambda t: (f(centre + t) - constant) / t, ends[0] - centre, ends[1] - centre, ZERO_DEGREE)
        return row_text([centre, *high_and_low(constant), *high_and_low(slopes[0]), *slopes[1:]])


def _gamma_zeros() -> dict[str, Any]:
    """Where |Γ| = 1: once in each half of a unit interval below −2. Row k is for floor(−2x) = k + 4."""
    margin, window = mpf(10) ** -25, 2.0**-5
    halves = [(-mpf(k + 1) / 2 + margin, -mpf(k) / 2 - margin) for k in range(4, 2 * GAMMA_ZEROS_TO + 1)]
    return {"window": window, "rows": [_zero_row(lambda x: mpmath.loggamma(x).real, *half, window) for half in halves]}


def _digamma_zeros() -> dict[str, Any]:
    """Row k is for floor(−x) = k."""
    window, margin = 2.0**-2, mpf(0.01)
    rows = [_zero_row(mpmath.digamma, -k - 1 + margin, -k - margin, window) for k in range(DIGAMMA_ZEROS_TO)]
    return {"window": window, "rows": rows}


LINES = {
    "barnes": Line("lnG(x)", special.log_barnes_g, CORE_BINADES, lambda: (1, 2, 3)),
    "loggamma": Line("lnGamma(x)", mpmath.loggamma, MANY_BINADES, lambda: (1, 2), _gamma_zeros),
    "digamma": Line("psi(x)", mpmath.digamma, MANY_BINADES, lambda: (special.digamma_root(),), _digamma_zeros),
    **{
        f"polygamma-{n}": Line(f"psi({n}, x)", partial(mpmath.psi, n), MANY_BINADES if n == 1 else CORE_BINADES)
        for n in (1, 2, 3)
    },
}


def _grid(index: int) -> Mp:
    """The centre of a piece. That of number 0 is 1."""
    binade, step = divmod(index, 2**PIECE_BITS)
    return mpmath.ldexp(2**PIECE_BITS + step, binade - PIECE_BITS)


def interpolant(f: Callable[[Mp], Mp], low: Mp, high: Mp, count: int) -> list[Mp]:
    """The polynomial through `count` Chebyshev points, in rising powers, by Newton's divided differences."""
    points = [(low + high + (high - low) * mpmath.cospi((k + mpf(0.5)) / count)) / 2 for k in range(count)]
    table = [f(t) for t in points]
    for order in range(1, count):
        table[order:] = [(table[k] - table[k - 1]) / (points[k] - points[k - order]) for k in range(order, count)]
    powers = [table[-1]]
    for point, constant in zip(points[-2::-1], table[-2::-1], strict=True):
        powers = [below - point * own for below, own in zip([constant, *powers], [*powers, 0], strict=True)]
    return powers


def polynomial_at(coefficients: Sequence[Mp], t: Mp) -> Mp:
    return mpmath.fsum(c * t**k for k, c in enumerate(coefficients))


def _piece(line: Line, zeros: Sequence[Mp], index: int) -> tuple[str, str, Mp, Mp]:
    """The long and the short row, and the error of each at the piece's ends, where it is largest.

    A piece with a zero is centred on it, so that its relative accuracy holds up to the zero.
    """
    low, high = ((_grid(index) + _grid(index + side)) / 2 for side in (-1, 1))
    centre = next((mpf(float(zero)) for zero in zeros if low < zero < high), _grid(index))
    constant = mpf(0) if centre in zeros else line.function(centre)
    slopes = interpolant(lambda t: (line.function(centre + t) - constant) / t, low - centre, high - centre, LONG_DEGREE)
    c0 = high_and_low(constant) if centre == _grid(index) else [0.0, float(constant)]
    c1, rest = high_and_low(slopes[0]), [float(c) for c in slopes[1:]]
    long = [mpmath.fsum(c0), mpmath.fsum(c1), *rest]
    short = [float(c) for c in interpolant(lambda x: polynomial_at(long, x - centre), low, high, SHORT_DEGREE + 1)]
    ends = [(x, line.function(x)) for x in (low, high)]
    return (
        row_text([centre, *c0, *c1, *rest]),
        row_text(short),
        max(abs(polynomial_at(long, x - centre) / true - 1) for x, true in ends),
        max(abs(polynomial_at(short, x) - true) / (abs(true) + FLOOR * bool(zeros)) for x, true in ends),
    )


def _rounded_up(error: Mp) -> float:
    return 2.0 ** (math.ceil(4 * math.log2(error)) / 4)


def line_table(name: str) -> dict[str, Any]:
    line = LINES[name]
    with working_digits(DIGITS):
        zeros = line.zeros()
        indices = range(line.binades.start << PIECE_BITS, line.binades.stop << PIECE_BITS)
        pieces = [_piece(line, zeros, index) for index in indices]
        long, short, long_errors, short_errors = zip(*pieces, strict=True)
        return {
            "form": line.form,
            "first_binade": line.binades.start,
            "piece_bits": PIECE_BITS,
            "long": {"error": f"{_rounded_up(max(long_errors)):.2e}", "rows": long},
            "short": {"error": f"{_rounded_up(max(short_errors)):.2e}", "floor": FLOOR * bool(zeros), "rows": short},
            "negative_zeros": line.negative_zeros(),
        }
