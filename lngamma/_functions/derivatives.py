"""Two families that are closed under differentiation. The gradient rules need them, as their formulas cancel."""

from __future__ import annotations

from .._arithmetic import Complex, Number, cases, cold, fold, select, widened
from .._elementary.scaling import is_odd
from .._kernels.plane.hurwitz import by_hurwitz_zeta, hurwitz_remainder
from .._kernels.poles import REFLECT_BELOW, feels_poles, is_pole, is_short_step, pole_offset, undefined
from .stirling_remainder import stirling_slope

# A step this short, times the order, beside the distance to a pole is integrated; a longer one loses few digits.
SHORT_STEP, GAUSS_POINTS = 0.5, 8


@cold
def _polygamma(n: Number, z: Number) -> Number:
    return by_hurwitz_zeta(n, z)


@cold
def _nearby_difference(n: Number, z: Number, m: Number) -> Number:
    def integral() -> Number:
        from numpy.polynomial.legendre import leggauss

        rows = [[(node + 1) / 2, weight / 2] for node, weight in zip(*leggauss(GAUSS_POINTS), strict=True)]
        total = fold(lambda s, node, weight: s + _polygamma(n + 1, z + m * node) * weight, m.like(0), rows, "double")
        return total * m

    short = is_short_step(z, m, SHORT_STEP / (n + 1))
    return cases((short, integral), otherwise=lambda: _polygamma(n, z + m) - _polygamma(n, z))


def polygamma_difference(n: Number, z: Number, m: Number) -> Number:
    """ψ⁽ⁿ⁾(z + m) − ψ⁽ⁿ⁾(z) for n >= 1. On the left, ψ⁽ⁿ⁾(z) − (−1)ⁿ·ψ⁽ⁿ⁾(1 − z) has the period 1."""
    wide, parity = widened(z), select(is_odd(n), -1, 1)

    def by_reflection() -> Number:
        near, step = pole_offset(wide), pole_offset(m)
        periodic = _nearby_difference(n, near, step) - _nearby_difference(n, 1 - near, -step).scaled(parity)
        return select(step.size > 0, periodic, 0) + _nearby_difference(n, 1 - wide, -m).scaled(parity)

    left = (z.re < REFLECT_BELOW) & ((z + m).re < REFLECT_BELOW) & feels_poles(z)
    return cases((left, by_reflection), otherwise=lambda: _nearby_difference(n, wide, m))


def stirling_derivative(n: Number, z: Number) -> Number:
    """The n-th derivative of `stirling_remainder`, for n >= 1."""
    defined = ~is_pole(z) & ~z.is_nan if isinstance(z, Complex) else z > 0
    return cases(
        (n.equals(1), lambda: stirling_slope(z)),
        (defined & z.is_finite, lambda: hurwitz_remainder(n - 1, z)),
        otherwise=select(defined, 0, undefined(z)),
    )
