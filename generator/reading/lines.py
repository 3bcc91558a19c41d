"""A file's lines, and their cells."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ..limits import MAX_DATA_BYTES
from . import clocks, numerals, workbook

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
LOOKED_AT = 400  # lines, spread over the file, from which its layout is found
_ERRORS = r"#(?:N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)"  # of spreadsheets
_COMMENT = re.compile(rf'[ \t"]*(?!{_ERRORS})(?:[#%!]|//)')
_MEANT_AS_NUMBER = re.compile(rf"|[+-]?(?:nan|inf|infinity|n/?a|null|none|\?)|{_ERRORS}|.*\d[.,]\d.*|\W*\d.*", re.I)
_MISSING = re.compile(rf"|[+-]?nan|n/?a|n\.[ad]\.|null|none|\?|-+|—|\.|{_ERRORS}", re.I)
_LONE_NUMBER = re.compile(r"\s*[+-]?\.?\d[\d.]*(?:e[+-]?\d+)?[\s,;]*", re.I)
_REMARK = re.compile(rf"\s(?!{_ERRORS})#(?=\s|[^\W\d])")
_BLANKS = re.compile(rf'"[^"]*"|(?:{clocks.DATE} +)?{clocks.TIME}(?![^ \t])|[^ \t]+', re.I)


class Line(NamedTuple):
    number: int
    text: str

    def __str__(self) -> str:
        return f"line {self.number}, {self.text.strip()[:40]!r}"


class Text(NamedTuple):
    lines: list[Line]  # without empty ones and comments
    comments: list[Line]
    encoding: str
    separator: str
    time_format: str | None = None
    fewest: int = 2  # values in a row of a table
    sheet: str = ""

    def cells(self, line: Line) -> list[str]:
        cells = cells_of(line.text, self.separator)
        if self.separator == " " and self.time_format and (words := len(self.time_format.split())) > 1:
            for k in range(len(cells) - words + 1):
                if clocks.matches(stamp := " ".join(cells[k : k + words]), self.time_format):
                    return [*cells[:k], stamp, *cells[k + words :]]
        return cells

    def is_time(self, cell: str) -> bool:
        if self.time_format and not numerals.looks_numeric(cell) and clocks.matches(cell, self.time_format):
            return True
        return clocks.looks_like_time(cell)

    def is_value(self, cell: str) -> bool:
        return numerals.looks_numeric(cell) or self.is_time(cell)


def is_missing(cell: str) -> bool:
    # No mark for a missing value ends in a digit, so most numbers are spared the slower pattern.
    return not cell[-1:].isdecimal() and bool(_MISSING.fullmatch(cell))


def is_meant_as_value(cell: str) -> bool:
    """An empty cell is."""
    return bool(_MEANT_AS_NUMBER.fullmatch(cell[:200]))


def at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _decoded(raw: bytes) -> tuple[str, str]:
    if not raw.startswith(b"\xd0\xcf\x11\xe0"):  # Excel before 2007
        for encoding in (json.detect_encoding(raw), "windows-1252"):
            try:
                text = raw.decode(encoding)
            except UnicodeDecodeError:
                continue
            if "\0" not in text:
                return text.replace("\ufeff", "").rstrip("\x1a"), encoding.removesuffix("-sig").upper()
    raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252; save a spreadsheet as .xlsx or CSV")


def cells_of(text: str, separator: str) -> list[str]:
    """Without a comment at the end, and without empty cells there."""
    if "#" in text and '"' not in text:
        text = _REMARK.split(text)[0]
    if separator == " ":
        is_plain = '"' not in text and ":" not in text and text.isascii()
        cells = text.split() if is_plain else [cell.strip('"') for cell in _BLANKS.findall(text)]
    else:
        cells = (
            next(csv.reader([text[: 2**16]], delimiter=separator, skipinitialspace=True))
            if '"' in text
            else text.split(separator)
        )
    cells = list(map(numerals.cleaned, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator(text: Text) -> str | None:
    """Commas and spaces also stand inside numbers and words, so they count only where nothing else does.

    None if the numbers stand one to a line.
    """
    rows, purity, sample = {}, {}, text.lines[:: 1 + len(text.lines) // LOOKED_AT]
    for separator in SEPARATORS:
        flags = [[text.is_value(cell) for cell in cells_of(line.text, separator) if cell] for line in sample]
        shares = [sum(row) / len(row) if sum(row) >= 2 else 0 for row in flags]
        # Prose has numbers too, but seldom in line after line of one length.
        widths = [0, *(len(row) * bool(share) for row, share in zip(flags, shares, strict=True)), 0]
        counts = [1 if widths[k + 1] in (widths[k], widths[k + 2]) else 0.1 for k in range(len(shares))]
        rows[separator] = sum(count * share**0.5 for count, share in zip(counts, shares, strict=True))
        purity[separator] = sum(count * share for count, share in zip(counts, shares, strict=True))
    lone = sum(bool(_LONE_NUMBER.fullmatch(line.text)) for line in sample)
    if (most := max(rows.values())) <= lone / 10:
        return None
    return next((s for s in "\t;|" if rows[s] > 0.5 * most), max(", ", key=purity.__getitem__))


def _text_of(rows: Iterable[str], encoding: str, time_format: str | None, sheet: str = "") -> Text:
    text = Text([], [], encoding, "\t", time_format, sheet=sheet)
    for number, row in enumerate(rows, 1):
        if row.strip(' \t,;|"'):
            (text.comments if _COMMENT.match(row) else text.lines).append(Line(number, row))
    return text


def read_texts(path: Path, time_format: str | None) -> list[Text]:
    """One for a text file, and one for each sheet of a workbook."""
    with path.open("rb") as stream:
        raw = stream.read(MAX_DATA_BYTES + 1)
    if len(raw) > MAX_DATA_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_DATA_BYTES // 2**20} MiB")
    if raw.startswith(b"PK\3\4"):
        texts = [_text_of(rows, "Excel", time_format, name) for name, rows in workbook.sheets(raw)]
        return [text._replace(fewest=2 if _separator(text) else 1) for text in texts]
    content, encoding = _decoded(raw)
    text = _text_of(
        content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n"), encoding, time_format
    )
    if separator := _separator(text):
        return [text._replace(separator=separator)]
    ends = "".join(line.text.rstrip()[-1:] for line in text.lines[-LOOKED_AT:])  # a lone number may have a separator
    return [text._replace(separator=max(";,", key=ends.count), fewest=1)]


def transposed(text: Text) -> Text:
    """The lines that are at least half as wide as the widest, as columns. A line's number is then its column's."""
    rows = [text.cells(line) for line in text.lines]
    widest = max((sum(map(text.is_value, row)) for row in rows), default=0)
    rows = [row for row in rows if 2 * sum(map(text.is_value, row)) >= widest]
    if rows and text.separator == " " and all(len(row) == len(rows[0]) + 1 for row in rows[1:]) and len(rows) > 1:
        rows[0].insert(0, "")  # the empty corner
    columns = ("\t".join(cell.replace("\t", " ") for cell in cells) for cells in zip_longest(*rows, fillvalue=""))
    turned = _text_of(columns, text.encoding, text.time_format, text.sheet)
    return turned._replace(fewest=min(len(rows), 2))
