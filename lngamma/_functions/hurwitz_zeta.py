"""Hurwitz's zeta function and its derivatives."""

from __future__ import annotations

from .._arithmetic import (
    DD,
    Complex,
    Number,
    Orders,
    WideJet,
    cases,
    maximum,
    minimum,
    select,
    sign,
    without_negative_zero,
)
from .._elementary.constants import INF, NAN
from .._elementary.scaling import is_integer
from .._kernels.poles import is_pole, undefined
from .._kernels.zeta.any_order import hurwitz
from .._kernels.zeta.moderate import is_moderate, moderate_zeta

HIGHEST = 2.0**80  # from this |s| on, the modulus of every power is 0, 1 or infinite


def hurwitz_zeta(s: Number, q: Number) -> Number:
    upper = _upper(q)
    quick = cases((~is_moderate(s, upper), NAN), otherwise=lambda: moderate_zeta(s, upper))
    return _on_its_side(cases((quick.is_nan, lambda: _anywhere((0, 0), s, upper)), otherwise=quick), q)


def hurwitz_derivative(orders: Orders, s: Number, q: Number) -> Number:
    return _on_its_side(_anywhere(orders, s, _upper(q)), q)


def _upper(q: Number) -> Number:
    return Complex(q.re, abs(q.im)) if isinstance(q, Complex) else q


def _on_its_side(value: Number, q: Number) -> Number:
    """By conjugation. On the cut the sign of zero picks the side."""
    value = without_negative_zero(value)
    return Complex(value.re, value.im.scaled(sign(q.im))) if isinstance(q, Complex) else value


def _anywhere(orders: Orders, s: Number, q: Number) -> Number:
    in_s, in_q = orders
    is_real, is_value = not isinstance(q, Complex), orders == (0, 0)
    # The order of ζ in this derivative. At s = 0, −1, … the function is a polynomial in q, and has no poles.
    order, is_polynomial = s + in_q, is_pole(s)
    at_a_pole = is_pole(q) & ((order >= 0) if in_s else (order > 0) & ~is_polynomial)
    at_a_pole |= s.equals(1)
    on_the_axis = q.im.equals(0) & (q.re > 0)
    bounded = DD(minimum(maximum(s, -HIGHEST), HIGHEST))
    has_no_value = s.is_nan | q.is_nan | s.equals(-INF)
    if is_real:  # a negative base has a real power only at an integer s, and as in SciPy +inf counts as even
        is_negative = (q < 0) & ~at_a_pole
        has_no_value |= is_negative if in_s else is_negative & ~is_integer(bounded)
    else:
        has_no_value |= s.equals(INF) & ~on_the_axis

    def at_infinity() -> Number:
        vanishes = (order > 1) & ((q.re > -INF) | ~q.im.is_finite)
        return select(vanishes, 0, select(on_the_axis, -INF, undefined(q)) if is_value else undefined(q))

    def ordinary() -> Number:
        value = hurwitz(WideJet.variable((in_s,), 0, bounded) if in_s else bounded, q, in_q)
        return select(value.is_nan, undefined(q), value)

    return cases(
        (has_no_value, undefined(q)),
        (at_a_pole, INF if is_real and is_value else undefined(q)),
        (~q.is_finite, at_infinity),
        otherwise=ordinary,
    )
