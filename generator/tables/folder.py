"""Every file of `data/`: its name, its bytes, and where it goes."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..files import replace_file
from ..paper import KERNELS, ROWS, Row
from ..parallel import mapped
from ..precision import DEFAULT_DIGITS, working_digits
from ..sums.sumfile import FORMAT, dumps
from .elementary import elementary_table
from .line import LINES, line_table
from .regions import regions_table
from .series import series_table
from .sums import sum_table
from .tails import tails_table


def _name(row: Row) -> str:
    return "-".join([row.target, *(f"{key}{value:g}" for key, value in row.params.items()), *row.nodes])


MAKERS: dict[str, Callable[[], dict[str, Any]]] = {  # the slowest first
    **{f"regions-{kind}.json": partial(regions_table, kind) for kind in ("quad", "double", "middle")},
    **{f"line-{name}.json": partial(line_table, name) for name in LINES},
    "elementary.json": elementary_table,
    "series.json": series_table,
    "tails.json": tails_table,
    **{f"gamma-kernel-{precision}.json": partial(sum_table, row) for precision, row in KERNELS.items()},
    **{f"paper/{_name(row)}.json": partial(sum_table, row) for row in ROWS if row not in KERNELS.values()},
}


def default_folder() -> Path:
    """That of the checkout in which the command runs, or else the one that this installation's runtime reads."""
    here = Path(__file__).resolve().parents[2]
    for root in (Path.cwd(), here):
        if (root / "generator" / "tables" / Path(__file__).name).is_file():
            return root / "data"
    return here / "lngamma" / "data"


def content_of(name: str) -> bytes:
    with working_digits(DEFAULT_DIGITS):
        content = {"format": FORMAT, **MAKERS[name]()}
    checksum = hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
    return dumps(content | {"sha256": checksum}).encode()


def update(folder: Path, write: bool, workers: int | None, progress: bool) -> list[str]:
    """Regenerate every table, and name those that the folder has otherwise. Nothing is written until all are made."""
    contents = dict(zip(MAKERS, mapped(content_of, list(MAKERS), workers, "tables", progress), strict=True))
    stale = [
        name for name, new in contents.items() if not (path := folder / name).is_file() or path.read_bytes() != new
    ]
    for name in stale if write else ():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        replace_file(folder / name, contents[name])
    return stale
