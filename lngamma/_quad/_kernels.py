"""Double-double arithmetic, as ufuncs on (hi, lo) pairs."""

from __future__ import annotations

from .. import _catalogue

# A real operand has no imaginary part, not a +0, which would change the sign of the other's zero.
_SIGNATURES = ("dddd->dd", "DDdd->DD", "ddDD->DD", "DDDD->DD")

add, multiply, divide = (
    _catalogue.register(f"quad:quad_{name}", _SIGNATURES, "", __name__, name) for name in ("add", "multiply", "divide")
)
