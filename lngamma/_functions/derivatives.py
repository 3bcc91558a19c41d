"""Every function's partial derivatives, for JAX and PyTorch. `poch_by_2_1` is that of order 2 in z and 1 in m."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .._arithmetic import Complex, Number, Orders, cases, select, widened
from .._elementary.constants import LN_2PI, NAN
from .._elementary.graded import renormalised
from .._kernels.derivatives.barnes import barnes_derivative, log_barnes_derivative
from .._kernels.derivatives.inverse_digamma import inverse_derivative
from .._kernels.derivatives.multigamma import multigamma_derivative
from .._kernels.derivatives.products import Factor, Product, product_derivative
from .._kernels.exponentiated.factored import Factored, factored_gamma
from .._kernels.line.exp_log_gamma import sign_of_gamma
from .._kernels.line.log_gamma import LOGGAMMA
from .._kernels.line.psi import DIGAMMA, TRIGAMMA
from .._kernels.line.regions import on_positive_axis, on_the_line
from .._kernels.ratios.differences import between, difference, is_in_safe_range, log_beta, log_binomial, term
from .._kernels.ratios.limits import halved_on_overflow
from .._kernels.ratios.paired import factored_beta, factored_ratio
from .binom import binomial_inverse, binomial_parts, is_undefined
from .digamma import digamma
from .digammainv import digammainv
from .gamma_upper import gamma_upper_derivative
from .hurwitz_zeta import hurwitz_derivative
from .log_double_gamma import double_gamma_derivative
from .log_minus_digamma import difference_derivative
from .polygamma import polygamma
from .stirling_remainder import remainder_derivative
from .tail_derivatives import (
    beta_quantile_derivative,
    beta_tail_derivative,
    gamma_quantile_derivative,
    gamma_tail_derivative,
)


def _gamma(power: int) -> Product:
    def factored(z: Number) -> Factored:
        found = factored_gamma(widened(z))
        return found if power > 0 else found.inverted()

    return Product((Factor(power, (1,)),), factored, lambda x: term(on_positive_axis(LOGGAMMA, x).scaled(power)))


def _factored_poch(z: Number, m: Number) -> Factored:
    start, step, _ = halved_on_overflow(z, m)
    return factored_ratio(start + step, start, step)


def _factored_beta(a: Number, b: Number) -> Factored:
    x, y, _ = halved_on_overflow(a, b)
    return factored_beta(x, y, x + y)


GAMMA_RATIO = Product(
    (Factor(1, (1, 0)), Factor(-1, (0, 1))),
    lambda a, b: factored_ratio(widened(a), widened(b), widened(a) - b),
    lambda a, b: between("loggamma", b, widened(a) - b, widened(a)),
)
POCH = Product((Factor(1, (1, 1)), Factor(-1, (1, 0))), _factored_poch, partial(difference, "loggamma"))
BETA = Product((Factor(1, (1, 0)), Factor(1, (0, 1)), Factor(-1, (1, 1))), _factored_beta, log_beta)
BINOM = Product(
    (Factor(1, (1, 0), 1), Factor(-1, (0, 1), 1), Factor(-1, (1, -1), 1)),
    lambda n, k: binomial_inverse(n, k).inverted(),
    lambda n, k: log_binomial(n, *binomial_parts(n, k)),
)


def _of_product(whole: Product, is_log: bool = False) -> Callable[..., Number]:
    return lambda orders, *arguments: product_derivative(whole, orders, is_log, *arguments)


def _of_binomial(is_log: bool) -> Callable[..., Number]:
    return lambda orders, n, k: select(is_undefined(n), NAN, product_derivative(BINOM, orders, is_log, n, k))


def _of_digamma_difference(orders: Orders, z: Number, m: Number) -> Number:
    return product_derivative(POCH, (orders[0] + 1, orders[1]), True, z, m)


def _of_log_barnes(orders: Orders, z: Number) -> Number:
    if orders != (1,) or isinstance(z, Complex):
        return log_barnes_derivative(orders[0], z)

    def positive() -> Number:
        return ((widened(z) - 1) * renormalised(on_positive_axis(DIGAMMA, z)) - z + (1 + LN_2PI) / 2).rounded

    return cases((~is_in_safe_range(z), lambda: log_barnes_derivative(1, z)), otherwise=positive)


def _right_of_0(z: Number) -> Number:
    return z if isinstance(z, Complex) else select(z < 0, NAN, z)


def _psi(order: int, z: Number, single: bool) -> Number:
    if order == 0:
        return digamma(z, single=single)
    if order == 1 and not isinstance(z, Complex):
        return on_the_line(TRIGAMMA, z, single)
    return polygamma(z.hi.like(order), z, single=single)


# These take `single` too.
POLYGAMMAS: dict[str, Callable[..., Number]] = {
    "gammaln": lambda orders, x, single: _psi(orders[0] - 1, x, single),
    "loggamma": lambda orders, z, single: _psi(orders[0] - 1, _right_of_0(z), single),
    "digamma": lambda orders, z, single: _psi(orders[0], z, single),
    "polygamma": lambda orders, n, z, single: polygamma(select(n < 0, NAN, n) + orders[1], z, single=single),
}
DERIVATIVES: dict[str, Callable[..., Number]] = {
    "gamma": _of_product(_gamma(1)),
    "rgamma": _of_product(_gamma(-1)),
    "gammasgn": lambda _, x: select(sign_of_gamma(x).is_nan, NAN, 0),
    "logbarnesg": lambda orders, z: _of_log_barnes(orders, _right_of_0(z)),
    "barnesgln": _of_log_barnes,
    "barnesg": lambda orders, z: barnes_derivative(orders[0], z),
    "gamma_ratio": _of_product(GAMMA_RATIO),
    "poch": _of_product(POCH),
    "pochln": _of_product(POCH, is_log=True),
    "digamma_difference": _of_digamma_difference,
    "beta": _of_product(BETA),
    "betaln": _of_product(BETA, is_log=True),
    "binom": _of_binomial(is_log=False),
    "binomln": _of_binomial(is_log=True),
    "multigammaln": multigamma_derivative,
    "digammainv": lambda orders, y: inverse_derivative(orders, digammainv(y)),
    "stirling_remainder": remainder_derivative,
    "log_minus_digamma": difference_derivative,
    "gamma_upper": gamma_upper_derivative,
    "hurwitz_zeta": hurwitz_derivative,
    "log_double_gamma": double_gamma_derivative,
}
for _family, _of_tail, _of_quantile in (
    ("gamma", gamma_tail_derivative, gamma_quantile_derivative),
    ("beta", beta_tail_derivative, beta_quantile_derivative),
):
    for _name, _is_lower in ((f"{_family}inc", True), (f"{_family}incc", False)):
        DERIVATIVES[_name] = partial(_of_tail, _is_lower, False)
        DERIVATIVES[f"log_{_name}"] = partial(_of_tail, _is_lower, True)
        DERIVATIVES[f"{_name}inv"] = partial(_of_quantile, _is_lower)


def product(a: Number, b: Number) -> Number:
    """For the chain rule."""
    return a * b


def __getattr__(key: str) -> Callable[..., Number]:
    name, _, digits = key.partition("_by_")
    if name not in POLYGAMMAS | DERIVATIVES or not digits:
        raise AttributeError(f"module {__name__!r} has no attribute {key!r}")
    orders = tuple(map(int, digits.split("_")))

    def formula(*arguments: Number, single: bool = False) -> Number:
        return (
            POLYGAMMAS[name](orders, *arguments, single)
            if name in POLYGAMMAS
            else DERIVATIVES[name](orders, *arguments)
        )

    return formula
