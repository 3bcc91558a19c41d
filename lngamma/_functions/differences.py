"""Differences that cancel: ψ(z + m) − ψ(z), and what the leading terms leave of ln Γ and ψ."""

from __future__ import annotations

from collections.abc import Callable

from .._arithmetic import Complex, Number, cases, mostly, select, sign, times_i, widened, without_negative_zero
from .._elementary.constants import INF, NAN, PI
from .._elementary.exponential import exp_times
from .._elementary.graded import LONG, tidied
from .._elementary.logarithm import log_anywhere
from .._elementary.scaling import is_whole, over, reciprocal
from . import precise, real
from .asymptotic import bernoulli_series, binet_series, digamma_series, stirling
from .line import positive, reach, unrounded
from .ratios import undefined, with_limits
from .reflection import log_one_minus_q, one_minus_q, pole_offset
from .regions import REFLECT_BELOW, is_pole

CANCELLATION = 2.0**10  # a difference this many times smaller than two long values of ψ has lost an ulp
SERIES_FROM, SERIES_TERMS = 8.0, 15  # Stirling's series is then good to 2**-56 of itself, up to the imaginary axis
Q_IS_SMALL = 3.5  # above this height, ln(1 − q) = −q − q²/2
Q_VANISHES = 120.0


def digamma_difference(z: Number, m: Number) -> Number:
    def general() -> Number:
        start, step = widened(z), widened(m)
        start, step = select((z + m).is_finite, (start, step), (start.scaled(0.5), step.scaled(0.5)))
        from_pole, to_pole = is_pole(z), is_pole(start + step)
        # After a whole step on the left the cotangents cancel, even at poles, and leave ψ(1 − z − m) − ψ(1 − z).
        periodic = is_whole(m.re) & m.im.equals(0) & (z.re < REFLECT_BELOW) & (start + step < REFLECT_BELOW)
        value = precise.digamma_difference(*select(periodic, (1 - start, -step), (start, step))).rounded
        at_pole = undefined(z)
        if not isinstance(z, Complex):
            at_pole = select(z.equals(0), sign(z) * INF, select((z + m).equals(0), -INF, NAN))
        return with_limits(z, m, select(from_pole ^ to_pole, at_pole, without_negative_zero(value)), limit)

    def limit(z: Number, m: Number) -> Number:
        return select(z.equals(INF) & m.is_finite, 0, select(m.equals(INF) & z.is_finite & ~is_pole(z), INF, NAN))

    if isinstance(z, Complex):
        return general()
    end = widened(z) + m

    def quick() -> Number:
        upper, lower = positive(real.DIGAMMA, end, LONG), positive(real.DIGAMMA, z, LONG)
        value = (upper - lower).rounded
        return select(value.size * CANCELLATION > upper.size + lower.size + 1, value, NAN)

    usable = (z >= reach()[0]) & (end >= reach()[0]) & end.is_finite
    return mostly(usable, quick, general)


def _q(offset: Number) -> Number:
    """exp(2πiz) for Im z >= 0, with relative accuracy."""
    return select(offset.im < Q_VANISHES, exp_times(times_i(widened(offset)) * (2 * PI), offset.like(1)), 0)


def _remainder(
    z: Number,
    series: Callable[[Number, int], Number],
    near: Callable[[Number], Number],
    periodic: Callable[[Number], Number],
) -> Number:
    """A series in 1/z, with a `periodic` term on the left. `near` 0 it is the difference itself, in more digits."""
    if not isinstance(z, Complex):

        def small() -> Number:
            return select(z > 0, near(z), select(z.equals(0), INF, NAN))

        return cases((~(z >= SERIES_FROM), small), otherwise=lambda: series(1 / z, SERIES_TERMS))
    upper = Complex(z.re, abs(z.im))

    def distant() -> Number:
        value = series(reciprocal(upper), SERIES_TERMS)
        return cases((z.re < 0, lambda: value + periodic(pole_offset(upper))), otherwise=value)

    value = cases((upper.norm < SERIES_FROM**2, lambda: near(upper)), otherwise=distant)
    vanishes = ~z.is_nan & ((z.re > -INF) | ~z.im.is_finite)
    value = select(z.is_finite & ~is_pole(z), value, select(~z.is_finite & vanishes, 0, undefined(z)))
    return Complex(value.re, without_negative_zero(value.im).scaled(sign(z.im)))


def stirling_remainder(z: Number) -> Number:
    def near(z: Number) -> Number:
        wide = widened(z)
        if isinstance(z, Complex):
            return (precise.loggamma(wide) - stirling(wide, log_anywhere(wide, 1), wide.like(0))).rounded
        value = unrounded(real.LOGGAMMA, z, LONG)
        return (value - stirling(wide, tidied(real.log_of_size(z, 1)), wide.like(0))).rounded

    def periodic(offset: Number) -> Number:
        q = _q(offset)
        return cases(
            (offset.im < Q_IS_SMALL, lambda: -log_one_minus_q(widened(offset)).rounded), otherwise=q + q * q * 0.5
        )

    return _remainder(z, binet_series, near, periodic)


def _cotangent_term(offset: Number) -> Number:
    """π·(i + cot πz) = −2πi·q/(1 − q). Beside a pole that is 1/offset."""
    value = times_i(over(_q(offset), one_minus_q(offset))) * (-2 * PI)
    return select(offset.size < 2.0**-100, reciprocal(offset), value)


def log_minus_digamma(z: Number) -> Number:
    def near(z: Number) -> Number:
        if isinstance(z, Complex):
            value = log_anywhere(widened(z)) - precise.digamma(widened(z))
            return select(value.is_finite, value.rounded, reciprocal(pole_offset(z)))
        value = real.log_of_size(z) - unrounded(real.DIGAMMA, z, LONG)
        return select(value.is_finite, value.rounded, INF)

    return _remainder(z, digamma_series, near, _cotangent_term)


def stirling_slope(z: Number) -> Number:
    """The derivative of `stirling_remainder`: ψ(z) − ln z + 1/(2z)."""

    def near(z: Number) -> Number:
        wide = widened(z)
        value = log_anywhere(wide) - precise.digamma(wide) - reciprocal(wide).scaled(0.5)
        return select(value.is_finite, value.rounded, reciprocal(pole_offset(z)).scaled(select(z.size < 0.5, 0.5, 1)))

    return -_remainder(z, lambda u, terms: u * u * bernoulli_series(0, u, terms), near, _cotangent_term)
