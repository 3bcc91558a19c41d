"""The paper's rational functions Φ and Φ′."""

from .._declaration import Declaration, Parameter
from .common import (
    PAPER,
    UNARY,
)

W = Parameter("z", "A real or complex number. The formulas for ln Γ and ln G need Re z ≥ 1/2.")
ACCURACY = """The 12 pairs (c, λ) are those of data/gamma-kernel-double.json. With them, the formulas for ln Γ and ln G
    have an absolute error of 1.2e-16 before rounding."""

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
)
