"""Tells another package of our functions as soon as both are imported, in either order, without importing it."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_waiting: dict[str, list[Callable[[], None]]] = {}


def _run_waiting(name: str) -> None:
    while True:
        try:
            action = _waiting[name].pop(0)
        except IndexError:
            return
        action()


class _Loader:
    """The module's own loader, followed by the waiting actions."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        module.__loader__ = module.__spec__.loader = self._loader  # type: ignore[union-attr]
        self._loader.exec_module(module)
        _run_waiting(module.__name__)


class _Finder:
    """It stays in `sys.meta_path`, which another thread may be reading."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _waiting:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            if hasattr(finder, "find_spec") and (spec := finder.find_spec(name, path, target)):
                spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
                return spec
        return None


_FINDER = _Finder()


def after_import(name: str, action: Callable[[], None]) -> None:
    """Run `action` once: now if the module is imported, or else when it is."""
    _waiting.setdefault(name, []).append(action)
    if sys.modules.get(name) is None and _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)
    if sys.modules.get(name) is not None:
        __import__(name)  # waits for another thread that is importing it
        _run_waiting(name)
