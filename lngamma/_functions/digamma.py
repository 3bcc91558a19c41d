"""ψ = Γ′/Γ."""

from __future__ import annotations

from fractions import Fraction

from .._arithmetic import Complex, Number, cases, power_of_two, select, sign, split, widened
from .._elementary.constants import DIGAMMA_ROOT, INF, NAN, PI
from .._elementary.logarithm import log, log_anywhere
from .._elementary.scaling import reciprocal
from .._rational import merged_sum, phi_derivatives, positive_sum
from .loggamma import CANCELLATION
from .reflection import damped_sine_and_cosine, feels_poles, magnified, pole_offset
from .regions import REFLECT_BELOW, by_distance, far_first, is_pole, is_rare, is_reflected, on_the_plane

ROOTS_BELOW = -0.4  # the negative roots start at −0.504


def _near_root(z: Number) -> Number:
    """With the positive root factored out. Around 0, ψ(z) = ψ(z + 1) − 1/z."""
    around_0 = z.re < REFLECT_BELOW
    shift = select(around_0, 1, 0)
    high, low = split(DIGAMMA_ROOT)
    value = (z + (shift - high) - low) * positive_sum("digamma-near", z + shift)
    return cases((around_0, lambda: value - reciprocal(z)), otherwise=value)


def _far(z: Number) -> Number:
    return log(z) + merged_sum("digamma-far", z)


def _unreflected(z: Number) -> Number:
    return by_distance("digamma", z, _near_root, lambda z: log(z) + merged_sum("digamma-mid", z), _far)


def _pi_cot_pi(z: Number) -> Number:
    offset, k = magnified(pole_offset(z))
    sine, cosine = damped_sine_and_cosine(offset)
    return (cosine / sine * PI).scaled(power_of_two(k))


def _beside_a_negative_root(z: Number) -> Number:
    """The reflection in double-double, with the derivative of the paper's formula for ln Γ."""
    w = 1 - widened(z)
    inverse = 1 / w
    mirrored = log(w) - inverse * (inverse * Fraction(1, 12) + 0.5) - phi_derivatives(w - 1, (2,))[0]
    return (mirrored - _pi_cot_pi(widened(z))).rounded


def _ordinary(z: Number) -> Number:
    """On the left, ψ(z) = ψ(1 − z) − π·cot πz (DLMF 5.5.4). Far above the axis the cotangent is −i."""
    left = is_reflected(z)
    mirrored = _unreflected(select(left, 1 - z, z))
    distant = select(left, mirrored + Complex(0, PI), mirrored) if isinstance(z, Complex) else mirrored
    value = cases((left & feels_poles(z), lambda: mirrored - _pi_cot_pi(z)), otherwise=distant)
    cancelled = (z.re < ROOTS_BELOW) & (value.size * CANCELLATION < mirrored.size + 1)
    return cases((cancelled, lambda: _beside_a_negative_root(z)), otherwise=value)


def _rare_complex(z: Number) -> Number:
    x, y = z.re, z.im
    # A huge double on the left is a whole number, so its cotangent is that of iy.
    huge = select(x < 0, log_anywhere(-z) - _pi_cot_pi(z), log_anywhere(z))
    angle = select(x.is_finite, PI / 2, select(y.is_finite & (x > 0), 0, NAN))
    undefined = is_pole(z) | z.is_nan | (x.equals(-INF) & y.equals(0))
    return select(undefined, Complex(NAN, NAN), select(z.is_finite, huge, Complex(INF, angle)))


def _rare_real(x: Number) -> Number:
    positive = select(x.is_finite, log_anywhere(x), INF)
    return select(x > 0, positive, select(x.equals(0), sign(x) * -INF, NAN))


def digamma(z: Number) -> Number:
    if isinstance(z, Complex):
        return on_the_plane(_ordinary, _rare_complex, z)
    return far_first("digamma", z, _far, lambda x: cases((is_rare(x), lambda: _rare_real(x)), otherwise=_ordinary(x)))
