"""Minimax, least-L1 or least-squares refinement of a sum.

Gauss-Newton on c and λ diverges, as a step that is small for the function is huge for them. So each step
is found as a function, by a linear fit in `basis`, and Padé interpolation turns sum + step back into a sum.
"""

from __future__ import annotations

import gmpy2
import numpy as np

from ..errors import Breakdown
from ..measurement.basis import Basis
from ..measurement.residual import Residual, Sample
from ..pade import solution
from ..precision import Array, Big, Terms, tiny, vector

MAX_STEPS = 40
REWEIGHTINGS = 40
WORTHWHILE = 0.99  # a step that leaves more of the error than this counts as idle
IDLE_STEPS = 3
LEAST_DAMPING, DAMPING_FACTOR = 1e-9, 1000.0


def _linear_fit(matrix: Array, sample: Sample, damping: float) -> tuple[Array, float]:
    """Coefficients that about minimise the norm, by Lawson's reweighted least squares; and that norm."""
    size = abs(sample.errors).max()
    wanted, scales = sample.errors / size, 1 / abs(matrix).max(axis=0).clip(1e-100)
    stacked = np.concatenate([matrix.real, matrix.imag]) if np.iscomplexobj(matrix) else matrix
    _, singular, right = np.linalg.svd(stacked * scales, full_matrices=False)
    to_basis = scales[:, None] * right.T / np.hypot(singular, damping * singular[0])
    columns, ridge = matrix @ to_basis, 1e-13 + 1 / (1 + (singular / (damping * singular[0])) ** 2)
    weights = np.ones(len(wanted)) if sample.lengths is None else sample.lengths
    best, least = np.zeros(len(singular)), np.inf
    for _ in range(1 if sample.root == 0.5 else REWEIGHTINGS):
        weights = weights / weights.mean()
        weighted = columns.conj().T * weights
        step = np.linalg.solve((weighted @ columns).real + np.diag(ridge), (weighted @ wanted).real)
        left = abs(wanted - columns @ step)
        if (error := sample.norm(left)) < least:
            best, least = step, error
        floor = 1e-6 * left.max() + 1e-100
        weights = weights * (left + floor) if sample.lengths is None else sample.lengths / (left + floor)
    return size * to_basis @ best, size * least


def _mirror_nodes(terms: Terms, growth: float) -> list[Big]:
    """Two nodes near the mirror image of each pole, where a least-squares optimum interpolates."""
    images = [(rate + growth, rate.real + growth) for _, rate in terms if rate.imag >= 0]
    return [image - growth + decay * side for image, decay in images for side in (-1e-3, 1e-3)]


def refine(residual: Residual, terms: Terms, enough: float = 0.0) -> Terms:
    """A sum of the same length that is no worse. It stops early once the error `enough` is reached, or out of reach."""
    growth, score, sample = residual.goal.growth, residual.goal.score, residual.sample(terms)
    size = float(max(abs(c) for c, _ in terms))
    current, damping, idle = score(terms, sample.norm()), LEAST_DAMPING, 0
    for count in range(MAX_STEPS):
        if current <= enough or idle == IDLE_STEPS or not float(tiny(0.9)) * size < sample.norm() < np.inf:
            break
        basis = Basis([complex(rate) for _, rate in terms if rate.imag >= 0], growth)
        try:
            with np.errstate(all="ignore"):
                step, promised = _linear_fit(residual.response(basis, sample), sample, damping)
        except np.linalg.LinAlgError:
            break
        if not promised <= WORTHWHILE * sample.norm() or (count > 2 and 0 < enough < promised / 3):
            break
        nodes, before = _mirror_nodes(terms, growth), current
        values, change = (
            solution.transform(terms, vector(nodes)),
            basis.transforms(nodes) @ vector(map(gmpy2.mpfr, step)),
        )
        for share in (1, 0.5, 0.25, 0.1):
            try:
                trial = solution.solve(nodes, list(values + change * share), [], growth)
            except Breakdown:
                continue
            trial_sample = residual.sample(trial)
            if (trial_score := score(trial, trial_sample.norm())) < current:
                terms, sample, current = trial, trial_sample, trial_score
                break
        else:
            damping *= DAMPING_FACTOR
        idle = 0 if current < WORTHWHILE * before else idle + 1
    return terms
