# Written by `make stubs` from lngamma/_declarations. Do not edit.
# mypy: disable-error-code="misc,override,overload-overlap,overload-cannot-match"
from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "loggamma",
    "gammaln",
    "gammasgn",
    "gamma",
    "rgamma",
    "digamma",
    "psi",
    "polygamma",
    "multigammaln",
    "digammainv",
    "stirling_remainder",
    "log_minus_digamma",
    "logbarnesg",
    "barnesg",
    "barnesgln",
    "hurwitz_zeta",
    "log_double_gamma",
    "poch",
    "gamma_ratio",
    "beta",
    "betaln",
    "pochln",
    "digamma_difference",
    "binom",
    "binomln",
    "gammainc",
    "log_gammainc",
    "gammaincinv",
    "gammaincc",
    "log_gammaincc",
    "gammainccinv",
    "gamma_upper",
    "betainc",
    "log_betainc",
    "betaincinv",
    "betaincc",
    "log_betaincc",
    "betainccinv",
]

class _loggamma(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The principal branch of the logarithm of the gamma function.

        ::

            ln Γ(z), with ln Γ(z + 1) = ln Γ(z) + ln z and ln Γ(1) = 0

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
"""The principal branch of the logarithm of the gamma function.

::

    ln Γ(z), with ln Γ(z + 1) = ln Γ(z) + ln z and ln Γ(1) = 0

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is analytic off the negative real axis, where the sign of a zero imaginary part picks
    the side of the cut. Real input gives NaN below 0 and +inf at 0. A complex pole gives NaN.

See Also
--------
gammaln, gamma, logbarnesg, pochln

Notes
-----
The error is at most 0.6 ulp for real z, and 2.5 eps for complex z.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2
.. [2] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> print(f"{lngamma.loggamma(1 + 2j):.12f}")
-1.876078786431+0.129646316310j
>>> print(f"{lngamma.loggamma(complex(-2.5, -0.0)):.12f}")
-0.056243716498+9.424777960769j
"""

class _gammaln(np.ufunc):
    @overload
    def __call__(self, x: float, /) -> np.float64:
        """The logarithm of the absolute value of the gamma function.

        ::

            ln |Γ(x)|

        Parameters
        ----------
        x : array_like
            Any real number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gammaln: _gammaln
"""The logarithm of the absolute value of the gamma function.

::

    ln |Γ(x)|

Parameters
----------
x : array_like
    Any real number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is +inf at the poles 0, −1, −2, …

See Also
--------
gammasgn, loggamma, pochln, betaln

Notes
-----
The error is at most 0.6 ulp, also near the zeros. A float32 result is correctly rounded.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> print(f"{lngamma.gammaln(-2.5):.12f}")
-0.056243716498
"""

class _gammasgn(np.ufunc):
    @overload
    def __call__(self, x: float, /) -> np.float64:
        """The sign of the gamma function.

        ::

            Γ(x)/|Γ(x)|

        Parameters
        ----------
        x : array_like
            Any real number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gammasgn: _gammasgn
"""The sign of the gamma function.

::

    Γ(x)/|Γ(x)|

Parameters
----------
x : array_like
    Any real number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is 1 or −1. At ±0 it is the sign of that zero, and at the other poles NaN.

See Also
--------
gammaln, gamma

Notes
-----
The result is exact.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> lngamma.gammasgn([2.0, -0.5, -1.5])
array([ 1., -1.,  1.])
"""

class _gamma(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The gamma function.

        ::

            Γ(z) = ∫ t^(z − 1)·exp(−t) dt over t > 0,
            for Re z > 0, and its analytic continuation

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

gamma: _gamma
"""The gamma function.

::

    Γ(z) = ∫ t^(z − 1)·exp(−t) dt over t > 0,
    for Re z > 0, and its analytic continuation

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is ±inf at a real ±0, and NaN at the other poles. It overflows above 171.62.

See Also
--------
rgamma, loggamma, gammaln, gamma_ratio

Notes
-----
The error is at most 0.6 ulp for real z, and 4 eps for complex z up to a size of about 1e14.
At a positive integer, Γ is the correctly rounded factorial.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> lngamma.gamma([5.0, 0.5])
array([24.        ,  1.77245385])
"""

class _rgamma(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The reciprocal of the gamma function.

        ::

            1/Γ(z)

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

rgamma: _rgamma
"""The reciprocal of the gamma function.

::

    1/Γ(z)

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is an entire function, with zeros at 0, −1, −2, …

See Also
--------
gamma, gamma_ratio

Notes
-----
The error is at most 0.6 ulp for real z, and 4 eps for complex z up to a size of about 1e14.
At a positive integer, Γ is the correctly rounded factorial.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> lngamma.rgamma([3.0, -2.0])
array([0.5, 0. ])
"""

class _digamma(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The digamma function, also named `psi`.

        ::

            ψ(z) = Γ′(z)/Γ(z)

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

digamma: _digamma
"""The digamma function, also named `psi`.

::

    ψ(z) = Γ′(z)/Γ(z)

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is ∓inf at a real ±0, and NaN at the other poles.

See Also
--------
polygamma, digammainv, digamma_difference, log_minus_digamma

Notes
-----
The error is at most 0.6 ulp for real z, and 16 eps for complex z. Near the zeros below −64 it is
absolute, about 1e-29.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> print(f"{lngamma.digamma(1.0):.12f}")
-0.577215664902
"""

psi: _digamma
"""The digamma function, also named `psi`.

::

    ψ(z) = Γ′(z)/Γ(z)

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is ∓inf at a real ±0, and NaN at the other poles.

See Also
--------
polygamma, digammainv, digamma_difference, log_minus_digamma

Notes
-----
The error is at most 0.6 ulp for real z, and 16 eps for complex z. Near the zeros below −64 it is
absolute, about 1e-29.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> print(f"{lngamma.digamma(1.0):.12f}")
-0.577215664902
"""

class _polygamma(np.ufunc):
    @overload
    def __call__(self, n: float, z: float, /) -> np.float64:
        """The polygamma function: a derivative of the digamma function.

        ::

            ψ⁽ⁿ⁾(z) = dⁿψ(z)/dzⁿ

        Parameters
        ----------
        n : array_like
            The order, an integer n ≥ 0.
        z : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, n: float, z: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, n: NDArray[Any] | Sequence[float], z: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: NDArray[Any] | Sequence[float] | float, z: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: ArrayLike, z: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

polygamma: _polygamma
"""The polygamma function: a derivative of the digamma function.

::

    ψ⁽ⁿ⁾(z) = dⁿψ(z)/dzⁿ

Parameters
----------
n : array_like
    The order, an integer n ≥ 0.
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is NaN if the order is negative or not an integer.

See Also
--------
digamma

Notes
-----
The error is at most 0.6 ulp for n = 1 and real z, and otherwise 16 eps. Off the real axis and
left of Re z = 1/2, it is relative to the result or to 1, whichever is larger.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.15, https://dlmf.nist.gov/5.15

Examples
--------
>>> print(f"{lngamma.polygamma(1, 1 + 1j):.12f}")
0.463000096623-0.794233542759j
"""

class _multigammaln(np.ufunc):
    @overload
    def __call__(self, a: float, d: float, /) -> np.float64:
        """The logarithm of the multivariate gamma function.

        ::

            ln Γ_d(a) = d(d − 1)/4·ln π + Σ ln Γ(a − j/2), over j = 0, …, d − 1

        Parameters
        ----------
        a : array_like
            A real or complex number with Re a > (d − 1)/2.
        d : array_like
            The dimension, an integer d ≥ 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: complex, d: float, /) -> np.complex128: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex], d: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex] | complex, d: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, d: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

multigammaln: _multigammaln
"""The logarithm of the multivariate gamma function.

::

    ln Γ_d(a) = d(d − 1)/4·ln π + Σ ln Γ(a − j/2), over j = 0, …, d − 1

Parameters
----------
a : array_like
    A real or complex number with Re a > (d − 1)/2.
d : array_like
    The dimension, an integer d ≥ 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is NaN outside the domain.

See Also
--------
gammaln, logbarnesg

Notes
-----
The error is at most 8 eps for real a, and 16 eps for complex a. The time is bounded for any d.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §35.3, https://dlmf.nist.gov/35.3

Examples
--------
>>> print(f"{lngamma.multigammaln(3.0, 4):.12f}")
4.291237470946
"""

class _digammainv(np.ufunc):
    @overload
    def __call__(self, y: float, /) -> np.float64:
        """The inverse of the digamma function on the positive axis.

        ::

            the x > 0 with ψ(x) = y

        Parameters
        ----------
        y : array_like
            Any real number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, y: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, y: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

digammainv: _digammainv
"""The inverse of the digamma function on the positive axis.

::

    the x > 0 with ψ(x) = y

Parameters
----------
y : array_like
    Any real number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is 0 at −inf, and overflows above y = 709.78.

See Also
--------
digamma

Notes
-----
The error is at most 1 eps.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] T. P. Minka, "Estimating a Dirichlet distribution" (2000), appendix C.

