"""The search over forms of model, one more component at a time, by the Bayesian information criterion."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..errors import FitError
from ..limits import MAX_COMPONENTS
from ..precision import Array
from . import starts
from .curves import Curves
from .least_squares import Solution, improved, reach_of, solved
from .model import Form, Model
from .noise import Noise
from .weighted import Weighted, binned, bins_for, weighted

FREQUENCY_COST = 2  # parameters more, as its error falls as n^(−3/2) and not as n^(−1/2)
# Gains, in units of a sample's variance, for which steps go on.
WORTH_COMPARING, WORTH_REPORTING = 0.05, 1e-13
FIRST_STEPS, STEPS, LAST_STEPS = 3, 60, 500
WEIGHTINGS, LAST_WEIGHTINGS, SETTLED = 8, 60, 0.1
FINER = 8  # bins, where they show
BY_CHANCE = 5.0  # what a needless component may gain
LOOKS_LIKE_NOISE = 0.6  # of an oscillation's cost; a spectrum with no higher peak holds none


class Request(NamedTuple):
    components: int | None
    constant: bool | None
    oscillating: bool | None
    through_zero: bool

    def allows(self, form: Form) -> bool:
        if self.through_zero and form.constant and not form.components and not self.constant:
            return False  # that constant is 0
        return self.components in (None, form.components) and self.oscillating in (None, form.oscillations > 0)


class Candidate(NamedTuple):
    solution: Solution
    deviance: float
    criterion: float

    @property
    def model(self) -> Model:
        return self.solution.model


class Selection:
    def __init__(self, curves: Curves, noise: Noise, request: Request) -> None:
        self._curves, self._noise, self._request = curves, noise, request
        self._reach, self._hankel = reach_of(curves.t), starts.hankel_of(curves.t, curves.y)
        self._places, self._least = len(np.unique(curves.t)) * curves.y.shape[1], noise.least_deviance
        self._all, self._binned = weighted(curves.t, curves.y, noise.spread), dict[int, Weighted]()
        self._fineness = 1
        self._squares: dict[Form, float] = {}  # the least of each form, with the first weights
        self.found: dict[Form, Candidate] = {}

    def _samples(self, model: Model) -> Weighted:
        bins = bins_for(model.rates.imag.max(initial=0))
        if bins not in self._binned:
            self._binned[bins] = binned(self._all, bins, self._fineness)
        return self._binned[bins]

    def _values(self, solution: Solution) -> Array:
        return solution.model.values(self._curves.t, solution.c)

    def _cost(self, model: Model) -> float:
        """ln n + 1 a parameter. With unknown noise, few spare samples flatter any fit and raise it."""
        count, parameters = self._curves.y.size, model.parameters(self._curves.y.shape[1])
        scarcity = 1 if self._noise.is_known else count / max(count - parameters - 1, 0.5)
        return (parameters + FREQUENCY_COST * len(model.turning)) * (math.log(count) + 1) * scarcity

    def _candidate(self, solution: Solution, values: Array) -> Candidate:
        deviance = self._noise.deviance(values)
        return Candidate(solution, deviance, self._noise.score(max(deviance, self._least)) + self._cost(solution.model))

    def _is_possible(self, model: Model) -> bool:
        parameters = model.parameters(self._curves.y.shape[1])
        has_spare = self._noise.is_known or parameters < self._curves.y.size
        is_allowed = self._request.oscillating is not False or not len(model.turning)
        return parameters <= self._places and has_spare and is_allowed and (model.free_columns > 0 or not model.waves)

    def _refitted(self, samples: Weighted, solution: Solution, steps: int, worth: float) -> Solution:
        start = solved(samples, solution.model)
        return improved(samples, start, self._reach, steps, worth) if start else solution

    def _reweighted(self, solution: Solution, is_last: bool) -> tuple[Candidate, Array]:
        """Least squares with the weights of its own result is at the likelihood's maximum. Returns the spread too."""
        curves, noise, spread, values = self._curves, self._noise, self._noise.spread, self._values(solution)
        best = self._candidate(solution, values), spread
        steps, worth = (LAST_STEPS, WORTH_REPORTING) if is_last else (2 * FIRST_STEPS, WORTH_COMPARING)
        earlier, settled = best[0].criterion, 1e-9 + 1e-13 * curves.y.size if is_last else SETTLED
        for turn in range((LAST_WEIGHTINGS if is_last else WEIGHTINGS) * noise.follows_model):
            samples = weighted(curves.t, curves.y, spread := noise.respread(spread, values))
            if not is_last or turn < 3:
                samples = binned(samples, bins_for(solution.model.rates.imag.max(initial=0)), self._fineness)
            solution = self._refitted(samples, solution, steps, worth)
            found = self._candidate(solution, values := self._values(solution))
            change, earlier = abs(earlier - found.criterion), found.criterion
            if found.criterion < best[0].criterion + 1e-6 * is_last:
                best = found, spread
            leader = None if is_last else self._winner()
            is_hopeless = leader is not None and found.criterion - 5 * change > leader.criterion
            if is_hopeless or (change < settled and turn >= (3 if is_last else 1)):
                break
        return best

    def _try(self, models: Iterable[Model]) -> None:
        """A few steps tell the starts of a form apart, and the best goes on. So do all, for a fixed number."""
        by_form: dict[Form, list[Solution]] = {}
        for model in (model.at(self._reach.confined(model.rates)) for model in models):
            if self._is_possible(model) and (start := solved(samples := self._samples(model), model)):
                steps = STEPS if len(model.rates) == self._request.components else FIRST_STEPS
                by_form.setdefault(model.form, []).append(improved(samples, start, self._reach, steps, WORTH_COMPARING))
        plain = self._squares | {form: min(s.squares for s in solutions) for form, solutions in by_form.items()}
        for form, solutions in by_form.items():
            solution = min(solutions, key=lambda solution: solution.squares)
            if self._is_outdone(solution, plain.get(form._replace(oscillations=0), math.inf)):
                continue
            if form in self.found and solution.squares > self._squares[form] * (1 - WORTH_COMPARING / self._all.size):
                continue
            solution = self._refitted(samples := self._samples(solution.model), solution, STEPS, WORTH_COMPARING)
            self._squares[form] = solution.squares
            found = self._reweighted(solution, False)[0]
            while found.deviance < samples.rest / 2:  # the noise is so low that the bins show
                self._fineness, self._binned = self._fineness * FINER, {}
                solution = self._refitted(samples := self._samples(found.model), found.solution, STEPS, WORTH_COMPARING)
                found, self._squares[form] = self._reweighted(solution, False)[0], solution.squares
            if form not in self.found or found.criterion < self.found[form].criterion:
                self.found[form] = found

    def _is_outdone(self, solution: Solution, plain: float) -> bool:
        """An oscillation that has all but stopped turning, and does no better than a decay, is that decay."""
        rates = solution.model.rates[solution.model.turning]
        is_slow = bool((rates.imag < np.maximum(abs(rates.real), 1)).any())
        return is_slow and solution.squares > plain and not self._request.oscillating

    def _best(self, components: int, constant: bool) -> list[Candidate]:
        """The best of this size, and then the best that oscillates less, which may yet lead further."""
        alike = [
            found for form, found in self.found.items() if (form.components, form.constant) == (components, constant)
        ]
        alike.sort(key=_criterion)
        return [*alike[:1], *[found for found in alike if len(found.model.turning) < len(alike[0].model.turning)][:1]]

    def _longer(self, shorter: Candidate) -> list[Array]:
        model, curves, samples = shorter.model, self._curves, self._samples(shorter.model)
        found = starts.with_decay(samples, solved(samples, model) or shorter.solution, self._reach)
        if self._request.oscillating is not False:
            found += starts.with_pair_split(model.rates)
            misses = (curves.y - self._values(shorter.solution)) / self._noise.spread
            least = LOOKS_LIKE_NOISE * 6 * math.log(len(misses)) * float(np.mean(misses * misses))
            peaks = starts.strongest_oscillations(curves.t, misses, self._reach)[:2]
            is_wanted = self._request.oscillating or self._request.components or len(misses) < 50
            found += [np.r_[model.rates, rate] for gain, rate in peaks if gain > least or is_wanted]
        return found

    def _grow(self, components: int, constant: bool) -> None:
        found = starts.by_esprit(self._hankel, components, constant) if components else [np.empty(0)]
        for shorter in self._best(components - 1, constant):
            found += self._longer(shorter)
        if not constant:  # a slow decay may stand for the constant, and without a constant one may yet be needed
            found += [np.r_[other.model.rates, 0.01] for other in self._best(components - 1, True)[:1]]
            found += [other.model.rates for other in self._best(components, True)[:1]]
        if components and not self._best(components - 1, constant):
            found.append(np.geomspace(1, self._reach.fastest / 10 + 2, components))
        self._try(Model(rates + 0j, constant, self._request.through_zero) for rates in found)

    def _look_back(self, winner: Candidate) -> None:
        """A longer model less a component, or the other choice of constant, may be a better start than any before."""
        found: list[Model] = []
        components = len(winner.model.rates)

        def is_better(longer: Candidate) -> bool:
            return longer.deviance < winner.deviance * (1 - BY_CHANCE / self._all.size) or self._all.size < 50

        for constant in self._constants():
            for longer in filter(is_better, self._best(components + 1, constant)[:1]):
                rates, samples = longer.model.rates, self._samples(longer.model)
                fewer = [solved(samples, longer.model.at(np.delete(rates, k))) for k in range(len(rates))]
                found += [s.model for s in sorted(filter(None, fewer), key=lambda s: s.squares)[:1]]
                found += [longer.model.at(merged) for merged in starts.with_pair_merged(rates)]
            found += [other.model._replace(constant=constant) for other in self._best(components, not constant)[:1]]
        self._try(found)

    def _constants(self) -> list[bool]:
        return [True, False] if self._request.constant is None else [self._request.constant]

    def _winner(self) -> Candidate | None:
        allowed = (found for form, found in self.found.items() if self._request.allows(form))
        return min(allowed, key=_criterion, default=None)

    def run(self) -> tuple[Candidate, Array]:
        """The winner at its optimum, and each sample's spread there."""
        fixed = self._request.components
        for components in range(MAX_COMPONENTS + 1):
            for constant in self._constants():
                self._grow(components, constant)
            if (winner := self._winner()) and self._is_enough(winner, components):
                self._look_back(winner)
                if self._is_enough(self._winner() or winner, components):
                    break
            if fixed is not None and components > fixed:
                break
        if not (winner := self._winner()):
            raise FitError(
                f"{self._curves.y.size} samples at these x do not determine such a model: ask for fewer components, or "
                "for no constant or oscillation"
            )
        samples = self._samples(winner.model) if self._noise.follows_model else self._all
        final = self._reweighted(self._refitted(samples, winner.solution, LAST_STEPS, WORTH_REPORTING), True)
        self.found[winner.model.form] = final[0]
        return final

    def _is_enough(self, winner: Candidate, tried: int) -> bool:
        """One more component has not paid; or two more, if the residuals are still smooth."""
        beyond = tried - len(winner.model.rates)
        if beyond != 1 or winner.deviance <= self._least or self._request.components is not None:
            return beyond > 0 or winner.deviance <= self._least
        misses = (self._curves.y - self._values(winner.solution)) / self._noise.spread
        return bool(np.sum(misses[1:] * misses[:-1]) * math.sqrt(misses.size) < 2 * np.sum(misses * misses))


def _criterion(candidate: Candidate) -> float:
    return candidate.criterion
