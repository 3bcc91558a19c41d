"""Ratios of factored Γ anywhere on the plane. Large arguments that nearly cancel are taken as a pair."""

from __future__ import annotations

from collections.abc import Callable

from ..._arithmetic import Complex, Mask, Number, cases, cold, select, without_negative_zero
from ..._elementary.constants import INF, NAN, PI
from ..._elementary.exponential import exp_times
from ..._elementary.polynomials import approximation
from ..._elementary.scaling import reciprocal
from ..exponentiated.factored import Factored, Folded, folded, linear_growth, reflection_factor
from ..exponentiated.long_log_gamma import LARGE, distant_remainder, is_upright, long_loggamma, times_large_log
from ..plane.psi import digamma_dd
from ..plane.regions import HEADROOM
from ..plane.steps import Phase, phase, with_long_step, with_phase
from ..poles import REFLECT_BELOW
from .cancelling import digamma_difference_dd, log_gamma_difference_dd
from .factorials import factorial_ratio, has_factorials, is_short_product, rising, rounded_ratio
from .limits import is_real, with_poles

CLOSE = 2.0**-7  # a large pair this near, relatively, is within the radius of the series for atanh
MIRRORED_FROM = 2.0**40  # from here a point can be close to another's conjugate, too
CLOSE_TO_A_ZERO = 0.5  # a logarithm this small is recomputed from 30-digit ones


def _close_difference(b: Number, d: Number) -> Number:
    """HEADROOM·(ln Γ(b + d) − ln Γ(b)) for a large b, with d as a factor, so that nothing large cancels.

    With s = d/(2b + d), ln(1 + d/b) = 2·atanh s.
    """
    inverse = reciprocal(b + d.scaled(0.5)).scaled(0.5)
    s = d * inverse
    series = (s - inverse + 1) * approximation("atanh", s * s)
    leading = times_large_log(d.scaled(HEADROOM), b, series, is_upright(b))
    return leading + (distant_remainder(b + d) - distant_remainder(b)).scaled(HEADROOM)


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
    return total, select(alike, is_upright(b), is_upright(a))


def _fold_beside(z: Number, other: Folded, d: Number, shift: int = 0) -> Folded:
    """Fold z as its close neighbour was folded, even if it lies across the line of reflection."""
    return folded(z, shift, select(_is_close(other.w, d), other.left, z.re < REFLECT_BELOW - shift))


def factored_ratio(a: Number, b: Number, d: Number, principal: bool = False) -> Factored:
    """Γ(a)/Γ(b), given d = a − b exactly."""
    bottom = folded(b)
    top = _fold_beside(a, bottom, d)
    smooth, upright = _smooth_pair(top.w, bottom.w, d.scaled(top.side), (top.side, -bottom.side))
    smooth += (linear_growth(top, upright, principal) - linear_growth(bottom, is_upright(bottom.w), principal)) * PI
    periodic = reflection_factor(a, top.left, 0, principal).over(reflection_factor(b, bottom.left, 0, principal))
    return periodic._replace(log=periodic.log + smooth)


def factored_beta(a: Number, b: Number, c: Number, shift: int = 0, principal: bool = False) -> Factored:
    """Γ(a + shift)·Γ(b + shift)/Γ(c + shift), given c = a + b exactly.

    The larger of a and b is paired with c. If it is nearly the other's negative, it is paired with that instead.
    """
    swap = a.size > b.size
    small, large = folded(select(swap, b, a), shift), folded(select(swap, a, b), shift)
    total = _fold_beside(c, large, small.z, shift)
    distance = (c + (2 * shift - 1)).scaled(small.side)
    opposed = (small.left ^ large.left) & _are_alike(small.w, large.w, distance)
    (paired, paired_sign), (lone, lone_sign) = select(
        opposed, ((small.w, small.side), (total.w, -total.side)), ((total.w, -total.side), (small.w, small.side))
    )
    d = select(opposed, distance, small.z.scaled(large.side))
    smooth, upright = _smooth_pair(paired, large.w, d, (paired_sign, large.side))
    of_small, of_total = select(opposed, (upright, is_upright(lone)), (is_upright(lone), upright))
    growth = linear_growth(large, is_upright(large.w), principal) - linear_growth(total, of_total, principal)
    smooth += (growth + linear_growth(small, of_small, principal)) * PI + long_loggamma(lone).scaled(lone_sign)
    first, second, third = (reflection_factor(point.z, point.left, shift, principal) for point in (large, total, small))
    periodic = first.over(second).times(third)
    return periodic._replace(log=periodic.log + smooth)


def log_of_ratio(ratio: Factored, scale: Number | float, near_a_zero: Callable[[], Number], smooth: Mask) -> Number:
    """The logarithm of a ratio. `near_a_zero` serves near its zeros, where no Γ has a pole."""
    value = ratio.logarithm().scaled(1 / (scale * HEADROOM))
    value = cases(((value.size < CLOSE_TO_A_ZERO) & smooth, lambda: near_a_zero().rounded), otherwise=value)
    return with_poles(ratio.poles, without_negative_zero(value), -INF)


def ratio_phase(a: Number, b: Number, d: Number) -> Phase:
    """Im a·ψ(a) − Im b·ψ(b). The smaller step multiplies ψ's difference, so that no term outweighs these two."""
    lower, higher = select(a.im.size < b.im.size, (a, b), (b, a))
    return phase((a, b), lambda im: im(lower) * digamma_difference_dd(b.re, d.re) + im(d) * digamma_dd(higher.re))


def quotient(a: Number, b: Number, d: Number) -> Number:
    """Γ(a)/Γ(b), given d = a − b."""

    def by_product() -> Number:
        product = rising(select(d.re < 0, a, b), abs(d.hi))
        infinite = Complex(NAN, NAN) if isinstance(a, Complex) else INF
        inverse = reciprocal(product)
        rounded = select(inverse.is_finite, inverse.rounded, reciprocal(product.rounded))
        return select(d.re < 0, select(product.size > 0, rounded, infinite), product.rounded)

    def by_logarithms() -> Number:
        ratio = factored_ratio(a, b, d)
        value = with_poles(ratio.poles, ratio.value(), 0)
        if not isinstance(a, Complex):
            return value
        value = with_long_step(value, (a, b), lambda: exp_times(log_gamma_difference_dd(b, d), value.like(1)))
        return with_phase(value, ratio_phase(a, b, d))

    return cases(
        (is_real(d) & is_short_product(b, abs(d.re)), by_product),
        (has_factorials(a, b), lambda: rounded_ratio(factorial_ratio(a, b))),
        otherwise=by_logarithms,
    )
