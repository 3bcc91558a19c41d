"""Constants, polynomials and look-up tables for the runtime's elementary functions."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import Any

import mpmath
from mpmath import mpf, pi

from ..precision import Mp, text, to_big
from ..special import digamma_root, zeta_prime
from .line import high_and_low, polynomial_at, row_text

TOLERANCES = {"single": 3e-9, "double": 2e-17, "quad": 1e-33}
# The real line's kernels: short ones for float32, and long ones that carry a low part.
GRADES = {"short": 2.0**-40, "long": 2.0**-63}
MARGIN = mpf(1.001)  # an argument reduction may overshoot its interval by a few roundings
LOG_STEPS, ATAN_STEPS, EXP_STEPS = 128, 64, 16
EXACT_BITS = 42  # a multiple of 2**-42 below 2**11 is a double
EULER_MACLAURIN_TERMS = 30


def texts(values: list[Mp]) -> list[str]:
    return [text(to_big(value), 40) for value in values]


def _entry(form: str, coefficients: list[Mp], radius: Mp, error: Mp) -> dict[str, Any]:
    return {
        "form": form,
        "radius": text(to_big(radius), 6),
        "error": text(to_big(error), 3),
        "coefficients": texts(coefficients),
    }


def fitted(form: str, f: Callable[[Mp], Mp], low: Mp, high: Mp, tolerance: float) -> dict[str, Any]:
    """The shortest f(0) + t·p(t), with p interpolating at Chebyshev points, within this relative error."""
    low, high, constant = low * MARGIN, high * MARGIN, f(mpf(10) ** -mpmath.mp.dps)
    grid = [low + (high - low) * (k + mpf(0.5)) / 200 for k in range(200)] + [high]
    wanted = [f(t) for t in grid]
    for n in count(2):
        # A hair off the Chebyshev points, so that none is at 0.
        points = [(low + high + (high - low) * mpmath.cospi((k + mpf(0.5001)) / n)) / 2 for k in range(n)]
        powers = mpmath.matrix([[t ** (k + 1) for k in range(n)] for t in points])
        coefficients = [constant, *mpmath.lu_solve(powers, [f(t) - constant for t in points])]
        error = max(abs(polynomial_at(coefficients, t) / value - 1) for t, value in zip(grid, wanted, strict=True))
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
        "expm1": fitted("expm1(t)/t", lambda t: mpmath.expm1(t) / t, -half_ln2, half_ln2, tolerance),
        "sinpi": fitted("sin(pi*r)/r, t = r^2", _of_square(lambda r: mpmath.sinpi(r) / r), 0, quarter**2, tolerance),
        "cospi": fitted("cos(pi*r), t = r^2", _of_square(mpmath.cospi), 0, quarter**2, tolerance),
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
        table[name] = fitted(f"{name}(s)/s, t = s^2", quotient, 0, bound**2, tolerance)
    return {"atan": table["atan"]} if precision == "single" else table


def _line_polynomials(tolerance: float) -> dict[str, Any]:
    def sine(r: Mp) -> Mp:
        return mpmath.sinpi(r) / (pi * r)

    def cotangent(r: Mp) -> Mp:
        return mpmath.cospi(r) / sine(r) / (1 - 4 * r * r)

    def second_order(f: Callable[[Mp], Mp]) -> Callable[[Mp], Mp]:
        return lambda t: mpmath.extraprec(2 * mpmath.mp.prec)(lambda: (f(t) - t) / t**2)()

    # These two are multiplied by t², so they may be that much less accurate.
    log, exp, quarter = mpf(3) / (4 * LOG_STEPS), mpmath.ln2 / (2 * EXP_STEPS), mpf(1) / 4
    return {
        "log1p": fitted("(ln(1 + t) - t)/t^2", second_order(mpmath.log1p), -log, log, tolerance / log**2 / 16),
        "expm1": fitted("(expm1(t) - t)/t^2", second_order(mpmath.expm1), -exp, exp, 4 * tolerance / exp**2),
        "sine": fitted("sin(pi*r)/(pi*r), t = r^2", _of_square(sine), 0, quarter, tolerance),
        "cotangent": fitted("pi*r*cot(pi*r)/(1 - 4t), t = r^2", _of_square(cotangent), 0, quarter, tolerance),
    }


def _log_row(step: int) -> str:
    """The reciprocal is so short that its product with a mantissa, less 1, is exact."""
    inverse = mpmath.nint(mpf(2 * LOG_STEPS**2) / (LOG_STEPS + step)) / (2 * LOG_STEPS)
    high = mpmath.nint(-mpmath.log(inverse) * 2**EXACT_BITS) / 2**EXACT_BITS
    return row_text([inverse, high, -mpmath.log(inverse) - high])


def elementary_table() -> dict[str, Any]:
    constants = {
        "pi": +pi,
        "ln2": +mpmath.ln2,
        "ln_2pi": mpmath.log(2 * pi),
        "euler": +mpmath.euler,
        "zeta_prime": zeta_prime(),
        "digamma_root": digamma_root(),
    }
    orders = range(2, 2 * EULER_MACLAURIN_TERMS + 1, 2)
    return {
        "constants": {name: text(to_big(value), 40) for name, value in constants.items()},
        "polynomials": {precision: _polynomials(precision) for precision in TOLERANCES}
        | {grade: _line_polynomials(tolerance) for grade, tolerance in GRADES.items()},
        "log_rows": {
            "form": "1/c, and ln c as high + low, for c near 1 + k/steps",
            "exact_bits": EXACT_BITS,
            "rows": [_log_row(step) for step in range(LOG_STEPS)],
        },
        "exp_rows": {
            "form": "2^(k/steps) as high + low",
            "rows": [row_text(high_and_low(2 ** (mpf(step) / EXP_STEPS))) for step in range(EXP_STEPS)],
        },
        "log": {
            "form": "ln(k/steps) for k = steps/2 .. 3*steps/2",
            "steps": LOG_STEPS,
            "values": texts([mpmath.log(mpf(k) / LOG_STEPS) for k in range(LOG_STEPS // 2, 3 * LOG_STEPS // 2 + 1)]),
        },
        "atan": {
            "form": "atan(k/steps) for k = 0 .. steps",
            "steps": ATAN_STEPS,
            "values": texts([mpmath.atan(mpf(k) / ATAN_STEPS) for k in range(ATAN_STEPS + 1)]),
        },
        "bernoulli": {
            "form": "B(2k)/(2k)! for k = 1, 2, ...",
            "values": texts([mpmath.bernoulli(n) / mpmath.factorial(n) for n in orders]),
        },
    }
