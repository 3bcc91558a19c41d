"""ln Γ and ln G to 30 digits, in double-double arithmetic.

The range is that of doubles. Below about 1e-290 a low part underflows, and digits go with it.
"""

from __future__ import annotations

from typing import Any

from .. import _catalogue
from ._array import DoubleDouble, evaluate

__all__ = ["DoubleDouble", "logbarnesg", "loggamma"]


def loggamma(z: Any, lo: Any = None) -> DoubleDouble:
    """ln Γ(z) to a relative error of 1e-30, with the branch and special values of `lngamma.loggamma`.

    Parameters
    ----------
    z : array_like
        Anything that `DoubleDouble` accepts. Nothing is rounded to double on the way.
    lo : array_like, optional
        A low part to add to z. In `@njit` code both are needed, and the result is a tuple (hi, lo).

    Examples
    --------
    >>> print(f"{lngamma.quad.loggamma('0.1'):.28e}")
    2.2527126517342059598697016464e+0
    """
    return evaluate("quad_loggamma", z if lo is None else DoubleDouble(z, lo))


def logbarnesg(z: Any, lo: Any = None) -> DoubleDouble:
    """ln G(z) to a relative error of 2e-30, with the branch and special values of `lngamma.logbarnesg`.

    The parameters are those of `loggamma`.

    Examples
    --------
    >>> print(f"{lngamma.quad.logbarnesg(4):.28e}")
    6.9314718055994530941723212146e-1
    """
    return evaluate("quad_logbarnesg", z if lo is None else DoubleDouble(z, lo))


_catalogue.allow_in_jit(loggamma, "quad_loggamma")
_catalogue.allow_in_jit(logbarnesg, "quad_logbarnesg")
