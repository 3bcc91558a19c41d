"""What a framework calls: a function of the family, or one of its partial derivatives, which is compiled like it."""

from __future__ import annotations

import inspect
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import compress

import numpy as np

from .. import _catalogue
from .._compiler.loading import loop_address
from .._compiler.recipe import Recipe
from .._compiler.ufuncs import make_ufunc
from .._declarations import DECLARATIONS
from .._declarations.common import REAL_PAIR
from .._declarations.declaration import Declaration

MOST_OPERANDS = 4  # with the result
SAME_AS = {"gammaln_by_1": "digamma"}  # which saves a compile


@dataclass(frozen=True, eq=False)
class Kernel:
    name: str
    orders: tuple[int, ...]  # of the derivative in each argument

    @property
    def declaration(self) -> Declaration:
        return DECLARATIONS[self.name]

    @cached_property
    def key(self) -> str:
        """Exported models hold it, so it must keep its meaning."""
        return "_".join([self.name, "by", *map(str, self.orders)]) if any(self.orders) else self.name

    @cached_property
    def recipe(self) -> Recipe:
        own = _catalogue.RECIPES[self.name]
        return own._replace(formula=f"derivatives:{self.key}") if any(self.orders) else own

    @cached_property
    def ufunc(self) -> np.ufunc:
        return make_ufunc(self.key, self.recipe) if any(self.orders) else _catalogue.FAMILY[self.name]

    @cached_property
    def is_integer(self) -> list[bool]:
        """For each argument, whether it is an order or a dimension, which has no part in the result's type."""
        return [parameter.kind == "integer" for parameter in self.declaration.parameters]

    @cached_property
    def stays_real(self) -> list[bool]:
        """For each argument, whether it is real also where another is complex."""
        takes_complex = self.declaration.takes_complex
        return [any(takes_complex) and not each for each in takes_complex]

    @cache  # noqa: B019 (kernels are kept anyway)
    def by(self, place: int) -> Kernel:
        """The derivative in one more argument."""
        if self.is_integer[place]:
            raise TypeError(f"{self.name} has no gradient in argument {place + 1}, which is a whole number")
        orders = tuple(order + (k == place) for k, order in enumerate(self.orders))
        if sum(compress(orders, limited := self.declaration.limited)) > 2:
            where = " in its shapes" if self.declaration.is_incomplete else f" in {self.declaration.twice_only}"
            raise NotImplementedError(f"{self.name} has only first and second derivatives{where * (not all(limited))}")
        return _kernel(self.name, orders)

    def signature(self, code: str) -> str:
        """For a result with this type code of NumPy's."""
        signature = "".join(code.lower() if is_real else code for is_real in self.stays_real) + "->" + code
        if signature not in self.recipe.signatures:
            raise TypeError(f"{self.name} takes only real arguments")
        return signature

    def loop(self, code: str) -> int:
        return loop_address(self.recipe, self.signature(code))

    def check(self, are_complex: list[bool]) -> None:
        for place, is_complex in enumerate(are_complex):
            if is_complex and self.stays_real[place]:
                kind = "a whole number" if self.is_integer[place] else "real"
                raise TypeError(f"argument {place + 1} of {self.name} is {kind}, and cannot be complex")
        self.signature("D" if any(are_complex) else "d")


class _Product(Kernel):
    @cached_property
    def recipe(self) -> Recipe:
        return Recipe("derivatives:product", REAL_PAIR)

    @cached_property
    def is_integer(self) -> list[bool]:
        return [False, False]

    @cached_property
    def stays_real(self) -> list[bool]:
        return [False, False]

    @cached_property
    def ufunc(self) -> np.ufunc:
        return np.multiply


PRODUCT = _Product("product", (0, 0))


@cache
def _kernel(name: str, orders: tuple[int, ...]) -> Kernel:
    found = Kernel(name, orders)
    return named(SAME_AS[found.key]) if found.key in SAME_AS else found


@cache
def named(key: str) -> Kernel:
    """The kernel with this key, which may come from a file."""
    if key == PRODUCT.key:
        return PRODUCT
    match = re.fullmatch(r"([a-z_]+?)(?:_by((?:_\d\d?)+))?", key)
    function = _catalogue.FAMILY.get(match[1]) if match else None
    orders = [int(order) for order in match[2].split("_")[1:]] if match and match[2] else []
    if not match or not function or len(orders) not in (0, function.nin):
        raise ValueError(f"this version of lngamma has no function or derivative {key!r}")
    kernel = _kernel(match[1], (0,) * function.nin)
    for place, order in enumerate(orders):
        for _ in range(order):
            kernel = kernel.by(place)
    return kernel


def parameters(names: Sequence[str], *keywords: str) -> inspect.Signature:
    """Of a function with these arguments, and keywords whose default is None."""
    make = inspect.Parameter
    required = [make(name, make.POSITIONAL_OR_KEYWORD) for name in names]
    return inspect.Signature([*required, *(make(name, make.KEYWORD_ONLY, default=None) for name in keywords)])
