"""ln Γ on the cut plane in double and double-double precision, and ln |Γ| on the real line in double-double."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from ..._arithmetic import (
    Complex,
    Mask,
    Number,
    bits_of,
    cases,
    cold,
    fma,
    select,
    sign,
    times_i,
    without_negative_zero,
)
from ..._elementary.constants import INF, LN2, LN_2PI, NAN, PI
from ..._elementary.logarithm import log, log_all_round, log_anywhere
from ..._elementary.polynomials import QUAD_BITS, SINGLE_BITS
from ..._elementary.trigonometric import sincospi
from ..._rational import merged_sum, region_sum, with_zeros
from ..poles import REFLECT_BELOW, feels_poles, is_pole, pole_offset
from ..stirling import binet_series, stirling
from .by_phi import log_gamma_by_phi, paper_log_gamma
from .reflection import log_one_minus_q, magnified
from .regions import (
    FLAT_SLOPE,
    HEADROOM,
    HUGE,
    TINY_STEP,
    by_distance,
    is_rare,
    is_reflected,
    on_the_plane,
    without_stray_low_part,
)

# Outside the circle |z| = 8, Stirling's series is quicker than the sum. Its next term is 2**-28 or 2**-56 of ln Γ.
STIRLING_TERMS = {"single": 2, "double": 8}


def log_gamma_near_zeros(z: Number) -> Number:
    """With the zeros at 1 and 2 factored out. Around 0, ln Γ(z) = ln Γ(z + 1) − ln z."""
    around_0 = z.re < REFLECT_BELOW
    value = with_zeros("loggamma-near", z, select(around_0, 1, 0), 2)
    return cases((around_0, lambda: value - log_anywhere(z)), otherwise=value)


def _mid(z: Number) -> Number:
    if z.precision == "double":
        return stirling(z, log_all_round(z, minus=1), merged_sum("loggamma-mid", z))
    return log_gamma_by_phi(z)


def _far(z: Number) -> Number:
    return stirling(z, log(z, minus=1), merged_sum("loggamma-far", z))


def _unreflected(z: Number) -> Number:
    """ln Γ for an ordinary z right of the reflected region."""
    return by_distance("loggamma", z, log_gamma_near_zeros, _mid, _far)


def _with_reflection(unreflected: Callable[[Number], Number], left: Mask, z: Number) -> Number:
    """On the left, ln Γ(z) = ln 2π + iπ(z − 1/2) − ln(1 − q) − ln Γ(1 − z), for Im z >= 0.

    This is the logarithm of DLMF 5.5.3. Both sides are analytic in the upper half-plane, as |q| < 1 there, and they
    agree at z = 1/2, so no multiple of 2πi is missing. It is the branch of Hare (1997), proposition 3.1.
    """
    mirrored = unreflected(Complex(select(left, 1 - z.re, z.re), z.im))
    periodic = cases((left & feels_poles(z), lambda: log_one_minus_q(z)), otherwise=0)
    # The largest terms come last, and in doubles π has a low part, as the result is smaller than they are.
    high = Fraction(float(PI)) if z.precision == "double" else PI
    small = fma(times_i(z), PI - high, Complex(z.re.like(LN_2PI), -PI / 2) - periodic)
    return select(left, fma(times_i(z), high, small - mirrored.conjugate()), mirrored)


def _upper_half(z: Number) -> Number:
    """In doubles the sum reaches further left, where the terms of the reflection would outweigh the result."""
    if z.precision == "quad":
        return _with_reflection(_unreflected, is_reflected(z), z)
    return _with_reflection(_unreflected, z.re <= region_sum("loggamma-mid", "double")["region"]["edge"], z)


def _huge(z: Number) -> Number:
    """z·(ln z − 1), which holds up to the cut."""
    slope = log_anywhere(z, 1)
    value = (z.scaled(HEADROOM) * slope).scaled(1 / HEADROOM)
    if not isinstance(z, Complex):
        return without_stray_low_part(value)
    imaginary = select(z.im < z.re.hi * FLAT_SLOPE, z.im * (slope.re + 1), value.im)
    return Complex(without_stray_low_part(value.re), without_stray_low_part(imaginary))


def log_gamma_at_infinity(z: Number) -> Number:
    """The limit of each part of ln Γ, for Im z >= 0, or NaN where it has none."""
    x, y = z.re, z.im
    real = select(x.equals(INF), select(y.is_finite, INF, NAN), select(y > 0, -INF, NAN))
    rising = select(y > 0, INF, 0)
    imaginary = select(x.equals(-INF), select((y > 0) & y.is_finite, -INF, NAN), rising)
    return select(z.is_nan, Complex(NAN, NAN), Complex(real, imaginary))


def _rare(z: Number) -> Number:
    return select(is_pole(z), Complex(NAN, NAN), select(z.is_finite, _huge(z), log_gamma_at_infinity(z)))


def _negative(x: Number, mirrored: Number) -> Number:
    """ln |Γ(x)| = ln π − ln |sin πx| − ln Γ(1 − x)."""
    offset, k = magnified(pole_offset(x))
    return (LN_2PI - LN2) - log(abs(sincospi(offset)[0]), log2_scale=-k) - mirrored


def _on_the_line(x: Number) -> Number:
    left = is_reflected(x)
    mirrored = _unreflected(select(left, 1 - x, x))
    return cases((left, lambda: _negative(x, mirrored)), otherwise=mirrored)


def _with_real_limits(x: Number, value: Number) -> Number:
    def rare() -> Number:
        return select(x.is_nan, NAN, select(is_pole(x) | ~x.is_finite, INF, _huge(x)))

    return without_negative_zero(cases((is_rare(x), rare), otherwise=value))


def log_abs_gamma(x: Number) -> Number:
    return _with_real_limits(x, _on_the_line(x))


def outside_the_circle(z: Number, single: bool = False) -> Number:
    """Most of the plane in one pass. On the left, Stirling's formula holds with −μ(−z) − ln(1 − q) for μ(z)."""
    if z.precision == "quad":
        remainder = merged_sum("loggamma-far", z.scaled(sign(z.re))).scaled(sign(z.re))
    else:
        remainder = binet_series(z.conjugate() * (1 / z.norm), STIRLING_TERMS["single" if single else "double"])
    value = stirling(z, log_all_round(z, minus=1, bits=SINGLE_BITS if single else QUAD_BITS), remainder)

    def near_the_poles() -> Number:
        periodic = log_one_minus_q(Complex(z.re, abs(z.im)))
        return value - Complex(periodic.re, periodic.im.scaled(sign(z.im)))

    return cases(((z.re < 0) & feels_poles(z, single), near_the_poles), otherwise=value)


