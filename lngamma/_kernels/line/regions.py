"""How ln Γ, Γ, ψ, ψ′ and ln G divide the real line.

Each region's formula is written once, for both grades of `_elementary/graded.py`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..._arithmetic import (
    DD,
    Mask,
    Number,
    branch,
    cases,
    looked_up,
    select,
    with_quiet_part,
)
from ..._arithmetic.graph import MODERATE_EXPONENT
from ..._elementary import graded as elementary
from ..._elementary.constants import NAN
from ..._elementary.graded import LONG, SHORT, Grade, graded, loose_sum, renormalised
from ..._elementary.scaling import fraction
from .rounding import Estimate, nearest_double, rounded_to_odd, scaled_by, single_if_sure
from .tables import CORE_END, CORE_START, is_between, is_in_core, is_tabulated

# Below TINY only the singular term counts. Above HUGE a pair's high part could overflow before its sum does.
TINY, HUGE = 2.0**-70, 2.0**500
Special = tuple[Mask, Callable[[], Number]]  # points that another formula takes
SUBNORMAL_SHIFT = 100  # powers of two that make any tiny number normal


Region = Callable[[Number, Grade], Estimate]


class Line(NamedTuple):
    """A function's formulas, by region."""

    table: str
    tabulated: Region
    far: Region  # right of the tables
    reflected: Region
    rare: Callable[[Number], Number]  # for what `_is_rare` finds
    small: Region  # nearer to 0 than the tables
    zeros: Callable[[Number, Number], Number] | None = None  # mends a long `reflected` value where it cancels


def in_or_beyond_tables(line: Line, x: Number, grade: Grade) -> Number:
    """The function in or right of the tables, where x may have a low part."""
    return branch(x >= CORE_END, lambda: line.far(x, grade).value, line.tabulated(x, grade).value)


def at_one_minus(line: Line, x: Number, grade: Grade) -> Number:
    return in_or_beyond_tables(line, 1 - graded(x, grade), grade)


def on_positive_axis(line: Line, x: Number) -> Number:
    """The long value for an x from TINY to HUGE, which may have a low part."""
    return cases(
        (x < CORE_START, lambda: line.small(x, LONG).value),
        (x >= CORE_END, lambda: line.far(x, LONG).value),
        otherwise=lambda: line.tabulated(x, LONG).value,
    )


def _is_rare(x: Number) -> Mask:
    """Tiny, huge, NaN or a pole."""
    return ~((x.size > TINY) & (x < HUGE) & ((x > 0) | (fraction(x).size > 0)))


def _off_the_tables(line: Line, x: Number, grade: Grade, finish: Callable[[Estimate], Number]) -> Number:
    def reflected() -> Number:
        found = line.reflected(x, grade)
        return finish(Estimate(line.zeros(x, found.value)) if line.zeros and grade == LONG else found)

    return cases(
        (_is_rare(x), lambda: NAN if grade == SHORT else finish(Estimate(line.rare(x)))),
        (x.size < CORE_START, lambda: finish(line.small(x, grade))),
        (x < 0, reflected),
        otherwise=lambda: finish(line.far(x, grade)),
    )


def by_region(line: Line, x: Number, grade: Grade, finish: Callable[[Estimate], Number]) -> Number:
    return cases(
        (~is_in_core(x), lambda: _off_the_tables(line, x, grade, finish)),
        otherwise=lambda: finish(line.tabulated(x, grade)),
    )


def unrounded(line: Line, x: Number, grade: Grade) -> Number:
    """The value as a term of a sum, where its absolute error counts, so the zeros need no mending."""
    return by_region(line._replace(zeros=None), x, grade, lambda found: scaled_by(renormalised(found.value), found))


def on_the_line(line: Line, x: Number, single: bool, special: Special | None = None) -> Number:
    """The nearest double, nearly always, or a double whose nearest float32 is the value's."""

    def from_table() -> Number:
        if not single:
            return nearest_double(line.tabulated(x, LONG))
        short = single_if_sure(line.tabulated(x, SHORT))
        return cases((short.is_nan, lambda: rounded_to_odd(line.tabulated(x, LONG))), otherwise=short)

    def off_the_table() -> Number:
        if not single:
            return _off_the_tables(line, x, LONG, nearest_double)
        short = _off_the_tables(line, x, SHORT, single_if_sure)
        return cases((short.is_nan, lambda: _off_the_tables(line, x, LONG, rounded_to_odd)), otherwise=short)

    def far() -> Number:
        return single_if_sure(line.far(x, SHORT)) if single else nearest_double(line.far(x, LONG))

    in_table, is_far = is_tabulated(line.table, x), is_between(x, CORE_END, 2.0**MODERATE_EXPONENT)
    if special:
        in_table, is_far = in_table & ~special[0], is_far & ~special[0]
    value = looked_up(
        in_table, from_table, (lambda: cases(special, otherwise=off_the_table)) if special else off_the_table
    )
    return with_quiet_part(value, (in_table, from_table), (is_far, far))


def log_of_size(x: Number, minus: float = 0) -> Number:
    """A long ln |x| − minus, for any finite double but 0."""
    is_tiny = x.size < TINY
    size = abs(x).scaled(select(is_tiny, 2.0**SUBNORMAL_SHIFT, 1))
    return elementary.log(size, LONG, minus, select(is_tiny, -SUBNORMAL_SHIFT, 0))


def estimated_sum(a: Number, b: Number) -> Estimate:
    return Estimate(loose_sum(a, b), None if isinstance(a, DD) else a.size + b.size + 1)
