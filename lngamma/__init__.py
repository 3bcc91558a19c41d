"""The gamma and Barnes G functions as fast, accurate NumPy ufuncs that also work inside numba code.

Each function is compiled when it is first called, and cached on disk.
Errors are relative, in units of eps = 2**-52 or of the last place (ulp); docs/accuracy.md has them by region.
"""

from __future__ import annotations

from importlib import import_module as _import_module

from . import _catalogue
from . import quad as quad
from . import sums as sums
from ._tables import TableError
from ._threads import threaded

__version__ = "0.3.0"

loggamma = _catalogue.declare(
    "loggamma:loggamma",
    _catalogue.UNARY,
    """The principal branch of ln Γ(z), to 0.6 ulp for real and 3 eps for complex z.

    It is analytic off the negative real axis, where the sign of a zero imaginary part picks
    the side. Real input gives NaN below 0 and +inf at 0; complex poles give NaN.

    Examples
    --------
    >>> print(f"{lngamma.loggamma(1 + 2j):.12f}")
    -1.876078786431+0.129646316310j
    >>> print(f"{lngamma.loggamma(complex(-2.5, -0.0)):.12f}")
    -0.056243716498+9.424777960769j
    """,
)

logbarnesg = _catalogue.declare(
    "logbarnesg:logbarnesg",
    _catalogue.UNARY,
    """ln G(z), the logarithm of Barnes' G-function, to 0.6 ulp for real and 4 eps for complex z.

    The branch is the one on which ln G(z + 1) = ln G(z) + ln Γ(z) and ln G(1) = 0, with the cut
    of `loggamma`. Real input gives NaN below 0. At the zeros of G the real part is -inf.

    Examples
    --------
    >>> print(f"{lngamma.logbarnesg(10 + 20j):.6f}")
    -452.057343+121.014357j
    """,
)

gammaln = _catalogue.declare(
    "loggamma:gammaln",
    _catalogue.REAL,
    """ln |Γ(x)| of a real x, to 0.6 ulp. It is +inf at the poles.

    Examples
    --------
    >>> print(f"{lngamma.gammaln(-2.5):.12f}")
    -0.056243716498
    """,
)

gammasgn = _catalogue.declare(
    "gamma:gammasgn",
    _catalogue.REAL,
    """The sign of Γ(x) for a real x: that of x at ±0, and NaN at the other poles.

    Examples
    --------
    >>> lngamma.gammasgn([2.0, -0.5, -1.5])
    array([ 1., -1.,  1.])
    """,
)

gamma = _catalogue.declare(
    "gamma:gamma",
    _catalogue.UNARY,
    """Γ(z), to 0.6 ulp for real and 4 eps for complex z. At whole numbers it is the rounded factorial.

    Examples
    --------
    >>> lngamma.gamma([5.0, 0.5])
    array([24.        ,  1.77245385])
    """,
)

rgamma = _catalogue.declare(
    "gamma:rgamma",
    _catalogue.UNARY,
    """1/Γ(z), which is 0 at the poles of Γ, to 0.6 ulp for real and 4 eps for complex z.

    Examples
    --------
    >>> lngamma.rgamma([3.0, -2.0])
    array([0.5, 0. ])
    """,
)

digamma = _catalogue.declare(
    "digamma:digamma",
    _catalogue.UNARY,
    """ψ(z) = Γ′(z)/Γ(z), to 0.6 ulp for real and 16 eps for complex z. `psi` is the same ufunc.

    Beside its zeros left of −64, the error is that of a value of 1e-13.

    Examples
    --------
    >>> print(f"{lngamma.digamma(1.0):.12f}")
    -0.577215664902
    """,
)

psi = digamma

polygamma = _catalogue.declare(
    "polygamma:polygamma",
    ("dd->d", "dD->D", "ff->f", "fF->F"),
    """polygamma(n, z) is the n-th derivative of ψ at a real or complex z.

    It is good to 0.6 ulp for n = 1 and a real z, and else to 16 eps, except beside its complex zeros.
    An order that is negative or not whole gives NaN.

    Examples
    --------
    >>> print(f"{lngamma.polygamma(1, 1 + 1j):.12f}")
    0.463000096623-0.794233542759j
    """,
)

