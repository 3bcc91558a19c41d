"""The real line's piecewise polynomials, and those about the negative zeros."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache

from ..._arithmetic import DD, ZERO, Bits, Mask, Number, Real, Rows, bits_of, cases, floor, fma
from ..._arithmetic.real import MANTISSA_BITS
from ..._elementary.graded import LONG, SHORT, Grade, close_fma, plus_small
from ..._elementary.polynomials import estrin
from ..._tables import exact, rows_of, table
from .rounding import Estimate

AVERAGED_STEP = 2.0**-8  # of x; it is at most a quarter of a piece, so one piece's polynomial covers it
# Every table covers this core. The tables' error is relative, so where ln Γ is exponentiated or reflected, and its
# absolute error counts, the series serve outside the core even though a table goes on.
# The core ends at the centre of the shortest tables' last piece.
CORE_START, CORE_END = 2.0**-6, 252.0


@cache
def _rows(name: str, kind: str) -> Rows:
    return Rows(rows_of(table(f"line-{name}")[kind]))


def is_between(x: Number, start: float, end: float) -> Mask:
    """start <= x < end for positive bounds, by one comparison of the bits."""
    return x.hi.bits.apply("sub", bits_of(start)).is_below(bits_of(end) - bits_of(start))


def is_in_core(x: Number) -> Mask:
    return is_between(x, CORE_START, CORE_END)


def is_tabulated(name: str, x: Number) -> Mask:
    """Whether x lies anywhere in this function's table."""
    return _piece(name, x).is_below(len(table(f"line-{name}")[LONG]["rows"]))


def _long_row(name: str, x: Number) -> list[Real]:
    return _rows(name, LONG).at(_piece(name, x))


def _piece(name: str, x: Number) -> Bits:
    content = table(f"line-{name}")
    below_index = MANTISSA_BITS - content["piece_bits"]
    start = bits_of(2.0 ** content["first_binade"]) - (1 << (below_index - 1))
    return x.hi.bits.apply("sub", start).apply("lshr", below_index)


def _polynomial(row: Sequence[Real], x: Number, is_curved: bool = False) -> Number:
    """About the row's centre, with c0 and c1 as pairs.

    Where the quadratic term can be a twentieth of the value, `is_curved` keeps its roundings too.
    """
    centre, c0, c0_low, c1, c1_low, c2, *rest = row
    t = x.hi - centre
    square = t * t
    if is_curved:
        slope = close_fma(t, c2, c1)
        leading, curve = close_fma(t, slope.hi, c0), t * estrin(rest, t, square)
        c1_low = (c1_low + slope.lo).hi
    else:
        leading, curve = close_fma(t, c1, c0), fma(t, estrin(rest, t, square), c2)
    low = fma(t, c1_low, c0_low) + leading.lo
    if isinstance(x, DD):
        low = fma(x.lo, fma(t, fma(t * 3, rest[0], c2 + c2), c1), low)
    return DD(leading.hi, fma(square, curve, low))


def tabulated(name: str, x: Number, grade: Grade) -> Number:
    """The polynomial of the piece that holds x."""
    if grade == SHORT:
        return estrin(_rows(name, grade).at(_piece(name, x)), x.rounded)
    return _polynomial(_long_row(name, x), x, is_curved=name == "barnes")


def mean_over_step(name: str, middle: Number, step: Number) -> Number:
    """The long polynomial's mean over a step about `middle`, of at most AVERAGED_STEP times that.

    It is p + p″·step²/24 + p⁗·step⁴/1920 + ..., and reaches so little beyond its piece that its error is near 2**-56.
    """
    row, square = _long_row(name, middle), step * step
    t, powers, correction = middle.hi - row[0], list(enumerate(row[5:], 2)), square.like(0)
    for order in (6, 4, 2):
        derivative = [c * (math.comb(k, order) / (order + 1) / 2**order) for k, c in powers if k >= order]
        correction = (correction + estrin(derivative, t)) * square
    return plus_small(_polynomial(row, middle), correction)


def with_zeros(value: Number) -> Estimate:
    """A tabulated value of a function that has zeros, near which the short rows' error is absolute."""
    return Estimate(value, None if isinstance(value, DD) else abs(value) + table("line-loggamma")[SHORT]["floor"])


def near_negative_zeros(
    name: str, x: Number, row: Number, value: Number, beyond: Callable[[], Number] | None = None
) -> Number:
    """`value`, or where that is small, the polynomial about the zero of this row, or `beyond` the last row."""
    rows = _rows(name, "negative_zeros")

    def polynomial() -> Number:
        centre, c0, c0_low, *rest = rows[floor(row)]
        return DD(c0, c0_low) + _polynomial([centre, ZERO, ZERO, *rest], x, is_curved=True)

    cancelled = (value.rounded.size < table(f"line-{name}")["negative_zeros"]["window"]) & (x < 0)
    branches = [(cancelled & (row >= len(rows.rows)), beyond)] if beyond else []
    return cases(*branches, (cancelled, polynomial), otherwise=value)


def near_0(name: str, x: Number, grade: Grade) -> Number:
    """A function's regular part as one double, for an x nearer to 0 than the tables."""
    return estrin(exact(table("series")["beside_0"][grade][name]["coefficients"]), x.hi)
