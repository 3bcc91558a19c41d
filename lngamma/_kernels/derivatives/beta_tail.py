"""The beta distribution's tails as jets. Their own expansions run on jets, and the rest is known in ψ."""

from __future__ import annotations

from ..._arithmetic import ZERO, Jet, Mask, Number, Orders, cases, minimum, select, widened
from ..._elementary.constants import NAN
from ..._elementary.exponential import exp_in_double
from ..._elementary.logarithm import log_anywhere
from ..tails.beta import LONG_SUM, gap_of, oriented
from ..tails.expansions import SMALL_BX, SMALL_X, is_central, lower_fraction, quadrature, small_shape_sum
from .local import (
    EXPM1_REACH,
    Local,
    beyond_linear,
    expm1_over,
    in_units,
    integrated,
    is_resolved,
    log1p,
    of_product,
    taylor,
    unit_of,
)
from .psi import point, psi_at, psi_between

LEAST_OTHER_SHAPE = 1e-100  # the fraction's jets have its inverse cube


class Variables:
    """The jets of one point. The unit of x is x·y."""

    def __init__(self, orders: Orders, a: Number, b: Number, x: Number, log_x: Number, is_lower: Mask) -> None:
        y, self.orders, self.is_lower, self.gap = 1 - x, orders, is_lower, gap_of(a, b, x)
        self.shapes, self.units = (a, b), (unit_of(a), unit_of(b), x * y)
        first, second = (Jet.variable(orders, k, shape, self.units[k]) for k, shape in enumerate(self.shapes))
        change, self.like = Jet.variable(orders, 2, 0), first.like
        self.logarithms = log_x, log_anywhere(1 - widened(x))
        gap = self.like(first * y - second * x - (first + second) * (change * self.units[2])).at(self.gap)
        self.at = oriented(first, second, change * self.units[2] + x, gap, is_lower)
        by_x, by_y = change * y, change * -x
        # The relative changes of x and y, in the order of `at`, and that of the logarithm of xᵃ⁻¹·yᵇ⁻¹.
        self.own_change, self.other_change = select(is_lower, (by_x, by_y), (by_y, by_x))
        of_x = (
            change * (self.gap + (widened(x + x) - 1)).rounded
            + beyond_linear(by_x) * (a - 1)
            + beyond_linear(by_y) * (b - 1)
        )
        self.density_change = self.like(of_x + first.at(0) * log1p(by_x) + second.at(0) * log1p(by_y))
        self.own_log, self.other_log = select(is_lower, self.logarithms, self.logarithms[::-1])
        self.side = select(is_lower, 1, -1)
        self.y = select(is_lower, y, x)  # `at.y` may have lost it, as 1 − (1 − x)


def _power(v: Variables, in_series: Mask) -> Jet:
    """The logarithm of the density in the shapes.

    The own shape's Γ is taken at 1 + a in the series, and the other's at 1 + b if b is small. That leaves a factor.
    """
    own_shift, other_shift = select(in_series, 1, 0), select(v.at.b < 1, 1, 0)
    shifts = select(v.is_lower, (own_shift, other_shift), (other_shift, own_shift))
    ends = [point(widened(shape) + shift) for shape, shift in zip(v.shapes, shifts, strict=True)]
    total = point(widened(v.shapes[0]) + v.shapes[1] + other_shift)

    def derivative(each: Orders) -> Number:
        if all(each):
            return in_units(psi_at(sum(each) - 1, total), each, v.units[:2])
        k = int(each[1] > 0)
        step = widened(v.shapes[1 - k]) + (other_shift - shifts[k])
        value = in_units(psi_between(sum(each) - 1, ends[k], total, step), each, v.units[:2])
        is_counted = ~in_series | (~v.is_lower if k else v.is_lower)
        return value + select(is_counted, v.logarithms[k].scaled(v.units[k]), 0) if sum(each) == 1 else value

    return taylor(v.orders, derivative)


