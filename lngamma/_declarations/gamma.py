"""Γ, its logarithm and its derivatives."""

from .common import (
    MINKA,
    PAPER,
    REAL,
    UNARY,
    X,
    Z,
    dlmf,
)
from .declaration import Declaration, Parameter

CUT = "Real input gives NaN below 0 and +inf at 0. The branch cut is that of `loggamma`."
POWER_ACCURACY = """The error is at most 0.6 ulp for real z, and 4 eps for complex z up to a size of about 1e14.
    At a positive integer, Γ is the correctly rounded factorial."""
REMAINDER_ACCURACY = """The error is at most 4 eps for real z, and 16 eps for complex z. Near the complex zeros,
    which lie just above and below each pole, it is relative to 1/|z|."""

DECLARATIONS = (
    Declaration(
        "loggamma:loggamma",
        UNARY,
        summary="The principal branch of the logarithm of the gamma function.",
        definition="ln Γ(z), with ln Γ(z + 1) = ln Γ(z) + ln z and ln Γ(1) = 0",
        parameters=(Z,),
        returns="""The result is analytic off the negative real axis, where the sign of a zero imaginary part picks
        the side of the cut. Real input gives NaN below 0 and +inf at 0. A complex pole gives NaN.""",
        accuracy="The error is at most 0.6 ulp for real z, and 2.5 eps for complex z.",
        see_also="gammaln gamma logbarnesg pochln",
        references=(dlmf("5.2"), PAPER),
        example="""
        >>> print(f"{lngamma.loggamma(1 + 2j):.12f}")
        -1.876078786431+0.129646316310j
        >>> print(f"{lngamma.loggamma(complex(-2.5, -0.0)):.12f}")
        -0.056243716498+9.424777960769j
        """,
        jax="x",
    ),
    Declaration(
        "loggamma:gammaln",
        REAL,
        summary="The logarithm of the absolute value of the gamma function.",
        definition="ln |Γ(x)|",
        parameters=(X,),
        returns="The result is +inf at the poles 0, −1, −2, …",
        accuracy="The error is at most 0.6 ulp, also near the zeros. A float32 result is correctly rounded.",
        see_also="gammasgn loggamma pochln betaln",
        references=(dlmf("5.2"),),
        example="""
        >>> print(f"{lngamma.gammaln(-2.5):.12f}")
        -0.056243716498
        """,
    ),
    Declaration(
        "gamma:gammasgn",
        REAL,
        summary="The sign of the gamma function.",
        definition="Γ(x)/|Γ(x)|",
        parameters=(X,),
        returns="The result is 1 or −1. At ±0 it is the sign of that zero, and at the other poles NaN.",
        accuracy="The result is exact.",
        see_also="gammaln gamma",
        references=(dlmf("5.2"),),
        example="""
        >>> lngamma.gammasgn([2.0, -0.5, -1.5])
        array([ 1., -1.,  1.])
        """,
    ),
    Declaration(
        "gamma:gamma",
        UNARY,
        summary="The gamma function.",
        definition="""Γ(z) = ∫ t^(z − 1)·exp(−t) dt over t > 0,
        for Re z > 0, and its analytic continuation""",
        parameters=(Z,),
        returns="The result is ±inf at a real ±0, and NaN at the other poles. It overflows above 171.62.",
        accuracy=POWER_ACCURACY,
        see_also="rgamma loggamma gammaln gamma_ratio",
        references=(dlmf("5.2"),),
        example="""
        >>> lngamma.gamma([5.0, 0.5])
        array([24.        ,  1.77245385])
        """,
        jax="x",
    ),
    Declaration(
        "gamma:rgamma",
        UNARY,
        summary="The reciprocal of the gamma function.",
        definition="1/Γ(z)",
        parameters=(Z,),
        returns="The result is an entire function, with zeros at 0, −1, −2, …",
        accuracy=POWER_ACCURACY,
        see_also="gamma gamma_ratio",
        references=(dlmf("5.2"),),
        example="""
        >>> lngamma.rgamma([3.0, -2.0])
        array([0.5, 0. ])
        """,
        jax="x",
    ),
    Declaration(
        "digamma:digamma",
        UNARY,
        summary="The digamma function, also named `psi`.",
        definition="ψ(z) = Γ′(z)/Γ(z)",
        parameters=(Z,),
        returns="The result is ∓inf at a real ±0, and NaN at the other poles.",
        accuracy="""The error is at most 0.6 ulp for real z, and 16 eps for complex z. Near the zeros below −64 it is
        absolute, about 1e-29.""",
        see_also="polygamma digammainv digamma_difference log_minus_digamma",
        references=(dlmf("5.2"),),
        example="""
        >>> print(f"{lngamma.digamma(1.0):.12f}")
        -0.577215664902
        """,
        jax="x",
    ),
    Declaration(
        "polygamma:polygamma",
        ("dd->d", "dD->D", "ff->f", "fF->F"),
        summary="The polygamma function: a derivative of the digamma function.",
        definition="ψ⁽ⁿ⁾(z) = dⁿψ(z)/dzⁿ",
        parameters=(Parameter("n", "The order, an integer n ≥ 0.", "integer"), Z),
        returns="The result is NaN if the order is negative or not an integer.",
        accuracy="""The error is at most 0.6 ulp for n = 1 and real z, and otherwise 16 eps. Off the real axis and
        left of Re z = 1/2, it is relative to the result or to 1, whichever is larger.""",
        see_also="digamma",
        references=(dlmf("5.15"),),
        example="""
        >>> print(f"{lngamma.polygamma(1, 1 + 1j):.12f}")
        0.463000096623-0.794233542759j
        """,
        jax="n x",
        torch="n input",
    ),
    Declaration(
        "multigammaln:multigammaln",
        ("dd->d", "Dd->D", "ff->f", "Ff->F"),
        summary="The logarithm of the multivariate gamma function.",
        definition="ln Γ_d(a) = d(d − 1)/4·ln π + Σ ln Γ(a − j/2), over j = 0, …, d − 1",
        parameters=(
            Parameter("a", "A real or complex number with Re a > (d − 1)/2."),
            Parameter("d", "The dimension, an integer d ≥ 0.", "integer"),
        ),
        returns="The result is NaN outside the domain.",
        accuracy="The error is at most 8 eps for real a, and 16 eps for complex a. The time is bounded for any d.",
        see_also="gammaln logbarnesg",
        references=(dlmf("35.3"),),
        example="""
        >>> print(f"{lngamma.multigammaln(3.0, 4):.12f}")
        4.291237470946
        """,
        torch="input p",
    ),
    Declaration(
        "digammainv:digammainv",
        REAL,
        summary="The inverse of the digamma function on the positive axis.",
        definition="the x > 0 with ψ(x) = y",
        parameters=(Parameter("y", "Any real number."),),
        returns="The result is 0 at −inf, and overflows above y = 709.78.",
        accuracy="The error is at most 1 eps.",
        see_also="digamma",
        references=(MINKA,),
        example="""
        >>> print(f"{lngamma.digammainv(0.0):.12f}")
        1.461632144968
        """,
    ),
    Declaration(
        "stirling_remainder:stirling_remainder",
        UNARY,
        summary="The remainder of Stirling's formula, also known as Binet's function.",
        definition="ln Γ(z) − (z − 1/2)·ln z + z − ln(2π)/2",
        parameters=(Z,),
        returns=CUT,
        accuracy=REMAINDER_ACCURACY,
        see_also="loggamma log_minus_digamma",
        references=(dlmf("5.11"),),
        example="""
        >>> print(f"{lngamma.stirling_remainder(1e20):.12e}")
        8.333333333333e-22
        """,
        jax="x",
    ),
    Declaration(
        "log_minus_digamma:log_minus_digamma",
        UNARY,
        summary="The logarithm minus the digamma function, without cancellation.",
        definition="ln z − ψ(z)",
        parameters=(Z,),
        returns=CUT,
        accuracy=REMAINDER_ACCURACY,
        see_also="digamma stirling_remainder",
        references=(dlmf("5.11"),),
        example="""
        >>> print(f"{lngamma.log_minus_digamma(2e16):.12e}")
        2.500000000000e-17
        """,
        jax="x",
    ),
)
