"""Student's t distribution at 30 or more degrees of freedom: Iₓ(a, 1/2) for a large a.

It is the expansion BGRAT of DiDonato and Morris (1992) in incomplete gamma functions, with its multiples of erfc
gathered into one. With T = a − 1/4, s = −ln x, u = T·s and √(s/(2·sinh(s/2))) = Σ pₙ·s²ⁿ,

    Iₓ(a, 1/2) = erfc √u + exp(−u)·√(u/π)·Σ pₙ·Kₙ/Σ pₙ·(1/2)₂ₙ·T⁻²ⁿ,

where K₀ = 0 and T²·Kₙ₊₁ = (2n + 1/2)·(2n + 3/2)·Kₙ + (u + 2n + 3/2)·s²ⁿ.
"""

from __future__ import annotations

import math
from fractions import Fraction

from ..._arithmetic import DD, Number, fma, low_part, maximum, minimum, ordered_sum, select, sqrt, widened
from ..._elementary import graded
from ..._elementary.constants import HALF, PI
from ..._elementary.graded import LONG, plus_small, renormalised
from ..._elementary.polynomials import estrin
from .erfcx import erfcx
from .tail import Shortcut, from_1

# From this shape, and for 1 − x up to this, the first term that is left out is below 2**-56 of the sum.
LEAST_SHAPE, GREATEST_DISTANCE, STUDENT_TERMS = 15.0, 0.38, 8
# The error of u is about 2**-60 of it, provided that a pair holds 1 − x to 60 bits.
GREATEST_U, LEAST_DISTANCE = 32.0, 2.0**-45
ERF_BELOW, ERF_TERMS = 0.75, 17  # below this u the other tail comes from erf's series, cut off at 2**-60
_TWO_OVER_ROOT_PI = Fraction(math.isqrt(int(4 * 2**240 / PI)), 2**120)


def _coefficients() -> list[Fraction]:
    """The pₙ, by the recurrence for a power of a series, here the power −1/2 of sinh(s/2)/(s/2)."""
    series, found = [Fraction(1, 4**n * math.factorial(2 * n + 1)) for n in range(STUDENT_TERMS + 1)], [Fraction(1)]
    for n in range(1, STUDENT_TERMS + 1):
        found.append(sum(((HALF * k - n) * series[k] * found[n - k] for k in range(1, n + 1)), Fraction(0)) / n)
    return found


def _correction(u: Number, inverse: Number) -> Number:
    """The quotient of the two sums, given 1/T."""
    coefficients, square, s_squared = _coefficients(), inverse * inverse, (u * inverse).norm
    rising, norms = Fraction(1), [Fraction(1)]
    term, total, power = u.like(0), u.like(0), square
    for n, coefficient in enumerate(coefficients[1:]):
        factor = (2 * n + HALF) * (2 * n + 3 * HALF)
        term, power = fma(square * factor, term, (u + (2 * n + 3 * HALF)) * power), power * s_squared
        total, rising = fma(term, coefficient, total), rising * factor
        norms.append(coefficient * rising)
    return total / estrin(norms, square)


def _erf_over_root(u: Number) -> Number:
    """erf(√u)/√u = 2/√π·Σ (−u)ᵏ/(k!·(2k + 1)) (DLMF 7.6.1), as a pair."""
    first, second, *rest = (_TWO_OVER_ROOT_PI * (-1) ** k / (math.factorial(k) * (2 * k + 1)) for k in range(ERF_TERMS))
    return renormalised(fma(plus_small(u.like(second), u.hi * estrin(rest, u.hi)), u, first))


def student_expansion(a: Number, b: Number, x: Number, is_lower: bool, is_log: bool) -> Shortcut:
    """For either order of the shapes."""
    is_mirrored = a < b
    large, distance = maximum(a, b), select(is_mirrored, x, 1 - x)

    def value() -> Number:
        shifted = ordered_sum(large, large.like(-0.25))
        u = renormalised(-graded.log(select(is_mirrored, ordered_sum(x.like(1), -x), widened(x)), LONG) * shifted)
        root = sqrt(u.hi)
        root_low = (fma(-root, root, u.hi) + low_part(u)) / (root + root)
        correction = root * _correction(u.hi, 1 / shifted.hi) * (_TWO_OVER_ROOT_PI / 2)
        growth, scale = graded.exp(-u, LONG)
        decay, scaled = scale.times(renormalised(growth)), erfcx(root)
        outer = decay * ordered_sum(scaled, fma(root_low, fma(root + root, scaled, -_TWO_OVER_ROOT_PI), correction))
        inner = plus_small(_erf_over_root(u) * DD(root, root_low), -decay.hi * correction)
        own = select(is_inner := u < ERF_BELOW, inner, outer)
        wanted = select(is_inner ^ (is_mirrored if is_lower else ~is_mirrored), from_1(own), own)
        return (graded.log(renormalised(wanted), LONG) if is_log else wanted).rounded

    is_near = (distance > LEAST_DISTANCE) & (distance < GREATEST_DISTANCE) & (large * distance < GREATEST_U)
    return Shortcut(minimum(a, b).equals(0.5) & (large >= LEAST_SHAPE) & is_near, value)
