"""Reads the generated tables in `data/` (docs/tables.md)."""

from __future__ import annotations

import contextlib
import hashlib
import json
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

FORMAT = 1
PACKAGE = Path(__file__).resolve().parent
# A wheel holds the tables inside the package; a checkout has them beside it.
DIRECTORY = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent / "data"


class TableError(RuntimeError):
    """A generated table is missing or damaged."""


def _content(path: Path) -> bytes:
    """The package's loader also reads from a zip archive or a frozen program, in either layout."""
    if DIRECTORY.is_dir():
        return path.read_bytes()
    package = Path(__file__).parent
    for folder in (package / "data", package.parent / "data"):
        with contextlib.suppress(OSError, AttributeError):
            return bytes(__spec__.loader.get_data(str(folder / path.name)))  # type: ignore[union-attr]
    raise FileNotFoundError(path)


@cache
def table(name: str) -> dict[str, Any]:
    path = DIRECTORY / f"{name}.json"
    try:
        content = json.loads(_content(path))
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise ValueError(f"it is not a table of format {FORMAT}")
        if content.pop("sha256", None) != hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest():
            raise ValueError("its checksum does not match its content")
    except (OSError, ValueError) as error:
        problem = "missing" if isinstance(error, FileNotFoundError) else f"damaged ({error})"
        raise TableError(
            f"the table {path} is {problem}; run `lngamma-generator tables`, or reinstall lngamma"
        ) from None
    return content


def exact(decimals: list[str]) -> list[Fraction]:
    """Table entries as fractions, which each precision rounds for itself."""
    return [Fraction(decimal) for decimal in decimals]


def rows_of(entry: dict[str, Any]) -> list[list[float]]:
    """Rows of doubles, which a table holds as lines of text."""
    return [list(map(float, row.split())) for row in entry["rows"]]
