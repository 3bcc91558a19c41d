"""Machine code on disk, keyed by everything that went into it.

numba's own cache watches one source file and needs a writable directory. This one
watches every source file and table, and works without a directory.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import pickle
import uuid
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

from .. import _tables
from .recipe import Recipe

_CHECKSUM_BYTES = 32
_loaded: dict[Recipe, tuple[Any, int]] = {}  # the library must outlive every use of the address


def directories() -> list[Path]:
    """Where code is looked for, in order. It is written to the first that allows it."""
    if numba.config.CACHE_DIR:
        return [Path(numba.config.CACHE_DIR, "lngamma")]
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111 (Path's can raise)
    return [_tables.PACKAGE / "__pycache__", *([home / "lngamma"] if home.is_absolute() else [])]


@cache
def _sources() -> str:
    digest = hashlib.sha256()
    for path in sorted(_tables.PACKAGE.rglob("*.py")) + sorted(_tables.DIRECTORY.glob("*.json")):
        with contextlib.suppress(OSError):  # the compiler reports an unreadable table
            digest.update(path.read_bytes() + path.name.encode())
    return digest.hexdigest()[:16]


def file_name(recipe: Recipe) -> str:
    machine = cpu_target.target_context.codegen().magic_tuple()
    settings = repr((recipe, machine, numba.__version__, llvmlite.__version__, int(numba.config.OPT)))
    return f"{recipe.formula.partition(':')[2]}-{hashlib.sha256(settings.encode()).hexdigest()[:16]}-{_sources()}.jit"


def location(recipe: Recipe) -> Path | None:
    """The directory that holds the recipe's code, if any does."""
    return next((directory for directory in directories() if os.path.isfile(directory / file_name(recipe))), None)  # noqa: PTH113


def _read(name: str) -> bytes | None:
    for directory in directories():
        with contextlib.suppress(OSError):
            content = (directory / name).read_bytes()
            if hashlib.sha256(content[_CHECKSUM_BYTES:]).digest() == content[:_CHECKSUM_BYTES]:
                return content[_CHECKSUM_BYTES:]
    return None


def _write(name: str, payload: bytes) -> None:
    """Renaming is atomic, so processes that compile at once never see half a file."""
    for directory in directories():
        draft = directory / f"{uuid.uuid4().hex}.tmp"
        try:
            directory.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(directory / name)
        except OSError:
            with contextlib.suppress(OSError):
                draft.unlink()
            continue
        # A shared directory may serve other installations; the package's own holds only our leftovers.
        if directory.parent == _tables.PACKAGE:
            for old in directory.glob("*.jit"):
                if _sources() not in old.name:
                    with contextlib.suppress(OSError):
                        old.unlink()
        return


def loop_address(recipe: Recipe) -> int:
    """The address of the recipe's loop, from memory, from disk, or newly compiled."""
    if recipe in _loaded:
        return _loaded[recipe][1]
    with global_compiler_lock:
        if recipe not in _loaded:
            if payload := _read(file_name(recipe)):
                symbol, state = pickle.loads(payload)
                library = cpu_target.target_context.codegen().unserialize_library(state)
            else:
                from .loops import compile_loop

                loop = compile_loop(recipe)
                symbol, library = loop.native_name, loop._library
                _write(file_name(recipe), pickle.dumps((symbol, library.serialize_using_object_code())))
            _loaded[recipe] = library, library.get_pointer_to_function(symbol)
    return _loaded[recipe][1]
