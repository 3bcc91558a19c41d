"""Object code on disk, keyed by everything that went into it.

numba's own cache watches one source file and needs a writable directory. This one
watches every source file and table, works without a directory, and needs nothing of numba.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import sys
import time
from pathlib import Path

import llvmlite

from .. import _tables
from .machine import target
from .recipe import Recipe

_CHECKSUM_BYTES = 32
DAY = 86400  # seconds
# A shared folder may serve other installations. It keeps the code of the few that used it last, and lately.
VERSIONS_KEPT, DAYS_KEPT = 4, 30


def directories() -> list[Path]:
    """Where code is looked for, in order. It is written to the first that allows it."""
    configured = getattr(sys.modules.get("numba.core.config"), "CACHE_DIR", None)
    if chosen := configured or os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "lngamma")]
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111 (Path's can raise)
    return [_tables.PACKAGE / "__pycache__", *([home / "lngamma"] if home.is_absolute() else [])]


def _files() -> list[Path]:
    return sorted(_tables.PACKAGE.rglob("*.py")) + sorted(_tables.DIRECTORY.glob("*.json"))


def _containers(files: list[Path]) -> list[Path]:
    """Where the sources are no files: the archive or program with them, and any compiled modules."""
    if Path(__file__).resolve().with_suffix(".py") in files:
        return []
    archive = next((path for path in _tables.PACKAGE.parents if path.is_file()), Path(sys.executable))
    return [archive, *sorted(_tables.PACKAGE.rglob("*.pyc"))]


def _stamps(paths: list[Path]) -> list[tuple[Path, int, int, int]]:
    stamps = []
    for path in paths:
        with contextlib.suppress(OSError):
            stamps.append((path, (status := path.stat()).st_size, status.st_mtime_ns, status.st_ctime_ns))
    return stamps


def _digest(files: list[Path]) -> str:
    digest = hashlib.sha256(repr([stamp[:3] for stamp in _stamps(_containers(files))]).encode())
    for path in files:
        with contextlib.suppress(OSError):  # the compiler reports an unreadable table
            digest.update(path.read_bytes() + path.name.encode())
    return digest.hexdigest()[:16]


# The formulas are imported at the first compile, which may be long after this, and after an upgrade. So the files are
# stamped before any formula is read, and code is stored only while they have not been touched.
_FILES = _files()
_STAMPS, _VERSION = _stamps(_FILES + _containers(_FILES)), _digest(_FILES)


def _is_untouched() -> bool:
    return _stamps((files := _files()) + _containers(files)) == _STAMPS


def file_name(recipe: Recipe, signature: str, lanes: int = 0) -> str:
    settings = hashlib.sha256(repr((recipe.formula, signature, lanes, target(), llvmlite.__version__)).encode())
    return f"{recipe.formula.partition(':')[2]}-{settings.hexdigest()[:16]}-{_VERSION}.jit"


def location(name: str) -> Path | None:
    """The directory that holds this file, if any does."""
    return next((directory for directory in directories() if os.path.isfile(directory / name)), None)  # noqa: PTH113


def read(name: str) -> bytes | None:
    for path in (directory / name for directory in directories()):
        with contextlib.suppress(OSError):
            content = path.read_bytes()
            if hashlib.sha256(content[_CHECKSUM_BYTES:]).digest() == content[:_CHECKSUM_BYTES]:
                with contextlib.suppress(OSError):
                    if path.stat().st_mtime < time.time() - DAY:
                        os.utime(path)  # marks it as in use
                return content[_CHECKSUM_BYTES:]
    return None


def write(name: str, payload: bytes) -> None:
    """Renaming is atomic, so processes that compile at once never see half a file."""
    for directory in directories() if _is_untouched() else ():
        draft = directory / f"{os.urandom(16).hex()}.tmp"
        try:
            directory.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(directory / name)
        except OSError:
            with contextlib.suppress(OSError):
                draft.unlink()
            continue
        _prune(directory, 1 if directory.parent == _tables.PACKAGE else VERSIONS_KEPT)
        return


def _prune(directory: Path, versions: int) -> None:
    ages = {}
    for path in (*directory.glob("*-*-*.jit"), *directory.glob("?" * 32 + ".tmp")):
        with contextlib.suppress(OSError):
            ages[path] = (time.time() - path.stat().st_mtime) / DAY
    recent = [path.stem.rpartition("-")[2] for path in sorted(ages, key=ages.__getitem__) if path.suffix == ".jit"]
    kept = list(dict.fromkeys([_VERSION, *recent]))[:versions]
    for path, age in ages.items():
        version = path.stem.rpartition("-")[2]
        if age > 1 if path.suffix == ".tmp" else version != _VERSION and (version not in kept or age > DAYS_KEPT):
            with contextlib.suppress(OSError):
                path.unlink()
