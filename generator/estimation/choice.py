"""Which of the fitted models wins, and which of the others the data do not rule out (docs/estimate.md)."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..precision import Array
from .correlation import Spectrum
from .curves import Curves
from .least_squares import KNEE, Solution
from .model import Form, Model
from .noise import Noise, normal_deviate
from .request import Request

FREQUENCY_COST = 2  # parameters more, as its error falls as n^(−3/2) and not as n^(−1/2)
LEAST_SHARE = 0.25  # of the residuals' variance, which a growing or slowly oscillating component must explain
MANY_TURNS = 4  # while it lasts; drift and artefacts imitate an oscillation with fewer
TWINS = 0.05  # the relative difference of two rates
CLOSE, AS_GOOD = 4.0, 0.1  # in the criterion
MOST_RIVALS = 3
SIGNIFICANT = 1.96  # the normal deviate for a likelihood-ratio test at 2.5%
SLOPE_GAIN, SLOWEST_SEEN = 0.7, 0.5  # for a slow decay in the constant's place; the second is a rate


class Candidate(NamedTuple):
    solution: Solution
    deviance: float
    score: float  # −2·ln likelihood
    criterion: float  # with the penalty

    @property
    def model(self) -> Model:
        return self.solution.model


def by_criterion(candidate: Candidate) -> float:
    return candidate.criterion


def distances(rates: Array, others: Array) -> Array:
    """[rate, other]: about the logarithm of their ratio, plus the frequencies' distance in widths of a peak."""
    a, b = rates[:, None], others[None]
    width = np.hypot(np.minimum(abs(a.real), abs(b.real)), 3.0)
    return np.asarray(abs(np.arcsinh(a.real / KNEE) - np.arcsinh(b.real / KNEE)) + abs(a.imag - b.imag) / width)


