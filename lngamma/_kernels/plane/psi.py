"""ψ = Γ′/Γ on the plane, and ψ and ψ′ in double-double."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import factorial
from operator import mul

from ..._arithmetic import Complex, Number, cases, cold, power_of_two, select, split, widened
from ..._elementary.constants import DIGAMMA_ROOT, INF, NAN, PI
from ..._elementary.logarithm import log, log_anywhere
from ..._elementary.scaling import reciprocal
from ..._rational import PHI_VALID_FROM, merged_sum, phi_derivatives, positive_sum
from ..poles import REFLECT_BELOW, feels_poles, is_pole, pole_offset
from .reflection import scaled_cotangent
from .regions import HUGE, by_distance, is_reflected, on_the_plane

ROOTS_BELOW = -0.4  # the negative roots start at −0.504
CANCELLATION = 3  # a result this many times smaller than its terms is recomputed in double-double


def _near_root(z: Number) -> Number:
    """With the positive root factored out. Around 0, ψ(z) = ψ(z + 1) − 1/z."""
    around_0 = z.re < REFLECT_BELOW
    shift = select(around_0, 1, 0)
    high, low = split(DIGAMMA_ROOT)
    value = (z + (shift - high) - low) * positive_sum("digamma-near", z + shift).rounded
    return cases((around_0, lambda: value - reciprocal(z)), otherwise=value)


def _far(z: Number) -> Number:
    return log(z) + merged_sum("digamma-far", z)


def _unreflected(z: Number) -> Number:
    return by_distance("digamma", z, _near_root, lambda z: log(z) + merged_sum("digamma-mid", z), _far)


def _pi_cot_pi(z: Number) -> Number:
    value, k, _ = scaled_cotangent(pole_offset(z))
    return value.scaled(power_of_two(k))


def psi_on_the_right(order: int, w: Number) -> Number:
    """ψ's derivative of this order in double-double for Re w >= 1/2, from those of the paper's formula for ln Γ."""
    in_strip = w.re < PHI_VALID_FROM
    v = w + select(in_strip, 1, 0)
    inverse, skipped = reciprocal(v), select(in_strip, reciprocal(w), 0)
    phi = select(v.size < HUGE["quad"], phi_derivatives(v - 1, (order + 2,))[0], 0)
    series = inverse * (inverse * Fraction(factorial(order + 1), 12) + Fraction(factorial(order), 2))
    if order == 0:
        return log_anywhere(v) - series - phi - skipped
    total = reduce(mul, [inverse] * order, series + factorial(order - 1))
    return (total + reduce(mul, [skipped] * (order + 1)) * factorial(order)).scaled((-1) ** (order + 1)) - phi


def psi_by_phi(order: int, z: Number) -> Number:
    """ψ, or for order 1 ψ′, in double-double on the whole plane."""
    left = z.re < REFLECT_BELOW
    value = psi_on_the_right(order, select(left, 1 - z, z))
    if order == 0:
        return cases((left, lambda: value - _pi_cot_pi(z)), otherwise=value)

    def reflected() -> Number:
        cotangent = _pi_cot_pi(z)
        return select(feels_poles(z), cotangent * cotangent + PI * PI, 0) - value

    return cases((left, reflected), otherwise=value)


@cold
def _near_a_negative_root(z: Number) -> Number:
    return psi_by_phi(0, widened(z)).rounded


def _ordinary(z: Number) -> Number:
    """On the left, ψ(z) = ψ(1 − z) − π·cot πz (DLMF 5.5.4). Far above the axis the cotangent is −i."""
    left = is_reflected(z)
    mirrored = _unreflected(select(left, 1 - z, z))
    distant = select(left, mirrored + Complex(0, PI), mirrored)
    value = cases((left & feels_poles(z), lambda: mirrored - _pi_cot_pi(z)), otherwise=distant)
    # Unreflected, the terms are ψ(z + 1) and 1/z, each near 2 at the first root.
    cancelled = (z.re < ROOTS_BELOW) & (value.size * CANCELLATION < mirrored.size + select(left, 1, 3))
    return cases((cancelled, lambda: _near_a_negative_root(z)), otherwise=value)


def _rare(z: Number) -> Number:
    x, y = z.re, z.im
    # A huge double on the left is an integer, so its cotangent is that of iy.
    huge = select(x < 0, log_anywhere(-z) - _pi_cot_pi(z), log_anywhere(z))
    angle = select(x.is_finite, PI / 2, select(y.is_finite & (x > 0), 0, NAN))
    undefined = is_pole(z) | z.is_nan | (x.equals(-INF) & y.equals(0))
    return select(undefined, Complex(NAN, NAN), select(z.is_finite, huge, Complex(INF, angle)))


def complex_psi(z: Number) -> Number:
    return on_the_plane(_ordinary, _rare, z)


@cold
def digamma_dd(z: Number) -> Number:
    return psi_by_phi(0, z)


@cold
def trigamma_dd(z: Number) -> Number:
    return psi_by_phi(1, z)
