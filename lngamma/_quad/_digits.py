"""Decimal text for a double-double."""

from __future__ import annotations

import math
from decimal import Context, Decimal

from ._input import split_real

FEWEST_DIGITS = 32
_EXACT = Context(prec=1500)  # holds the sum of any two doubles


def _real_text(high: float, low: float, spec: str) -> str:
    if not math.isfinite(high):
        return repr(high)
    exact = _EXACT.add(Decimal(high), Decimal(low)) if low else Decimal(high)
    if spec:
        return format(exact, spec)
    for digits in range(FEWEST_DIGITS, _EXACT.prec):
        rounded = Context(prec=digits).normalize(exact) if high else exact
        if rounded == exact or (abs(high) > 1e-300 and split_real(rounded) == (high, low)):
            break
    return format(rounded, "f" if -5 < rounded.adjusted() < FEWEST_DIGITS else "e")


def as_text(high: complex, low: complex, spec: str = "") -> str:
    """With no format `spec`, enough digits to give back both doubles."""
    real = _real_text(high.real, low.real, spec)
    if not isinstance(high, complex):
        return real
    imaginary = _real_text(high.imag, low.imag, spec)
    return f"{real}{'' if imaginary.startswith(('-', '+')) else '+'}{imaginary}j"
