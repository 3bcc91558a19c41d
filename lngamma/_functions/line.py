"""How ln Γ, Γ, ψ, ψ′ and ln G divide the real line, and how their values are rounded.

Each region's formula is written once, for both grades of `_elementary/graded.py`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from .._arithmetic import DD, Mask, Number, Rows, bits_of, cases, floor, fma, mostly, same_single, select
from .._arithmetic.real import MANTISSA_BITS
from .._elementary.constants import NAN
from .._elementary.graded import LONG, SHORT, Grade, Scale, close_fma, graded, tidied
from .._elementary.polynomials import estrin
from .._elementary.scaling import fraction
from .._tables import rows_of, table

# Below TINY only the singular term counts. Above HUGE a pair's high part could overflow before its sum does.
TINY, HUGE = 2.0**-70, 2.0**500
SHORT_ERROR = 2.0**-37  # of any short value, relative to its terms


class Estimate(NamedTuple):
    value: Number
    terms: Number | None = None  # the size of what was added up, where that may be far above the value
    scale: Scale | None = None  # still to be applied to the value


Region = Callable[[Number, Grade], Estimate]
Special = tuple[Mask, Callable[[], Number]]  # points that another formula takes


class Line(NamedTuple):
    """A function's formulas, for x in the tables, right of them, left of them, and for what `is_rare` finds."""

    tabulated: Region
    far: Region
    reflected: Region
    rare: Callable[[Number], Number]
    zeros: Callable[[Number, Number], Number] | None = None  # mends a long `reflected` value where it cancels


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


def positive(line: Line, x: Number, grade: Grade) -> Number:
    """The function in or right of the tables, where x may have a low part."""
    return cases((x >= reach()[1], lambda: line.far(x, grade).value), otherwise=line.tabulated(x, grade).value)


def mirrored(line: Line, x: Number, grade: Grade) -> Number:
    return positive(line, 1 - graded(x, grade), grade)


def is_rare(x: Number) -> Mask:
    """Tiny, huge, NaN or a pole."""
    return ~((x.size > TINY) & (x < HUGE) & ((x > 0) | (fraction(x).size > 0)))


def _off_the_tables(line: Line, x: Number, grade: Grade, finish: Callable[[Estimate], Number]) -> Number:
    def reflected() -> Number:
        found = line.reflected(x, grade)
        return finish(Estimate(line.zeros(x, found.value)) if line.zeros and grade == LONG else found)

    return cases(
        (is_rare(x), lambda: NAN if grade == SHORT else finish(Estimate(line.rare(x)))),
        (x < reach()[0], reflected),
        otherwise=lambda: finish(line.far(x, grade)),
    )


def by_region(line: Line, x: Number, grade: Grade, finish: Callable[[Estimate], Number]) -> Number:
    return cases(
        (~is_tabulated(x), lambda: _off_the_tables(line, x, grade, finish)),
        otherwise=lambda: finish(line.tabulated(x, grade)),
    )


def _scaled(value: Number, found: Estimate) -> Number:
    return found.scale.times(value) if found.scale else value


def unrounded(line: Line, x: Number, grade: Grade) -> Number:
    """The value as a term of a sum, where its absolute error counts, so the zeros need no mending."""
    return by_region(line._replace(zeros=None), x, grade, lambda found: _scaled(tidied(found.value), found))


def nearest_double(found: Estimate) -> Number:
    return _scaled(found.value.rounded, found)


def rounded_to_odd(found: Estimate) -> Number:
    """Of the two doubles around the value, the one whose last bit is set. Rounding it to float32 rounds the value."""
    if not isinstance(value := tidied(found.value), DD):
        return nearest_double(found)
    bits = value.hi.bits
    inner = select((value.lo < 0) ^ (value < 0), bits.apply("sub", 1).as_real, value.hi)
    odd = inner.bits.apply("or", 1).as_real
    return _scaled(select((value.lo.size > 0) & value.is_finite, odd, found.value.rounded), found)


def single_if_sure(found: Estimate) -> Number:
    """A short value, or NaN where its error could change the nearest float32."""
    value = _scaled(found.value, found)
    terms = value if found.terms is None else _scaled(found.terms, found)
    return select(same_single(fma(terms, -SHORT_ERROR, value), fma(terms, SHORT_ERROR, value)), value, NAN)


def on_the_line(line: Line, x: Number, single: bool, special: Special | None = None) -> Number:
    """The nearest double, nearly always, or a double whose nearest float32 is the value's."""

    def ordinary() -> Number:
        if not single:
            return _off_the_tables(line, x, LONG, nearest_double)
        short = cases((is_tabulated(x), NAN), otherwise=lambda: _off_the_tables(line, x, SHORT, single_if_sure))
        return cases((short.is_nan, lambda: by_region(line, x, LONG, rounded_to_odd)), otherwise=short)

    return mostly(
        is_tabulated(x) & ~special[0] if special else is_tabulated(x),
        lambda: single_if_sure(line.tabulated(x, SHORT)) if single else nearest_double(line.tabulated(x, LONG)),
        (lambda: cases(special, otherwise=ordinary)) if special else ordinary,
        is_quiet=not single,
    )
