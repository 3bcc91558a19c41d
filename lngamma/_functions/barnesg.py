"""Barnes' G: the exponential of ln G, which is tabulated on the positive axis, and else in double-double."""

from __future__ import annotations

import math
from itertools import accumulate
from operator import mul

from .._arithmetic import Complex, Mask, Number, cases, looked_up, select, sign, widened, with_quiet_part
from .._elementary.constants import INF, NAN
from .._elementary.exponential import exp_times
from .._elementary.graded import LONG
from .._elementary.scaling import is_integer
from .._kernels.exponentiated.factored import exp_of_limit
from .._kernels.line.exp_log_gamma import exponential
from .._kernels.line.log_barnes import BARNES
from .._kernels.line.regions import TINY
from .._kernels.line.rounding import Estimate, nearest_double
from .._kernels.line.tables import CORE_START, is_in_core
from .._kernels.plane.log_barnes import barnes_slope, log_barnes_dd, principal_log_barnes, sign_of_barnes
from .._kernels.poles import pole_offset
from .._kernels.ratios.factorials import at_integer

SUPERFACTORIALS = [1, *accumulate(map(math.factorial, range(27)), mul)]
_SUPERFACTORIALS = [*map(float, SUPERFACTORIALS), INF]
IN_RANGE_TO, IN_SINGLE_RANGE_TO = 28.0, 13.0  # the last integers at which G is a finite double, or float32
# This near the cut, relative to a zero, G is linear in y, and the phase of ln G cannot hold so small a change.
LINEAR_CLOSE_TO_CUT = {"double": 2.0**-31, "quad": 2.0**-54}


def _exponential(logarithm: Estimate) -> Number:
    return nearest_double(exponential(logarithm.value, LONG, logarithm.value))


def _real_barnesg(x: Number, in_range_to: float = IN_RANGE_TO) -> Number:
    def from_table() -> Number:
        return select(is_integer(x), at_integer(_SUPERFACTORIALS, x), _exponential(BARNES.tabulated(x, LONG)))

    def in_double_double() -> Number:
        return exp_times(log_barnes_dd(widened(x)), sign_of_barnes(x))

    def elsewhere() -> Number:
        exact = select(x > 0, at_integer(_SUPERFACTORIALS, x), select(x > -INF, 0, NAN))
        return cases(
            (is_integer(x) | ~x.is_finite | (x > len(_SUPERFACTORIALS)), exact),
            ((x.size > TINY) & (x.size < CORE_START), lambda: _exponential(BARNES.small(x, LONG)) * sign(x)),
            otherwise=in_double_double,
        )

    in_table = is_in_core(x) & (x <= IN_RANGE_TO)
    return with_quiet_part(looked_up(in_table, from_table, elsewhere), (in_table & (x <= in_range_to), from_table))


def is_close_to_the_cut(z: Number) -> Mask:
    return (z.re < 0) & (z.im.size * (1 - z.hi) < pole_offset(z.re).size * LINEAR_CLOSE_TO_CUT[z.precision])


def barnesg(z: Number, *, single: bool = False) -> Number:
    if not isinstance(z, Complex):
        return _real_barnesg(z, IN_SINGLE_RANGE_TO if single else IN_RANGE_TO)
    x, y = z.re, z.im

    def linear() -> Number:
        value = _real_barnesg(x)
        change = value * (barnes_slope(x).rounded * y)
        change = select(y.equals(0) | change.is_nan, y, change)  # the slope overflows only where G(x) = x
        return select(value.is_nan, Complex(NAN, NAN), Complex(value, change))

    def general() -> Number:
        power = principal_log_barnes(widened(z))
        return select(z.is_finite, exp_times(power, z.like(1)), exp_of_limit(power, y))

    return cases((y.equals(0) | is_close_to_the_cut(z), linear), otherwise=general)
