"""Γ as exp(log)/divisor, with the logarithm in double-double: the base of Γ and of its ratios.

An absolute error in a logarithm is a relative error in its exponential, so
ln Γ in double precision would lose as many digits as it has before the point.
For the same reason the terms that grow like z are kept apart, until they have cancelled exactly.
"""

from __future__ import annotations

from typing import NamedTuple

from .._arithmetic import DD, Complex, Mask, Number, cases, cold, fma, maximum, routine, select, sign, widened
from .._elementary.constants import HALF, LN2, LN_2PI, PI
from .._elementary.exponential import exp_times
from .._elementary.graded import LONG, tidied
from .._elementary.logarithm import log, log_anywhere
from .._elementary.polynomials import WIDE_BITS, approximation
from .._elementary.scaling import is_odd, reciprocal
from .._rational import merged_sum
from . import real
from .line import positive
from .loggamma import HEADROOM
from .reflection import LINEAR_EXPONENT, damped_sine_and_cosine, magnified, one_minus_q, pole_offset
from .regions import HUGE, REFLECT_BELOW, is_inside

LARGE = 2.0**13  # from here ln z needs all of double-double
CLOSE = 2.0**-7  # a large pair this near, relatively, is within the radius of the series for atanh
MIRRORED_FROM = 2.0**40  # from here a point can be close to another's conjugate, too


class Factored(NamedTuple):
    """exp(log/HEADROOM)/divisor, times a common infinity to the power `poles`.

    At a pole the other fields hold the residue, so poles that cancel leave the right limit.
    """

    log: Number
    divisor: Number
    poles: Number

    def times(self, other: Factored) -> Factored:
        return Factored(self.log + other.log, self.divisor * other.divisor, self.poles + other.poles)

    def over(self, other: Factored) -> Factored:
        return Factored(self.log - other.log, self.divisor / other.divisor, self.poles - other.poles)

    def value(self) -> Number:
        return exp_times(self.log.scaled(1 / HEADROOM), 1 / self.divisor)

    def reciprocal(self) -> Number:
        return exp_times(self.log.scaled(-1 / HEADROOM), self.divisor)

    def logarithm(self) -> Number:
        """HEADROOM·ln: the principal one of a complex value that was factored so, or that of a real value's size."""
        if isinstance(self.log, Complex):
            return self.log.rounded
        return (self.log - log(widened(abs(self.divisor)), bits=WIDE_BITS).scaled(HEADROOM)).rounded


def _is_upright(w: Number) -> Mask:
    """Large, and nearer the imaginary axis. There Re ln Γ holds −π|y|/2, which is kept apart."""
    return w.im.size > maximum(w.re.size, LARGE)


def _times_large_log(factor: Number, w: Number, extra: Number | float, upright: Mask) -> Number:
    """factor·(ln w − 1 + extra), less the real part of factor·iπ/2 if upright, as w is then turned a quarter."""
    if not isinstance(w, Complex):
        return factor * (log_anywhere(w, 1) + extra)
    side = sign(w.im)
    turned = select(upright, Complex(abs(w.im), w.re.scaled(-side)), w)
    quarter = select(upright, factor.re.scaled(side) * (PI / 2), 0)
    return factor * (log_anywhere(turned, 1) + extra) + Complex(0, quarter)


def _distant_remainder(w: Number) -> Number:
    return select(w.size < HUGE["double"], merged_sum("gamma-far", w.rounded), 0)


def _with_remainder(leading: Number, remainder: Number) -> Number:
    return leading + (leading.like((LN_2PI - 1) / 2) + remainder).scaled(HEADROOM)


@routine
def long_loggamma(w: Number) -> Number:
    """HEADROOM·ln Γ(w) for Re w >= 1/2, without `_growth`. The absolute error is near 1e-17 while |w| < 1e13."""
    factor = (w - HALF).scaled(HEADROOM)

    def large() -> Number:
        return _with_remainder(_times_large_log(factor, w, 0, _is_upright(w)), _distant_remainder(w))

    def moderate() -> Number:
        if not isinstance(w, Complex):
            return tidied(positive(real.LOGGAMMA, w, LONG)).scaled(HEADROOM)
        rough = w.rounded
        remainder = cases(
            (is_inside("gamma-far", rough), lambda: merged_sum("gamma-mid", rough)),
            otherwise=lambda: merged_sum("gamma-far", rough),
        )
        return _with_remainder(factor * log(w, minus=1, bits=WIDE_BITS), remainder)

    return cases((w.size > LARGE, large), otherwise=moderate)


