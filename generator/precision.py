"""Working precision, and conversion between mpmath (the interface) and gmpy2 (the inner loops)."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, TypeAlias

import gmpy2
import mpmath
import numpy as np
from numpy.typing import NDArray

# Neither library types its arithmetic, so these names only document which one is meant.
Big: TypeAlias = Any  # a gmpy2 mpfr or mpc
Mp: TypeAlias = Any  # an mpmath mpf or mpc
Array: TypeAlias = NDArray[Any]
Terms: TypeAlias = list[tuple[Big, Big]]  # the pairs (c, λ) of Σ c·exp(−λx)

EPS = 2.0**-52
DEFAULT_DIGITS = 100
# Written to files: enough for quadruple precision after 15 digits of cancellation between terms.
STORED_DIGITS = 50


_turn = [threading.RLock()]
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: _turn.__setitem__(0, threading.RLock()))


def own_precision() -> AbstractContextManager[Any]:
    """A lock for any use of mpmath, which has one precision for the whole process, and changes it as it works."""
    return _turn[0]


@contextmanager
def working_digits(digits: int) -> Iterator[None]:
    """Set the precision of both libraries."""
    with own_precision(), mpmath.workdps(digits), gmpy2.context(precision=mpmath.mp.prec):
        yield


def current_digits() -> int:
    return int(mpmath.mp.dps)


def tiny(share: float = 1.0) -> Big:
    """10 to the power of minus this share of the working digits."""
    return gmpy2.exp10(-int(share * current_digits()))


def to_big(value: Mp) -> Big:
    value = mpmath.mpmathify(value)
    if isinstance(value, mpmath.mpc):
        return gmpy2.mpc(to_big(value.real), to_big(value.imag))
    if not mpmath.isfinite(value):
        return gmpy2.mpfr(float(value))
    sign, mantissa, exponent, _ = value._mpf_
    # mpmath's exponents are unbounded; past gmpy2's range the value is zero or infinite.
    exponent = max(-(2**31) + 1, min(2**31 - 1, int(exponent)))
    magnitude = gmpy2.mpfr(mantissa) * gmpy2.exp2(exponent) if mantissa else gmpy2.mpfr(0)
    return -magnitude if sign else magnitude


def to_mp(value: Big) -> Mp:
    if isinstance(value, gmpy2.mpc):
        return mpmath.mpc(to_mp(value.real), to_mp(value.imag))
    if not gmpy2.is_finite(value):
        return mpmath.mpf(float(value))
    mantissa, exponent = value.as_mantissa_exp()
    return mpmath.mpf((int(mantissa), int(exponent)))


def decimal(value: float | str) -> Big:
    """A parameter as it was typed: 0.1 means one tenth, not the nearest double."""
    return gmpy2.mpfr(str(value))


def text(value: Big, digits: int = STORED_DIGITS) -> str:
    """A real number in scientific notation, the same in every version of the libraries."""
    mantissa, exponent, _ = gmpy2.mpfr(value, 1).digits(10, digits)  # a precision of 1 means exactly
    if not value:
        mantissa, exponent = "0" * digits, 1
    point = 2 if mantissa.startswith("-") else 1
    return f"{mantissa[:point]}.{mantissa[point:]}e{exponent - 1:+d}"


def vector(values: Iterable[Big]) -> np.ndarray:
    """An object array, whose arithmetic skips the interpreter's loop."""
    return np.array(list(values), dtype=object)
