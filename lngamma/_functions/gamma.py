"""Γ, 1/Γ, the sign of Γ, and Barnes' G: the exponentials of the long logarithms."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from operator import mul

from .._arithmetic import Complex, Number, Rows, cases, floor, minimum, rint, select, sign, widened
from .._elementary.constants import INF, NAN
from .._elementary.exponential import exp_times
from .._elementary.graded import LONG
from .._elementary.scaling import fraction, is_odd, is_whole
from . import precise, real
from .barnes import logbarnesg
from .factored import gamma_power
from .line import by_region, nearest_double, on_the_line, rounded_to_odd
from .loggamma import at_infinity
from .reflection import pole_offset
from .regions import is_pole
from .steps import is_step, phase, with_phase

# Values at 1, 2, 3, ...; the last entry stands for all the rest.
_FACTORIALS = [*(float(math.factorial(n)) for n in range(171)), INF]
_RECIPROCALS = [float(Fraction(1, math.factorial(n))) for n in range(180)]
_SUPERFACTORIALS = [1.0, *map(float, accumulate(map(math.factorial, range(27)), mul)), INF]
IN_RANGE_BELOW = 171.0
# This near the cut, relative to a zero, G is linear in y, and the phase of ln G cannot hold so small a change.
LINEAR_BESIDE_CUT = 2.0**-31


def _at_whole(values: Sequence[float], n: Number) -> Number:
    return Rows([[value] for value in values])[minimum(n - 1, len(values) - 1)][0]


def _exp_of_limit(limit: Number, y: Number) -> Number:
    """exp of an infinite or undefined logarithm, as C99's cexp has it."""
    unbounded = Complex(INF, select(y.equals(0), y, NAN))
    return select(limit.re.equals(-INF), 0, select(limit.re.equals(INF), unbounded, Complex(NAN, NAN)))


def _gamma_power(z: Number, power: int, exact: Callable[[Number], Number], single: bool) -> Number:
    """Γ or 1/Γ, with `exact` at whole numbers and real infinities."""
    whole = ~(fraction(z.re).size > 0)
    if not isinstance(z, Complex):
        line, finish = real.gamma_power(power), rounded_to_odd if single else nearest_double

        def other() -> Number:
            return cases((whole, lambda: exact(z)), otherwise=lambda: by_region(line, z, LONG, finish))

        # The quiet path must not overflow or underflow.
        is_large = z > IN_RANGE_BELOW
        return on_the_line(line, z, single, (z.equals(rint(z)) | is_large, other))

    def special() -> Number:
        limit = _exp_of_limit(at_infinity(Complex(z.re, abs(z.im))).scaled(power), z.im)
        value = exact(z.re)
        undefined = value.is_nan | (is_pole(z) & ~value.is_finite)
        return select(z.im.equals(0), select(undefined, Complex(NAN, NAN), Complex(value, z.im)), limit)

    def step() -> Number:
        return with_phase(value, phase((z,), lambda im: precise.digamma(widened(z.re)) * im(z) * power))

    value = gamma_power(z, power)
    value = Complex(value.re, select(z.im.equals(0), z.im, value.im))
    steps = (z.im.size > 0) & is_step(z)
    return cases(((whole & z.im.equals(0)) | ~z.is_finite, special), (steps, step), otherwise=value)


def gamma(z: Number, *, single: bool = False) -> Number:
    def exact(n: Number) -> Number:
        return select(n > 0, _at_whole(_FACTORIALS, n), select(n.equals(0), sign(n) * INF, NAN))

    return _gamma_power(z, 1, exact, single)


def rgamma(z: Number, *, single: bool = False) -> Number:
    def exact(n: Number) -> Number:
        return select(n > 0, _at_whole(_RECIPROCALS, n), select(n < 0, 0, select(n.is_nan, NAN, n)))

    return _gamma_power(z, -1, exact, single)


def gammasgn(x: Number) -> Number:
    negative = select(fraction(x).size > 0, select(is_odd(floor(x)), -1, 1), NAN)
    return select(x >= 0, sign(x), negative)


def _real_barnesg(x: Number) -> Number:
    # G changes sign at its zeros of odd order: 0, −2, −4, ...
    negative = (x < 0) & is_odd(floor(x * 0.5))
    value = exp_times(precise.logbarnesg(widened(x)), select(negative, -1, 1))
    exact = select(x > 0, _at_whole(_SUPERFACTORIALS, x), select(x > -INF, 0, NAN))
    return select(is_whole(x) | ~x.is_finite, exact, value)


def barnesg(z: Number) -> Number:
    if not isinstance(z, Complex):
        return _real_barnesg(z)
    x, y = z.re, z.im

    def linear() -> Number:
        value = _real_barnesg(x)
        change = value * (precise.barnes_slope(x) * y)
        change = select(y.equals(0) | change.is_nan, y, change)  # the slope overflows only where G(x) = x
        return select(value.is_nan, Complex(NAN, NAN), Complex(value, change))

    def general() -> Number:
        power = logbarnesg(widened(z))
        return select(z.is_finite, exp_times(power, z.like(1)), _exp_of_limit(power, y))

    beside_cut = (x < 0) & (y.size * (1 - x) < pole_offset(x).size * LINEAR_BESIDE_CUT)
    return cases((y.equals(0) | beside_cut, linear), otherwise=general)
