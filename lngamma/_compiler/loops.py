"""The strided loop that NumPy calls: it feeds an array to the block code, or a few points to scalar code."""

from __future__ import annotations

from .._arithmetic.graph import Node
from .assembly import WORD, Code, Function, Module, constant, vector, word
from .blocks import BLOCK, CACHE_LINE, Blocks
from .environment import default_arithmetic
from .lanes import Lanes
from .machine import ENTRY, Target
from .operands import Operand, nodes_of, read, trace, write
from .quiet import quiet_value, real_quiet_part
from .recipe import Recipe

SCALAR_BELOW = 4  # fewer points than this are quicker one at a time
QUIET_BELOW = 16  # likewise, for a formula's quiet part
ON_THE_STACK = 32 * 1024  # bytes; larger buffers come from the heap, so that a small thread's stack is enough


def _loaded(f: Function, operands: list[Operand], pointers: Code, steps: Code) -> list[tuple[Operand, Code, Code]]:
    return [(operand, f.load("ptr", pointers, k), f.load(WORD, steps, k)) for k, operand in enumerate(operands)]


def _advanced(f: Function, start: Code, step: Code, index: Code) -> Code:
    return f.offset(start, f.binary("mul", index, step), "i8")


def _point_loop(module: Module, operands: list[Operand]) -> Function:
    f = Function(module, "point_loop", ["ptr", WORD, "ptr"])
    pointers, count, steps = f.parameters
    arrays = _loaded(f, operands, pointers, steps)

    def turn(index: Code) -> None:
        known: dict[Node, Code] = {}
        for operand, start, step in arrays:
            if operand.is_input:
                known.update(zip(operand.nodes, read(f, operand, _advanced(f, start, step, index), 1), strict=True))
        values = iter(Lanes(f, 1).evaluate(nodes_of(operands, inputs=False), known))
        for operand, start, step in arrays:
            if not operand.is_input:
                write(f, operand, _advanced(f, start, step, index), [next(values) for _ in operand.nodes])

    f.count(0, count, 1, turn)
    return f.finish()


def _copy(f: Function, operand: Operand, start: Code, step: Code, buffers: list[Code], count: Code) -> None:
    """Move a block of one operand to or from its buffers. An input's last vector is filled with its first point."""

    def move(index: Code, width: int) -> None:
        address = _advanced(f, start, step, index)
        if operand.is_input:
            for value, buffer in zip(read(f, operand, address, width), buffers, strict=True):
                f.store(value, buffer, index)
        else:
            write(f, operand, address, [f.load(vector("double", width), buffer, index) for buffer in buffers])

    whole = f.select(f.compare("eq", step, operand.size), f.binary("and", count, -f.width), word(0))
    f.count(0, whole, f.width, lambda index: move(index, f.width))
    if operand.is_input:
        first = [f.broadcast(value, f.width) for value in read(f, operand, start, 1)]

        def fill(index: Code) -> None:
            for value, buffer in zip(first, buffers, strict=True):
                f.store(value, buffer, index)

        is_constant = f.compare("eq", step, 0)
        f.count(f.select(is_constant, word(0), f.binary("and", count, -f.width)), count, f.width, fill)
        whole = f.select(is_constant, count, whole)
    f.count(whole, count, 1, lambda index: move(index, 1))


def _block_loop(module: Module, operands: list[Operand]) -> tuple[Function, int]:
    """The function, and the bytes that its last argument must point to."""
    f = Function(module, "block_loop", ["ptr", WORD, "ptr", "ptr"])
    pointers, total, steps, arena = f.parameters
    blocks, arrays = Blocks(f, arena), _loaded(f, operands, pointers, steps)

    def is_apart(start: Code) -> Code:
        """Whether no output lies within a block of this input."""
        apart = constant("i1", 1)
        for other in (f.cast("ptrtoint", place, WORD) for operand, place, _ in arrays if not operand.is_input):
            distance = f.binary("add", f.binary("sub", f.cast("ptrtoint", start, WORD), other), 8 * BLOCK)
            apart = f.binary("and", apart, f.compare("uge", distance, 16 * BLOCK))
        return apart

    def turn(first: Code) -> None:
        count = f.intrinsic("umin", f.binary("sub", total, first), word(BLOCK))
        inputs: dict[Node, Code] = {}
        outputs, copies = [], []
        for operand, origin, step in arrays:
            start, buffers = _advanced(f, origin, step, first), [blocks.buffer() for _ in operand.nodes]
            blocks.upcoming.append((_advanced(f, start, step, count), operand.size))
            used, copied = buffers, constant("i1", 1)
            if operand.element == "double" and len(buffers) == 1:  # an array of doubles can be its own buffer
                direct = f.binary("and", f.compare("eq", step, 8), f.compare("eq", blocks.rounded_up(count), count))
                direct = f.binary("and", direct, is_apart(origin)) if operand.is_input else direct
                used, copied = [f.select(direct, start, buffers[0])], f.binary("xor", direct, 1)
            if operand.is_input:
                inputs.update(zip(operand.nodes, used, strict=True))
                with f.when(copied):
                    _copy(f, operand, start, step, buffers, count)
            else:
                outputs += used
                copies.append((copied, operand, start, step, buffers))
        blocks.run(nodes_of(operands, inputs=False), inputs, outputs, blocks.rounded_up(count))
        for copied, *copy in copies:
            with f.when(copied):
                _copy(f, *copy, count)  # type: ignore[call-arg, arg-type]

    f.count(0, total, BLOCK, turn)
    return f.finish(), 8 * blocks.words_needed


