"""Hurwitz's zeta function and Barnes' double gamma function."""

from .common import dlmf
from .declaration import Declaration, Parameter

BARNES = """E. W. Barnes, "The theory of the double gamma function",
    Phil. Trans. R. Soc. Lond. A 196 (1901), 265-387."""

DECLARATIONS = (
    Declaration(
        "hurwitz_zeta:hurwitz_zeta",
        ("ff->f", "dd->d", "fF->F", "dD->D"),
        summary="Hurwitz's zeta function.",
        definition="""ζ(s, q) = Σ (q + k)^(−s) over k = 0, 1, …,
        with principal powers, for s > 1, and its analytic continuation in s""",
        parameters=(Parameter("s", "Any real number."), Parameter("q", "Any real or complex number.")),
        returns="""The result is analytic in q off the negative real axis, where the sign of a zero imaginary part picks
        the side of the cut. A real q < 0 gives NaN unless s is an integer. The poles are at s = 1, and for s > 0 at
        q = 0, −1, −2, …; there a real result is +inf and a complex one NaN. ζ overflows below s = −260, except
        next to its zeros; there, and anywhere below s = −350, the result can be NaN.""",
        accuracy="""The error is at most 2 eps for real q, and 4 eps for complex q. Near the zeros it is relative to the
        size of the nearest terms; the manual has the rule. The time is bounded for any input.""",
        see_also="polygamma digamma log_double_gamma",
        references=(dlmf("25.11"),),
        example="""
        >>> print(f"{lngamma.hurwitz_zeta(-1, 1):.12f}")
        -0.083333333333
        >>> print(f"{lngamma.hurwitz_zeta(1.5, 0.5 + 2j):.12f}")
        1.008458748693-1.008414925672j
        """,
        jax="x q",
        torch="input other",
        twice_only="s",
    ),
    Declaration(
        "log_double_gamma:log_double_gamma",
        ("ff->f", "dd->d", "FF->F", "DD->D"),  # in this order, a single-precision z stays so beside a Python number
        summary="The logarithm of Barnes' double gamma function, with the periods b and 1/b.",
        definition="""ln Γ_b(z), with ln Γ_b(Q/2) = 0 for Q = b + 1/b, and for both b and 1/b
        ln Γ_b(z + b) = ln Γ_b(z) − ln Γ(bz) + (bz − 1/2)·ln b + ln(2π)/2""",
        parameters=(
            Parameter("z", "Any real or complex number."),
            Parameter("b", "A real or complex number with Re b > 0.", "fixed"),
        ),
        returns="""The poles are at z = −mb − n/b for m, n = 0, 1, … For real b the result is analytic off the negative
        real axis, with the conventions of `loggamma`: real input gives NaN below 0 and +inf at 0, and a complex pole
        gives NaN. For complex b it is analytic off the wedge that the poles fill, and inside that it is a logarithm of
        Γ_b. It is NaN where the recurrence would take over 10000 steps, as far to the left near the cut.""",
        accuracy="""The error is at most 2 eps of the largest of the result, 1 and |Q|²/1000. The time is bounded for
        any input.""",
        see_also="logbarnesg loggamma hurwitz_zeta",
        references=(BARNES,),
        example="""
        >>> print(f"{lngamma.log_double_gamma(0.5 + 1j, 0.8):.12f}")
        -1.392890193416+0.215884889496j
        """,
        torch="input b",
        twice_only="z b",
    ),
)
