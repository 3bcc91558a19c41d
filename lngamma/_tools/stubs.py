"""Writes the type stubs in `_stubs/` from the declarations: `python -m lngamma._tools.stubs`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._declarations import DECLARATIONS, sums
from .._declarations.declaration import Declaration

FOLDER = Path(__file__).parents[1] / "_stubs"
HEAD = "# Written by `make stubs` from lngamma/_declarations. Do not edit.\n"
UFUNC_IMPORTS = """# mypy: disable-error-code="misc,override,overload-overlap,overload-cannot-match"
from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
"""
FRAMEWORK_IMPORTS = {
    "jax": "from jax import Array as _Array\nfrom jax.typing import ArrayLike as _ArrayLike\n",
    "torch": "from torch import Tensor as _Tensor\n",
}


def _quoted(text: str, spaces: int) -> str:
    return textwrap.indent(f'"""{text}\n"""', " " * spaces)


def _overloads(each: Declaration) -> Iterator[tuple[list[str], str, str]]:
    """The types of the arguments, of the options and of the result."""
    yield ["float"] * len(each.parameters), "", "np.float64"
    numbers = ["complex" if is_complex else "float" for is_complex in each.takes_complex]
    if "complex" in numbers:
        yield numbers, "", "np.complex128"
    for place in range(len(numbers)):  # one array among numbers makes an array
        arrays = [f"NDArray[Any] | Sequence[{n}]" + f" | {n}" * (k != place) for k, n in enumerate(numbers)]
        yield arrays, "", "NDArray[Any]"
    yield ["ArrayLike"] * len(numbers), ", out: Any = None, *, where: ArrayLike = True, **kwargs: Any", "Any"


def _ufunc(each: Declaration, names: Iterable[str]) -> str:
    kind, text = f"_{each.name}", each.docstring()
    lines = [f"class {kind}(np.ufunc):"]
    for k, (types, options, result) in enumerate(_overloads(each)):
        arguments = ", ".join(f"{name}: {given}" for name, given in zip(each.names(), types, strict=True))
        body = " ..." if k else "\n" + _quoted(text.partition("\n\nReturns\n")[0], 8)
        lines += ["    @overload", f"    def __call__(self, {arguments}, /{options}) -> {result}:{body}"]
    return "\n".join(lines) + "".join(f"\n\n{name}: {kind}\n{_quoted(text, 0)}" for name in names)


def _of_framework(each: Declaration, library: str, name: str) -> str:
    numbers = ["complex" if is_complex else "float" for is_complex in each.takes_complex]
    types = ["_ArrayLike" if library == "jax" else f"_Tensor | {number}" for number in numbers]
    names, text = each.names(library), _quoted(each.docstring(library), 4)
    ending = ") -> _Array:" if library == "jax" else ", *, out: _Tensor | None = None) -> _Tensor:"

    def signature(names: list[str]) -> str:
        return f"def {name}({', '.join(f'{n}: {given}' for n, given in zip(names, types, strict=True))}{ending}"

    if library == "jax" and each.is_quantile and names != each.names():
        return f"@_overload\n{signature(names)}\n{text}\n@_overload\n{signature(each.names())}\n{text}"
    return f"{signature(names)}\n{text}"


def stubs() -> dict[str, str]:
    """The text of each file."""
    found = {}
    for module, declarations in (("ufuncs", list(DECLARATIONS.values())), ("sums", list(sums.DECLARATIONS))):
        public = "".join(f'    "{name}",\n' for each in declarations for name in each.public_names)
        found[module] = [UFUNC_IMPORTS, f"__all__ = [\n{public}]", *(_ufunc(e, e.public_names) for e in declarations)]
    for library, imports in FRAMEWORK_IMPORTS.items():
        functions = [_of_framework(each, library, name) for each in DECLARATIONS.values() for name in each.public_names]
        found[library] = ["from typing import overload as _overload\n\n" * (library == "jax") + imports, *functions]
    return {f"{name}.pyi": HEAD + "\n\n".join(part.strip() for part in parts) + "\n" for name, parts in found.items()}


if __name__ == "__main__":
    for file_name, content in stubs().items():
        (FOLDER / file_name).write_text(content, encoding="utf-8", newline="\n")
