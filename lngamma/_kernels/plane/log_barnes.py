"""ln G on the cut plane in double and double-double precision, and ln |G| on the real line in double-double."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from ..._arithmetic import (
    Complex,
    Number,
    cases,
    cold,
    fma,
    maximum,
    select,
    times_i,
    widened,
    without_negative_zero,
)
from ..._elementary.constants import INF, LN_2PI, NAN, PI
from ..._elementary.dilogarithm import dilogarithm
from ..._elementary.logarithm import log, log_anywhere
from ..._elementary.polynomials import LONG_BITS
from ..._elementary.scaling import fraction, is_odd, ldexp, normalised
from ..._rational import merged_sum, with_zeros
from ..poles import REFLECT_BELOW, feels_poles, is_pole, pole_offset
from .by_phi import (
    BARNES_CONSTANT,
    BARNES_SLOPE,
    barnes_asymptotic,
    barnes_quadratic,
    log_barnes_by_phi,
    paper_log_barnes,
)
from .log_gamma import log_gamma_near_zeros
from .psi import digamma_dd
from .reflection import log_one_minus_q
from .regions import FLAT_SLOPE, by_distance, is_inside, is_rare, is_reflected, on_the_plane, without_stray_low_part


def _near_zeros(z: Number) -> Number:
    """With the zeros at 1, 2 and 3 factored out. Around 0, ln G(z) = ln G(z + 1) − ln Γ(z)."""
    around_0 = z.re < REFLECT_BELOW
    value = with_zeros("barnes-near", z, select(around_0, 1, 0), 3)
    return cases((around_0, lambda: value - log_gamma_near_zeros(z)), otherwise=value)


def _far(z: Number) -> Number:
    return barnes_asymptotic(z, log(z, minus=1.5), merged_sum("barnes-far", z))


def _unreflected(z: Number) -> Number:
    return by_distance("barnes", z, _near_zeros, log_barnes_by_phi, _far)


def _periodic(z: Number) -> Number:
    """i·Li₂(q)/(2π) − (z − 1)·ln(1 − q)."""
    log_q, log_complement = times_i(pole_offset(z)) * (2 * PI), log_one_minus_q(z)
    # Re q > 1/2 says that q is nearer to 1 than to 0.
    series = dilogarithm(log_q, log_complement, near_one=log_complement.re < log_q.re)
    return fma(-z, log_complement, fma(times_i(series), 1 / (2 * PI), log_complement))


def _smooth(z: Number, mirrored: Number) -> Number:
    """The rest of the reflection: ln G(2 − z) + (z − 1)·ln 2π + iπ((z − 1)²/2 − 1/12)."""
    return fma(times_i(barnes_quadratic(z)), PI, fma(z - 1, LN_2PI, mirrored))


def _with_reflection(unreflected: Callable[[Number], Number], z: Number) -> Number:
    left = is_reflected(z)
    mirrored = unreflected(Complex(select(left, 2 - z.re, z.re), z.im))
    value = select(left, _smooth(z, mirrored.conjugate()), mirrored)
    return cases((left & feels_poles(z), lambda: value + _periodic(z)), otherwise=value)


def _all_round(z: Number, is_far: bool) -> Number:
    """In doubles: the asymptotic formula, which on the left takes in the smooth terms of the reflection.

    The quadratic is the same at z and 2 − z, so iπ joins the logarithm, and no large terms are rounded apart. Near the
    origin the result is still smaller than its terms, so these are pairs.
    """
    left = z.re < REFLECT_BELOW
    v = select(left, 2 - z, z)
    logarithm = log(v, minus=1.5) if is_far else log(widened(v), minus=1.5, bits=LONG_BITS)
    w = logarithm.like(z)
    x, y, exact = w.re, w.im, w.re.like
    on_the_left = exact(PI), exact(BARNES_SLOPE + 1), exact(BARNES_CONSTANT - 1)
    turn, slope, constant = select(left, on_the_left, (0, exact(BARNES_SLOPE), exact(BARNES_CONSTANT)))
    quadratic = Complex(fma(x.scaled(0.5), x, fma(y.scaled(-0.5), y, Fraction(5, 12) - x)), fma(x, y, -y))
    linear = fma(w, slope, merged_sum("barnes-far" if is_far else "barnes-mid", v) + constant)
    return fma(quadratic, logarithm + Complex(0, turn), linear).rounded


def _upper_half(z: Number) -> Number:
    if z.precision == "quad":
        return _with_reflection(_unreflected, z)
    left = is_reflected(z)
    value = cases(
        (is_inside("barnes-near", z) & ~left, lambda: _near_zeros(z)),
        (is_inside("barnes-far", Complex(maximum(z.re, 2 - z.re), z.im)), lambda: _all_round(z, is_far=False)),
        otherwise=lambda: _all_round(z, is_far=True),
    )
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


def log_barnes_as_in_the_paper(z: Number) -> Number:
    if isinstance(z, Complex):
        return on_the_plane(partial(_with_reflection, paper_log_barnes), _rare, z)
    return select(z < 0, NAN, _with_real_limits(z, paper_log_barnes(z)))


@cold
def log_barnes_dd(z: Number) -> Number:
    """Of a real number, ln |G|."""
    return principal_log_barnes(z) if isinstance(z, Complex) else log_abs_barnes(z)


def barnes_slope(x: Number) -> Number:
    """G′/G, in double-double."""
    precise = widened(x)
    return (precise - 1) * digamma_dd(precise) - precise + (1 + LN_2PI) / 2


def sign_of_barnes(x: Number) -> Number:
    """G changes sign at its zeros of odd order: 0, −2, −4, ... At a zero this is the sign on its right."""
    offset = fraction(x)
    below = x - offset - select(offset < 0, 1, 0)  # the floor, which a low part can decide
    return select((x < 0) & is_odd((below - select(is_odd(below), 1, 0)).scaled(0.5)), -1, 1)
