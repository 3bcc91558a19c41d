"""Sums of one, two, three... terms for a function of any shape, from nodes that are chosen greedily.

Two rays suit a function with one scale. A slow decay, a root at 0 or a late peak needs nodes elsewhere.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

import gmpy2
import mpmath
import numpy as np

from ..errors import Breakdown
from ..measurement.residual import Residual, weight_at
from ..pade.continued_fraction import Rational
from ..pade.greedy import Attempt, NodeSet
from ..pade.quadrature import Quadrature
from ..pade.roots import clusters, find_roots, paired, residue
from ..precision import Big, Mp, Terms
from ..problem.goal import KERNEL_NORMS, Goal
from ..problem.probe import reach_of
from ..problem.target import Target

SLOPES = (1.0, 0.35, 0.12)  # Re z/Im z on the rays of the candidates
NODES_AN_OCTAVE = 2  # on each ray
FINEST_LEVEL = 9  # of the quadrature
MOST_OCTAVES = 110
FADE = 3.0  # half the length of the fade, in lengths of the interval
# Past a finite interval the error may grow as this power, and the nodes reach so many of its lengths.
FOLLOWED_POWER, FOLLOWED_TO = 3, 8
SUDDEN_DROP = 1e-6
CLUSTER_WITHIN = 0.02
MOST_EXTRA_TERMS = 14
RADII = [2.0**-k for k in (*range(1, 12), 14, 18, 24)]  # as shares of the pole's distance from the imaginary axis


def _straight_below(target: Target, level: float) -> float:
    """The x below which f is a straight line, to within `level`."""
    f, x = target.function, mpmath.mpf(onset := min(target.onset, target.scale))
    start = f(0 * x)
    for _ in range(MOST_OCTAVES):
        if abs(f(x) - 2 * f(x / 2) + start) < level:
            break
        x /= 2
    return min(float(x), onset / 1024)  # a function that starts flat still needs fast terms


def _runs(target: Target, lowest: float, highest: float) -> Iterator[list[Big]]:
    """Lists of nodes that double or are equally spaced, which is cheapest for the quadrature."""
    octaves = min(MOST_OCTAVES, math.ceil(math.log2(highest / lowest)))
    for k, slope in enumerate(SLOPES):
        for step in range(NODES_AN_OCTAVE):
            first = gmpy2.mpc(slope, 1) * (lowest * 2 ** ((step + k / len(SLOPES)) / NODES_AN_OCTAVE))
            yield [first * 2**octave for octave in range(octaves)]
    # A feature at x = T turns the transform once in every 2π/T, however far up.
    late = gmpy2.mpfr(max(target.scale, target.extent))
    for decay in (1, 5):
        yield [gmpy2.mpc(decay, 2 * k + 0.5) / late for k in range(min(320, 3 * target.density + 32))]


def _node_set(target: Target, goal: Goal, level: float, followed: bool) -> NodeSet:
    """Each weight makes an error of the transform a lower bound of the sum's, if that is about `level`."""
    size = target.size
    reach = min(reach_of(target.function, goal, level / size / 10), goal.interval[1])
    # A weight above 1 asks for more accuracy than `level` somewhere.
    least = level / max(1, *(weight_at(goal, x) for x in np.linspace(min(goal.interval[0], reach), reach, 50)))
    reach = min(reach_of(target.function, goal, least / size / 10), goal.interval[1] * (FOLLOWED_TO if followed else 1))
    nearest = _straight_below(target, least)

    def damped(x: Mp) -> Mp:
        return target.function(x) * mpmath.exp(-goal.shift * x) if goal.shift else target.function(x)

    quadrature = Quadrature(damped, nearest, max(target.scale, target.extent))
    nodes: list[Big] = []
    values: list[Big] = []
    for unshifted in _runs(target, 0.25 / reach, 1 / nearest):
        run = [z + goal.shift for z in unshifted]
        if target.laplace:
            nodes, values = nodes + run, values + target.transform(run)
            continue
        for estimate, changes in quadrature.estimates(unshifted, FINEST_LEVEL):  # noqa: B007
            changes = changes.astype(float) * [float(z.real) for z in run]
            if changes.max() <= least / 30:
                break
        # A finer grid about squares the error. At a kink no value settles, and the better ones must do.
        settled = size * (least / size) ** 0.7
        kept = np.flatnonzero(changes <= (settled if changes.min() <= settled else np.median(changes)))
        nodes, values = nodes + [run[k] for k in kept], values + list(estimate[kept])

    decay = np.array([float(z.real - goal.shift) for z in nodes])
    x = np.geomspace(1e-3 / decay.max(), 50 / decay.min(), 600)
    inside = (goal.interval[0] <= x) & (x <= goal.interval[1])
    weights = np.array([weight_at(goal, point) if within else 0 for point, within in zip(x, inside, strict=True)])
    if followed:
        end = goal.interval[1]
        weights[x > end] = weight_at(goal, end) * (end / x[x > end]) ** FOLLOWED_POWER
    weights *= x * x if goal.norm in KERNEL_NORMS else x**goal.root
    allowed = 1 / np.maximum(weights, min(1, level / size))
    bounds = np.exp(-np.outer(decay, x)) @ (allowed * np.gradient(x))
    return NodeSet(nodes, values, [gmpy2.mpfr(1 / bound) for bound in bounds])


def _faded(target: Target, goal: Goal, level: float) -> Target:
    """f times a smooth step that is 1 on the interval, to well within `level`, so that even a growing f decays."""
    f, end = target.function, goal.interval[1]
    steepness = math.sqrt(math.log(1e4 * target.size / level)) / (FADE * end)
    middle = (1 + FADE) * end

    def faded(x: Mp) -> Mp:
        return f(x) * mpmath.erfc(steepness * (x - middle)) / 2 if x < 8 * middle else 0 * x

    return replace(target, function=faded, laplace=None, extent=middle)


def _split(rational: Rational, cluster: list[Big], share: float, count: int) -> Terms:
    """Simple poles in place of a multiple one: the trapezoidal rule for the inverse transform, on a circle about it."""
    centre = sum(cluster) / len(cluster)
    turns = [gmpy2.exp(gmpy2.const_pi() * 1j * (2 * k + 1) / count) for k in range(count)]
    offsets = [turn * abs(centre.real) * share for turn in turns]
    return [(rational(centre + offset) * offset / count, -centre - offset) for offset in offsets]


def _decaying(groups: list[list[Big]], rational: Rational, growth: float, slight: float) -> Terms:
    """A term that is steady, as a cosine is, gets the decay rate `slight`. Growing terms are dropped."""
    terms = [(residue(rational, pole), -pole) for group in groups for pole in group]
    terms = [(c, gmpy2.mpc(slight, rate.imag) if abs(rate.real) < slight else rate) for c, rate in terms]
    return [(c, rate) for c, rate in terms if rate.real > -growth]


def _candidates(rational: Rational, growth: float, slight: float, split: bool) -> Iterator[Terms]:
    """The approximant's decaying terms. With `split`, also sums of rising length in place of multiple poles."""
    groups = clusters(find_roots(rational.denominator), CLUSTER_WITHIN)
    yield _decaying(groups, rational, growth, slight)
    if split and (multiple := [group for group in groups if len(group) > 1 and group[0].real < 0]):
        simple = _decaying([group for group in groups if len(group) == 1], rational, growth, slight)
        for extra, radius in product(range(MOST_EXTRA_TERMS), RADII):
            yield simple + [term for g in multiple for term in _split(rational, g, radius, len(g) + extra)]


class GreedySums:
    """Degree k is the approximant with k poles. They are made when first asked for."""

    def __init__(self, residual: Residual, level: float, faded: bool = False) -> None:
        """`level` is about the least error that will be asked of it.

        Past a finite interval the sum follows f less and less closely, or if `faded` it follows f as that fades out.
        """
        self._residual = residual
        target = _faded(residual.target, residual.goal, level) if faded else residual.target
        followed = not faded and residual.goal.interval[1] < math.inf
        self._attempts = _node_set(target, residual.goal, level, followed).sequence([])
        self._degrees: list[Attempt] = []
        self._level = level

    def reaches(self, degree: int) -> bool:
        with suppress(Breakdown, StopIteration):
            while len(self._degrees) < degree and not self.is_exact(len(self._degrees)):
                self._degrees.append(next(self._attempts))
        return degree <= len(self._degrees)

    def estimate(self, degree: int) -> float:
        """The transform's error. The refined sum's is most often one to three times this."""
        return self._degrees[degree - 1].error if degree else self._residual.target.size

    def is_exact(self, degree: int) -> bool:
        """Whether the transform is itself rational of this degree, as that of a short sum or of x·exp(−x) is."""
        return self.estimate(degree) < min(1e-3 * self._level, SUDDEN_DROP * self.estimate(max(degree - 1, 0)))

    def sums(self, degree: int) -> Iterator[Terms]:
        goal = self._residual.goal
        slight = self._level / (100 * self._residual.target.size * goal.interval[1])
        for terms in _candidates(self._degrees[degree - 1].rational, goal.growth, slight, self.is_exact(degree)):
            with suppress(Breakdown):
                if terms and all(gmpy2.is_finite(c) for c, _ in terms):
                    yield paired(terms)
