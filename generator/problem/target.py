"""A function to approximate, and the data that the Padé problem needs of it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import gmpy2
import mpmath

from ..errors import Breakdown
from ..pade import solution
from ..pade.nodes import Layout
from ..pade.quadrature import FINEST_LEVEL, Quadrature
from ..precision import Big, Mp, Terms, current_digits, to_big, to_mp


@dataclass
class Target:
    """A real function on [0, ∞). The callables take and return mpmath numbers."""

    function: Callable[[Mp], Mp]
    laplace: Callable[[Mp], Mp] | None = None  # None: by quadrature
    taylor: Callable[[int], Sequence[Mp]] | None = None  # n -> at least n coefficients at 0; None: only n_inf = 0
    scale: float = 1.0  # a typical x
    size: float = 1.0  # the largest |f|
    onset: float = math.inf  # where f changes faster near 0 than its scale says, how near
    extent: float = 0.0  # beyond this and the scale, f has no further peak
    density: int = 16  # points an octave that resolve f
    norm: str = "linf"  # the defaults for measuring the error
    interval: tuple[float, float] = (0.0, math.inf)
    integrable: bool = True
    doubt: float = 0.0  # the norm of the uncertainty of `function`
    # If given, the sum is fitted to this integral of f from x on, and differentiated.
    tail_integral: Target | None = None

    @cached_property
    def _quadrature(self) -> Quadrature:
        return Quadrature(self.function, self.scale, max(self.scale, self.extent))

    def transform(self, nodes: list[Big], finest: int = FINEST_LEVEL) -> list[Big]:
        """F at the nodes. A quadrature gives up past level `finest`."""
        if not self.integrable and any(z.real <= 0 for z in nodes):
            raise Breakdown(
                "the function is not integrable, so the nodes need Re z > 0: use A > 0 and an even n_inf, or a shift"
            )
        if self.laplace is None:
            return self._quadrature.transform(nodes, finest)
        return [self._closed_form(self.laplace, z) for z in nodes]

    def _closed_form(self, laplace: Callable[[Mp], Mp], z: Big) -> Big:
        # Closed forms such as (1 − exp(−z))/z cancel near 0, and have only a limit there.
        digits = current_digits()
        with mpmath.extradps(3 * digits if z == 0 else 20):
            return gmpy2.mpc(0) + to_big(laplace(mpmath.mpf(10) ** -digits / self.scale if z == 0 else to_mp(z)))

    def taylor_terms(self, wanted: int) -> int:
        """How many conditions at infinity, up to this many, the function allows."""
        taylor = (self.tail_integral or self).taylor
        return min(wanted, len(taylor(wanted))) if taylor and wanted else 0

    def derivatives(self, n: int) -> list[Big]:
        """f(0), f′(0), ...: the paper's ξ_j."""
        if not n:
            return []
        if self.taylor is None or len(coefficients := self.taylor(n)) < n:
            raise Breakdown(f"the function has fewer than {n} Taylor coefficients at 0: lower n_inf")
        return [to_big(c) * math.factorial(j) for j, c in enumerate(coefficients[:n])]

    def solve(self, layout: Layout, growth: float = 0.0, finest: int = FINEST_LEVEL) -> Terms:
        """Steps (ii) to (v) of the paper's algorithm, at the working precision."""
        if self.tail_integral:
            return [(c * rate, rate) for c, rate in self.tail_integral.solve(layout, growth, finest)]
        nodes, derivatives = layout.upper_nodes(), self.derivatives(layout.n_inf)
        values = self.transform(nodes, finest)
        if not derivatives or derivatives[0]:
            return solution.solve(nodes, values, derivatives, growth)
        # The continued fraction divides by f(0). So fit g with f = b·g − g′, whose transform is (F(b) − F(z))/(z − b).
        b = gmpy2.const_euler() / self.scale + layout.shift
        at_infinity = [self.transform([gmpy2.mpc(b)], finest)[0].real]
        for derivative in derivatives[:-1]:
            at_infinity.append(b * at_infinity[-1] - derivative)
        values = [(at_infinity[0] - value) / (z - b) for z, value in zip(nodes, values, strict=True)]
        return [(c * (rate + b), rate) for c, rate in solution.solve(nodes, values, at_infinity, growth)]
