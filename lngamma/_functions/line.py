"""How ln Γ, Γ, ψ, ψ′ and ln G divide the real line, and how their values are rounded.

Each region's formula is written once, for both grades of `_elementary/graded.py`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from .._arithmetic import DD, Mask, Number, Rows, as_single, bits_of, cases, floor, fma, select
from .._arithmetic.real import MANTISSA_BITS
from .._elementary.constants import NAN
from .._elementary.graded import LONG, SHORT, Grade, Scale, close_fma, graded, tidied
from .._elementary.polynomials import estrin
from .._elementary.scaling import fraction
from .._tables import rows_of, table

# Below TINY only the singular term counts. Above HUGE a pair's high part could overflow before its sum does.
TINY, HUGE = 2.0**-70, 2.0**500
# A long value this many times smaller than its terms is recomputed in double-double.
CANCELLATION = 32
# Double-double in turn fails this near a zero, where Taylor's series about the zero takes over.
AT_A_ZERO = 2.0**-32
SHORT_ERROR = 2.0**-37  # of any short value, relative to its terms


class Estimate(NamedTuple):
    value: Number
    terms: Number | None = None  # the size of what was added up, where that may be far above the value
    scale: Scale | None = None  # still to be applied to the value


Region = Callable[[Number, Grade], Estimate]


class Line(NamedTuple):
    """A function's formulas, for x in the tables, right of them, left of them, and for what `is_rare` finds."""

    tabulated: Region
    far: Region
    reflected: Region
    rare: Callable[[Number], Number]
    precise: Callable[[Number], Number] | None = None  # in double-double, where `reflected` cancels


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


def beside_negative_zero(name: str, x: Number, row: Number, value: Number) -> Number:
    """A double-double value, or the series about the zero of this row if x is at it."""
    centre, c0, c0_low, c1, c1_low, c2 = _rows(name, "negative_zeros")[floor(row)]
    t = x.hi - centre
    return select(abs(t * c1) < AT_A_ZERO, DD(c0, c0_low) + DD(c1, fma(t, c2, c1_low)) * t, value)


def positive(line: Line, x: Number, grade: Grade) -> Number:
    """The function in or right of the tables, where x may have a low part."""
    return cases((x >= reach()[1], lambda: line.far(x, grade).value), otherwise=lambda: line.tabulated(x, grade).value)


def mirrored(line: Line, x: Number, grade: Grade) -> Number:
    return positive(line, 1 - graded(x, grade), grade)


def is_rare(x: Number) -> Mask:
    """Tiny, huge, NaN or a pole."""
    return ~((x.size > TINY) & (x < HUGE) & ((x > 0) | (fraction(x).size > 0)))


def by_region(line: Line, x: Number, grade: Grade, finish: Callable[[Estimate], Number]) -> Number:
    def reflected() -> Number:
        found, precise = line.reflected(x, grade), line.precise
        if grade == SHORT or precise is None or found.terms is None:
            return finish(found)
        cancelled = found.value.rounded.size * CANCELLATION < found.terms
        return cases((cancelled, lambda: finish(Estimate(precise(x)))), otherwise=finish(found))

    def elsewhere() -> Number:
        return cases(
            (is_rare(x), lambda: NAN if grade == SHORT else finish(Estimate(line.rare(x)))),
            (x < reach()[0], reflected),
            otherwise=lambda: finish(line.far(x, grade)),
        )

    return cases((~is_tabulated(x), elsewhere), otherwise=lambda: finish(line.tabulated(x, grade)))


def _scaled(value: Number, found: Estimate) -> Number:
    return found.scale.times(value) if found.scale else value


def unrounded(found: Estimate) -> Number:
    return _scaled(tidied(found.value), found)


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
    return select(
        as_single(fma(terms, -SHORT_ERROR, value)).equals(as_single(fma(terms, SHORT_ERROR, value))), value, NAN
    )


def short_first(short: Number, long: Callable[[], Number]) -> Number:
    return cases((short.is_nan, long), otherwise=short)


def on_the_line(line: Line, x: Number, single: bool) -> Number:
    """The nearest double, nearly always, or a double whose nearest float32 is the value's."""
    if single:
        return short_first(by_region(line, x, SHORT, single_if_sure), lambda: by_region(line, x, LONG, rounded_to_odd))
    return by_region(line, x, LONG, nearest_double)
