"""Laplace transforms by double-exponential quadrature (the paper's section 3)."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import gmpy2
import numpy as np

from ..errors import Breakdown
from ..precision import Big, current_digits, tiny, to_big, to_mp, vector

COARSEST_LEVEL = 4  # the step is 2**-level
FINEST_LEVEL = 12
# Halving the step squares the error, so a change of little over half the digits leaves all of them right.
CONVERGED_SHARE = 0.55
SQUARINGS = 16  # in a row; each loses a bit
LONGEST_RANGE = 300  # in u = ln x, past which f is taken not to decay


class Quadrature:
    """∫ f(x)·exp(−zx) dx by the trapezoidal rule in u, with x = scale·exp(u − exp(−u)).

    The samples of f are kept, so a search over many sets of nodes pays for them once.
    """

    def __init__(self, function: Callable[..., object], scale: float = 1.0, extent: float = 1.0) -> None:
        """`extent` is a point up to which f may rise again after it has vanished."""
        self._function, self._scale, self._extent = function, scale, extent
        self._samples: dict[tuple[int, float], tuple[Big, Big]] = {}

    def estimates(self, nodes: list[Big], finest: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """F at the nodes on finer and finer grids, and by how much each value changed."""
        estimate = self._new_points(COARSEST_LEVEL, nodes) / 2**COARSEST_LEVEL
        for level in range(COARSEST_LEVEL + 1, finest + 1):
            previous, estimate = estimate, estimate / 2 + self._new_points(level, nodes) / 2**level
            yield estimate, abs(estimate - previous)

    def transform(self, nodes: list[Big], finest: int = FINEST_LEVEL) -> list[Big]:
        """F at the nodes, to the working precision."""
        for estimate, changes in self.estimates(nodes, finest):
            if (change := max(changes) / (max(abs(estimate)) or 1)) <= tiny(CONVERGED_SHARE):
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

    def _new_points(self, level: int, nodes: list[Big]) -> np.ndarray:
        points = list(self._points(level, min(z.real for z in nodes)))
        x, weights = vector(p[0] for p in points), vector(p[1] for p in points)
        return vector(gmpy2.mpc(0) + (weights * wave).sum() for wave in _waves(x, nodes))


def _waves(x: np.ndarray, nodes: list[Big]) -> Iterator[np.ndarray]:
    """exp(−zx) for each node: by one product where the nodes are equally spaced or double, and afresh elsewhere."""
    exp = np.frompyfunc(gmpy2.exp, 1, 1)
    wave, ratio, spacing = x, x, None
    for k, z in enumerate(nodes):
        close = abs(z) * tiny() * 100
        if k and z == 2 * nodes[k - 1] and k % SQUARINGS:
            wave = wave * wave
        elif k > 1 and abs(z - 2 * nodes[k - 1] + nodes[k - 2]) <= close:
            if spacing is None or abs(z - nodes[k - 1] - spacing) > close:
                ratio = exp(x * -(spacing := z - nodes[k - 1]))
            wave = wave * ratio
        else:
            wave = exp(x * -z)
        yield wave
