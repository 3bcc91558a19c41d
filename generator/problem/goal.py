"""The norm of the error that a fit minimises."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import gmpy2

from ..precision import Mp, Terms

NORMS = ("linf", "l1", "l2", "eta", "loggamma")
SAMPLE_NORMS = ("linf", "l2", "l1")
KERNEL_NORMS = ("eta", "loggamma")  # these measure what the gamma kernel's error does to ln Γ and ln G
OVER_CAP = 1e280  # above any error


@dataclass(frozen=True)
class Goal:
    """A norm of weight(x)·(f(x) − sum(x)) on an interval, and the constraints on the sum."""

    norm: str = "linf"
    interval: tuple[float, float] = (0.0, math.inf)
    weight: Callable[[Mp], Mp] | None = None
    max_c: float = math.inf
    shift: float = 0.0
    positive: bool = False  # every c and λ is real and positive
    constant: bool = False  # one term has λ = 0
    offset: float = 0.0  # the function in hand is f(offset + x), so the cap is on c·exp(λ·offset)

    def __post_init__(self) -> None:
        if len(self.interval) != 2 or not 0 <= self.interval[0] < self.interval[1]:
            raise ValueError(f"the interval must be (a, b) with 0 <= a < b, not {self.interval}")
        if not self.max_c > 0:
            raise ValueError(f"max_c must be positive, not {self.max_c}")
        if not 0 <= self.shift < math.inf:
            raise ValueError(f"the shift must be finite and at least 0, not {self.shift}")
        if self.norm in KERNEL_NORMS and (
            self.weight or self.interval != (0, math.inf) or self.positive or self.constant
        ):
            raise ValueError(f"the norm {self.norm} takes no weight, interval or constraint; use linf or l1")

    def moved_back(self, terms: Terms) -> Terms:
        return [(c * gmpy2.exp(rate * self.offset), rate) for c, rate in terms] if self.offset else terms

    def from_its_start(self) -> Goal:
        """The same goal for f(a + x), where the interval starts at a."""
        (a, b), weight = self.interval, self.weight
        return replace(self, interval=(0.0, b - a), weight=weight and (lambda x: weight(a + x)), offset=a)

    def score(self, terms: Terms, error: float) -> float:
        """What a search minimises: the error, or a penalty if a coefficient exceeds the bound on |c|."""
        largest = float(max(abs(c) for c, _ in self.moved_back(terms)))
        return (
            error
            if largest <= self.max_c
            else OVER_CAP * (1 + math.log(min(largest, OVER_CAP) / min(self.max_c, OVER_CAP)))
        )

    @property
    def root(self) -> float:
        """1/p for the norm Lᵖ: what a stretch adds to the norm grows as this power of its length."""
        return {"l1": 1.0, "l2": 0.5}.get(self.norm, 0.0)

    @property
    def growth(self) -> float:
        """Terms must grow more slowly than exp(growth·x). Only a shift on a finite interval lets them grow at all."""
        return self.shift if self.interval[1] < math.inf and not self.positive else 0.0

    def description(self) -> dict[str, Any]:
        """The fields of a file that say what its error measures."""
        ends = [self.offset + end if end < math.inf else None for end in self.interval]
        constraints = {name: True for name in ("positive", "constant") if getattr(self, name)}
        return {"norm": self.norm, "interval": ends, "weighted": self.weight is not None, **constraints}
