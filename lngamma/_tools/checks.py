"""Every function's regions and error limits. `lngamma verify`, the tests and the docs all read them here."""

from __future__ import annotations

import importlib
import zlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

EPS = 2.0**-52
Array = NDArray[Any]


class Sampler:
    """Random points of the shapes that the regions have."""

    def __init__(self, rng: np.random.Generator, count: int) -> None:
        self.rng, self.count = rng, count

    def line(self, low: float, high: float) -> Array:
        return self.rng.uniform(low, high, self.count)

    def among(self, *values: complex) -> Array:
        return self.rng.choice(values, self.count)

    def whole(self, low: int, high: int) -> Array:
        return self.among(*map(float, range(low, high + 1)))

    def sizes(self, low: float, high: float) -> Array:
        """Spread evenly over the decades between two powers of ten."""
        return 10 ** self.line(low, high)

    def signed(self, low: float, high: float) -> Array:
        return self.among(-1, 1) * self.sizes(low, high)

    def around(self, low: float, high: float) -> Array:
        return self.sizes(low, high) * np.exp(1j * self.line(-np.pi, np.pi))

    def box(self, left: float, right: float, height: float) -> Array:
        return self.line(left, right) + 1j * self.line(-height, height)

    def cut(self) -> Array:
        points = self.line(-80, 0).astype(complex)
        points.imag = self.among(0.0, -0.0)
        return points

    def seams(self) -> Array:
        """Both sides of every line and circle on which the formulas change."""
        upright = self.among(-4, -3, -2.5, -0.5, 0.5, 1.5, 3.5, 5) + 1j * self.line(-9, 9)
        level = self.line(-9, 9) + 1j * self.among(-12, -6, -3, -2, 2, 3, 6, 12)
        circle = self.among(0, 1, 2) + 8 * self.around(0, 0)
        return np.choose(self.rng.integers(3, size=self.count), [upright, level, circle]) + self.around(-15, -2)


class Check(NamedTuple):
    """The error is |got − exact|/max(|exact|, floor), in eps, or plain for the quad functions."""

    function: str
    region: str
    limit: float
    draw: Callable[[Sampler], Any]
    floor: float = 0.0

    @property
    def is_quad(self) -> bool:
        return self.function.startswith("quad.")

    @property
    def name(self) -> str:
        return self.function.removeprefix("quad.")

    @property
    def unit(self) -> float:
        return 1.0 if self.is_quad else EPS

    def arguments(self, count: int, seed: int) -> tuple[Array, ...]:
        """For a quad function they are (hi, lo), and half of the low parts are not zero."""
        sampler = Sampler(np.random.default_rng([seed, zlib.crc32(self.region.encode())]), count)
        drawn = self.draw(sampler)
        if self.is_quad:
            return drawn, drawn * sampler.among(0, 1) * sampler.signed(-30, -16.5)
        return drawn if isinstance(drawn, tuple) else (drawn,)


def function_named(name: str) -> Any:
    """A public function, such as "gamma" or "quad.loggamma"."""
    module, _, attribute = f"lngamma.{name}".rpartition(".")
    return getattr(importlib.import_module(module), attribute)


_PLANE: dict[str, Callable[[Sampler], Any]] = {
    "plane, to 6": lambda s: s.box(-6, 6, 6),
    "plane, to 30": lambda s: s.box(-30, 30, 30),
    "seams": Sampler.seams,
    "beside 1, 2, 3": lambda s: s.whole(1, 3) + s.around(-16, 0),
    "beside poles": lambda s: s.whole(-60, 0) + s.around(-13, -0.5),
    "on the cut": Sampler.cut,
    "beside the cut": lambda s: -s.sizes(-1, 14) + 1j * s.signed(-30, 1),
    "tiny": lambda s: s.around(-280, -1),
    "large": lambda s: s.around(1, 20),
    "huge": lambda s: s.around(20, 150),
}
_POSITIVE: dict[str, Callable[[Sampler], Any]] = {
    "real, to 12": lambda s: s.line(0, 12),
    "real, beside 1, 2, 3": lambda s: s.whole(1, 3) + s.signed(-16, -0.1),
    "real, every size": lambda s: s.sizes(-280, 150),
}
_NEGATIVE: dict[str, Callable[[Sampler], Any]] = {
    "real, -20 to 0": lambda s: s.line(-20, 0),
    "real, negative": lambda s: -s.sizes(-5, 10),
}


