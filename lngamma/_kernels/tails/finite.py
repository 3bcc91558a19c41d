"""The tails at a small integer shape n, where they are finite sums of positive terms.

    Q(n, x) = exp(−x)·Σ xᵏ/k!   (DLMF 8.4.10)        Iₓ(a, n) = xᵃ·Σ (a)ₖ·yᵏ/k!   (DLMF 8.17.21, n − 1 times)

for k < n and y = 1 − x. These are the Poisson, binomial and negative binomial distributions at small counts. The sums
are kept as pairs, so 1 minus a sum gives the other tail unless that is small.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache

from ..._arithmetic import (
    DD,
    Mask,
    Number,
    Rows,
    fma,
    iterate,
    low_part,
    minimum,
    ordered_sum,
    select,
    split,
    two_sum,
    widened,
)
from ..._elementary import graded
from ..._elementary.constants import NAN
from ..._elementary.graded import LONG, renormalised
from ..._elementary.scaling import is_integer
from .tail import Shortcut, from_1

LARGEST_COUNT = 20  # factorials are exact doubles up to here, and the other formulas are about as fast
LEAST_ARGUMENT = 2.0**-60  # with this and the next, no low part is subnormal
LEAST_LOG = -500.0
GREATEST_POWER = 2.0**10  # a larger one would multiply the error of ln x too much
# A sum's relative error is 2**-62·(1 + a/64) for the power xᵃ. Its complement must be this many times that factor.
LEAST_COMPLEMENT = 2.0**-7
Factor = Callable[[Number], Number]


def _is_small_count(n: Number) -> Mask:
    return is_integer(n) & (n >= 1) & (n <= LARGEST_COUNT)


@cache
def _inverse_factorials() -> Rows:
    return Rows([split(Fraction(1, math.factorial(k))) for k in range(LARGEST_COUNT)])


def _sum(n: Number, factor: Factor) -> Number:
    """(n − 1)! times 1 + f(1)/1·(1 + f(2)/2·(... (1 + f(n − 1)/(n − 1))))."""

    def step(state: tuple[Number, Number, Number]) -> tuple[Number, Number, Number]:
        top, bottom, k = state
        product, bottom = top * factor(k), bottom * k
        total = two_sum(product.hi, bottom)
        return DD(total.hi, total.lo + low_part(product)), bottom, k - 1

    one = n.like(1)
    return iterate(step, (DD(one), one, minimum(n, LARGEST_COUNT) - 1), during=lambda state: state[2] > 0)[0]


def _tail(log: Number, n: Number, factor: Factor, power: Number, is_other: Mask, is_log: bool) -> Number:
    """exp(log) times the sum, or 1 minus that, or the logarithm of either.

    The exponential comes first, so that scalar code has little to do after the loop's end, which it cannot predict.
    """
    is_in_range = log > LEAST_LOG
    growth, scale = graded.exp(select(is_in_range, log, 0), LONG)
    weight = scale.times(renormalised(growth) * DD(*_inverse_factorials()[n - 1]))
    own = weight * _sum(n, factor)
    other = from_1(own)
    has_complement = other.rounded > fma(power, LEAST_COMPLEMENT / 64, LEAST_COMPLEMENT)
    if not is_log:
        return select(is_in_range & (has_complement | ~is_other), select(is_other, other, own).rounded, NAN)
    is_accurate = is_in_range & has_complement
    wanted = renormalised(select(is_accurate, select(is_other, other, own), 1))
    return select(is_accurate, graded.log(wanted, LONG).rounded, NAN)


def gamma_sum(a: Number, x: Number, is_lower: bool, is_log: bool) -> Shortcut:
    def value() -> Number:
        return _tail(widened(-x), a, lambda _: x, a.like(0), x > 0 if is_lower else x < 0, is_log)

    return Shortcut(_is_small_count(a) & (x > LEAST_ARGUMENT) & (x < -LEAST_LOG), value)


def beta_sum(a: Number, b: Number, x: Number, is_lower: bool, is_log: bool) -> Shortcut:
    """The lower tail is a sum of b terms, and the upper one of a. The other shape must be an integer or half of one."""
    own, other = (b, a) if is_lower else (a, b)
    is_other = ~_is_small_count(own)
    count, power = select(is_other, (other, own), (own, other))

    def value() -> Number:
        y = ordered_sum(x.like(1), -x)
        base, rest = select(~is_other if is_lower else is_other, (widened(x), y), (y, widened(x)))
        log, before = graded.log(base, LONG) * power, power - 1
        return _tail(log, count, lambda k: rest * (k + before), power, is_other, is_log)

    is_moderate = (power > 0) & (power <= GREATEST_POWER) & (x > LEAST_ARGUMENT) & (x < 1)
    return Shortcut(_is_small_count(count) & is_integer(power + power) & is_moderate, value)
