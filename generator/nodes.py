"""Where the Laplace transform is interpolated."""

from __future__ import annotations

import math
from dataclasses import dataclass

import gmpy2

from .precision import Big, decimal


@dataclass(frozen=True)
class Layout:
    """Nodes A·s^alpha ± iB·s with s = |t|^grading, for t equally spaced in [−1, 1].

    The defaults give the paper's two rays. `n_inf` further conditions hold at infinity.
    """

    terms: int
    n_inf: int
    A: float
    B: float
    alpha: float = 1.0
    grading: float = 1.0

    def __post_init__(self) -> None:
        if not 0 <= self.n_inf <= 2 * self.terms - 2:
            raise ValueError(f"n_inf must be between 0 and 2*terms - 2 = {2 * self.terms - 2}, not {self.n_inf}")
        if not 0 <= self.A < math.inf:
            raise ValueError(f"A must be finite and at least 0, not {self.A}")
        for name in ("B", "alpha", "grading"):
            if not 0 < getattr(self, name) < math.inf:
                raise ValueError(f"{name} must be finite and positive, not {getattr(self, name)}")

    @property
    def equally_spaced(self) -> bool:
        return self.alpha == self.grading == 1

    def upper_nodes(self) -> list[Big]:
        """The nodes with Im z >= 0, outwards from the origin. An odd count has one at 0."""
        gaps = 2 * self.terms - self.n_inf - 1
        shares = [(gmpy2.mpfr(k) / gaps) ** decimal(self.grading) for k in range(gaps % 2, gaps + 1, 2)]
        return [gmpy2.mpc(decimal(self.A) * s ** decimal(self.alpha), decimal(self.B) * s) for s in shares]
