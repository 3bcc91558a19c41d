"""Lets a `__del__` make a function's first call while Python shuts down, when it has switched importing off."""

from __future__ import annotations

import atexit
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# What the compiler and the formulas import. A second copy of one would have classes that the first does not know.
_NEEDED = {"lngamma", "builtins", "sys", "__future__", "collections", "contextlib", "fractions", "functools"}
_NEEDED |= {"importlib", "itertools", "llvmlite", "math", "operator", "struct", "typing", "zlib"}
_modules: dict[str, Any] = {}
_machinery: dict[str, Any] = {"meta_path": sys.meta_path[:], "path_hooks": sys.path_hooks[:], "path": sys.path[:]}


@atexit.register
def _remember() -> None:
    _modules.update({name: module for name, module in list(sys.modules.items()) if name.split(".")[0] in _NEEDED})


@contextmanager
def imports_restored() -> Iterator[None]:
    if sys.meta_path is not None:
        yield
        return
    vars(sys).update(_machinery, path_importer_cache={})  # type: ignore[unreachable, unused-ignore]
    sys.modules.update(_modules)
    try:
        yield
    finally:
        _remember()
        vars(sys).update(dict.fromkeys([*_machinery, "path_importer_cache"]))
