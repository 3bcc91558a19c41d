"""`ExpSum`: a sum of exponentials, to evaluate, transform and store."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import gmpy2
import mpmath
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import FitError
from ..files import replace_file
from ..limits import MAX_ENTRIES, MAX_TERMS
from ..measurement.residual import rounded_up
from ..precision import STORED_DIGITS, to_big, to_mp, working_digits
from . import sumfile
from .evaluation import Evaluator


class ExpSum:
    """The function Σ c·exp(−λx), whose values may be vectors or matrices.

    It is real if its complex terms come in conjugate pairs, and else complex.
    `fit`, `fit_samples` and `load` make one. It keeps every digit of its coefficients, and is never changed.

    Parameters
    ----------
    c, rates : sequences of numbers
        Python, NumPy or mpmath numbers, or decimal strings. For a sum whose values are vectors or matrices, each
        coefficient is one.

    Examples
    --------
    >>> s = lngamma_generator.ExpSum([2, -1], [1, 2])
    >>> s([0.0, 1.0])
    array([1.       , 0.6004236])
    >>> print(s.derivative().c.real, s.laplace(0.0))
    [-2.  2.] 1.5
    """

    def __init__(self, c: Iterable[Any], rates: Iterable[Any]) -> None:
        columns = [list(c), list(rates)]
        if not 0 < len(columns[0]) == len(columns[1]) <= MAX_TERMS:
            raise ValueError(f"c and rates must have the same length, from 1 to {MAX_TERMS}")
        digits = max(STORED_DIGITS, mpmath.mp.dps)
        with working_digits(digits + 10):
            exact = np.frompyfunc(lambda value: gmpy2.mpc(to_big(value)), 1, 1)
            if len({np.shape(own) for own in columns[0]}) > 1 or not 0 < np.size(columns[0][0]) <= MAX_ENTRIES:
                raise ValueError(f"all c must have one shape, with 1 to {MAX_ENTRIES} entries")
            coefficients, exponents = (exact(np.array(column, dtype=object)) for column in columns)
        if exponents.ndim > 1 or not all(map(gmpy2.is_finite, [*coefficients.flat, *exponents.flat])):
            raise ValueError("c and rates must be finite" if exponents.ndim == 1 else "each rate must be one number")
        terms = list(zip(coefficients, exponents, strict=True))
        self._adopt(sumfile.terms_as_text(terms, digits), {})

    def _adopt(self, text: sumfile.Text, info: dict[str, Any]) -> None:
        self._text, self._info = text, info
        parts = (np.array([term[key] for term in text], dtype=object).flat for key in sumfile.KEYS)
        self._digits = max(STORED_DIGITS, *(max(map(len, each)) for each in parts))
        with working_digits(self._digits):
            self._c, self._rates = sumfile.parse_terms(text)
            self._unpaired = sumfile.unpaired(self._c, self._rates)

    @classmethod
    def _from_text(cls, text: sumfile.Text, info: dict[str, Any]) -> ExpSum:
        made = object.__new__(cls)
        made._adopt(text, info)
        return made

    @classmethod
    def _fitted(cls, text: sumfile.Text, error: float, info: dict[str, Any]) -> ExpSum:
        if not error < math.inf:
            raise FitError("the sum's error is not finite on this interval")
        try:
            return cls._from_text(text, {**info, "error": rounded_up(error)})
        except ValueError as cause:
            raise FitError(
                f"the sum is outside the range of doubles ({cause}): fit f(a + x) from 0, or rescale"
            ) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return ExpSum._from_text, (self._text, self._info)

    def __len__(self) -> int:
        return len(self._rates)

    def __repr__(self) -> str:
        shape = f" of the shape {self._c.shape[1:]}" * (self._c.ndim > 1)
        return f"<ExpSum of {len(self)} terms{shape}{'' if self.error is None else f', error {self.error:.3g}'}>"

    @property
    def c(self) -> NDArray[np.complex128]:
        """The coefficients, rounded to double. For values that are vectors or matrices, the value's axes follow."""
        return self._c.astype(complex)

    @property
    def rates(self) -> NDArray[np.complex128]:
        """The λ, rounded to double."""
        return self._rates.astype(complex)

    @property
    def terms(self) -> list[tuple[Any, Any]]:
        """The pairs (c, λ) as mpmath numbers, with all their digits. A c with entries is an object array of them."""
        with working_digits(self._digits):
            return list(zip(np.frompyfunc(to_mp, 1, 1)(self._c), map(to_mp, self._rates), strict=True))

    @property
    def error(self) -> float | None:
        """The measured error of the fit, in the norm that `info` names. None if the sum is not a fit."""
        try:
            return float(self._info["error"])
        except (KeyError, TypeError, ValueError, OverflowError):
            return None

    @property
    def info(self) -> dict[str, Any]:
        """How the sum was made: a copy of its file's other fields."""
        return sumfile.copied(self._info)

    @cached_property
    def _evaluator(self) -> Evaluator:
        plain = self._info.get("norm") in ("linf", "l1", "l2") and not self._info.get("weighted")
        return Evaluator(self._c, self._rates, self._digits, (self.error or 0.0) if plain else 0.0, not self._unpaired)

    def __call__(self, x: Any) -> Any:
        """The sum at an mpmath number, in mpmath; or at numbers or an array, in doubles.

        Where terms cancel, it works with more digits, so that rounding adds little to `error`.
        """
        return self._evaluator.values(x)

    def laplace(self, z: Any) -> Any:
        """The Laplace transform Σ c/(z + λ), at the same kinds of argument."""
        return self._evaluator.transform(z)

    def derivative(self, order: int = 1) -> ExpSum:
        """The sum's derivative. It has no `error`, as that of the fit says nothing of derivatives."""
        if not isinstance(order, int | np.integer) or order < 0:
            raise ValueError(f"the order must be a whole number from 0, not {order!r}")
        with working_digits(self._digits):
            terms = [(c * (-rate) ** int(order), rate) for c, rate in zip(self._c, self._rates, strict=True)]
            return self._from_text(sumfile.terms_as_text(terms, self._digits), {})

    def expectation(self, transform: Callable[[Any], Any], u: ArrayLike = 1.0) -> Any:
        """E[s(X/u)] = Σ c·F(λ/u), for a random X >= 0 with F(z) = E[exp(−zX)].

        If the sum fits the unit step, this is the distribution function P(X <= u), with an
        error of at most u·max(density of X) times the sum's L1 error.

        Parameters
        ----------
        transform : callable
            F, for one complex number.
        u : array_like
            Positive numbers.

        Examples
        --------
        >>> step = lngamma_generator.fit("unit-step", terms=30, n_inf=8, A=0, B=75.5)
        >>> print(f"{step.expectation(lambda z: 1 / (1 + z), 1.0):.3f}")  # 1 − 1/e
        0.632
        """
        scales = np.asarray(u, dtype=float)
        if not (scales > 0).all():
            raise ValueError("u must be positive")
        rates = self.rates
        values = [[complex(transform(complex(z))) for z in rates / scale] for scale in scales.flat]
        total = np.tensordot(np.reshape(values, (*scales.shape, len(self))), self.c, 1)[()]
        return total if self._unpaired else total.real

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write JSON, atomically."""
        kind: dict[str, Any] = {"format": sumfile.COMPLEX_FORMAT, "values": "complex"} if self._unpaired else {}
        if self._c.ndim > 1:
            kind = {"format": sumfile.ARRAY_FORMAT, "shape": self._c.shape[1:]}
        replace_file(path, sumfile.dumps({**self._info, **kind, "terms": self._text}))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> ExpSum:
        """Read what `save` wrote, or a sum from `data/`. Fields that it does not know are kept."""
        text, info, is_complex = sumfile.read(path)
        try:
            made = cls._from_text(
                text, {key: value for key, value in info.items() if key != "values" or not is_complex}
            )
            if made._unpaired and not is_complex:
                raise ValueError(f"term {made._unpaired} has no conjugate, so the sum is not real")
            return made
        except ValueError as error:
            raise ValueError(f"{path} is not an exponential sum: {error}") from None

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write one term a row, with all digits, atomically."""
        names = ["_".join(["c", *map(str, place)]) for place in np.ndindex(self._c.shape[1:])]
        heading = [f"{name}_{part}" for name in (*names, "lambda") for part in ("real", "imag")]
        rows = [heading, *([*np.ravel(term["c"]), *term["lambda"]] for term in self._text)]
        replace_file(path, "".join(",".join(row) + "\n" for row in rows))


ExpSum.__module__ = __name__.partition(".")[0]  # pickles name the public module
