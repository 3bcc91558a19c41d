"""From values of a Laplace transform to a checked exponential sum (steps iv and v of the paper)."""

from __future__ import annotations

from ..errors import Breakdown, PrecisionLoss
from ..precision import Big, Terms, current_digits, tiny
from .continued_fraction import interpolate
from .roots import partial_fractions

# The interpolation conditions must hold to this share of the working digits.
CHECKED_SHARE = 0.45


def transform(terms: Terms, z: Big) -> Big:
    """Σ c/(z + λ), at a point or on a vector."""
    return sum(1 / (z + rate) * c for c, rate in terms)


def solve(upper_nodes: list[Big], values: list[Big], derivatives: list[Big], growth: float = 0.0) -> Terms:
    """The sum whose transform takes these values, and whose derivatives at 0 are these.

    Each term must decay, or grow more slowly than exp(growth·x).
    """
    terms = partial_fractions(interpolate(upper_nodes, values, derivatives))
    size = max(abs(value) for value in values)
    misfits = [abs(transform(terms, z) - value) / size for z, value in zip(upper_nodes, values, strict=True)]
    for order, wanted in enumerate(derivatives):
        parts = [c * (-rate) ** order for c, rate in terms]
        misfits.append(abs(sum(parts) - wanted) / sum(abs(part) for part in parts))
    if not all(misfit <= tiny(CHECKED_SHARE) for misfit in misfits):
        raise PrecisionLoss(
            f"the sum misses its interpolation conditions by {float(max(misfits)):.1e} at {current_digits()} digits: "
            "raise the digits, or change A or B"
        )
    for _, rate in terms:
        if rate.real <= -growth:
            raise Breakdown(
                f"a term grows, with rate {complex(rate):.4g}: raise B, lower A, or change n_inf or the number of terms"
            )
    return terms
