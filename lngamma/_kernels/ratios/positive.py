"""A real ratio of Γ whose arguments are all positive, or its logarithm: the way that nearly all points take."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add, and_
from typing import NamedTuple

from ..._arithmetic import Mask, Number, cases, fma, maximum, minimum, mostly, select, without_negative_zero
from ..._elementary.constants import NAN
from ..._elementary.exponential import OUT_OF_RANGE
from ..._elementary.graded import LONG, SHORT, Grade, graded, tidied
from ..line.exp_log_gamma import EXP_ERROR, exponential
from ..line.regions import Special
from ..line.rounding import Estimate, nearest_double, single_if_sure
from ..line.tables import is_tabulated, tabulated
from .differences import Sum, term
from .factorials import LAST_FACTORIAL, ROUNDING, are_whole, log_of_factorial


class Ratio(NamedTuple):
    """Each field is a function of the user's two arguments."""

    factors: Callable[[Number, Number], tuple[Sequence[Number], Sequence[Number]]]  # of the Γ above and below the line
    is_served: Callable[[Number, Number], Mask]
    logarithm: Callable[[Number, Number], Sum]  # by differences, where it is served
    is_one: Callable[[Number, Number], Mask] | None = None  # where its factors cancel in pairs


def _rounded(found: Sum, is_log: bool) -> Number:
    if is_log:
        return select(found.has_its_digits, found.value.rounded, NAN)
    return nearest_double(exponential(found.value, LONG, found.terms))


def _sum(logarithm: Callable[[Number], Number], above: Sequence[Number], below: Sequence[Number]) -> list[Number]:
    return [*map(logarithm, above), *(-logarithm(x) for x in below)]


def _from_tables(ratio: Ratio, a: Number, b: Number, grade: Grade, is_log: bool) -> Special:
    above, below = ratio.factors(graded(a, grade), graded(b, grade))

    def value() -> Number:
        logs = _sum(lambda x: tabulated("loggamma", x, grade), *ratio.factors(graded(a, grade), graded(b, grade)))
        if grade == LONG:
            found = _rounded(reduce(Sum.plus, map(term, logs)), is_log)
        else:
            total, terms = reduce(add, logs), reduce(add, (each.size for each in logs))
            rough = Estimate(total, fma(terms, EXP_ERROR, 1)) if is_log else exponential(total, grade, terms)
            found = single_if_sure(rough)
        return select(ratio.is_one(a, b), 0 if is_log else 1, found) if ratio.is_one else found

    return reduce(and_, map(is_tabulated, (*above, *below))), value


def ratio_value(
    ratio: Ratio, a: Number, b: Number, general: Callable[[], Number], is_exact: Mask, single: bool
) -> Number:
    """From the tables where all factors lie in them, and else by differences. `general` takes all other points."""

    def by_differences() -> Number:
        value, terms = ratio.logarithm(a, b)
        beyond = minimum(maximum(value.hi, -OUT_OF_RANGE), OUT_OF_RANGE)
        return _rounded(Sum(select(value.size < OUT_OF_RANGE, tidied(value), beyond), terms), is_log=False)

    def long() -> Number:
        (in_tables, from_tables), is_served = _from_tables(ratio, a, b, LONG, False), ratio.is_served(a, b)
        return cases(
            *([(ratio.is_one(a, b) & is_served, 1)] if ratio.is_one else []),
            (is_exact | ~(in_tables | is_served), general),
            (~in_tables, by_differences),
            otherwise=from_tables,
        )

    return mostly(*_from_tables(ratio, a, b, SHORT, False), long) if single else long()


def ratio_logarithm(
    ratio: Ratio, a: Number, b: Number, general: Callable[[], Number], is_short: Mask, single: bool
) -> Number:
    """As `ratio_value`, with a table for small whole numbers. A short step would cancel in the others.

    A sum that cancels all the same goes to `general`.
    """

    def long() -> Number:
        (in_tables, from_tables), (above, below) = _from_tables(ratio, a, b, LONG, True), ratio.factors(a, b)
        is_small = (reduce(minimum, (*above, *below)) >= 1) & (reduce(maximum, (*above, *below)) <= LAST_FACTORIAL + 1)

        def of_factorials() -> Number:
            total = reduce(add, _sum(lambda x: log_of_factorial(x - 1), *ratio.factors(a, b)))
            return select(total.size < ROUNDING, 0, total.rounded)

        def by_differences() -> Number:
            return without_negative_zero(_rounded(ratio.logarithm(a, b), is_log=True))

        value = cases(
            (are_whole(a, b) & is_small, of_factorials),
            (in_tables & ~is_short, from_tables),
            (~ratio.is_served(a, b), NAN),
            otherwise=by_differences,
        )
        return cases((value.is_nan, general), otherwise=value)

    return mostly(*_from_tables(ratio, a, b, SHORT, True), long) if single else long()
