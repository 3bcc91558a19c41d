"""ln Γ and ln G to 30 digits, in double-double arithmetic.

Input with more digits, such as decimal text, is rounded to double-double, which costs relative accuracy beside the
zeros at 1 and 2. The range is that of doubles. Below about 1e-290 a low part underflows, and digits go with it.
"""

from __future__ import annotations

from typing import Any

from .. import _catalogue
from ._array import DoubleDouble, evaluate

__all__ = ["DoubleDouble", "logbarnesg", "logbarnesg_pair", "loggamma", "loggamma_pair"]
_PAIR = ("dd->dd", "DD->DD")

loggamma_pair = _catalogue.declare(
    "quad:quad_loggamma",
    _PAIR,
    """ln Γ(hi + lo) as a tuple (hi, lo) of doubles. It means the same in Python and in `@njit` code.

    Examples
    --------
    >>> hi, lo = lngamma.quad.loggamma_pair(3.0, 0.0)
    >>> print(hi, f"{lo:.6e}")
    0.6931471805599453 2.319047e-17
    """,
    __name__,
    "loggamma_pair",
)

logbarnesg_pair = _catalogue.declare(
    "quad:quad_logbarnesg",
    _PAIR,
    """ln G(hi + lo) as a tuple (hi, lo) of doubles. It means the same in Python and in `@njit` code.

    Examples
    --------
    >>> hi, lo = lngamma.quad.logbarnesg_pair(4.0, 0.0)
    >>> print(hi, f"{lo:.6e}")
    0.6931471805599453 2.319047e-17
    """,
    __name__,
    "logbarnesg_pair",
)


def loggamma(z: Any, lo: Any = None) -> DoubleDouble:
    """ln Γ(z) to a relative error of 1e-30, with the branch and special values of `lngamma.loggamma`.

    Parameters
    ----------
    z : array_like
        Anything that `DoubleDouble` accepts. It is rounded to double-double, never to double.
    lo : array_like, optional
        A low part to add to z. For `@njit` code, see `loggamma_pair`.

    Examples
    --------
    >>> print(f"{lngamma.quad.loggamma('0.1'):.28e}")
    2.2527126517342059598697016464e+0
    """
    return evaluate(loggamma_pair, z if lo is None else DoubleDouble(z, lo))


def logbarnesg(z: Any, lo: Any = None) -> DoubleDouble:
    """ln G(z) to a relative error of 2e-30, with the branch and special values of `lngamma.logbarnesg`.

    The parameters are those of `loggamma`.

    Examples
    --------
    >>> print(f"{lngamma.quad.logbarnesg(4):.28e}")
    6.9314718055994530941723212146e-1
    """
    return evaluate(logbarnesg_pair, z if lo is None else DoubleDouble(z, lo))


_catalogue.allow_in_jit(loggamma, "quad_loggamma")
_catalogue.allow_in_jit(logbarnesg, "quad_logbarnesg")