poch = _catalogue.declare(
    "poch:poch",
    ("ff->f", "dd->d", "FF->F", "DD->D"),
    """poch(z, m) = Γ(z + m)/Γ(z), to 8 eps. The sum z + m is not rounded.

    Where both are poles it is the limit with m fixed.

    Examples
    --------
    >>> lngamma.poch([3.0, -3.0], 2.0)
    array([12.,  6.])
    """,
)

gamma_ratio = _catalogue.declare(
    "gamma_ratio:gamma_ratio",
    _catalogue.BINARY,
    """gamma_ratio(a, b) = Γ(a)/Γ(b), to 8 eps, also where each alone is out of range.

    Where both are poles it is the limit with a − b fixed.

    Examples
    --------
    >>> print(f"{abs(lngamma.gamma_ratio(0.75 + 1e6j, 1.25 - 1e6j)):.12e}")
    1.000000000000e-03
    """,
)

beta = _catalogue.declare(
    "beta:beta",
    _catalogue.BINARY,
    """beta(a, b) = Γ(a)·Γ(b)/Γ(a + b), to 8 eps, with its finite value where poles cancel.

    Examples
    --------
    >>> print(f"{lngamma.beta(-3.0, 2.0):.12f}")
    0.166666666667
    """,
)

betaln = _catalogue.declare(
    "beta:betaln",
    _catalogue.BINARY,
    """betaln(a, b) is ln |B(a, b)| for real arguments, and ln Γ(a) + ln Γ(b) − ln Γ(a + b) for complex ones.

    It is good to 4 eps for positive arguments and to 16 eps elsewhere; beside its zeros, of 1e-13 at least.

    Examples
    --------
    >>> print(f"{lngamma.betaln(1e15, 2.0):.12f}")
    -69.077552789821
    """,
)

barnesg = _catalogue.declare(
    "barnesg:barnesg",
    _catalogue.UNARY,
    """Barnes' G(z), with G(z + 1) = Γ(z)·G(z) and G(1) = 1, to 4 eps.

    Examples
    --------
    >>> lngamma.barnesg([0.0, 4.0, 5.0, 6.0])
    array([  0.,   2.,  12., 288.])
    """,
)

barnesgln = _catalogue.declare(
    "logbarnesg:barnesgln",
    _catalogue.REAL,
    """ln |G(x)| of a real x, to 0.6 ulp. It is -inf at the zeros of G.

    Beside its own negative zeros, the error is that of a value of 1e-11.

    Examples
    --------
    >>> print(f"{lngamma.barnesgln(4.0):.12f}")
    0.693147180560
    """,
)

pochln = _catalogue.declare(
    "poch:pochln",
    _catalogue.BINARY,
    """pochln(z, m) = ln Γ(z + m) − ln Γ(z), of absolute values for real arguments. The sum z + m is not rounded.

    It is good to 4 eps for positive z and z + m, and to 16 eps elsewhere, also for a huge z or a tiny m.
    Beside a zero at m != 0, that is relative to 1e-13 at least.

    Examples
    --------
    >>> print(f"{lngamma.pochln(6e16, 39):.9f} {lngamma.pochln(1, 1e-30):.6e}")
    1506.691717328 -5.772157e-31
    """,
)

digamma_difference = _catalogue.declare(
    "digamma_difference:digamma_difference",
    _catalogue.BINARY,
    """digamma_difference(z, m) = ψ(z + m) − ψ(z). The sum z + m is not rounded.

    It is good to 4 eps for positive z and z + m, and to 16 eps elsewhere, also for a huge z or a tiny m.
    Beside a zero at m != 0, that is relative to 1e-13 at least.

    Examples
    --------
    >>> print(f"{lngamma.digamma_difference(1e8, 3):.12e}")
    2.999999970000e-08
    """,
)

