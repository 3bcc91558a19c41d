"""ln Γ, ln G, Γ, G and ψ to 30 digits, in double-double arithmetic.

Input with more digits, such as decimal text, is rounded to double-double, which costs relative accuracy near the
zeros and poles. The range is that of doubles. Below about 1e-290 a low part underflows, and digits go with it.
"""

from ._quad import (
    DoubleDouble,
    barnesg,
    barnesg_pair,
    digamma,
    digamma_pair,
    gamma,
    gamma_pair,
    logbarnesg,
    logbarnesg_pair,
    loggamma,
    loggamma_pair,
)

__all__ = [
    "DoubleDouble",
    "barnesg",
    "barnesg_pair",
    "digamma",
    "digamma_pair",
    "gamma",
    "gamma_pair",
    "logbarnesg",
    "logbarnesg_pair",
    "loggamma",
    "loggamma_pair",
]
