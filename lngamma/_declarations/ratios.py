"""Ratios of Γ, and the differences of ln Γ and of ψ."""

from .common import (
    BINARY,
    REAL_PAIR,
    X,
    Z,
    dlmf,
)
from .declaration import Declaration, Parameter

A, B = (Z._replace(name=name) for name in "ab")
M = Parameter("m", "Any real or complex number. The sum z + m is not rounded.")
N, K = (X._replace(name=name) for name in "nk")

RATIO_ACCURACY = """The error is at most 8 eps, also where a single Γ would overflow. The phase of a complex result
    loses digits once an argument passes about 1e15."""
NEAR_ZEROS = """
    Near a zero where the terms cancel, the error is absolute, about 4e-28."""
DIFFERENCE_ACCURACY = f"""The error is at most 4 eps for positive z and z + m, and otherwise 16 eps, also for a
    huge z or a tiny m.{NEAR_ZEROS}"""

DECLARATIONS = (
    Declaration(
        "poch:poch",
        ("ff->f", "dd->d", "FF->F", "DD->D"),
        summary="The Pochhammer symbol, or rising factorial.",
        definition="(z)ₘ = Γ(z + m)/Γ(z)",
        parameters=(Z, M),
        returns="Where z and z + m are both poles, the result is the limit with m fixed.",
        accuracy=RATIO_ACCURACY,
        see_also="pochln gamma_ratio binom",
        references=(dlmf("5.2"),),
        example="""
        >>> lngamma.poch([3.0, -3.0], 2.0)
        array([12.,  6.])
        """,
    ),
    Declaration(
        "gamma_ratio:gamma_ratio",
        BINARY,
        summary="The ratio of two gamma functions.",
        definition="Γ(a)/Γ(b)",
        parameters=(A, B),
        returns="Where a and b are both poles, the result is the limit with a − b fixed.",
        accuracy=RATIO_ACCURACY,
        see_also="poch beta gamma",
        references=(dlmf("5.11"),),
        example="""
        >>> print(f"{abs(lngamma.gamma_ratio(0.75 + 1e6j, 1.25 - 1e6j)):.12e}")
        1.000000000000e-03
        """,
    ),
    Declaration(
        "beta:beta",
        BINARY,
        summary="The beta function.",
        definition="B(a, b) = Γ(a)·Γ(b)/Γ(a + b)",
        parameters=(A, B),
        returns="Where poles cancel, the result is the finite limit.",
        accuracy=RATIO_ACCURACY,
        see_also="betaln betainc binom",
        references=(dlmf("5.12"),),
        example="""
        >>> print(f"{lngamma.beta(-3.0, 2.0):.12f}")
        0.166666666667
        """,
    ),
    Declaration(
        "beta:betaln",
        BINARY,
        summary="The logarithm of the beta function, without cancellation.",
        definition="""ln |B(a, b)| for real arguments
        ln Γ(a) + ln Γ(b) − ln Γ(a + b) for complex ones""",
        parameters=(A, B),
        returns="For complex arguments, each term is on the branch of `loggamma`.",
        accuracy=f"The error is at most 4 eps for positive arguments, and otherwise 16 eps.{NEAR_ZEROS}",
        see_also="beta pochln binomln",
        references=(dlmf("5.12"),),
        example="""
        >>> print(f"{lngamma.betaln(1e15, 2.0):.12f}")
        -69.077552789821
        """,
    ),
    Declaration(
        "poch:pochln",
        BINARY,
        summary="The logarithm of the Pochhammer symbol, without cancellation.",
        definition="ln Γ(z + m) − ln Γ(z)",
        parameters=(Z, M),
        returns="For real arguments the result is the logarithm of the absolute value.",
        accuracy=DIFFERENCE_ACCURACY,
        see_also="poch gammaln digamma_difference",
        references=(dlmf("5.2"),),
        example="""
        >>> print(f"{lngamma.pochln(6e16, 39):.9f} {lngamma.pochln(1, 1e-30):.6e}")
        1506.691717328 -5.772157e-31
        """,
    ),
    Declaration(
        "digamma_difference:digamma_difference",
        BINARY,
        summary="The difference of two digamma functions, without cancellation.",
        definition="ψ(z + m) − ψ(z)",
        parameters=(Z, M),
        returns="The result is the derivative of `pochln` in z. Where poles cancel, the result is the finite limit.",
        accuracy=DIFFERENCE_ACCURACY,
        see_also="digamma pochln",
        references=(dlmf("5.5"),),
        example="""
        >>> print(f"{lngamma.digamma_difference(1e8, 3):.12e}")
        2.999999970000e-08
        """,
    ),
    Declaration(
        "binom:binom",
        REAL_PAIR,
        summary="The binomial coefficient of two real numbers.",
        definition="C(n, k) = Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))",
        parameters=(N, K),
        returns="As in SciPy, the result is NaN if n is a negative integer.",
        accuracy="The error is at most 16 eps. For integers, a result below 2⁵³ is exact.",
        see_also="binomln beta poch",
        references=(dlmf("1.2"),),
        example="""
        >>> lngamma.binom([52, 0.5], [5, 3])
        array([2.59896e+06, 6.25000e-02])
        """,
    ),
    Declaration(
        "binom:binomln",
        REAL_PAIR,
        summary="The logarithm of the absolute value of the binomial coefficient.",
        definition="ln |Γ(n + 1)/(Γ(k + 1)·Γ(n − k + 1))|",
        parameters=(N, K),
        returns="The result is −inf where the coefficient is 0, and NaN if n is a negative integer.",
        accuracy=f"The error is at most 4 eps for 0 ≤ k ≤ n, also for a tiny k, and otherwise 16 eps.{NEAR_ZEROS}",
        see_also="binom betaln",
        references=(dlmf("1.2"),),
        example="""
        >>> print(f"{lngamma.binomln(845000, 8.45e-10):.12e}")
        1.201954039711e-08
        """,
    ),
)
