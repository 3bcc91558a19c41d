"""Multi-point Padé approximation by a continued fraction (the paper's section 2)."""

from __future__ import annotations

from itertools import zip_longest
from typing import NamedTuple

import gmpy2

from ..errors import Breakdown
from ..precision import Big


class Rational(NamedTuple):
    """A real rational function; coefficients are in ascending powers."""

    numerator: list[Big]
    denominator: list[Big]

    def __call__(self, z: Big) -> Big:
        return horner(self.numerator, z) / horner(self.denominator, z)


def horner(coefficients: list[Big], z: Big) -> Big:
    value: Big = 0
    for coefficient in reversed(coefficients):
        value = value * z + coefficient
    return value


def interpolate(upper_nodes: list[Big], upper_values: list[Big], derivatives: list[Big]) -> Rational:
    """The R of degree [M−1/M] through the values and their conjugates, with R ~ Σ ξ_j z^(−j−1).

    `derivatives` are the ξ_j. With the nodes they must make an even number, 2M, of conditions.
    """
    pairs = list(zip(upper_nodes, upper_values, strict=True))
    pairs += [(z.conjugate(), a.conjugate()) for z, a in pairs if z.imag]
    if (len(pairs) + len(derivatives)) % 2:
        raise ValueError("the nodes and the derivatives must make an even number of conditions")
    if derivatives and not derivatives[0]:
        raise Breakdown("division by zero, as f(0) = 0: fit the tail integral of f, or use n_inf = 0")

    # Each step R_k = a/(1 + (z − node)·R_{k+1}) removes one node. With u = 1/z,
    # R_k is u·series(u) for even k and series(u) for odd k.
    steps: list[tuple[Big, Big]] = []
    series = list(derivatives)
    while pairs:
        (node, a), *pairs = pairs
        pairs = [(z, (_divide(a, value) - 1) / (z - node)) for z, value in pairs]
        series = _series_quotient(a, series)
        if (power := 1 - len(steps) % 2) < len(series):
            series[power] -= 1
        for k in range(1, len(series)):
            series[k] += node * series[k - 1]
        steps.append((node, a))

    top, bottom = _at_infinity(series, vanishes=len(steps) % 2 == 0)
    for node, a in reversed(steps):
        shifted = _add([0, *top], [-node * c for c in top]) if top else []
        top, bottom = [a * c for c in bottom], _add(bottom, shifted)
    # By the paper's proposition 1 the monic form is real.
    unit = _divide(gmpy2.mpc(1), bottom[-1])
    return Rational([(c * unit).real for c in top], [(c * unit).real for c in bottom])


def _at_infinity(series: list[Big], vanishes: bool) -> tuple[list[Big], list[Big]]:
    """The Padé approximant of u·series(u), or of series(u), as polynomials in z = 1/u."""
    constant = 0 if vanishes else series[0]
    series, levels = series if vanishes else series[1:], []
    while series:
        levels.append(series[0])
        series = _series_quotient(series[0], series)[1:]
    top: list[Big] = []
    bottom: list[Big] = [gmpy2.mpc(1)]
    for d in reversed(levels):
        top, bottom = [0, *(d * c for c in bottom)], _add(bottom, top)
    top = _add(top, [constant * c for c in bottom])[::-1]
    return top[:-1] if vanishes else top, bottom[::-1]


def _series_quotient(a: Big, series: list[Big]) -> list[Big]:
    """The power series a/series(u), to the same length."""
    result: list[Big] = []
    for k in range(len(series)):
        known = sum(result[i] * series[k - i] for i in range(k))
        result.append(_divide(-known if k else a, series[0]))
    return result


def _add(p: list[Big], q: list[Big]) -> list[Big]:
    return [a + b for a, b in zip_longest(p, q, fillvalue=0)]


def _divide(a: Big, b: Big) -> Big:
    if b == 0:  # a complex zero of gmpy2 is not false
        raise Breakdown(
            "division by zero in the continued fraction: the function may be a shorter sum, "
            "so lower the number of terms, or change A or B"
        )
    return a / b
