"""The sheets of an Excel workbook, as lines of text with tabs between the cells."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from datetime import date, time, timedelta
from typing import Any

from ..limits import MAX_DATA_BYTES

UNPACKED = 4 * MAX_DATA_BYTES  # XML is some times longer than the same table as text


def _cell(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return "" if value is None else re.sub(r'[\t\r\n"]', " ", str(value))


def _rows(sheet: Any) -> list[str]:
    sheet.reset_dimensions()  # some programs write wrong ones, which would cut the table short
    return ["\t".join(map(_cell, row)) for row in sheet.iter_rows(values_only=True)]


def sheets(raw: bytes) -> list[tuple[str, list[str]]]:
    """Each sheet's name and rows. A formula gives the value that the file holds for it, and is not computed."""
    fault = "it is not text, and not a whole Excel workbook (.xlsx)"
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError):
        raise ValueError(fault) from None
    if size > UNPACKED:
        raise ValueError(f"it unpacks to more than the limit of {UNPACKED // 2**20} MiB")
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise ImportError("Excel workbooks need openpyxl, the extra named 'excel'") from None
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which hold no data
            book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            return [(sheet.title, _rows(sheet)) for sheet in book.worksheets]
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise ValueError(f"{fault}: {error}") from None
