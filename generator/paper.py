"""The paper's experiments, and the figures that it reports of each."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .measurement.residual import Residual
from .pade.nodes import Layout
from .parallel import mapped
from .precision import STORED_DIGITS, Terms, working_digits
from .problem.goal import Goal
from .problem.targets import named_target


class Row(NamedTuple):
    target: str
    layout: Layout
    published: str = "-"  # where the paper shows only a plot
    sigma: float | None = None

    @property
    def params(self) -> dict[str, float]:
        return {} if self.sigma is None else {"sigma": self.sigma}

    @property
    def label(self) -> str:
        return self.target + "".join(f", {key} = {value:g}" for key, value in self.params.items())

    @property
    def nodes(self) -> list[str]:
        """M, n∞, A and B."""
        return [f"{value:g}" for value in (self.layout.terms, self.layout.n_inf, self.layout.A, self.layout.B)]

    def residual(self, norm: str | None = None) -> Residual:
        target = named_target(self.target, self.params)
        return Residual(target, Goal(norm or target.norm, target.interval))

    def solve(self) -> Terms:
        with working_digits(self.layout.digits):
            return self.residual().target.solve(self.layout)


KERNELS = {
    "double": Row("gamma-kernel", Layout(12, 2, 2, 3.5), "ε₁, ε₂ ≈ 1.2e-16"),
    "quad": Row("gamma-kernel", Layout(30, 4, 4.25, 5), "ε₁, ε₂ ≈ 1e-32"),
}
ROWS = [
    *KERNELS.values(),
    Row("gaussian", Layout(12, 2, 3.5, 10.5)),
    Row("gaussian", Layout(12, 2, 4.5, 10), "best L∞ on its map"),
    Row("gaussian", Layout(18, 2, 5, 13.5)),
    Row("gaussian", Layout(18, 2, 6.5, 11)),
    Row("gaussian", Layout(24, 2, 6.5, 16), "L∞ 5.0e-23, L1 6.4e-23"),
    Row("gaussian", Layout(24, 2, 8, 14.5), "L∞ 2.4e-23, L1 8.5e-23"),
    Row("gompertz-makeham", Layout(14, 2, 0.1, 0.9), "L∞ 1.5e-7"),
    Row("gompertz-makeham", Layout(28, 4, 0.12, 1.65), "L∞ 2.2e-12"),
    Row("lognormal", Layout(30, 6, 1.4, 21), sigma=0.5),
    Row("lognormal", Layout(30, 6, 1.7, 12), sigma=1),
    Row("lognormal", Layout(30, 4, 1.1, 8.5), sigma=1.5),
    Row("hockey-stick", Layout(5, 2, 0.5, 8.5)),
    Row("hockey-stick", Layout(15, 2, 0, 39), "L1 1.4e-3"),
    Row("hockey-stick", Layout(30, 4, 0, 78), "L1 3.4e-4, max c 900"),
    Row("hockey-stick", Layout(30, 4, 0, 83), "L1 3.8e-4, max c 56.4"),
    Row("hockey-stick", Layout(60, 6, 0, 160), "L1 9.7e-5, max c 1.5e6"),
    Row("hockey-stick", Layout(60, 6, 0, 175), "L1 1.2e-4, max c 97"),
    Row("unit-step", Layout(15, 4, 0, 34), "max c < 100"),
    Row("unit-step", Layout(30, 8, 0, 75.5), "max c < 100"),
    Row("unit-step", Layout(60, 16, 0, 158), "max c < 100"),
    Row("reciprocal", Layout(4, 2, 8, 5.5), "all c, λ positive"),
    Row("reciprocal", Layout(6, 2, 11.5, 8.5), "all c, λ positive"),
    Row("reciprocal", Layout(8, 2, 14.5, 11.5), "all c, λ positive"),
]
NORMS = {"gamma-kernel": (), "gaussian": ("linf", "l1")}  # where they are not just the target's own
NAMES = {"linf": "L∞", "l1": "L1"}


def epsilons(row: Row, terms: Terms) -> list[float]:
    """The paper's ε₁ and ε₂: the largest |η₁| and |η₂|."""
    return [float(curve.max()) for curve in abs(row.residual().sample(terms, fine=True).errors).reshape(2, -1)]


def figures(row: Row, terms: Terms) -> dict[str, float]:
    with working_digits(STORED_DIGITS):
        norms = NORMS.get(row.target, (row.residual().goal.norm,))
        found = {NAMES[norm]: row.residual(norm).measure(terms) for norm in norms}
        if row.target == "gamma-kernel":
            found["ε₁"], found["ε₂"] = epsilons(row, terms)
            found["real λ"] = sum(not rate.imag for _, rate in terms)
    if row.target in ("hockey-stick", "unit-step"):
        found["max c"] = float(max(abs(c) for c, _ in terms))
    if row.target == "reciprocal":
        found["positive terms"] = sum(not rate.imag and c.real > 0 and rate.real > 0 for c, rate in terms)
    return found


def rerun(workers: int | None, progress: bool) -> list[tuple[Terms, dict[str, float]]]:
    """The sum and the figures of each row."""
    return mapped(lambda row: (terms := row.solve(), figures(row, terms)), ROWS, workers, "paper", progress)


def report(results: list[dict[str, float]]) -> Iterator[str]:
    """The lines of a Markdown table."""
    cells = [["target", "M", "n∞", "A", "B", "paper", "ours"]]
    for row, found in zip(ROWS, results, strict=True):
        ours = ", ".join(f"{name} {value:{'.4g' if value >= 1 else '.2e'}}" for name, value in found.items())
        cells.append([row.label, *row.nodes, row.published, ours])
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    for line in cells:
        yield "| " + " | ".join(map(str.ljust, line, widths)) + " |"
