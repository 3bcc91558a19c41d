"""`Estimate`: a fitted model, to read, evaluate and store."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..files import replace_file
from ..precision import Array
from ..sums import sumfile
from ..sums.expsum import ExpSum
from . import report
from .model import Form
from .uncertainty import Linearised, Values


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """The model constant + Σ A·exp(−λt)·cos(2πft + φ) in t = x − origin, as `estimate` found it. Print it for a report.

    Attributes
    ----------
    rates, time_constants, frequencies : ndarray
        λ, 1/λ and f of each component, by rising rate. A plain decay has the frequency 0.
    amplitudes, phases, constant
        With a column for each curve if y has columns. A decay's amplitude has either sign, and its phase is 0. An
        oscillation's is positive. Without a constant, that is 0.
    errors
        The standard errors of those six, under the same names.
    origin : float
    residuals : ndarray
        y less the model, in the order and the shape of y.
    noise : float
        The standard deviation of a sample; relative to the model, for relative noise; or else √(χ²/freedom).
    chi_squared : float or None
        If the noise is known. For counts it is the deviance.
    freedom : int
        The samples less the parameters.
    warnings : tuple of str
        Reasons not to trust it.

    Examples
    --------
    >>> found = lngamma_generator.estimate([0, 1, 2, 3, 4, 5], [8.1, 3.9, 2.0, 1.1, 0.5, 0.2], sigma=0.1)
    >>> found, found.parameters, found([0.0, 1.0]).round(1)
    (<Estimate of 1 decay>, ['rates[0]', 'amplitudes[0]'], array([8.1, 4. ]))
    """

    rates: Array
    time_constants: Array
    frequencies: Array
    amplitudes: Array
    phases: Array
    constant: Array | float
    errors: Values
    origin: float
    residuals: Array
    noise: float
    chi_squared: float | None
    freedom: int
    warnings: tuple[str, ...]
    _form: Form
    _linearised: Linearised
    _spread: Array  # by which the residuals were weighted
    _remarks: tuple[str, ...]  # on the noise and the choice

    @cached_property
    def covariance(self) -> Array:
        """Of the values that `parameters` names."""
        return self._linearised.covariance()

    @property
    def parameters(self) -> list[str]:
        """The rows of `covariance`, such as "rates[0]" and "amplitudes[0]"."""
        every, turning = range(len(self.rates)), np.flatnonzero(self.frequencies)
        names = [f"rates[{k}]" for k in every] + [f"frequencies[{k}]" for k in turning]
        for curve in range(np.size(self.constant)):
            column, place = (f", {curve}", f"[{curve}]") if np.ndim(self.constant) else ("", "")
            names += [f"amplitudes[{k}{column}]" for k in every] + [f"phases[{k}{column}]" for k in turning]
            names += [f"constant{place}"] * self._form.constant
        return names

    def __call__(self, x: ArrayLike) -> Any:
        """The model at these x, with a last axis for the curves if y has columns."""
        t = np.asarray(x, float) - self.origin
        t = t[..., None] if np.ndim(self.constant) else t
        total = np.zeros_like(t) + self.constant
        for rate, frequency, size, phase in zip(
            self.rates, self.frequencies, self.amplitudes, self.phases, strict=True
        ):
            total = total + size * np.exp(-rate * t) * (np.cos(2 * np.pi * frequency * t + phase) if frequency else 1)
        return total

    def to_expsum(self, curve: int = 0) -> ExpSum:
        """One curve's model as a function of t = x − origin. Its `info` has the origin."""
        if not 0 <= curve < np.size(self.constant):
            raise ValueError(f"the curve must be from 0 to {np.size(self.constant) - 1}, not {curve}")
        terms = [(np.ravel(self.constant)[curve], 0.0)] if self._form.constant or not len(self.rates) else []
        for k, rate in enumerate(self.rates - 2j * np.pi * self.frequencies):
            c = np.ravel(self.amplitudes[k])[curve] * np.exp(1j * np.ravel(self.phases[k])[curve])
            terms += [(c / 2, rate), (c.conjugate() / 2, rate.conjugate())] if rate.imag else [(c, rate)]
        return ExpSum._from_text(ExpSum(*zip(*terms, strict=True))._text, {"origin": self.origin})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write JSON, atomically. `ExpSum.load` opens the file of a single curve."""
        content = {name: getattr(self, name) for name in Values._fields} | {"errors": self.errors._asdict()}
        for name in ("parameters", "covariance", "noise", "chi_squared", "freedom", "warnings"):
            content[name] = getattr(self, name)
        terms = {"terms": self.to_expsum()._text} if np.size(self.constant) == 1 else {}
        text = json.dumps(content, default=lambda array: array.tolist())
        plain = json.loads(text, parse_constant=lambda _: None)  # JSON has no infinity
        replace_file(path, sumfile.dumps({"origin": self.origin, "estimate": plain, **terms}))

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write a row for each component of each curve, atomically. The constant is the component 0."""
        titles = ["rate", "time_constant", "frequency", "amplitude", "phase"]
        rows: list[list[Any]] = [["curve", "component", "origin", *(t + end for t in titles for end in ("", "_error"))]]
        for curve in range(np.size(self.constant)):
            if self._form.constant:
                constant = [np.ravel(source.constant)[curve] for source in (self, self.errors)]
                rows.append([curve + 1, 0, self.origin, 0, 0, math.inf, 0, 0, 0, *constant, 0, 0])
            for k in range(len(self.rates)):
                cells = [np.ravel(getattr(s, name)[k]) for name in Values._fields[:-1] for s in (self, self.errors)]
                rows.append([curve + 1, k + 1, self.origin, *(cell[curve % len(cell)] for cell in cells)])
        replace_file(path, "".join(",".join(map(str, row)) + "\n" for row in rows))

    def _report(self, names: Sequence[str]) -> str:
        values = Values(*(getattr(self, name) for name in Values._fields))
        title = f"{report.described(self._form)}, with amplitudes at x = {self.origin:.12g} and ± one standard error:"
        parts = [
            [title],
            report.table(values, self.errors, self._form, names),
            self._remarks,
            report.cautions(self.warnings),
        ]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def __str__(self) -> str:
        return self._report([f"curve {k + 1}" for k in range(np.size(self.constant))])

    def __repr__(self) -> str:
        return f"<Estimate of {report.described(self._form)}{', with warnings' * bool(self.warnings)}>"


Estimate.__module__ = __name__.partition(".")[0]  # pickles name the public module
