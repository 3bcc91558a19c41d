"""Writing files so that an interruption leaves the old one whole."""

from __future__ import annotations

import os
import re
import shutil
import sys
import uuid
from pathlib import Path

MOST_LINKS = 40


def descriptor_of(path: str | os.PathLike[str]) -> int | None:
    """The number of this process's open file that a path such as /dev/stdout names."""
    place = Path(path).absolute()
    for _ in range(MOST_LINKS):
        place = place.parent.resolve() / place.name
        if match := re.fullmatch(rf"/(?:dev|proc/{os.getpid()}(?:/task/\d+)?)/fd/(\d+)", str(place)):
            return int(match[1])
        if not place.is_symlink():
            break
        place = place.parent / place.readlink()
    return None


def is_stream(path: str | os.PathLike[str]) -> bool:
    """Whether it is a pipe, a device or an open file, which is written to and never replaced."""
    place = Path(path)
    return descriptor_of(path) is not None or (place.exists() and not place.is_file() and not place.is_dir())


def replace_file(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write beside the file and rename over it. A symbolic link keeps pointing at it."""
    data = content.encode() if isinstance(content, str) else content
    if is_stream(path):
        sys.stdout.flush()
        number = descriptor_of(path)
        with Path(path).open("ab") if number is None else os.fdopen(os.dup(number), "wb") as stream:
            stream.write(data)
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
