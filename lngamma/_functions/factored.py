"""Γ as exp(log)/divisor, with the logarithm in double-double: the base of Γ and of its ratios.

An absolute error in a logarithm is a relative error in its exponential, so
ln Γ in double precision would lose as many digits as it has before the point.
"""

from __future__ import annotations

from typing import NamedTuple

from .._arithmetic import DD, Complex, Mask, Number, cases, fma, maximum, select, sign, times_i, widened
from .._elementary.constants import HALF, LN2, LN_2PI, PI
from .._elementary.exponential import exp_times
from .._elementary.logarithm import log, log_anywhere
from .._elementary.polynomials import WIDE_BITS, approximation
from .._elementary.scaling import is_odd, reciprocal
from .._rational import merged_sum
from .loggamma import HEADROOM
from .reflection import LINEAR_EXPONENT, damped_sine_and_cosine, magnified, one_minus_q, pole_offset
from .regions import HUGE, REFLECT_BELOW, is_inside, is_pole

LARGE = 2.0**14  # from here ln z needs all of double-double
CLOSE = 2.0**-7  # a large pair this near, relatively, is within the radius of the series for atanh


class Factored(NamedTuple):
    """exp(log/HEADROOM)/divisor, times a common infinity to the power `poles`.

    At a pole the other fields hold the residue, so poles that cancel leave the right limit.
    """

    log: Number
    divisor: Number
    poles: Number

    def over(self, other: Factored) -> Factored:
        return Factored(self.log - other.log, self.divisor / other.divisor, self.poles - other.poles)

    def value(self) -> Number:
        return exp_times(self.log.scaled(1 / HEADROOM), 1 / self.divisor)

    def reciprocal(self) -> Number:
        return exp_times(self.log.scaled(-1 / HEADROOM), self.divisor)


def _distant_remainder(w: Number) -> Number:
    return select(w.size < HUGE["double"], merged_sum("gamma-far", w.rounded), 0)


def long_loggamma(w: Number) -> Number:
    """HEADROOM·ln Γ(w) for Re w >= 1/2, with an absolute error near 1e-17 while |w| < 1e13."""

    def stirling(log_minus_1: Number, remainder: Number) -> Number:
        constant = w.like((LN_2PI - 1) / 2) + remainder
        return (w - HALF).scaled(HEADROOM) * log_minus_1 + constant.scaled(HEADROOM)

    def moderate(name: str) -> Number:
        return stirling(log(w, minus=1, bits=WIDE_BITS), merged_sum(name, w.rounded))

    return cases(
        (w.size > LARGE, lambda: stirling(log_anywhere(w, minus=1), _distant_remainder(w))),
        (is_inside("gamma-far", w.rounded), lambda: moderate("gamma-mid")),
        otherwise=lambda: moderate("gamma-far"),
    )


def _close_difference(b: Number, d: Number) -> Number:
    """HEADROOM·(ln Γ(b + d) − ln Γ(b)) for a large b, with d as a factor, so that nothing large cancels.

    With s = d/(2b + d), ln(1 + d/b) = 2·atanh s.
    """
    inverse = reciprocal(b + d.scaled(0.5)).scaled(0.5)
    s = d * inverse
    slope = (s - inverse + 1) * approximation("atanh", s * s) + log_anywhere(b, minus=1)
    return d.scaled(HEADROOM) * slope + (_distant_remainder(b + d) - _distant_remainder(b)).scaled(HEADROOM)


def _growth(z: Number, principal: bool) -> Number:
    """The part of HEADROOM·ln(π/sin πz) that is linear in z, over π. It is exact, so that two can cancel."""
    if principal:
        return times_i(z).scaled(sign(z.im) * HEADROOM)
    return z.like(abs(z.im).scaled(-HEADROOM))


def _periodic(z: Number, principal: bool) -> Factored:
    """π/sin πz, without its `_growth`.

    With `principal` all of it is in the logarithm, on the branch of ln Γ.
    Otherwise its phase is in the divisor, which keeps a real value real.
    """
    poles, exact_offset = select(is_pole(z), 1, 0), pole_offset(z)
    offset, k = magnified(select(poles > 0, 2.0**LINEAR_EXPONENT, exact_offset.rounded))
    constant = fma(DD(k), LN2, LN_2PI)
    if principal:
        part = constant - log(widened(one_minus_q(Complex(offset.re, abs(offset.im)))), bits=WIDE_BITS)
        turned = Complex(part.re, (part.im - PI / 2).scaled(sign(z.im)))
        return Factored(turned.scaled(HEADROOM), offset.like(1), poles)
    parity = select(is_odd(z.re - exact_offset.re), -1, 1)
    return Factored(z.like(constant.scaled(HEADROOM)), damped_sine_and_cosine(offset)[0].scaled(parity), poles)


def _reflection(z: Number, left: Mask, principal: bool) -> Factored:
    """`_periodic` where `left` holds, and 1 elsewhere."""
    return cases(
        (left, lambda: _periodic(z, principal)), otherwise=Factored(z.like(0), z.rounded.like(1), z.hi.like(0))
    )


def factored_gamma(z: Number, principal: bool = False) -> Factored:
    """Γ(z) for a finite double-double z."""
    left = z.re < REFLECT_BELOW
    smooth = long_loggamma(select(left, 1 - z, z)).scaled(select(left, -1, 1))
    if isinstance(z, Complex):
        smooth += select(left, _growth(z, principal), 0) * PI
    periodic = _reflection(z, left, principal)
    return periodic._replace(log=periodic.log + smooth)


def gamma_power(z: Number, power: int) -> Number:
    """Γ(z) or 1/Γ(z) for a finite z away from the poles. Unlike `factored_gamma`, it spares the right half any work."""

    def reflected() -> Number:
        wide = widened(z)
        periodic, mirrored = _periodic(wide, principal=False), long_loggamma(1 - wide)
        if isinstance(z, Complex):
            mirrored = Complex(mirrored.re - _growth(wide, principal=False).re * PI, mirrored.im)
        whole = periodic._replace(log=periodic.log - mirrored)
        return whole.value() if power > 0 else whole.reciprocal()

    def direct() -> Number:
        return exp_times(long_loggamma(widened(z)).scaled(power / HEADROOM), z.like(1))

    return cases((z.re < REFLECT_BELOW, reflected), otherwise=direct)


def factored_ratio(a: Number, b: Number, d: Number, principal: bool = False) -> Factored:
    """Γ(a)/Γ(b), given d = a − b exactly."""
    size = maximum(a.size, b.size)
    close = (size > LARGE) & (d.size < size * CLOSE)
    left_b = b.re < REFLECT_BELOW
    left_a = select(close, left_b, a.re < REFLECT_BELOW)
    side_a, side_b = select(left_a, -1, 1), select(left_b, -1, 1)
    right_a, right_b = select(left_a, 1 - a, a), select(left_b, 1 - b, b)
    smooth = cases(
        (close, lambda: _close_difference(right_b, d.scaled(side_b)).scaled(side_b)),
        otherwise=lambda: long_loggamma(right_a).scaled(side_a) - long_loggamma(right_b).scaled(side_b),
    )
    if isinstance(a, Complex):
        smooth += (select(left_a, _growth(a, principal), 0) - select(left_b, _growth(b, principal), 0)) * PI
    periodic = _reflection(a, left_a, principal).over(_reflection(b, left_b, principal))
    return periodic._replace(log=periodic.log + smooth)
