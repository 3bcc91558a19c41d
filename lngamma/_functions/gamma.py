"""Γ, 1/Γ and the sign of Γ."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

from .._arithmetic import Complex, Number, cases, rint, select, sign, widened
from .._elementary.constants import INF, NAN
from .._elementary.graded import LONG
from .._elementary.scaling import fraction
from .._kernels.exponentiated.factored import exp_of_limit, gamma_power
from .._kernels.line.exp_log_gamma import gamma_line, sign_of_gamma
from .._kernels.line.regions import by_region, on_the_line
from .._kernels.line.rounding import nearest_double, rounded_to_odd
from .._kernels.plane.log_gamma import log_gamma_at_infinity
from .._kernels.plane.psi import digamma_dd
from .._kernels.plane.steps import is_step, phase, with_phase
from .._kernels.poles import is_pole
from .._kernels.ratios.factorials import at_integer

# Values at 1, 2, 3, ...; the last entry stands for all the rest.
FACTORIALS = [math.factorial(n) for n in range(171)]
_FACTORIALS = [*map(float, FACTORIALS), INF]
_RECIPROCALS = [float(Fraction(1, math.factorial(n))) for n in range(180)]
IN_RANGE_BELOW, IN_SINGLE_RANGE_BELOW = 171.0, 34.0  # up to here both Γ and 1/Γ are normal numbers


def _gamma_power(z: Number, power: int, exact: Callable[[Number], Number], single: bool) -> Number:
    """Γ or 1/Γ, with `exact` at integers and real infinities."""
    whole = ~(fraction(z.re).size > 0)
    if not isinstance(z, Complex):
        line, finish = gamma_line(power), rounded_to_odd if single else nearest_double

        def other() -> Number:
            return cases((whole, lambda: exact(z)), otherwise=lambda: by_region(line, z, LONG, finish))

        # The quiet path must not overflow or underflow.
        is_large = z > (IN_SINGLE_RANGE_BELOW if single else IN_RANGE_BELOW)
        return on_the_line(line, z, single, (z.equals(rint(z)) | is_large, other))

    def special() -> Number:
        limit = exp_of_limit(log_gamma_at_infinity(Complex(z.re, abs(z.im))).scaled(power), z.im)
        value = exact(z.re)
        undefined = value.is_nan | (is_pole(z) & ~value.is_finite)
        return select(z.im.equals(0), select(undefined, Complex(NAN, NAN), Complex(value, z.im)), limit)

    def step() -> Number:
        return with_phase(value, phase((z,), lambda im: digamma_dd(widened(z.re)) * im(z) * power))

    value = gamma_power(z, power)
    value = Complex(value.re, select(z.im.equals(0), z.im, value.im))
    steps = (z.im.size > 0) & is_step(z)
    return cases(((whole & z.im.equals(0)) | ~z.is_finite, special), (steps, step), otherwise=value)


def gamma(z: Number, *, single: bool = False) -> Number:
    def exact(n: Number) -> Number:
        return select(n > 0, at_integer(_FACTORIALS, n), select(n.equals(0), sign(n) * INF, NAN))

    return _gamma_power(z, 1, exact, single)


def rgamma(z: Number, *, single: bool = False) -> Number:
    def exact(n: Number) -> Number:
        return select(n > 0, at_integer(_RECIPROCALS, n), select(n < 0, 0, select(n.is_nan, NAN, n)))

    return _gamma_power(z, -1, exact, single)


def gammasgn(x: Number) -> Number:
    return sign_of_gamma(x)
