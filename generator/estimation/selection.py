"""The search over forms of model, one more component at a time."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable

import numpy as np

from ..errors import FitError
from ..limits import MAX_COMPONENTS
from ..precision import Array
from . import starts
from .choice import Candidate, Choice, by_criterion
from .correlation import neighbours_correlation
from .curves import Curves
from .least_squares import Solution, improved, reach_of, solved
from .likelihood import FIRST_STEPS, STEPS, WORTH_COMPARING, Maximiser
from .model import Form, Model, Setting
from .noise import Noise
from .onset import onset_of
from .request import Request

BY_CHANCE = 5.0  # what a needless component may gain
LOOKS_LIKE_NOISE = 0.6  # of an oscillation's cost; a spectrum with no higher peak holds none
FEW_SAMPLES = 50  # too few for their residuals to show what is missing
STEEP_GAIN = 0.5  # of the criterion, for each sample


class Selection:
    """`on_fit` is called with the number of components after each model is fitted."""

    def __init__(
        self, curves: Curves, noise: Noise, request: Request, setting: Setting, on_fit: Callable[[int], object]
    ) -> None:
        self._curves, self._noise, self._request, self._setting, self._on_fit = curves, noise, request, setting, on_fit
        self.reach, self.choice = (
            reach_of(curves.t, setting, request.growing is not False),
            Choice(curves, noise, request),
        )
        self._places = len(np.unique(curves.t)) * curves.y.shape[1]
        self._delay, first = 0.0, 0
        self.warnings: list[str] = []
        self._squares: dict[Form, float] = {}  # the least of each form, with the first weights
        if response := setting.response:
            onset = onset_of(curves.t, curves.largest)
            self._delay = onset.half_rise - response.peak + response.rise_time / 2
            self._delay = math.remainder(self._delay, response.period or math.inf)
            first = min(
                int(np.searchsorted(curves.t, onset.past_peak)), int(np.searchsorted(curves.t, curves.t[-1])) // 2
            )
        self._hankel = starts.hankel_of(curves.t[first:], curves.largest[first:])
        pulse = response.peak + self._delay if response else None
        self.maximiser = Maximiser(curves, noise, self.choice, self.reach, pulse)

    def _is_possible(self, model: Model) -> bool:
        parameters = self.choice.parameters(model)
        has_spare = parameters < self._curves.samples + self._noise.is_known
        is_allowed = self._request.oscillating is not False or not len(model.oscillatory)
        has_amplitude = model.free_columns > 0 or not model.waves or bool(self._setting.baseline)
        return parameters <= self._places and has_spare and is_allowed and has_amplitude

    def _try(self, models: Iterable[Model]) -> None:
        """Take a few steps from each start, or all for a fixed number of components. Refine each form's best."""
        by_form: dict[Form, list[Solution]] = {}
        for model in (model.seeking(self.reach.confined(model.sought)) for model in models):
            if self._is_possible(model) and (start := solved(samples := self.maximiser.samples(model), model)):
                steps = STEPS if len(model.rates) == self._request.components else FIRST_STEPS
                solution = improved(samples, start, self.reach, steps, WORTH_COMPARING)
                by_form.setdefault(solution.model.form, []).append(solution)
                self._on_fit(len(model.rates))
        plain = self._squares | {form: min(s.squares for s in solutions) for form, solutions in by_form.items()}
        for form, solutions in by_form.items():
            solution = min(solutions, key=lambda solution: solution.squares)
            if self._is_outdone(solution, plain.get(form._replace(oscillations=0), math.inf)):
                continue
            if solution.squares <= self._squares.get(form, math.inf) * (1 - WORTH_COMPARING / self._curves.samples):
                found, squares = self.maximiser.finished(solution)
                if self._keep(found):
                    self._squares[found.model.form] = squares

    def _keep(self, found: Candidate) -> bool:
        """If it is the best of its form. With positive amplitudes, one that is 0 makes it a shorter model."""
        form, count = found.model.form, len(found.model.rates)
        is_used = found.solution.c[:, :count].any(axis=(0, 2)) | found.model.is_known
        is_best = form not in self.choice.found or found.criterion < self.choice.found[form].criterion
        if is_kept := is_best and bool(is_used.all() or not self._setting.positive):
            self.choice.found[form] = found
        return is_kept

    def _nest(self) -> None:
        """A model that fits worse than one that it contains starts again from that one's optimum."""
        while pair := self.choice.inverted_pair():
            inner, outer = pair
            models = [starts.with_parts_of(inner.model, outer.model)]
            if outer.model.form == inner.model.form._replace(components=len(inner.model.rates) + 1):
                samples = self.maximiser.own_samples(inner, inner.model)
                if start := solved(samples, inner.model):
                    scanned = starts.with_decay(samples, start, self.reach)[0][-1:]
                    models.append(models[0].at(np.r_[inner.model.rates, self.reach.confined(scanned)]))
            del self.choice.found[outer.model.form]
            for model in models:
                same = self.choice.rescored(inner, model)
                self._keep(same)
                self._keep(self.maximiser.climbed(same))
                self._on_fit(len(model.rates))

    def _is_outdone(self, solution: Solution, plain: float) -> bool:
        """An oscillation that has all but stopped turning, and does no better than a decay, is that decay."""
        rates = solution.model.rates[solution.model.oscillatory]
        is_slow = bool((rates.imag < np.maximum(abs(rates.real), 1)).any())
        return is_slow and solution.squares > plain and not self._request.oscillating

    def _best(self, components: int, constant: bool) -> list[Candidate]:
        """The best of this size, and the one with the fewest unusual components. Both start larger models."""
        alike = [
            c for form, c in self.choice.found.items() if (form.components, form.constant) == (components, constant)
        ]
        alike.sort(key=by_criterion)
        plainest = min(alike, key=lambda found: self.choice.is_unusual(found.model).sum(), default=None)
        return [found for found in alike if found is alike[0] or found is plainest]

    def _longer(self, shorter: Candidate) -> list[Model]:
        model, samples = shorter.model, self.maximiser.samples(shorter.model)
        start = solved(samples, model)
        found = starts.with_decay(samples, start, self.reach) if start else []
        if self._request.oscillating is not False:
            found += starts.with_pair_split(model.sought)
            residuals = self.choice.residuals(shorter)
            least = LOOKS_LIKE_NOISE * 6 * math.log(len(residuals)) * float(np.mean(residuals * residuals))
            peaks = starts.strongest_oscillations(self._curves.t, residuals, self.reach)[:2]
            is_wanted = self._request.oscillating or self._request.components or len(residuals) < FEW_SAMPLES
            found += [np.r_[model.sought, rate] for gain, rate in peaks if gain > least or is_wanted]
        return [model.seeking(rates) for rates in found]

    def _grow(self, components: int, constant: bool) -> None:
        known, shorter = len(self._setting.known_rates), self._best(components - 1, constant)
        sought, leader = components - known, self.choice.winner()
        shift = leader.model.shift if leader and leader.model.has_shift else self._delay
        blank = Model(np.empty(0, complex), constant, self._setting, shift)
        guesses = starts.by_esprit(self._hankel, sought, constant) if sought else [np.empty(0)]
        if sought and not shorter:
            guesses.append(np.geomspace(1, self.reach.fastest / 10 + 2, sought))
        found = [blank.seeking(rates) for rates in guesses] + [model for c in shorter for model in self._longer(c)]
        if not constant:  # a slow decay may stand for the constant, and without a constant one may yet be needed
            found += [c.model.seeking(np.r_[c.model.sought, 0.01]) for c in self._best(components - 1, True)[:1]]
            found += [c.model for c in self._best(components, True)[:1]]
        if blank.setting.response and 0 < components <= known + 2:  # a slow rise misleads the guess of the delay
            found += [
                model._replace(shift=0.0) for model in found if abs(model.shift) > blank.setting.response.rise_time
            ]
        self._try(model._replace(constant=constant) for model in found)

    def _look_back(self, winner: Candidate) -> None:
        """A longer model without one component, or the other choice of constant, may be a better start."""
        found: list[Model] = []
        components, count = len(winner.model.rates), self._curves.samples

        def is_better(longer: Candidate) -> bool:
            return longer.deviance < winner.deviance * (1 - BY_CHANCE / count) or count < FEW_SAMPLES

        for constant in self._constants():
            for longer in filter(is_better, self._best(components + 1, constant)[:1]):
                rates, samples = longer.model.sought, self.maximiser.samples(longer.model)
                fewer = [solved(samples, longer.model.seeking(np.delete(rates, k))) for k in range(len(rates))]
                found += [s.model for s in sorted(filter(None, fewer), key=lambda s: s.squares)[:1]]
                found += [longer.model.seeking(merged) for merged in starts.with_pair_merged(rates)]
            found += [other.model._replace(constant=constant) for other in self._best(components, not constant)]
        self._try(found)

    def _constants(self) -> list[bool]:
        return [True, False] if self._request.constant is None else [self._request.constant]

    def run(self, most: int | None = None) -> tuple[Candidate, Array]:
        """The winner at its optimum, and each sample's spread there. It seeks at `most` so many components."""
        fixed, choice = self._request.components, self.choice
        known = len(self._setting.known_rates)
        for components in range(known, MAX_COMPONENTS + 1):
            for constant in self._constants():
                self._grow(components, constant)
            self._nest()
            if (winner := choice.winner()) and self._is_enough(winner, components):
                self._look_back(winner)
                self._nest()
                if self._is_enough(choice.winner() or winner, components):
                    break
            if (fixed is not None and components > fixed) or components - known == most:
                break
        else:
            limit = f"the search stopped at its limit of {MAX_COMPONENTS} components, and the curve may need more"
            self.warnings += [limit] * (fixed is None)
        if not (winner := choice.winner()):
            raise FitError(
                f"{self._curves.samples} samples at these x do not determine such a model"
                f"{' with positive amplitudes' * self._setting.positive}: ask for fewer components, or for no constant "
                "or oscillation"
            )
        final = self.maximiser.final(winner)
        del choice.found[winner.model.form]
        choice.found[final[0].model.form] = final[0]
        self._nest()
        return final

    def _is_enough(self, winner: Candidate, tried: int) -> bool:
        """Two more components have not paid, or one more if the residuals look like noise.

        The search goes on while the fits improve steeply, as several oscillations may earn their place only together.
        """
        beyond = tried - len(winner.model.rates)
        if not beyond or self.choice.is_exact(winner) or self._request.components is not None:
            return beyond > 0 or self.choice.is_exact(winner)
        last, before = (
            min((c.criterion for form, c in self.choice.found.items() if form.components == size), default=math.inf)
            for size in (tried, tried - 1)
        )
        if last < before - STEEP_GAIN * self._curves.samples:
            return False
        if beyond > 1 or not len(winner.model.sought) or len(self._curves.t) < FEW_SAMPLES:
            return beyond > 1
        return neighbours_correlation(self.choice.residuals(winner)) * math.sqrt(self._curves.samples) < 2
