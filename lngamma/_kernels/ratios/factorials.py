"""Ratios of factorials, good to 30 digits, so that they round as their exact values do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import mul

from ..._arithmetic import (
    DD,
    Mask,
    Number,
    Rows,
    cases,
    exponent,
    iterate,
    maximum,
    minimum,
    rint,
    select,
    split,
    widened,
)
from ..._elementary.constants import LN2
from ..._elementary.extended import LARGEST_EXPONENT, Extended
from ..._elementary.graded import LONG, log, renormalised
from ..._elementary.scaling import is_integer, is_odd, ldexp
from ..._tables import rows_of, table
from .limits import is_real

LAST_FACTORIAL = 1023
LONGEST_PRODUCT = 32  # an integer difference up to this is multiplied out, at any size
PRODUCT_BITS = 1000  # but only while the product stays below 2 to this power
ONLY_INTEGERS = 2.0**53  # from here a ratio of this kind is an integer, and can lie halfway between two doubles
ROUNDING = 2.0**-90  # a ratio this near 1 is 1


def _quotient(a: Extended, b: Extended) -> Extended:
    """These mantissas need no renormalising, which would take a tenth of a ratio's time."""
    return Extended(a.mantissa / b.mantissa, a.log2_scale - b.log2_scale)


def _limited(x: Extended, limit: float) -> Number:
    return minimum(maximum(x.log2_scale, -limit), limit)


def rounded_ratio(x: Extended) -> Number:
    whole = ldexp(renormalised(x.mantissa), _limited(x, LARGEST_EXPONENT))
    assert isinstance(whole, DD)
    return select(whole.is_finite & (whole.size >= ONLY_INTEGERS), whole.hi + rint(whole.lo), whole.hi)


def log_of_exact_ratio(x: Extended) -> Number:
    """Of its absolute value."""
    near = _limited(x, LARGEST_EXPONENT / 2)
    value = (log(abs(renormalised(x.mantissa)), LONG, log2_scale=near) + DD(x.log2_scale - near) * LN2).rounded
    return select(value.size < ROUNDING, 0, value)


@cache
def _factorials() -> Rows:
    values = accumulate(range(1, LAST_FACTORIAL + 1), mul, initial=1)
    return Rows([(*split(Fraction(value, 1 << value.bit_length())), value.bit_length()) for value in values])


def factorial(n: Number) -> Extended:
    high, low, log2_scale = _factorials()[n]
    return Extended(DD(high, low), log2_scale)


@cache
def _logarithms() -> Rows:
    return Rows(rows_of(table("series")["log_factorials"]))


def log_of_factorial(n: Number) -> Number:
    return DD(*_logarithms()[n])


def is_exact_step(start: Number, step: Number) -> Mask:
    """Whether Γ(start + step)/Γ(start) may be a short product, or a ratio of factorials."""
    return is_integer(step) & ((step.size <= LONGEST_PRODUCT) | (is_integer(start) & (start.size < LAST_FACTORIAL)))


def are_integers(a: Number, b: Number) -> Mask:
    return is_integer(a) & is_integer(b)


def is_count(n: Number) -> Mask:
    return is_integer(n) & (n >= 0)


def is_short_product(start: Number, count: Number) -> Mask:
    """Whether `rising` may multiply these factors out."""
    bits = count.hi * (exponent(start.size + 2 * LONGEST_PRODUCT) + 2)
    return is_count(count) & (count <= LONGEST_PRODUCT) & (bits < PRODUCT_BITS)


def rising(start: Number, count: Number) -> Number:
    """start·(start + 1)···(start + count − 1)."""
    product: Number = iterate(
        lambda state: (state[0] * (start + state[1]), state[1] + 1),
        (start.like(1), count.hi.like(0)),
        during=lambda state: state[1] < minimum(count.hi, LONGEST_PRODUCT),
    )[0]
    return product


def has_binomial(k: Number, rest: Number) -> Mask:
    """Whether `binomial` serves. k must be the smaller, if both are integers."""
    return is_count(k) & is_count(rest) & ((k + rest <= LAST_FACTORIAL) | is_short_product(rest, k))


def binomial(k: Number, rest: Number) -> Extended:
    """(k + rest)!/(k!·rest!)."""
    falling: Extended = cases(
        (k + rest > LAST_FACTORIAL, lambda: Extended(rising(rest + 1, k), k.hi.like(0))),
        otherwise=lambda: _quotient(factorial(k + rest), factorial(rest)),
    )
    return _quotient(falling, factorial(k))


def has_factorials(a: Number, b: Number) -> Mask:
    """Whether Γ(a)/Γ(b) is a ratio of tabulated factorials, as it also is at two poles."""
    small = (a.size < LAST_FACTORIAL) & (b.size < LAST_FACTORIAL)
    return is_integer(a.re) & is_integer(b.re) & is_real(a) & is_real(b) & small & ~((a.re > 0) ^ (b.re > 0))


def factorial_ratio(a: Number, b: Number) -> Extended:
    x, y = a.hi, b.hi
    ratio = _quotient(factorial(select(x > 0, x - 1, -y)), factorial(select(x > 0, y - 1, -x)))
    return ratio._replace(mantissa=ratio.mantissa.scaled(select((x <= 0) & is_odd(x - y), -1, 1)))


def integer_beta(a: Number, b: Number) -> tuple[Mask, Callable[[], Extended]]:
    """1/B(a, b) = (a + b − 1)·C(a + b − 2, a − 1). Where poles cancel, B(a, b) = (−1)ᵇ·B(1 − a − b, b)."""
    low, high = select(a.re < b.re, (a.re, b.re), (b.re, a.re))
    other = select(low > 0, widened(low), 1 - (widened(low) + high))
    k, rest = select(other < high, (other - 1, widened(high) - 1), (widened(high) - 1, other - 1))

    def value() -> Extended:
        parity = select((low <= 0) & is_odd(high), -1, 1)
        return _quotient(Extended(widened(parity) / (k + rest + 1), parity.like(0)), binomial(k, rest))

    return has_binomial(k, rest) & is_real(a) & is_real(b) & (rest < ONLY_INTEGERS), value


def at_integer(values: Sequence[float], n: Number) -> Number:
    return Rows([[value] for value in values])[minimum(n - 1, len(values) - 1)][0]


def is_exact_binomial(k: Number, rest: Number) -> Mask:
    """Whether `binomial` may serve these parts, in either order."""
    return are_integers(k, rest) & ((k + rest <= LAST_FACTORIAL) | (minimum(k, rest) <= LONGEST_PRODUCT))