Examples
--------
>>> print(f"{lngamma.digammainv(0.0):.12f}")
1.461632144968
"""

class _stirling_remainder(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The remainder of Stirling's formula, also known as Binet's function.

        ::

            ln Γ(z) − (z − 1/2)·ln z + z − ln(2π)/2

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

stirling_remainder: _stirling_remainder
"""The remainder of Stirling's formula, also known as Binet's function.

::

    ln Γ(z) − (z − 1/2)·ln z + z − ln(2π)/2

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    Real input gives NaN below 0 and +inf at 0. The branch cut is that of `loggamma`.

See Also
--------
loggamma, log_minus_digamma

Notes
-----
The error is at most 4 eps for real z, and 16 eps for complex z. Near the complex zeros,
which lie just above and below each pole, it is relative to 1/|z|.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.11, https://dlmf.nist.gov/5.11

Examples
--------
>>> print(f"{lngamma.stirling_remainder(1e20):.12e}")
8.333333333333e-22
"""

class _log_minus_digamma(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The logarithm minus the digamma function, without cancellation.

        ::

            ln z − ψ(z)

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

log_minus_digamma: _log_minus_digamma
"""The logarithm minus the digamma function, without cancellation.

::

    ln z − ψ(z)

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    Real input gives NaN below 0 and +inf at 0. The branch cut is that of `loggamma`.

