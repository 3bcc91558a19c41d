"""Where the Laplace transform is interpolated."""

from __future__ import annotations

import math
from dataclasses import dataclass

import gmpy2

from ..precision import DEFAULT_DIGITS, Big, decimal


@dataclass(frozen=True)
class Layout:
    """Nodes shift + A·s^alpha ± iB·s with s = |t|^grading, for t equally spaced in [−1, 1].

    The defaults give the paper's two rays. `n_inf` further conditions hold at infinity.
    A shift is the same as fitting f(x)·exp(−shift·x) and taking that factor off the sum.
    """

    terms: int
    n_inf: int
    A: float
    B: float
    alpha: float = 1.0
    grading: float = 1.0
    shift: float = 0.0

    def __post_init__(self) -> None:
        if not 0 <= self.n_inf <= 2 * self.terms - 2:
            raise ValueError(f"n_inf must be between 0 and 2*terms - 2 = {2 * self.terms - 2}, not {self.n_inf}")
        if not 0 <= self.A < math.inf:
            raise ValueError(f"A must be finite and at least 0, not {self.A}")
        for name in ("B", "alpha", "grading"):
            if not 0 < getattr(self, name) < math.inf:
                raise ValueError(f"{name} must be finite and positive, not {getattr(self, name)}")

    @property
    def digits(self) -> int:
        """The working precision to start from."""
        return max(DEFAULT_DIGITS, 2 * self.terms + 20)

    def upper_nodes(self) -> list[Big]:
        """The nodes with Im z >= 0, outwards from the origin. An odd count has one on the real axis."""
        intervals = 2 * self.terms - self.n_inf - 1
        shares = [(gmpy2.mpfr(k) / intervals) ** decimal(self.grading) for k in range(intervals % 2, intervals + 1, 2)]
        A, B, alpha, shift = map(decimal, (self.A, self.B, self.alpha, self.shift))
        return [gmpy2.mpc(shift + A * s**alpha, B * s) for s in shares]
