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

FIRST_BINADE, BINADES, PIECE_BITS = -6, 14, 5
LONG_DEGREE, SHORT_DEGREE = 8, 5
DIGITS = 36
FLOOR = 0.125  # the short rows' error is relative to |f| plus this, for a function with zeros
GAMMA_ZEROS_TO, DIGAMMA_ZEROS_TO = 16, 64  # beyond, no double is so near a zero that double-double fails


class Line(NamedTuple):
    form: str
    function: Callable[[Mp], Mp]
    zeros: Callable[[], Sequence[Mp]] = tuple  # on the positive axis
    negative_zeros: Callable[[], list[str]] = list


def high_and_low(value: Mp) -> list[float]:
    return [float(value), float(value - float(value))]


def row_text(values: Iterable[Mp]) -> str:
    return " ".join(repr(float(value)) for value in values)


def _zero_row(derivative: Callable[[int, Mp], Mp], low: Mp, high: Mp) -> str:
    """The double nearest to the zero between these bounds, and Taylor's coefficients there."""
    is_rising = derivative(0, low) < 0
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if (derivative(0, middle) < 0) == is_rising else (low, middle)
    centre = mpf(float(low))
    with working_digits(2 * DIGITS):
        first, second = (high_and_low(derivative(order, centre)) for order in (0, 1))
        return row_text([centre, *first, *second, derivative(2, centre) / 2])


def _gamma_zeros() -> list[str]:
    """Where |Γ| = 1: once in each half of a unit interval below −2. Row k is for floor(−2x) = k + 4."""

    def derivative(order: int, x: Mp) -> Mp:
        return mpmath.psi(order - 1, x) if order else mpmath.loggamma(x).real

    gap = mpf(10) ** -25
    return [_zero_row(derivative, -mpf(k + 1) / 2 + gap, -mpf(k) / 2 - gap) for k in range(4, 2 * GAMMA_ZEROS_TO)]


def _digamma_zeros() -> list[str]:
    """Row k is for floor(−x) = k."""
    return [_zero_row(mpmath.psi, -k - mpf(0.99), -k - mpf(0.01)) for k in range(DIGAMMA_ZEROS_TO)]


LINES = {
    "barnes": Line("lnG(x)", special.log_barnes_g, lambda: (1, 2, 3)),
    "loggamma": Line("lnGamma(x)", mpmath.loggamma, lambda: (1, 2), _gamma_zeros),
    "digamma": Line("psi(x)", mpmath.digamma, lambda: (special.digamma_root(),), _digamma_zeros),
    **{f"polygamma-{n}": Line(f"psi({n}, x)", partial(mpmath.psi, n)) for n in (1, 2, 3)},
}


def _grid(index: int) -> Mp:
    binade, step = divmod(index, 2**PIECE_BITS)
    return mpmath.ldexp(2**PIECE_BITS + step, FIRST_BINADE + binade - PIECE_BITS)


def _interpolant(f: Callable[[Mp], Mp], low: Mp, high: Mp, count: int) -> list[Mp]:
    """The polynomial through `count` Chebyshev points, in rising powers, by Newton's divided differences."""
    points = [(low + high + (high - low) * mpmath.cospi((k + mpf(0.5)) / count)) / 2 for k in range(count)]
    table = [f(t) for t in points]
    for order in range(1, count):
        table[order:] = [(table[k] - table[k - 1]) / (points[k] - points[k - order]) for k in range(order, count)]
    powers = [table[-1]]
    for point, constant in zip(points[-2::-1], table[-2::-1], strict=True):
        powers = [below - point * own for below, own in zip([constant, *powers], [*powers, 0], strict=True)]
    return powers


def _value(coefficients: Sequence[Mp], t: Mp) -> Mp:
    return mpmath.fsum(c * t**k for k, c in enumerate(coefficients))


def _piece(line: Line, zeros: Sequence[Mp], index: int) -> tuple[str, str, Mp, Mp]:
    """The long and the short row, and the error of each at the piece's ends, where it is largest.

    A piece with a zero is centred on it, so that its relative accuracy holds up to the zero.
    """
    low, high = ((_grid(index) + _grid(index + side)) / 2 for side in (-1, 1))
    centre = next((mpf(float(zero)) for zero in zeros if low < zero < high), _grid(index))
    constant = mpf(0) if centre in zeros else line.function(centre)
    slopes = _interpolant(
        lambda t: (line.function(centre + t) - constant) / t, low - centre, high - centre, LONG_DEGREE
    )
    c0 = high_and_low(constant) if centre == _grid(index) else [0.0, float(constant)]
    c1, rest = high_and_low(slopes[0]), [float(c) for c in slopes[1:]]
    long = [mpmath.fsum(c0), mpmath.fsum(c1), *rest]
    short = [float(c) for c in _interpolant(lambda x: _value(long, x - centre), low, high, SHORT_DEGREE + 1)]
    ends = [(x, line.function(x)) for x in (low, high)]
    return (
        row_text([centre, *c0, *c1, *rest]),
        row_text(short),
        max(abs(_value(long, x - centre) / true - 1) for x, true in ends),
        max(abs(_value(short, x) - true) / (abs(true) + FLOOR * bool(zeros)) for x, true in ends),
    )


def _rounded_up(error: Mp) -> float:
    return 2.0 ** (math.ceil(4 * math.log2(error)) / 4)


def line_table(name: str) -> dict[str, Any]:
    line = LINES[name]
    with working_digits(DIGITS):
        zeros = line.zeros()
        pieces = [_piece(line, zeros, index) for index in range(BINADES << PIECE_BITS)]
        long, short, long_errors, short_errors = zip(*pieces, strict=True)
        return {
            "form": line.form,
            "first_binade": FIRST_BINADE,
            "piece_bits": PIECE_BITS,
            "long": {"error": f"{_rounded_up(max(long_errors)):.2e}", "rows": long},
            "short": {"error": f"{_rounded_up(max(short_errors)):.2e}", "floor": FLOOR * bool(zeros), "rows": short},
            "negative_zeros": {"rows": line.negative_zeros()},
        }
