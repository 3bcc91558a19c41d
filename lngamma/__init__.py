"""The gamma and Barnes G functions as fast, accurate NumPy ufuncs that also work inside numba code.

Each function is compiled when its name is first looked up, and cached on disk.
Errors are relative, in units of eps = 2**-52; docs/accuracy.md has them by region.
"""

from __future__ import annotations

import importlib
import typing

from . import _catalogue
from ._tables import TableError
from ._threads import threaded

if typing.TYPE_CHECKING:
    import numpy as np

    from . import quad as quad
    from . import sums as sums

__version__ = "0.1.0"
__all__ = [
    "TableError",
    "barnesg",
    "barnesgln",
    "beta",
    "betaln",
    "digamma",
    "gamma",
    "gamma_ratio",
    "gammaln",
    "gammasgn",
    "logbarnesg",
    "loggamma",
    "poch",
    "polygamma",
    "psi",
    "rgamma",
    "threaded",
]

loggamma: np.ufunc
"""The principal branch of ln Γ(z), to 4 eps.

It is analytic off the negative real axis, where the sign of a zero imaginary part picks
the side. Real input gives NaN below 0 and +inf at 0; complex poles give NaN.

Examples
--------
>>> print(f"{lngamma.loggamma(1 + 2j):.12f}")
-1.876078786431+0.129646316310j
>>> print(f"{lngamma.loggamma(complex(-2.5, -0.0)):.12f}")
-0.056243716498+9.424777960769j
"""

logbarnesg: np.ufunc
"""ln G(z), the logarithm of Barnes' G-function, to 8 eps.

The branch is the one on which ln G(z + 1) = ln G(z) + ln Γ(z) and ln G(1) = 0, with the cut
of `loggamma`. Real input gives NaN below 0. At the zeros of G the real part is -inf.

Examples
--------
>>> print(f"{lngamma.logbarnesg(10 + 20j):.6f}")
-452.057343+121.014357j
"""

gammaln: np.ufunc
"""ln |Γ(x)| of a real x, to 4 eps for x > 0 and 8 eps below. It is +inf at the poles.

Examples
--------
>>> print(f"{lngamma.gammaln(-2.5):.12f}")
-0.056243716498
"""

gammasgn: np.ufunc
"""The sign of Γ(x) for a real x: that of x at ±0, and NaN at the other poles.

Examples
--------
>>> lngamma.gammasgn([2.0, -0.5, -1.5])
array([ 1., -1.,  1.])
"""

gamma: np.ufunc
"""Γ(z), to 4 eps for real and 8 eps for complex z. At whole numbers it is the rounded factorial.

Examples
--------
>>> lngamma.gamma([5.0, 0.5])
array([24.        ,  1.77245385])
"""

rgamma: np.ufunc
"""1/Γ(z), which is 0 at the poles of Γ, to 4 eps for real and 8 eps for complex z.

Examples
--------
>>> lngamma.rgamma([3.0, -2.0])
array([0.5, 0. ])
"""

digamma: np.ufunc
"""ψ(z) = Γ′(z)/Γ(z), to 4 eps for a positive z and 16 eps elsewhere. `psi` is the same ufunc.

Examples
--------
>>> print(f"{lngamma.digamma(1.0):.12f}")
-0.577215664902
"""

psi: np.ufunc
"""Another name for `digamma`."""

polygamma: np.ufunc
"""polygamma(n, z) is the n-th derivative of ψ at a real or complex z, to 16 eps away from its zeros.

An order that is negative or not whole gives NaN.

Examples
--------
>>> print(f"{lngamma.polygamma(1, 1 + 1j):.12f}")
0.463000096623-0.794233542759j
"""

poch: np.ufunc
"""poch(z, m) = Γ(z + m)/Γ(z), to 16 eps. The sum z + m is not rounded.

Where both are poles it is the limit with m fixed.

Examples
--------
>>> lngamma.poch([3.0, -3.0], 2.0)
array([12.,  6.])
"""

gamma_ratio: np.ufunc
"""gamma_ratio(a, b) = Γ(a)/Γ(b), to 16 eps, also where each alone is out of range.

Where both are poles it is the limit with a − b fixed.

Examples
--------
>>> print(f"{abs(lngamma.gamma_ratio(0.75 + 1e6j, 1.25 - 1e6j)):.12e}")
1.000000000000e-03
"""

beta: np.ufunc
"""beta(a, b) = Γ(a)·Γ(b)/Γ(a + b), to 16 eps, with its finite value where poles cancel.

Examples
--------
>>> print(f"{lngamma.beta(-3.0, 2.0):.12f}")
0.166666666667
"""

betaln: np.ufunc
"""betaln(a, b) is ln |B(a, b)| for real arguments, and ln Γ(a) + ln Γ(b) − ln Γ(a + b) for complex ones.

The error is at most 16 eps of the result or of 1, whichever is larger.

Examples
--------
>>> print(f"{lngamma.betaln(1e15, 2.0):.12f}")
-69.077552789821
"""

barnesg: np.ufunc
"""Barnes' G(z), with G(z + 1) = Γ(z)·G(z) and G(1) = 1, to 16 eps.

Examples
--------
>>> lngamma.barnesg([0.0, 4.0, 5.0, 6.0])
array([  0.,   2.,  12., 288.])
"""

barnesgln: np.ufunc
"""ln |G(x)| of a real x, to 8 eps for x > 0 and 16 eps below. It is -inf at the zeros of G.

Examples
--------
>>> print(f"{lngamma.barnesgln(4.0):.12f}")
0.693147180560
"""

if not typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("quad", "sums"):
            return importlib.import_module(f".{name}", __name__)
        if name == "psi":
            return _catalogue.publish("digamma", globals())
        return _catalogue.publish(name, globals())

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "quad", "sums"})