def beta_local(v: Variables, in_series: Mask) -> Local:
    at, like = v.at, v.like

    def with_hazard(integral: Number, density: Number) -> tuple[Number, Number]:
        """The tail over the density, and the slope of the tail's logarithm."""
        return integral, density / (integral * (v.own_change + 1) * (v.other_change + 1))

    def by_series() -> tuple[Number, Number]:
        integral = 1 + at.a * small_shape_sum(at.a, at.x, at.b * at.x, LONG_SUM)
        return with_hazard(integral, density * like(at.b * log1p(v.other_change)).growth())

    def by_fraction() -> tuple[Number, Number]:
        """Far out the hazard tends to a/x. One step of the recurrence (DLMF 8.17.18) keeps the rest of it apart."""
        bx = (at.b - 1) * at.x
        factor, ay = 1 + bx * lower_fraction(at.a + 1, at.x, bx, at.gap + 1), at.a * v.y
        return factor / (ay * (v.other_change + 1)), ay / (factor * (v.own_change + 1))

    density = select(in_series, at.a * exp_in_double(at.b * v.other_log.rounded), 1)
    integral, hazard = cases(
        (in_series, by_series),
        (
            is_central(at.variance, at.gap),
            lambda: with_hazard(quadrature(at.gap, at.variance, at.x * at.y, at.y - at.x), density),
        ),
        otherwise=by_fraction,
    )
    power, share = _power(v, in_series), select(at.a < at.b, 1 - at.a / (at.a + at.b), at.b / (at.a + at.b))
    factor = select(at.b < 1, share, 1)
    # In a·b/(a + b), as the product of a and its share, the derivative in the larger shape would cancel.
    harmonic = at.b / share.hi * (1 - at.b / (at.a + at.b)) * exp_in_double(at.b * v.other_log.rounded)
    weight = select(in_series & (at.b < at.a), harmonic, factor / factor.hi * density)
    value, logarithm, slope = of_product(factor, power, integral, v.density_change.growth() * weight * v.side)
    if all(v.orders[:2]):  # in the logarithm of a small share, as a quotient, the mixed terms would cancel
        apart = like(at.b).log_change() - like(at.a + at.b).log_change() + power.at(0) + integral.log_change()
        logarithm = select((at.b < 1) & (at.b <= at.a), apart, logarithm)
    return Local(value, logarithm, slope, like(hazard * v.side), v.units, is_resolved(at.variance, v.gap))


def _series_end(v: Variables) -> tuple[Number, Number]:
    """x₀, and ln(x₀/x)."""
    end = minimum(SMALL_BX / v.at.b.hi, SMALL_X)
    return end, (log_anywhere(widened(end)) - v.own_log).rounded


def has_own_upper(v: Variables, in_series: Mask) -> Mask:
    return in_series & (v.at.a.hi * _series_end(v)[1] < EXPM1_REACH)


def log_upper_in_series(v: Variables) -> Jet:
    """The logarithm of the other tail, less any term in one shape alone.

    Its integral is the part beyond the series' end x₀, by the fraction, and the part from x to there. All is over x₀ᵃ.
    """
    a, b, x = v.at.a, v.at.b, v.at.x.hi
    end, length = _series_end(v)
    ratio = exp_in_double(a * -length)
    sums = [small_shape_sum(a, each, b * each, LONG_SUM) for each in (end, x)]
    fraction = lower_fraction(b, 1 - end, a * (1 - end), b * end - a * (1 - end))
    beyond = fraction * exp_in_double(b * log_anywhere(1 - widened(end)).rounded)
    upper = beyond + expm1_over(a * -length) * length + (sums[0] - ratio * sums[1])
    density = ratio * exp_in_double(b * v.other_log.rounded) * v.density_change.growth()
    total = point(widened(v.shapes[0]) + v.shapes[1])
    of_beta = taylor(
        v.orders, lambda each: in_units(psi_at(sum(each) - 1, total), each, v.units[:2]) if all(each) else ZERO
    )
    logarithm = integrated(v.like(upper), v.like(density * -v.side)).log_change() + of_beta
    return v.like(logarithm * select(b > LEAST_OTHER_SHAPE, 1, NAN))
