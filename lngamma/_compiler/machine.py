"""LLVM, through numba's llvmlite: assembly to object code, and object code to an address."""

from __future__ import annotations

import ctypes
import os
import threading
from functools import cache
from typing import Any

from llvmlite import binding as llvm

from .platforms import Target as Target
from .platforms import host

ENTRY = "entry"  # the one public function of each module
lock = threading.RLock()  # held while code is made or loaded. numba's own lock is never taken, so it cannot deadlock
# LLVM does not count its table of stubs' addresses when it reserves memory. This reserves a page for it.
_ROOM = "\n@room = global [64 x i8] zeroinitializer"

# A fork copies locks as they stand, and the child has no thread to release them.
_locks: list[Any] = [lock, getattr(getattr(llvm.ffi.lib, "_lock", None), "_lock", threading.RLock())]


def holds_a_lock() -> bool:
    """Whether this thread does. Ctrl-C in one of numba's compiles can leave it with llvmlite's for good."""
    return any(each._is_owned() for each in _locks)


def _acquire_all() -> None:
    for each in _locks:
        each.acquire()


def _release_all() -> None:
    for each in reversed(_locks):
        each.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_acquire_all, after_in_parent=_release_all, after_in_child=_release_all)
llvm.initialize_native_target()
llvm.initialize_native_asmprinter()


target = cache(host)


def keep_forever(*objects: object) -> None:
    """For what machine code points to. A module's globals would not do: a `__del__` can run after they are gone."""
    ctypes.PYFUNCTYPE(None, ctypes.py_object)(("Py_IncRef", ctypes.pythonapi))(objects)


def _machine(optimised: bool = True) -> Any:
    wanted = target()
    # A second round of scheduling is slow, and gains nothing on a core that runs out of order.
    features = ",".join(filter(None, [wanted.features, "-use-postra-scheduler" * wanted.is_arm]))
    return llvm.Target.from_triple(wanted.object_triple).create_target_machine(
        wanted.cpu, features, opt=2 if optimised else 0, jit=True, **wanted.addressing
    )


def _parsed(source: str) -> Any:
    module = llvm.parse_assembly(source, llvm.create_context())
    module.triple = target().object_triple
    return module


def object_code(source: str, optimised: bool = True) -> bytes:
    """The source is already as it should run, so it skips LLVM's optimiser and goes to the code generator."""
    with lock:
        return bytes(_machine(optimised).emit_object(_parsed(source + _ROOM)))


def assembly(source: str) -> str:
    """The processor's instructions, to read."""
    with lock:
        return str(_machine().emit_assembly(_parsed(source)))


def load_named(code: bytes, *names: str) -> list[int]:
    """The addresses of these public functions.

    llvmlite's own memory manager, which numba uses on arm64, keeps the sections within reach of each other.
    """
    with lock:
        engine = llvm.create_mcjit_compiler(_parsed(""), _machine(optimised=False), use_lmm=True)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        keep_forever(engine)
        return [int(engine.get_function_address(name)) for name in names]


def load(code: bytes) -> int:
    """The address of ENTRY."""
    return load_named(code, ENTRY)[0]
