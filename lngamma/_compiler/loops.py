"""The strided loop that NumPy calls: it feeds an array to the block code, or a few points to scalar code."""

from __future__ import annotations

import importlib
import platform
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .._arithmetic import Complex, Real
from .._arithmetic.choice import leaves
from .._arithmetic.graph import Node
from .blocks import BLOCK, WIDTH, Blocks
from .lanes import BYTE, DOUBLE, INT32, WORD, Code, Lanes
from .recipe import Recipe

SCALAR_BELOW = 4  # fewer points than this are quicker one at a time
ALL_FLAGS = 0x3F  # every floating-point exception of <fenv.h>
ADDRESS = BYTE.as_pointer()
_LOOP = ir.FunctionType(ir.VoidType(), [ADDRESS.as_pointer(), WORD, WORD.as_pointer(), WORD])


class _Traced(NamedTuple):
    """A formula for one kind of arguments: the doubles of each operand, inputs first."""

    operands: list[list[Node]]
    nin: int

    @property
    def inputs(self) -> list[Node]:
        return [node for operand in self.operands[: self.nin] for node in operand]

    @property
    def outputs(self) -> list[Node]:
        return [node for operand in self.operands[self.nin :] for node in operand]


def _trace(formula: Callable[..., Any], signature: str) -> _Traced:
    inputs, outputs = signature.split("->")
    arguments = [Complex(Real(), Real()) if code == "D" else Real() for code in inputs]
    result = formula(*arguments)
    operands = [leaves(value) for value in (*arguments, *(result if len(outputs) > 1 else [result]))]
    if [len(operand) for operand in operands] != [2 if code == "D" else 1 for code in inputs + outputs]:
        raise TypeError(f"{formula.__name__} does not have the signature {signature}")
    return _Traced(operands, len(inputs))


class _Arrays:
    """Access to NumPy's operands, in single or double precision, at any stride."""

    def __init__(self, function: ir.Function, traced: _Traced, width: int, has_single: bool) -> None:
        self.builder = b = ir.IRBuilder(function.append_basic_block())
        self.lanes, self.traced = Lanes(b, width), traced
        pointers, self.count, steps, single = function.args
        self.starts, self.steps = (
            [b.load(b.gep(array, [WORD(k)])) for k in range(len(traced.operands))] for array in (pointers, steps)
        )
        self._single = b.icmp_signed("!=", single, WORD(0)) if has_single else None

    def for_element(self, action: Callable[[ir.Type], None]) -> None:
        if self._single is None:
            action(DOUBLE)
            return
        with self.builder.if_else(self._single) as branches:
            for branch, element in zip(branches, (ir.FloatType(), DOUBLE), strict=True):
                with branch:
                    action(element)

    def transfer(self, k: int, point: Code, element: ir.Type, slots: list[Code], width: int) -> None:
        """Move `width` neighbouring points of operand k to or from `slots`, which point to doubles."""
        b, parts = self.builder, len(slots)
        stored, wide = (ir.VectorType(kind, parts * width) for kind in (element, DOUBLE))
        address = b.bitcast(b.gep(self.starts[k], [b.mul(point, self.steps[k])]), stored.as_pointer())
        slots = [b.bitcast(slot, ir.VectorType(DOUBLE, width).as_pointer()) for slot in slots]
        if k < self.traced.nin:
            value = b.fpext(b.load(address, align=1), wide)
            for part, slot in enumerate(slots):
                b.store(self.lanes.shuffle(value, value, range(part, parts * width, parts)), slot, align=8)
        else:
            values = [b.load(slot, align=8) for slot in slots]
            picks = [part * width + lane for lane in range(width) for part in range(parts)]
            b.store(b.fptrunc(self.lanes.shuffle(values[0], values[-1], picks), stored), address, align=1)


def _scalar_loop(arrays: _Arrays) -> None:
    b, traced = arrays.builder, arrays.traced
    slots = [[cgutils.alloca_once(b, DOUBLE) for _ in operand] for operand in traced.operands]
    flat = [slot for operand in slots for slot in operand]
    with arrays.lanes.span(WORD(0), arrays.count) as point:

        def move(operands: range) -> None:
            for k in operands:
                arrays.for_element(lambda element, k=k: arrays.transfer(k, point, element, slots[k], 1))  # type: ignore[misc]

        move(range(traced.nin))
        known = {node: b.load(slot) for node, slot in zip(traced.inputs, flat, strict=False)}
        for value, slot in zip(arrays.lanes.evaluate(traced.outputs, known), flat[len(known) :], strict=True):
            b.store(value, slot)
        move(range(traced.nin, len(slots)))
    b.ret_void()


