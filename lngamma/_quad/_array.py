"""The array type that holds 30-digit values."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._digits import as_text
from ._input import split, split_scalar
from ._kernels import add, divide, multiply


class DoubleDouble:
    """A real or complex array whose values are the unrounded sums `hi + lo` of two doubles.

    It indexes like an array, and has `+`, `-`, `*`, `/` and `==` with itself and with whatever it accepts.

    Parameters
    ----------
    hi, lo : array_like
        Floats, integers, long doubles, decimal strings, `Decimal`, `Fraction`, mpmath numbers
        or numpy-quaddtype values, real or complex. They are added, so any split will do.

    Examples
    --------
    >>> x = lngamma.quad.DoubleDouble(["0.1", 3])
    >>> x.hi, x.lo
    (array([0.1, 3. ]), array([-5.55111512e-18,  0.00000000e+00]))
    >>> print(f"{(x / 3)[0]:.30f}")
    0.033333333333333333333333333333
    """

    hi: NDArray[Any]
    lo: NDArray[Any]
    __array_ufunc__ = None  # so that `array + DoubleDouble` comes here, and does not round

    def __init__(self, hi: Any, lo: Any = None) -> None:
        high, low = split(hi)
        if lo is not None:
            total = evaluate(add, hi, lo)
            high, low = total.hi, total.lo
            _keep_sign_of_zero(high, split(hi)[0])
        self.hi = np.array(high, complex if np.iscomplexobj(high) else float)
        self.lo = np.array(np.broadcast_to(low, high.shape), self.hi.dtype)

    @classmethod
    def _of(cls, high: Any, low: Any) -> DoubleDouble:
        made = object.__new__(cls)
        made.hi, made.lo = np.asarray(high), np.asarray(low)
        return made

    @property
    def shape(self) -> tuple[int, ...]:
        return self.hi.shape

    @property
    def ndim(self) -> int:
        return self.hi.ndim

    @property
    def size(self) -> int:
        return self.hi.size

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of each part: float64 or complex128."""
        return self.hi.dtype

    @property
    def real(self) -> DoubleDouble:
        return self._of(self.hi.real, self.lo.real)

    @property
    def imag(self) -> DoubleDouble:
        return self._of(self.hi.imag, self.lo.imag)

    def __len__(self) -> int:
        return len(self.hi)

    def __iter__(self) -> Iterator[DoubleDouble]:
        return map(self._of, self.hi, self.lo)

    def __getitem__(self, index: Any) -> DoubleDouble:
        return self._of(self.hi[index], self.lo[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        high, low = split(value)
        if np.iscomplexobj(high) and self.dtype.kind != "c":
            raise TypeError("a real DoubleDouble cannot hold a complex value")
        self.hi[index], self.lo[index] = high, low

    def __neg__(self) -> DoubleDouble:
        return self._of(-self.hi, -self.lo)

    def __add__(self, other: Any) -> DoubleDouble:
        return evaluate(add, self, other)

    def __sub__(self, other: Any) -> DoubleDouble:
        return self + -DoubleDouble(other)

    def __rsub__(self, other: Any) -> DoubleDouble:
        return -self + other

    def __mul__(self, other: Any) -> DoubleDouble:
        return evaluate(multiply, self, other)

    def __truediv__(self, other: Any) -> DoubleDouble:
        return evaluate(divide, self, other)

    def __rtruediv__(self, other: Any) -> DoubleDouble:
        return evaluate(divide, other, self)

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> Any:
        try:
            high, low = split(other)
        except (TypeError, ValueError):
            return NotImplemented
        return (self.hi == high) & (self.lo == low)

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else ~equal

    def __bool__(self) -> bool:
        return bool(self.hi)

    def __float__(self) -> float:
        return float(self.hi.item())

    def __complex__(self) -> complex:
        return complex(self.hi.item())

    def to_mpmath(self) -> Any:
        """The exact values, whatever mpmath's precision: a number, or an object array of them."""
        if not self.hi.ndim:
            return _as_mpmath(self.hi.item(), self.lo.item())
        with np.errstate(all="ignore"):
            return np.frompyfunc(_as_mpmath, 2, 1)(self.hi, self.lo)

    def to_longdouble(self) -> NDArray[Any]:
        """The nearest long doubles. How many digits they hold depends on the platform."""
        return self._rounded(np.clongdouble if self.dtype.kind == "c" else np.longdouble)

    def to_quaddtype(self) -> NDArray[Any]:
        """A numpy-quaddtype array. That type is real, so convert `.real` and `.imag` of a complex array."""
        if self.dtype.kind == "c":
            raise TypeError("numpy-quaddtype has no complex type; convert .real and .imag")
        try:
            from numpy_quaddtype import QuadPrecDType
        except ImportError:
            raise ImportError("to_quaddtype() needs numpy-quaddtype, the extra named 'quaddtype'") from None
        return self._rounded(QuadPrecDType())

    def _rounded(self, dtype: DTypeLike) -> NDArray[Any]:
        total = np.asarray(self.hi.astype(dtype) + self.lo.astype(dtype))
        _keep_sign_of_zero(total, self.hi)
        return total

    def __format__(self, spec: str) -> str:
        if self.ndim == 0:
            return as_text(self.hi.item(), self.lo.item(), spec)
        return self._table(spec, "")

    def _table(self, spec: str, quote: str, prefix: str = "") -> str:
        def entry(k: Any) -> str:
            return quote + as_text(self.hi.flat[k].item(), self.lo.flat[k].item(), spec) + quote

        places = np.arange(self.size).reshape(self.shape)
        return np.array2string(places, separator=", ", prefix=prefix, formatter={"int": entry})

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return "DoubleDouble(" + self._table("", "'", "DoubleDouble(") + ")"


def _as_mpmath(high: complex, low: complex) -> Any:
    import mpmath

    def exact(high: float, low: float) -> Any:
        return mpmath.libmp.mpf_add(mpmath.libmp.from_float(high), mpmath.libmp.from_float(low))

    if isinstance(high, complex):
        return mpmath.mp.make_mpc((exact(high.real, low.real), exact(high.imag, low.imag)))
    return mpmath.mp.make_mpf(exact(high, low.real))


def _keep_sign_of_zero(total: NDArray[Any], high: NDArray[Any]) -> None:
    """−0 + 0 is +0, but a zero low part must not move a point across the cut."""
    for part, original in (
        [(total.real, high.real), (total.imag, high.imag)] if total.dtype.kind == "c" else [(total, high)]
    ):
        np.copyto(part, original.astype(part.dtype), where=(part == 0) & (original == 0))


def evaluate(kernel: np.ufunc, *operands: Any) -> DoubleDouble:
    """Run a kernel on (hi, lo) pairs."""
    if len(operands) == 1 and (hasattr(operands[0], "_mpc_") or hasattr(operands[0], "_mpf_")):
        return DoubleDouble._of(*kernel(*split_scalar(operands[0])))  # arrays would take longer than the function
    parts = [part for operand in operands for part in split(operand)]
    # A lone operand that had to be converted is already a copy, and can take the result.
    converted = len(operands) == 1 and not hasattr(operands[0], "hi") and parts[1].ndim > 0
    return DoubleDouble._of(*kernel(*parts, *(parts if converted else ())))


DoubleDouble.__module__ = "lngamma.quad"  # pickles name the public module
