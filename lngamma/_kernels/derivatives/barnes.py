"""The derivatives of ln G and G, and of sums of ln Γ, from (ln G)′(z) = (z − 1)·ψ(z) − z + (1 + ln 2π)/2."""

from __future__ import annotations

from functools import reduce
from math import comb

from ..._arithmetic import Complex, Number, cold, rint, select, widened
from ..._elementary.constants import LN_2PI
from ..._elementary.extended import Extended, extended
from ..plane.log_barnes import log_barnes_dd, sign_of_barnes
from ..poles import undefined
from ..scaled_exponential import times_exponential
from .products import exponential_series, stand_in
from .psi import NEAR_A_POLE, Point, point, psi_at, psi_between


def _of_logarithm(order: int, at: Point) -> Extended:
    """Without ψ's pole, it is that of ln G minus its own singular term."""
    value = psi_at(order - 1, at).times(extended(at.value - 1))
    if order > 2:
        return value.plus(psi_at(order - 2, at).by(order - 1))
    if order == 2:
        return value.plus(psi_at(0, at)).minus(extended(at.value.like(1)))
    constant = (1 + LN_2PI) / 2 - at.value
    return value.plus(extended(constant if at.without_pole is None else constant - select(at.without_pole, 1, 0)))


@cold
def log_barnes_derivative(order: int, z: Number) -> Number:
    return select(z.is_finite, _of_logarithm(order, point(z)).value(), undefined(z))


@cold
def barnes_derivative(order: int, z: Number) -> Number:
    """Near the zero at −j, G(z) is (z + j)ʲ⁺¹ times a factor that is smooth."""
    at = point(z)
    is_near, is_zero = at.left & (at.clearance < NEAR_A_POLE), at.left & at.offset.size.equals(0)
    at, one = at._replace(without_pole=is_near), extended(z.like(1))
    series = exponential_series(lambda orders: _of_logarithm(orders[0], at), (order,), one)
    multiplicity, inverse = (
        select(is_near, 1 - rint(z.re), 0),
        one.over(extended(select(is_near, stand_in(at.offset), 1))),
    )
    terms, power = [], one
    for k in range(order + 1):
        counts = (multiplicity >= k) & (~is_zero | multiplicity.equals(k))
        terms.append(select(counts, power.times(series[order - k,]).by(comb(order, k)), extended(z.like(0))))
        power = power.times(inverse).times(extended(multiplicity - k))
    total, shifted = reduce(Extended.plus, terms), widened(z) + select(is_zero, stand_in(at.offset), 0)
    if not isinstance(z, Complex):
        total = total.by(sign_of_barnes(z))
    return select(z.is_finite, times_exponential(total, log_barnes_dd(shifted)), undefined(z))


@cold
def psi_sum(order: int, top: Number, shift: float, count: Number) -> Extended:
    """Σ ψ⁽ⁿ⁾(top + shift − j) for j < count, as a difference of two derivatives of ln G."""
    last, beyond = point(widened(top) - count + (1 + shift)), point(widened(top) + (1 + shift))
    step = widened(top.like(count))
    total = (
        psi_at(order, beyond)
        .times(extended(count))
        .plus(psi_between(order, last, beyond, step).times(extended(last.value - 1)))
    )
    return total.plus(psi_between(order - 1, last, beyond, step).by(order)) if order else total.minus(extended(count))
