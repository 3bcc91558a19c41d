"""A file's lines, and their cells."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from . import clocks, numerals

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
LOOKED_AT = 400  # lines, spread over the file, from which its layout is found
ERRORS = r"#(?:N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)"  # of spreadsheets
_MEANT_AS_NUMBER = re.compile(rf"|[+-]?(?:nan|inf|infinity|n/?a|null|none|\?)|{ERRORS}|.*\d[.,]\d.*|\W*\d.*", re.I)
_MISSING = re.compile(rf"|[+-]?nan|n/?a|n\.[ad]\.|null|none|\?|-+|—|\.|{ERRORS}", re.I)
_REMARK = re.compile(rf"\s(?!{ERRORS})#(?=\s|[^\W\d])")
_BLANKS = re.compile(rf'"[^"]*"|(?:{clocks.DATE} +)?{clocks.TIME}(?![^ \t])|[^ \t]+', re.I)


class Line(NamedTuple):
    number: int
    text: str
    breaks: int = 0  # inside its quoted cells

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


def cells_of(text: str, separator: str) -> list[str]:
    """Without a comment at the end, and without empty cells there."""
    if "#" in text and '"' not in text:
        text = _REMARK.split(text)[0]
    if separator == " ":
        is_plain = '"' not in text and ":" not in text and text.isascii()
        cells = text.split() if is_plain else [cell.strip('"') for cell in _BLANKS.findall(text)]
    elif '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:  # a cell is longer than it allows, as after a stray quote
            cells = text.split(separator)
    else:
        cells = text.split(separator)
    cells = list(map(numerals.cleaned, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells
