"""The paper's step (vi): the nodes on two rays that give the least error."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from ..errors import Breakdown
from ..measurement.residual import Residual
from ..pade.nodes import Layout
from ..parallel import mapper, progress_bar
from ..precision import Array

HEIGHTS = (0.06, 0.15, 0.3, 0.55, 0.9, 1.4, 2.0, 2.6, 3.6)  # B·scale/M; the paper's choices lie in 0.28 to 2.9
LEANS = (0.0, 0.35, 0.7, 1.15)  # √(A/B)
SIMPLEX = {"B": 0.12, "A": 0.1, "alpha": 0.25, "grading": 0.25}  # first steps
STARTS, STEPS_A_VARIABLE = 4, 14
SEARCH_LEVEL = 8  # nodes that need a finer quadrature are left out

Climb: TypeAlias = Generator[Layout, float, None]


@dataclass(frozen=True)
class Choice:
    """What the user fixed of a `Layout`. None is searched."""

    n_inf: int | None = None
    A: float | None = None
    B: float | None = None
    alpha: float | None = 1.0
    grading: float | None = 1.0

    @property
    def free(self) -> list[str]:
        return [name for name in SIMPLEX if getattr(self, name) is None]

    def layout(self, terms: int, n_inf: int, point: dict[str, float], shift: float) -> Layout:
        """The search moves in ln B, √(A/B), ln alpha and ln grading. Four digits keep its result short to quote."""

        def value(name: str, searched: float) -> float:
            fixed: float | None = getattr(self, name)
            return float(f"{searched:.4g}") if fixed is None else fixed

        B = value("B", math.exp(point.get("B", 0)))
        alpha, grading = (value(name, math.exp(point.get(name, 0))) for name in ("alpha", "grading"))
        return Layout(terms, n_inf, value("A", B * round(point.get("A", 0) ** 2, 5)), B, alpha, grading, shift)

    def point(self, layout: Layout) -> Array:
        place = {name: math.log(getattr(layout, name)) for name in ("B", "alpha", "grading")}
        return np.array([math.sqrt(layout.A / layout.B) if name == "A" else place[name] for name in self.free])


def _nelder_mead(at: Callable[[Array], Layout], start: Array, steps: Array) -> Climb:
    """Yields layouts and is sent their scores, so that several searches can share the workers."""
    simplex = []
    for point in [start, *(start + np.diag(steps))]:
        simplex.append(((yield at(point)), point))
    while True:
        simplex.sort(key=lambda vertex: vertex[0])
        (best, origin), (worst, far) = simplex[0], simplex[-1]
        centre = np.mean([point for _, point in simplex[:-1]], axis=0)
        trial = (yield at(2 * centre - far)), 2 * centre - far
        if trial[0] < best:
            further = (yield at(3 * centre - 2 * far)), 3 * centre - 2 * far
            trial = further if further[0] < trial[0] else trial
        elif trial[0] >= simplex[-2][0]:
            nearer = (centre + (trial[1] if trial[0] < worst else far)) / 2
            trial = (yield at(nearer)), nearer
        if trial[0] < worst:
            simplex[-1] = trial
            continue
        for k in range(1, len(simplex)):
            halfway = (origin + simplex[k][1]) / 2
            simplex[k] = (yield at(halfway)), halfway


class _Search:
    def __init__(
        self, residual: Residual, terms: int, choice: Choice, run: Callable[[list[Layout]], list[float]]
    ) -> None:
        self.residual, self.terms, self.choice, self._run = residual, terms, choice, run
        self.scores: dict[Layout, float] = {}

    def layout(self, n_inf: int, point: Any) -> Layout:
        place = dict(zip(self.choice.free, np.clip(point, -600, 600), strict=False))
        return self.choice.layout(self.terms, n_inf, place, self.residual.goal.shift)

    def evaluate(self, layouts: list[Layout]) -> list[float]:
        new = [layout for layout in dict.fromkeys(layouts) if layout not in self.scores]
        self.scores.update(zip(new, self._run(new), strict=True))
        return [self.scores[layout] for layout in layouts]

    def ranked(self) -> list[Layout]:
        return sorted((layout for layout in self.scores if self.scores[layout] < math.inf), key=self.scores.__getitem__)

    def leaders(self, count: int) -> list[Layout]:
        """The best layout of each of the best few n_inf."""
        return sorted({x.n_inf: x for x in reversed(self.ranked())}.values(), key=self.scores.__getitem__)[:count]

    def orders(self, wanted: list[int]) -> list[int]:
        """Those of these n_inf that the function's Taylor series and the user allow."""
        if self.choice.n_inf is not None:
            return [self.choice.n_inf]
        most = self.residual.target.taylor_terms(min(max(wanted), 2 * self.terms - 2))
        return sorted({min(max(n, 0), most) for n in wanted})

    def survey(self) -> None:
        grids = {"B": np.log(np.array(HEIGHTS) * self.terms / self.residual.target.scale), "A": LEANS, "alpha": [0.0]}
        points = list(product(*(grids.get(name, (0.0, 0.7)) for name in self.choice.free)))
        for n_inf in (2 + 2 * (self.terms // 20), 2, 0):
            self.evaluate([self.layout(self.orders([n_inf])[0], point) for point in points])
            if self.ranked():
                return

    def vary_order(self, layouts: list[Layout], wanted: list[int]) -> None:
        self.evaluate([self.layout(n, self.choice.point(layout)) for layout in layouts for n in self.orders(wanted)])

    def climb(self, starts: list[Layout], size: float) -> None:
        steps = size * np.array([SIMPLEX[name] for name in self.choice.free])
        climbs = [
            _nelder_mead(lambda point, n=start.n_inf: self.layout(n, point), self.choice.point(start), steps)  # type: ignore[misc]
            for start in starts
        ]
        layouts = [next(climb) for climb in climbs]
        for _ in range(STEPS_A_VARIABLE * len(steps)):
            layouts = [climb.send(score) for climb, score in zip(climbs, self.evaluate(layouts), strict=True)]


def search(
    residual: Residual, terms: int, choice: Choice, workers: int | None, progress: bool, thorough: bool
) -> list[Layout]:
    """Layouts, the best first: from a coarse grid, and if `thorough` also from Nelder-Mead searches.

    The result does not depend on the number of workers.
    """

    def score(task: tuple[Layout, bool]) -> float:
        layout, fine = task
        try:
            found = residual.target.solve(layout, residual.goal.growth, SEARCH_LEVEL)
        except Breakdown:
            return math.inf
        return residual.goal.score(found, residual.sample(found, fine).norm())

    with progress_bar("search", "fit", progress) as bar, mapper(score, workers, bar) as run:
        state = _Search(residual, terms, choice, lambda layouts: run([(layout, False) for layout in layouts]))
        state.survey()
        if not thorough:
            return state.ranked()
        bar.total = bar.n + 30 + (2 * STARTS + 2) * STEPS_A_VARIABLE * len(choice.free)
        state.vary_order(state.ranked()[:2], [0, 1, 2, 3, 4, 6, 8, 10, 12, 16][: 5 + terms // 6])
        for size in (1.0, 1.5):
            state.climb(state.leaders(STARTS), size)
            for best in state.leaders(1):
                state.vary_order([best], [best.n_inf + step for step in (-2, -1, 1, 2)])
        # The usual grid misjudges the error by a few per cent, which is what separates the leaders.
        final = _Search(residual, terms, choice, lambda layouts: run([(layout, True) for layout in layouts]))
        final.evaluate(state.leaders(STARTS))
        final.climb(final.leaders(2), 0.25)
    return final.ranked()
