"""ln |Γ|, Γ, ψ, its first derivatives and ln |G| on the real line, within 0.6 ulp."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, partial
from math import factorial

from .._arithmetic import DD, Number, cases, fma, maximum, minimum, rint, select, widened
from .._elementary import graded as elementary
from .._elementary.constants import INF, LN_2PI, NAN, ZETA_PRIME
from .._elementary.graded import LONG, SHORT, Grade, Scale, graded, plus_small, tidied
from .._elementary.scaling import fraction, is_odd
from . import precise
from .asymptotic import TERMS_BEYOND_TABLES, bernoulli_series, binet_series, digamma_series, stirling
from .line import TINY, Estimate, Line, beside_negative_zeros, mirrored, reach, tabulated, with_zeros

SUBNORMAL_SHIFT = 100  # powers of two that make any tiny number normal
EXP_ERROR = 2.0**-3  # the short rows of ln Γ are this much better than `SHORT_ERROR`


def log_of_size(x: Number, minus: float = 0) -> Number:
    """A long ln |x| − minus, for any finite double but 0."""
    is_tiny = x.size < TINY
    size = abs(x).scaled(select(is_tiny, 2.0**SUBNORMAL_SHIFT, 1))
    return elementary.log(size, LONG, minus, select(is_tiny, -SUBNORMAL_SHIFT, 0))


def _sum(a: Number, b: Number) -> Estimate:
    return Estimate(a + b, None if isinstance(a, DD) else a.size + b.size + 1)


def _far_loggamma(x: Number, grade: Grade) -> Estimate:
    remainder = binet_series(1 / x.hi, TERMS_BEYOND_TABLES[grade])
    return Estimate(stirling(graded(x, grade), elementary.log(x, grade, minus=1), remainder))


def _reflected_loggamma(x: Number, grade: Grade) -> Estimate:
    """ln |Γ(x)| = −ln Γ(1 − x) − ln |sin(πx)/π| (DLMF 5.5.3)."""
    other = mirrored(LOGGAMMA, x, grade)
    return _sum(-other, -elementary.log(elementary.sine(abs(fraction(x)), grade), grade))


def _rare_loggamma(x: Number) -> Number:
    """Out here one FMA rounds x·(ln x − 1), so that nothing overflows before the result."""
    logarithm = tidied(log_of_size(x))
    slope = logarithm - 1
    assert isinstance(slope, DD)
    finite = select(x > 1, fma(x, slope.hi, x * slope.lo), -logarithm)
    return select(x.is_nan, NAN, select((x < -TINY) | x.equals(0) | x.equals(INF), INF, finite))


def _loggamma_zeros(x: Number, value: Number) -> Number:
    return beside_negative_zeros("loggamma", x, x * -2 - 4, value)


LOGGAMMA = Line(
    lambda x, grade: with_zeros(tabulated("loggamma", x, grade)),
    _far_loggamma,
    _reflected_loggamma,
    _rare_loggamma,
    _loggamma_zeros,
)


def exponential(power: Number, grade: Grade, terms: Number) -> Estimate:
    """exp of a sum of tabulated ln Γ, which have this size together."""
    value, scale = elementary.exp(power, grade)
    return Estimate(value, value * fma(terms, EXP_ERROR, 1) if grade == SHORT else None, scale)


@cache
def gamma_power(power: int) -> Line:
    """Γ or 1/Γ, away from the whole numbers. At the tables' end it has long left the range of doubles."""

    def positive(x: Number, grade: Grade, exponent: int = power) -> Estimate:
        logarithm = tabulated("loggamma", x, grade)
        return exponential(logarithm if exponent > 0 else -logarithm, grade, logarithm.size)

    def reflected(x: Number, grade: Grade) -> Estimate:
        value, terms, scale = positive(1 - graded(maximum(x, 1 - reach()[1]), grade), grade, -power)
        factor = elementary.sine(fraction(x), grade).scaled(select(is_odd(rint(x)), -1, 1))
        result = value / factor if power > 0 else value * factor
        return Estimate(result, terms and terms * (result / value), scale)

    def rare(x: Number) -> Number:
        return select(x > 1, INF if power > 0 else 0, 1 / x if power > 0 else x)

    return Line(positive, lambda x, _: Estimate(x.like(INF if power > 0 else 0)), reflected, rare)


