"""ln Γ on the cut plane in double and double-double precision, and ln |Γ| on the real line in double-double.

The last two functions choose among the regions.
"""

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
    with_quiet_part,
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
    is_inside,
    is_rare,
    is_reflected,
    on_the_plane,
    without_stray_low_part,
)

# Outside the circle |z| = 8, Stirling's series is quicker than the sum. Its next term is 2**-28 or 2**-56 of ln Γ.
STIRLING_TERMS = {"single": 2, "double": 8}
CLOSE_TO_THE_CUT = 0.001  # above this height nothing cancels outside the circle


def log_gamma_near_zeros(z: Number) -> Number:
    """With the zeros at 1 and 2 factored out. Around 0, ln Γ(z) = ln Γ(z + 1) − ln z."""
    around_0 = z.re < REFLECT_BELOW
    value = with_zeros("loggamma-near", z, select(around_0, 1, 0), 2)
    return cases((around_0, lambda: value - log_anywhere(z)), otherwise=value)


def _mid(z: Number) -> Number:
    if z.precision == "double":
        return stirling(z, log_all_round(z, minus=1), merged_sum("loggamma-mid", z))
    return log_gamma_by_phi(z)


def _far(z: Number, by_sum: bool, bits: int = QUAD_BITS) -> Number:
    """Stirling's formula for |z| >= 8. On the left its remainder is −μ(−z), which leaves out the poles."""
    if by_sum:
        remainder = merged_sum("loggamma-far", z.scaled(sign(z.re))).scaled(sign(z.re))
    else:
        terms = STIRLING_TERMS["single" if bits == SINGLE_BITS else "double"]
        remainder = binet_series(z.conjugate() * (1 / z.norm), terms)
    return stirling(z, log_all_round(z, minus=1, bits=bits), remainder)


def _periodic(z: Number) -> Number:
    """ln(1 − q), on either side of the axis."""
    upper = log_one_minus_q(Complex(z.re, abs(z.im)))
    return Complex(upper.re, upper.im.scaled(sign(z.im)))


def with_reflection(unreflected: Callable[[Number], Number], left: Mask, z: Number) -> Number:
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


def _is_outside_the_circle(z: Number, lowest: Number | float) -> Mask:
    """Huge points, and those below the height `lowest`, are left out."""
    radii = region_sum("loggamma-far", z.precision)["region"]["width"], HUGE[z.precision]
    inner, outer = (bits_of(radius**2) for radius in radii)
    plain = z.rounded.norm.hi.bits.apply("sub", inner).is_below(outer - inner) & (z.im.size > lowest)
    return plain & (z.re.size >= REFLECT_BELOW) if z.precision == "quad" else plain


def log_gamma_as_in_the_paper(z: Number) -> Number:
    if not isinstance(z, Complex):
        return select(z < 0, NAN, _with_real_limits(z, paper_log_gamma(z)))
    return on_the_plane(lambda z: with_reflection(paper_log_gamma, is_reflected(z), z), _rare, z)


@cold
def log_gamma_dd(z: Number) -> Number:
    """Of a real number, ln |Γ|."""
    return principal_log_gamma(z) if isinstance(z, Complex) else log_abs_gamma(z)


def _unreflected(z: Number) -> Number:
    return cases(
        (is_inside("loggamma-near", z), lambda: log_gamma_near_zeros(z)),
        (is_inside("loggamma-far", z), lambda: _mid(z)),
        otherwise=lambda: _far(z, by_sum=True),
    )


def principal_log_gamma(
    z: Number, single: bool = False, at_the_cut: Callable[[Number], Number] | None = None
) -> Number:
    """A result in doubles needs `at_the_cut`, which mends the real part of a value where its terms may cancel."""
    if not isinstance(z, Complex):
        return select(z < 0, NAN, _with_real_limits(z, _unreflected(z)))
    is_quad = z.precision == "quad"

    def outside() -> Number:
        """Most of the plane, in one pass."""
        value = _far(z, is_quad, SINGLE_BITS if single else QUAD_BITS)
        return cases(((z.re < 0) & feels_poles(z, single), lambda: value - _periodic(z)), otherwise=value)

    def upper_half(z: Number) -> Number:
        """In doubles the sum reaches further left, where the terms of the reflection would outweigh the result."""
        left = is_reflected(z) if is_quad else z.re <= region_sum("loggamma-mid", "double")["region"]["edge"]
        return with_reflection(_unreflected, left, z)

    def inside_or_at_the_axis() -> Number:
        value = on_the_plane(upper_half, _rare, z)
        return at_the_cut(value) if at_the_cut else value

    plain = _is_outside_the_circle(z, TINY_STEP if is_quad else select(z.re < 0, CLOSE_TO_THE_CUT, TINY_STEP))
    value = cases((~plain, inside_or_at_the_axis), otherwise=outside)
    return value if is_quad else with_quiet_part(value, (plain, outside))
