"""The rational sums Φ and Φ′ of Kuznetsov and Mohammadioroojeh, on the 12-term table, and ln Γ and ln G from them."""

from typing import TYPE_CHECKING

from . import _catalogue
from ._declarations.sums import DECLARATIONS as _DECLARATIONS

__all__ = ["logbarnesg", "loggamma", "phi", "phi_prime"]

if TYPE_CHECKING:
    from ._stubs.sums import logbarnesg, loggamma, phi, phi_prime
else:
    phi, phi_prime, loggamma, logbarnesg = (_catalogue.declare(each, __name__) for each in _DECLARATIONS)
