"""Lets users call the ufuncs inside their own numba code: chooses the signature, and the scalar or the array route."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate, infer, infer_global, make_overload_template
from numba.extending import lower_builtin
from numba.np.numpy_support import as_dtype, from_dtype

from . import jit_arrays, jit_scalars
from .linking import Formula
from .loading import variant_width
from .recipe import Recipe

Link = Callable[[str, str, int], Any]  # as in `Formula`


def _signature(recipe: Recipe, elements: Any) -> str | None:
    """As NumPy chooses: the signature that matches, or else the first to which all arguments cast safely."""
    if not all(isinstance(element, types.Number | types.Boolean) for element in elements):
        return None
    given = [as_dtype(element).char for element in elements]
    fitting = [signature for signature in recipe.signatures if all(map(np.can_cast, given, signature))]
    return min(fitting, key=lambda signature: not signature.startswith("".join(given)), default=None)


def _is_absent(out: Any) -> bool:
    return out is None or isinstance(out, types.NoneType | types.Omitted)


def _implementation(callee: Any, recipe: Recipe, name: str, link: Link, arguments: tuple[Any, ...], out: Any) -> Any:
    if any(map(jit_arrays.is_sequence, arguments)):
        return Formula(name, "any", link).named("sequences", jit_arrays.with_arrays(callee, len(arguments)))
    if not (signature := _signature(recipe, [a.dtype if isinstance(a, types.Array) else a for a in arguments])):
        return None
    formula = Formula(name, signature, link)
    if not _is_absent(out):
        if recipe.arity[1] > 1:
            raise TypingError(f"{name} has two results, and takes no `out` in jitted code")
        if not (isinstance(out, types.Array) and out.mutable and out.aligned):
            raise TypingError(f"`out` must be an aligned array that can be written, not {out}")
        if any(getattr(argument, "ndim", 0) > out.ndim for argument in arguments):
            raise TypingError("an argument has more dimensions than `out`, and cannot be broadcast to its shape")
        return formula.named("into_out", jit_arrays.with_out(formula, out))
    if any(isinstance(argument, types.Array) for argument in arguments):
        return formula.named("new_result", jit_arrays.with_new_result(formula))
    without_out = {
        1: lambda a, out=None: callee(a),
        2: lambda a, b, out=None: callee(a, b),
        3: lambda a, b, c, out=None: callee(a, b, c),
    }
    return formula.named("scalars", without_out[len(arguments)])


def _scalar_template(typer: Any, recipe: Recipe, name: str, link: Link) -> Any:
    """Scalar calls are lowered in the caller's own function, which saves numba the compile of an overload."""

    class Scalars(AbstractTemplate):  # type: ignore[misc]
        key = staticmethod(typer)

        def generic(self, arguments: Any, keywords: Any) -> Any:
            if keywords or len(arguments) != recipe.arity[0] or not (signature := _signature(recipe, arguments)):
                return None
            inputs, outputs = ([from_dtype(np.dtype(code)) for code in codes] for codes in signature.split("->"))
            return (outputs[0] if len(outputs) == 1 else types.Tuple(outputs))(*inputs)

    @lower_builtin(typer, *[types.Number] * recipe.arity[0])
    def lower(context: Any, builder: Any, typed: Any, values: Any) -> Any:
        signature = _signature(recipe, typed.args)
        assert signature
        formula = Formula(name, signature, link)
        return jit_scalars.lower(context, builder, typed, values, formula, variant_width(recipe, signature))

    return Scalars


def register(callee: Any, recipe: Recipe, name: str, link: Link) -> None:
    """In jitted code, let `callee` run the recipe's formula."""
    implementation = partial(_implementation, callee, recipe, name, link)
    typer = {
        1: lambda a, out=None: implementation((a,), out),
        2: lambda a, b, out=None: implementation((a, b), out),
        3: lambda a, b, c, out=None: implementation((a, b, c), out),
    }[recipe.arity[0]]
    typer.__name__ = typer.__qualname__ = (
        name  # it is in the symbol of a user's function that takes ours as an argument
    )
    # Typed under another key than the ufunc itself, or numba would fuse array calls into a scalar loop.
    templates = [
        _scalar_template(typer, recipe, name, link),
        make_overload_template(typer, typer, {}, strict=False, inline="never"),
    ]
    for template in templates:
        infer(template)
    infer_global(callee, types.Function(templates))