See Also
--------
digamma, stirling_remainder

Notes
-----
The error is at most 4 eps for real z, and 16 eps for complex z. Near the complex zeros,
which lie just above and below each pole, it is relative to 1/|z|.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.11, https://dlmf.nist.gov/5.11

Examples
--------
>>> print(f"{lngamma.log_minus_digamma(2e16):.12e}")
2.500000000000e-17
"""

class _logbarnesg(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """The logarithm of Barnes' G-function.

        ::

            ln G(z), with ln G(z + 1) = ln G(z) + ln Γ(z) and ln G(1) = 0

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
"""The logarithm of Barnes' G-function.

::

    ln G(z), with ln G(z + 1) = ln G(z) + ln Γ(z) and ln G(1) = 0

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is analytic off the negative real axis, with the branch cut of `loggamma`, and so is not
    `log(barnesg(z))`. Real input gives NaN below 0. At the zeros of G its real part is −inf.

See Also
--------
barnesg, barnesgln, loggamma

Notes
-----
The error is at most 0.6 ulp for real z, and 3 eps for complex z.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.17, https://dlmf.nist.gov/5.17
.. [2] A. Kuznetsov, "Computing the Barnes G-function and the gamma function in the entire complex plane",
       J. Comput. Appl. Math. 411 (2022), 114270.
.. [3] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> print(f"{lngamma.logbarnesg(10 + 20j):.6f}")
-452.057343+121.014357j
"""

class _barnesg(np.ufunc):
    @overload
    def __call__(self, z: float, /) -> np.float64:
        """Barnes' G-function.

        ::

            G(z), with G(z + 1) = Γ(z)·G(z) and G(1) = 1, so that G(n) = 1!·2!···(n − 2)!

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

barnesg: _barnesg
"""Barnes' G-function.

::

    G(z), with G(z + 1) = Γ(z)·G(z) and G(1) = 1, so that G(n) = 1!·2!···(n − 2)!

Parameters
----------
z : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is an entire function, with zeros at 0, −1, −2, …

See Also
--------
logbarnesg, barnesgln, gamma

Notes
-----
The error is at most 4 eps, up to a size of z of about 2e7.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.17, https://dlmf.nist.gov/5.17
.. [2] A. Kuznetsov, "Computing the Barnes G-function and the gamma function in the entire complex plane",
       J. Comput. Appl. Math. 411 (2022), 114270.
.. [3] A. Kuznetsov and A. Mohammadioroojeh, "Approximating functions on R+ by exponential sums",
       doi:10.1016/j.cam.2026.117756.

Examples
--------
>>> lngamma.barnesg([0.0, 4.0, 5.0, 6.0])
array([  0.,   2.,  12., 288.])
"""

class _barnesgln(np.ufunc):
    @overload
    def __call__(self, x: float, /) -> np.float64:
        """The logarithm of the absolute value of Barnes' G-function.

        ::

            ln |G(x)|

        Parameters
        ----------
        x : array_like
            Any real number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

barnesgln: _barnesgln
"""The logarithm of the absolute value of Barnes' G-function.

::

    ln |G(x)|

Parameters
----------
x : array_like
    Any real number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is −inf at the zeros of G, which are 0, −1, −2, …

See Also
--------
logbarnesg, barnesg, gammaln

Notes
-----
The error is at most 0.6 ulp. Near its own zeros on the negative axis it is absolute, about 1e-27.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.17, https://dlmf.nist.gov/5.17

Examples
--------
>>> print(f"{lngamma.barnesgln(4.0):.12f}")
0.693147180560
"""

class _hurwitz_zeta(np.ufunc):
    @overload
    def __call__(self, s: float, q: float, /) -> np.float64:
        """Hurwitz's zeta function.

        ::

            ζ(s, q) = Σ (q + k)^(−s) over k = 0, 1, …,
            with principal powers, for s > 1, and its analytic continuation in s

        Parameters
        ----------
        s : array_like
            Any real number.
        q : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, s: float, q: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, s: NDArray[Any] | Sequence[float], q: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, s: NDArray[Any] | Sequence[float] | float, q: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, s: ArrayLike, q: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

hurwitz_zeta: _hurwitz_zeta
"""Hurwitz's zeta function.

::

    ζ(s, q) = Σ (q + k)^(−s) over k = 0, 1, …,
    with principal powers, for s > 1, and its analytic continuation in s

Parameters
----------
s : array_like
    Any real number.
q : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is analytic in q off the negative real axis, where the sign of a zero imaginary part picks
    the side of the cut. A real q < 0 gives NaN unless s is an integer. The poles are at s = 1, and for s > 0 at
    q = 0, −1, −2, …; there a real result is +inf and a complex one NaN. ζ overflows below s = −260, except
    next to its zeros; there, and anywhere below s = −350, the result can be NaN.

See Also
--------
polygamma, digamma, log_double_gamma

Notes
-----
The error is at most 2 eps for real q, and 4 eps for complex q. Near the zeros it is relative to the
size of the nearest terms; the manual has the rule. The time is bounded for any input.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §25.11, https://dlmf.nist.gov/25.11

Examples
--------
>>> print(f"{lngamma.hurwitz_zeta(-1, 1):.12f}")
-0.083333333333
>>> print(f"{lngamma.hurwitz_zeta(1.5, 0.5 + 2j):.12f}")
1.008458748693-1.008414925672j
"""

class _log_double_gamma(np.ufunc):
    @overload
    def __call__(self, z: float, b: float, /) -> np.float64:
        """The logarithm of Barnes' double gamma function, with the periods b and 1/b.

        ::

            ln Γ_b(z), with ln Γ_b(Q/2) = 0 for Q = b + 1/b, and for both b and 1/b
            ln Γ_b(z + b) = ln Γ_b(z) − ln Γ(bz) + (bz − 1/2)·ln b + ln(2π)/2

        Parameters
        ----------
        z : array_like
            Any real or complex number.
        b : array_like
            A real or complex number with Re b > 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, b: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], b: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex] | complex, b: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, b: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

log_double_gamma: _log_double_gamma
"""The logarithm of Barnes' double gamma function, with the periods b and 1/b.

::

    ln Γ_b(z), with ln Γ_b(Q/2) = 0 for Q = b + 1/b, and for both b and 1/b
    ln Γ_b(z + b) = ln Γ_b(z) − ln Γ(bz) + (bz − 1/2)·ln b + ln(2π)/2

Parameters
----------
z : array_like
    Any real or complex number.
b : array_like
    A real or complex number with Re b > 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The poles are at z = −mb − n/b for m, n = 0, 1, … For real b the result is analytic off the negative
    real axis, with the conventions of `loggamma`: real input gives NaN below 0 and +inf at 0, and a complex pole
    gives NaN. For complex b it is analytic off the wedge that the poles fill, and inside that it is a logarithm of
    Γ_b. It is NaN where the recurrence would take over 10000 steps, as far to the left near the cut.

See Also
--------
logbarnesg, loggamma, hurwitz_zeta

Notes
-----
The error is at most 2 eps of the largest of the result, 1 and |Q|²/1000. The time is bounded for
any input.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] E. W. Barnes, "The theory of the double gamma function",
       Phil. Trans. R. Soc. Lond. A 196 (1901), 265-387.

Examples
--------
>>> print(f"{lngamma.log_double_gamma(0.5 + 1j, 0.8):.12f}")
-1.392890193416+0.215884889496j
"""

class _poch(np.ufunc):
    @overload
    def __call__(self, z: float, m: float, /) -> np.float64:
        """The Pochhammer symbol, or rising factorial.

        ::

            (z)ₘ = Γ(z + m)/Γ(z)

        Parameters
        ----------
        z : array_like
            Any real or complex number.
        m : array_like
            Any real or complex number. The sum z + m is not rounded.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, m: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], m: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex] | complex, m: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, m: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

poch: _poch
"""The Pochhammer symbol, or rising factorial.

::

    (z)ₘ = Γ(z + m)/Γ(z)

Parameters
----------
z : array_like
    Any real or complex number.
m : array_like
    Any real or complex number. The sum z + m is not rounded.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    Where z and z + m are both poles, the result is the limit with m fixed.

See Also
--------
pochln, gamma_ratio, binom

Notes
-----
The error is at most 8 eps, also where a single Γ would overflow. The phase of a complex result
loses digits once an argument passes about 1e15.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> lngamma.poch([3.0, -3.0], 2.0)
array([12.,  6.])
"""

class _gamma_ratio(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, /) -> np.float64:
        """The ratio of two gamma functions.

        ::

            Γ(a)/Γ(b)

        Parameters
        ----------
        a : array_like
            Any real or complex number.
        b : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: complex, b: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex], b: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex] | complex, b: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gamma_ratio: _gamma_ratio
"""The ratio of two gamma functions.

::

    Γ(a)/Γ(b)

Parameters
----------
a : array_like
    Any real or complex number.
b : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    Where a and b are both poles, the result is the limit with a − b fixed.

See Also
--------
poch, beta, gamma

Notes
-----
The error is at most 8 eps, also where a single Γ would overflow. The phase of a complex result
loses digits once an argument passes about 1e15.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.11, https://dlmf.nist.gov/5.11

Examples
--------
>>> print(f"{abs(lngamma.gamma_ratio(0.75 + 1e6j, 1.25 - 1e6j)):.12e}")
1.000000000000e-03
"""

