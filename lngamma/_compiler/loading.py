"""The address of a loop: from memory, from disk, or newly compiled."""

from __future__ import annotations

import sys
import threading

from . import cache, machine
from .recipe import Recipe
from .shutdown import imports_restored

COMPILER_STACK = 16 * 2**20  # bytes; LLVM recurses, and the caller's thread may have 128 KiB
_addresses: dict[tuple[str, str], int] = {}


def loop_address(recipe: Recipe, signature: str) -> int:
    if (recipe.formula, signature) in _addresses:
        pass
    elif sys.is_finalizing():  # a new thread would never run
        with imports_restored():
            _load(recipe, signature)
    else:
        _load_in_a_thread(recipe, signature)
    return _addresses[recipe.formula, signature]


def _load_in_a_thread(recipe: Recipe, signature: str) -> None:
    failures: list[BaseException] = []

    def work() -> None:
        try:
            _load(recipe, signature)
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


def stored_code(recipe: Recipe, signature: str) -> bytes:
    """From the cache, or compiled into it."""
    name = cache.file_name(recipe, signature)
    if not (code := cache.read(name)):
        from .loops import loop_source

        code = machine.object_code(loop_source(recipe, signature, machine.target()))
        cache.write(name, code)
    return code


def _load(recipe: Recipe, signature: str) -> None:
    with machine.lock:
        if (recipe.formula, signature) not in _addresses:
            _addresses[recipe.formula, signature] = machine.load(stored_code(recipe, signature))