def _array_loop(module: Module, operands: list[Operand], point_loop: Function) -> Function:
    """Finds room for the buffers. Should the heap have none, it goes point by point."""
    f = Function(module, "array_loop", ["ptr", WORD, "ptr"])
    block_loop, size = _block_loop(module, operands)
    if size <= ON_THE_STACK:
        f.call(block_loop.name, "void", *f.parameters, f.variable(f"[{size} x i8]"))
        return f.finish()
    memory = f.library("malloc", "ptr", word(size + CACHE_LINE))
    address = f.cast("ptrtoint", memory, WORD)
    with f.when(f.compare("eq", address, 0)):
        f.call(point_loop.name, "void", *f.parameters)
    with f.when(f.compare("ne", address, 0)):
        distance = f.binary("and", f.binary("sub", word(0), address), CACHE_LINE - 1)
        f.call(block_loop.name, "void", *f.parameters, f.offset(memory, distance, "i8"))
        f.library("free", "void", memory)
    return f.finish()


def _quiet_loop(f: Function, operands: list[Operand], count: Code) -> Code:
    """Evaluates the first of a few points for as long as the formula's quiet part gives them, and counts those."""
    if not (quiet := real_quiet_part(operands)):
        return word(0)
    *inputs, (_, start, step) = _loaded(f, operands, f.parameters[0], f.parameters[2])

    def is_done(index: Code) -> list[Code]:
        arguments = [f.load(o.element, _advanced(f, place, stride, index)) for o, place, stride in inputs]
        (value,) = quiet_value(f, operands, quiet, arguments)
        with f.when(is_given := f.compare("ord", value, value)):
            f.store(value, _advanced(f, start, step, index))
        return [is_given]

    stop = f.select(f.compare("slt", count, QUIET_BELOW), count, word(0))
    return f.repeat(
        [word(0)],
        lambda state: f.either(
            f.compare("slt", state[0], stop), lambda: is_done(state[0]), lambda: [constant("i1", 0)]
        )[0],
        lambda state: [f.binary("add", state[0], 1)],
    )[0]


def loop_source(recipe: Recipe, signature: str, target: Target) -> str:
    """LLVM assembly for a function ENTRY with the parameters of a ufunc's inner loop."""
    module, operands = Module(target), trace(recipe, signature)
    point_loop = _point_loop(module, operands)
    array_loop = _array_loop(module, operands, point_loop)
    f = Function(module, ENTRY, ["ptr"] * 4, public=True)
    pointers, sizes, steps, _ = f.parameters
    count = f.load(WORD, sizes)
    is_chained = constant("i1", 0)
    if recipe.arity == (2, 1):
        # In `reduce` and `accumulate` each result is the next point's first argument.
        distance = f.binary("sub", f.load(WORD, pointers, 2), f.load(WORD, pointers, 0))
        is_chained = f.compare("eq", distance, f.load(WORD, steps, 2))
    done = _quiet_loop(f, operands, count)
    with f.when(f.compare("slt", done, count)), default_arithmetic(f):
        rest, left = f.variable(f"[{len(operands)} x ptr]"), f.binary("sub", count, done)
        for k, (_, start, step) in enumerate(_loaded(f, operands, pointers, steps)):
            f.store(_advanced(f, start, step, done), rest, k)
        one_by_one = f.binary("or", is_chained, f.compare("slt", left, SCALAR_BELOW))
        loop = f.select(one_by_one, Code("ptr", point_loop.name), Code("ptr", array_loop.name))
        f.call(loop.name, "void", rest, left, steps)
    f.finish()
    return str(module)
