"""The generated rational sums: the paper's Φ and its derivatives, and the short sums for each region."""

from __future__ import annotations

from fractions import Fraction
from math import factorial
from typing import Any

from ._arithmetic import Complex, Number, fma, fold, select
from ._elementary.polynomials import polynomials
from ._tables import exact, table

PHI_VALID_FROM = 1.5  # Φ(z − 1) serves ln Γ and ln G for Re z from here


def region_sum(name: str, precision: str) -> dict[str, Any]:
    entry: dict[str, Any] = table(f"regions-{precision}")["sums"][name]
    return entry


def phi_derivatives(w: Number, orders: tuple[int, ...]) -> list[Number]:
    """These derivatives of Φ(w) = Σ c/(w + λ)², from the gamma kernel's table for w's precision."""
    rows = [exact(term["c"] + term["lambda"]) for term in table(f"gamma-kernel-{w.precision}")["terms"]]

    def add(totals: tuple[Number, ...], c: Number, rate: Number) -> tuple[Number, ...]:
        powers = [1 / (w + rate)]
        while len(powers) < max(orders) + 1:
            powers.append(powers[-1] * powers[0])
        first = c * powers[0]
        return tuple(fma(first, powers[order], total) for order, total in zip(orders, totals, strict=True))

    def add_pair(totals: tuple[Number, ...], *row: Number) -> tuple[Number, ...]:
        c, rate = Complex(*row[:2]), Complex(*row[2:])
        if not isinstance(w, Complex):
            return tuple(total.re for total in add(totals, c.scaled(2), rate))
        # Each pair is summed by itself, so that for a real w its imaginary parts cancel exactly.
        zeros = (w.like(0),) * len(orders)
        halves = add(zeros, c, rate), add(zeros, c.conjugate(), rate.conjugate())
        return tuple(total + (a + b) for total, a, b in zip(totals, *halves, strict=True))

    totals = fold(add, (w.like(0),) * len(orders), [row[::2] for row in rows if not row[3]], w.precision)
    totals = fold(add_pair, totals, [row for row in rows if row[3] > 0], w.precision)
    return [total * ((-1) ** order * factorial(order + 1)) for order, total in zip(orders, totals, strict=True)]


def phi(w: Number) -> Number:
    return select(w.is_finite | w.is_nan, phi_derivatives(w, (0,))[0], 0)


def phi_prime(w: Number) -> Number:
    return select(w.is_finite | w.is_nan, phi_derivatives(w, (1,))[0], 0)


def positive_sum(name: str, z: Number) -> Number:
    """Σ c/(z + λ) for a table whose c and λ are all positive: nothing cancels, so it is good to an ulp or two."""
    terms = [(Fraction(t["c"][0]), Fraction(t["lambda"][0])) for t in region_sum(name, z.precision)["terms"]]
    terms.sort(key=lambda term: term[0] / (2 + term[1]))  # smallest first
    height, zero = z.im * z.im, z.re.like(0)

    def add(totals: tuple[Number, Number], c: Number, rate: Number) -> tuple[Number, Number]:
        along = z.re + rate
        if not isinstance(z, Complex):
            return totals[0] + c / along, zero
        weight = c / fma(along, along, height)
        return fma(weight, along, totals[0]), totals[1] + weight

    real, weights = fold(add, (zero, zero), terms, z.precision)
    return Complex(real, -z.im * weights) if isinstance(z, Complex) else real


def merged_sum(name: str, z: Number) -> Number:
    """Σ c/(z + λ) over one denominator, for remainders, which are small beside the result.

    The long double-double polynomials would overflow in z, and are taken in 1/z.
    """
    entry = region_sum(name, z.precision)
    numerator, denominator = exact(entry["numerator"]), exact(entry["denominator"])
    if z.precision == "quad":
        top, bottom = polynomials([[*numerator, Fraction(0)][::-1], denominator[::-1]], 1 / z)
    else:
        top, bottom = polynomials([numerator, denominator], z)
    return top / bottom
