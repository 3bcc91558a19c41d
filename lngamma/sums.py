"""The rational sums Φ and Φ′ of Kuznetsov and Mohammadioroojeh, on the 12-term table."""

from __future__ import annotations

from . import _catalogue

__all__ = ["phi", "phi_prime"]

phi = _catalogue.declare(
    "sums:phi",
    _catalogue.UNARY,
    """Φ(z) = Σ c/(z + λ)², where Σ c·exp(−λx) is the sum for the gamma kernel.

    With `phi_prime` it gives ln G(z + 1) for Re z >= 1/2, to an absolute error of 1.2e-16.

    Examples
    --------
    >>> print(f"{lngamma.sums.phi(1.0):.9f}")
    -0.000336077
    """,
    __name__,
)

phi_prime = _catalogue.declare(
    "sums:phi_prime",
    _catalogue.UNARY,
    """Φ′(z) = −2·Σ c/(z + λ)³.

    For Re z >= 3/2, ln Γ(z) = (z − 1/2)·ln z − z + ln(2π)/2 + 1/(12z) − Φ′(z − 1), to 1.2e-16.

    Examples
    --------
    >>> print(f"{lngamma.sums.phi_prime(1.0):.9f}")
    0.000325971
    """,
    __name__,
)
