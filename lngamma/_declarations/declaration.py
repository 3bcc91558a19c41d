"""A public function's arguments and text, from which its docstrings, type stubs and page in the manual are made."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Literal, NamedTuple


class Parameter(NamedTuple):
    name: str
    text: str
    kind: Literal["", "integer", "shape", "probability", "fixed"] = ""  # a picture does not vary a "fixed" one


class Declaration(NamedTuple):
    formula: str  # as in `Recipe`
    signatures: tuple[str, ...]
    summary: str
    definition: str
    parameters: tuple[Parameter, ...]
    returns: str
    accuracy: str
    see_also: str  # names, with spaces between them
    references: tuple[str, ...]
    example: str
    jax: str = ""  # the arguments' names in jax.scipy.special, where they are not ours
    torch: str = ""  # likewise in torch.special, where they are not its usual ones
    twice_only: str = ""  # the arguments in which only first and second derivatives are offered, counted together

    @property
    def name(self) -> str:
        """The formula's own name tells a function of `lngamma.sums` from its namesake."""
        return self.formula.partition(":")[2].removeprefix("sums_")

    @property
    def public_names(self) -> list[str]:
        return [self.name, *["psi"] * (self.name == "digamma")]

    @property
    def is_incomplete(self) -> bool:
        """Whether it is an incomplete gamma or beta function, or an inverse of one."""
        return any(parameter.kind == "shape" for parameter in self.parameters)

    @property
    def is_quantile(self) -> bool:
        return self.parameters[-1].kind == "probability"

    @property
    def takes_complex(self) -> list[bool]:
        return [any(signature[k] == "D" for signature in self.signatures) for k in range(len(self.parameters))]

    @property
    def variable(self) -> int | None:
        """The place of the complex argument that a picture varies: the last that is not fixed."""
        places = [k for k, each in enumerate(self.parameters) if self.takes_complex[k] and each.kind != "fixed"]
        return max(places, default=None)

    @property
    def limited(self) -> list[bool]:
        """For each argument, whether it counts towards the limit of two derivatives."""
        names = self.twice_only.split()
        return [self.is_quantile or each.kind == "shape" or each.name in names for each in self.parameters]

    def names(self, library: str = "numpy") -> list[str]:
        """Of the arguments, as the users of that library expect them."""
        if library == "torch":
            return (self.torch or ["input", "input other", "a b input"][len(self.parameters) - 1]).split()
        return self.jax.split() if library == "jax" and self.jax else [parameter.name for parameter in self.parameters]

    def docstring(self, library: str = "numpy") -> str:
        """In NumPy's style. A framework's has no example, as that is written for the ufunc."""
        array = {"numpy": "array_like", "jax": "jax.Array or number", "torch": "Tensor or number"}[library]
        arguments = [
            (f"{name} : {array}", own.text + f" It is {own.name} in the definition." * (name != own.name))
            for name, own in zip(self.names(library), self.parameters, strict=True)
        ]
        if library != "jax":
            arguments.append(
                (f"out : {'Tensor' if library == 'torch' else 'ndarray'}, optional", "Receives the result.")
            )
        result = {"numpy": "scalar or ndarray", "jax": "jax.Array", "torch": "Tensor"}[library]
        sections = {
            "Parameters": _entries(arguments),
            "Returns": _entries([(result, self.returns)]),
            "See Also": ", ".join(self.see_also.split()),
            "Notes": inspect.cleandoc(self.accuracy) + "\n" + UNITS,
            "References": "\n".join(f".. [{k}] {_indented(text, 7)}" for k, text in enumerate(self.references, 1)),
            "Examples": inspect.cleandoc(self.example) * (library == "numpy"),
        }
        parts = [f"{title}\n{'-' * len(title)}\n{text}" for title, text in sections.items() if text]
        return "\n\n".join([self.summary, f"::\n\n    {_indented(self.definition, 4)}", *parts])


UNITS = "An ulp is the spacing of doubles at the result, and eps is a relative error of 2⁻⁵²."


def _indented(text: str, spaces: int) -> str:
    return inspect.cleandoc(text).replace("\n", "\n" + " " * spaces)


def _entries(entries: Sequence[tuple[str, str]]) -> str:
    return "\n".join(f"{head}\n    {_indented(text, 4)}" for head, text in entries)
