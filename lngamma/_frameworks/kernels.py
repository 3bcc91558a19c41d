"""The compiled functions that a framework calls: the family, and two that only its derivatives need."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import _catalogue
from .rules import RULES

polygamma_difference = _catalogue.declare(
    "derivatives:polygamma_difference", ("ddd->d", "dDD->D", "fff->f", "fFF->F"), module=__name__
)
stirling_derivative = _catalogue.declare(
    "derivatives:stirling_derivative", ("dd->d", "dD->D", "ff->f", "fF->F"), module=__name__
)


class Kernel(NamedTuple):
    name: str
    ufunc: np.ufunc

    @property
    def is_whole(self) -> list[bool]:
        """For each argument, whether it is an order or a dimension, which has no part in the result's type."""
        return [rule is None for rule in RULES[self.name]]

    def signature(self, code: str) -> str:
        """For a result with this type code of NumPy's."""
        signature = "".join(code.lower() if whole else code for whole in self.is_whole) + "->" + code
        if signature not in self.ufunc.types:
            raise TypeError(f"{self.name} takes only real arguments")
        return signature

    def check(self, are_complex: list[bool]) -> None:
        if len(are_complex) != self.ufunc.nin:
            raise TypeError(f"{self.name} takes {self.ufunc.nin} arguments, not {len(are_complex)}")
        for place, (whole, is_complex) in enumerate(zip(self.is_whole, are_complex, strict=True), 1):
            if whole and is_complex:
                raise TypeError(f"argument {place} of {self.name} is a whole number, and cannot be complex")
        self.signature("D" if any(are_complex) else "d")

    def no_gradient(self, place: int) -> TypeError:
        return TypeError(f"{self.name} has no gradient in argument {place + 1}, which is a whole number")

    @property
    def summary(self) -> str:
        """The ufunc's description, without its signature and its examples."""
        return (self.ufunc.__doc__ or "").partition("\n\n")[2].partition("Examples")[0].strip()


_UFUNCS = _catalogue.FAMILY | {ufunc.__name__: ufunc for ufunc in (polygamma_difference, stirling_derivative)}
KERNELS = {name: Kernel(name, ufunc) for name, ufunc in _UFUNCS.items()}
