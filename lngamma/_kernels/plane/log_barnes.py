"""ln G on the cut plane in double and double-double precision, and ln |G| on the real line in double-double."""

from __future__ import annotations

from fractions import Fraction

from ..._arithmetic import Complex, Number, cases, cold, floor, fma, select, times_i, widened, without_negative_zero
from ..._elementary.constants import INF, LN_2PI, NAN, PI, ZETA_PRIME
from ..._elementary.dilogarithm import dilogarithm
from ..._elementary.logarithm import log, log_anywhere
from ..._elementary.scaling import is_odd, ldexp, normalised
from ..._rational import PHI_VALID_FROM, merged_sum, phi_derivatives, positive_sum
from ..poles import REFLECT_BELOW, feels_poles, is_pole, pole_offset
from ..stirling import stirling
from .log_gamma import binet_from_phi, log_gamma_near_zeros
from .psi import digamma_dd
from .reflection import log_one_minus_q
from .regions import FLAT_SLOPE, by_distance, is_rare, is_reflected, on_the_plane, without_stray_low_part

TWELFTH = Fraction(1, 12)


def _quadratic(z: Number) -> Number:
    """(z − 1)²/2 − 1/12."""
    w = z - 1
    return fma(w.scaled(0.5), w, -TWELFTH)


def _asymptotic(z: Number, log_minus_three_halves: Number, remainder: Number) -> Number:
    """Kuznetsov's (2022) formula for ln G (docs/paper.md), with its powers of z gathered to cancel least."""
    constant = Fraction(5, 8) + ZETA_PRIME - LN_2PI / 2
    return fma(_quadratic(z), log_minus_three_halves, fma(z, (LN_2PI - 1) / 2, remainder + constant))


def _near_zeros(z: Number) -> Number:
    """With the zeros at 1, 2 and 3 factored out. Around 0, ln G(z) = ln G(z + 1) − ln Γ(z)."""
    around_0 = z.re < REFLECT_BELOW
    shift = select(around_0, 1, 0)
    zeros = (z + (shift - 1)) * (z + (shift - 2)) * (z + (shift - 3))
    value = zeros * positive_sum("barnes-near", z + shift)
    return cases((around_0, lambda: value - log_gamma_near_zeros(z)), otherwise=value)


def _mid(z: Number) -> Number:
    """By Φ and Φ′. Left of their half-plane, ln G(z) = ln G(z + 1) − ln Γ(z + 1) + ln z."""
    in_strip = z.re < PHI_VALID_FROM
    v = z + select(in_strip, 1, 0)
    phi, phi_prime = phi_derivatives(v - 1, (0, 1))
    logarithm, binet = log(v, minus=1.5), binet_from_phi(v, phi_prime)
    value = _asymptotic(v, logarithm, phi - v * phi_prime - binet)
    if not isinstance(z, Complex):
        return value
    return cases((in_strip, lambda: value - (stirling(v, logarithm + 0.5, binet) - log(z))), otherwise=value)


def _far(z: Number) -> Number:
    return _asymptotic(z, log(z, minus=1.5), merged_sum("barnes-far", z))


def _unreflected(z: Number) -> Number:
    return by_distance("barnes", z, _near_zeros, _mid, _far)


def _periodic(z: Number) -> Number:
    """i·Li₂(q)/(2π) − (z − 1)·ln(1 − q)."""
    log_q, log_complement = times_i(pole_offset(z)) * (2 * PI), log_one_minus_q(z)
    # Re q > 1/2 says that q is nearer to 1 than to 0.
    series = dilogarithm(log_q, log_complement, near_one=log_complement.re < log_q.re)
    return times_i(series) * (1 / (2 * PI)) - (z - 1) * log_complement


def _smooth(z: Number, mirrored: Number) -> Number:
    """The rest of the reflection: ln G(2 − z) + (z − 1)·ln 2π + iπ((z − 1)²/2 − 1/12)."""
    return fma(times_i(_quadratic(z)), PI, fma(z - 1, LN_2PI, mirrored))


def _upper_half(z: Number) -> Number:
    left = is_reflected(z)
    mirrored = _unreflected(Complex(select(left, 2 - z.re, z.re), z.im))
    value = select(left, _smooth(z, mirrored.conjugate()), mirrored)
    return cases((left & feels_poles(z), lambda: value + _periodic(z)), otherwise=value)


def _huge(z: Number) -> Number:
    """z²/2·(ln z − 3/2), which holds up to the cut."""
    logarithm = log_anywhere(z, 1.5)
    unit, k = normalised(z)
    value = ldexp((unit * unit).scaled(0.5) * logarithm, k + k)
    if not isinstance(z, Complex):
        return without_stray_low_part(value)
    imaginary = select(z.im < z.re.hi * FLAT_SLOPE, z.im * z.re * (logarithm.re + 0.5), value.im)
    return Complex(without_stray_low_part(value.re), without_stray_low_part(imaginary))


def _rare(z: Number) -> Number:
    x, y = z.re, z.im
    # At a zero of G the phase is undefined, as it is at a pole of Γ.
    finite = select(is_pole(z), Complex(-INF, NAN), _huge(z))
    sideways = select(x > 0, Complex(INF, select(y > 0, INF, 0)), Complex(select(y > 0, INF, NAN), INF))
    infinite = select(y.is_finite, sideways, select(x.is_finite, Complex(-INF, -INF), Complex(NAN, NAN)))
    return select(z.is_nan, Complex(NAN, NAN), select(z.is_finite, finite, infinite))


def _on_the_line(x: Number) -> Number:
    left = is_reflected(x)
    mirrored = _unreflected(select(left, 2 - x, x))

    def negative() -> Number:
        z = Complex(x, 0)
        return (_smooth(z, mirrored) + _periodic(z)).re

    return cases((left, negative), otherwise=mirrored)


def _with_real_limits(x: Number, value: Number) -> Number:
    def rare() -> Number:
        return select(is_pole(x), -INF, select(x.is_finite, _huge(x), select(x > 0, INF, NAN)))

    return without_negative_zero(cases((is_rare(x), rare), otherwise=value))


def log_abs_barnes(x: Number) -> Number:
    return _with_real_limits(x, _on_the_line(x))


def principal_log_barnes(z: Number) -> Number:
    if isinstance(z, Complex):
        return on_the_plane(_upper_half, _rare, z)
    return select(z < 0, NAN, _with_real_limits(z, _unreflected(z)))


@cold
def log_barnes_dd(z: Number) -> Number:
    """Of a real number, ln |G|."""
    return principal_log_barnes(z) if isinstance(z, Complex) else log_abs_barnes(z)


def barnes_slope(x: Number) -> Number:
    """G′/G."""
    precise = widened(x)
    return ((precise - 1) * digamma_dd(precise) - precise + (1 + LN_2PI) / 2).rounded


def sign_of_barnes(x: Number) -> Number:
    """G changes sign at its zeros of odd order: 0, −2, −4, ... At a zero this is the sign on its right."""
    return select((x < 0) & is_odd(floor(x * 0.5)), -1, 1)
