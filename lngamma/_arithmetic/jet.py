"""Truncated Taylor series in several variables. A formula that runs on them gives its own derivatives."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import factorial, prod
from operator import sub
from typing import Self

from .number import Number, Operand, common, fma
from .real import ZERO, Real

Orders = tuple[int, ...]  # one for each variable


def up_to(orders: Orders) -> list[Orders]:
    """Each comes after all those below it."""
    return list(product(*(range(order + 1) for order in orders)))


class Jet(Number):
    """Its coefficients are real, and are rounded to doubles. Comparisons look at the constant one."""

    rank = 3

    def __init__(self, orders: Orders, terms: Mapping[Orders, Operand]) -> None:
        held = self._held([terms.get(each, 0) for each in up_to(orders)])
        self.orders, self.terms = orders, dict(zip(up_to(orders), held, strict=True))

    @staticmethod
    def _held(coefficients: Sequence[Operand]) -> list[Number]:
        return [Real.of(c.rounded if isinstance(c, Number) else c) for c in coefficients]

    @classmethod
    def variable(cls, orders: Orders, place: int, value: Operand, slope: Operand = 1) -> Self:
        return cls(orders, {(0,) * len(orders): value, tuple(int(k == place) for k in range(len(orders))): slope})

    def at(self, value: Operand) -> Jet:
        """With another constant term."""
        return type(self)(self.orders, {**self.terms, (0,) * len(self.orders): value})

    def holding(self, other: Number) -> Number:
        return self

    def like(self, value: Operand) -> Jet:
        if not isinstance(value, Jet):
            return type(self)(self.orders, {}).at(value)
        if value.orders != self.orders or type(value) is not type(self):
            raise TypeError(f"jets of other orders or kinds cannot be combined: {self.orders} and {value.orders}")
        return value

    def map(self, function: Callable[[Real], Number]) -> Number:
        return self.termwise(lambda c: c.map(function))

    def termwise(self, function: Callable[[Number], Number]) -> Jet:
        return type(self)(self.orders, {each: function(c) for each, c in self.terms.items()})

    @property
    def constant(self) -> Number:
        return next(iter(self.terms.values()))

    @property
    def hi(self) -> Real:
        return self.constant.hi

    @property
    def derivative(self) -> Number:
        """That of the jet's own orders."""
        count = prod(map(factorial, self.orders))
        return self.terms[self.orders] * count if count > 1 else self.terms[self.orders]

    def _plus(self, other: Jet) -> Number:
        return type(self)(self.orders, {each: c + other.terms[each] for each, c in self.terms.items()})

    def _times(self, other: Jet) -> Number:
        return self._fma(other, self.like(0))

    def _fma(self, factor: Jet, addend: Jet) -> Number:
        terms: dict[Orders, Operand] = dict(addend.terms)
        for each in terms:
            for part in up_to(each):
                terms[each] = fma(self.terms[part], factor.terms[tuple(map(sub, each, part))], terms[each])
        return type(self)(self.orders, terms)

    def _over(self, other: Jet) -> Number:
        terms: dict[Orders, Operand] = {}
        inverse = 1 / other.constant
        for each, c in self.terms.items():
            rest: Number = c
            for part in up_to(each)[1:]:
                rest = fma(-other.terms[part], terms[tuple(map(sub, each, part))], rest)
            terms[each] = rest * inverse
        return type(self)(self.orders, terms)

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
        return self.like(self / self.constant).through([0, *series])


class WideJet(Jet):
    """Its coefficients keep their imaginary and low parts, which costs many times the operations."""

    @staticmethod
    def _held(coefficients: Sequence[Operand]) -> list[Number]:
        return common(*coefficients, ZERO)[:-1]

    def holding(self, other: Number) -> Number:
        return self.like(other)

    def like(self, value: Operand) -> Jet:
        if not isinstance(value, Jet):
            return WideJet(self.orders, {(0,) * len(self.orders): common(value, self.constant)[0]})
        return super().like(value).termwise(lambda c: common(c, self.constant)[0])

    @property
    def on_the_line(self) -> Real:
        return self.constant.on_the_line

    @property
    def re(self) -> Number:
        raise TypeError("a wide jet is not split into parts; take those of `constant_of(jet)`")

    @property
    def im(self) -> Number:
        return self.re

    def conjugate(self) -> Number:
        return self.termwise(lambda c: c.conjugate())

    @property
    def rounded(self) -> Number:
        return self.termwise(lambda c: c.rounded)

    @property
    def precision(self) -> str:
        return self.constant.precision

    @property
    def size(self) -> Number:
        return self.constant.size


def constant_of(value: Number) -> Number:
    """A jet's constant term, or any other number itself."""
    return value.constant if isinstance(value, Jet) else value
