"""The beta distribution's tails. With the shapes and x and y swapped as needed, a kernel gives the lower.

| Region | Formula |
| --- | --- |
| a <= 1, x <= 1/2 and b·x < 0.7 | The series DLMF 8.17.7, as a logarithm that keeps the upper tail's digits |
| A variance of 500 or more, near the mean | Gauss-Legendre quadrature of the density, which is our own method |
| Else | The continued fraction of DiDonato and Morris (1992) |
"""

from __future__ import annotations

from typing import NamedTuple

from ..._arithmetic import Mask, Number, cases, exponent, maximum, minimum, power_of_two, routine, select, widened
from ..._elementary import graded
from ..._elementary.graded import LONG
from ..line.regions import log_of_size
from ..ratios.cancelling import log_gamma_difference_dd
from ..ratios.differences import GREATEST, log_factorial, rise
from .density import log_beta_density
from .expansions import SMALL_BX, SMALL_X, is_central, lower_fraction, quadrature, small_shape_sum
from .gamma import small_shape_tail
from .tail import LEAST_SHAPE_EXPONENT, Rescaled, Tail, by_regions, gain_to

# The series' k-th term is below xᵏ/k, or else below that of the gamma series. So the first that is left out is below
# 2**-58 after 52 terms at x = 1/2, and after 18 terms at x = 1/8.
SHORT_SUM_BELOW, SHORT_SUM, LONG_SUM = 0.125, 18, 52
BOTH_TINY_EXPONENT = -100  # below this only the shapes' ratio counts
GAMMA_LIMIT_EXPONENT = 250  # with one small shape, a larger b counts only in b·x
EXACT_BELOW = 2.0**-5  # an inverse divides its logarithm's error by such a shape


class Oriented(NamedTuple):
    a: Number
    b: Number
    x: Number
    y: Number
    gap: Number

    @property
    def variance(self) -> Number:
        return (self.a + self.b) * self.x * self.y


def has_small_shape(a: Number, b: Number, x: Number) -> Mask:
    return ((a <= 1) & (x <= SMALL_X) & (b * x < SMALL_BX)) | ((b <= 1) & (x > SMALL_X) & (a * (1 - x) < SMALL_BX))


def gap_of(a: Number, b: Number, x: Number) -> Number:
    return (1 - widened(x)) * a - widened(x) * b


def is_lower_expanded(a: Number, b: Number, gap: Number) -> Mask:
    return (a >= 1) & ((b < 1) | (gap > 0))


def oriented(a: Number, b: Number, x: Number, gap: Number, is_lower: Mask) -> Oriented:
    found: Oriented = select(is_lower, Oriented(a, b, x, 1 - x, gap), Oriented(b, a, 1 - x, x, -gap))
    return found


def _expansion(at: Oriented) -> Number:
    """The lower tail over the density."""
    return cases(
        (is_central(at.variance, at.gap), lambda: quadrature(at.gap, at.variance, at.x * at.y, at.y - at.x)),
        otherwise=lambda: lower_fraction(at.a, at.x, at.b * at.x, at.gap),
    )


def _small_shape(at: Oriented, is_lower: Mask, is_for_inverse: bool) -> Tail:
    a, x, log2_scale = at.a, at.x, maximum(exponent(at.b) - GAMMA_LIMIT_EXPONENT, 0)
    b, bx = at.b * power_of_two(-log2_scale), at.b * x
    exactly = [(a < EXACT_BELOW, lambda: log_gamma_difference_dd(widened(b), widened(a)))] if is_for_inverse else []
    rising = cases(*exactly, otherwise=lambda: rise("loggamma", b, a, widened(b) + a).value)
    total = cases(
        (x > SHORT_SUM_BELOW, lambda: small_shape_sum(a, x, bx, LONG_SUM)),
        otherwise=lambda: small_shape_sum(a, x, bx, SHORT_SUM),
    )
    power = log_of_size(x * power_of_two(log2_scale)) * a + (rising - log_factorial(a).value)
    return small_shape_tail(a, power, total, graded.log(1 - widened(x), LONG).rounded * at.b, is_lower)


@routine
def beta_tail(a: Number, b: Number, x: Number, is_for_inverse: bool) -> Tail:
    def small() -> Tail:
        return _small_shape(oriented(a, b, x, x, x <= SMALL_X), x <= SMALL_X, is_for_inverse)

    def expanded() -> Tail:
        gap = gap_of(a, b, x)
        is_lower = is_lower_expanded(a, b, gap)
        return Tail(
            log_beta_density(a, b, x, gap), _expansion(oriented(a, b, x, gap.hi, is_lower)), is_lower, x.like(1)
        )

    return by_regions([(has_small_shape(a, b, x), small)], expanded, is_for_inverse)


def are_extreme(a: Number, b: Number) -> Mask:
    return (minimum(a, b) < 2.0**BOTH_TINY_EXPONENT) | ~(a + b).is_finite


class Shapes(NamedTuple):
    """Within the range that the kernels serve."""

    a: Number
    b: Number
    gain: Number  # of the smaller alone
    is_halved: Mask


def in_range(a: Number, b: Number) -> Shapes:
    is_halved = ~(a + b).is_finite
    both = select(is_halved, 0.5, gain_to(maximum(a, b), BOTH_TINY_EXPONENT))
    gain = gain_to(minimum(a, b) * both, LEAST_SHAPE_EXPONENT)
    return Shapes(a * both * select(a < b, gain, 1), b * both * select(a < b, 1, gain), gain, is_halved)


def rescaled_beta_tail(a: Number, b: Number, x: Number) -> Rescaled:
    """For any finite positive shapes and 0 < x < 1. Off the mean, a logarithm is proportional to huge shapes."""
    shapes = in_range(a, b)
    tail = beta_tail(shapes.a, shapes.b, x, False)
    log = tail.log.scaled(select(shapes.is_halved & (tail.log < -GREATEST), 2, 1))
    return Rescaled(tail._replace(log=log), shapes.gain, tail.is_lower ^ (a <= b))
