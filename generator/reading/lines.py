"""A text file's lines, and their cells."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..limits import MAX_DATA_BYTES
from . import clocks, numerals

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
LOOKED_AT = 400  # lines, spread over the file, from which its layout is found
_ERRORS = r"#(?:N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)"  # of spreadsheets
_COMMENT = re.compile(rf'[ \t"]*(?!{_ERRORS})(?:[#%!]|//)')
_MEANT_AS_NUMBER = re.compile(rf"|[+-]?(?:nan|inf|infinity|n/?a|null|none|\?)|{_ERRORS}|.*\d[.,]\d.*|\W*\d.*", re.I)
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

    def cells(self, line: Line) -> list[str]:
        return cells_of(line.text, self.separator)


def is_value(cell: str) -> bool:
    return numerals.looks_numeric(cell) or clocks.looks_like_time(cell)


def is_meant_as_value(cell: str) -> bool:
    """An empty cell is."""
    return bool(_MEANT_AS_NUMBER.fullmatch(cell[:200]))


def at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _decoded(path: Path) -> tuple[str, str]:
    with path.open("rb") as stream:
        raw = stream.read(MAX_DATA_BYTES + 1)
    if len(raw) > MAX_DATA_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_DATA_BYTES // 2**20} MiB")
    if not raw.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        for encoding in (json.detect_encoding(raw), "windows-1252"):
            try:
                text = raw.decode(encoding)
            except UnicodeDecodeError:
                continue
            if "\0" not in text:
                return text.replace("\ufeff", "").rstrip("\x1a"), encoding.removesuffix("-sig").upper()
    raise ValueError("it is not text in UTF-8, UTF-16 or Windows-1252; save a spreadsheet as CSV")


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
    cells = list(map(numerals.tidied, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator(sample: Sequence[Line]) -> str:
    """Commas and spaces also stand inside numbers and words, so they count only where nothing else does."""
    rows, purity = {}, {}
    for separator in SEPARATORS:
        flags = [[is_value(cell) for cell in cells_of(line.text, separator) if cell] for line in sample]
        shares = [sum(row) / len(row) if sum(row) >= 2 else 0 for row in flags]
        # Prose has numbers too, but seldom in line after line of one length.
        widths = [0, *(len(row) * bool(share) for row, share in zip(flags, shares, strict=True)), 0]
        counts = [1 if widths[k + 1] in (widths[k], widths[k + 2]) else 0.1 for k in range(len(shares))]
        rows[separator] = sum(count * share**0.5 for count, share in zip(counts, shares, strict=True))
        purity[separator] = sum(count * share for count, share in zip(counts, shares, strict=True))
    if not (most := max(rows.values())):
        raise ValueError("no line has two numbers, separated by commas, semicolons, tabs or spaces")
    return next((s for s in "\t;|" if rows[s] > 0.5 * most), max(", ", key=purity.__getitem__))


def read_text(path: Path) -> Text:
    text, encoding = _decoded(path)
    lines: list[Line] = []
    comments: list[Line] = []
    for number, line in enumerate(
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1
    ):
        if line.strip(' \t,;|"'):
            (comments if _COMMENT.match(line) else lines).append(Line(number, line))
    return Text(lines, comments, encoding, _separator(lines[:: 1 + len(lines) // LOOKED_AT]))
