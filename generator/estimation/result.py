"""`Estimate`: a fitted model, to read, evaluate and store."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..files import replace_file
from ..precision import Array
from ..sums import sumfile
from ..sums.expsum import ExpSum
from . import report
from .intervals import Intervals
from .lifetimes import Lifetimes
from .model import Form, Model
from .uncertainty import Errors, Linearised, Values

MOST_IN_DENSE_COVARIANCE = 100  # parameters; one curve has at most 82


class Blurred(NamedTuple):
    """A model with an instrument's response, in the units of the search."""

    model: Model
    c: Array
    start: float
    span: float
    size: float

    def __call__(self, x: Array) -> Array:
        t = (x.ravel() - self.start) / self.span
        return self.model.values(t, self.c) * self.size if len(t) else t

    def response(self, x: Array) -> Array:
        """With its delay, and on no particular scale."""
        assert self.model.setting.response
        return self.model.setting.response((x - self.start) / self.span - self.model.shift)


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
    intervals
        Its `time_constants`, `rates` and `frequencies` have a row (low, high) for each component. These are 95%
        intervals that include the doubt about the model. An end may be infinite.
    shift : float
        The delay of the instrument's response, in units of x; 0 without a response.
    amplitude_fractions, intensity_fractions : ndarray
        Each decay's share of ΣA and of ΣAτ, in the shape of `amplitudes`. They are NaN for a curve that is not decays
        of one sign.
    amplitude_weighted_lifetime, intensity_weighted_lifetime
        ΣAτ/ΣA and ΣAτ²/ΣAτ, in the shape of `constant`, and NaN likewise.
    errors
        The standard errors of all these but `intervals`, under the same names. They hold only if the model is right.
    origin : float
    residuals : ndarray
        y minus the model, in the order and the shape of y; NaN where a sample was left out.
    noise : float
        The standard deviation of a sample; relative to the model, for relative noise; or else √(χ²/freedom).
    chi_squared : float or None
        If the noise is known. For counts it is the deviance.
    freedom : int
        The degrees of freedom: the number of samples minus that of fitted parameters.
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
    errors: Errors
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
    intervals: Intervals
    amplitude_fractions: Array
    intensity_fractions: Array
    amplitude_weighted_lifetime: Array | float
    intensity_weighted_lifetime: Array | float
    shift: float = 0.0
    _blurred: Blurred | None = None
    _period: float | None = None
    _unit: str = ""  # of x, which only the command knows

    @property
    def _values(self) -> Values:
        return Values(*(getattr(self, name) for name in Values._fields))

    @property
    def _lifetimes(self) -> tuple[Lifetimes, Lifetimes]:
        """And their errors. An estimate that an earlier release pickled has none."""
        lacking = dict(zip(Lifetimes._fields, [self.amplitudes] * 2 + [self.constant] * 2, strict=True))
        values, errors = (
            Lifetimes._make(vars(source).get(name, like * math.nan) for name, like in lacking.items())
            for source in (self, self.errors)
        )
        return values, errors

    @property
    def _has_constant(self) -> bool:
        """Fitted or known."""
        return self._form.constant or bool(np.any(self.constant))

    @property
    def _shown_form(self) -> Form:
        """As the report and the picture describe the model, with a known constant counted in."""
        return self._form._replace(constant=self._has_constant)

    @cached_property
    def covariance(self) -> Array:
        """Of the values that `parameters` names."""
        return self._linearised.covariance()

    @property
    def parameters(self) -> list[str]:
        """The rows of `covariance`, such as "rates[0]" and "amplitudes[0]"."""
        every, oscillatory = range(len(self.rates)), np.flatnonzero(self.frequencies)
        names = [f"rates[{k}]" for k in every] + [f"frequencies[{k}]" for k in oscillatory]
        names += ["shift"] * bool(self._blurred)
        for curve in range(np.size(self.constant)):
            column, place = (f", {curve}", f"[{curve}]") if np.ndim(self.constant) else ("", "")
            names += [f"amplitudes[{k}{column}]" for k in every] + [f"phases[{k}{column}]" for k in oscillatory]
            names += [f"constant{place}"] * self._form.constant
        return names

    def __call__(self, x: ArrayLike) -> Any:
        """The model at these x, convolved with any response, with a last axis for the curves if y has columns."""
        if self._blurred:
            return self._blurred(np.asarray(x, float)).reshape(np.shape(x) + np.shape(self.constant))[()]
        t = np.asarray(x, float) - self.origin
        t = t[..., None] if np.ndim(self.constant) else t
        total = np.zeros_like(t) + self.constant
        for rate, frequency, size, phase in zip(
            self.rates, self.frequencies, self.amplitudes, self.phases, strict=True
        ):
            total = total + size * np.exp(-rate * t) * (np.cos(2 * np.pi * frequency * t + phase) if frequency else 1)
        return total

    def to_expsum(self, curve: int = 0) -> ExpSum:
        """One curve's model as a function of t = x − origin, without any response. Its `info` has the origin."""
        if not 0 <= curve < np.size(self.constant):
            raise ValueError(f"the curve must be from 0 to {np.size(self.constant) - 1}, not {curve}")
        terms = [(np.ravel(self.constant)[curve], 0.0)] if self._has_constant or not len(self.rates) else []
        for k, rate in enumerate(self.rates - 2j * np.pi * self.frequencies):
            c = np.ravel(self.amplitudes[k])[curve] * np.exp(1j * np.ravel(self.phases[k])[curve])
            terms += [(c / 2, rate), (c.conjugate() / 2, rate.conjugate())] if rate.imag else [(c, rate)]
        return ExpSum._from_text(ExpSum(*zip(*terms, strict=True))._text, {"origin": self.origin})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write JSON, atomically. `ExpSum.load` opens the file of a single curve."""
        lifetimes, errors = (found._asdict() for found in self._lifetimes)
        content = {"intervals": self.intervals._asdict()} | self._values._asdict() | lifetimes
        content |= {
            "errors": self.errors._asdict() | {"shift": self.errors.shift} | errors,
            "x_unit": self._unit or None,
            "period": self._period and float(self._period),
        }
        for name in ("shift", "parameters", "noise", "chi_squared", "freedom", "warnings"):
            content[name] = getattr(self, name)
        content["covariance_factors"] = {"shared": self._linearised.shared, "own": self._linearised.own}
        if len(self.parameters) <= MOST_IN_DENSE_COVARIANCE:
            content["covariance"] = self.covariance
        terms = {"terms": self.to_expsum()._text} if np.size(self.constant) == 1 else {}
        text = json.dumps(content, default=lambda array: array.tolist())
        plain = json.loads(text, parse_constant=lambda _: None)  # JSON has no infinity
        replace_file(path, sumfile.dumps({"origin": self.origin, "estimate": plain, **terms}))

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write a row for each component of each curve, atomically. The constant is the component 0."""
        titles = ["rate", "time_constant", "frequency", "amplitude", "phase"]
        rows: list[list[Any]] = [["curve", "component", "origin", *(t + end for t in titles for end in ("", "_error"))]]
        rows[0] += [*(title + end for title in titles[:3] for end in ("_low", "_high")), "shift", "shift_error"]
        rows[0] += [name.removesuffix("s") + end for name in Lifetimes._fields for end in ("", "_error")]
        ends = np.c_[self.intervals.rates, self.intervals.time_constants, self.intervals.frequencies]
        shift, lifetimes = [self.shift, self.errors.shift], [*chain(*zip(*self._lifetimes, strict=True))]
        for curve in range(np.size(self.constant)):
            means = [np.ravel(mean)[curve] for mean in lifetimes[4:]]
            if self._has_constant:
                constant = [np.ravel(source.constant)[curve] for source in (self, self.errors)]
                rows.append([curve + 1, 0, self.origin, 0, 0, math.inf, 0, 0, 0, *constant, 0, 0])
                rows[-1] += [0, 0, math.inf, math.inf, 0, 0, *shift, 0, 0, 0, 0, *means]
            for k in range(len(self.rates)):
                cells = [np.ravel(getattr(s, name)[k]) for name in Values._fields[:-1] for s in (self, self.errors)]
                rows.append([curve + 1, k + 1, self.origin, *(cell[curve % len(cell)] for cell in cells), *ends[k]])
                rows[-1] += [
                    *shift,
                    *(np.ravel(np.asarray(fractions)[k])[curve] for fractions in lifetimes[:4]),
                    *means,
                ]
        replace_file(path, "".join(",".join(map(str, row)) + "\n" for row in rows))

    def _report(self, names: Sequence[str]) -> str:
        values, form = self._values, self._shown_form
        where = "before the convolution" if self._blurred else f"at x = {self.origin:.12g}"
        parts = [
            [
                report.described(form)
                + (". The intervals include the doubt about the model:" if form.components else ".")
            ],
            report.interval_table(values, self.intervals, self._unit),
            [f"If this model is right, with amplitudes {where} and ± one standard error:"] * any(form),
            report.table(values, self.errors, form, names, self._unit),
            report.fractions(*self._lifetimes, names, self._unit),
            self._remarks,
            report.cautions(self.warnings),
        ]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def __str__(self) -> str:
        return self._report([f"curve {k + 1}" for k in range(np.size(self.constant))])

    def __repr__(self) -> str:
        return f"<Estimate of {report.described(self._form)}{', with warnings' * bool(self.warnings)}>"


Estimate.__module__ = __name__.partition(".")[0]  # pickles name the public module