class _beta(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, /) -> np.float64:
        """The beta function.

        ::

            B(a, b) = Γ(a)·Γ(b)/Γ(a + b)

        Parameters
        ----------
        a : array_like
            Any real or complex number.
        b : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: complex, b: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex], b: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex] | complex, b: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

beta: _beta
"""The beta function.

::

    B(a, b) = Γ(a)·Γ(b)/Γ(a + b)

Parameters
----------
a : array_like
    Any real or complex number.
b : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    Where poles cancel, the result is the finite limit.

See Also
--------
betaln, betainc, binom

Notes
-----
The error is at most 8 eps, also where a single Γ would overflow. The phase of a complex result
loses digits once an argument passes about 1e15.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.12, https://dlmf.nist.gov/5.12

Examples
--------
>>> print(f"{lngamma.beta(-3.0, 2.0):.12f}")
0.166666666667
"""

class _betaln(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, /) -> np.float64:
        """The logarithm of the beta function, without cancellation.

        ::

            ln |B(a, b)| for real arguments
            ln Γ(a) + ln Γ(b) − ln Γ(a + b) for complex ones

        Parameters
        ----------
        a : array_like
            Any real or complex number.
        b : array_like
            Any real or complex number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: complex, b: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex], b: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[complex] | complex, b: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

betaln: _betaln
"""The logarithm of the beta function, without cancellation.

::

    ln |B(a, b)| for real arguments
    ln Γ(a) + ln Γ(b) − ln Γ(a + b) for complex ones

Parameters
----------
a : array_like
    Any real or complex number.
b : array_like
    Any real or complex number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    For complex arguments, each term is on the branch of `loggamma`.

See Also
--------
beta, pochln, binomln

Notes
-----
The error is at most 4 eps for positive arguments, and otherwise 16 eps.
Near a zero where the terms cancel, the error is absolute, about 4e-28.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.12, https://dlmf.nist.gov/5.12

Examples
--------
>>> print(f"{lngamma.betaln(1e15, 2.0):.12f}")
-69.077552789821
"""

class _pochln(np.ufunc):
    @overload
    def __call__(self, z: float, m: float, /) -> np.float64:
        """The logarithm of the Pochhammer symbol, without cancellation.

        ::

            ln Γ(z + m) − ln Γ(z)

        Parameters
        ----------
        z : array_like
            Any real or complex number.
        m : array_like
            Any real or complex number. The sum z + m is not rounded.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, m: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], m: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex] | complex, m: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, m: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

pochln: _pochln
"""The logarithm of the Pochhammer symbol, without cancellation.

::

    ln Γ(z + m) − ln Γ(z)

Parameters
----------
z : array_like
    Any real or complex number.
m : array_like
    Any real or complex number. The sum z + m is not rounded.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    For real arguments the result is the logarithm of the absolute value.

See Also
--------
poch, gammaln, digamma_difference

Notes
-----
The error is at most 4 eps for positive z and z + m, and otherwise 16 eps, also for a
huge z or a tiny m.
Near a zero where the terms cancel, the error is absolute, about 4e-28.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.2, https://dlmf.nist.gov/5.2

Examples
--------
>>> print(f"{lngamma.pochln(6e16, 39):.9f} {lngamma.pochln(1, 1e-30):.6e}")
1506.691717328 -5.772157e-31
"""

class _digamma_difference(np.ufunc):
    @overload
    def __call__(self, z: float, m: float, /) -> np.float64:
        """The difference of two digamma functions, without cancellation.

        ::

            ψ(z + m) − ψ(z)

        Parameters
        ----------
        z : array_like
            Any real or complex number.
        m : array_like
            Any real or complex number. The sum z + m is not rounded.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, z: complex, m: complex, /) -> np.complex128: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex], m: NDArray[Any] | Sequence[complex] | complex, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: NDArray[Any] | Sequence[complex] | complex, m: NDArray[Any] | Sequence[complex], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, z: ArrayLike, m: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

digamma_difference: _digamma_difference
"""The difference of two digamma functions, without cancellation.

::

    ψ(z + m) − ψ(z)

Parameters
----------
z : array_like
    Any real or complex number.
m : array_like
    Any real or complex number. The sum z + m is not rounded.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is the derivative of `pochln` in z. Where poles cancel, the result is the finite limit.

See Also
--------
digamma, pochln

Notes
-----
The error is at most 4 eps for positive z and z + m, and otherwise 16 eps, also for a
huge z or a tiny m.
Near a zero where the terms cancel, the error is absolute, about 4e-28.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §5.5, https://dlmf.nist.gov/5.5

Examples
--------
>>> print(f"{lngamma.digamma_difference(1e8, 3):.12e}")
2.999999970000e-08
"""

class _binom(np.ufunc):
    @overload
    def __call__(self, n: float, k: float, /) -> np.float64:
        """The binomial coefficient of two real numbers.

        ::

            C(n, k) = Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))

        Parameters
        ----------
        n : array_like
            Any real number.
        k : array_like
            Any real number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, n: NDArray[Any] | Sequence[float], k: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: NDArray[Any] | Sequence[float] | float, k: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: ArrayLike, k: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

binom: _binom
"""The binomial coefficient of two real numbers.

