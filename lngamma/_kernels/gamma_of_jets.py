"""ln Γ of a wide jet, in double-double."""

from __future__ import annotations

from .._arithmetic import Jet, Number
from .plane.psi import digamma_dd, trigamma_dd


def log_gamma_through(z: Number, value: Number) -> Number:
    """To the second order, from the value at its constant term. For any other number it is that value."""
    if not isinstance(z, Jet):
        return value
    if sum(z.orders) > 2:
        raise NotImplementedError("ln Γ of a jet has only first and second derivatives")
    return z.through([value, digamma_dd(z.constant), trigamma_dd(z.constant).scaled(0.5)])