def _block_loop(arrays: _Arrays) -> None:
    b, lanes, traced = arrays.builder, arrays.lanes, arrays.traced
    arena = b.alloca(WORD, 1)
    arena.align = 64
    blocks = Blocks(lanes, arena)
    buffers = [[blocks.buffer() for _ in operand] for operand in traced.operands]
    flat = [buffer for operand in buffers for buffer in operand]
    inputs = dict(zip(traced.inputs, flat, strict=False))
    with lanes.span(WORD(0), arrays.count, BLOCK) as first:
        left = b.sub(arrays.count, first)
        count = b.select(b.icmp_signed("<", left, WORD(BLOCK)), left, WORD(BLOCK))

        def move(k: int) -> None:
            def copy(element: ir.Type) -> None:
                item = WORD(len(buffers[k]) * (8 if element is DOUBLE else 4))
                whole = b.select(b.icmp_signed("==", arrays.steps[k], item), b.and_(count, WORD(-WIDTH)), WORD(0))
                for start, stop, width in ((WORD(0), whole, WIDTH), (whole, count, 1)):
                    with lanes.span(start, stop, width) as index:
                        slots = [b.gep(buffer, [index]) for buffer in buffers[k]]
                        arrays.transfer(k, b.add(first, index), element, slots, width)

            arrays.for_element(copy)

        # A block is read whole before any of it is written, so the output may be an input.
        for k in range(traced.nin):
            move(k)
        with lanes.span(count, blocks.rounded_up(count)) as index:
            for buffer in inputs.values():
                b.store(b.load(buffer), b.gep(buffer, [index]))
        blocks.run(traced.outputs, inputs, flat[len(inputs) :], blocks.rounded_up(count))
        for k in range(traced.nin, len(buffers)):
            move(k)
    b.ret_void()
    arena.operands = (WORD(blocks.words_needed),)


def _dispatch(builder: ir.IRBuilder, recipe: Recipe, pointers: Code, count: Code, steps: Code, which: Code) -> None:
    """Call the loop for signature number `which`. Single precision shares the code of double."""
    module, _, name = recipe.formula.partition(":")
    formula = getattr(importlib.import_module(f"..{module}", __package__), name)
    b = builder
    one_by_one = b.icmp_signed("<", count, WORD(SCALAR_BELOW))
    if recipe.arity == (2, 1):
        # In `reduce` and `accumulate` each result is the next point's first argument.
        source, target = (b.ptrtoint(b.load(b.gep(pointers, [WORD(k)])), WORD) for k in (0, 2))
        one_by_one = b.or_(one_by_one, b.icmp_signed("==", b.sub(target, source), b.load(b.gep(steps, [WORD(2)]))))
    for signature in (s for s in recipe.signatures if "f" not in s.lower()):
        traced, single = _trace(formula, signature), signature.replace("d", "f").replace("D", "F")
        has_single = single in recipe.signatures
        is_single = b.icmp_signed("==", which, WORD(recipe.signatures.index(single) if has_single else -1))
        is_double = b.icmp_signed("==", which, WORD(recipe.signatures.index(signature)))
        with b.if_then(b.or_(is_single, is_double)), b.if_else(one_by_one) as (few, many):
            for branch, write, width in ((few, _scalar_loop, 1), (many, _block_loop, WIDTH)):
                function = ir.Function(b.module, _LOOP, f"{name}{write.__name__}_{signature.partition('-')[0]}")
                function.linkage = "internal"
                function.attributes.add("noinline")
                write(_Arrays(function, traced, width, has_single))
                with branch:
                    b.call(function, [pointers, count, steps, b.zext(is_single, WORD)])


def compile_loop(recipe: Recipe) -> Any:
    """A numba cfunc with the signature of a ufunc's inner loop. Its data pointer numbers the signature."""
    pointers, words = types.CPointer(types.voidptr), types.CPointer(types.intp)

    @intrinsic
    def evaluate(_context: Any, arrays: Any, count: Any, steps: Any, which: Any) -> Any:
        def generate(_target: Any, b: ir.IRBuilder, _signature: Any, arguments: list[Code]) -> None:
            lanes = Lanes(b, 1)
            # NumPy turns floating-point flags into warnings, and idle lanes raise them freely.
            before = lanes.call("fetestexcept", INT32, INT32(ALL_FLAGS))
            _dispatch(b, recipe, *arguments)
            raised = b.and_(lanes.call("fetestexcept", INT32, INT32(ALL_FLAGS & ~inexact_flag())), b.not_(before))
            with b.if_then(b.icmp_signed("!=", raised, INT32(0)), likely=False):
                lanes.call("feclearexcept", INT32, raised)

        return types.void(arrays, count, steps, which), generate

    def loop(arrays: Any, sizes: Any, steps: Any, which: Any) -> None:
        evaluate(arrays, sizes[0], steps, which)

    # Loops from different processes meet in one symbol table, and numba's numbering is by process.
    loop.__qualname__ = recipe.formula.partition(":")[2]
    return numba.cfunc(types.void(pointers, words, words, types.intp), error_model="numpy")(loop)


def inexact_flag() -> int:
    """FE_INEXACT. It is left alone: nothing warns of it, and clearing flags is slow."""
    if sys.platform == "win32":
        return 0x01
    return {"x86_64": 0x20, "aarch64": 0x10, "arm64": 0x10}.get(platform.machine(), 0)
