"""Barnes' G: the exponential of ln G in double-double."""

from __future__ import annotations

import math
from itertools import accumulate
from operator import mul

from .._arithmetic import Complex, Number, cases, select, widened
from .._elementary.constants import INF, NAN
from .._elementary.exponential import exp_times
from .._elementary.scaling import is_whole
from .._kernels.plane.factored import exp_of_limit
from .._kernels.plane.log_barnes import barnes_slope, log_barnes_dd, principal_log_barnes, sign_of_barnes
from .._kernels.poles import pole_offset
from .._kernels.ratios.factorials import at_whole

_SUPERFACTORIALS = [1.0, *map(float, accumulate(map(math.factorial, range(27)), mul)), INF]
# This near the cut, relative to a zero, G is linear in y, and the phase of ln G cannot hold so small a change.
LINEAR_BESIDE_CUT = 2.0**-31


def _real_barnesg(x: Number) -> Number:
    value = exp_times(log_barnes_dd(widened(x)), sign_of_barnes(x))
    exact = select(x > 0, at_whole(_SUPERFACTORIALS, x), select(x > -INF, 0, NAN))
    return select(is_whole(x) | ~x.is_finite, exact, value)


def barnesg(z: Number) -> Number:
    if not isinstance(z, Complex):
        return _real_barnesg(z)
    x, y = z.re, z.im

    def linear() -> Number:
        value = _real_barnesg(x)
        change = value * (barnes_slope(x) * y)
        change = select(y.equals(0) | change.is_nan, y, change)  # the slope overflows only where G(x) = x
        return select(value.is_nan, Complex(NAN, NAN), Complex(value, change))

    def general() -> Number:
        power = principal_log_barnes(widened(z))
        return select(z.is_finite, exp_times(power, z.like(1)), exp_of_limit(power, y))

    beside_cut = (x < 0) & (y.size * (1 - x) < pole_offset(x).size * LINEAR_BESIDE_CUT)
    return cases((y.equals(0) | beside_cut, linear), otherwise=general)
