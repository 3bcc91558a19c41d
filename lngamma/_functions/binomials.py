"""Binomial coefficients of real arguments, and their logarithms."""

from __future__ import annotations

from .._arithmetic import Mask, Number, cases, select, widened
from .._elementary.constants import INF, NAN
from .._elementary.scaling import is_whole, ldexp
from . import precise, whole
from .factored import Factored, factored_beta
from .quick import quickly
from .ratios import log_of_limit, logarithm, with_limits
from .regions import is_pole

BILINEAR = 2.0**-29  # where k and n − k are both this small, ln C is their product times a second derivative


def _parts(n: Number, k: Number) -> tuple[Number, Number]:
    """k and n − k, the smaller in size first. If that overflows, so does the result, or it underflows."""
    rest = select((n - k).is_finite, widened(n) - k, n)
    first, second = select(rest.size < k.size, (rest, k), (k, rest))
    return first, second


def _inverse(n: Number, k: Number) -> Factored:
    """1/C(n, k). The 1 in each argument is not added before the distance to a pole is known."""
    return factored_beta(*_parts(n, k), widened(n), shift=1)


def _limit(n: Number, k: Number) -> Number:
    power = select(k > 0, INF, select(k < 0, 0, 1))  # nᵏ/k!
    return select(k.is_finite, select(n > 0, power, NAN), select(n.is_finite & (n > -1), 0, NAN))


def _is_undefined(n: Number) -> Mask:
    """As in SciPy. The limit at a negative whole n depends on the direction."""
    return is_pole(n) & (n < 0)


def _factors(n: Number, k: Number) -> tuple[list[Number], list[Number]]:
    return [n + 1], [k + 1, n - k + 1]


def binom(n: Number, k: Number, *, single: bool = False) -> Number:
    def by_product() -> Number:
        mantissa, twos = whole.factorial(k)
        return ldexp((whole.rising(widened(n) - k + 1, k) / mantissa).rounded, -twos)

    def by_logarithms() -> Number:
        inverse = _inverse(n, k)
        return select(inverse.poles > 0, 0, inverse.reciprocal())

    def general() -> Number:
        parts = _parts(n, k)
        value = cases(
            (whole.has_binomial(*parts), lambda: whole.binomial(*parts).value()),
            (whole.is_short(n, k) & ~is_whole(n), by_product),
            otherwise=by_logarithms,
        )
        return with_limits(n, k, select(_is_undefined(n), NAN, value), _limit)

    return quickly(_factors, (n, k), general, is_log=False, single=single)


def binomln(n: Number, k: Number, *, single: bool = False) -> Number:
    def general() -> Number:
        small, large = _parts(n, k)

        def differences() -> Number:
            return precise.loggamma_difference(large + 1, small) - precise.loggamma_difference(small.like(1), small)

        def precisely() -> Number:
            middle = widened(n).scaled(0.5) + 1
            return cases(
                (large.size < BILINEAR, lambda: small * large * precise.trigamma(middle)), otherwise=differences
            )

        def by_logarithms() -> Number:
            inverse = _inverse(n, k)
            ratio = Factored(-inverse.log, 1 / inverse.divisor, -inverse.poles)
            return logarithm(ratio, 1.0, precisely, inverse.poles.equals(0))

        exact = whole.has_binomial(small, large)
        value = cases((exact, lambda: whole.binomial(small, large).logarithm()), otherwise=by_logarithms)
        return with_limits(n, k, select(_is_undefined(n), NAN, value), lambda n, k: log_of_limit(_limit(n, k)))

    return quickly(_factors, (n, k), general, is_log=True, single=single)