def _checks() -> Iterator[Check]:
    for function, limit, regions in (
        ("loggamma", 4, _PLANE | _POSITIVE),
        ("logbarnesg", 8, _PLANE | _POSITIVE),
        ("quad.loggamma", 1e-30, _PLANE | _POSITIVE),
        ("quad.logbarnesg", 2e-30, _PLANE | _POSITIVE),
        ("gammaln", 4, _POSITIVE),
        ("gammaln", 8, _NEGATIVE),
        ("barnesgln", 8, _POSITIVE),
        ("barnesgln", 16, _NEGATIVE),
        ("gammasgn", 0, _NEGATIVE),
        ("digamma", 4, _POSITIVE),
        ("digamma", 16, _NEGATIVE | _PLANE),
    ):
        yield from (Check(function, region, limit, draw) for region, draw in regions.items())
    yield Check("loggamma", "subnormal", 4, lambda s: s.around(-322, -305))
    yield Check("loggamma", "to 1e305", 4, lambda s: s.around(150, 305))
    yield Check("logbarnesg", "subnormal", 8, lambda s: s.around(-322, -305))
    for function in ("gamma", "rgamma"):
        yield Check(function, "real, to 170", 4, lambda s: s.line(-170, 170))
        yield Check(function, "plane, to 100", 8, lambda s: s.box(-100, 100, 100))
        for region in ("plane, to 6", "seams", "beside poles", "tiny"):
            yield Check(function, region, 8, _PLANE[region])
    yield Check("barnesg", "real, to 25", 16, lambda s: s.line(-25, 25))
    yield Check("barnesg", "plane, to 12", 16, lambda s: s.box(-12, 12, 12))
    yield Check("polygamma", "real, n to 30", 16, lambda s: (s.whole(1, 30), s.sizes(-4, 6)))
    yield Check("polygamma", "right, n to 12", 16, lambda s: (s.whole(1, 12), s.box(0.5, 30, 30)))
    yield Check("polygamma", "plane, n to 6", 16, lambda s: (s.whole(1, 6), s.box(-20, 20, 8)), floor=1)
    yield Check("gamma_ratio", "Mellin line", 16, _mellin_line)
    yield Check("gamma_ratio", "close pair", 16, lambda s: (x := s.signed(0, 12), x + s.line(-5, 5)))
    yield Check("poch", "real", 16, lambda s: (s.signed(-3, 12), s.line(-10, 10)))
    yield Check("poch", "complex", 16, lambda s: (s.around(-2, 10), s.box(-5, 5, 5)))
    yield Check("beta", "real", 16, lambda s: (s.signed(-3, 10), s.signed(-3, 1.3)))
    yield Check("beta", "complex", 16, lambda s: (s.around(-2, 10), s.box(-10, 10, 10)))
    yield Check("betaln", "real", 16, lambda s: (s.sizes(-3, 20), s.sizes(-3, 20)), floor=1)
    yield Check("betaln", "complex", 16, lambda s: (s.around(-2, 10), s.box(-20, 20, 20)), floor=1)


def _mellin_line(s: Sampler) -> tuple[Array, Array]:
    t = s.signed(-1, 10)
    return s.line(-3, 3) + 1j * t, s.line(-3, 3) - 1j * t


CHECKS = list(_checks())
FUNCTIONS = list(dict.fromkeys(check.name for check in CHECKS))
QUAD_FUNCTIONS = list(dict.fromkeys(check.name for check in CHECKS if check.is_quad))
