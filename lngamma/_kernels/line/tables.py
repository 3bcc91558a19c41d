"""The real line's piecewise polynomials, and those about the negative zeros."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

from ..._arithmetic import DD, Mask, Number, Rows, bits_of, cases, floor, fma
from ..._arithmetic.real import MANTISSA_BITS
from ..._elementary.graded import SHORT, Grade, close_fma
from ..._elementary.polynomials import estrin
from ..._tables import rows_of, table
from .rounding import Estimate


@cache
def _rows(name: str, kind: str) -> Rows:
    return Rows(rows_of(table(f"line-{name}")[kind]))


@cache
def reach() -> tuple[float, float]:
    """The tables serve from the first number, and up to the second."""
    content = table("line-loggamma")
    binades, step = divmod(len(content["long"]["rows"]) - 1, 1 << content["piece_bits"])
    start = 2.0 ** content["first_binade"]
    return start, math.ldexp(start * (1 + step / (1 << content["piece_bits"])), binades)


def is_tabulated(x: Number) -> Mask:
    start, end = map(bits_of, reach())
    return x.hi.bits.apply("sub", start).is_below(end - start)


def tabulated(name: str, x: Number, grade: Grade) -> Number:
    """The polynomial of the piece that holds x. A long one is about its centre, with c0 and c1 as pairs."""
    below_index = MANTISSA_BITS - table(f"line-{name}")["piece_bits"]
    index = x.hi.bits.apply("sub", bits_of(reach()[0]) - (1 << (below_index - 1))).apply("lshr", below_index)
    if grade == SHORT:
        return estrin(_rows(name, grade).at(index), x.rounded)
    centre, c0, c0_low, c1, c1_low, *rest = _rows(name, grade).at(index)
    t = x.hi - centre
    leading, square = close_fma(t, c1, c0), t * t
    low = fma(t, c1_low, c0_low) + leading.lo
    if isinstance(x, DD):
        low = fma(x.lo, fma(t, fma(t * 3, rest[1], rest[0] + rest[0]), c1), low)
    return DD(leading.hi, fma(square, fma(t, estrin(rest[1:], t, square), rest[0]), low))


def with_zeros(value: Number) -> Estimate:
    """A tabulated value of a function that has zeros, beside which the short rows' error is absolute."""
    return Estimate(value, None if isinstance(value, DD) else abs(value) + table("line-loggamma")[SHORT]["floor"])


def beside_negative_zeros(
    name: str, x: Number, row: Number, value: Number, beyond: Callable[[], Number] | None = None
) -> Number:
    """`value`, or where that is small, the polynomial about the zero of this row, or `beyond` the last row."""
    rows = _rows(name, "negative_zeros")

    def polynomial() -> Number:
        centre, c0, c0_low, c1, c1_low, *rest = rows[floor(row)]
        t = x.hi - centre
        return DD(c0, c0_low) + DD(c1, fma(t, estrin(rest, t), c1_low)) * t

    cancelled = (value.rounded.size < table(f"line-{name}")["negative_zeros"]["window"]) & (x < 0)
    branches = [(cancelled & (row >= len(rows.rows)), beyond)] if beyond else []
    return cases(*branches, (cancelled, polynomial), otherwise=value)