binom = _catalogue.declare(
    "binom:binom",
    _catalogue.REAL_PAIR,
    """binom(n, k) = Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1)) for real arguments, to 16 eps.

    For whole numbers it is exact below 2**53. As in SciPy, a negative whole n gives NaN.

    Examples
    --------
    >>> lngamma.binom([52, 0.5], [5, 3])
    array([2.59896e+06, 6.25000e-02])
    """,
)

binomln = _catalogue.declare(
    "binom:binomln",
    _catalogue.REAL_PAIR,
    """binomln(n, k) = ln |binom(n, k)|, to 4 eps for 0 <= k <= n, also for a tiny k or n − k, and else to 16 eps.

    Beside its other zeros, that is relative to 1e-13 at least.

    Examples
    --------
    >>> print(f"{lngamma.binomln(845000, 8.45e-10):.12e}")
    1.201954039711e-08
    """,
)

multigammaln = _catalogue.declare(
    "multigammaln:multigammaln",
    ("dd->d", "Dd->D", "ff->f", "Ff->F"),
    """multigammaln(a, d) = d(d − 1)/4·ln π + Σ ln Γ(a − j/2), for j = 0, ..., d − 1, to 8 eps; 16 for a complex a.

    It is NaN unless d is one of 0, 1, 2, ... and Re a > (d − 1)/2. Its time is bounded for any d.

    Examples
    --------
    >>> print(f"{lngamma.multigammaln(3.0, 4):.12f}")
    4.291237470946
    """,
)

digammainv = _catalogue.declare(
    "digammainv:digammainv",
    _catalogue.REAL,
    """The x > 0 with ψ(x) = y, to 1 eps.

    Examples
    --------
    >>> print(f"{lngamma.digammainv(0.0):.12f}")
    1.461632144968
    """,
)

stirling_remainder = _catalogue.declare(
    "stirling_remainder:stirling_remainder",
    _catalogue.UNARY,
    """ln Γ(z) − (z − 1/2)·ln z + z − ln(2π)/2, to 4 eps for real and 16 eps for complex z.

    Beside its complex zeros the error is relative to 1/|z|. Real input gives NaN below 0. The cut is `loggamma`'s.

    Examples
    --------
    >>> print(f"{lngamma.stirling_remainder(1e20):.12e}")
    8.333333333333e-22
    """,
)

log_minus_digamma = _catalogue.declare(
    "log_minus_digamma:log_minus_digamma",
    _catalogue.UNARY,
    """ln z − ψ(z), to 4 eps for real and 16 eps for complex z.

    Beside its complex zeros the error is relative to 1/|z|. Real input gives NaN below 0. The cut is `loggamma`'s.

    Examples
    --------
    >>> print(f"{lngamma.log_minus_digamma(2e16):.12e}")
    2.500000000000e-17
    """,
)

gammainc = _catalogue.declare(
    "gammainc:gammainc",
    _catalogue.REAL_PAIR,
    """gammainc(a, x) = P(a, x), the lower tail of the gamma distribution, to 8 eps.

    Examples
    --------
    >>> print(f"{lngamma.gammainc(2, 1):.12g}")
    0.264241117657
    """,
)

gammaincc = _catalogue.declare(
    "gammainc:gammaincc",
    _catalogue.REAL_PAIR,
    """gammaincc(a, x) = Q(a, x) = 1 − P(a, x), to 8 eps of itself.

    Examples
    --------
    >>> print(f"{lngamma.gammaincc(2, 100):.12g}")
    3.75727673578e-42
    """,
)

log_gammainc = _catalogue.declare(
    "gammainc:log_gammainc",
    _catalogue.REAL_PAIR,
    """log_gammainc(a, x) = ln P(a, x), to 8 eps, also where P underflows or rounds to 1.

    Examples
    --------
    >>> print(f"{lngamma.log_gammainc(1000, 1):.12g}")
    -5913.12717899
    """,
)

