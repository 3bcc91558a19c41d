"""The functions that the paper approximates, with their parameters."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable

import mpmath
from mpmath import mpf

from ..precision import Mp, current_digits, own_precision
from .target import Target

# Below this the kernel's closed form cancels, and its series (radius 2π) gains 7 bits a term.
KERNEL_SERIES_BELOW = 0.5


def _typed(value: float) -> Mp:
    """The decimal that was typed, at the current precision."""
    return mpf(str(value))


def _require_positive(**parameters: float) -> None:
    for name, value in parameters.items():
        if not value > 0:
            raise ValueError(f"the parameter {name} must be positive, not {value}")


def _kernel_series(terms: int) -> list[Mp]:
    """Coefficients of x^(2k) in (coth(x/2)/2 − 1/x − x/12)/x³."""
    return [mpmath.bernoulli(2 * k + 4) / math.factorial(2 * k + 4) for k in range(terms)]


def gamma_kernel() -> Target:
    def f(x: Mp) -> Mp:
        if x < KERNEL_SERIES_BELOW:
            terms = int(current_digits() / (2 * (0.79 - mpmath.log10(x)))) + 2 if x else 1
            return mpmath.exp(-x) * sum(c * x ** (2 * k) for k, c in enumerate(_kernel_series(terms)))
        with mpmath.extradps(8):
            return mpmath.exp(-x) * (mpmath.coth(x / 2) / 2 - 1 / x - x / 12) / x**3

    def taylor(n: int) -> list[Mp]:
        series = _kernel_series(n)
        return [sum(series[k] * (-1) ** j / math.factorial(j - 2 * k) for k in range(j // 2 + 1)) for j in range(n)]

    return Target(f, taylor=taylor, scale=3.0, size=1 / 720, norm="eta")


def gaussian(width: float = 1.0) -> Target:
    _require_positive(width=width)

    def taylor(n: int) -> list[Mp]:
        return [0 if j % 2 else (-1) ** (j // 2) / (math.factorial(j // 2) * _typed(width) ** j) for j in range(n)]

    return Target(lambda x: mpmath.exp(-((x / _typed(width)) ** 2)), taylor=taylor, scale=width)


def gompertz_makeham(x0: float = 65.0, a: float = 0.0007, b: float = 0.00005, c: float = 10**0.04) -> Target:
    _require_positive(b=b, **{"c - 1": c - 1})
    if a < 0:
        raise ValueError(f"the parameter a must be at least 0, not {a}")

    def f(x: Mp) -> Mp:
        rate, base = mpmath.log(_typed(c)), _typed(a)
        if rate * x > 1e4:  # exp(−exp(10⁴)) is zero at any precision, and slow to find out
            return mpf(0)
        hazard, growth = _typed(b) * mpmath.exp(rate * _typed(x0)), mpmath.expm1(rate * x)
        return (base + hazard * (1 + growth)) * mpmath.exp(-base * x - hazard * growth / rate)

    mean_life = float(mpmath.log1p(math.log(c) / (b * mpf(c) ** x0)) / math.log(c))
    return Target(f, taylor=lambda n: mpmath.taylor(f, 0, n - 1), scale=mean_life, size=1 / mean_life)


def lognormal(sigma: float = 1.0, mu: float = 0.0) -> Target:
    _require_positive(sigma=sigma)

    def score(x: Mp) -> Mp:
        return (mpmath.log(x) - _typed(mu)) / (_typed(sigma) * mpmath.sqrt(2))

    def density(x: Mp) -> Mp:
        return mpmath.exp(-(score(x) ** 2)) / (x * _typed(sigma) * mpmath.sqrt(2 * mpmath.pi)) if x else mpf(0)

    # The density is flat at 0, so the sum is fitted to the survival function and differentiated.
    survival = Target(lambda x: mpmath.erfc(score(x)) / 2, taylor=lambda n: [1, *[0] * n], scale=math.exp(mu))
    mode = math.exp(mu - sigma**2)
    return Target(density, scale=math.exp(mu), size=float(density(mpf(mode))), onset=mode, tail_integral=survival)


def hockey_stick(length: float = 1.0) -> Target:
    _require_positive(length=length)
    return Target(
        lambda x: max(_typed(length) - x, mpf(0)),
        laplace=lambda z: (mpmath.expm1(-z * _typed(length)) + z * _typed(length)) / z**2,
        taylor=lambda n: [_typed(length), -1, *[0] * n],
        scale=length,
        size=length,
        norm="l1",
    )


def unit_step(length: float = 1.0, derivative: float = 0.0) -> Target:
    """With derivative=1 the sum is minus the derivative of a sum for the hockey stick."""
    _require_positive(length=length)
    if derivative not in (0, 1):
        raise ValueError(f"the parameter derivative must be 0 or 1, not {derivative}")
    return Target(
        lambda x: mpf(x <= length),
        laplace=lambda z: -mpmath.expm1(-z * _typed(length)) / z,
        taylor=lambda n: [1, *[0] * n],
        scale=length,
        norm="l1",
        tail_integral=hockey_stick(length) if derivative else None,
    )


def reciprocal(offset: float = 1.0) -> Target:
    _require_positive(offset=offset)

    def laplace(z: Mp) -> Mp:
        return mpmath.exp(z * _typed(offset)) * mpmath.e1(z * _typed(offset))

    return Target(
        lambda x: 1 / (_typed(offset) + x),
        laplace=laplace,
        taylor=lambda n: [(-1) ** j / _typed(offset) ** (j + 1) for j in range(n)],
        scale=offset,
        size=1 / offset,
        interval=(0.0, offset),
        integrable=False,
    )


TARGETS: dict[str, Callable[..., Target]] = {
    "gamma-kernel": gamma_kernel,
    "gaussian": gaussian,
    "gompertz-makeham": gompertz_makeham,
    "lognormal": lognormal,
    "hockey-stick": hockey_stick,
    "unit-step": unit_step,
    "reciprocal": reciprocal,
}


def named_target(name: str, parameters: dict[str, float]) -> Target:
    if name not in TARGETS:
        raise ValueError(f"unknown target {name!r}; the targets are {', '.join(TARGETS)}")
    known = inspect.signature(TARGETS[name]).parameters
    for key, value in parameters.items():
        if key not in known:
            raise ValueError(f"{name} has no parameter {key!r}; it has {', '.join(known) or 'none'}")
        if not math.isfinite(value):
            raise ValueError(f"the parameter {key} must be finite, not {value}")
    try:
        with own_precision():
            return TARGETS[name](**parameters)
    except OverflowError:
        raise ValueError(f"the parameters {parameters} put {name} outside the range of doubles") from None
