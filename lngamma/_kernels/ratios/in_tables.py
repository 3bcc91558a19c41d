"""The ratios' fast path: real arguments that all lie in the tables of ln Γ."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add, and_

from ..._arithmetic import Complex, Mask, Number, fma, mostly, select
from ..._elementary.constants import NAN
from ..._elementary.graded import LONG, SHORT, Grade, graded
from ..._elementary.scaling import is_whole
from ..line.exp_log_gamma import EXP_ERROR, exponential
from ..line.rounding import Estimate, nearest_double, single_if_sure
from ..line.tables import is_tabulated, tabulated

# A long sum's error is below an ulp while the sum is at least FLOOR, plus its terms over CANCELLATION.
FLOOR, CANCELLATION = 2.0**-6, 2.0**12
# From the user's arguments, in a grade's arithmetic, to those of the Γ above the line and below it.
Factors = Callable[[Number, Number], tuple[Sequence[Number], Sequence[Number]]]


def from_tables(
    factors: Factors,
    arguments: tuple[Number, Number],
    general: Callable[[], Number],
    *,
    is_log: bool,
    single: bool,
    step: Callable[[], Number] | None = None,
) -> Number:
    """A ratio of Γ or its logarithm, from the tables.

    Other points go to `general`. So do those that it has exactly: a whole `step`, or without one, two whole arguments.
    """
    if isinstance(arguments[0], Complex):
        return general()

    def is_exact() -> Mask:
        return is_whole(step()) if step else is_whole(arguments[0]) & is_whole(arguments[1])

    def attempt(grade: Grade, slow: Callable[[], Number]) -> Number:
        above, below = factors(*(graded(x, grade) for x in arguments))
        usable = reduce(and_, map(is_tabulated, (*above, *below)))

        def value() -> Number:
            logs = [tabulated("loggamma", x, grade) for x in above] + [-tabulated("loggamma", x, grade) for x in below]
            total, terms = reduce(add, logs), reduce(add, (term.size for term in logs))
            if grade == SHORT:
                found = Estimate(total, fma(terms, EXP_ERROR, 1)) if is_log else exponential(total, grade, terms)
                return single_if_sure(found)
            if is_log:
                return select(total.size > fma(terms, 1 / CANCELLATION, FLOOR), total.rounded, NAN)
            return nearest_double(exponential(total, grade, terms))

        return mostly(usable & ~is_exact() if grade == LONG else usable, value, slow)

    return attempt(SHORT, lambda: attempt(LONG, general)) if single else attempt(LONG, general)
