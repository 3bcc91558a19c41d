"""What a ufunc is made from. Reading a recipe imports no formula and no table."""

from __future__ import annotations

from typing import NamedTuple


class Recipe(NamedTuple):
    formula: str  # "module:function", under the package
    signatures: tuple[str, ...]  # as in `numpy.ufunc.types`, in the order in which NumPy tries them

    @property
    def arity(self) -> tuple[int, int]:
        inputs, outputs = self.signatures[0].split("->")
        return len(inputs), len(outputs)