def _close_difference(b: Number, d: Number) -> Number:
    """HEADROOM·(ln Γ(b + d) − ln Γ(b)) for a large b, with d as a factor, so that nothing large cancels.

    With s = d/(2b + d), ln(1 + d/b) = 2·atanh s.
    """
    inverse = reciprocal(b + d.scaled(0.5)).scaled(0.5)
    s = d * inverse
    series = (s - inverse + 1) * approximation("atanh", s * s)
    leading = _times_large_log(d.scaled(HEADROOM), b, series, _is_upright(b))
    return leading + (_distant_remainder(b + d) - _distant_remainder(b)).scaled(HEADROOM)


class _Folded(NamedTuple):
    """Γ(z + shift) is Γ(w) on the right, and a periodic part over Γ(w) on the left."""

    z: Number
    left: Mask
    w: Number

    @property
    def side(self) -> Number:
        return select(self.left, -1, 1)


def _fold(z: Number, shift: int = 0, left: Mask | None = None) -> _Folded:
    left = z.re < REFLECT_BELOW - shift if left is None else left
    return _Folded(z, left, select(left, (1 - shift) - z, z + shift))


def _is_positive(z: Number) -> Mask:
    """There the phases of the reflection's terms cancel, and are left out."""
    return z.im.equals(0) & (z.re > 0)


def _growth(point: _Folded, upright: Mask, principal: bool) -> Number:
    """The part of HEADROOM·ln Γ that is linear in z, over π. It is exact."""
    z = point.z
    if not isinstance(z, Complex):
        return z.like(0)
    falling = abs(z.im).scaled(select(upright, -HEADROOM / 2, select(point.left, -HEADROOM, 0)))
    turning = z.re.scaled(select(point.left & ~_is_positive(z), sign(z.im) * HEADROOM, 0))
    return Complex(falling, turning if principal else 0)


def _periodic(z: Number, shift: int, principal: bool) -> Factored:
    """π/sin π(z + shift), without its `_growth`.

    With `principal` all of it is in the logarithm, on the branch of ln Γ.
    Otherwise its phase is in the divisor, which keeps a real value real.
    """
    exact_offset = pole_offset(z)
    poles = select(exact_offset.size > 0, 0, 1)
    offset, k = magnified(select(poles > 0, 2.0**LINEAR_EXPONENT, exact_offset.rounded))
    constant = fma(DD(k), LN2, LN_2PI)
    if principal:
        part = constant - log(widened(one_minus_q(Complex(offset.re, abs(offset.im)))), bits=WIDE_BITS)
        turned = Complex(part.re, select(_is_positive(z), 0, (part.im - PI / 2).scaled(sign(z.im))))
        return Factored(turned.scaled(HEADROOM), offset.like(1), poles)
    parity = select(is_odd(z.re - exact_offset.re), -1, 1) * (-1) ** shift
    return Factored(z.like(constant.scaled(HEADROOM)), damped_sine_and_cosine(offset)[0].scaled(parity), poles)


@routine
def _reflection(z: Number, left: Mask, shift: int, principal: bool) -> Factored:
    """`_periodic` where `left` holds, and 1 elsewhere."""
    one = Factored(z.like(0), z.rounded.like(1), z.hi.like(0))
    return cases((left, lambda: _periodic(z, shift, principal)), otherwise=one)


def right_loggamma(z: Number) -> Number:
    """ln Γ(z) for Re z > 0 in double-double, with the absolute error of `long_loggamma`."""
    beside_0 = z.re < REFLECT_BELOW
    point = _fold(z + select(beside_0, 1, 0))
    value = (long_loggamma(point.w) + _growth(point, _is_upright(point.w), False) * PI).scaled(1 / HEADROOM)
    return cases((beside_0, lambda: value - log_anywhere(z)), otherwise=value)


def gamma_power(z: Number, power: int) -> Number:
    """Γ(z) or 1/Γ(z) for a finite complex z away from the poles."""

    def smooth(is_left: bool) -> Number:
        w = 1 - widened(z) if is_left else widened(z)
        value, point, upright = long_loggamma(w), _Folded(widened(z), z.re < REFLECT_BELOW, w), _is_upright(w)
        if is_left:
            return _growth(point, upright, False) * PI - value
        total: Number = cases((upright, lambda: value + _growth(point, upright, False) * PI), otherwise=value)
        return total

    def reflected() -> Number:
        periodic = _periodic(widened(z), 0, principal=False)
        whole = periodic._replace(log=periodic.log + smooth(True))
        return whole.value() if power > 0 else whole.reciprocal()

    def direct() -> Number:
        return exp_times(smooth(False).scaled(power / HEADROOM), z.like(1))

    return cases((z.re < REFLECT_BELOW, reflected), otherwise=direct)


