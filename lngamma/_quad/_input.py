"""Any kind of number as a high and a low double, with no rounding to double on the way."""

from __future__ import annotations

import math
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._text import parts_of

Pair = tuple[NDArray[Any], NDArray[Any]]
CHUNK = 4096  # points converted at a time, which bounds the temporaries
# Exponents past these are refused before a power of that size is built.
DECIMAL_EXPONENTS, BINARY_EXPONENTS = 400, 1200
QUICK_BITS = 1000  # a mantissa and a power of two within this many bits are normal doubles


def _out_of_range(value: object) -> ValueError:
    shown = f"this {type(value).__name__}" if isinstance(value, Rational) else str(value)[:60]
    return ValueError(f"{shown} is outside the range of double-double numbers, 2.3e-308 to 1.7e308 in size")


def _split_mpf(value: Any, parts: tuple[int, Any, int, int]) -> tuple[float, float]:
    """From mpmath's own sign, mantissa, exponent and length. `value` is the number that they belong to."""
    negative, mantissa, exponent, bits = parts
    if not mantissa:
        return (0.0 if not exponent else sys.modules["mpmath"].libmp.to_float(parts)), 0.0
    if abs(exponent + bits) > BINARY_EXPONENTS:
        raise _out_of_range(value)
    whole = -int(mantissa) if negative else int(mantissa)
    if bits >= QUICK_BITS or not -QUICK_BITS < exponent < QUICK_BITS - bits:
        return _split_fraction(value, whole * Fraction(2) ** int(exponent))
    high = float(whole)
    return math.ldexp(high, exponent), math.ldexp(whole - int(high), exponent)


def split_real(value: Any) -> tuple[float, float]:
    if isinstance(value, float):
        return value, 0.0
    if hasattr(value, "_mpf_"):
        return _split_mpf(value, value._mpf_)
    if isinstance(value, Decimal):
        if not value.is_finite() or not value:
            return math.nan if value.is_nan() else float(value), 0.0
        if abs(value.adjusted()) > DECIMAL_EXPONENTS:
            raise _out_of_range(value)
        return _split_fraction(value, Fraction(value))
    if isinstance(value, Rational):
        return _split_fraction(value, Fraction(int(value.numerator), int(value.denominator)))
    raise TypeError(f"a {type(value).__name__} cannot be read as a number")


def _split_fraction(value: Any, exact: Fraction) -> tuple[float, float]:
    try:
        high = float(exact)
    except OverflowError:
        raise _out_of_range(value) from None
    if abs(high) < sys.float_info.min and high != exact:
        raise _out_of_range(value)
    return high, float(exact - Fraction(high))


def _exceeds_double(dtype: np.dtype[Any]) -> bool:
    """Whether it is a NumPy type with more digits than a double."""
    return dtype.char in "gG" or (dtype.kind in "iu" and dtype.itemsize > 4) or dtype.name.startswith("QuadPrec")


def split_scalar(value: Any) -> tuple[complex, complex]:
    if hasattr(value, "_mpc_"):
        (x, x_low), (y, y_low) = _split_mpf(value, value._mpc_[0]), _split_mpf(value, value._mpc_[1])
        return complex(x, y), complex(x_low, y_low)
    if isinstance(value, str | bytes):
        real, imaginary = parts_of(value if isinstance(value, str) else value.decode(errors="replace"))
        if imaginary is None:
            return split_real(Decimal(real))
        parts: tuple[Any, Any] = Decimal(real), Decimal(imaginary)
    elif isinstance(value, complex):
        parts = value.real, value.imag
    elif hasattr(value, "dtype") and np.ndim(value) == 0:
        high, low = split(value)
        return high.item(), low.item()
    else:
        return split_real(value)
    highs, lows = zip(*map(split_real, parts), strict=True)
    return complex(*highs), complex(*lows)


def _split_into_doubles(values: NDArray[Any]) -> Pair:
    """One chunk of real values."""
    if values.dtype.kind in "iu":
        bottom = values % 2**32
        top, rest = (values - bottom).astype(float), bottom.astype(float)
        high = top + rest
        return high, rest - (high - top)
    with np.errstate(all="ignore"):
        high = values.astype(float)
        rest = values - high.astype(values.dtype)
        lost = (np.isinf(high) & np.isfinite(values)) | ((abs(high) < sys.float_info.min) & (rest != 0))
        if lost.any():
            raise _out_of_range(values[lost][0])
        return high, np.where(np.isfinite(high), rest.astype(float), 0.0)


def split(values: Any) -> Pair:
    """(hi, lo). Input that doubles hold exactly is not copied, and gets a 0-d zero as lo."""
    if hasattr(values, "hi") and hasattr(values, "lo"):
        return values.hi, values.lo
    if np.ma.isMaskedArray(values):
        raise TypeError("a DoubleDouble has no mask; pass the array's filled() or compressed() values")
    # Left to itself, NumPy would round a list of mixed types to double.
    array = np.asarray(values) if hasattr(values, "dtype") else np.array(values, dtype=object)
    if _exceeds_double(array.dtype):
        high, low = (np.empty(array.shape, complex if array.dtype.kind == "c" else float) for _ in range(2))
        for start in range(0, array.size, CHUNK):
            window = slice(start, start + CHUNK)
            chunk, highs, lows = array.flat[window], high.reshape(-1)[window], low.reshape(-1)[window]
            if array.dtype.kind == "c":
                highs.imag, lows.imag = _split_into_doubles(chunk.imag)
                chunk = chunk.real
            highs.real, lows.real = _split_into_doubles(chunk)
        return high, low
    if array.dtype.kind in "biufc":
        return array, np.zeros(())
    if array.dtype.kind not in "OUST":
        raise TypeError(f"an array of {array.dtype} cannot be read as numbers")
    pairs = np.array([split_scalar(value) for value in array.flat]).reshape(*array.shape, 2)
    return pairs[..., 0].copy(), pairs[..., 1].copy()
