"""Reads the generated tables in `data/` (docs/tables.md)."""

from __future__ import annotations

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


@cache
def table(name: str) -> dict[str, Any]:
    path = DIRECTORY / f"{name}.json"
    try:
        content = json.loads(path.read_bytes())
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
