"""Γ as exp(log)/divisor on the whole plane: the base of Γ and of its ratios.

The terms that grow like z are kept apart, until they have cancelled exactly.
"""

from __future__ import annotations

from typing import NamedTuple

from ..._arithmetic import DD, Complex, Mask, Number, cases, fma, routine, select, sign, widened
from ..._elementary.constants import INF, LN2, LN_2PI, NAN, PI
from ..._elementary.exponential import exp_in_double_double, exp_times
from ..._elementary.logarithm import log, log_anywhere
from ..._elementary.polynomials import LONG_BITS
from ..._elementary.scaling import is_odd
from ..plane.log_gamma import principal_log_gamma
from ..plane.reflection import LINEAR_EXPONENT, damped_sine_and_cosine, magnified, one_minus_q
from ..plane.regions import HEADROOM
from ..poles import REFLECT_BELOW, pole_offset
from .long_log_gamma import is_upright, long_loggamma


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

    def inverted(self) -> Factored:
        return Factored(-self.log, 1 / self.divisor, -self.poles)

    def value(self) -> Number:
        return exp_times(self.log.scaled(1 / HEADROOM), 1 / self.divisor)

    def reciprocal(self) -> Number:
        return exp_times(self.log.scaled(-1 / HEADROOM), self.divisor)

    def logarithm(self) -> Number:
        """HEADROOM·ln: the principal one of a complex value that was factored so, or that of a real value's size."""
        if isinstance(self.log, Complex):
            return self.log.rounded
        return (self.log - log(widened(abs(self.divisor)), bits=LONG_BITS).scaled(HEADROOM)).rounded


class Folded(NamedTuple):
    """Γ(z + shift) is Γ(w) on the right, and a periodic part over Γ(w) on the left."""

    z: Number
    left: Mask
    w: Number

    @property
    def side(self) -> Number:
        return select(self.left, -1, 1)


def folded(z: Number, shift: int = 0, left: Mask | None = None) -> Folded:
    left = z.re < REFLECT_BELOW - shift if left is None else left
    return Folded(z, left, select(left, (1 - shift) - z, z + shift))


def _is_positive(z: Number) -> Mask:
    """There the phases of the reflection's terms cancel, and are left out."""
    return z.im.equals(0) & (z.re > 0)


def linear_growth(point: Folded, upright: Mask, principal: bool) -> Number:
    """The part of HEADROOM·ln Γ that is linear in z, over π. It is exact."""
    z = point.z
    if not isinstance(z, Complex):
        return z.like(0)
    falling = abs(z.im).scaled(select(upright, -HEADROOM / 2, select(point.left, -HEADROOM, 0)))
    rotation = z.re.scaled(select(point.left & ~_is_positive(z), sign(z.im) * HEADROOM, 0))
    return Complex(falling, rotation if principal else 0)


def _periodic(z: Number, shift: int, principal: bool) -> Factored:
    """π/sin π(z + shift), without its `linear_growth`.

    With `principal` all of it is in the logarithm, on the branch of ln Γ.
    Otherwise its phase is in the divisor, which keeps a real value real.
    """
    exact_offset = pole_offset(z)
    poles = select(exact_offset.size > 0, 0, 1)
    offset, k = magnified(select(poles > 0, 2.0**LINEAR_EXPONENT, exact_offset.rounded))
    constant = fma(DD(k), LN2, LN_2PI)
    if principal:
        part = constant - log(widened(one_minus_q(Complex(offset.re, abs(offset.im)))), bits=LONG_BITS)
        turned = Complex(part.re, select(_is_positive(z), 0, (part.im - PI / 2).scaled(sign(z.im))))
        return Factored(turned.scaled(HEADROOM), offset.like(1), poles)
    parity = select(is_odd(z.re - exact_offset.re), -1, 1) * (-1) ** shift
    return Factored(z.like(constant.scaled(HEADROOM)), damped_sine_and_cosine(offset)[0].scaled(parity), poles)


@routine
def reflection_factor(z: Number, left: Mask, shift: int, principal: bool) -> Factored:
    """`_periodic` where `left` holds, and 1 elsewhere."""
    one = Factored(z.like(0), z.rounded.like(1), z.hi.like(0))
    return cases((left, lambda: _periodic(z, shift, principal)), otherwise=one)


def right_loggamma(z: Number) -> Number:
    """ln Γ(z) for Re z > 0 in double-double, with the absolute error of `long_loggamma`."""
    near_0 = z.re < REFLECT_BELOW
    point = folded(z + select(near_0, 1, 0))
    value = (long_loggamma(point.w) + linear_growth(point, is_upright(point.w), False) * PI).scaled(1 / HEADROOM)
    return cases((near_0, lambda: value - log_anywhere(z)), otherwise=value)


def factored_gamma(z: Number) -> Factored:
    point = folded(z)
    smooth = long_loggamma(point.w).scaled(point.side) + linear_growth(point, is_upright(point.w), False) * PI
    periodic = reflection_factor(z, point.left, 0, False)
    return periodic._replace(log=periodic.log + smooth)


def gamma_power(z: Number, power: int) -> Number:
    """Γ(z) or 1/Γ(z) for a finite complex z away from the poles."""

    def smooth(is_left: bool) -> Number:
        w = 1 - widened(z) if is_left else widened(z)
        value, point, upright = long_loggamma(w), Folded(widened(z), z.re < REFLECT_BELOW, w), is_upright(w)
        if is_left:
            return linear_growth(point, upright, False) * PI - value
        total: Number = cases((upright, lambda: value + linear_growth(point, upright, False) * PI), otherwise=value)
        return total

    def reflected() -> Number:
        periodic = _periodic(widened(z), 0, principal=False)
        whole = periodic._replace(log=periodic.log + smooth(True))
        return whole.value() if power > 0 else whole.reciprocal()

    def direct() -> Number:
        return exp_times(smooth(False).scaled(power / HEADROOM), z.like(1))

    return cases((z.re < REFLECT_BELOW, reflected), otherwise=direct)


def gamma_dd(z: Number) -> Number:
    """Γ in double-double, away from the poles. The sine stays a factor, which keeps a small imaginary part accurate."""
    point = folded(z)
    logarithm = principal_log_gamma(point.w)

    def reflected() -> tuple[Number, Number]:
        exact_offset = pole_offset(z)
        offset, k = magnified(exact_offset)
        sine = damped_sine_and_cosine(offset)[0].scaled(select(is_odd(z.re - exact_offset.re), -1, 1))
        return fma(DD(k), LN2, LN_2PI) - abs(z.im) * PI - logarithm, 1 / sine

    return exp_in_double_double(*cases((point.left, reflected), otherwise=(logarithm, 1)))


def exp_of_limit(limit: Number, y: Number) -> Number:
    """exp of an infinite or undefined logarithm, as C99's cexp has it."""
    unbounded = Complex(INF, select(y.equals(0), y, NAN))
    return select(limit.re.equals(-INF), 0, select(limit.re.equals(INF), unbounded, Complex(NAN, NAN)))
