"""Binomial coefficients of real arguments, and their logarithms."""

from __future__ import annotations

from .._arithmetic import Mask, Number, cases, select, widened
from .._elementary.constants import INF, NAN
from .._elementary.scaling import is_integer, ldexp
from .._kernels.exponentiated.factored import Factored
from .._kernels.plane.psi import trigamma_dd
from .._kernels.poles import is_pole
from .._kernels.ratios.cancelling import are_opposed, log_gamma_difference_dd, opposed_beta_dd
from .._kernels.ratios.differences import (
    is_in_safe_range,
    is_short,
    log_binomial,
)
from .._kernels.ratios.factorials import (
    binomial,
    factorial,
    has_binomial,
    is_exact_binomial,
    is_short_product,
    log_of_exact_ratio,
    rising,
    rounded_ratio,
)
from .._kernels.ratios.limits import log_of_limit, with_limits
from .._kernels.ratios.paired import factored_beta, log_of_ratio
from .._kernels.ratios.positive import Ratio, ratio_logarithm, ratio_value

BILINEAR = 2.0**-29  # where k and n − k are both this small, ln C is their product times a second derivative


def binomial_parts(n: Number, k: Number) -> tuple[Number, Number]:
    """k and n − k, the smaller in size first. If that overflows, so does the result, or it underflows."""
    rest = select((n - k).is_finite, widened(n) - k, n)
    first, second = select(rest.size < k.size, (rest, k), (k, rest))
    return first, second


def binomial_inverse(n: Number, k: Number) -> Factored:
    """1/C(n, k). The 1 in each argument is not added before the distance to a pole is known."""
    return factored_beta(*binomial_parts(n, k), widened(n), shift=1)


def _limit(n: Number, k: Number) -> Number:
    power = select(k > 0, INF, select(k < 0, 0, 1))  # nᵏ/k!
    return select(k.is_finite, select(n > 0, power, NAN), select(n.is_finite & (n > -1), 0, NAN))


def is_undefined(n: Number) -> Mask:
    """As in SciPy. The limit at a negative integer n depends on the direction."""
    return is_pole(n) & (n < 0)


def _is_one(n: Number, k: Number) -> Mask:
    return k.equals(0) | k.equals(n)


def _is_in_safe_range(n: Number, k: Number) -> Mask:
    return is_in_safe_range(n) & (is_in_safe_range(k, n - k) | _is_one(n, k))


RATIO = Ratio(
    lambda n, k: ([n + 1], [k + 1, n - k + 1]),
    _is_in_safe_range,
    lambda n, k: log_binomial(n, *binomial_parts(n, k)),
    _is_one,
)


def binom(n: Number, k: Number, *, single: bool = False) -> Number:
    def by_product() -> Number:
        mantissa, log2_scale = factorial(k)
        return ldexp((rising(widened(n) - k + 1, k) / mantissa).rounded, -log2_scale)

    def by_logarithms() -> Number:
        inverse = binomial_inverse(n, k)
        return select(inverse.poles > 0, 0, inverse.reciprocal())

    def general() -> Number:
        parts = binomial_parts(n, k)
        value = cases(
            (has_binomial(*parts), lambda: rounded_ratio(binomial(*parts))),
            (is_short_product(n, k) & ~is_integer(n), by_product),
            otherwise=by_logarithms,
        )
        return with_limits(n, k, select(is_undefined(n), NAN, value), _limit)

    return ratio_value(RATIO, n, k, general, is_exact_binomial(k, n - k), single)


def binomln(n: Number, k: Number, *, single: bool = False) -> Number:
    def general() -> Number:
        small, large = binomial_parts(n, k)

        def differences() -> Number:
            return log_gamma_difference_dd(large + 1, small) - log_gamma_difference_dd(small.like(1), small)

        def near_a_zero() -> Number:
            middle = widened(n).scaled(0.5) + 1
            return cases(
                (large.size < BILINEAR, lambda: small * large * trigamma_dd(middle)),
                (are_opposed(small, large), lambda: -opposed_beta_dd(small, large, widened(n), 1)),
                otherwise=differences,
            )

        def by_logarithms() -> Number:
            inverse = binomial_inverse(n, k)
            ratio = inverse.inverted()
            return log_of_ratio(ratio, 1.0, near_a_zero, inverse.poles.equals(0))

        exact = has_binomial(small, large)
        value = cases((exact, lambda: log_of_exact_ratio(binomial(small, large))), otherwise=by_logarithms)
        return with_limits(n, k, select(is_undefined(n), NAN, value), lambda n, k: log_of_limit(_limit(n, k)))

    return ratio_logarithm(RATIO, n, k, general, (is_short(n, k) | is_short(n, n - k)) & (k > 0) & (k < n), single)
