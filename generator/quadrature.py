"""Laplace transforms by double-exponential quadrature (the paper's section 3)."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import gmpy2
import numpy as np

from .errors import Breakdown
from .precision import Big, current_digits, tiny, to_big, to_mp, vector

COARSEST_LEVEL = 4  # the step is 2**-level
FINEST_LEVEL = 12
# Halving the step squares the error, so a change of little over half the digits leaves all of them right.
CONVERGED_SHARE = 0.55
LONGEST_RANGE = 300  # in u = ln x, past which f is taken not to decay


class Quadrature:
    """∫ f(x)·exp(−zx) dx by the trapezoidal rule in u, with x = scale·exp(u − exp(−u)).

    The samples of f are kept, so a search over many sets of nodes pays for them once.
    """

    def __init__(self, function: Callable[..., object], scale: float = 1.0, extent: float = 1.0) -> None:
        """`extent` is a point up to which f may rise again after it has vanished."""
        self._function, self._scale, self._extent = function, scale, extent
        self._samples: dict[tuple[int, float], tuple[Big, Big]] = {}

    def transform(self, nodes: list[Big], equally_spaced: bool = False, settle_at: int | None = None) -> list[Big]:
        """F at the nodes. Without convergence it raises, or returns what level `settle_at` gives."""
        total = np.zeros(len(nodes), dtype=object)
        previous = None
        for level in range(COARSEST_LEVEL, (settle_at or FINEST_LEVEL) + 1):
            total = total + self._new_points(level, nodes, equally_spaced)
            estimate = total / 2**level
            if previous is not None:
                change = max(abs(estimate - previous)) / (max(abs(estimate)) or 1)
                if change <= tiny(CONVERGED_SHARE):
                    return list(estimate)
            previous = estimate
        if settle_at:
            return list(estimate)
        raise Breakdown(
            f"the quadrature of the Laplace transform did not converge (last change {float(change):.1e}): "
            "raise A or lower B, or give the transform if the function has a kink or a jump"
        )

    def _sample(self, u: float) -> tuple[Big, Big]:
        """x and f(x)·dx/du."""
        key = current_digits(), u
        if key not in self._samples:
            decay = gmpy2.exp(-gmpy2.mpfr(u))
            x = self._scale * gmpy2.exp(u - decay)
            self._samples[key] = x, to_big(self._function(to_mp(x))) * x * (1 + decay)
        return self._samples[key]

    def _points(self, level: int, damping: Big) -> Iterator[tuple[Big, Big]]:
        """The samples that this level adds, until f(x)·exp(−damping·x) is below the precision."""
        step, stride = 2.0**-level, 1 if level == COARSEST_LEVEL else 2
        index = -2 * int(np.log(current_digits() * np.log(10)) / step / 2 + 1) + stride - 1
        largest, last_seen, threshold = 0, 0.0, tiny()
        while (u := index * step) < LONGEST_RANGE:
            x, weight = self._sample(u)
            size = abs(weight) * gmpy2.exp(-damping * x)
            largest = max(largest, size)
            if size > threshold * largest:
                last_seen = u
                yield x, weight
            elif x > self._extent and u > last_seen + 0.25:
                return
            index += stride
        raise Breakdown(
            "the function is not integrable at the node nearest 0: use A > 0 with an even n_inf, or a shift"
        )

    def _new_points(self, level: int, nodes: list[Big], equally_spaced: bool) -> np.ndarray:
        points = list(self._points(level, min(z.real for z in nodes)))
        x, weights = vector(p[0] for p in points), vector(p[1] for p in points)
        exp = np.frompyfunc(gmpy2.exp, 1, 1)
        if not equally_spaced or len(nodes) == 1:
            return vector((weights * exp(x * -z)).sum() for z in nodes)
        # On a ray exp(−z·x) is a running product. The first node is at 0 or at half a step.
        half_step = exp(x * ((nodes[0] - nodes[1]) / 2))
        terms, ratio = weights * half_step if nodes[0] else weights, half_step * half_step
        sums = []
        for _ in nodes:
            sums.append(gmpy2.mpc(0) + terms.sum())
            terms = terms * ratio
        return vector(sums)
