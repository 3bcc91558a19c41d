"""Lets users call the ufuncs inside their own numba code.

The user's machine code holds none of ours. It asks for the loop's address on its
first call, so it can be cached, and a cached copy never runs outdated kernels.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import infer, infer_global, make_overload_template
from numba.extending import intrinsic, overload, register_jitable
from numba.np.numpy_support import as_dtype, from_dtype

from .recipe import Recipe

Finder = Callable[[str, str], int]  # from a function's name and a signature to the loop's address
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


def _in_place_call(name: str, finder: Callable[[], int], outputs: slice) -> Any:
    """An intrinsic on a tuple of scalars, or of equally shaped new arrays, of which `outputs` become the results."""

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
                array = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, items + items[outputs]))
                return builder.bitcast(array, items[0].type.as_pointer())

            pointers = packed([builder.bitcast(place, _ADDRESS) for place in places])
            loop = _loop_pointer(context, builder, name, finder)
            builder.call(loop, [pointers, cgutils.alloca_once_value(builder, count), packed(steps), _WORD(0)])
            results = values[outputs] if isinstance(kinds[0], types.Array) else list(map(builder.load, places[outputs]))
            result = results[0] if len(results) == 1 else context.make_tuple(builder, typed.return_type, results)
            context.nrt.incref(builder, typed.return_type, result)
            return result

        returned = list(operands)[outputs]
        return (returned[0] if len(returned) == 1 else types.Tuple(returned))(operands), generate

    return call


def _is_sequence(argument: Any) -> bool:
    return isinstance(argument, types.List | types.ListType | types.BaseTuple)


def _as_array(value: Any) -> Any:
    """In jitted code: a list or tuple, nested or not, as NumPy would read it, and anything else as it is."""


@overload(_as_array, strict=False)
def _overload_as_array(value: Any) -> Any:
    if not _is_sequence(value):
        return lambda value: value
    if isinstance(value, types.BaseTuple) and not len(value):
        return lambda value: np.empty(0)
    items = list(value) if isinstance(value, types.BaseTuple) else [value.dtype]
    if all(isinstance(item, types.Number | types.Boolean) for item in items):
        if isinstance(value, types.Tuple):  # of several types
            common = np.result_type(*(as_dtype(types.unliteral(item)) for item in items))
            return lambda value: np.array(value, common)
        return lambda value: np.asarray(value)
    if not all(_is_sequence(item) or isinstance(item, types.Array) for item in items):
        return None

    def stacked(value: Any) -> Any:
        first = np.asarray(_as_array(value[0]))
        result = np.empty((len(value), *first.shape), first.dtype)
        for k in range(len(value)):
            row = _as_array(value[k])
            if row.shape != first.shape:
                raise ValueError("the rows of a nested list or tuple must have one length")
            result[k] = row
        return result

    return stacked


@register_jitable
def _spread(value: Any, shape: Any, dtype: Any) -> Any:
    return np.broadcast_to(np.asarray(value), shape).astype(dtype)


def _implementation(callee: Any, recipe: Recipe, name: str, finder: Finder, arguments: tuple[Any, ...]) -> Any:
    if any(map(_is_sequence, arguments)):
        return {
            1: lambda a: callee(_as_array(a)),
            2: lambda a, b: callee(_as_array(a), _as_array(b)),
            3: lambda a, b, c: callee(_as_array(a), _as_array(b), _as_array(c)),
        }[len(arguments)]
    elements = [argument.dtype if isinstance(argument, types.Array) else argument for argument in arguments]
    if not all(isinstance(element, types.Number | types.Boolean) for element in elements):
        return None
    # As NumPy chooses: the signature that matches, or else the first to which all arguments cast safely.
    given = [as_dtype(element).char for element in elements]
    fitting = [signature for signature in recipe.signatures if all(map(np.can_cast, given, signature))]
    if not fitting:
        return None
    signature = min(fitting, key=lambda signature: not signature.startswith("".join(given)))
    nin, nout = recipe.arity
    outputs = slice(start := signature.index(signature[-1]), start + nout)
    call = _in_place_call(f"{name}.{signature[:nin]}", partial(finder, name, signature), outputs)
    first, last = from_dtype(np.dtype(signature[0])), from_dtype(np.dtype(signature[nin - 1]))

    if not any(isinstance(argument, types.Array) for argument in arguments):
        return {
            1: lambda a: call((first(a),)),
            2: lambda a, b: call((first(a), last(b))),
            3: lambda a, b, c: call((first(a), first(b), last(c))),
        }[nin]

    def two(a: Any, b: Any) -> Any:
        shape = np.broadcast_shapes(np.asarray(a).shape, np.asarray(b).shape)
        return call((_spread(a, shape, first), _spread(b, shape, last)))

    def three(a: Any, b: Any, c: Any) -> Any:
        shape = np.broadcast_shapes(np.asarray(a).shape, np.asarray(b).shape, np.asarray(c).shape)
        return call((_spread(a, shape, first), _spread(b, shape, first), _spread(c, shape, last)))

    return {1: lambda a: call((a.astype(first),)), 2: two, 3: three}[nin]


def register(callee: Any, recipe: Recipe, name: str, finder: Finder) -> None:
    """In jitted code, let `callee` run the recipe's loop. `finder` must pickle."""
    typer = {
        1: lambda a: _implementation(callee, recipe, name, finder, (a,)),
        2: lambda a, b: _implementation(callee, recipe, name, finder, (a, b)),
        3: lambda a, b, c: _implementation(callee, recipe, name, finder, (a, b, c)),
    }[recipe.arity[0]]
    typer.__name__ = name
    # Typed under another key than the ufunc itself, or numba would fuse array calls into a scalar loop.
    template = make_overload_template(typer, typer, {}, strict=False, inline="never")
    infer(template)
    infer_global(callee, types.Function(template))