log_gammaincc = _catalogue.declare(
    "gammainc:log_gammaincc",
    _catalogue.REAL_PAIR,
    """log_gammaincc(a, x) = ln Q(a, x), to 8 eps, also where Q underflows or rounds to 1.

    Examples
    --------
    >>> print(f"{lngamma.log_gammaincc(6, 1000):.12g}")
    -970.243707846
    """,
)

gammaincinv = _catalogue.declare(
    "gammainc:gammaincinv",
    _catalogue.REAL_PAIR,
    """gammaincinv(a, p) is the x with P(a, x) = p, to 8 eps.

    Examples
    --------
    >>> print(f"{lngamma.gammaincinv(1, 0.5):.12g}")
    0.69314718056
    """,
)

gammainccinv = _catalogue.declare(
    "gammainc:gammainccinv",
    _catalogue.REAL_PAIR,
    """gammainccinv(a, p) is the x with Q(a, x) = p, to 8 eps.

    Examples
    --------
    >>> print(f"{lngamma.gammainccinv(1, 1e-300):.12g}")
    690.775527898
    """,
)

gamma_upper = _catalogue.declare(
    "gamma_upper:gamma_upper",
    _catalogue.REAL_PAIR,
    """gamma_upper(a, x) = Γ(a, x), the integral of tᵃ⁻¹·exp(−t) from x >= 0 on, for any real a, to 16 eps.

    Examples
    --------
    >>> print(f"{lngamma.gamma_upper(-1.2, 0.5):.12g}")
    0.687595550119
    """,
)

betainc = _catalogue.declare(
    "betainc:betainc",
    _catalogue.REAL_TRIPLE,
    """betainc(a, b, x) = Iₓ(a, b), the lower tail of the beta distribution, to 16 eps.

    Examples
    --------
    >>> print(f"{lngamma.betainc(2, 2, 0.3):.12g}")
    0.216
    """,
)

betaincc = _catalogue.declare(
    "betainc:betaincc",
    _catalogue.REAL_TRIPLE,
    """betaincc(a, b, x) = 1 − Iₓ(a, b), to 16 eps of itself.

    Examples
    --------
    >>> print(f"{lngamma.betaincc(1, 100, 0.5):.12g}")
    7.88860905221e-31
    """,
)

log_betainc = _catalogue.declare(
    "betainc:log_betainc",
    _catalogue.REAL_TRIPLE,
    """log_betainc(a, b, x) = ln Iₓ(a, b), to 16 eps, also where that underflows or rounds to 1.

    Examples
    --------
    >>> print(f"{lngamma.log_betainc(1e4, 1, 0.5):.12g}")
    -6931.4718056
    """,
)

log_betaincc = _catalogue.declare(
    "betainc:log_betaincc",
    _catalogue.REAL_TRIPLE,
    """log_betaincc(a, b, x) = ln(1 − Iₓ(a, b)), to 16 eps, also where that underflows or rounds to 1.

    Examples
    --------
    >>> print(f"{lngamma.log_betaincc(100, 1, 0.5):.12g}")
    -7.88860905221e-31
    """,
)

betaincinv = _catalogue.declare(
    "betainc:betaincinv",
    _catalogue.REAL_TRIPLE,
    """betaincinv(a, b, p) is the x with Iₓ(a, b) = p, to 16 eps.

    Examples
    --------
    >>> print(f"{lngamma.betaincinv(2, 2, 0.216):.12g}")
    0.3
    """,
)

betainccinv = _catalogue.declare(
    "betainc:betainccinv",
    _catalogue.REAL_TRIPLE,
    """betainccinv(a, b, p) is the x with 1 − Iₓ(a, b) = p, to 16 eps.

    Examples
    --------
    >>> print(f"{lngamma.betainccinv(2, 2, 0.216):.12g}")
    0.7
    """,
)

__all__ = ["TableError", "psi", "threaded", *_catalogue.FAMILY]


def __getattr__(name: str) -> object:
    if name in ("jax", "torch"):
        return _import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
