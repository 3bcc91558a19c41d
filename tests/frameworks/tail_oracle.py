"""The incomplete functions' derivatives, by differences of the references at a precision that suits the point."""

from functools import cache

import mpmath
from mpmath import mpf

from lngamma._tools import tail_references
from support import FAMILY


def _bits(point):
    """A derivative can be smaller than its function by any argument, or its inverse, to the second power."""
    return 420 + 2 * sum(abs(int(mpmath.mag(z))) for z in point)


def _beta(a, b, x):
    """By the series of positive terms (DLMF 8.17.8) where that is short, as the fraction is slow with many bits."""
    is_lower = x <= 0.5
    own, other, place = (a, b, x) if is_lower else (b, a, 1 - x)
    if (a + b) * place > 200:
        return tail_references._beta(a, b, x)
    term, total, k = mpf(1), mpf(0), 0
    while term > total * mpmath.eps:
        total, term, k = total + term, term * (a + b + k) * place / (own + 1 + k), k + 1
    whole = mpmath.loggamma(a) + mpmath.loggamma(b) - mpmath.loggamma(a + b)
    return is_lower, own * mpmath.log(place) + other * mpmath.log1p(-place) - whole + mpmath.log(total / own)


@cache
def _log_tails(bits, *point):
    """The lower and the upper."""
    with mpmath.workprec(bits + 320):  # the series may give the larger tail
        is_lower, value = (tail_references._gamma if len(point) == 2 else _beta)(*point)
        other = (
            mpf(0)
            if value < -1e6
            else mpmath.log1p(-mpmath.exp(value))
            if value < -1
            else mpmath.log(-mpmath.expm1(value))
        )
        return (value, other) if is_lower else (other, value)


def _partial(function, point, path):
    """Each step is small beside its argument and beside the distribution's width."""
    if not path:
        return function(*point)
    k, least = path[0], min(point[:-1])
    size = min(point[k], 1 - point[k]) if k == 2 else point[k]
    # The references integrate at large shapes, and then have only 130 bits.
    h = size * mpf(2) ** (-30 if least > tail_references.INTEGRATED_FROM else -80) / mpmath.sqrt(1 + least)
    ends = [_partial(function, [*point[:k], point[k] + side, *point[k + 1 :]], path[1:]) for side in (h, -h)]
    return (ends[0] - ends[1]) / (2 * h)


def of_tail(name, point, path):
    bits, side = _bits(point), int(name.endswith("cc"))
    with mpmath.workprec(bits):
        point = list(map(mpf, point))
        if name.startswith("log"):
            return _partial(lambda *at: _log_tails(bits, *at)[side], point, path)
        small = int(_log_tails(bits, *point)[1] < _log_tails(bits, *point)[0])
        if _log_tails(bits, *point)[small] < -1e4:
            return mpf(0)
        return _partial(lambda *at: mpmath.exp(_log_tails(bits, *at)[small]), point, path) * (
            1 if small == side else -1
        )


@cache
def _root(name, point):
    """By Newton's method in ln x, from the function's own value, or from 1e-320. Also the smaller tail's side."""
    *shapes, p = map(mpf, point)
    side, x = int(("cc" in name) == (p < 0.5)), mpf(max(FAMILY[name](*point), 1e-320))
    for _ in range(12):
        with mpmath.workprec(bits := _bits([*shapes, max(x, 1e-320)])):
            logarithm = lambda *at, bits=bits: _log_tails(bits, *at)[side]  # noqa: E731
            residual = logarithm(*shapes, x) - mpmath.log(min(p, 1 - p))
            step = residual / (x * _partial(logarithm, [*shapes, x], [len(shapes)]))
            x *= mpmath.exp(-step)
        if abs(step) < 1e-30 or x < mpf(10) ** -1500:
            break
    return x, side


def of_quantile(name, point, path):
    """By implicit differentiation of ln tail = ln p."""
    if len(point) == 3 and FAMILY[name](*point) > 0.5:
        mirror = "betaincinv" if "cc" in name else "betainccinv"
        return -of_quantile(mirror, (point[1], point[0], point[2]), [[1, 0, 2][k] for k in path])
    (x, side), last = _root(name, point), len(point) - 1
    if x < mpf(10) ** -1500:
        return mpf(0)
    with mpmath.workprec(bits := _bits([*point[:-1], x])):
        p, at = mpf(point[-1]), [*map(mpf, point[:-1]), x]
        own, sign = (p, 1) if p < 0.5 else (1 - p, -1)

        def f(*places):
            return _partial(lambda *z: _log_tails(bits, *z)[side], at, places)

        def first(k):
            return (sign / own if k == last else -f(k)) / f(last)

        if len(path) == 1:
            return first(*path)
        j, k = path
        total = f(last, last) * first(j) * first(k) + (1 / own**2 if j == k == last else 0)
        total += sum(f(one, last) * first(other) for one, other in ((j, k), (k, j)) if one != last)
        return -(total + (f(j, k) if last not in path else 0)) / f(last)


def true_derivative(name, point, path):
    return (of_quantile if name.endswith("inv") else of_tail)(name, tuple(point), path)
