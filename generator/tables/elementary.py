"""Constants, polynomials and look-up tables for the runtime's elementary functions."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import Any

import mpmath
from mpmath import mpf, pi

from ..precision import Mp, text, to_big
from ..special import digamma_root, zeta_prime

TOLERANCES = {"double": 2e-17, "quad": 1e-33}
MARGIN = mpf(1.001)  # an argument reduction may overshoot its interval by a few roundings
LOG_STEPS, ATAN_STEPS = 128, 64
EULER_MACLAURIN_TERMS = 30


def _texts(values: list[Mp]) -> list[str]:
    return [text(to_big(value), 40) for value in values]


def _entry(form: str, coefficients: list[Mp], radius: Mp, error: Mp) -> dict[str, Any]:
    return {
        "form": form,
        "radius": text(to_big(radius), 6),
        "error": text(to_big(error), 3),
        "coefficients": _texts(coefficients),
    }


def _value(coefficients: list[Mp], t: Mp) -> Mp:
    return sum(c * t**k for k, c in enumerate(coefficients))


def _fitted(form: str, f: Callable[[Mp], Mp], low: Mp, high: Mp, tolerance: float) -> dict[str, Any]:
    """The shortest f(0) + t·p(t), with p interpolating at Chebyshev points, within this relative error."""
    low, high, constant = low * MARGIN, high * MARGIN, f(mpf(10) ** -mpmath.mp.dps)
    grid = [low + (high - low) * (k + mpf(0.5)) / 200 for k in range(200)] + [high]
    wanted = [f(t) for t in grid]
    for n in count(2):
        # A hair off the Chebyshev points, so that none is at 0.
        points = [(low + high + (high - low) * mpmath.cospi((k + mpf(0.5001)) / n)) / 2 for k in range(n)]
        powers = mpmath.matrix([[t ** (k + 1) for k in range(n)] for t in points])
        coefficients = [constant, *mpmath.lu_solve(powers, [f(t) - constant for t in points])]
        error = max(abs(_value(coefficients, t) / value - 1) for t, value in zip(grid, wanted, strict=True))
        if error <= tolerance:
            break
    return _entry(form, coefficients, high, error)


def _truncated(form: str, coefficient: Callable[[int], Mp], radius: Mp, tolerance: float) -> dict[str, Any]:
    """A Taylor series, for a complex argument in a disc, where no fit does better."""
    radius *= MARGIN
    length = next(n for n in count(1) if abs(coefficient(n)) * radius**n <= tolerance)
    error = sum(abs(coefficient(k)) * radius**k for k in range(length, length + 40))
    return _entry(form, [coefficient(k) for k in range(length)], radius, error)


def _of_square(f: Callable[[Mp], Mp]) -> Callable[[Mp], Mp]:
    return lambda t: f(mpmath.sqrt(t))


def _polynomials(precision: str) -> dict[str, Any]:
    tolerance, half_ln2, quarter = TOLERANCES[precision], mpmath.ln2 / 2, mpf(1) / 4
    table = {
        "expm1": _fitted("expm1(t)/t", lambda t: mpmath.expm1(t) / t, -half_ln2, half_ln2, tolerance),
        "sinpi": _fitted("sin(pi*r)/r, t = r^2", _of_square(lambda r: mpmath.sinpi(r) / r), 0, quarter**2, tolerance),
        "cospi": _fitted("cos(pi*r), t = r^2", _of_square(mpmath.cospi), 0, quarter**2, tolerance),
        "dilogarithm": _truncated(
            "(Li2(1 - exp(-u)) + u^2/4)/u, t = u^2",
            lambda k: mpmath.bernoulli(2 * k) / mpmath.factorial(2 * k + 1),
            (pi / 3) ** 2,
            tolerance,
        ),
    }
    if precision == "quad":
        radius = mpf(2 * ATAN_STEPS) ** -2
        table["atanh"] = _truncated("atanh(s)/s, t = s^2", lambda k: mpf(1) / (2 * k + 1), radius, tolerance)
        return table
    root2 = mpmath.sqrt(2)
    for name, f, bound in (("atanh", mpmath.atanh, 3 - 2 * root2), ("atan", mpmath.atan, root2 - 1)):
        quotient = _of_square(lambda s, f=f: f(s) / s)  # type: ignore[misc]
        table[name] = _fitted(f"{name}(s)/s, t = s^2", quotient, 0, bound**2, tolerance)
    return table


def elementary_table() -> dict[str, Any]:
    constants = {
        "pi": +pi,
        "ln2": +mpmath.ln2,
        "ln_2pi": mpmath.log(2 * pi),
        "zeta_prime": zeta_prime(),
        "digamma_root": digamma_root(),
    }
    orders = range(2, 2 * EULER_MACLAURIN_TERMS + 1, 2)
    return {
        "constants": {name: text(to_big(value), 40) for name, value in constants.items()},
        "polynomials": {precision: _polynomials(precision) for precision in TOLERANCES},
        "log": {
            "form": "ln(k/steps) for k = steps/2 .. 3*steps/2",
            "steps": LOG_STEPS,
            "values": _texts([mpmath.log(mpf(k) / LOG_STEPS) for k in range(LOG_STEPS // 2, 3 * LOG_STEPS // 2 + 1)]),
        },
        "atan": {
            "form": "atan(k/steps) for k = 0 .. steps",
            "steps": ATAN_STEPS,
            "values": _texts([mpmath.atan(mpf(k) / ATAN_STEPS) for k in range(ATAN_STEPS + 1)]),
        },
        "bernoulli": {
            "form": "B(2k)/(2k)! for k = 1, 2, ...",
            "values": _texts([mpmath.bernoulli(n) / mpmath.factorial(n) for n in orders]),
        },
    }
