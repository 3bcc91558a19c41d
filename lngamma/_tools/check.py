"""One region of one function, with its limit."""

from __future__ import annotations

import importlib
import zlib
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from .sampling import Array, Sampler

EPS = 2.0**-52
ULPS = 0.6  # the limit on the real line
Floor = float | Callable[..., float]  # or a function of the arguments
Regions = dict[str, Callable[[Sampler], Any]]


class Check(NamedTuple):
    """The error is |got − exact|/max(|exact|, floor), in eps or plain, or it is in units of the last place.

    Of a "complex step" only the imaginary part is judged. Near a zero of the derivative, its error is relative
    to the step times the function, or times `flat_size` if that is less. `times_log` names the function's logarithm,
    if the limit grows with the size of that.
    """

    function: str
    region: str
    limit: float
    draw: Callable[[Sampler], Any]
    floor: Floor = 0.0
    in_ulps: bool = False
    flat_size: float = 1.0
    times_log: str = ""

    @property
    def is_quad(self) -> bool:
        return self.function.startswith("quad.")

    @property
    def is_step(self) -> bool:
        return self.region.startswith("complex step")

    @property
    def name(self) -> str:
        return self.function.rpartition(".")[2]

    def floor_at(self, *point: complex) -> float:
        return self.floor(*point) if callable(self.floor) else self.floor

    @property
    def unit(self) -> Literal["", "eps", "ulp"]:
        return "" if self.is_quad else "ulp" if self.in_ulps else "eps"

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


def within(limit: float, regions: Regions, floor: Floor = 0.0, prefix: str = "") -> Iterator[Check]:
    return (Check(prefix, region, limit, draw, floor) for region, draw in regions.items())


def nearest(regions: Regions, floor: Floor = 0.0) -> Iterator[Check]:
    return (check._replace(in_ulps=True) for check in within(ULPS, regions, floor))
