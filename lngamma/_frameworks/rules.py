"""Each function's partial derivatives, for both frameworks.

A rule is written with the family's own functions, so differentiating it again gives the next order. It takes `f`,
which has those functions and the framework's `where`, `real` and `round`, and then the value and the arguments.
All of the functions are analytic, so these are the plain complex derivatives.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

Array: TypeAlias = Any
Rule: TypeAlias = Callable[..., Array]
NEAR = 0.25  # to a pole of Γ; there its reciprocal is differentiated without ψ's pole
BARNES_CONSTANT = (1 + math.log(2 * math.pi)) / 2


def _either(f: Any, mask: Array, arguments: Sequence[Array], *branches: tuple[Rule, Sequence[float]]) -> Array:
    """The first branch where the mask holds, and else the second.

    Each comes with harmless arguments for the other's points. A NaN there would reach the next derivative.
    """
    (yes, for_yes), (no, for_no) = branches
    first = yes(*(f.where(mask, argument, safe) for argument, safe in zip(arguments, for_yes, strict=True)))
    second = no(*(f.where(mask, safe, argument) for argument, safe in zip(arguments, for_no, strict=True)))
    return f.where(mask, first, second)


def _to_pole(f: Any, z: Array) -> Array:
    """The distance to the nearest pole of Γ, or on the right at least 1/2."""
    return f.where(f.real(z) < 0.5, abs(z - f.round(f.real(z))), abs(z))


def _is_zero_of(f: Any, q: Array, *numerators: Array) -> Array:
    """Whether 1/Γ(q) is near a zero, which no pole of these other Γ cancels."""
    mask = _to_pole(f, q) < NEAR
    for z in numerators:
        mask = mask & (2 * _to_pole(f, q) < _to_pole(f, z))
    return mask


def _through_zero(f: Any, q: Array, value: Array, shifted: Array) -> Array:
    """−ψ(q)·value, for a value with the factor 1/Γ(q). `shifted` is the value with 1/Γ(q + 1/2) in its place.

    By the reflection formulas, π·cot(πq)/Γ(q) = π·poch(1/2 − q, 1/2)/Γ(q + 1/2), and no factor of that is singular.
    """
    return math.pi * f.poch(0.5 - q, 0.5) * shifted - f.digamma(1 - q) * value


def _rgamma_near_zero(f: Any, z: Array) -> Array:
    return _through_zero(f, z, f.rgamma(z), f.rgamma(z + 0.5))


def _rgamma(f: Any, _: Array, z: Array) -> Array:
    plain = (lambda z: -f.digamma(z) * f.rgamma(z)), [1]
    return _either(f, _is_zero_of(f, z), [z], (lambda z: _rgamma_near_zero(f, z), [0]), plain)


def _log_barnes(f: Any, _: Array, z: Array) -> Array:
    return (z - 1) * f.digamma(z) - z + BARNES_CONSTANT


def _barnes(f: Any, _: Array, z: Array) -> Array:
    def near_zero(z: Array) -> Array:
        """G(z)·ψ(z) = −G(z + 1)·(1/Γ)′(z)."""
        return (1 - z) * f.barnesg(z + 1) * _rgamma_near_zero(f, z) + (BARNES_CONSTANT - z) * f.barnesg(z)

    return _either(f, _is_zero_of(f, z), [z], (near_zero, [0]), (lambda z: f.barnesg(z) * _log_barnes(f, _, z), [1]))


def _ratio_by_denominator(f: Any, _: Array, a: Array, b: Array) -> Array:
    near_zero = (lambda a, b: _through_zero(f, b, f.gamma_ratio(a, b), f.gamma_ratio(a, b + 0.5))), [1, 0]
    return _either(
        f, _is_zero_of(f, b, a), [a, b], near_zero, (lambda a, b: -f.gamma_ratio(a, b) * f.digamma(b), [1, 1])
    )


def _poch_by_start(f: Any, _: Array, z: Array, m: Array) -> Array:
    def near_zero(z: Array, m: Array) -> Array:
        value = f.poch(z, m)
        return value * f.digamma(z + m) + _through_zero(f, z, value, f.poch(z + 0.5, m - 0.5))

    plain = (lambda z, m: f.poch(z, m) * f.digamma_difference(z, m)), [1, 1]
    return _either(f, _is_zero_of(f, z, z + m), [z, m], (near_zero, [0, 1]), plain)


def _beta(f: Any, a: Array, b: Array) -> Array:
    """By a."""

    def shifted(a: Array, b: Array) -> Array:
        """Γ(a)·Γ(b)/Γ(a + b + 1/2), in a form without a pole or a needless overflow."""
        is_larger = f.real(a) > f.real(b)
        high, low = f.where(is_larger, a, b), f.where(is_larger, b, a)
        positive = (lambda high, low: f.beta(high + 0.5, low) / f.poch(high, 0.5)), [1, 1]
        negative = (lambda high, low: f.gamma(high) * f.gamma_ratio(low, high + low + 0.5)), [1, 1]
        return _either(f, f.real(high) > 0, [high, low], positive, negative)

    def near_zero(a: Array, b: Array) -> Array:
        value = f.beta(a, b)
        return value * f.digamma(a) + _through_zero(f, a + b, value, shifted(a, b))

    plain = (lambda a, b: -f.beta(a, b) * f.digamma_difference(a, b)), [1, 1]
    return _either(f, _is_zero_of(f, a + b, a), [a, b], (near_zero, [0.5, -0.5]), plain)


def _log_binom_by_n(f: Any, _: Array, n: Array, k: Array) -> Array:
    return f.digamma_difference(n - k + 1, k)


def _log_binom_by_k(f: Any, _: Array, n: Array, k: Array) -> Array:
    """ψ(n − k + 1) − ψ(k + 1), from the smaller argument, in which the 1 is not lost."""
    from_k = abs(k) < abs(n - k)
    difference = f.digamma_difference(f.where(from_k, k, n - k) + 1, f.where(from_k, n - 2 * k, 2 * k - n))
    return f.where(from_k, difference, -difference)


def _binom_by_rest(f: Any, n: Array, k: Array) -> Array:
    """−ψ(n − k + 1)·binom(n, k), also where that ψ has a pole."""

    def near_zero(n: Array, k: Array) -> Array:
        by_k = (lambda n, k: f.binom(n, k - 0.5) * f.poch(k + 1, -0.5)), [1, 1]
        by_n = (lambda n, k: f.binom(n + 0.5, k) / f.poch(n + 1, 0.5)), [1, 1]
        return _through_zero(f, n - k + 1, f.binom(n, k), _either(f, k > -NEAR, [n, k], by_k, by_n))

    plain = (lambda n, k: -f.binom(n, k) * f.digamma(n - k + 1)), [1, 1]
    return _either(f, _is_zero_of(f, n - k + 1), [n, k], (near_zero, [1, 2]), plain)


def _binom_by_n(f: Any, _: Array, n: Array, k: Array) -> Array:
    near_zero = (lambda n, k: f.binom(n, k) * f.digamma(n + 1) + _binom_by_rest(f, n, k)), [1, 2]
    plain = (lambda n, k: f.binom(n, k) * _log_binom_by_n(f, _, n, k)), [1, 1]
    return _either(f, _is_zero_of(f, n - k + 1, n + 1), [n, k], near_zero, plain)


def _binom_by_k(f: Any, _: Array, n: Array, k: Array) -> Array:
    near_zero = (lambda n, k: _binom_by_rest(f, n, n - k) - _binom_by_rest(f, n, k)), [1, 2]
    plain = (lambda n, k: f.binom(n, k) * _log_binom_by_k(f, _, n, k)), [1, 1]
    return _either(f, _is_zero_of(f, n - k + 1) | _is_zero_of(f, k + 1), [n, k], near_zero, plain)


def _multigammaln(f: Any, value: Array, a: Array, d: Array) -> Array:
    """Σ ψ(a − j/2), as two differences of (ln G)′: one for the whole steps and one for the half steps."""
    total, halves = 0 * value, f.round(d / 2 - 0.25)  # NaN stays NaN
    for top, count in ((a, d - halves), (a - 0.5, halves)):
        last = top - (count - 1)
        total = total + count * (f.digamma(top + 1) - 1) + (last - 1) * f.digamma_difference(last, count)
    return total


def _digamma(f: Any, _: Array, z: Array) -> Array:
    return f.digamma(z)


def _on_positive_axis(rule: Rule) -> Rule:
    """For a function that is NaN at negative real arguments."""
    return lambda f, value, z: rule(f, value, z) * f.where(value == value, 1, math.nan)


# One rule for each argument. None marks a whole number.
RULES: dict[str, tuple[Rule | None, ...]] = {
    "loggamma": (_on_positive_axis(_digamma),),
    "gammaln": (_digamma,),
    "gammasgn": (lambda f, value, x: 0 * value,),
    "gamma": (lambda f, value, z: value * f.digamma(z),),
    "rgamma": (_rgamma,),
    "digamma": (lambda f, _, z: f.polygamma(1, z),),
    "polygamma": (None, lambda f, _, n, z: f.polygamma(n + 1, z)),
    "logbarnesg": (_on_positive_axis(_log_barnes),),
    "barnesgln": (_log_barnes,),
    "barnesg": (_barnes,),
    "gamma_ratio": (lambda f, value, a, b: value * f.digamma(a), _ratio_by_denominator),
    "poch": (_poch_by_start, lambda f, value, z, m: value * f.digamma(z + m)),
    "pochln": (lambda f, _, z, m: f.digamma_difference(z, m), lambda f, _, z, m: f.digamma(z + m)),
    "beta": (lambda f, _, a, b: _beta(f, a, b), lambda f, _, a, b: _beta(f, b, a)),
    "betaln": (lambda f, _, a, b: -f.digamma_difference(a, b), lambda f, _, a, b: -f.digamma_difference(b, a)),
    "binom": (_binom_by_n, _binom_by_k),
    "binomln": (_log_binom_by_n, _log_binom_by_k),
    "multigammaln": (_multigammaln, None),
    "digammainv": (lambda f, value, y: 1 / f.polygamma(1, value),),
    "digamma_difference": (
        lambda f, _, z, m: f.polygamma_difference(1, z, m),
        lambda f, _, z, m: f.polygamma(1, z + m),
    ),
    "polygamma_difference": (
        None,
        lambda f, _, n, z, m: f.polygamma_difference(n + 1, z, m),
        lambda f, _, n, z, m: f.polygamma(n + 1, z + m),
    ),
    "stirling_remainder": (lambda f, _, z: f.stirling_derivative(1, z),),
    "log_minus_digamma": (lambda f, _, z: -0.5 / z / z - f.stirling_derivative(2, z),),
    "stirling_derivative": (None, lambda f, _, n, z: f.stirling_derivative(n + 1, z)),
}
