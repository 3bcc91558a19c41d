"""ln Γ and ln G to 30 digits, in double-double arithmetic.

Input with more digits, such as decimal text, is rounded to double-double, which costs relative accuracy near the
zeros at 1 and 2. The range is that of doubles. Below about 1e-290 a low part underflows, and digits go with it.
"""

from __future__ import annotations

from typing import Any

from .. import _catalogue
from ._array import DoubleDouble, evaluate

__all__ = ["DoubleDouble", "logbarnesg", "logbarnesg_pair", "loggamma", "loggamma_pair"]
_PAIR = ("dd->dd", "DD->DD")
_PAIR_TEXT = """{name}_pair(hi, lo, /)

    {value}(hi + lo) to 30 digits, as a pair of doubles. It means the same in Python and in `@njit` code.

    Parameters
    ----------
    hi, lo : array_like
        The high and low parts of a real or complex argument.

    Returns
    -------
    hi, lo : scalar or ndarray
        The parts of the result.

    See Also
    --------
    {name} : The branch, the accuracy and the references.

    Examples
    --------
    >>> hi, lo = lngamma.quad.{name}_pair({argument}, 0.0)
    >>> print(hi, f"{{lo:.6e}}")  # ln 2
    0.6931471805599453 2.319047e-17
    """

loggamma_pair = _catalogue.register(
    "quad:quad_loggamma",
    _PAIR,
    _PAIR_TEXT.format(name="loggamma", value="ln Γ", argument=3.0),
    __name__,
    "loggamma_pair",
)
"""ln Γ(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""

logbarnesg_pair = _catalogue.register(
    "quad:quad_logbarnesg",
    _PAIR,
    _PAIR_TEXT.format(name="logbarnesg", value="ln G", argument=4.0),
    __name__,
    "logbarnesg_pair",
)
"""ln G(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""


def loggamma(z: Any, lo: Any = None) -> DoubleDouble:
    """The principal branch of ln Γ(z), to 30 digits.

    Parameters
    ----------
    z : array_like
        Anything that `DoubleDouble` accepts. It is rounded to double-double, never to double.
    lo : array_like, optional
        A low part to add to z. For `@njit` code, see `loggamma_pair`.

    Returns
    -------
    DoubleDouble
        Of the shape of z, with the branch and the special values of `lngamma.loggamma`.

    See Also
    --------
    loggamma_pair, lngamma.loggamma

    Notes
    -----
    The relative error is at most 1e-30.

    References
    ----------
    A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
    doi:10.1016/j.cam.2026.117756.

    Examples
    --------
    >>> print(f"{lngamma.quad.loggamma('0.1'):.28e}")
    2.2527126517342059598697016464e+0
    """
    return evaluate(loggamma_pair, z if lo is None else DoubleDouble(z, lo))


def logbarnesg(z: Any, lo: Any = None) -> DoubleDouble:
    """ln G(z), the logarithm of Barnes' G-function, to 30 digits.

    Parameters
    ----------
    z, lo : array_like
        As for `loggamma`.

    Returns
    -------
    DoubleDouble
        Of the shape of z, with the branch and the special values of `lngamma.logbarnesg`.

    See Also
    --------
    logbarnesg_pair, lngamma.logbarnesg

    Notes
    -----
    The relative error is at most 2e-30.

    References
    ----------
    A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
    doi:10.1016/j.cam.2026.117756.

    Examples
    --------
    >>> print(f"{lngamma.quad.logbarnesg(4):.28e}")
    6.9314718055994530941723212146e-1
    """
    return evaluate(logbarnesg_pair, z if lo is None else DoubleDouble(z, lo))


_catalogue.allow_in_jit(loggamma, "quad_loggamma")
_catalogue.allow_in_jit(logbarnesg, "quad_logbarnesg")
