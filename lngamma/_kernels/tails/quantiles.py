"""The inverses: a start, and then steps on the logarithm of a tail, which is concave in ln x or in ln(x/y).

A step solves g + h·(exp(c·δ) − 1)/c = 0, which has that logarithm's first two derivatives. It converges as Halley's
does, and is also nearly exact far out in either tail. The step is our own.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..._arithmetic import DD, Mask, Number, cases, fma, maximum, minimum, routine, select, sign, sqrt, widened
from ..._elementary import graded
from ..._elementary.constants import EULER, LN2, PI
from ..._elementary.graded import SHORT, renormalised
from ..._elementary.logarithm import log_anywhere
from ..line.regions import log_of_size
from ..ratios.differences import GREATEST, log_beta, long_value
from .beta import EXACT_BELOW, beta_tail, gap_of, in_range
from .gamma import gamma_tail
from .tail import LEAST_SHAPE_EXPONENT, Tail, exp_roughly, gain_to

FIRST_STEPS, MORE_STEPS = 3, 9  # nearly all points converge in the first group; the second bounds the time
SMALLEST, BELOW_1, LARGEST = math.ulp(0.0), 1 - 2.0**-53, sys.float_info.max
CONVERGED, UNRESOLVED = 2.0**-56, 2.0**-53
LONGEST_STEP, CANCELS_BELOW = 300.0, 2.0**-20
EXACT_START_FROM = 2.0**20  # with larger shapes, a rough logarithm and exponential would spoil the start
ASYMPTOTE_BELOW = -1.5  # the logarithm of the next term of a lower tail's series, below which its first is the start


class Target(NamedTuple):
    """The logarithms of the two tails at the root."""

    lower: Number
    upper: Number

    def deviate(self) -> Number:
        """Within 1% of the normal distribution's: Pólya's approximation, bent to its limit far out."""
        s = maximum(-(self.lower.hi + self.upper.hi + 2 * LN2), 0)
        return sqrt(s * (2 - (2 - PI / 2) / fma(s, 0.1, 1))) * select(self.lower < self.upper, -1, 1)


def target_of(p: Number, is_lower: bool, least_shape: Number) -> Target:
    def logarithms(log: Callable[[Number], Number]) -> tuple[Number, Number]:
        return renormalised(log(widened(p))), renormalised(log(1 - widened(p)))

    own, other = cases(
        (least_shape < EXACT_BELOW, lambda: logarithms(log_anywhere)), otherwise=lambda: logarithms(log_of_size)
    )
    return Target(own, other) if is_lower else Target(other, own)


def _log(x: Number) -> Number:
    return graded.log(x, SHORT)


def _exp(t: Number) -> Number:
    return exp_roughly(minimum(maximum(t, -1400), 1400))


def _step(tail: Tail, target: Target, gap: Number, variance: Number) -> tuple[Number, Mask]:
    """δ, and whether it leaves no error."""
    residual = (tail.log + (log_of_size(tail.ratio) - select(tail.is_lower, target.lower, target.upper))).rounded
    slope = tail.density / tail.ratio * select(tail.is_lower, 1, -1)
    newton, curvature = -residual / slope, gap - slope
    t = minimum(maximum(newton * curvature, -0.75), 2.0**40)
    step = newton * select(t.size < 2.0**-12, fma(t, fma(t, 1 / 3, -0.5), 1), _log(1 + t) / t)
    step = select(tail.log.is_finite, minimum(maximum(step, -LONGEST_STEP), LONGEST_STEP), sign(gap))
    error = step.size * fma(step * variance, step, (step * slope * (step * curvature)).size)
    return step, ((error < CONVERGED) & (step.size < 2.0**-18)) | (step.size < UNRESOLVED)


def _growth(step: Number) -> tuple[Number, Number]:
    """exp δ, and that minus 1. A long step is not the last, and may be rough."""
    whole = _exp(step)
    return whole, select(step.size < 2.0**-12, fma(step * step, fma(step, 1 / 6, 0.5), step), whole - 1)


State = tuple[Number, Mask]  # x, and whether it is the root


def _solved(advance: Callable[[Number], State], start: Number) -> Number:
    def steps(state: State, count: int) -> State:
        for _ in range(count):
            state = cases((~state[1], partial(advance, state[0])), otherwise=state)
        return state

    state = steps(advance(start), FIRST_STEPS - 1)
    return cases((~state[1], lambda: steps(state, MORE_STEPS)[0]), otherwise=state[0])


def _cube_root_normal(shape: Number, z: Number) -> Number:
    """Wilson and Hilferty's quantile of the gamma distribution, over its shape."""
    root = maximum(1 - 1 / (9 * shape) + z / (3 * sqrt(shape)), 2.0**-5)
    return root * root * root