def _far_digamma(x: Number, grade: Grade) -> Estimate:
    return Estimate(plus_small(elementary.log(x, grade), -digamma_series(1 / x.hi, TERMS_BEYOND_TABLES[grade])))


def _reflected_digamma(x: Number, grade: Grade) -> Estimate:
    """ψ(x) = ψ(1 − x) − π·cot πx (DLMF 5.5.4)."""
    return _sum(mirrored(DIGAMMA, x, grade), -elementary.cotangent(fraction(x), grade))


def _rare_digamma(x: Number) -> Number:
    return select(x > 1, select(x < INF, log_of_size(x), INF), select(x.size <= TINY, -1 / x, NAN))


def _digamma_zeros(x: Number, value: Number) -> Number:
    return beside_negative_zeros("digamma", x, -x, value, lambda: precise.digamma(widened(x)))


DIGAMMA = Line(
    lambda x, grade: with_zeros(tabulated("digamma", x, grade)),
    _far_digamma,
    _reflected_digamma,
    _rare_digamma,
    _digamma_zeros,
)


def tabulated_polygamma(n: int, x: Number, grade: Grade) -> Estimate:
    return Estimate(tabulated(f"polygamma-{n}", x, grade))


def far_polygamma(n: int, x: Number, grade: Grade) -> Estimate:
    """(−1)ⁿ⁺¹·ψ⁽ⁿ⁾(x)·xⁿ = (n − 1)! + n!/(2x) + ... (DLMF 5.15.9)."""
    inverse = 1 / graded(x, grade)
    rough = inverse.hi
    tail = rough * fma(rough, bernoulli_series(n, rough, TERMS_BEYOND_TABLES[grade]), factorial(n) / 2)
    value = tidied(plus_small(inverse.like(factorial(n - 1)), tail))
    for _ in range(n):
        value *= inverse
    return Estimate(value if n % 2 else -value)


def _reflected_trigamma(x: Number, grade: Grade) -> Estimate:
    """ψ′(x) = π²/sin² πx − ψ′(1 − x) (DLMF 5.15.6). The first term is at least four times the second."""
    other, sine = mirrored(TRIGAMMA, x, grade), elementary.sine(fraction(x), grade)
    return Estimate(1 / (sine * sine) - other)


def _rare_trigamma(x: Number) -> Number:
    gain = 2.0**256  # keeps the square of the reciprocal, and its low part, in range
    inverse = 1 / DD(minimum(maximum(x.size, gain**-2.5), 1) * gain)
    tiny = Scale(x.like(gain), x.like(gain)).times((inverse * inverse).rounded)
    return select(x > 1, 1 / x, select(x > -INF, select(x < -TINY, INF, tiny), NAN))


TRIGAMMA = Line(partial(tabulated_polygamma, 1), partial(far_polygamma, 1), _reflected_trigamma, _rare_trigamma)


def _far_barnes(x: Number, grade: Grade) -> Estimate:
    """In w = x − 1, ln G(x) = (w²/2 − 1/12)·ln w − 3w²/4 + w·ln(2π)/2 + ζ′(−1) + ... (DLMF 5.17.5)."""
    w = graded(x, grade) - 1
    inverse = 1 / w.hi
    tail = inverse * inverse * bernoulli_series(-2, inverse, TERMS_BEYOND_TABLES[grade])
    quadratic = w.scaled(0.5) * w - Fraction(1, 12)
    linear = fma(w, LN_2PI / 2, plus_small(w.like(ZETA_PRIME - Fraction(1, 8)), tail))
    return Estimate(fma(quadratic, elementary.log(w, grade, minus=1.5), linear))


def _reflected_barnes(x: Number, grade: Grade) -> Estimate:
    """ln G(x) = ln G(1 + x) − ln Γ(1 + x) + ln x beside 0. The negative axis needs the dilogarithm."""

    def beside_0() -> Number:
        w = 1 + graded(x, grade)
        return tabulated("barnes", w, grade) - tabulated("loggamma", w, grade) + elementary.log(x, grade)

    return Estimate(cases((x < 0, lambda: NAN if grade == SHORT else _precise_barnes(x)), otherwise=beside_0))


def _precise_barnes(x: Number) -> Number:
    value = precise.logbarnesg(widened(x))
    return select(value.is_finite, value, value.hi)


BARNES = Line(
    lambda x, grade: with_zeros(tabulated("barnes", x, grade)), _far_barnes, _reflected_barnes, _precise_barnes
)
