"""Takes one model to its likelihood's maximum: by least squares in bins, and by reweighting if the noise follows it."""

from __future__ import annotations

from ..precision import Array
from .choice import Candidate, Choice
from .curves import Curves
from .least_squares import Reach, Solution, improved, solved
from .model import Model
from .noise import Noise
from .weighted import Weighted, binned, bins_for, weighted

# Gains, in units of a sample's variance, for which steps go on.
WORTH_COMPARING, WORTH_REPORTING = 0.05, 1e-13
FIRST_STEPS, STEPS, LAST_STEPS = 3, 60, 500
WEIGHTINGS, LAST_WEIGHTINGS, SETTLED = 8, 60, 0.1
FINER = 8  # bins, where they show
HALVINGS = 6  # of a step that lowers the likelihood
UNDAMPED = 1e-3  # times the first spread, as the one from which the model's own is reached in a step


class Maximiser:
    """`pulse` is the t about which the bins are narrowest, if that is not the first."""

    def __init__(self, curves: Curves, noise: Noise, choice: Choice, reach: Reach, pulse: float | None) -> None:
        self._curves, self._noise, self._choice, self.reach, self._pulse = curves, noise, choice, reach, pulse
        self._binned, self._fineness = dict[int, Weighted](), 1

    def _in_bins(self, spread: Array, model: Model) -> Weighted:
        samples = weighted(self._curves, spread)
        bins = bins_for(model.rates.imag.max(initial=0))
        return binned(samples, bins, self._fineness, self._pulse).sharing(self._noise.shared)

    def every_sample(self, spread: Array) -> Weighted:
        return weighted(self._curves, spread).sharing(self._noise.shared)

    def samples(self, model: Model) -> Weighted:
        """With the first weights, and in bins that are narrow enough for the model."""
        if (bins := bins_for(model.rates.imag.max(initial=0))) not in self._binned:
            self._binned[bins] = self._in_bins(self._noise.spread, model)
        return self._binned[bins]

    def _own_spread(self, values: Array) -> Array:
        return self._noise.respread(self._noise.spread * UNDAMPED, values)

    def own_samples(self, candidate: Candidate, model: Model) -> Weighted:
        """With the weights that the candidate implies, and in bins for the model."""
        if not self._noise.follows_model:
            return self.samples(model)
        return self._in_bins(self._own_spread(self._choice.means(candidate.solution)), model)

    def _refitted(self, samples: Weighted, solution: Solution, steps: int, worth: float) -> Solution:
        start = solved(samples, solution.model)
        return improved(samples, start, self.reach, steps, worth) if start else solution

    def _reweighted(self, solution: Solution, is_last: bool) -> Candidate:
        """Least squares with the weights of its own result is at the likelihood's maximum."""
        curves, noise, spread = self._curves, self._noise, self._noise.spread
        best, values = self._choice.scored(solution)
        if not noise.follows_model:
            return best
        steps, worth = (LAST_STEPS, WORTH_REPORTING) if is_last else (2 * FIRST_STEPS, WORTH_COMPARING)
        earlier, settled = best.criterion, 1e-9 + 1e-13 * curves.samples if is_last else SETTLED
        leader = None if is_last else self._choice.winner()
        for turn in range(LAST_WEIGHTINGS if is_last else WEIGHTINGS):
            spread = noise.respread(spread, values)
            samples = self.every_sample(spread) if is_last and turn >= 3 else self._in_bins(spread, solution.model)
            solution = self._refitted(samples, solution, steps, worth)
            found, values = self._choice.scored(solution)
            change, earlier = abs(earlier - found.criterion), found.criterion
            if found.criterion < best.criterion + 1e-6 * is_last:
                best = found
            is_hopeless = leader and min(found.score - leader.score, found.criterion - leader.criterion) > 5 * change
            if is_hopeless or (change < settled and turn >= (3 if is_last else 1)):
                return best
        return self.climbed(best, is_last)  # the weights go round in a cycle where a mean is near 0

    def finished(self, solution: Solution) -> tuple[Candidate, float]:
        """Near enough to its optimum to be compared; and the least sum of squares with the first weights."""
        while True:
            solution = self._refitted(samples := self.samples(solution.model), solution, STEPS, WORTH_COMPARING)
            found = self._reweighted(solution, False)
            if not found.deviance < samples.rest / 2:
                return found, solution.squares
            self._fineness, self._binned, solution = self._fineness * FINER, {}, found.solution  # the bins show

    def climbed(self, start: Candidate, is_last: bool = False) -> Candidate:
        """Fisher scoring with step halving. It is slower than plain reweighting, but never loses likelihood."""
        best, values = start, self._choice.means(start.solution)
        for _ in range(LAST_WEIGHTINGS if is_last else WEIGHTINGS):
            spread = self._own_spread(values)
            samples = self.every_sample(spread) if is_last else self._in_bins(spread, best.model)
            trial = self._refitted(samples, best.solution, 4 * FIRST_STEPS, WORTH_COMPARING / (100 if is_last else 1))
            for _ in range(HALVINGS):
                found, values = self._choice.scored(trial)
                if found.deviance < best.deviance:
                    break
                between = trial.model.with_nonlinear((trial.model.nonlinear + best.model.nonlinear) / 2)
                trial = trial._replace(model=between, c=(trial.c + best.solution.c) / 2)
            else:
                break
            gain, best = best.score - found.score, found
            if gain < SETTLED / (100 if is_last else 1):
                break
        return best

    def final(self, winner: Candidate) -> tuple[Candidate, Array]:
        """At its optimum for every sample, and each sample's spread there."""
        samples = self.samples(winner.model) if self._noise.follows_model else self.every_sample(self._noise.spread)
        found = self._reweighted(self._refitted(samples, winner.solution, LAST_STEPS, WORTH_REPORTING), True)
        if not self._noise.follows_model:
            return found, self._noise.spread
        found = self.climbed(winner, is_last=True) if found.score > winner.score + WORTH_COMPARING else found
        return found, self._own_spread(self._choice.means(found.solution))

    def near(self, candidate: Candidate) -> tuple[Weighted, Solution] | None:
        """Samples, perhaps in bins, whose sum of squares follows the likelihood near this model; and their optimum."""
        noise, samples = self._noise, self.samples(candidate.model)
        if noise.follows_model:
            values = self._choice.means(candidate.solution)
            spread = noise.respread(noise.respread(noise.spread, values), values)
            samples = self._in_bins(spread, candidate.model)
        start = solved(samples, candidate.model)
        return start and (samples, improved(samples, start, self.reach, STEPS, WORTH_COMPARING / 100))
