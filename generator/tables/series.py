"""Polynomials about the pole at 0, and logarithms of factorials."""

from __future__ import annotations

from typing import Any

import mpmath
from mpmath import mpf

from ..precision import Mp
from .elementary import GRADES, fitted
from .line import CORE_BINADES, high_and_low, row_text

FACTORIALS = 1024


def _log_gamma_over_x(x: Mp) -> Mp:
    with mpmath.extraprec(2 * mpmath.mp.prec):
        return mpmath.loggamma(1 + x) / x


def series_table() -> dict[str, Any]:
    """The polynomials are added to ln x or 1/x, which is at least 2**6 times as large, and may be that much worse."""
    reach = mpf(2) ** CORE_BINADES.start
    functions = {
        "log_gamma": ("lnGamma(1 + t)/t", _log_gamma_over_x),
        "digamma": ("psi(1 + t)", lambda x: mpmath.digamma(1 + x)),
        "trigamma": ("psi(1, 1 + t)", lambda x: mpmath.psi(1, 1 + x)),
        "gamma": ("(Gamma(1 + t) - 1)/t", lambda x: mpmath.expm1(x * _log_gamma_over_x(x)) / x),
        "rgamma": ("(1/Gamma(1 + t) - 1)/t", lambda x: mpmath.expm1(-x * _log_gamma_over_x(x)) / x),
    }
    beside_0 = {
        grade: {name: fitted(form, f, -reach, reach, tolerance / reach) for name, (form, f) in functions.items()}
        for grade, tolerance in GRADES.items()
    }
    rows = [row_text(high_and_low(mpmath.loggamma(n + 1))) for n in range(FACTORIALS)]
    factorials = {"form": "ln n! as high + low, for n = 0, 1, ...", "rows": rows}
    return {"beside_0": beside_0, "log_factorials": factorials}
