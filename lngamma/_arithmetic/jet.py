"""Truncated Taylor series in several variables. A formula that runs on them gives its own derivatives."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from math import factorial
from operator import sub

from .number import Number, Operand, fma
from .real import ZERO, Real

Orders = tuple[int, ...]  # one for each variable


def up_to(orders: Orders) -> list[Orders]:
    """Each comes after all those below it."""
    return list(product(*(range(order + 1) for order in orders)))


class Jet(Number):
    """Its coefficients are real, and are rounded to doubles. Comparisons look at the constant one."""

    rank = 3

    def __init__(self, orders: Orders, terms: dict[Orders, Operand]) -> None:
        given = {each: c.rounded if isinstance(c, Number) else c for each, c in terms.items()}
        self.orders, self.terms = orders, {each: Real.of(given.get(each, 0)) for each in up_to(orders)}

    @staticmethod
    def variable(orders: Orders, place: int, value: Operand, slope: Operand = 1) -> Jet:
        return Jet(orders, {(0,) * len(orders): value, tuple(int(k == place) for k in range(len(orders))): slope})

    def at(self, value: Operand) -> Jet:
        """With another constant term."""
        return Jet(self.orders, {**self.terms, (0,) * len(self.orders): value})

    def like(self, value: Operand) -> Jet:
        if not isinstance(value, Jet):
            return Jet(self.orders, {}).at(value)
        if value.orders != self.orders:
            raise TypeError(f"jets of the orders {self.orders} and {value.orders} cannot be combined")
        return value

    def map(self, function: Callable[[Real], Number]) -> Number:
        return Jet(self.orders, {each: function(c) for each, c in self.terms.items()})

    @property
    def hi(self) -> Real:
        return next(iter(self.terms.values()))

    def _plus(self, other: Jet) -> Number:
        return Jet(self.orders, {each: c + other.terms[each] for each, c in self.terms.items()})

    def _times(self, other: Jet) -> Number:
        return self._fma(other, self.like(0))

    def _fma(self, factor: Jet, addend: Jet) -> Number:
        terms: dict[Orders, Operand] = dict(addend.terms)
        for each in terms:
            for part in up_to(each):
                terms[each] = fma(self.terms[part], factor.terms[tuple(map(sub, each, part))], terms[each])
        return Jet(self.orders, terms)

    def _over(self, other: Jet) -> Number:
        terms: dict[Orders, Operand] = {}
        inverse = 1 / other.hi
        for each, c in self.terms.items():
            rest: Number = c
            for part in up_to(each)[1:]:
                rest = fma(-other.terms[part], terms[tuple(map(sub, each, part))], rest)
            terms[each] = rest * inverse
        return Jet(self.orders, terms)

    def through(self, coefficients: Sequence[Operand]) -> Jet:
        """A function of it, from that function's Taylor coefficients at its constant term."""
        change, total = self.at(ZERO), self.like(0)
        for coefficient in reversed(coefficients[: sum(self.orders) + 1]):
            total = self.like(fma(total, change, coefficient))
        return total

    def growth(self) -> Jet:
        """Its exponential over that of its constant term."""
        return self.through([Fraction(1, factorial(k)) for k in range(sum(self.orders) + 1)])

    def log_change(self) -> Jet:
        """Its logarithm minus that of its constant term."""
        series = [Fraction((-1) ** (k + 1), k) for k in range(1, sum(self.orders) + 1)]
        return self.like(self / self.hi).through([0, *series])
