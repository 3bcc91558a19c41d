"""Short sums Σ c/(z + λ), each fitted on the boundary of the region of the plane where it is used.

Every function here is a Laplace transform and analytic in its region, so the
error inside is at most the error on the boundary. A region lies in Re z >= 1/2, unless it names another edge.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import mpmath
from mpmath import mpc, mpf

from .. import special
from ..pade.greedy import NodeSet
from ..pade.roots import partial_fractions
from ..precision import Mp, text, to_big
from ..sums.sumfile import terms_as_text

EDGE = 0.5
TOLERANCES = {"double": 2.5e-17, "quad": 4e-33}
FAR_RADIUS = 8.0
GAMMA_BOX = (3.5, 2.0)  # Stirling's formula cancels inside these boxes around the zeros
BARNES_BOX = (5.0, 3.0)
GAMMA_EDGE = -0.5  # above the box and right of here, the terms of the reflection formula would outweigh ln Γ
MIRRORED_FROM = 1.5  # ln G is reflected in z = 1
BINET = "lnGamma(z) - (z - 1/2)*ln(z) + z - ln(2*pi)/2"
BARNES = "Phi(z - 1) - (z - 1)*Phi'(z - 1) - 1/(12z)"
POINTS_A_SIDE = {"double": 32, "quad": 64}


class Region(NamedTuple):
    """The inside or outside of the box Re z < width, |Im z| < height, or the outside of a circle."""

    shape: str
    width: float
    height: float
    edge: float = EDGE

    def boundary(self, n: int) -> list[Mp]:
        corners = [mpc(self.width), mpc(self.width, self.height), mpc(self.edge, self.height)]
        shares = [(k + mpf(0.5)) / n for k in range(n)]
        if self.shape == "inside box":
            corners.append(mpc(self.edge))
        points = [a + (b - a) * t for a, b in pairwise(corners) if a != b for t in shares]
        if self.shape == "outside circle":
            points = [self.width * mpmath.expj(t * mpmath.acos(self.edge / self.width)) for t in shares]
        if self.shape != "inside box":
            points += [mpc(self.edge, points[-1].imag / (1 - mpf(k) / (2 * n)) ** 2) for k in range(1, 2 * n)]
        return points


class Fit(NamedTuple):
    form: str
    function: Callable[[Mp], Mp]
    region: Region
    relative_to: Callable[[Mp], Mp] | None = None  # None: to the function itself


def _fits(precision: str) -> dict[str, Fit]:
    near, mid = Region("inside box", *GAMMA_BOX), Region("outside box", *GAMMA_BOX)
    far = Region("outside circle", FAR_RADIUS, FAR_RADIUS)
    fits = {
        "loggamma-near": Fit("lnGamma(z)/((z - 1)(z - 2))", lambda z: mpmath.loggamma(z) / (z - 1) / (z - 2), near),
        "loggamma-far": Fit(BINET, special.binet, far, mpmath.loggamma),
        "barnes-near": Fit(
            "lnG(z)/((z - 1)(z - 2)(z - 3))",
            lambda z: special.log_barnes_g(z) / ((z - 1) * (z - 2) * (z - 3)),
            Region("inside box", *BARNES_BOX),
        ),
        "barnes-far": Fit(BARNES, special.barnes_remainder, far, special.log_barnes_g),
    }
    if precision == "quad":
        return fits
    root = special.digamma_root()
    return fits | {
        # Γ is the exponential of these two, so their absolute error counts.
        "gamma-mid": Fit(BINET, special.binet, Region("outside box", EDGE, 2.0), lambda z: 1),
        "gamma-far": Fit(BINET, special.binet, far, lambda z: 1),
        "digamma-near": Fit("psi(z)/(z - root)", lambda z: mpmath.digamma(z) / (z - root), near),
        "digamma-mid": Fit("psi(z) - ln(z)", special.digamma_remainder, mid, mpmath.digamma),
        "digamma-far": Fit("psi(z) - ln(z)", special.digamma_remainder, far, mpmath.digamma),
    }


def _middle_fits() -> dict[str, Fit]:
    """The sum for ln G also serves the mirror images of points on the left, at which ln G is not small."""
    return {
        "loggamma-mid": Fit(BINET, special.binet, Region("outside box", *GAMMA_BOX, GAMMA_EDGE), mpmath.loggamma),
        "barnes-mid": Fit(
            BARNES, special.barnes_remainder, Region("outside box", MIRRORED_FROM, 2.0), lambda z: abs(z - 1) ** 2 + 1
        ),
    }


def _node_set(fit: Fit, n: int) -> NodeSet:
    points = fit.region.boundary(n)
    values = [fit.function(z) for z in points]
    sizes = [fit.relative_to(z) for z in points] if fit.relative_to else values
    return NodeSet([to_big(z) for z in points], [to_big(v) for v in values], [1 / abs(to_big(s)) for s in sizes])


def _entry(fit: Fit, tolerance: float, points: int) -> dict[str, Any]:
    node_set = _node_set(fit, points)
    for attempt in node_set.sequence([]):
        if tolerance < attempt.error < 4 * tolerance:
            attempt = node_set.exchanged(attempt, [])
        if attempt.error <= tolerance:
            break
    rational, check = attempt.rational, _node_set(fit, 2 * points + 1)
    return {
        "form": fit.form,
        "region": {key: value for key, value in fit.region._asdict().items() if (key, value) != ("edge", EDGE)},
        "error": text(max(abs(rational(check.nodes) - check.values) * check.weights), 3),
        "terms": terms_as_text(partial_fractions(rational)),
        "numerator": [text(c, 40) for c in rational.numerator],
        "denominator": [text(c, 40) for c in rational.denominator],
    }


def regions_table(kind: str) -> dict[str, Any]:
    """For "double" or "quad", or for "middle", which has two more sums in double precision."""
    precision, fits = ("double", _middle_fits()) if kind == "middle" else (kind, _fits(kind))
    return {"sums": {name: _entry(fit, TOLERANCES[precision], POINTS_A_SIDE[precision]) for name, fit in fits.items()}}