::

    C(n, k) = Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))

Parameters
----------
n : array_like
    Any real number.
k : array_like
    Any real number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    As in SciPy, the result is NaN if n is a negative integer.

See Also
--------
binomln, beta, poch

Notes
-----
The error is at most 16 eps. For integers, a result below 2⁵³ is exact.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §1.2, https://dlmf.nist.gov/1.2

Examples
--------
>>> lngamma.binom([52, 0.5], [5, 3])
array([2.59896e+06, 6.25000e-02])
"""

class _binomln(np.ufunc):
    @overload
    def __call__(self, n: float, k: float, /) -> np.float64:
        """The logarithm of the absolute value of the binomial coefficient.

        ::

            ln |Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))|

        Parameters
        ----------
        n : array_like
            Any real number.
        k : array_like
            Any real number.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, n: NDArray[Any] | Sequence[float], k: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: NDArray[Any] | Sequence[float] | float, k: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, n: ArrayLike, k: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

binomln: _binomln
"""The logarithm of the absolute value of the binomial coefficient.

::

    ln |Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))|

Parameters
----------
n : array_like
    Any real number.
k : array_like
    Any real number.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result is −inf where the coefficient is 0, and NaN if n is a negative integer.

See Also
--------
binom, betaln

Notes
-----
The error is at most 4 eps for 0 ≤ k ≤ n, also for a tiny k, and otherwise 16 eps.
Near a zero where the terms cancel, the error is absolute, about 4e-28.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §1.2, https://dlmf.nist.gov/1.2

Examples
--------
>>> print(f"{lngamma.binomln(845000, 8.45e-10):.12e}")
1.201954039711e-08
"""

class _gammainc(np.ufunc):
    @overload
    def __call__(self, a: float, x: float, /) -> np.float64:
        """The regularised lower incomplete gamma function.

        ::

            P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        x : array_like
            A real number, x ≥ 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gammainc: _gammainc
"""The regularised lower incomplete gamma function.

::

    P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
x : array_like
    A real number, x ≥ 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The distribution function of the gamma distribution. It is NaN outside the domain.

See Also
--------
gammaincc, log_gammainc, gammaincinv, gamma_upper

Notes
-----
The error is at most 8 eps for any size of the shape, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2
.. [2] N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
       SIAM J. Math. Anal. 10 (1979), 757-766.

Examples
--------
>>> print(f"{lngamma.gammainc(2, 1):.12g}")
0.264241117657
"""

class _log_gammainc(np.ufunc):
    @overload
    def __call__(self, a: float, x: float, /) -> np.float64:
        """The logarithm of the regularised lower incomplete gamma function.

        ::

            ln P(a, x), where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        x : array_like
            A real number, x ≥ 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

log_gammainc: _log_gammainc
"""The logarithm of the regularised lower incomplete gamma function.

::

    ln P(a, x), where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
x : array_like
    A real number, x ≥ 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result keeps its digits where the probability underflows or rounds to 1. It is NaN outside the domain.

See Also
--------
gammainc, log_gammaincc

Notes
-----
The error is at most 8 eps for any size of the shape, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2
.. [2] N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
       SIAM J. Math. Anal. 10 (1979), 757-766.

Examples
--------
>>> print(f"{lngamma.log_gammainc(1000, 1):.12g}")
-5913.12717899
"""

class _gammaincinv(np.ufunc):
    @overload
    def __call__(self, a: float, p: float, /) -> np.float64:
        """The inverse in x of the regularised lower incomplete gamma function.

        ::

            the x with P(a, x) = p,
            where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        p : array_like
            A probability, 0 ≤ p ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], p: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, p: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, p: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gammaincinv: _gammaincinv
"""The inverse in x of the regularised lower incomplete gamma function.

::

    the x with P(a, x) = p,
    where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
p : array_like
    A probability, 0 ≤ p ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The quantile of the gamma distribution whose lower tail is p. It is NaN outside the domain.

See Also
--------
gammainc, gammainccinv

Notes
-----
The error is at most 8 eps for any size of the shape, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2
.. [2] N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
       SIAM J. Math. Anal. 10 (1979), 757-766.

Examples
--------
>>> print(f"{lngamma.gammaincinv(1, 0.5):.12g}")
0.69314718056
"""

class _gammaincc(np.ufunc):
    @overload
    def __call__(self, a: float, x: float, /) -> np.float64:
        """The regularised upper incomplete gamma function.

        ::

            Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        x : array_like
            A real number, x ≥ 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gammaincc: _gammaincc
"""The regularised upper incomplete gamma function.

::

    Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
x : array_like
    A real number, x ≥ 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The survival function of the gamma distribution. It is NaN outside the domain.

See Also
--------
gammainc, log_gammaincc, gammainccinv, gamma_upper

Notes
-----
The error is at most 8 eps for any size of the shape, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2
.. [2] N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
       SIAM J. Math. Anal. 10 (1979), 757-766.

Examples
--------
>>> print(f"{lngamma.gammaincc(2, 100):.12g}")
3.75727673578e-42
"""