def is_outside_the_circle(z: Number, lowest: Number | float = TINY_STEP) -> Mask:
    """Whether `outside_the_circle` serves. Points below the height `lowest` are left out."""
    inner, outer = (
        bits_of(region_sum("loggamma-far", z.precision)["region"]["width"] ** 2),
        bits_of(HUGE[z.precision] ** 2),
    )
    plain = z.rounded.norm.hi.bits.apply("sub", inner).is_below(outer - inner) & (z.im.size > lowest)
    return plain & (z.re.size >= REFLECT_BELOW) if z.precision == "quad" else plain


def by_region_or_reflection(z: Number) -> Number:
    return on_the_plane(_upper_half, _rare, z)


def principal_log_gamma(z: Number) -> Number:
    if not isinstance(z, Complex):
        return select(z < 0, NAN, _with_real_limits(z, _unreflected(z)))
    return cases(
        (~is_outside_the_circle(z), lambda: by_region_or_reflection(z)), otherwise=lambda: outside_the_circle(z)
    )


def log_gamma_as_in_the_paper(z: Number) -> Number:
    if not isinstance(z, Complex):
        return select(z < 0, NAN, _with_real_limits(z, paper_log_gamma(z)))
    return on_the_plane(lambda z: _with_reflection(paper_log_gamma, is_reflected(z), z), _rare, z)


@cold
def log_gamma_dd(z: Number) -> Number:
    """Of a real number, ln |Γ|."""
    return principal_log_gamma(z) if isinstance(z, Complex) else log_abs_gamma(z)
