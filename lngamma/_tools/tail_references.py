"""The incomplete functions in mpmath. Its own `gammainc` and `betainc` are too slow, or fail, for large shapes."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator

import mpmath
from mpmath import mpf

from .reference import Mp

GOOD_BITS = 130
INTEGRATED_FROM = 3000  # the smaller shape


def _fraction(first: Mp, terms: Iterator[tuple[Mp, Mp]]) -> Mp:
    """1/(first + a₁/(b₁ + ...)), as a sum of the differences of its convergents."""
    total = change = ratio = 1 / first
    last = mpmath.inf
    while abs(change) + abs(last) > abs(total) * mpmath.eps * 2**20:
        above, below = next(terms)
        earlier, ratio, last = ratio, 1 / (below + above * ratio), change
        change *= -above * earlier * ratio
        total += change
    return total


def _integral(fall: Callable[[Mp], Mp], gap: Mp, variance: Mp) -> Mp:
    """Of exp(fall(u)) from 0 away from the mean, with fall taken in full precision."""
    width, bits = (-1 if gap > 0 else 1) / (abs(gap) + mpmath.sqrt(variance)), mpmath.mp.prec
    exactly = mpmath.workprec(bits)(lambda v: fall(v * width))
    with mpmath.workprec(GOOD_BITS):
        total = mpmath.quad(lambda v: mpmath.exp(exactly(v)), [0, 4, 12, 32, 110], method="gauss-legendre", maxdegree=4)
    return total * abs(width)


def _gamma(a: Mp, x: Mp) -> tuple[bool, Mp]:
    density = a * mpmath.log(x) - x - mpmath.loggamma(a)
    if a > INTEGRATED_FROM:
        return x < a, density + mpmath.log(_integral(lambda u: a * u - x * mpmath.expm1(u), a - x, x))
    if x < max(a, 30):
        return True, density + mpmath.log(mpmath.hyp1f1(1, a + 1, x) / a)
    terms = ((k * (a - k), x - a + 2 * k + 1) for k in itertools.count(1))
    return False, density + mpmath.log(_fraction(x - a + 1, terms))


def _beta(a: Mp, b: Mp, x: Mp) -> tuple[bool, Mp]:
    total, y = a + b, mpmath.fsub(1, x, exact=True)
    density = a * mpmath.log(x) + b * mpmath.log(y) + mpmath.loggamma(total) - mpmath.loggamma(a) - mpmath.loggamma(b)
    if min(a, b) > INTEGRATED_FROM:
        gap = a - total * x
        area = _integral(lambda u: a * u - total * mpmath.log1p(x * mpmath.expm1(u)), gap, total * x * y)
        return gap > 0, density + mpmath.log(area)
    if not (is_lower := x * (total + 2) < a + 1):
        a, b, x = b, a, y
    tops = (
        (k // 2 * (b - k // 2) if k % 2 == 0 else -(a + k // 2) * (total + k // 2)) * x / ((a + (k - 1)) * (a + k))
        for k in itertools.count(1)
    )
    return is_lower, density + mpmath.log(_fraction(mpf(1), ((top, 1) for top in tops)) / a)


def log_tail(is_lower: bool, *arguments: Mp) -> Mp:
    """Of the gamma distribution for (a, x), and of the beta distribution for (a, b, x)."""
    sizes = [int(mpmath.mag(z)) for z in arguments]
    bits = min(mpmath.mp.prec, 2 * GOOD_BITS) + max(0, *sizes) + max(0, -min(sizes[:-1]))
    with mpmath.workprec(bits):
        is_own_lower, value = (_gamma if len(arguments) == 2 else _beta)(*arguments)
        return value if is_own_lower == is_lower else mpmath.log1p(-mpmath.exp(value)) if value > -1e6 else mpf(0)


def tail(is_lower: bool, *arguments: Mp) -> Mp:
    value = log_tail(is_lower, *arguments)
    return mpmath.exp(value) if value > -1e6 else mpf(0)


def quantile(is_lower: bool, function: Callable[..., float], *arguments: Mp) -> Mp:
    """One step of the secant method from the function's own answer, which judges it only if it is close."""
    *shapes, p = arguments
    guess = mpmath.mpmathify(function(*map(float, arguments)))
    x = min(max(guess, mpf(2) ** -1074), 1 - mpf(2) ** -60 if len(shapes) == 2 else mpmath.inf)
    is_lower, target = (is_lower, mpmath.log(p)) if p < 0.5 else (not is_lower, mpmath.log1p(-p))
    step = mpf(2) ** -75
    here, near = (log_tail(is_lower, *shapes, place) - target for place in (x, x * (1 - step)))
    root = x * mpmath.exp(here * step / (near - here))
    return min(root, 1) if len(shapes) == 2 else root


def upper_gamma(a: Mp, x: Mp) -> Mp:
    if a > 0:
        return mpmath.exp(log_tail(False, a, x) + mpmath.loggamma(a))
    return mpmath.gammainc(a, x)
