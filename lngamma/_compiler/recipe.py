"""What a ufunc is made from. Reading a recipe imports no formula and no table."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple


class Recipe(NamedTuple):
    # "module:function" in `_functions`. If it takes the keyword `single`, that says whether the result is 32-bit.
    formula: str
    signatures: tuple[str, ...]  # as in `numpy.ufunc.types`, in the order in which NumPy tries them
    draft: Callable[..., Any] | None = None  # a formula that is in no module yet, and whose code is not cached

    @property
    def arity(self) -> tuple[int, int]:
        inputs, outputs = self.signatures[0].split("->")
        return len(inputs), len(outputs)
