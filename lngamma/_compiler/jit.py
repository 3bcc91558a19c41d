"""Lets users call the ufuncs inside their own numba code.

The user's machine code holds none of ours. It asks for the loop's address on its
first call, so it can be cached, and a cached copy never runs outdated kernels.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target
from numba.core.typing.templates import infer, infer_global, make_overload_template
from numba.extending import intrinsic
from numba.np.numpy_support import as_dtype, from_dtype

from .recipe import Recipe

_WORD, _ADDRESS = ir.IntType(64), ir.IntType(8).as_pointer()
_LOOP = ir.FunctionType(ir.VoidType(), [_ADDRESS.as_pointer(), _WORD.as_pointer(), _WORD.as_pointer(), _WORD])


def _loop_pointer(context: Any, builder: ir.IRBuilder, name: str, finder: Callable[[], int]) -> Any:
    """Code that calls `finder` under the GIL, once, and remembers the address."""
    slot_name = f"lngamma.loop.{name}"
    slot = builder.module.globals.get(slot_name)
    if slot is None:
        slot = cgutils.add_global_variable(builder.module, _WORD, slot_name)
        slot.initializer, slot.linkage = _WORD(0), "internal"
    with builder.if_then(cgutils.is_null(builder, builder.load(slot)), likely=False):
        python = context.get_python_api(builder)
        gil = python.gil_ensure()
        function = python.unserialize(python.serialize_object(finder))
        with builder.if_then(cgutils.is_not_null(builder, function)):
            address = python.call_function_objargs(function, [])
            with builder.if_then(cgutils.is_not_null(builder, address)):
                builder.store(python.long_as_longlong(address), slot)
                python.decref(address)
            python.decref(function)
        with builder.if_then(cgutils.is_null(builder, builder.load(slot))):
            python.err_write_unraisable(python.get_null_object())
        python.gil_release(gil)
    with builder.if_then(cgutils.is_null(builder, builder.load(slot)), likely=False):
        context.call_conv.return_user_exc(builder, RuntimeError, (f"lngamma could not load {name}; see above",))
    return builder.inttoptr(builder.load(slot), _LOOP.as_pointer())


def _in_place_call(name: str, finder: Callable[[], int], which: int, nout: int) -> Any:
    """An intrinsic on a tuple of scalars, or of equally shaped new arrays, whose last items become the results."""

    @intrinsic
    def call(_context: Any, operands: Any) -> Any:
        def generate(context: Any, builder: ir.IRBuilder, typed: Any, arguments: Any) -> Any:
            values, kinds = cgutils.unpack_tuple(builder, arguments[0]), list(operands)
            if isinstance(kinds[0], types.Array):
                arrays = [context.make_array(k)(context, builder, v) for k, v in zip(kinds, values, strict=True)]
                count, places, steps = arrays[0].nitems, [a.data for a in arrays], [a.itemsize for a in arrays]
            else:
                count, places = _WORD(1), [cgutils.alloca_once_value(builder, value) for value in values]
                steps = [_WORD(0)] * len(values)

            def packed(items: list[Any]) -> Any:
                array = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, items + items[-nout:]))
                return builder.bitcast(array, items[0].type.as_pointer())

            pointers = packed([builder.bitcast(place, _ADDRESS) for place in places])
            loop = _loop_pointer(context, builder, name, finder)
            builder.call(loop, [pointers, cgutils.alloca_once_value(builder, count), packed(steps), _WORD(which)])
            results = values[-nout:] if isinstance(kinds[0], types.Array) else list(map(builder.load, places[-nout:]))
            result = results[0] if nout == 1 else context.make_tuple(builder, typed.return_type, results)
            context.nrt.incref(builder, typed.return_type, result)
            return result

        return (operands[-1] if nout == 1 else types.Tuple(list(operands)[-nout:]))(operands), generate

    return call


def _implementation(recipe: Recipe, name: str, finder: Callable[[], int], arguments: tuple[Any, ...]) -> Any:
    elements = [getattr(argument, "dtype", argument) for argument in arguments]
    if not all(isinstance(element, types.Number | types.Boolean) for element in elements):
        return None
    # As NumPy chooses: the signature that matches, or else the first to which all arguments cast safely.
    given = [as_dtype(element).char for element in elements]
    fitting = [signature for signature in recipe.signatures if all(map(np.can_cast, given, signature))]
    if not fitting:
        return None
    signature = min(fitting, key=lambda signature: not signature.startswith("".join(given)))
    nin, nout = recipe.arity
    call = _in_place_call(name, finder, recipe.signatures.index(signature), nout)
    first, last = from_dtype(np.dtype(signature[0])), from_dtype(np.dtype(signature[nin - 1]))

    if not any(isinstance(argument, types.Array) for argument in arguments):
        return (lambda a: call((first(a),))) if nin == 1 else (lambda a, b: call((first(a), last(b))))
    if nin == 1:
        return lambda a: call((a.astype(first),))

    def broadcast(a: Any, b: Any) -> Any:
        x, y = np.asarray(a), np.asarray(b)
        shape = np.broadcast_shapes(x.shape, y.shape)
        return call((np.broadcast_to(x, shape).astype(first), np.broadcast_to(y, shape).astype(last)))

    return broadcast


def register(callee: Any, recipe: Recipe, name: str, finder: Callable[[], int]) -> None:
    """In jitted code, let `callee` run the recipe's loop. `finder` must pickle, and gives the loop's address."""
    typer = {
        1: lambda a: _implementation(recipe, name, finder, (a,)),
        2: lambda a, b: _implementation(recipe, name, finder, (a, b)),
    }[recipe.arity[0]]
    typer.__name__ = name
    # Typed under another key than the ufunc itself, or numba would fuse array calls into a scalar loop.
    template = make_overload_template(typer, typer, {}, strict=False, inline="never")
    infer(template)
    infer_global(callee, types.Function(template))
    if global_compiler_lock.is_locked():  # numba itself looked the name up, after reading its registries
        cpu_target.typing_context.refresh()
