"""The sheets of an Excel workbook, as lines of text with tabs between the cells."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from datetime import date, time, timedelta
from typing import Any

from ..limits import MAX_CELLS, MAX_DATA_BYTES, MAX_EMPTY_CELLS
from .sizes import Limits, check_bytes, check_cells

UNPACKED = 4 * MAX_DATA_BYTES  # XML is some times longer than the same table as text
FAULT = "it is not text, and not a whole Excel workbook (.xlsx)"
_CELL_TAG = re.compile(rb"[<:]c[ >/]")


def _cell(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return re.sub(r'[\t\r\n"]', " ", str(value))


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no data
            yield
    except Exception as error:  # zipfile and openpyxl pass on whatever their parsers raise
        raise ValueError(f"{FAULT}: {error}") from None


def _check_archive(raw: bytes) -> None:
    """Counting the cells' tags is a hundred times as quick as parsing them."""
    with _parsing():
        archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(member.file_size for member in archive.infolist()) > UNPACKED:
        raise ValueError(f"it unpacks to more than the limit of {UNPACKED // 2**20} MiB")
    cells = 0
    for name in filter(lambda name: "worksheets/" in name, archive.namelist()):
        with _parsing(), archive.open(name) as stream:
            while cells <= MAX_CELLS and (piece := stream.read(2**20)):
                cells += len(_CELL_TAG.findall(piece))
    check_cells(cells)


def _values(sheet: Any) -> Generator[tuple[object, ...]]:
    with _parsing():
        sheet.reset_dimensions()  # some programs write wrong ones, which would cut the table short
        yield from sheet.iter_rows(values_only=True)


def sheets(raw: bytes, limits: Limits) -> list[tuple[str, list[str]]]:
    """Each sheet's name and rows. A formula gives the value that the file holds for it, and is not computed."""
    _check_archive(raw)
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise ImportError("Excel workbooks need openpyxl, the extra named 'excel'") from None
    with _parsing():
        book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    found: list[tuple[str, list[str]]] = []
    lines = empty = characters = 0
    for sheet in book.worksheets:
        found.append((sheet.title, rows := []))
        with closing(_values(sheet)) as values:
            for row in values:
                limits.check_rows(lines := lines + 1)
                if (empty := empty + row.count(None)) > MAX_EMPTY_CELLS:
                    raise ValueError(
                        f"it has more than the limit of {MAX_EMPTY_CELLS} empty cells within its rows: delete the "
                        f"far-off cells of the sheet {sheet.title!r}"
                    )
                rows.append("\t".join(["" if value is None else _cell(value) for value in row]))
                check_bytes(characters := characters + len(rows[-1]))  # one stored text may fill many cells
    return found
