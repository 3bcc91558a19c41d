"""Calls on arrays, lists and tuples in users' numba code, which run the strided loop."""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, overload, register_jitable
from numba.np.numpy_support import as_dtype, from_dtype

from .linking import Formula, require

_WORD, _ADDRESS = ir.IntType(64), ir.IntType(8).as_pointer()
_LOOP = ir.FunctionType(ir.VoidType(), [_ADDRESS.as_pointer(), _WORD.as_pointer(), _WORD.as_pointer(), _WORD])


def _run(builder: ir.IRBuilder, formula: Formula, places: list[Any], count: Any, steps: list[Any]) -> None:
    def packed(items: list[Any]) -> Any:
        array = cgutils.alloca_once_value(builder, cgutils.pack_array(builder, items))
        return builder.bitcast(array, items[0].type.as_pointer())

    pointers = packed([builder.bitcast(place, _ADDRESS) for place in places])
    loop = cgutils.get_or_insert_function(builder.module, _LOOP, require(builder.module, formula, lanes=0))
    builder.call(loop, [pointers, cgutils.alloca_once_value(builder, count), packed(steps), _WORD(0)])


def _unpacked(context: Any, builder: ir.IRBuilder, kinds: Any, values: Any) -> list[Any]:
    pairs = zip(kinds, cgutils.unpack_tuple(builder, values), strict=True)
    return [context.make_array(kind)(context, builder, value) for kind, value in pairs]


def _in_place_call(formula: Formula) -> Any:
    """An intrinsic on a tuple of equally shaped new arrays. Those of the results' type become the results."""
    inputs, results = formula.signature.split("->")
    outputs = slice(start := inputs.index(results[0]), start + len(results))

    @intrinsic
    def call(_context: Any, operands: Any) -> Any:
        def generate(context: Any, builder: ir.IRBuilder, typed: Any, arguments: Any) -> Any:
            arrays = _unpacked(context, builder, operands, arguments[0])
            arrays += arrays[outputs]
            _run(builder, formula, [a.data for a in arrays], arrays[0].nitems, [a.itemsize for a in arrays])
            values = cgutils.unpack_tuple(builder, arguments[0])[outputs]
            result = values[0] if len(values) == 1 else context.make_tuple(builder, typed.return_type, values)
            context.nrt.incref(builder, typed.return_type, result)
            return result

        returned = list(operands)[outputs]
        return (returned[0] if len(returned) == 1 else types.Tuple(returned))(operands), generate

    return call


def _strided_call(formula: Formula) -> Any:
    """An intrinsic on a tuple of equally shaped arrays of any layout, of which the last takes the result."""

    @intrinsic
    def call(_context: Any, operands: Any) -> Any:
        def generate(context: Any, builder: ir.IRBuilder, _: Any, arguments: Any) -> Any:
            arrays = _unpacked(context, builder, operands, arguments[0])
            inner_first = slice(None, None, 1 if operands[-1].layout == "F" else -1)
            shape, *strides = (
                cgutils.unpack_tuple(builder, each)[inner_first]
                for each in (arrays[-1].shape, *(a.strides for a in arrays))
            )
            # One call of the loop takes as many of the inner axes as have an even step in all operands.
            count, steps, is_even = _WORD(1), [_WORD(0)] * len(arrays), cgutils.true_bit
            for axis, length in enumerate(shape):
                is_first = builder.icmp_signed("==", count, _WORD(1))
                steps = [builder.select(is_first, own[axis], step) for own, step in zip(strides, steps, strict=True)]
                for own, step in zip(strides, steps, strict=True):
                    continues = builder.icmp_signed("==", own[axis], builder.mul(step, count))
                    is_even = builder.and_(is_even, builder.or_(continues, builder.icmp_signed("==", length, _WORD(1))))
                count, shape[axis] = (
                    builder.select(is_even, builder.mul(count, length), count),
                    builder.select(is_even, _WORD(1), length),
                )
            with cgutils.loop_nest(builder, shape[::-1], _WORD) as indices:
                places = [builder.bitcast(array.data, _ADDRESS) for array in arrays]
                for axis, index in enumerate(indices[::-1]):
                    places = [
                        builder.gep(p, [builder.mul(index, own[axis])]) for p, own in zip(places, strides, strict=True)
                    ]
                _run(builder, formula, places, count, steps)
            return context.get_dummy_value()

        return types.none(operands), generate

    return call


def is_sequence(argument: Any) -> bool:
    return isinstance(argument, types.List | types.ListType | types.BaseTuple)


def _as_array(value: Any) -> Any:
    """In jitted code: a list or tuple, nested or not, as NumPy would read it, and anything else as it is."""