class Choice:
    def __init__(self, curves: Curves, noise: Noise, request: Request) -> None:
        self._curves, self._noise, self._request, self._least = curves, noise, request, noise.least_deviance
        self.found: dict[Form, Candidate] = {}  # the best of each form
        self._spectra: dict[tuple[Form, float], Spectrum] = {}

    def parameters(self, model: Model) -> int:
        return model.parameters(self._curves.y.shape[1])

    def _penalty(self, model: Model) -> float:
        """ln n + 1 a parameter. With unknown noise, few degrees of freedom flatter any fit and raise it."""
        count, parameters = self._curves.samples, self.parameters(model)
        scarcity = 1 if self._noise.is_known else count / max(count - parameters - 1, 0.5)
        return (parameters + FREQUENCY_COST * len(model.oscillatory)) * (math.log(count) + 1) * scarcity

    def _means(self, solution: Solution) -> tuple[Array, float]:
        values = solution.model.values(self._curves.t, solution.c)
        return self._noise.adjusted(self._curves.with_missing_filled(values))

    def means(self, solution: Solution) -> Array:
        """About which the samples scatter independently."""
        return self._means(solution)[0]

    def scored(self, solution: Solution) -> tuple[Candidate, Array]:
        """And those means."""
        means, cost = self._means(solution)
        deviance = self._noise.deviance(means) + cost
        score = self._noise.score(max(deviance, self._least))
        return Candidate(solution, deviance, score, score + self._penalty(solution.model)), means

    def rescored(self, candidate: Candidate, model: Model) -> Candidate:
        """The same curves, as a model that has more parts, with the amplitude 0."""
        c = model.coefficients_of(candidate.model, candidate.solution.c)
        solution = candidate.solution._replace(model=model, c=c)
        return candidate._replace(solution=solution, criterion=candidate.score + self._penalty(model))

    def inverted_pair(self) -> tuple[Candidate, Candidate] | None:
        """The smallest model that fits worse than one that it contains, after the best of those."""
        by_score = sorted(self.found.items(), key=lambda pair: pair[1].score)
        for form, outer in sorted(self.found.items(), key=lambda pair: pair[0]):
            inner = next((candidate for other, candidate in by_score if form.contains(other)), outer)
            if inner.score < outer.score - AS_GOOD:
                return inner, outer
        return None

    def residuals(self, candidate: Candidate) -> Array:
        """Weighted."""
        return np.asarray((self._curves.y - self.means(candidate.solution)) / self._noise.spread)

    def _spectrum(self, candidate: Candidate) -> Spectrum:
        if (key := (candidate.model.form, candidate.score)) not in self._spectra:
            self._spectra[key] = Spectrum(self.residuals(candidate))
        return self._spectra[key]

    def is_exact(self, candidate: Candidate) -> bool:
        return candidate.deviance <= self._least

    def is_unusual(self, model: Model) -> Array:
        """For each component, whether it must earn its place. Twin decays cancel, as an oscillation's limit."""
        is_twin = np.tril(distances(model.rates, model.rates) < TWINS, -1).any(axis=1) & ~model.is_known
        return np.asarray((model.rates.imag != 0) | is_twin | (model.is_growing & (not self._request.growing)))

    def _stands_for_level(self, model: Model) -> bool:
        """Whether a component that hardly grows does the job of the constant."""
        could_have_one = self._request.constant is None and not model.constant
        return could_have_one and bool((model.is_growing & (model.rates.real > -1)).any())

    def _outweighs(self, candidate: Candidate, other: Candidate) -> bool:
        """Whether the unusual components that the other lacks gain enough.

        The penalty rises with the residuals' spectral density at their frequencies. Each must also explain a good share
        of the variance, unless it turns many times and stands out of the other's spectrum as a sharp line.
        """
        ours, theirs = (c.model.rates[self.is_unusual(c.model)] for c in (candidate, other))
        if len(theirs) >= len(ours) or self.parameters(other.model) > self.parameters(candidate.model):
            return True
        new = ours[np.argsort(distances(ours, theirs).min(axis=1, initial=math.inf))[len(theirs) :]]
        penalty = max(self._penalty(candidate.model) - self._penalty(other.model), 0)
        share = -self._curves.samples * math.log1p(-LEAST_SHARE)
        is_line = new.imag / (2 * math.pi) >= MANY_TURNS * np.maximum(1, abs(new.real) / 2)
        as_lines = np.minimum(penalty / len(new) * self._spectrum(other).excess(new.imag), share)
        least_gain = max(
            np.where(is_line, as_lines, share).sum(), penalty * self._spectrum(candidate).excess(new.imag).max()
        )
        return bool(other.score - candidate.score >= least_gain)

    def allowed(self) -> list[Candidate]:
        """The best first."""
        found = sorted((c for form, c in self.found.items() if self._request.allows(form)), key=by_criterion)
        return [c for c in found if not self._stands_for_level(c.model)] or found

    def winner(self) -> Candidate | None:
        allowed = self.allowed()
        return next((c for c in allowed if all(self._outweighs(c, other) for other in allowed)), None)

    def with_constant(self, candidate: Candidate) -> Candidate:
        """A constant that is not significant may yet be there."""
        form = candidate.model.form
        alike = [c for f, c in self.found.items() if f._replace(growths=form.growths) == form._replace(constant=True)]
        return candidate if form.constant else min(alike, key=by_criterion, default=candidate)

    def _gain(self, larger: Candidate, smaller: Candidate) -> tuple[float, int]:
        """The likelihood-ratio statistic, with Bartlett's correction for unknown noise, and its degrees of freedom."""
        count, ours, theirs = self._curves.samples, self.parameters(larger.model), self.parameters(smaller.model)
        correction = 1 if self._noise.is_known else max(count - (ours + theirs) / 2 - 1, 0) / count
        return (smaller.score - larger.score) * correction, ours - theirs

    def _is_rival(self, other: Candidate, winner: Candidate, inflation: float) -> bool:
        """A larger model needs some support. It is never ruled out, as an amplitude may be too small to see."""
        (gain, more), model = self._gain(other, winner), other.model
        if not model.constant and self.with_constant(other) is winner:  # the winner's own intervals cover it
            return False
        if more <= 0 or self.is_unusual(model).sum() > self.is_unusual(winner.model).sum():
            return other.criterion - winner.criterion < CLOSE * inflation
        if more == 1 and winner.model.constant and not model.constant and model.sought.real.min() > SLOWEST_SEEN:
            return gain > SLOPE_GAIN
        tests = [(gain, more), self._gain(other, self.with_constant(winner))]
        return all(normal_deviate(max(gain, 0), more) > SIGNIFICANT for gain, more in tests if more > 0)

    def rivals(self, winner: Candidate, inflation: float) -> list[Candidate]:
        """The best first. `inflation` is of the variance, by correlated residuals."""
        others = [] if self.is_exact(winner) else [c for c in self.allowed() if c is not winner and len(c.model.rates)]
        return [other for other in others if self._is_rival(other, winner, inflation)][:MOST_RIVALS]
