# Written by `make stubs` from lngamma/_declarations. Do not edit.
from torch import Tensor as _Tensor

def loggamma(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The principal branch of the logarithm of the gamma function.

    ::

        ln Γ(z), with ln Γ(z + 1) = ln Γ(z) + ln z and ln Γ(1) = 0

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gammaln(input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the absolute value of the gamma function.

    ::

        ln |Γ(x)|

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gammasgn(input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The sign of the gamma function.

    ::

        Γ(x)/|Γ(x)|

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gamma(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The gamma function.

    ::

        Γ(z) = ∫ t^(z − 1)·exp(−t) dt over t > 0,
        for Re z > 0, and its analytic continuation

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def rgamma(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The reciprocal of the gamma function.

    ::

        1/Γ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def digamma(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The digamma function, also named `psi`.

    ::

        ψ(z) = Γ′(z)/Γ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def psi(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The digamma function, also named `psi`.

    ::

        ψ(z) = Γ′(z)/Γ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def polygamma(n: _Tensor | float, input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The polygamma function: a derivative of the digamma function.

    ::

        ψ⁽ⁿ⁾(z) = dⁿψ(z)/dzⁿ

    Parameters
    ----------
    n : Tensor or number
        The order, an integer n ≥ 0.
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def multigammaln(input: _Tensor | complex, p: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the multivariate gamma function.

    ::

        ln Γ_d(a) = d(d − 1)/4·ln π + Σ ln Γ(a − j/2), over j = 0, …, d − 1

    Parameters
    ----------
    input : Tensor or number
        A real or complex number with Re a > (d − 1)/2. It is a in the definition.
    p : Tensor or number
        The dimension, an integer d ≥ 0. It is d in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def digammainv(input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The inverse of the digamma function on the positive axis.

    ::

        the x > 0 with ψ(x) = y

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is y in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def stirling_remainder(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The remainder of Stirling's formula, also known as Binet's function.

    ::

        ln Γ(z) − (z − 1/2)·ln z + z − ln(2π)/2

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def log_minus_digamma(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm minus the digamma function, without cancellation.

    ::

        ln z − ψ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def logbarnesg(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of Barnes' G-function.

    ::

        ln G(z), with ln G(z + 1) = ln G(z) + ln Γ(z) and ln G(1) = 0

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def barnesg(input: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """Barnes' G-function.

    ::

        G(z), with G(z + 1) = Γ(z)·G(z) and G(1) = 1, so that G(n) = 1!·2!···(n − 2)!

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def barnesgln(input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the absolute value of Barnes' G-function.

    ::

        ln |G(x)|

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def hurwitz_zeta(input: _Tensor | float, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """Hurwitz's zeta function.

    ::

        ζ(s, q) = Σ (q + k)^(−s) over k = 0, 1, …,
        with principal powers, for s > 1, and its analytic continuation in s

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is s in the definition.
    other : Tensor or number
        Any real or complex number. It is q in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def log_double_gamma(input: _Tensor | complex, b: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of Barnes' double gamma function, with the periods b and 1/b.

    ::

        ln Γ_b(z), with ln Γ_b(Q/2) = 0 for Q = b + 1/b, and for both b and 1/b
        ln Γ_b(z + b) = ln Γ_b(z) − ln Γ(bz) + (bz − 1/2)·ln b + ln(2π)/2

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    b : Tensor or number
        A real or complex number with Re b > 0.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def poch(input: _Tensor | complex, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The Pochhammer symbol, or rising factorial.

    ::

        (z)ₘ = Γ(z + m)/Γ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    other : Tensor or number
        Any real or complex number. The sum z + m is not rounded. It is m in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gamma_ratio(input: _Tensor | complex, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The ratio of two gamma functions.

    ::

        Γ(a)/Γ(b)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is a in the definition.
    other : Tensor or number
        Any real or complex number. It is b in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def beta(input: _Tensor | complex, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The beta function.

    ::

        B(a, b) = Γ(a)·Γ(b)/Γ(a + b)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is a in the definition.
    other : Tensor or number
        Any real or complex number. It is b in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def betaln(input: _Tensor | complex, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the beta function, without cancellation.

    ::

        ln |B(a, b)| for real arguments
        ln Γ(a) + ln Γ(b) − ln Γ(a + b) for complex ones

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is a in the definition.
    other : Tensor or number
        Any real or complex number. It is b in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def pochln(input: _Tensor | complex, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the Pochhammer symbol, without cancellation.

    ::

        ln Γ(z + m) − ln Γ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    other : Tensor or number
        Any real or complex number. The sum z + m is not rounded. It is m in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def digamma_difference(input: _Tensor | complex, other: _Tensor | complex, *, out: _Tensor | None = None) -> _Tensor:
    """The difference of two digamma functions, without cancellation.

    ::

        ψ(z + m) − ψ(z)

    Parameters
    ----------
    input : Tensor or number
        Any real or complex number. It is z in the definition.
    other : Tensor or number
        Any real or complex number. The sum z + m is not rounded. It is m in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def binom(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The binomial coefficient of two real numbers.

    ::

        C(n, k) = Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is n in the definition.
    other : Tensor or number
        Any real number. It is k in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def binomln(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the absolute value of the binomial coefficient.

    ::

        ln |Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))|

    Parameters
    ----------
    input : Tensor or number
        Any real number. It is n in the definition.
    other : Tensor or number
        Any real number. It is k in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gammainc(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The regularised lower incomplete gamma function.

    ::

        P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

    Parameters
    ----------
    input : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one. It is a in the definition.
    other : Tensor or number
        A real number, x ≥ 0. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def log_gammainc(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the regularised lower incomplete gamma function.

    ::

        ln P(a, x), where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

    Parameters
    ----------
    input : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one. It is a in the definition.
    other : Tensor or number
        A real number, x ≥ 0. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gammaincinv(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The inverse in x of the regularised lower incomplete gamma function.

    ::

        the x with P(a, x) = p,
        where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x

    Parameters
    ----------
    input : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one. It is a in the definition.
    other : Tensor or number
        A probability, 0 ≤ p ≤ 1. It is p in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gammaincc(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The regularised upper incomplete gamma function.

    ::

        Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

    Parameters
    ----------
    input : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one. It is a in the definition.
    other : Tensor or number
        A real number, x ≥ 0. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def log_gammaincc(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the regularised upper incomplete gamma function.

    ::

        ln Q(a, x),
        where Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

    Parameters
    ----------
    input : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one. It is a in the definition.
    other : Tensor or number
        A real number, x ≥ 0. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gammainccinv(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The inverse in x of the regularised upper incomplete gamma function.

    ::

        the x with Q(a, x) = p, where
        Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞

    Parameters
    ----------
    input : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one. It is a in the definition.
    other : Tensor or number
        A probability, 0 ≤ p ≤ 1. It is p in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def gamma_upper(input: _Tensor | float, other: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The upper incomplete gamma function, not regularised.

    ::

        Γ(a, x) = ∫ t^(a − 1)·exp(−t) dt, from x to ∞

    Parameters
    ----------
    input : Tensor or number
        Any real number, also 0 or a negative one. It is a in the definition.
    other : Tensor or number
        A real number, x ≥ 0. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def betainc(a: _Tensor | float, b: _Tensor | float, input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The regularised incomplete beta function.

    ::

        Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

    Parameters
    ----------
    a : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
    b : Tensor or number
        The second shape parameter, b ≥ 0.
    input : Tensor or number
        A real number, 0 ≤ x ≤ 1. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def log_betainc(a: _Tensor | float, b: _Tensor | float, input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the regularised incomplete beta function.

    ::

        ln Iₓ(a, b),
        where Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

    Parameters
    ----------
    a : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
    b : Tensor or number
        The second shape parameter, b ≥ 0.
    input : Tensor or number
        A real number, 0 ≤ x ≤ 1. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def betaincinv(a: _Tensor | float, b: _Tensor | float, input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The inverse in x of the regularised incomplete beta function.

    ::

        the x with Iₓ(a, b) = p, where
        Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x

    Parameters
    ----------
    a : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
    b : Tensor or number
        The second shape parameter, b ≥ 0.
    input : Tensor or number
        A probability, 0 ≤ p ≤ 1. It is p in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def betaincc(a: _Tensor | float, b: _Tensor | float, input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The complement of the regularised incomplete beta function.

    ::

        1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

    Parameters
    ----------
    a : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
    b : Tensor or number
        The second shape parameter, b ≥ 0.
    input : Tensor or number
        A real number, 0 ≤ x ≤ 1. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def log_betaincc(a: _Tensor | float, b: _Tensor | float, input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The logarithm of the complement of the regularised incomplete beta function.

    ::

        ln(1 − Iₓ(a, b)),
        where 1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

    Parameters
    ----------
    a : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
    b : Tensor or number
        The second shape parameter, b ≥ 0.
    input : Tensor or number
        A real number, 0 ≤ x ≤ 1. It is x in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """

def betainccinv(a: _Tensor | float, b: _Tensor | float, input: _Tensor | float, *, out: _Tensor | None = None) -> _Tensor:
    """The inverse in x of the complement of the regularised incomplete beta function.

    ::

        the x with 1 − Iₓ(a, b) = p, where
        1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1

    Parameters
    ----------
    a : Tensor or number
        A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.
    b : Tensor or number
        The second shape parameter, b ≥ 0.
    input : Tensor or number
        A probability, 0 ≤ p ≤ 1. It is p in the definition.
    out : Tensor, optional
        Receives the result.

    Returns
    -------
    Tensor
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
    """
