"""Multi-point Padé approximation with each node put where the error is largest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..precision import Big, vector
from .continued_fraction import Rational, interpolate


class NodeSet:
    """Candidate nodes above the real axis, with the transform and the weight of an error at each."""

    def __init__(self, nodes: list[Big], values: list[Big], weights: list[Big]) -> None:
        self.nodes, self.values, self.weights = vector(nodes), vector(values), vector(weights)

    def attempt(self, chosen: list[int], derivatives: list[Big]) -> Attempt:
        rational = interpolate(list(self.nodes[chosen]), list(self.values[chosen]), derivatives)
        errors = abs(rational(self.nodes) - self.values) * self.weights
        worst = int(np.argmax(errors))
        return Attempt(chosen, rational, float(errors[worst]), worst)

    def sequence(self, derivatives: list[Big]) -> Iterator[Attempt]:
        """Approximants of rising degree, each with one more pair of nodes."""
        chosen = [int(np.argmax(abs(self.values) * self.weights))]
        while len(chosen) < len(self.nodes):
            attempt = self.attempt(chosen, derivatives)
            yield attempt
            chosen = [*chosen, attempt.worst]

    def exchanged(self, best: Attempt, derivatives: list[Big]) -> Attempt:
        """Move the nodes one at a time to their neighbours in the candidates, while that lowers the error."""
        for stride in (8, 4, 2, 1):
            improved = True
            while improved:
                improved = False
                for k in range(len(best.chosen)):
                    for moved in (best.chosen[k] - stride, best.chosen[k] + stride):
                        if 0 <= moved < len(self.nodes) and moved not in best.chosen:
                            trial = self.attempt([*best.chosen[:k], moved, *best.chosen[k + 1 :]], derivatives)
                            if trial.error < 0.95 * best.error:
                                best, improved = trial, True
        return best


class Attempt(NamedTuple):
    chosen: list[int]
    rational: Rational
    error: float
    worst: int