@overload(_as_array, strict=False)
def _overload_as_array(value: Any) -> Any:
    if not is_sequence(value):
        return lambda value: value
    if isinstance(value, types.BaseTuple) and not len(value):
        return lambda value: np.empty(0)
    items = list(value) if isinstance(value, types.BaseTuple) else [value.dtype]
    if all(isinstance(item, types.Number | types.Boolean) for item in items):
        if isinstance(value, types.Tuple):  # of several types
            common = np.result_type(*(as_dtype(types.unliteral(item)) for item in items))
            return lambda value: np.array(value, common)
        return lambda value: np.asarray(value)
    if not all(is_sequence(item) or isinstance(item, types.Array) for item in items):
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


@register_jitable
def _extent(array: Any) -> Any:
    """The addresses of its first byte, and of the one after its last."""
    low = high = np.int64(array.ctypes.data)
    for axis in range(array.ndim):
        span = (array.shape[axis] - 1) * array.strides[axis]
        low, high = low + min(span, 0), high + max(span, 0)
    return low, high + array.itemsize


@register_jitable
def _clashes(array: Any, out: Any) -> bool:
    """Whether writing one element of `out` could change another element of the array."""
    (low, high), (start, stop) = _extent(array), _extent(out)
    return low < stop and start < high and (low != start or array.strides != out.strides)


def _operand(value: Any, out: Any, dtype: Any) -> Any:
    """In jitted code: the value with this type and the shape of `out`. It is copied only if it has to be."""


@overload(_operand, strict=False)
def _overload_operand(value: Any, out: Any, dtype: Any) -> Any:
    if not out.ndim:  # numba cannot broadcast to no axes
        return lambda value, out, dtype: np.asarray(value).astype(dtype)
    if not (isinstance(value, types.Array) and value.ndim and value.dtype == dtype.instance_type and value.aligned):
        return lambda value, out, dtype: np.broadcast_to(np.asarray(value).astype(dtype), out.shape)

    def apart(value: Any, out: Any, dtype: Any) -> Any:
        view = np.broadcast_to(value, out.shape)
        return np.broadcast_to(value.copy(), out.shape) if _clashes(view, out) else view

    return apart


def with_arrays(callee: Any, count: int) -> Any:
    """The implementation for arguments among which there is a list or a tuple."""
    return {
        1: lambda a, out=None: callee(_as_array(a), out),
        2: lambda a, b, out=None: callee(_as_array(a), _as_array(b), out),
        3: lambda a, b, c, out=None: callee(_as_array(a), _as_array(b), _as_array(c), out),
    }[count]


def _types(formula: Formula) -> list[Any]:
    return [from_dtype(np.dtype(code)) for code in formula.signature.replace("->", "")]


def with_new_result(formula: Formula) -> Any:
    call, kinds, count = _in_place_call(formula), _types(formula), formula.signature.index("-")
    first, last = kinds[0], kinds[count - 1]

    def two(a: Any, b: Any, out: Any = None) -> Any:
        shape = np.broadcast_shapes(np.asarray(a).shape, np.asarray(b).shape)
        return call((_spread(a, shape, first), _spread(b, shape, last)))

    def three(a: Any, b: Any, c: Any, out: Any = None) -> Any:
        shape = np.broadcast_shapes(np.asarray(a).shape, np.asarray(b).shape, np.asarray(c).shape)
        return call((_spread(a, shape, first), _spread(b, shape, first), _spread(c, shape, last)))

    return {1: lambda a, out=None: call((a.astype(first),)), 2: two, 3: three}[count]


def with_out(formula: Formula, out: Any) -> Any:
    """`out` is a numba type. As in NumPy, the arguments are broadcast to its shape, and it may be one of them."""
    call, (*kinds, result) = _strided_call(formula), _types(formula)
    first, last = kinds[0], kinds[-1]
    if not np.can_cast(as_dtype(result), as_dtype(out.dtype), "same_kind"):
        raise TypingError(f"the result is {result}, and cannot be cast to the {out.dtype} of `out`")

    def directly(operands: Any, out: Any) -> Any:
        call(operands + (out,))  # noqa: RUF005 (numba cannot unpack into a tuple)
        return out

    def with_a_cast(operands: Any, out: Any) -> Any:
        values = directly(operands, np.empty(out.shape, result))
        for index in np.ndindex(out.shape):
            out[index] = values[index]
        return out

    for helper in (directly, with_a_cast):
        register_jitable(formula.named(helper.__name__, helper))
    fill = directly if out.dtype == result else with_a_cast
    return {
        1: lambda a, out=None: fill((_operand(a, out, first),), out),
        2: lambda a, b, out=None: fill((_operand(a, out, first), _operand(b, out, last)), out),
        3: lambda a, b, c, out=None: fill(
            (_operand(a, out, first), _operand(b, out, first), _operand(c, out, last)), out
        ),
    }[len(kinds)]
