"""The limits of the incomplete functions' derivatives at the edges of their domains.

Near x = 0 the lower tail is c·xᵃ·(1 − a·d·x/(a + 1) + ...), with d = b − 1 for the beta distribution and d = 1 for the
gamma distribution. The tables here follow from that. They give the limits up to the second order, and those of higher
orders that are 0; any other is NaN. A `finite` argument is the derivative just inside the domain, which stands for a
limit that has no short formula.
"""

from __future__ import annotations

from typing import NamedTuple

from ..._arithmetic import Number, Operand, Orders, select
from ..._elementary.constants import INF, NAN

INSIDE = 2.0**-200  # this far from an edge, relative to its scale, a derivative has reached a finite limit


class Start(NamedTuple):
    """A lower tail's behaviour at x = 0."""

    a: Number
    b: Number | None = None  # None for the gamma distribution

    @property
    def slope(self) -> Operand:
        """c, if a is 1."""
        return 1 if self.b is None else self.b

    @property
    def bend(self) -> Operand:
        """d."""
        return 1 if self.b is None else self.b - 1


def _split(orders: Orders) -> tuple[int, int, int]:
    """The orders in a, in b and in the last argument."""
    return orders[0], sum(orders[1:-1]), orders[-1]


def _by_shape(a: Number, turn: float, below: Operand, at: Operand, above: Operand) -> Number:
    return select(a < turn, below, select(a > turn, above, at))


def tail_at_0(orders: Orders, start: Start) -> Number:
    """The lower tail's."""
    (in_a, in_b, in_x), (a, b) = _split(orders), start
    if not in_x:
        return a.like(0)
    if sum(orders) > 2:
        return select(a > in_x, 0, NAN)
    if in_x == 1:
        return _by_shape(a, 1, *((-INF, -INF) if in_a else (INF, 1 if in_b else start.slope)), 0)
    curved = _by_shape(a, 2, INF, 1 if b is None else b * (b + 1), 0)
    return _by_shape(a, 1, -INF, -start.slope * start.bend, curved)


def log_upper_at_0(orders: Orders, start: Start) -> Number:
    """ln(1 − T) differs from −T only where the square of T's slope counts."""
    limit = -tail_at_0(orders, start)
    return (
        select(start.a.equals(1), 0 if start.b is None else -start.b, limit) if _split(orders) == (0, 0, 2) else limit
    )


def log_lower_at_0(orders: Orders, start: Start, finite: Number) -> Number:
    in_a, in_b, in_x = _split(orders)
    if in_b:
        return finite if not in_x else -start.a / (start.a + 1) if sum(orders) == 2 else finite.like(NAN)
    if in_a > 1:
        return finite.like(NAN) if in_x else finite
    return finite.like(INF * (-1) ** (in_x + 1))


def log_upper_gamma_at_infinity(orders: Orders, finite: Number) -> Number:
    """It tends to (a − 1)·ln x − x − ln Γ(a)."""
    limits: dict[Orders, float] = {(1, 0): INF, (0, 1): -1}
    return finite if orders == (2, 0) else finite.like(limits.get(orders, 0))


def at_shape_0(orders: Orders, place: int, is_log_of_0: bool, finite: Number) -> Number:
    """One tail is 1 there, and the other vanishes in proportion to the shape, which is the argument at `place`."""
    if not is_log_of_0:
        return finite if orders[place] else finite.like(0)
    return finite.like(INF * (-1) ** (orders[place] + 1)) if orders[place] == sum(orders) else finite


def quantile_at_0(orders: Orders, start: Start, curvature: Number) -> Number:
    """The lower quantile's, which begins as (p/c) to the power 1/a. `curvature` is 2/c², if a is 1/2."""
    (in_a, in_b, in_p), (a, b) = _split(orders), start
    if not in_p:
        return a.like(0)
    inverse = a.like(1) / start.slope
    if in_p == 1:
        return _by_shape(a, 1, 0, *((INF, INF) if in_a else (-inverse * inverse, -INF) if in_b else (inverse, INF)))
    return _by_shape(
        a, 1, _by_shape(a, 0.5, 0, curvature, INF), inverse if b is None else inverse * (1 - inverse), -INF
    )


def gamma_quantile_at_infinity(orders: Orders, trigamma: Number) -> Number:
    """The upper quantile's, which tends to t + (a − 1)·ln t − ln Γ(a) with t = −ln p."""
    return -trigamma if orders == (2, 0) else trigamma.like(INF * (-1) ** orders[1])
