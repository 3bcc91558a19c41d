"""The address of a loop: from memory, from disk, or newly compiled."""

from __future__ import annotations

import sys
import threading
from functools import partial

from . import cache, machine
from .environment import in_default_environment
from .recipe import Recipe
from .shutdown import imports_restored

COMPILER_STACK = 16 * 2**20  # bytes; LLVM recurses, and the caller's thread may have 128 KiB
_addresses: dict[tuple[str, str, int], int] = {}


def loop_address(recipe: Recipe, signature: str, lanes: int = 0) -> int:
    """Of the strided loop, or of the function that takes this number of points."""
    if (recipe.formula, signature, lanes) in _addresses:
        pass
    elif sys.is_finalizing():  # a new thread would never run
        with imports_restored():
            _load(recipe, signature, lanes)
    elif machine.holds_a_lock():  # a new thread would wait for it for ever
        _load(recipe, signature, lanes)
    else:
        _load_in_a_thread(recipe, signature, lanes)
    return _addresses[recipe.formula, signature, lanes]


def variant_width(recipe: Recipe, signature: str) -> int:
    """The lanes of a signature's vector variant, or 1 if it has none."""
    return machine.target().variant_width if recipe.arity[1] == 1 else 1


def _load_in_a_thread(recipe: Recipe, signature: str, lanes: int) -> None:
    failures: list[BaseException] = []

    def work() -> None:
        try:
            _load(recipe, signature, lanes)
        except BaseException as error:
            failures.append(error)

    worker = threading.Thread(target=work, name="lngamma compiler", daemon=False)
    try:
        _start_with_large_stack(worker)
    except RuntimeError:  # no thread is to be had, as at exit or in an isolated subinterpreter
        work()
    else:
        worker.join()
    if failures:
        raise failures.pop()


def _start_with_large_stack(thread: threading.Thread) -> None:
    with machine.lock:  # the size is one setting for the whole process
        before = threading.stack_size(COMPILER_STACK)
        try:
            thread.start()
        finally:
            threading.stack_size(before)


def source(recipe: Recipe, signature: str, lanes: int, target: machine.Target) -> str:
    """The code generators are imported here, as a process with a warm cache does not need them."""

    def write() -> str:
        from .loops import loop_source
        from .points import point_source, vector_source

        if lanes > 1:
            return vector_source(recipe, signature, target, lanes)
        return (point_source if lanes else loop_source)(recipe, signature, target)

    return in_default_environment(write)


def stored_code(recipe: Recipe, signature: str, lanes: int = 0) -> bytes:
    """From the cache, or compiled into it."""

    def compiled() -> bytes:
        return in_default_environment(partial(machine.object_code, source(recipe, signature, lanes, machine.target())))

    if recipe.draft:
        return compiled()
    if not (code := cache.read(name := cache.file_name(recipe, signature, lanes))):
        cache.write(name, code := compiled())
    return code


def _load(recipe: Recipe, signature: str, lanes: int) -> None:
    with machine.lock:
        if (recipe.formula, signature, lanes) not in _addresses:
            _addresses[recipe.formula, signature, lanes] = machine.load(stored_code(recipe, signature, lanes))