class _log_gammaincc(np.ufunc):
    @overload
    def __call__(self, a: float, x: float, /) -> np.float64:
        """The logarithm of the regularised upper incomplete gamma function.

        ::

            ln Q(a, x),
            where Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        x : array_like
            A real number, x ≥ 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

log_gammaincc: _log_gammaincc
"""The logarithm of the regularised upper incomplete gamma function.

::

    ln Q(a, x),
    where Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
x : array_like
    A real number, x ≥ 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result keeps its digits where the probability underflows or rounds to 1. It is NaN outside the domain.

See Also
--------
gammaincc, log_gammainc

Notes
-----
The error is at most 8 eps for any size of the shape, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2
.. [2] N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
       SIAM J. Math. Anal. 10 (1979), 757-766.

Examples
--------
>>> print(f"{lngamma.log_gammaincc(6, 1000):.12g}")
-970.243707846
"""

class _gammainccinv(np.ufunc):
    @overload
    def __call__(self, a: float, p: float, /) -> np.float64:
        """The inverse in x of the regularised upper incomplete gamma function.

        ::

            the x with Q(a, x) = p, where
            Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        p : array_like
            A probability, 0 ≤ p ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], p: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, p: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, p: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gammainccinv: _gammainccinv
"""The inverse in x of the regularised upper incomplete gamma function.

::

    the x with Q(a, x) = p, where
    Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
p : array_like
    A probability, 0 ≤ p ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The quantile of the gamma distribution whose upper tail is p. It is NaN outside the domain.

See Also
--------
gammaincc, gammaincinv

Notes
-----
The error is at most 8 eps for any size of the shape, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2
.. [2] N. M. Temme, "The asymptotic expansion of the incomplete gamma functions",
       SIAM J. Math. Anal. 10 (1979), 757-766.

Examples
--------
>>> print(f"{lngamma.gammainccinv(1, 1e-300):.12g}")
690.775527898
"""

class _gamma_upper(np.ufunc):
    @overload
    def __call__(self, a: float, x: float, /) -> np.float64:
        """The upper incomplete gamma function, not regularised.

        ::

            Γ(a, x) = ∫ t^(a − 1)·exp(−t) dt, from x to ∞

        Parameters
        ----------
        a : array_like
            Any real number, also 0 or a negative one.
        x : array_like
            A real number, x ≥ 0.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

gamma_upper: _gamma_upper
"""The upper incomplete gamma function, not regularised.

::

    Γ(a, x) = ∫ t^(a − 1)·exp(−t) dt, from x to ∞

Parameters
----------
a : array_like
    Any real number, also 0 or a negative one.
x : array_like
    A real number, x ≥ 0.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    At x = 0 it is Γ(a) for a > 0, and otherwise +inf. It is NaN for x < 0.

See Also
--------
gammaincc, gamma

Notes
-----
The error is at most 16 eps.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.2, https://dlmf.nist.gov/8.2

Examples
--------
>>> print(f"{lngamma.gamma_upper(-1.2, 0.5):.12g}")
0.687595550119
"""

class _betainc(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, x: float, /) -> np.float64:
        """The regularised incomplete beta function.

        ::

            Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        b : array_like
            The second shape parameter, b ≥ 0.
        x : array_like
            A real number, 0 ≤ x ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

betainc: _betainc
"""The regularised incomplete beta function.

::

    Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
b : array_like
    The second shape parameter, b ≥ 0.
x : array_like
    A real number, 0 ≤ x ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The distribution function of the beta distribution. It is NaN outside the domain.

See Also
--------
betaincc, log_betainc, betaincinv, beta

Notes
-----
The error is at most 16 eps for any size of the shapes, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.17, https://dlmf.nist.gov/8.17
.. [2] A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
       incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373.

Examples
--------
>>> print(f"{lngamma.betainc(2, 2, 0.3):.12g}")
0.216
"""

class _log_betainc(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, x: float, /) -> np.float64:
        """The logarithm of the regularised incomplete beta function.

        ::

            ln Iₓ(a, b),
            where Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        b : array_like
            The second shape parameter, b ≥ 0.
        x : array_like
            A real number, 0 ≤ x ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

log_betainc: _log_betainc
"""The logarithm of the regularised incomplete beta function.

::

    ln Iₓ(a, b),
    where Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
b : array_like
    The second shape parameter, b ≥ 0.
x : array_like
    A real number, 0 ≤ x ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result keeps its digits where the probability underflows or rounds to 1. It is NaN outside the domain.

See Also
--------
betainc, log_betaincc

Notes
-----
The error is at most 16 eps for any size of the shapes, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.17, https://dlmf.nist.gov/8.17
.. [2] A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
       incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373.

