"""Code with which a framework's threads divide one call of a loop among them."""

from __future__ import annotations

from collections.abc import Callable

from .._compiler.assembly import WORD, Code, Function, word
from .kernels import MOST_OPERANDS

CHUNK = 2**13  # points; waking a thread costs about as much


def add_atomically(f: Function, counter: Code, amount: Code | int) -> Code:
    """Returns what the counter held before."""
    return f.value(WORD, f"atomicrmw add {counter}, {word(amount)} acq_rel")


def take_chunks(f: Function, taken: Code, total: Code, work: Callable[[Code, Code], None]) -> None:
    """work(first, count), until the counter `taken` reaches the total."""

    def turn(state: list[Code]) -> list[Code]:
        work(state[0], f.intrinsic("umin", f.binary("sub", total, state[0]), word(CHUNK)))
        return [add_atomically(f, taken, CHUNK)]

    f.repeat([add_atomically(f, taken, CHUNK)], lambda state: f.compare("slt", state[0], total), turn)


def run_part(f: Function, loop: Code, pointers: Code, steps: Code, first: Code, count: Code) -> None:
    """`pointers` and `steps` are arrays of MOST_OPERANDS words."""
    moved, size = f.variable(f"[{MOST_OPERANDS} x ptr]"), f.variable(WORD)
    for k in range(MOST_OPERANDS):
        f.store(f.offset(f.load("ptr", pointers, k), f.binary("mul", first, f.load(WORD, steps, k)), "i8"), moved, k)
    f.store(count, size)
    f.call(loop.name, "void", moved, size, steps, Code("ptr", "null"))
