"""The generated rational sums: the paper's Φ and its derivatives, and the short sums for each region."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import factorial
from operator import mul
from typing import Any

from ._arithmetic import Complex, Number, Operand, fma, fold, low_part, two_sum, widened
from ._elementary.polynomials import polynomials
from ._tables import exact, table

PHI_VALID_FROM = 1.5  # Φ(z − 1) serves ln Γ and ln G for Re z from here
MIDDLE = (
    "loggamma-mid",
    "barnes-mid",
)  # for doubles; a table of their own keeps earlier regions-double.json files valid


def region_sum(name: str, precision: str) -> dict[str, Any]:
    entry: dict[str, Any] = table("regions-middle" if name in MIDDLE else f"regions-{precision}")["sums"][name]
    return entry


def phi_derivatives(w: Number, orders: tuple[int, ...], kernel: str = "") -> list[Number]:
    """These derivatives of Φ(w) = Σ c/(w + λ)², for |w| < 1e75. The kernel's table is by default that of w's precision.

    A conjugate pair is summed with real coefficients, so that a tiny imaginary part of w keeps its digits:
    with u = w + Re λ and N = u² + (Im λ)², its sums Sₚ of powers p obey N·Sₚ₊₁ = 2u·Sₚ − Sₚ₋₁.
    """
    rows = [exact(term["c"] + term["lambda"]) for term in table(f"gamma-kernel-{kernel or w.precision}")["terms"]]
    highest = max(orders) + 2

    def added(totals: tuple[Number, ...], powers: list[Number]) -> tuple[Number, ...]:
        return tuple(total + powers[order + 2] for order, total in zip(orders, totals, strict=True))

    def add(totals: tuple[Number, ...], c: Number, rate: Number) -> tuple[Number, ...]:
        inverse, powers = 1 / (w + rate), [c]
        while len(powers) <= highest:
            powers.append(powers[-1] * inverse)
        return added(totals, powers)

    def add_pair(totals: tuple[Number, ...], s0: Number, cross: Number, a: Number, b_squared: Number) -> Any:
        u = w + a
        inverse = 1 / fma(u, u, b_squared)
        powers = [s0, fma(u, s0, cross) * inverse]
        while len(powers) <= highest:
            powers.append(fma(u.scaled(2), powers[-1], -powers[-2]) * inverse)
        return added(totals, powers)

    pairs = [(2 * c_re, 2 * c_im * b, a, b * b) for c_re, c_im, a, b in rows if b > 0]
    totals = fold(add, (w.like(0),) * len(orders), [row[::2] for row in rows if not row[3]], w.precision)
    totals = fold(add_pair, totals, pairs, w.precision)
    return [total * ((-1) ** order * factorial(order + 1)) for order, total in zip(orders, totals, strict=True)]


def positive_sum(name: str, z: Number) -> Number:
    """Σ c/(z + λ) for a table whose c and λ are all positive, so that nothing cancels. The result is a pair."""
    terms = [(Fraction(t["c"][0]), Fraction(t["lambda"][0])) for t in region_sum(name, z.precision)["terms"]]
    terms.sort(key=lambda term: term[0] / (2 + term[1]))  # smallest first
    height, zero = z.im * z.im, z.re.like(0)

    def add(totals: tuple[Number, Number], c: Operand, rate: Operand) -> tuple[Number, Number]:
        along = z.re + rate
        if not isinstance(z, Complex):
            return totals[0] + c / along, zero
        weight = c / fma(along, along, height)
        return fma(weight, along, totals[0]), totals[1] + weight

    if z.precision == "quad":
        real, weights = fold(add, (zero, zero), terms, z.precision)
    else:  # four short sums round less than a long one
        sums = [reduce(lambda totals, term: add(totals, *term), terms[k::4], (zero, zero)) for k in range(4)]
        real, weights = (two_sum(a + b, c + d) for a, b, c, d in zip(*sums, strict=True))
    return Complex(real, -z.im * weights) if isinstance(z, Complex) else real


def with_zeros(name: str, z: Number, shift: Number, count: int) -> Number:
    """A function with the zeros 1 to `count` at z + shift. Products in doubles would add an ulp."""
    u = widened(z + (shift - 1))
    zeros, total = reduce(mul, [u - k for k in range(count)]), positive_sum(name, z + shift)
    if z.precision == "quad":
        return zeros * total
    (a, a_low), (b, b_low) = (
        (Complex(w.re.hi, w.im.hi), Complex(low_part(w.re), low_part(w.im))) for w in (zeros, total)
    )
    return fma(a, b, fma(a_low, b, a * b_low))


def merged_sum(name: str, z: Number) -> Number:
    """Σ c/(z + λ) over one denominator, for remainders, which are small next to the result.

    The long double-double polynomials would overflow in z, and are taken in 1/z.
    """
    entry = region_sum(name, z.precision)
    numerator, denominator = exact(entry["numerator"]), exact(entry["denominator"])
    if z.precision == "quad":
        top, bottom = polynomials([[*numerator, Fraction(0)][::-1], denominator[::-1]], 1 / z)
    else:
        top, bottom = polynomials([numerator, denominator], z)
    return top / bottom


def continued_sum(name: str, z: Number) -> Number:
    """The same as c/(z + t), in doubles. Its slope then comes mostly from z, and keeps its digits in a complex step."""
    entry = region_sum(name, "double")
    numerator, denominator = exact(entry["numerator"]), exact(entry["denominator"])
    c = numerator[-1] / denominator[-1]
    rest = [c * own - other for own, other in zip(denominator, [Fraction(0), *numerator[:-1]], strict=False)]
    top, bottom = polynomials([rest, numerator], z)
    return c / (z + top / bottom)