def _is_close(b: Number, d: Number) -> Mask:
    return (b.size > LARGE) & (d.size < b.size * CLOSE)


def _to_conjugate(a: Number, b: Number, d: Number) -> Number:
    """a minus the conjugate of b, given d = a − b."""
    return Complex(d.re, a.im + b.im)


def _are_alike(a: Number, b: Number, d: Number) -> Mask:
    """Whether the real parts of ln Γ(a) and ln Γ(b) nearly cancel."""
    if not isinstance(a, Complex):
        return _is_close(b, d)
    return _is_close(b, d) | ((b.size > MIRRORED_FROM) & _is_close(b, _to_conjugate(a, b, d)))


@cold
def _mirrored_difference(a: Number, b: Number, d: Number) -> Number:
    return _close_difference(b.conjugate(), _to_conjugate(a, b, d)) - Complex(0, long_loggamma(b).im.scaled(2))


def _smooth_pair(a: Number, b: Number, d: Number, signs: tuple[Number, Number]) -> tuple[Number, Mask]:
    """The sum of `long_loggamma` of a and b with these signs, and whether a counted as upright. d is a − b."""
    alike = (signs[0] * signs[1] < 0) & _are_alike(a, b, d)
    branches = [(alike & _is_close(b, d), lambda: _close_difference(b, d).scaled(signs[0]))]
    if isinstance(a, Complex):
        branches.append((alike, lambda: _mirrored_difference(a, b, d).scaled(signs[0])))
    total = cases(*branches, otherwise=lambda: long_loggamma(a).scaled(signs[0]) + long_loggamma(b).scaled(signs[1]))
    return total, select(alike, _is_upright(b), _is_upright(a))


def _fold_beside(z: Number, other: _Folded, d: Number, shift: int = 0) -> _Folded:
    """Fold z as its close neighbour was folded, even if it lies across the line of reflection."""
    return _fold(z, shift, select(_is_close(other.w, d), other.left, z.re < REFLECT_BELOW - shift))


def factored_ratio(a: Number, b: Number, d: Number, principal: bool = False) -> Factored:
    """Γ(a)/Γ(b), given d = a − b exactly."""
    bottom = _fold(b)
    top = _fold_beside(a, bottom, d)
    smooth, upright = _smooth_pair(top.w, bottom.w, d.scaled(top.side), (top.side, -bottom.side))
    smooth += (_growth(top, upright, principal) - _growth(bottom, _is_upright(bottom.w), principal)) * PI
    periodic = _reflection(a, top.left, 0, principal).over(_reflection(b, bottom.left, 0, principal))
    return periodic._replace(log=periodic.log + smooth)


def factored_beta(a: Number, b: Number, c: Number, shift: int = 0, principal: bool = False) -> Factored:
    """Γ(a + shift)·Γ(b + shift)/Γ(c + shift), given c = a + b exactly.

    The larger of a and b is paired with c. If it is nearly the other's negative, it is paired with that instead.
    """
    swap = a.size > b.size
    small, large = _fold(select(swap, b, a), shift), _fold(select(swap, a, b), shift)
    total = _fold_beside(c, large, small.z, shift)
    gap = (c + (2 * shift - 1)).scaled(small.side)
    opposed = (small.left ^ large.left) & _are_alike(small.w, large.w, gap)
    (paired, paired_sign), (lone, lone_sign) = select(
        opposed, ((small.w, small.side), (total.w, -total.side)), ((total.w, -total.side), (small.w, small.side))
    )
    d = select(opposed, gap, small.z.scaled(large.side))
    smooth, upright = _smooth_pair(paired, large.w, d, (paired_sign, large.side))
    of_small, of_total = select(opposed, (upright, _is_upright(lone)), (_is_upright(lone), upright))
    growth = _growth(large, _is_upright(large.w), principal) - _growth(total, of_total, principal)
    smooth += (growth + _growth(small, of_small, principal)) * PI + long_loggamma(lone).scaled(lone_sign)
    first, second, third = (_reflection(point.z, point.left, shift, principal) for point in (large, total, small))
    periodic = first.over(second).times(third)
    return periodic._replace(log=periodic.log + smooth)
