"""The floating-point environment: the formulas need rounding to nearest, and the caller must see no change."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import Any, TypeVar

from . import machine
from .assembly import WORD, Code, Function, Module, constant, word

Result = TypeVar("Result")

# x86's MXCSR. The default rounds to nearest, keeps subnormals and traps nothing.
DEFAULT_CONTROL, FLAGS, INEXACT = 0x1F80, 0x3F, 0x20
FENV_BYTES = 256  # more than any C library's fenv_t
TO_NEAREST = 0


def rounds_to_nearest(f: Function) -> Code:
    """In any other mode, adding and subtracting a tiny number move 1 differently."""
    place = f.module.doubles([math.ldexp(1, -60)])  # `**` would be folded at import, in the importer's rounding mode
    tiny = f.value("double", f"load volatile double, {place}")
    return f.compare("ueq", *(f.binary(operation, constant("double", 1), tiny) for operation in ("fadd", "fsub")))


def default_arithmetic(f: Function) -> AbstractContextManager[None]:
    """Flags are restored too: NumPy turns them into warnings, and idle lanes raise them freely."""
    return (_on_x86 if f.target.is_x86 else _on_arm if f.target.is_arm else _by_the_c_library)(f)


def in_default_environment(work: Callable[[], Result]) -> Result:
    """Python's own arithmetic follows the thread's modes too, as it reads a table, a literal or a fraction."""
    result: Result = _switch()(ctypes.pythonapi.PyObject_CallNoArgs, work)
    return result


@cache
def _switch() -> Any:
    """Machine code, as <fenv.h> has no portable way to turn flush-to-zero off."""
    f = Function(Module(machine.target()), machine.ENTRY, ["ptr", "ptr"], "ptr", public=True)
    with default_arithmetic(f):
        result = f.call(f.parameters[0].name, "ptr", f.parameters[1])
    address = machine.load(machine.object_code(str(f.finish(result).module), optimised=False))
    return ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object)(address)


@contextmanager
def _by_the_c_library(f: Function) -> Iterator[None]:
    saved = f.variable(f"[{FENV_BYTES} x i8]")
    f.library("feholdexcept", "i32", saved)
    f.library("fesetround", "i32", constant("i32", TO_NEAREST))
    yield
    f.library("fesetenv", "i32", saved)


@contextmanager
def _on_arm(f: Function) -> Iterator[None]:
    """<fenv.h> would leave flush-to-zero on. With all bits of FPCR clear, arithmetic is IEEE's default."""
    control, flags = (f.external(f"llvm.aarch64.get.{register}", WORD) for register in ("fpcr", "fpsr"))
    is_changed = f.compare("ne", control, 0)
    with f.when(is_changed):
        f.external("llvm.aarch64.set.fpcr", "void", word(0))
    yield
    with f.when(is_changed):
        f.external("llvm.aarch64.set.fpcr", "void", control)
    f.external("llvm.aarch64.set.fpsr", "void", flags)


@contextmanager
def _on_x86(f: Function) -> Iterator[None]:
    # <fenv.h> would take longer than a value does, as it handles the x87 unit too.
    place = f.variable("i32")

    def read() -> Code:
        f.external("llvm.x86.sse.stmxcsr", "void", place)
        return f.load("i32", place)

    def write_unless_alike(value: Code, present: Code, ignored: int) -> None:
        with f.when(f.compare("ne", f.binary("and", f.binary("xor", value, present), ~ignored), 0)):
            f.store(value, place)
            f.external("llvm.x86.sse.ldmxcsr", "void", place)

    before = read()
    write_unless_alike(constant("i32", DEFAULT_CONTROL), before, FLAGS)
    yield
    write_unless_alike(before, read(), INEXACT)  # nothing warns of that flag, and a write is slow
