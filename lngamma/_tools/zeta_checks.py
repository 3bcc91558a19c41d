"""The references, regions and limits of Hurwitz's zeta function and the double gamma function."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator
from functools import cache

import mpmath
import numpy as np
from mpmath import mpf

from .check import Check, Regions, within
from .reference import Mp
from .sampling import Array, Sampler

SPLIT_BELOW = -30  # further left, mpmath's zeta can leave out the terms near the poles
SERIES_FROM, SERIES_TERMS = 16, 30  # in periods from the poles; the error is then below 1e-38


def hurwitz_zeta(s: Mp, q: Mp) -> Mp:
    """For Im q >= 0. mpmath's error is absolute, so a small result needs more bits."""
    with mpmath.extraprec(max(0, int(s * mpmath.mag(q)))):
        if q.real >= SPLIT_BELOW:
            return mpmath.zeta(s, q)
        d = q - mpmath.floor(q.real)
        turn = mpmath.expjpi(s if q.imag < 0 else -s)
        return mpmath.zeta(s, d) + turn * (mpmath.zeta(s, 1 - d) - mpmath.zeta(s, 1 - q))


@cache
def _cosecant_series(bits: int) -> list[Mp]:
    """Of t/(2·sinh(t/2)), in t². The precision is the cache's key."""
    return [mpmath.bernpoly(2 * k, mpf(1) / 2) / mpmath.factorial(2 * k) for k in range(SERIES_TERMS)]


def log_double_gamma(z: Mp, b: Mp) -> Mp:
    """By the runtime's method, with far more terms. The tests also compare it with the defining integral."""
    b = b if abs(b) >= 1 else 1 / b
    rows = [[c * period ** (2 * k) for k, c in enumerate(_cosecant_series(mpmath.mp.prec))] for period in (b, 1 / b)]
    a = [mpmath.fdot(rows[0][: k + 1], rows[1][k::-1]) for k in range(SERIES_TERMS)]
    centre, log_b = (b + 1 / b) / 2, mpmath.log(b)

    def unnormalised(z: Mp) -> Mp:
        is_clear = abs(mpmath.arg(z)) < mpmath.pi - abs(mpmath.arg(b)) - 0.25 and abs(z) > 5 * SERIES_FROM * abs(b)
        steps = 0 if is_clear else max(0, int(mpmath.ceil((SERIES_FROM * abs(b) - (z - centre).real) / b.real)))
        total = mpmath.fsum(mpmath.loggamma(t) - (t - 0.5) * log_b for t in (b * (z + k * b) for k in range(steps)))
        w = z + steps * b - centre
        series = mpmath.fsum(a[k] * math.factorial(2 * k - 3) * w ** (2 - 2 * k) for k in range(2, SERIES_TERMS))
        series += w * w * 3 / 4 - (w * w / 2 + a[1]) * mpmath.log(w)
        return total - steps * mpmath.log(2 * mpmath.pi) / 2 + series

    return unnormalised(z) - unnormalised(centre)


def zeta_floor(s: float, q: complex) -> float:
    """The first term, or on the left that of the nearest pole. For s < 0, at least π times the amplitude in q."""
    base = q - round(q.real) if s > 0 > q.real else q
    amplitude = math.lgamma(1 - s) + s * math.log(2 * math.pi) if s < 0 else -math.inf
    return math.exp(min(max(-s * cmath.log(base).real, amplitude), 709))


def double_gamma_floor(z: complex, b: complex) -> float:
    return max(1, abs(b + 1 / b) ** 2 / 1000)


def _near_1(s: Sampler) -> Array:
    return 1 + s.signed(-15, -1)


def _in_range(s: Sampler, q: Array, low: float, high: float) -> tuple[Array, Array]:
    """An order between the two at which the first term is in range."""
    most = 280 / (abs(np.log10(abs(q))) + 1)
    return s.line(np.maximum(low, -most), np.minimum(high, most)), q


