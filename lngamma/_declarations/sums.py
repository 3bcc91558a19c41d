"""The paper's rational functions Φ and Φ′, and its formulas in them."""

from .common import (
    KUZNETSOV,
    PAPER,
    UNARY,
    Z,
)
from .declaration import Declaration, Parameter

W = Parameter("z", "A real or complex number. The formulas for ln Γ and ln G need Re z ≥ 1/2.")
ACCURACY = """The 12 pairs (c, λ) are those of data/gamma-kernel-double.json. With them, the formulas for ln Γ and ln G
    have an absolute error of 1.2e-16 before rounding."""
WHOLE_ACCURACY = """The error is at most {} eps of the result or of 1, whichever is larger, so near the zeros
    it is absolute. `lngamma.{}` is faster, and keeps its digits there."""

DECLARATIONS = (
    Declaration(
        "sums:phi",
        UNARY,
        summary="The rational function Φ, from which ln G is built.",
        definition="""Φ(z) = Σ c/(z + λ)², where Σ c·exp(−λx) approximates
        exp(−x)·(coth(x/2)/2 − 1/x − x/12)/x³ for x ≥ 0""",
        parameters=(W,),
        returns="With `phi_prime` it gives ln G(z + 1); the manual has the formula.",
        accuracy=ACCURACY,
        see_also="phi_prime logbarnesg",
        references=(PAPER,),
        example="""
        >>> print(f"{lngamma.sums.phi(1.0):.9f}")
        -0.000336077
        """,
    ),
    Declaration(
        "sums:phi_prime",
        UNARY,
        summary="The derivative of Φ, from which ln Γ is built.",
        definition="""Φ′(z) = −2·Σ c/(z + λ)³
        ln Γ(z) ≈ (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1)""",
        parameters=(W,),
        returns="The result is real for real z.",
        accuracy=ACCURACY,
        see_also="phi loggamma",
        references=(PAPER,),
        example="""
        >>> print(f"{lngamma.sums.phi_prime(1.0):.9f}")
        0.000325971
        """,
    ),
    Declaration(
        "sums:sums_loggamma",
        UNARY,
        summary="ln Γ by the paper's formula in Φ′.",
        definition="""ln Γ(z) ≈ (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1) for Re z ≥ 3/2,
        with the recurrence and the reflection formula for the rest of the cut plane""",
        parameters=(Z,),
        returns="The branch and the special values are those of `lngamma.loggamma`.",
        accuracy=WHOLE_ACCURACY.format(8, "loggamma"),
        see_also="phi_prime logbarnesg",
        references=(KUZNETSOV, PAPER),
        example="""
        >>> print(f"{lngamma.sums.loggamma(1 + 2j):.12f}")
        -1.876078786431+0.129646316310j
        """,
    ),
    Declaration(
        "sums:sums_logbarnesg",
        UNARY,
        summary="ln G by the paper's formula in Φ and Φ′.",
        definition="""ln G(z) ≈ (z²/2 − z + 5/12)·ln z − 3z²/4 + (z − 1)·ln(2π)/2 + z + 1/12 − ln A
        − 1/(12z) + Φ(z − 1) − (z − 1)·Φ′(z − 1) for Re z ≥ 3/2,
        with the recurrence and the reflection formula for the rest of the cut plane""",
        parameters=(Z,),
        returns="The branch and the special values are those of `lngamma.logbarnesg`.",
        accuracy=WHOLE_ACCURACY.format(16, "logbarnesg"),
        see_also="phi phi_prime loggamma",
        references=(KUZNETSOV, PAPER),
        example="""
        >>> print(f"{lngamma.sums.logbarnesg(10 + 20j):.6f}")
        -452.057343+121.014357j
        """,
    ),
)
