# Written by `make stubs` from lngamma/_declarations. Do not edit.
# mypy: disable-error-code="misc,override,overload-overlap,overload-cannot-match"
from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "phi",
    "phi_prime",
    "loggamma",
    "logbarnesg",
]

class _phi(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The rational function Φ, from which ln G is built.

        ::

            Φ(z) = Σ c/(z + λ)², where Σ c·exp(−λx) approximates
            exp(−x)·(coth(x/2)/2 − 1/x − x/12)/x³ for x ≥ 0

        Parameters
        ----------
        z : array_like
            A real or complex number. The formulas for ln Γ and ln G need Re z ≥ 1/2.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

phi: _phi
"""The rational function Φ, from which ln G is built.

::

    Φ(z) = Σ c/(z + λ)², where Σ c·exp(−λx) approximates
    exp(−x)·(coth(x/2)/2 − 1/x − x/12)/x³ for x ≥ 0

Parameters
----------
z : array_like
    A real or complex number. The formulas for ln Γ and ln G need Re z ≥ 1/2.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    With `phi_prime` it gives ln G(z + 1); the manual has the formula.

See Also
--------
phi_prime, logbarnesg

Notes
-----
The 12 pairs (c, λ) are those of data/gamma-kernel-double.json. With them, the formulas for ln Γ and ln G
have an absolute error of 1.2e-16 before rounding.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> print(f"{lngamma.sums.phi(1.0):.9f}")
-0.000336077
"""

class _phi_prime(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The derivative of Φ, from which ln Γ is built.

        ::

            Φ′(z) = −2·Σ c/(z + λ)³
            ln Γ(z) ≈ (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1)

        Parameters
        ----------
        z : array_like
            A real or complex number. The formulas for ln Γ and ln G need Re z ≥ 1/2.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

phi_prime: _phi_prime
"""The derivative of Φ, from which ln Γ is built.

::

    Φ′(z) = −2·Σ c/(z + λ)³
    ln Γ(z) ≈ (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1)

Parameters
----------
z : array_like
    A real or complex number. The formulas for ln Γ and ln G need Re z ≥ 1/2.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is real for real z.

See Also
--------
phi, loggamma

Notes
-----
The 12 pairs (c, λ) are those of data/gamma-kernel-double.json. With them, the formulas for ln Γ and ln G
have an absolute error of 1.2e-16 before rounding.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> print(f"{lngamma.sums.phi_prime(1.0):.9f}")
0.000325971
"""

class _loggamma(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """ln Γ by the paper's formula in Φ′.

        ::

            ln Γ(z) ≈ (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1) for Re z ≥ 3/2,
            with the recurrence and the reflection formula for the rest of the cut plane

        Parameters
        ----------
        z : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

loggamma: _loggamma
"""ln Γ by the paper's formula in Φ′.

::

    ln Γ(z) ≈ (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1) for Re z ≥ 3/2,
    with the recurrence and the reflection formula for the rest of the cut plane

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The branch and the special values are those of `lngamma.loggamma`.

See Also
--------
phi_prime, logbarnesg

Notes
-----
The error is at most 8 eps of the result or of 1, whichever is larger, so near the zeros
it is absolute. `lngamma.loggamma` is faster, and keeps its digits there.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] A. Kuznetsov, "Computing the Barnes G-function and the gamma function in the entire complex plane",
       J. Comput. Appl. Math. 411 (2022), 114270.
.. [2] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> print(f"{lngamma.sums.loggamma(1 + 2j):.12f}")
-1.876078786431+0.129646316310j
"""

class _logbarnesg(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """ln G by the paper's formula in Φ and Φ′.

        ::

            ln G(z) ≈ (z²/2 − z + 5/12)·ln z − 3z²/4 + (z − 1)·ln(2π)/2 + z + 1/12 − ln A
            − 1/(12z) + Φ(z − 1) − (z − 1)·Φ′(z − 1) for Re z ≥ 3/2,
            with the recurrence and the reflection formula for the rest of the cut plane

        Parameters
        ----------
        z : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

logbarnesg: _logbarnesg
"""ln G by the paper's formula in Φ and Φ′.

::

    ln G(z) ≈ (z²/2 − z + 5/12)·ln z − 3z²/4 + (z − 1)·ln(2π)/2 + z + 1/12 − ln A
    − 1/(12z) + Φ(z − 1) − (z − 1)·Φ′(z − 1) for Re z ≥ 3/2,
    with the recurrence and the reflection formula for the rest of the cut plane

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The branch and the special values are those of `lngamma.logbarnesg`.

See Also
--------
phi, phi_prime, loggamma

Notes
-----
The error is at most 16 eps of the result or of 1, whichever is larger, so near the zeros
it is absolute. `lngamma.logbarnesg` is faster, and keeps its digits there.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] A. Kuznetsov, "Computing the Barnes G-function and the gamma function in the entire complex plane",
       J. Comput. Appl. Math. 411 (2022), 114270.
.. [2] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> print(f"{lngamma.sums.logbarnesg(10 + 20j):.6f}")
-452.057343+121.014357j
"""
