"""LLVM, through numba's llvmlite: assembly to object code, and object code to an address."""

from __future__ import annotations

import os
import threading
from functools import cache
from typing import Any, NamedTuple

from llvmlite import binding as llvm

ENTRY = "entry"  # the one public function of each module
lock = threading.RLock()  # held while code is made or loaded. numba's own lock is never taken, so it cannot deadlock
_engines: list[Any] = []  # they own the code
# LLVM does not count its table of the C library's addresses when it reserves memory. This reserves a page for it.
_ROOM = "\n@room = global [64 x i8] zeroinitializer"

# A fork copies locks as they stand, and the child has no thread to release them.
_locks = [lock, getattr(getattr(llvm.ffi.lib, "_lock", None), "_lock", threading.RLock())]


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


class Target(NamedTuple):
    triple: str
    cpu: str
    features: str


@cache
def target() -> Target:
    """This processor, or the one that numba's environment variables name."""
    cpu = os.environ.get("NUMBA_CPU_NAME") or llvm.get_host_cpu_name()
    features = os.environ.get("NUMBA_CPU_FEATURES", "" if cpu.lower() == "generic" else None)
    if features is None:
        found = llvm.get_host_cpu_features()
        no_avx = os.environ.get("NUMBA_ENABLE_AVX") == "0"
        found.update({name: False for name in found if no_avx and name.startswith("avx")})
        features = found.flatten()
    return Target(llvm.get_process_triple(), cpu, features)


def _machine(optimised: bool = True) -> Any:
    triple, cpu, features = target()
    return llvm.Target.from_triple(triple).create_target_machine(
        cpu, features, opt=2 if optimised else 0, reloc="pic", codemodel="small", jit=True
    )


def _parsed(source: str) -> Any:
    module = llvm.parse_assembly(source, llvm.create_context())
    module.triple = target().triple
    return module


def object_code(source: str, optimised: bool = True) -> bytes:
    """The source is already as it should run, so it skips LLVM's optimiser and goes to the code generator."""
    with lock:
        return bytes(_machine(optimised).emit_object(_parsed(source + _ROOM)))


def assembly(source: str) -> str:
    """The processor's instructions, to read."""
    with lock:
        return str(_machine().emit_assembly(_parsed(source)))


def load(code: bytes) -> int:
    """The address of ENTRY. Its sections are kept together, within the reach of 32-bit offsets."""
    with lock:
        engine = llvm.create_mcjit_compiler(_parsed(""), _machine(optimised=False), use_lmm=True)
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        _engines.append(engine)
        return int(engine.get_function_address(ENTRY))
