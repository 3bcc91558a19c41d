"""ψ⁽ⁿ⁾(z) = (−1)ˢ·n!·ζ(s, z) with s = n + 1, for any integer n and on the whole plane.

A power s multiplies the rounding of its base by s, so bases are in double-double.
"""

from __future__ import annotations

from ..._arithmetic import (
    DD,
    Complex,
    Number,
    cases,
    cold,
    floor,
    fma,
    iterate,
    minimum,
    routine,
    select,
    sign,
    widened,
)
from ..._elementary.constants import HALF, INF, LN2, NAN
from ..._elementary.exponential import exp_times
from ..._elementary.graded import renormalised
from ..._elementary.logarithm import log_anywhere
from ..._elementary.scaling import is_integer, is_odd, normalised, reciprocal
from ..._elementary.trigonometric import sincospi, within_a_turn
from ..exponentiated.long_log_gamma import long_loggamma
from ..plane.regions import HEADROOM
from ..poles import is_pole, pole_offset
from .series import FOURIER_ORDERS_A_SQUARE, corrections, first_corrections, lipschitz

# So many Euler-Maclaurin terms serve once |z| > REACH + REACH_AN_ORDER·n.
POLYGAMMA_TERMS, REACH, REACH_AN_ORDER = 30, 10.0, 0.35
DD_REACH = 2  # times as far, the series serves in double-double
NEGLIGIBLE = 2.0**-80
HALFWAY = 0.125  # over s; this near the middle between two poles, their terms cancel by a factor of two or more
ABOVE_A_POLE = 0.25  # below this height the nearest pole's term is kept apart
# These two bound the time. Each binds only where the result overflows.
MOST_TERMS, HIGHEST_POWER = 600, 2.0**62


def _power(base: Number, s: Number) -> Number:
    def square(state: tuple[Number, Number, Number]) -> tuple[Number, Number, Number]:
        result, base, left = state
        return select(is_odd(left), result * base, result), renormalised(base * base), floor(left * 0.5)

    start = base.like(1), base, minimum(s.hi, HIGHEST_POWER)
    result: Number = iterate(square, start, during=lambda state: state[2] >= 1)[0]
    return result


def _corrections(n: Number, z: Number, in_dd: bool) -> Number:
    return corrections(DD(n) + 1, z) if in_dd else first_corrections(n + 1, reciprocal(z.rounded), POLYGAMMA_TERMS)


def _leading(n: Number, z: Number) -> Number:
    return z * (1 / DD(n)) + HALF


@routine
def _relative_zeta(n: Number, z: Number, in_dd: bool = False) -> Number:
    """zˢ·ζ(s, z) = Σ (z/(z + k))ˢ, for Re z >= 0. No term is larger than the first, which is 1."""
    reach = fma(n, REACH_AN_ORDER, REACH) * (DD_REACH if in_dd else 1)
    negligible = NEGLIGIBLE**2 if in_dd else NEGLIGIBLE

    def advance(state: tuple[Number, Number, Number]) -> tuple[Number, Number, Number]:
        total, term, k = state
        return total + term, _power(z * reciprocal(z + (k + 1)), n + 1), k + 1

    total, term, k = iterate(
        advance,
        (z.like(0), z.like(1), n.like(0)),
        during=lambda state: (
            ((z.rounded + state[2]).size < reach) & (state[1].size > negligible) & (state[2] < MOST_TERMS)
        ),
    )
    rest = term * (_leading(n, z + k) + _corrections(n, z + k, in_dd))
    return total + select((z.rounded + k).size < reach, 0, rest)


@routine
def _times_first_term(factor: Number, n: Number, log_factorial: Number, z: Number) -> Number:
    """factor·n!/zˢ. Quarter turns are taken exactly, so that a part that is zero or tiny stays so."""
    unit, log2_scale = normalised(factor.rounded)
    if isinstance(z, Complex):
        upright, side = z.im.size > z.re.size, sign(z.im)
        sine, cosine = sincospi(within_a_turn(within_a_turn(n * 0.5) + 0.5))
        unit = select(upright, unit * Complex(cosine, -sine * side), unit)
        z = select(upright, Complex(abs(z.im), z.re.scaled(-side)), z)
    power = log_factorial - (DD(n) + 1).scaled(HEADROOM) * log_anywhere(z) + DD(log2_scale * HEADROOM) * LN2
    return exp_times(power.scaled(1 / HEADROOM), unit)


def _zeta(n: Number, log_factorial: Number, z: Number) -> Number:
    """n!·ζ(s, z), for Re z >= 0."""
    return _times_first_term(_relative_zeta(n, z), n, log_factorial, z)


def _over_the_poles(n: Number, z: Number, in_dd: bool = False) -> tuple[Number, Number]:
    """(dˢ·Σ (z + k)⁻ˢ over all integer k, d), for a d near 0. The two halves cancel exactly where they should."""
    offset, parity = pole_offset(z), select(is_odd(n), 1, -1)  # (−1)ˢ
    side = sign(offset.re)
    d = offset.scaled(side)
    other_half = _power(d / (1 - d), n + 1).scaled(parity) * _relative_zeta(n, 1 - d, in_dd)
    return (_relative_zeta(n, d, in_dd) + other_half).scaled(select(side < 0, parity, 1)), d


