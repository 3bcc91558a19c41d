"""The incomplete gamma and beta functions, their logarithms and their inverses."""

from .common import (
    DIDONATO_MORRIS,
    REAL_PAIR,
    REAL_TRIPLE,
    TEMME,
    dlmf,
)
from .declaration import Declaration, Parameter

A = Parameter("a", "A shape parameter, a ≥ 0. At 0 and at ∞ the result is the limit, if there is one.", "shape")
B = Parameter("b", "The second shape parameter, b ≥ 0.", "shape")
P = Parameter("p", "A probability, 0 ≤ p ≤ 1.", "probability")
GAMMA_X, BETA_X = Parameter("x", "A real number, x ≥ 0."), Parameter("x", "A real number, 0 ≤ x ≤ 1.")

LOGARITHM = "The result keeps its digits where the probability underflows or rounds to 1. It is NaN outside the domain."
GAMMA_ACCURACY = "The error is at most 8 eps for any size of the shape, also far out in either tail."
BETA_ACCURACY = "The error is at most 16 eps for any size of the shapes, also far out in either tail."
BETA_QUANTILE_ACCURACY = "The error is at most 16 eps, unless both shapes are below about 1e-13."

DECLARATIONS = (
    Declaration(
        "gammainc:gammainc",
        REAL_PAIR,
        summary="The regularised lower incomplete gamma function.",
        definition="P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x",
        parameters=(A, GAMMA_X),
        returns="The distribution function of the gamma distribution. It is NaN outside the domain.",
        accuracy=GAMMA_ACCURACY,
        see_also="gammaincc log_gammainc gammaincinv gamma_upper",
        references=(dlmf("8.2"), TEMME),
        example="""
        >>> print(f"{lngamma.gammainc(2, 1):.12g}")
        0.264241117657
        """,
    ),
    Declaration(
        "gammainc:log_gammainc",
        REAL_PAIR,
        summary="The logarithm of the regularised lower incomplete gamma function.",
        definition="ln P(a, x), where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x",
        parameters=(A, GAMMA_X),
        returns=LOGARITHM,
        accuracy=GAMMA_ACCURACY,
        see_also="gammainc log_gammaincc",
        references=(dlmf("8.2"), TEMME),
        example="""
        >>> print(f"{lngamma.log_gammainc(1000, 1):.12g}")
        -5913.12717899
        """,
    ),
    Declaration(
        "gammainc:gammaincinv",
        REAL_PAIR,
        summary="The inverse in x of the regularised lower incomplete gamma function.",
        definition="""the x with P(a, x) = p,
        where P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from 0 to x""",
        parameters=(A, P),
        returns="The quantile of the gamma distribution whose lower tail is p. It is NaN outside the domain.",
        accuracy=GAMMA_ACCURACY,
        see_also="gammainc gammainccinv",
        references=(dlmf("8.2"), TEMME),
        example="""
        >>> print(f"{lngamma.gammaincinv(1, 0.5):.12g}")
        0.69314718056
        """,
        jax="a y",
    ),
    Declaration(
        "gammainc:gammaincc",
        REAL_PAIR,
        summary="The regularised upper incomplete gamma function.",
        definition="Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞",
        parameters=(A, GAMMA_X),
        returns="The survival function of the gamma distribution. It is NaN outside the domain.",
        accuracy=GAMMA_ACCURACY,
        see_also="gammainc log_gammaincc gammainccinv gamma_upper",
        references=(dlmf("8.2"), TEMME),
        example="""
        >>> print(f"{lngamma.gammaincc(2, 100):.12g}")
        3.75727673578e-42
        """,
    ),
    Declaration(
        "gammainc:log_gammaincc",
        REAL_PAIR,
        summary="The logarithm of the regularised upper incomplete gamma function.",
        definition="""ln Q(a, x),
        where Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞""",
        parameters=(A, GAMMA_X),
        returns=LOGARITHM,
        accuracy=GAMMA_ACCURACY,
        see_also="gammaincc log_gammainc",
        references=(dlmf("8.2"), TEMME),
        example="""
        >>> print(f"{lngamma.log_gammaincc(6, 1000):.12g}")
        -970.243707846
        """,
    ),
    Declaration(
        "gammainc:gammainccinv",
        REAL_PAIR,
        summary="The inverse in x of the regularised upper incomplete gamma function.",
        definition="""the x with Q(a, x) = p, where
        Q(a, x) = 1 − P(a, x) = 1/Γ(a)·∫ t^(a − 1)·exp(−t) dt, from x to ∞""",
        parameters=(A, P),
        returns="The quantile of the gamma distribution whose upper tail is p. It is NaN outside the domain.",
        accuracy=GAMMA_ACCURACY,
        see_also="gammaincc gammaincinv",
        references=(dlmf("8.2"), TEMME),
        example="""
        >>> print(f"{lngamma.gammainccinv(1, 1e-300):.12g}")
        690.775527898
        """,
        jax="a y",
    ),
    Declaration(
        "gamma_upper:gamma_upper",
        REAL_PAIR,
        summary="The upper incomplete gamma function, not regularised.",
        definition="Γ(a, x) = ∫ t^(a − 1)·exp(−t) dt, from x to ∞",
        parameters=(A._replace(text="Any real number, also 0 or a negative one."), GAMMA_X),
        returns="At x = 0 it is Γ(a) for a > 0, and otherwise +inf. It is NaN for x < 0.",
        accuracy="The error is at most 16 eps.",
        see_also="gammaincc gamma",
        references=(dlmf("8.2"),),
        example="""
        >>> print(f"{lngamma.gamma_upper(-1.2, 0.5):.12g}")
        0.687595550119
        """,
    ),
    Declaration(
        "betainc:betainc",
        REAL_TRIPLE,
        summary="The regularised incomplete beta function.",
        definition="Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x",
        parameters=(A, B, BETA_X),
        returns="The distribution function of the beta distribution. It is NaN outside the domain.",
        accuracy=BETA_ACCURACY,
        see_also="betaincc log_betainc betaincinv beta",
        references=(dlmf("8.17"), DIDONATO_MORRIS),
        example="""
        >>> print(f"{lngamma.betainc(2, 2, 0.3):.12g}")
        0.216
        """,
    ),
    Declaration(
        "betainc:log_betainc",
        REAL_TRIPLE,
        summary="The logarithm of the regularised incomplete beta function.",
        definition="""ln Iₓ(a, b),
        where Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x""",
        parameters=(A, B, BETA_X),
        returns=LOGARITHM,
        accuracy=BETA_ACCURACY,
        see_also="betainc log_betaincc",
        references=(dlmf("8.17"), DIDONATO_MORRIS),
        example="""
        >>> print(f"{lngamma.log_betainc(1e4, 1, 0.5):.12g}")
        -6931.4718056
        """,
    ),
    Declaration(
        "betainc:betaincinv",
        REAL_TRIPLE,
        summary="The inverse in x of the regularised incomplete beta function.",
        definition="""the x with Iₓ(a, b) = p, where
        Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from 0 to x""",
        parameters=(A, B, P),
        returns="The quantile of the beta distribution whose lower tail is p. It is NaN outside the domain.",
        accuracy=BETA_QUANTILE_ACCURACY,
        see_also="betainc betainccinv",
        references=(dlmf("8.17"), DIDONATO_MORRIS),
        example="""
        >>> print(f"{lngamma.betaincinv(2, 2, 0.216):.12g}")
        0.3
        """,
    ),
    Declaration(
        "betainc:betaincc",
        REAL_TRIPLE,
        summary="The complement of the regularised incomplete beta function.",
        definition="1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1",
        parameters=(A, B, BETA_X),
        returns="The survival function of the beta distribution. It is NaN outside the domain.",
        accuracy=BETA_ACCURACY,
        see_also="betainc log_betaincc betainccinv beta",
        references=(dlmf("8.17"), DIDONATO_MORRIS),
        example="""
        >>> print(f"{lngamma.betaincc(1, 100, 0.5):.12g}")
        7.88860905221e-31
        """,
    ),
    Declaration(
        "betainc:log_betaincc",
        REAL_TRIPLE,
        summary="The logarithm of the complement of the regularised incomplete beta function.",
        definition="""ln(1 − Iₓ(a, b)),
        where 1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1""",
        parameters=(A, B, BETA_X),
        returns=LOGARITHM,
        accuracy=BETA_ACCURACY,
        see_also="betaincc log_betainc",
        references=(dlmf("8.17"), DIDONATO_MORRIS),
        example="""
        >>> print(f"{lngamma.log_betaincc(100, 1, 0.5):.12g}")
        -7.88860905221e-31
        """,
    ),
    Declaration(
        "betainc:betainccinv",
        REAL_TRIPLE,
        summary="The inverse in x of the complement of the regularised incomplete beta function.",
        definition="""the x with 1 − Iₓ(a, b) = p, where
        1 − Iₓ(a, b) = 1/B(a, b)·∫ t^(a − 1)·(1 − t)^(b − 1) dt, from x to 1""",
        parameters=(A, B, P),
        returns="The quantile of the beta distribution whose upper tail is p. It is NaN outside the domain.",
        accuracy=BETA_QUANTILE_ACCURACY,
        see_also="betaincc betaincinv",
        references=(dlmf("8.17"), DIDONATO_MORRIS),
        example="""
        >>> print(f"{lngamma.betainccinv(2, 2, 0.216):.12g}")
        0.7
        """,
    ),
)
