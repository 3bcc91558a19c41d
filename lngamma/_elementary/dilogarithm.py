"""The dilogarithm in the closed unit disc, for the reflection of ln G."""

from __future__ import annotations

from .._arithmetic import Mask, Number, select
from .constants import PI
from .polynomials import coefficients_of, polynomials


def dilogarithm(log_q: Number, log_complement: Number, near_one: Mask) -> Number:
    """Li₂(q) from ln q and ln(1 − q); `near_one` says that Re q > 1/2.

    Li₂(1 − exp(−u)) is a Bernoulli series in u. Near 1, Euler's reflection
    (DLMF 25.12.6) swaps q and 1 − q, which keeps |u| within π/3.
    """
    u = -select(near_one, log_q, log_complement)
    square = u * u
    (odd_part,) = polynomials([coefficients_of("dilogarithm", u.precision)], square)
    series = u * odd_part - square.scaled(0.25)
    return select(near_one, PI * PI / 6 - log_q * log_complement - series, series)
