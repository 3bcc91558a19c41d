"""A `Target` from a Laplace transform that is written with mpmath."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property, partial

import gmpy2
import mpmath

from ..bromwich import Arithmetic
from ..errors import FitError
from ..precision import Array, Mp, to_big, to_mp, vector, working_digits
from .expansion import expansion, mean_up_to, precise, taylor
from .goal import Goal
from .inverse import Inverse
from .inversion import Inversion
from .probe import PROBE_DIGITS, limit_at_0, surveyed
from .target import Target

PERIOD = 2.5  # a short one saves terms, and costs digits
SMALLEST = 2.0**-130  # below the first point of a survey, and so taken for 0
SPARE_DIGITS = 4  # beyond those of the error that matters


class PreciseInverse:
    def __init__(self, rough: Inverse, goal: Goal, level: float) -> None:
        """`level` is the error that matters, as a share of the function's size."""
        self._transform, self._advance = precise(rough.laplace), rough.advance
        depth = math.log(10) * (SPARE_DIGITS - math.log10(level))
        self._digits = math.ceil(depth * (1 + 1 / PERIOD) / math.log(10)) + 3
        with working_digits(self._digits):
            near_0 = expansion(self._transform, goal.shift, goal.interval[1], math.exp(-depth))
            self.inversion = Inversion(self._columns, goal, Arithmetic(depth, PERIOD, is_exact=True), near_0)

    def _columns(self, nodes: Array) -> Array:
        self._advance()
        return vector(to_big(self._transform(to_mp(z))) for z in nodes)[:, None]

    @cached_property
    def _start(self) -> Mp:
        with working_digits(self._digits):
            start = limit_at_0(partial(mean_up_to, self._transform))
        if mpmath.isinf(start):
            raise FitError("the transform's function is singular at 0, and such a fit needs a larger tolerance")
        return start

    def __call__(self, x: Mp) -> Mp:
        if x < SMALLEST:
            return self._start
        with working_digits(self._digits):
            return to_mp(gmpy2.mpfr(self.inversion.values(vector([to_big(x)]))[0, 0]))

    def target(self, goal: Goal, tol: float) -> Target:
        """For `goal`, which may be in x − offset. The transform and the Taylor coefficients serve only from 0."""
        with working_digits(PROBE_DIGITS):
            if goal.offset:
                return surveyed(lambda x: self(goal.offset + x), goal, tol)
            target = surveyed(self, goal, tol)
        return replace(target, laplace=self._transform, taylor=partial(taylor, self._transform, target.scale))
