"""From least squares to the least maximum error, by Lawson's weights, or to the least integral of the error."""

from __future__ import annotations

import math

import numpy as np

from ..precision import Array
from ..problem.discrete import Points, Sum, rounding
from .projection import Fit, Projection

ROUNDS, STEPS, IDLE_STEPS, REWEIGHTINGS = 5, 40, 6, 12
CLOSE_ENOUGH = 1.005  # of the lower bound, or of the error at the points
SMALLEST_SHARE = 1e-7  # of the mean; a point keeps this much weight, so that it can come back


def initial_weights(points: Points, norm: str) -> Array:
    irls_weights = np.ones(len(points.t)) if norm == "linf" else points.lengths ** (2 if norm == "l1" else 1)
    return np.asarray(irls_weights / irls_weights.sum())


def _reweighted(irls_weights: Array, errors: Array, points: Points, norm: str) -> Array:
    if norm == "linf":
        irls_weights = irls_weights * (errors / errors.max())
        irls_weights = np.maximum(irls_weights, SMALLEST_SHARE * irls_weights.mean())
    else:  # |e| is e²/|e|. The floor is local, as the errors can differ by many decades
        around = np.maximum.reduce([np.roll(errors, shift) for shift in range(-3, 4)])
        irls_weights = points.lengths / (np.maximum(errors, 0.003 * around) / errors.max() + 1e-100)
    return np.asarray(irls_weights / irls_weights.sum())


def _next_weights(projection: Projection, fit: Fit, irls_weights: Array, count: int) -> tuple[Array, float]:
    """Weights for the next step, and about the least error that any step can leave.

    They are found for the linearised problem. Under fixed weights the best sum can be a saddle point, from which
    repeated least-squares steps would slide away.
    """
    points, norm = projection.problem.points, projection.goal.norm
    with np.errstate(all="ignore"):
        errors_under, bound = projection.linearised(fit, irls_weights), 0.0
        for _ in range(count):
            if not 0 < (largest := (errors := errors_under(irls_weights)).max()) < math.inf:
                break
            # Under any weights, the least mean square is at most the least maximum.
            bound = (
                largest * math.sqrt(irls_weights @ (errors / largest) ** 2)
                if norm == "linf"
                else points.norm(errors, norm)
            )
            irls_weights = _reweighted(irls_weights, errors, points, norm)
    return irls_weights, bound


def _balanced(projection: Projection, fit: Fit, irls_weights: Array, enough: float) -> tuple[Fit, Array, float]:
    """The best fit among the iterations, its weights, and its error at the points."""
    points, norm = projection.problem.points, projection.goal.norm
    best, idle, bound = (fit, irls_weights, math.inf), 0, 0.0
    for count in range(STEPS if norm != "l2" else 1):
        error = points.error(fit.sum, norm)
        idle = 0 if error < 0.9995 * best[2] else idle + 1
        if error < best[2]:
            best = fit, irls_weights, error
        is_settled = (norm == "linf" and error < CLOSE_ENOUGH * bound) or idle > IDLE_STEPS or projection.is_spent
        if not enough < error < math.inf or is_settled or (count > 2 and 0 < enough < min(bound, best[2]) / 1.2):
            break
        try:
            irls_weights, bound = _next_weights(projection, fit, irls_weights, min(REWEIGHTINGS, 2 ** (count + 1)))
        except np.linalg.LinAlgError:
            break
        if not (solved := projection.solve(fit.sum.rates, irls_weights)) or not projection.admits(solved):
            break
        damping = fit.damping * (1 if error <= 1.02 * best[2] else 8)
        fit = projection.improve(solved._replace(damping=damping), irls_weights, 4, most_taken=1)
    return best


def polished(projection: Projection, fit: Fit, enough: float = 0.0) -> tuple[Sum, float]:
    """A sum and its judged error. It stops early once the error `enough` is reached, or out of reach."""
    problem, norm = projection.problem, projection.goal.norm
    irls_weights, best = initial_weights(problem.points, norm), (fit.sum, math.inf)
    for _ in range(ROUNDS):
        fit, irls_weights, error = _balanced(projection, fit, irls_weights, 0.98 * enough)
        if norm != "linf" and len((whole := problem.detail()).t) > len(irls_weights):
            fit = _on_all_data(projection, fit, whole, enough)
        before, judged = problem.points.t, problem.judge(fit.sum) + rounding(problem, fit.sum) / 4
        best = min(best, (fit.sum, judged), key=lambda entry: entry[1])
        if judged <= max(enough, CLOSE_ENOUGH * error) or 0 < enough < error or len(problem.points.t) == len(before):
            break
        irls_weights = np.interp(problem.points.t, before, irls_weights) + 0.02 * irls_weights.mean()
        irls_weights /= irls_weights.sum()
        if not (solved := projection.solve(fit.sum.rates, irls_weights)) or not projection.admits(solved):
            break
        fit = solved._replace(damping=fit.damping)
    return best


def _on_all_data(projection: Projection, fit: Fit, whole: Points, enough: float) -> Fit:
    """Refit on all the data, as the optimum on a subset differs slightly."""
    norm, errors = projection.goal.norm, whole.errors(fit.sum)
    if 0 < enough < whole.error(fit.sum, norm) / 1.05:
        return fit
    irls_weights = initial_weights(whole, norm)
    irls_weights = _reweighted(irls_weights, errors, whole, norm) if norm == "l1" else irls_weights
    return projection.improve(projection.solve(fit.sum.rates, irls_weights, whole) or fit, irls_weights, 6, 1e-4, whole)