@routine
def _gamma_step(a: Number, lower: Number, upper: Number, x: Number) -> State:
    step, is_done = _step(gamma_tail(a, x, True), Target(lower, upper), a - x, x)
    whole, change = _growth(step)
    moved = select(step.size < 0.5, fma(x, change, x), x * whole)
    is_done |= moved.equals(x) | (x.equals(SMALLEST) & moved.equals(0)) | (x.equals(LARGEST) & (moved > x))
    return select(is_done, moved, minimum(maximum(moved, SMALLEST), LARGEST)), is_done


def gamma_quantile(a: Number, p: Number, is_lower: bool) -> Number:
    """For a finite positive shape and 0 < p < 1. An upper tail is proportional to a tiny shape."""
    gain = gain_to(a, LEAST_SHAPE_EXPONENT)
    a, target = a * gain, target_of(p if is_lower else minimum(p * gain, maximum(p, 0.5)), is_lower, a)
    bound = (target.lower.hi + long_value("loggamma", minimum(a, GREATEST) + DD(1)).rounded) / a  # as P < xᵃ/Γ(a + 1)
    start = select(bound - _log(1 + a) < ASYMPTOTE_BELOW, 0, a * _cube_root_normal(a, target.deviate()))
    start = select(a > GREATEST, a, maximum(start, _exp(bound)))
    return _solved(partial(_gamma_step, a, *target), maximum(start, SMALLEST))


@routine
def _beta_step(a: Number, b: Number, lower: Number, upper: Number, x: Number) -> State:
    variance = (a + b) * x * (1 - x)
    step, is_done = _step(beta_tail(a, b, x, True), Target(lower, upper), gap_of(a, b, x).hi, variance)
    (whole, change), y = _growth(step), 1 - x
    below = fma(x, whole, y)
    moved = select((step.size < 0.5) | (x * whole > y), x + x * (y * change / below), x * whole / below)
    is_done |= moved.equals(x) | (x.equals(SMALLEST) & moved.equals(0)) | (x.equals(BELOW_1) & (moved >= 1))
    return minimum(select(is_done, moved, minimum(maximum(moved, SMALLEST), BELOW_1)), 1), is_done


def beta_quantile(a: Number, b: Number, p: Number, is_lower: bool) -> Number:
    """For finite positive shapes and 0 < p < 1. The start is a ratio of two gamma quantiles, between two asymptotes."""
    vanishes = b < a if is_lower else a < b
    a, b, gain, _ = in_range(a, b)
    target = target_of(select(vanishes, minimum(p * gain, maximum(p, 0.5)), p), is_lower, minimum(a, b))
    total, z = a + b, target.deviate()
    odds = _cube_root_normal(a, z * sqrt(b / total)) / _cube_root_normal(b, -z * sqrt(a / total))
    log_a, log_b, log_total = _log(a), _log(b), _log(total)
    # With one huge shape, B(a, b) is Γ(a)/bᵃ. Two huge ones need no asymptotes.
    capped = [minimum(shape, GREATEST / 2) for shape in (a, b)]
    log_whole = log_beta(*capped).value.rounded - minimum(a, b) * maximum(log_total - math.log(GREATEST / 2), 0)

    def asymptote(tail: Number, own: Number, other: Number, log_own: Number, log_other: Number) -> Number:
        """For a tiny shape ln(a·B(a, b)) cancels. It is then ln(1 + a/b) − a·(γ + ψ(1 + b))."""
        share = select(own < other * CANCELS_BELOW, own / other, log_total - log_other)
        tiny = share - own * (_log(other + math.exp(-EULER)) + EULER)
        return (tail.hi + select(own < CANCELS_BELOW, tiny, log_own + log_whole)) / own

    left, right = asymptote(target.lower, a, b, log_a, log_b), -asymptote(target.upper, b, a, log_b, log_a)
    middle = log_a - log_b + _log(odds)
    start = select(
        left + log_total - _log(1 + a) < ASYMPTOTE_BELOW,
        left,
        select(log_total - right - _log(1 + b) < ASYMPTOTE_BELOW, right, minimum(maximum(middle, left), right)),
    )
    growth = _exp(minimum(start, 40))
    x = select(minimum(a, b) > EXACT_START_FROM, a / (a + b / odds), growth / (1 + growth))
    return _solved(partial(_beta_step, a, b, *target), minimum(maximum(x, SMALLEST), BELOW_1))
