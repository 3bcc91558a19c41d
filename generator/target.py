"""A function to approximate, and the data that the Padé problem needs of it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import gmpy2
import mpmath

from . import pade
from .errors import Breakdown
from .nodes import Layout
from .precision import Big, Mp, Terms, current_digits, decimal, to_big, to_mp
from .quadrature import Quadrature

# For a function with a kink the quadrature cannot converge, and stops at this level.
ROUGH_LEVEL = 8


@dataclass
class Target:
    """A real function on [0, ∞). The callables take and return mpmath numbers."""

    function: Callable[[Mp], Mp]
    laplace: Callable[[Mp], Mp] | None = None  # None: by quadrature
    taylor: Callable[[int], Sequence[Mp]] | None = None  # n -> at least n coefficients at 0; None: only n_inf = 0
    scale: float = 1.0  # a typical x
    extent: float = 0.0  # beyond this and the scale, f has no further peak
    density: int = 16  # points an octave that resolve f
    norm: str = "linf"  # the defaults for measuring the error
    interval: tuple[float, float] = (0.0, math.inf)
    smooth: bool = True
    integrable: bool = True
    # Where f(0) = 0 the sum is fitted to g with f = lift·g − g′; for lift = 0, g is the integral of f from x on.
    tail_integral: Target | None = None
    lift: float = 0.0

    @cached_property
    def _quadrature(self) -> Quadrature:
        return Quadrature(self.function, self.scale, max(self.scale, self.extent))

    def transform(self, nodes: list[Big], equally_spaced: bool = False) -> list[Big]:
        if not self.integrable and any(z.real <= 0 for z in nodes):
            raise Breakdown("the function is not integrable, so the nodes need Re z > 0: use A > 0 and an even n_inf")
        if self.laplace is None:
            return self._quadrature.transform(nodes, equally_spaced, None if self.smooth else ROUGH_LEVEL)
        return [self._closed_form(self.laplace, z) for z in nodes]

    def _closed_form(self, laplace: Callable[[Mp], Mp], z: Big) -> Big:
        # Closed forms such as (1 − exp(−z))/z cancel near 0, and have only a limit there.
        digits = current_digits()
        with mpmath.extradps(20 if z else 3 * digits):
            return gmpy2.mpc(0) + to_big(laplace(to_mp(z) if z else mpmath.mpf(10) ** -digits / self.scale))

    def derivatives(self, n: int) -> list[Big]:
        """f(0), f′(0), ...: the paper's ξ_j."""
        if not n:
            return []
        if self.taylor is None or len(coefficients := self.taylor(n)) < n:
            raise Breakdown(f"the function has fewer than {n} Taylor coefficients at 0: lower n_inf")
        return [to_big(c) * math.factorial(j) for j, c in enumerate(coefficients[:n])]

    @property
    def fitted(self) -> Target:
        """The function whose transform is interpolated."""
        return self.tail_integral or self

    def from_fitted(self, terms: Terms) -> Terms:
        return [(c * (rate + self.lift), rate) for c, rate in terms] if self.tail_integral else terms

    def solve(self, layout: Layout) -> Terms:
        """Steps (ii) to (v) of the paper's algorithm, at the working precision."""
        nodes = layout.upper_nodes()
        values = self.fitted.transform(nodes, layout.equally_spaced)
        return self.from_fitted(pade.solve(nodes, values, self.fitted.derivatives(layout.n_inf)))

    def damped(self, shift: float) -> Target:
        """f(x)·exp(−shift·x)."""
        laplace, taylor, inner = self.laplace, self.taylor, self.tail_integral

        def rate() -> Mp:
            return to_mp(decimal(shift))

        def damped_taylor(n: int) -> list[Mp]:
            own = taylor(n)[:n] if taylor else []
            decay = [(-rate()) ** k / math.factorial(k) for k in range(len(own))]
            return [sum(own[j - k] * decay[k] for k in range(j + 1)) for j in range(len(own))]

        return replace(
            self,
            function=lambda x: self.function(x) * mpmath.exp(-rate() * x),
            laplace=(lambda z: laplace(z + rate())) if laplace else None,
            taylor=damped_taylor,
            integrable=self.integrable or shift > 0,
            tail_integral=inner.damped(shift) if inner else None,
            lift=self.lift - shift,
        )