_REAL_ZETA: Regions = {
    "real, a power law": lambda s: (s.line(1, 6), np.ceil(s.sizes(0, 4))),
    "real, s to 200": lambda s: _in_range(s, s.sizes(-2, 3), 1, 200),
    "real, s near 1": lambda s: (_near_1(s), s.sizes(-2, 3)),
    "real, all magnitudes of q": lambda s: _in_range(s, s.sizes(-100, 100), 0.5, 3),
}
_REAL_ZETA_WITH_ZEROS: Regions = {
    "real, s from -10 to 1": lambda s: (s.line(-10, 1), s.sizes(-3, 2)),
    "real, s from -100 to -10": lambda s: (s.line(-100, -10), s.sizes(-1, 1.8)),
    "real, q < 0": lambda s: (np.where((n := s.integers(-12, 11)) > 0, n + 1, n), -s.sizes(-2, 2.9)),
}
_COMPLEX_ZETA: Regions = {
    "right half-plane": lambda s: (s.line(-10, 70), s.box(0, 1, 1) * s.sizes(-1, 2)),
    "large": lambda s: (s.line(-3, 6), s.box(0, 1, 1) * s.sizes(1, 30)),
    "left half-plane": lambda s: (s.line(-10, 20), s.box(-60, 0, 1).real + 1j * s.signed(-2, 1.3)),
    "near poles": lambda s: (s.line(-4, 8), s.integers(-60, 0) + s.around(-13, -0.5)),
    "plane, s near 1": lambda s: (_near_1(s), s.box(-50, 20, 10)),
    "plane, s from -80 to -10": lambda s: (s.line(-80, -10), s.box(-1, 1, 1) * s.sizes(0, 1.6)),
}
_FAR_LEFT: Regions = {"far left, high": lambda s: (s.line(1, 12), -s.sizes(1.5, 2.9) + 1j * s.signed(0.5, 1.3))}
_ZETA_STEPS: Regions = {
    "complex step": lambda s: (np.where(s.among(0, 1), s.line(0, 12), _near_1(s)), s.step(0, 30)),
    "complex step, any h": lambda s: (n := s.line(0, 12), s.any_step(0, 30, 1 / (n + 1))),
}


def _period(s: Sampler, decades: float = 0.5) -> Array:
    return s.sizes(-decades, decades)


def _off_the_wedge(s: Sampler, b: Array) -> tuple[Array, Array]:
    return s.sizes(-1, 1.5) * np.exp(1j * s.line(-1, 1) * (np.pi - abs(np.angle(b)))), b


_REAL_PERIODS: Regions = {
    "real, to 12": lambda s: (s.line(0, 12), _period(s)),
    "real, all magnitudes": lambda s: (s.sizes(-280, 140), _period(s, 2)),
    "real, near Q/2": lambda s: (((b := _period(s, 8)) + 1 / b) / 2 * (1 + s.signed(-16, -0.1)), b),
    "plane, to 12": lambda s: (s.box(-12, 12, 12), _period(s) + 0j),
    "near the cut": lambda s: (s.line(-40, 0) + 1j * s.signed(-20, 0), _period(s) + 0j),
    "near poles": lambda s: (s.around(-13, -1) - s.integers(0, 4) * (b := _period(s)) - s.integers(0, 4) / b, b + 0j),
    "tiny and large": lambda s: (s.sizes(-60, 60) * np.exp(1j * s.line(-2.8, 2.8)), _period(s, 2) + 0j),
}
_COMPLEX_PERIODS: Regions = {
    "b on the unit circle": lambda s: _off_the_wedge(s, np.exp(1j * s.line(-1.45, 1.45))),
    "complex b": lambda s: _off_the_wedge(s, _period(s, 1) * np.exp(1j * s.line(-1.45, 1.45))),
}
_PERIOD_STEPS: Regions = {
    "complex step": lambda s: (s.step(0, 12), _period(s) + 0j),
    "complex step, any h": lambda s: (s.any_step(0, 12), _period(s) + 0j),
}


def declarations() -> Iterator[tuple[str, Callable[..., Mp], *tuple[Iterator[Check], ...]]]:
    yield (
        "hurwitz_zeta",
        hurwitz_zeta,
        within(2, _REAL_ZETA),
        within(2, _REAL_ZETA_WITH_ZEROS, zeta_floor),
        within(4, _COMPLEX_ZETA, zeta_floor),
        within(4, _FAR_LEFT),
        within(16, _ZETA_STEPS),
    )
    yield (
        "log_double_gamma",
        log_double_gamma,
        within(2, _REAL_PERIODS | _COMPLEX_PERIODS, double_gamma_floor),
        within(32, _PERIOD_STEPS),
    )
