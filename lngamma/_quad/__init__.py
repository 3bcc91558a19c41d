"""The functions of `lngamma.quad`."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _catalogue
from ._array import DoubleDouble, evaluate

_PUBLIC = "lngamma.quad"  # where pickle finds them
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
    >>> print(hi, f"{{lo:.6e}}")
    {printed}
    """


def _pair(name: str, value: str, argument: float, printed: str) -> np.ufunc:
    text = _PAIR_TEXT.format(name=name, value=value, argument=argument, printed=printed)
    return _catalogue.register(f"quad:quad_{name}", _PAIR, text, _PUBLIC, f"{name}_pair")


loggamma_pair = _pair("loggamma", "ln Γ", 3.0, "0.6931471805599453 2.319047e-17")
"""ln Γ(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""

logbarnesg_pair = _pair("logbarnesg", "ln G", 4.0, "0.6931471805599453 2.319047e-17")
"""ln G(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""

gamma_pair = _pair("gamma", "Γ", 0.5, "1.772453850905516 -7.666586e-17")
"""Γ(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""

barnesg_pair = _pair("barnesg", "G", 6.0, "288.0 0.000000e+00")
"""G(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""

digamma_pair = _pair("digamma", "ψ", 1.0, "-0.5772156649015329 4.942915e-18")
"""ψ(hi + lo) to 30 digits, as a pair (hi, lo) of doubles. It also works in `@njit` code."""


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
    A. Kuznetsov, "Computing the Barnes G-function and the gamma function in the entire complex plane",
    J. Comput. Appl. Math. 411 (2022), 114270.

    A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
    doi:10.1016/j.cam.2026.117756.

    Examples
    --------
    >>> print(f"{lngamma.quad.logbarnesg(4):.28e}")
    6.9314718055994530941723212146e-1
    """
    return evaluate(logbarnesg_pair, z if lo is None else DoubleDouble(z, lo))


def gamma(z: Any, lo: Any = None) -> DoubleDouble:
    """The gamma function, to 30 digits.

    Parameters
    ----------
    z, lo : array_like
        As for `loggamma`.

    Returns
    -------
    DoubleDouble
        Of the shape of z, with the special values of `lngamma.gamma`.

    See Also
    --------
    gamma_pair, loggamma, lngamma.gamma

    Notes
    -----
    It is the exponential of ln Γ, so the relative error is at most 1e-30 times the larger of 1 and the size of ln Γ(z).
    At a positive integer it is the factorial, rounded to double-double.

    Examples
    --------
    >>> print(f"{lngamma.quad.gamma('0.5'):.27e}")
    1.772453850905516027298167483e+0
    """
    return evaluate(gamma_pair, z if lo is None else DoubleDouble(z, lo))


def barnesg(z: Any, lo: Any = None) -> DoubleDouble:
    """Barnes' G-function, to 30 digits.

    Parameters
    ----------
    z, lo : array_like
        As for `loggamma`.

    Returns
    -------
    DoubleDouble
        Of the shape of z, with the special values of `lngamma.barnesg`.

    See Also
    --------
    barnesg_pair, logbarnesg, lngamma.barnesg

    Notes
    -----
    It is the exponential of ln G, so the relative error is at most 2e-30 times the larger of 1 and the size of ln G(z).
    At a positive integer it is the product of factorials, rounded to double-double.

    Examples
    --------
    >>> print(f"{lngamma.quad.barnesg('0.5'):.27e}")
    6.032442812094462061914292245e-1
    """
    return evaluate(barnesg_pair, z if lo is None else DoubleDouble(z, lo))


def digamma(z: Any, lo: Any = None) -> DoubleDouble:
    """The digamma function ψ = Γ′/Γ, to 30 digits.

    Parameters
    ----------
    z, lo : array_like
        As for `loggamma`.

    Returns
    -------
    DoubleDouble
        Of the shape of z, with the special values of `lngamma.digamma`.

    See Also
    --------
    digamma_pair, lngamma.digamma

    Notes
    -----
    The error is at most 2e-30 times the larger of 1 and the size of the result, so near the zeros it is absolute.

    Examples
    --------
    >>> print(f"{lngamma.quad.digamma(1):.27e}")
    -5.772156649015328606065120901e-1
    """
    return evaluate(digamma_pair, z if lo is None else DoubleDouble(z, lo))


for _function in (loggamma, logbarnesg, gamma, barnesg, digamma):
    _function.__module__ = _PUBLIC
    _catalogue.allow_in_jit(_function, f"quad_{_function.__name__}")
