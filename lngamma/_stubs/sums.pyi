# Written by `make stubs` from lngamma/_family. Do not edit.
# mypy: disable-error-code="misc,override,overload-overlap,overload-cannot-match"
from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "phi",
    "phi_prime",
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
