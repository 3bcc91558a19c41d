"""exp, log and 1/z at any size in double-double, of real and complex numbers and of wide jets."""

from __future__ import annotations

from .._arithmetic import Jet, Number, constant_of, routine, widened
from . import scaling
from .exponential import exp_in_double_double
from .graded import renormalised
from .logarithm import log_anywhere

_exp = routine(exp_in_double_double)


def exp(t: Number) -> Number:
    value = _exp(renormalised(widened(constant_of(t))))
    return t.growth() * value if isinstance(t, Jet) else value


def log(z: Number) -> Number:
    """The principal value, or ln |z| of a real number."""
    value = log_anywhere(renormalised(widened(constant_of(z))))
    return z.like(z * reciprocal(z.constant)).at(1).log_change() + value if isinstance(z, Jet) else value


def reciprocal(z: Number) -> Number:
    value = renormalised(scaling.reciprocal(widened(constant_of(z))))
    if not isinstance(z, Jet):
        return value
    return z.like(z * value).through([(-1) ** k for k in range(sum(z.orders) + 1)]) * value
