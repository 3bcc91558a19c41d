"""The rational sums Φ and Φ′ of Kuznetsov and Mohammadioroojeh, on the 12-term table."""

from typing import TYPE_CHECKING

from . import _catalogue
from ._family.sums import DECLARATIONS as _DECLARATIONS

__all__ = ["phi", "phi_prime"]

if TYPE_CHECKING:
    from ._stubs.sums import phi, phi_prime
else:
    phi, phi_prime = (_catalogue.declare(each, __name__) for each in _DECLARATIONS)
