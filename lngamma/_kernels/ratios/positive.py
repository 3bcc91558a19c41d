"""A real ratio of Γ whose arguments are all positive, or its logarithm: the way that nearly all points take."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import add, and_
from typing import NamedTuple

from ..._arithmetic import (
    Mask,
    Number,
    cases,
    fma,
    maximum,
    minimum,
    mostly,
    routine,
    select,
    with_quiet_part,
    without_negative_zero,
)
from ..._elementary.constants import NAN
from ..._elementary.exponential import LARGEST_EXP_ARGUMENT
from ..._elementary.graded import LONG, SHORT, Grade, graded, loose_sum, renormalised
from ..line.exp_log_gamma import EXP_ERROR, exponential
from ..line.regions import Special
from ..line.rounding import Estimate, nearest_double, single_if_sure
from ..line.tables import is_in_core, is_tabulated, tabulated
from .differences import Sum
from .factorials import LAST_FACTORIAL, ROUNDING, are_integers, log_of_factorial

NORMAL_LOG, NORMAL_SINGLE_LOG = 700.0, 85.0  # the exponential of a smaller number is a normal double, or float32


class Ratio(NamedTuple):
    """Each field is a function of the user's two arguments."""

    factors: Callable[[Number, Number], tuple[Sequence[Number], Sequence[Number]]]  # of the Γ above and below the line
    is_in_safe_range: Callable[[Number, Number], Mask]
    logarithm: Callable[[Number, Number], Sum]  # by differences, in the safe range
    is_one: Callable[[Number, Number], Mask] | None = None  # where its factors cancel in pairs


def _rounded(found: Sum, is_log: bool) -> Number:
    if is_log:
        value = found.value.rounded
        return select(found._replace(value=value).has_its_digits, value, NAN)
    return nearest_double(exponential(found.value, LONG, found.terms))


def _sum(logarithm: Callable[[Number], Number], above: Sequence[Number], below: Sequence[Number]) -> list[Number]:
    return [*map(logarithm, above), *(-logarithm(x) for x in below)]


def _from_tables(ratio: Ratio, a: Number, b: Number, grade: Grade, is_log: bool, largest: float = 0) -> Special:
    """Where all factors are tabulated, and the result there. It is NaN if a logarithm is above a given `largest`."""
    above, below = ratio.factors(graded(a, grade), graded(b, grade))

    def value() -> Number:
        logs = _sum(lambda x: tabulated("loggamma", x, grade), *ratio.factors(graded(a, grade), graded(b, grade)))
        terms = reduce(add, (each.size for each in logs))
        total = Sum(reduce(loose_sum if is_log else add, logs), terms + 0.25 * len(logs) * (grade == LONG))
        if largest:
            total = total._replace(value=select(is_in_range := total.value.size < largest, total.value, 0))
        if grade == LONG:
            found = _rounded(total, is_log)
        elif is_log:
            found = single_if_sure(Estimate(total.value, fma(total.terms, EXP_ERROR, 1)))
        else:
            found = single_if_sure(exponential(total.value, grade, total.terms))
        found = select(is_in_range, found, NAN) if largest else found
        return select(ratio.is_one(a, b), 0 if is_log else 1, found) if ratio.is_one else found

    return reduce(and_, map(partial(is_tabulated, "loggamma") if is_log else is_in_core, (*above, *below))), value


def ratio_value(
    ratio: Ratio, a: Number, b: Number, general: Callable[[], Number], is_exact: Mask, single: bool
) -> Number:
    """From the tables where all factors lie in their core, and else by differences. `general` takes the rest."""

    def by_differences() -> Number:
        value, terms = ratio.logarithm(a, b)
        beyond = minimum(maximum(value.hi, -LARGEST_EXP_ARGUMENT), LARGEST_EXP_ARGUMENT)
        return _rounded(
            Sum(select(value.size < LARGEST_EXP_ARGUMENT, renormalised(value), beyond), terms), is_log=False
        )

    def long() -> Number:
        (in_tables, from_tables), is_in_safe_range = (
            _from_tables(ratio, a, b, LONG, False),
            ratio.is_in_safe_range(a, b),
        )
        return cases(
            *([(ratio.is_one(a, b) & is_in_safe_range, 1)] if ratio.is_one else []),
            (is_exact | ~(in_tables | is_in_safe_range), general),
            (~in_tables, by_differences),
            otherwise=from_tables,
        )

    if single:
        value = mostly(*_from_tables(ratio, a, b, SHORT, False), long)
        return with_quiet_part(value, _from_tables(ratio, a, b, SHORT, False, NORMAL_SINGLE_LOG))
    in_tables, in_range = _from_tables(ratio, a, b, LONG, False, NORMAL_LOG)
    return with_quiet_part(long(), (in_tables & ~is_exact, in_range))


@routine
def _log_by_differences(ratio: Ratio, a: Number, b: Number) -> Number:
    return without_negative_zero(_rounded(ratio.logarithm(a, b), is_log=True))


def ratio_logarithm(
    ratio: Ratio, a: Number, b: Number, general: Callable[[], Number], is_short: Mask, single: bool
) -> Number:
    """As `ratio_value`, with the whole tables, and one more for small integers. A short step would cancel in them.

    A sum of tabulated values that cancels all the same is taken by differences, and if that cancels, by `general`.
    """

    def look_ups() -> list[Special]:
        (in_tables, from_tables), (above, below) = _from_tables(ratio, a, b, LONG, True), ratio.factors(a, b)
        is_small = (reduce(minimum, (*above, *below)) >= 1) & (reduce(maximum, (*above, *below)) <= LAST_FACTORIAL + 1)

        def of_factorials() -> Number:
            total = reduce(loose_sum, _sum(lambda x: log_of_factorial(x - 1), *ratio.factors(a, b))).rounded
            return select(total.size < ROUNDING, 0, total)

        return [(are_integers(a, b) & is_small, of_factorials), (in_tables & ~is_short, from_tables)]

    def after_cancellation() -> Number:
        value = cases((ratio.is_in_safe_range(a, b), lambda: _log_by_differences(ratio, a, b)), otherwise=NAN)
        return cases((value.is_nan, general), otherwise=value)

    def long() -> Number:
        value = cases(
            *look_ups(), (~ratio.is_in_safe_range(a, b), NAN), otherwise=lambda: _log_by_differences(ratio, a, b)
        )
        return cases((value.is_nan, after_cancellation), otherwise=value)

    if single:
        short = _from_tables(ratio, a, b, SHORT, True)
        return with_quiet_part(mostly(*short, long), short)
    (are_counts, of_factorials), (in_tables, from_tables) = look_ups()
    return with_quiet_part(long(), (in_tables & ~are_counts, from_tables), (are_counts, of_factorials))
