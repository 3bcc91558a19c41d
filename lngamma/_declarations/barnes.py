"""Barnes' G-function and its logarithm."""

from .common import (
    KUZNETSOV,
    PAPER,
    REAL,
    UNARY,
    X,
    Z,
    dlmf,
)
from .declaration import Declaration

DECLARATIONS = (
    Declaration(
        "logbarnesg:logbarnesg",
        UNARY,
        summary="The logarithm of Barnes' G-function.",
        definition="ln G(z), with ln G(z + 1) = ln G(z) + ln Γ(z) and ln G(1) = 0",
        parameters=(Z,),
        returns="""The result is analytic off the negative real axis, with the branch cut of `loggamma`, and so is not
        `log(barnesg(z))`. Real input gives NaN below 0. At the zeros of G its real part is −inf.""",
        accuracy="The error is at most 0.6 ulp for real z, and 3 eps for complex z.",
        see_also="barnesg barnesgln loggamma",
        references=(dlmf("5.17"), KUZNETSOV, PAPER),
        example="""
        >>> print(f"{lngamma.logbarnesg(10 + 20j):.6f}")
        -452.057343+121.014357j
        """,
        jax="x",
    ),
    Declaration(
        "barnesg:barnesg",
        UNARY,
        summary="Barnes' G-function.",
        definition="G(z), with G(z + 1) = Γ(z)·G(z) and G(1) = 1, so that G(n) = 1!·2!···(n − 2)!",
        parameters=(Z,),
        returns="The result is an entire function, with zeros at 0, −1, −2, …",
        accuracy="The error is at most 4 eps, up to a size of z of about 2e7.",
        see_also="logbarnesg barnesgln gamma",
        references=(dlmf("5.17"), KUZNETSOV, PAPER),
        example="""
        >>> lngamma.barnesg([0.0, 4.0, 5.0, 6.0])
        array([  0.,   2.,  12., 288.])
        """,
        jax="x",
    ),
    Declaration(
        "logbarnesg:barnesgln",
        REAL,
        summary="The logarithm of the absolute value of Barnes' G-function.",
        definition="ln |G(x)|",
        parameters=(X,),
        returns="The result is −inf at the zeros of G, which are 0, −1, −2, …",
        accuracy="The error is at most 0.6 ulp. Near its own zeros on the negative axis it is absolute, about 1e-27.",
        see_also="logbarnesg barnesg gammaln",
        references=(dlmf("5.17"),),
        example="""
        >>> print(f"{lngamma.barnesgln(4.0):.12f}")
        0.693147180560
        """,
    ),
)
