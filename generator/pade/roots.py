"""Poles by the Ehrlich-Aberth iteration, and partial fractions."""

from __future__ import annotations

import gmpy2
import numpy as np

from ..errors import Breakdown
from ..precision import Big, Terms, tiny, vector
from .continued_fraction import Rational, horner

MAX_SWEEPS = 200
# Poles closer than this, relative to their size, count as one: their residues would cancel to nothing.
MULTIPLE_WITHIN = 1e-9


def find_roots(coefficients: list[Big]) -> list[Big]:
    """All roots of a monic real polynomial. A multiple root comes back as a tight cluster."""
    slope = [k * c for k, c in enumerate(coefficients)][1:]
    roots = _first_guesses(coefficients)
    active = np.arange(len(roots))
    for _ in range(MAX_SWEEPS):
        z = roots[active]
        newton = horner(coefficients, z) / vector(1 if d == 0 else d for d in horner(slope, z))
        # The repulsion between roots only steers the iteration, so doubles are enough for it.
        rough = roots.astype(complex)
        with np.errstate(all="ignore"):
            inverse = 1 / (rough[active, None] - rough)
        repulsion = np.where(np.isfinite(inverse), inverse, 0).sum(axis=1)
        step = newton / (1 - newton * repulsion.astype(object))
        roots[active] = z - step
        # Convergence is at least quadratic, so a step of half the digits was the last one needed.
        active = active[abs(step) > abs(z) * tiny(0.5)]
        if not active.size:
            break
    return list(roots)


def _first_guesses(coefficients: list[Big]) -> np.ndarray:
    """Companion-matrix eigenvalues in double precision, nudged off the real axis and apart."""
    degree = len(coefficients) - 1
    radius = abs(coefficients[0]) ** (gmpy2.mpfr(1) / degree) or gmpy2.mpfr(1)
    scaled = np.array([float(c * radius ** (k - degree)) for k, c in enumerate(coefficients)])
    turns = np.exp(1j * (0.7 + 2.4 * np.arange(degree)))
    guesses = np.roots(scaled[::-1]) if np.isfinite(scaled).all() else turns
    return vector(gmpy2.mpc(complex(g)) * radius for g in guesses + 1e-6 * turns * (abs(guesses) + 1e-30))


def clusters(roots: list[Big], within: float = MULTIPLE_WITHIN) -> list[list[Big]]:
    """The roots, grouped where they coincide."""
    groups: list[list[Big]] = []
    for root in roots:
        near = [g for g in groups if abs(complex(g[0]) - complex(root)) <= within * abs(complex(root))]
        if near:
            near[0].append(root)
        else:
            groups.append([root])
    return groups


def residue(rational: Rational, pole: Big) -> Big:
    slope = [k * c for k, c in enumerate(rational.denominator)][1:]
    return horner(rational.numerator, pole) / horner(slope, pole)


def partial_fractions(rational: Rational) -> Terms:
    """The pairs (c, λ) with R(z) = Σ c/(z + λ), by rising Re λ, in exact conjugate pairs."""
    poles = find_roots(rational.denominator)
    if len(clusters(poles)) < len(poles):
        raise Breakdown("the approximant has a multiple pole: change A or B, or the number of terms")
    return paired([(residue(rational, pole), -pole) for pole in poles])


def paired(terms: Terms) -> Terms:
    """The terms of a real sum in order, with real ones made exactly real and pairs exactly conjugate."""
    result: Terms = []
    for c, rate in sorted(terms, key=lambda term: term[1].real):
        if abs(rate.imag) <= MULTIPLE_WITHIN / 4 * abs(rate):
            result.append((gmpy2.mpc(c.real), gmpy2.mpc(rate.real)))
        elif rate.imag > 0:
            result += [(c, rate), (c.conjugate(), rate.conjugate())]
    if len(result) != len(terms):
        raise Breakdown("the poles do not come in conjugate pairs: raise the digits, or change A or B")
    return result
