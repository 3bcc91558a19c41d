"""One tail as a kernel gives it, and from it both probabilities and their logarithms."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from ..._arithmetic import (
    DD,
    ZERO,
    Mask,
    Number,
    bits_of,
    branch,
    cases,
    exponent,
    fma,
    low_part,
    maximum,
    ordered_sum,
    power_of_two,
    select,
    with_quiet_part,
)
from ..._elementary import graded
from ..._elementary.constants import INF, LN2, NAN
from ..._elementary.exponential import LARGEST_EXP_ARGUMENT
from ..._elementary.graded import LONG, SHORT, plus_small, renormalised
from ..._elementary.polynomials import estrin
from ..line.regions import log_of_size

LEAST_SHAPE_EXPONENT = -250  # a smaller shape is raised to this, and a tail that is proportional to it is shrunk again
LEAST_NORMAL_SINGLE = 2.0**-126
NEAR_1 = 2.0**-7  # a tail with a smaller logarithm leaves the other by the series of expm1


class Tail(NamedTuple):
    """exp(log)·ratio. It is below 0.7, or else its ratio is 1 and its logarithm has a small relative error."""

    log: Number
    ratio: Number
    is_lower: Mask
    density: Number  # over exp(log), and only to about 2**-39

    def is_other_than(self, is_lower: bool) -> Mask:
        return ~self.is_lower if is_lower else self.is_lower

    def both(self) -> tuple[Number, Number]:
        """This tail as a double, and the other as a pair."""
        growth, scale = graded.exp(select(self.log > -LARGEST_EXP_ARGUMENT, self.log, -LARGEST_EXP_ARGUMENT), LONG)
        product, t = growth * self.ratio, self.log.rounded

        def by_series() -> Number:
            return -t * fma(t, estrin([Fraction(1, math.factorial(k)) for k in range(2, 8)], t), 1)

        other = branch((t.size < NEAR_1) & self.ratio.equals(1), by_series, from_1(scale.times(product)))
        return scale.times(product.rounded), other

    def probability(self, is_other: Mask) -> Number:
        own, other = self.both()
        return select(is_other, other.rounded, own)

    def logarithm(self, is_other: Mask) -> Number:
        """As a pair, or −∞."""
        value = log_of_size(select(is_other, renormalised(self.both()[1]), self.ratio)) + select(is_other, 0, self.log)
        return select(is_other | self.log.is_finite, value, -INF)

    def result(self, is_lower: bool, is_log: bool) -> Number:
        is_other = self.is_other_than(is_lower)
        return self.logarithm(is_other).rounded if is_log else self.probability(is_other)


def from_1(tail: Number) -> Number:
    return plus_small(ordered_sum(tail.hi.like(1), -tail.hi), -low_part(tail))


Branch = tuple[Mask, Callable[[], Tail]]


def by_regions(regions: Iterable[Branch], otherwise: Callable[[], Tail], with_density: bool) -> Tail:
    """A choice computes all of its results, so the density is left out of it unless it is wanted."""

    def kept(region: Callable[[], Tail]) -> Callable[[], tuple[Any, ...]]:
        return lambda: tuple(region())[: 4 if with_density else 3]

    log, ratio, is_lower, *density = cases(*((mask, kept(tail)) for mask, tail in regions), otherwise=kept(otherwise))
    return Tail(log, ratio, is_lower, density[0] if density else ZERO)


def exp_roughly(t: Number) -> Number:
    value, scale = graded.exp(t, SHORT)
    return scale.times(value)


def gain_to(shape: Number, log2_scale: int) -> Number:
    """The power of two that raises a shape to at least 2**log2_scale."""
    return power_of_two(maximum(log2_scale - exponent(shape * 2.0**64) + 64, 0))


class Rescaled(NamedTuple):
    """A tail at a tiny shape that was multiplied by `gain`. One of the two tails is proportional to that shape."""

    tail: Tail
    gain: Number
    vanishes: Mask  # whether it is this one

    def probability(self, is_other: Mask) -> Number:
        return self.tail.probability(is_other) / select(self.vanishes ^ is_other, self.gain, 1)

    def logarithm(self, is_other: Mask) -> Number:
        value = self.tail.logarithm(is_other)
        shrunk = select(self.vanishes ^ is_other, value - DD(exponent(self.gain)) * LN2, value.scaled(1 / self.gain))
        return select(value.is_finite, shrunk, value)


def tail_value(
    regions: tuple[Mask, Mask],
    formulas: tuple[Callable[[], Number], Callable[[], Rescaled], Callable[[], Tail]],
    is_lower: bool,
    is_log: bool,
) -> Number:
    """The regions are the domain's edges, where the lower tail is 0, 1 or NaN, then extreme shapes, and the rest."""
    lower_at_edge, rescaled, ordinary = formulas

    def at_edge() -> Number:
        own = lower_at_edge() if is_lower else 1 - lower_at_edge()
        return select(own.equals(0), -INF, own - 1) if is_log else own

    def at_extremes() -> Number:
        found = rescaled()
        is_other = found.tail.is_other_than(is_lower)
        return found.logarithm(is_other).rounded if is_log else found.probability(is_other)

    return cases(
        (regions[0], at_edge), (regions[1], at_extremes), otherwise=lambda: ordinary().result(is_lower, is_log)
    )


class Shortcut(NamedTuple):
    """A quick formula for common shapes, and a quiet part. Its value may be NaN where it would lose digits."""

    applies: Mask
    value: Callable[[], Number]


def by_shortcuts(shortcuts: Sequence[Shortcut], general: Callable[[], Number], single: bool) -> Number:
    def without_underflow(formula: Callable[[], Number]) -> Number:
        value = formula()
        is_tiny = value.size.hi.bits.is_below(bits_of(LEAST_NORMAL_SINGLE))  # comparing a NaN would raise a flag
        return select(is_tiny, NAN, value) if single else value

    value = cases(*shortcuts, otherwise=NAN)
    quiet = [(mask, partial(without_underflow, formula)) for mask, formula in shortcuts]
    return with_quiet_part(cases((value.is_nan, general), otherwise=value), *quiet)