@cold
def _near_a_zero(n: Number, log_factorial: Number, z: Number) -> Number:
    """The whole reflection in double-double, for a z near the real axis. Only a real factor is left to round."""
    total, d = _over_the_poles(n, z, True)
    total = total.scaled(select(is_odd(n), 1, -1)) - _power(d / (1 - z), n + 1) * _relative_zeta(n, 1 - z, True)
    if isinstance(z, Complex):
        total *= _power(d.re / d, n + 1)
    return _times_first_term(total, n, log_factorial, d.re)


def _fourier(n: Number, z: Number) -> Number:
    """n!·Σ (z + k)⁻ˢ from its Fourier series."""
    total, power = lipschitz(n, z, lambda t: exp_times(t, z.rounded.like(1)))
    return select(power.is_finite, exp_times(power, total), 0)


def _periodic(n: Number, log_factorial: Number, z: Number) -> Number:
    """n!·Σ (z + k)⁻ˢ over all integer k."""

    def term_by_term() -> Number:
        total, d = _over_the_poles(n, z)
        return _times_first_term(total, n, log_factorial, d)

    if not isinstance(z, Complex):
        return term_by_term()
    return cases((z.im.hi * z.im.hi * FOURIER_ORDERS_A_SQUARE > n, lambda: _fourier(n, z)), otherwise=term_by_term)


def hurwitz_remainder(n: Number, z: Number) -> Number:
    """The n-th derivative of ψ(z) − ln z + 1/(2z), for n >= 1. It is even or odd, but for the periodic part."""
    left, parity = z.re < 0, select(is_odd(n), 1, -1)
    log_factorial, w = long_loggamma(DD(n) + 1), widened(select(left, -z, z))
    rest = cases(
        (w.size > fma(n, REACH_AN_ORDER, REACH), lambda: _corrections(n, w, False)),
        otherwise=lambda: _relative_zeta(n, w, True) - _leading(n, w),
    )
    value = _times_first_term(rest, n, log_factorial, w)
    return cases(
        (left, lambda: _periodic(n, log_factorial, widened(z)).scaled(parity) - value), otherwise=value.scaled(parity)
    )


def _unless_nan(value: Number, other: Number) -> Number:
    return Complex(select(value.re.is_nan, other.re, value.re), select(value.im.is_nan, other.im, value.im))


def _ordinary(n: Number, z: Number) -> Number:
    """On the left, ζ(s, z) = Σ (z + k)⁻ˢ − (−1)ˢ·ζ(s, 1 − z)."""
    left, parity = z.re < 0, select(is_odd(n), 1, -1)
    log_factorial = long_loggamma(DD(n) + 1)
    mirrored = _zeta(n, log_factorial, select(left, 1 - z, z))

    def reflected() -> Number:
        periodic = _periodic(n, log_factorial, z)
        value = periodic.scaled(parity) - mirrored
        # Where both overflow, the nearer poles win.
        value = select(value.is_nan, periodic.scaled(parity), value)
        # The real zeros, and those of the derivative, are near the points halfway between the poles.
        off_centre = (0.5 - abs(pole_offset(z.re))).size
        halfway = (off_centre * (n + 1) < HALFWAY) & (z.im.size * (n + 1) < HALF) & value.is_finite
        needed = ~is_odd(n) | (z.im.size > 0)

        def between_the_poles() -> Number:
            """Exactly halfway the poles cancel in one part, where the rest could underflow next to them."""
            found, is_centred = _near_a_zero(n, log_factorial, z), off_centre.equals(0)
            real = select(is_centred & ~is_odd(n), -mirrored.re, found.re)
            return (
                Complex(real, select(is_centred & is_odd(n), -mirrored.im, found.im))
                if isinstance(z, Complex)
                else real
            )

        return cases((halfway & needed, between_the_poles), otherwise=value)

    def above_a_pole() -> Number:
        """The pole's own term is nearly real or imaginary, and the other part comes from terms that are far smaller."""
        offset = pole_offset(z)
        ahead, behind = (_zeta(n, log_factorial, 1 + each) for each in (offset, -offset))
        # Infinite parts of the two neighbours cancel, and those of a nearer pole win.
        neighbours = _unless_nan(ahead + behind.scaled(parity), ahead.like(0))
        rest = select(z.re < -HALF, _unless_nan(neighbours - mirrored.scaled(parity), neighbours), ahead)
        own = _times_first_term(z.like(1), n, log_factorial, offset)
        return _unless_nan(own + rest, own).scaled(parity)

    branches = [(left, reflected)]
    if isinstance(z, Complex):
        is_above = (z.re < HALF) & (pole_offset(z.re).size < z.im.size) & (z.im.size < ABOVE_A_POLE)
        branches.insert(0, (is_above, above_a_pole))
    return cases(*branches, otherwise=mirrored.scaled(parity))


def by_hurwitz_zeta(n: Number, z: Number) -> Number:
    """For n >= 1. z may have a low part."""

    def special() -> Number:
        undefined = Complex(NAN, NAN) if isinstance(z, Complex) else NAN
        from_the_left = z.re.equals(0) & (sign(z.re) < 0)
        at_pole = undefined if isinstance(z, Complex) else select(is_odd(n) | from_the_left, INF, -INF)
        vanishes = ~z.is_nan & ((z.re > -INF) | ~z.im.is_finite)
        return select(valid, select(is_pole(z), at_pole, select(vanishes, 0, undefined)), undefined)

    valid = is_integer(n) & (n >= 0)
    return cases((~valid | ~z.is_finite | is_pole(z), special), otherwise=lambda: _ordinary(n, widened(z)))
