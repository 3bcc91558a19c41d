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
from .loading import loop_address, variant_width
from .recipe import Recipe

Finder = Callable[[str, str], int]  # from a function's name and a signature to the loop's address


def _signature(recipe: Recipe, elements: Any) -> str | None:
    """As NumPy chooses: the signature that matches, or else the first to which all arguments cast safely."""
    if not all(isinstance(element, types.Number | types.Boolean) for element in elements):
        return None
    given = [as_dtype(element).char for element in elements]
    fitting = [signature for signature in recipe.signatures if all(map(np.can_cast, given, signature))]
    return min(fitting, key=lambda signature: not signature.startswith("".join(given)), default=None)


def _is_absent(out: Any) -> bool:
    return out is None or isinstance(out, types.NoneType | types.Omitted)


def _implementation(
    callee: Any, recipe: Recipe, name: str, finder: Finder, arguments: tuple[Any, ...], out: Any
) -> Any:
    if any(map(jit_arrays.is_sequence, arguments)):
        return jit_arrays.with_arrays(callee, len(arguments))
    if not (signature := _signature(recipe, [a.dtype if isinstance(a, types.Array) else a for a in arguments])):
        return None
    loop = jit_arrays.Loop(f"{name}.{signature.partition('-')[0]}", signature, partial(finder, name, signature))
    if not _is_absent(out):
        if recipe.arity[1] > 1:
            raise TypingError(f"{name} has two results, and takes no `out` in jitted code")
        if not (isinstance(out, types.Array) and out.mutable and out.aligned):
            raise TypingError(f"`out` must be an aligned array that can be written, not {out}")
        if any(getattr(argument, "ndim", 0) > out.ndim for argument in arguments):
            raise TypingError("an argument has more dimensions than `out`, and cannot be broadcast to its shape")
        return jit_arrays.with_out(loop, out)
    if any(isinstance(argument, types.Array) for argument in arguments):
        return jit_arrays.with_new_result(loop)
    return {
        1: lambda a, out=None: callee(a),
        2: lambda a, b, out=None: callee(a, b),
        3: lambda a, b, c, out=None: callee(a, b, c),
    }[len(arguments)]


def _scalar_template(typer: Any, recipe: Recipe, name: str) -> Any:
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
        loop_address(recipe, signature, lanes=1)  # an error can still be raised here, and not in the vectorised loop
        return jit_scalars.lower(context, builder, typed, values, name, signature, variant_width(recipe, signature))

    return Scalars


def register(callee: Any, recipe: Recipe, name: str, finder: Finder) -> None:
    """In jitted code, let `callee` run the recipe's formula. `finder` must pickle."""
    implementation = partial(_implementation, callee, recipe, name, finder)
    typer = {
        1: lambda a, out=None: implementation((a,), out),
        2: lambda a, b, out=None: implementation((a, b), out),
        3: lambda a, b, c, out=None: implementation((a, b, c), out),
    }[recipe.arity[0]]
    typer.__name__ = name
    # Typed under another key than the ufunc itself, or numba would fuse array calls into a scalar loop.
    templates = [
        _scalar_template(typer, recipe, name),
        make_overload_template(typer, typer, {}, strict=False, inline="never"),
    ]
    for template in templates:
        infer(template)
    infer_global(callee, types.Function(templates))