Examples
--------
>>> print(f"{lngamma.log_betainc(1e4, 1, 0.5):.12g}")
-6931.4718056
"""

class _betaincinv(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, p: float, /) -> np.float64:
        """The inverse in x of the regularised incomplete beta function.

        ::

            the x with Iₓ(a, b) = p, where
            Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        b : array_like
            The second shape parameter, b ≥ 0.
        p : array_like
            A probability, 0 ≤ p ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], b: NDArray[Any] | Sequence[float] | float, p: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float], p: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float] | float, p: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, p: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

betaincinv: _betaincinv
"""The inverse in x of the regularised incomplete beta function.

::

    the x with Iₓ(a, b) = p, where
    Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
b : array_like
    The second shape parameter, b ≥ 0.
p : array_like
    A probability, 0 ≤ p ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The quantile of the beta distribution whose lower tail is p. It is NaN outside the domain.

See Also
--------
betainc, betainccinv

Notes
-----
The error is at most 16 eps, unless both shapes are below about 1e-13.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.17, https://dlmf.nist.gov/8.17
.. [2] A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
       incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373.

Examples
--------
>>> print(f"{lngamma.betaincinv(2, 2, 0.216):.12g}")
0.3
"""

class _betaincc(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, x: float, /) -> np.float64:
        """The complement of the regularised incomplete beta function.

        ::

            1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        b : array_like
            The second shape parameter, b ≥ 0.
        x : array_like
            A real number, 0 ≤ x ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

betaincc: _betaincc
"""The complement of the regularised incomplete beta function.

::

    1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
b : array_like
    The second shape parameter, b ≥ 0.
x : array_like
    A real number, 0 ≤ x ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The survival function of the beta distribution. It is NaN outside the domain.

See Also
--------
betainc, log_betaincc, betainccinv, beta

Notes
-----
The error is at most 16 eps for any size of the shapes, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.17, https://dlmf.nist.gov/8.17
.. [2] A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
       incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373.

Examples
--------
>>> print(f"{lngamma.betaincc(1, 100, 0.5):.12g}")
7.88860905221e-31
"""

class _log_betaincc(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, x: float, /) -> np.float64:
        """The logarithm of the complement of the regularised incomplete beta function.

        ::

            ln(1 − Iₓ(a, b)),
            where 1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        b : array_like
            The second shape parameter, b ≥ 0.
        x : array_like
            A real number, 0 ≤ x ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float], x: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float] | float, x: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, x: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

log_betaincc: _log_betaincc
"""The logarithm of the complement of the regularised incomplete beta function.

::

    ln(1 − Iₓ(a, b)),
    where 1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
b : array_like
    The second shape parameter, b ≥ 0.
x : array_like
    A real number, 0 ≤ x ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The result keeps its digits where the probability underflows or rounds to 1. It is NaN outside the domain.

See Also
--------
betaincc, log_betainc

Notes
-----
The error is at most 16 eps for any size of the shapes, also far out in either tail.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.17, https://dlmf.nist.gov/8.17
.. [2] A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
       incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373.

Examples
--------
>>> print(f"{lngamma.log_betaincc(100, 1, 0.5):.12g}")
-7.88860905221e-31
"""

class _betainccinv(np.ufunc):
    @overload
    def __call__(self, a: float, b: float, p: float, /) -> np.float64:
        """The inverse in x of the complement of the regularised incomplete beta function.

        ::

            the x with 1 − Iₓ(a, b) = p, where
            1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

        Parameters
        ----------
        a : array_like
            A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
        b : array_like
            The second shape parameter, b ≥ 0.
        p : array_like
            A probability, 0 ≤ p ≤ 1.
        out : ndarray, optional
            Receives the result.
        """
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float], b: NDArray[Any] | Sequence[float] | float, p: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float], p: NDArray[Any] | Sequence[float] | float, /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: NDArray[Any] | Sequence[float] | float, b: NDArray[Any] | Sequence[float] | float, p: NDArray[Any] | Sequence[float], /) -> NDArray[Any]: ...
    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike, p: ArrayLike, /, out: Any = None, *, where: ArrayLike = True, **kwargs: Any) -> Any: ...

betainccinv: _betainccinv
"""The inverse in x of the complement of the regularised incomplete beta function.

::

    the x with 1 − Iₓ(a, b) = p, where
    1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

Parameters
----------
a : array_like
    A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
b : array_like
    The second shape parameter, b ≥ 0.
p : array_like
    A probability, 0 ≤ p ≤ 1.
out : ndarray, optional
    Receives the result.

Returns
-------
scalar or ndarray
    The quantile of the beta distribution whose upper tail is p. It is NaN outside the domain.

See Also
--------
betaincc, betaincinv

Notes
-----
The error is at most 16 eps, unless both shapes are below about 1e-13.
An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵².

References
----------
.. [1] NIST Digital Library of Mathematical Functions, §8.17, https://dlmf.nist.gov/8.17
.. [2] A. R. DiDonato and A. H. Morris, "Algorithm 708: Significant digit computation of the
       incomplete beta function ratios", ACM Trans. Math. Software 18 (1992), 360-373.

Examples
--------
>>> print(f"{lngamma.betainccinv(2, 2, 0.216):.12g}")
0.7
"""
