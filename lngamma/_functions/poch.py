"""Pochhammer's symbol Γ(z + m)/Γ(z), and its logarithm."""

from __future__ import annotations

from functools import partial

from .._arithmetic import Complex, Number, cases, select, sign, widened
from .._elementary.constants import INF, NAN
from .._elementary.scaling import is_integer, is_odd
from .._kernels.plane.steps import with_imaginary_part, with_long_step
from .._kernels.poles import is_pole
from .._kernels.ratios.cancelling import log_gamma_difference_dd, stepped
from .._kernels.ratios.differences import (
    difference,
    is_short_for_tables,
    is_step_in_safe_range,
)
from .._kernels.ratios.factorials import factorial_ratio, has_factorials, is_exact_step, log_of_exact_ratio
from .._kernels.ratios.limits import halved_on_overflow, infinity_over_gamma, log_of_limit, with_limits
from .._kernels.ratios.paired import factored_ratio, log_of_ratio, quotient, ratio_phase
from .._kernels.ratios.positive import Ratio, ratio_logarithm, ratio_value


def _limit(z: Number, m: Number) -> Number:
    power = select(m > 0, INF, select(m < 0, 0, 1)) * select(is_odd(m), sign(z), 1)  # z**m
    of_z = select((z > 0) | is_integer(m), power, NAN)
    return select(m.is_finite, of_z, select(m > 0, infinity_over_gamma(z), NAN))


RATIO = Ratio(
    lambda z, m: ([z + m], [z]),
    is_step_in_safe_range,
    lambda z, m: difference("loggamma", z, m),
    lambda _, m: m.equals(0),
)


def poch(z: Number, m: Number, *, single: bool = False) -> Number:
    def general() -> Number:
        start, step, _ = halved_on_overflow(z, m)
        return with_limits(z, m, quotient(start + step, start, step), _limit)

    return general() if isinstance(z, Complex) else ratio_value(RATIO, z, m, general, is_exact_step(z, m), single)


def pochln(z: Number, m: Number, *, single: bool = False) -> Number:
    is_complex = isinstance(z, Complex)

    def by_logarithms() -> Number:
        start, step, scale = halved_on_overflow(z, m)
        end = stepped(start, step)
        ratio = factored_ratio(end, start, step, is_complex)
        precise = partial(log_gamma_difference_dd, start, step)
        value = log_of_ratio(ratio, scale, precise, ~(is_pole(z) | is_pole(end)))
        if not is_complex:
            return value
        value = with_long_step(value, (start, end), precise)
        return with_imaginary_part(value, ratio_phase(end, start, step), (z.re > 0) & (end.re > 0))

    def general() -> Number:
        end = widened(z) + m
        exact = has_factorials(end, z) & (z.re > 0) if is_complex else has_factorials(end, z)
        value = cases((exact, lambda: log_of_exact_ratio(factorial_ratio(end, z))), otherwise=by_logarithms)
        return with_limits(z, m, value, lambda z, m: log_of_limit(_limit(z, m)))

    return general() if is_complex else ratio_logarithm(RATIO, z, m, general, is_short_for_tables(z, m), single)
