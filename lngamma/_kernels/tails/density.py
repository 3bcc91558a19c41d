"""The logarithms of the densities, as long pairs whose absolute error is near 2**-55 wherever a tail is in range."""

from __future__ import annotations

from fractions import Fraction

from ..._arithmetic import DD, ZERO, Number, cases, fma, power_of_two, routine, widened
from ..._elementary import graded
from ..._elementary.constants import LN2, LN_2PI
from ..._elementary.graded import LONG, plus_small, renormalised
from ..._elementary.polynomials import estrin
from ..._elementary.scaling import normalised
from ..line.regions import log_of_size
from ..ratios.differences import long_value
from ..stirling import TERMS_BEYOND_TABLES, binet_series

ATANH_SERIES_BELOW, ATANH_TERMS = 0.125, 9  # for |s| below the first, the next term of atanh s is below 2**-66
ABOUT_THE_MEAN_FROM = 2.0**10  # a larger shape would multiply a long logarithm's error too much


@routine
def deviance(a: Number, gap: Number, x: Number, log2_scale: Number) -> Number:
    """a·(λ − 1 − ln λ), where λ·a = a − gap = x·2**log2_scale. It is not finite where it overflows."""
    unit, own_log2_scale = normalised(a)
    rise = widened(-gap).scaled(power_of_two(-own_log2_scale))

    def by_series() -> Number:
        """ln λ = 2·atanh s, and its first term cancels analytically."""
        s = renormalised(rise / (rise + unit.scaled(2)))
        square = s * s
        later = square.hi * estrin([Fraction(1, 2 * k + 5) for k in range(ATANH_TERMS)], square.hi)
        return s * (rise - square * renormalised(plus_small(s.like(Fraction(1, 3)), later)) * unit.scaled(2))

    def by_logarithm() -> Number:
        top, top_log2_scale = normalised(x)
        return (
            rise - graded.log(widened(top) / unit, LONG, log2_scale=top_log2_scale + log2_scale - own_log2_scale) * unit
        )

    is_near = rise.size < (rise.hi + unit.hi * 2) * ATANH_SERIES_BELOW
    return cases((~is_near, by_logarithm), otherwise=by_series).scaled(power_of_two(own_log2_scale))


def _log_gamma(a: Number) -> Number:
    return long_value("loggamma", a)


def direct_gamma_density(a: Number, x: Number, log_x: Number, log_gamma: Number) -> Number:
    return fma(log_x, a, -(log_gamma + x))


@routine
def log_gamma_density(a: Number, gap: Number, x: Number, log2_scale: Number) -> Number:
    """a·ln x − x − ln Γ(a), at x·2**log2_scale = a − gap. A large a is expanded about its mean."""

    def about_the_mean() -> Number:
        return _peak(a) - deviance(a, gap, x, log2_scale)

    def direct() -> Number:
        logarithm = log_of_size(x) if log2_scale is ZERO else log_of_size(x) + DD(log2_scale) * LN2
        return direct_gamma_density(
            a, x if log2_scale is ZERO else x.scaled(power_of_two(log2_scale)), logarithm, _log_gamma(a)
        )

    return cases((a >= ABOUT_THE_MEAN_FROM, about_the_mean), otherwise=direct)


def _peak(a: Number) -> Number:
    """The same at x = a, for a large a."""
    logarithm = (graded.log(a, LONG) - LN_2PI).scaled(0.5)
    return plus_small(logarithm, -binet_series(1 / a.hi, TERMS_BEYOND_TABLES[LONG]))


def log_beta_density(a: Number, b: Number, x: Number, gap: Number) -> Number:
    """a·ln x + b·ln y − ln B(a, b)."""

    def of_two_gammas() -> Number:
        total = widened(a) + b

        def part(shape: Number, gap: Number, part_of_total: Number) -> Number:
            unit, log2_scale = normalised(part_of_total)
            return log_gamma_density(shape, gap, total.scaled(0.125) * unit, log2_scale + 3)

        return part(a, gap, x) + part(b, -gap, 1 - widened(x)) - _peak(total)

    def direct() -> Number:
        whole = _log_gamma(a) + _log_gamma(b) - _log_gamma(widened(a) + b)
        return fma(log_of_size(x), a, fma(graded.log(1 - widened(x), LONG), b, -whole))

    return cases((a + b >= ABOUT_THE_MEAN_FROM, of_two_gammas), otherwise=direct)
