"""Reads x and y from a table in a text file, as people and their programs save it."""

from __future__ import annotations

import csv
import json
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..limits import MAX_DATA_BYTES, MAX_SAMPLES
from ..precision import Array
from . import numerals
from .numerals import BadCell, looks_numeric

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
LOOKED_AT = 400  # lines, spread over the file, from which its layout is found
_ERRORS = r"#(?:N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)"  # of spreadsheets
_COMMENT = re.compile(rf'[ \t"]*(?!{_ERRORS})(?:[#%!]|//)')
_MEANT_AS_NUMBER = re.compile(rf"|[+-]?(?:nan|inf|infinity|n/?a|null|none|\?)|{_ERRORS}|.*\d[.,]\d.*|\W*\d.*", re.I)
_REMARK = re.compile(rf"\s(?!{_ERRORS})#(?=\s|[^\W\d])")
_WITH_UNIT = re.compile(r"[+-]?[\d.,]+ ?[^\d\s:/-]\D{0,8}")
_BLANKS = re.compile(r'"[^"]*"|[^ \t]+')


class Table(NamedTuple):
    x: Array
    y: Array
    names: list[str]
    report: str  # what was read


class _Line(NamedTuple):
    number: int
    text: str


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


def _cells(text: str, separator: str) -> list[str]:
    """Without a comment at the end, and without empty cells there."""
    if "#" in text and '"' not in text:
        text = _REMARK.split(text)[0]
    if separator == " ":
        cells = [cell.strip('"') for cell in _BLANKS.findall(text)]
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


def _separator(sample: Sequence[_Line]) -> str:
    """Commas and spaces also stand inside numbers and words, so they count only where nothing else does."""
    rows, purity = {}, {}
    for separator in SEPARATORS:
        flags = [[looks_numeric(cell) for cell in _cells(line.text, separator) if cell] for line in sample]
        shares = [sum(row) / len(row) for row in flags if sum(row) >= 2]
        rows[separator], purity[separator] = len(shares), sum(shares)
    if not (most := max(rows.values())):
        raise ValueError("no line has two numbers, separated by commas, semicolons, tabs or spaces")
    return next((s for s in "\t;|" if rows[s] > 0.6 * most), max(", ", key=purity.__getitem__))


def _column(name: str, headings: Sequence[Sequence[str]], width: int) -> int:
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    for alike in (str, str.casefold, lambda heading: re.split(r"\s*[(\[/]", heading)[0].casefold()):
        for row in headings:
            if len(found := [k for k, heading in enumerate(row) if alike(heading) == alike(name)]) > 1:
                raise ValueError(f"{len(found)} columns are named {name!r}; give the number of one")
            if found:
                return found[0]
    known = f", or one of {', '.join(map(repr, headings[0]))}" if headings else ""
    raise ValueError(f"it has no column {name!r}; give a number from 1 to {width}{known}")


class _Layout:
    """Which lines and cells hold the data."""

    def __init__(self, lines: list[_Line], remarks: list[_Line], wanted: Sequence[str] | None) -> None:
        sample = lines[:: 1 + len(lines) // LOOKED_AT]
        self.separator = _separator(sample)
        rows = [row for line in sample if sum(map(looks_numeric, row := self.cells(line))) >= 2]
        self.width = Counter(map(len, rows[::-1])).most_common(1)[0][0]
        numeric = [k for k in range(self.width) if sum(looks_numeric(_at(row, k)) for row in rows) > len(rows) / 2]
        if len(numeric) < 2:
            raise ValueError("it has no two columns of numbers")
        self.start = next(k for k, line in enumerate(lines) if self._begins(line.text, numeric))
        above = sorted([*lines[: self.start], *(line for line in remarks if line < lines[self.start])])
        headings = [self.cells(line._replace(text=line.text.lstrip("#%/! "))) for line in above]
        # The names, and then perhaps the units, stand right above the data.
        self.headings = [row for row in headings[-3:] if max(2, self.width - 1) <= len(row) <= self.width + 1]
        self.headings.sort(key=lambda row: len(row) != self.width)
        if len(numeric) > 2 and numeric[0] == 0 and self._has_row_numbers(lines[-1]):
            numeric = numeric[1:]
        for k in () if wanted else set(range(numeric[1])) - set(numeric):
            if _WITH_UNIT.fullmatch(cell := _at(rows[-1], k)) and not looks_numeric(cell):
                raise ValueError(f"column {k + 1} has cells like {cell!r}: take the units out, or give --columns")
        self.columns = [_column(name, self.headings, self.width) for name in wanted] if wanted else numeric[:2]
        self.is_whole = all(cell.lstrip("-").isdecimal() for row in rows for cell in row[:-1])

    def cells(self, line: _Line) -> list[str]:
        return _cells(line.text, self.separator)

    def _has_row_numbers(self, last: _Line) -> bool:
        """pandas gives them an empty heading. R gives them none, and quotes them."""
        names = self.headings[0] if self.headings else ["x"] * self.width
        return names[0] in ("", "Unnamed: 0") or (len(names) < self.width and last.text.startswith('"'))

    def _begins(self, text: str, numeric: list[int]) -> bool:
        """A first row with a bad cell must not pass for a heading."""
        row = _cells(text, self.separator)
        first, second = (_at(row, k) for k in numeric[:2])
        if self.separator == " " and len(row) != self.width:
            return len(row) > 1 and all(map(looks_numeric, row))
        if looks_numeric(first):
            return len(row) > 1 or self.separator in text
        return len(row) == self.width and looks_numeric(second) and bool(_MEANT_AS_NUMBER.fullmatch(first))

    def is_footer(self, line: _Line) -> bool:
        x, y = (_at(self.cells(line), k) for k in self.columns[:2])
        return not _MEANT_AS_NUMBER.fullmatch(x) or not (x or looks_numeric(y))

    def name(self, column: int) -> str:
        heading = self.headings[0] if self.headings and len(self.headings[0]) == self.width else []
        return _at(heading, column) or f"column {column + 1}"


def _at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _read(path: Path, wanted: Sequence[str] | None, mark: str | None) -> Table:
    text, encoding = _decoded(path)
    lines: list[_Line] = []
    remarks: list[_Line] = []
    for number, line in enumerate(
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1
    ):
        if line.strip(' \t,;|"'):
            (remarks if _COMMENT.match(line) else lines).append(_Line(number, line))
    del text
    layout = _Layout(lines, remarks, wanted)
    end = len(lines)
    while end > layout.start + 1 and layout.is_footer(lines[end - 1]):
        end -= 1
    if end - layout.start > MAX_SAMPLES:
        raise ValueError(f"it has more than the limit of {MAX_SAMPLES} rows")
    if layout.separator == "," and layout.is_whole and layout.width > 2 and not wanted and layout.name(0) == "column 1":
        raise ValueError(
            f"line {lines[layout.start].number}, {lines[layout.start].text[:40]!r}, may have decimal commas between "
            "its commas: save it with semicolons, or give --columns"
        )
    numbers, cells, fixed = [], [], layout.separator in ", "
    for entry in lines[layout.start : end]:
        row = layout.cells(entry)
        chosen = [_at(row, k) for k in layout.columns]
        if (not any(chosen) and len(row) > 1) or row in layout.headings:
            continue
        widest = max([layout.width, *map(len, layout.headings[:1])]) if layout.separator == "," else layout.width
        if fixed and (len(row) > widest or (len(row) < widest and layout.separator == " ")):
            raise ValueError(
                f"line {entry.number}, {entry.text[:40]!r}, has {len(row)} cells, and most have {layout.width}"
            )
        numbers.append(entry.number)
        cells += chosen
    count = len(layout.columns)
    try:
        mark = mark or numerals.decimal_mark(cells, None if layout.separator == ";" else ".")
        x, y, *imaginary = numerals.values(cells, mark).reshape(-1, count).T
        if x.imag.any():
            raise BadCell(count * int((x.imag != 0).argmax()), "is complex, and x must be real")
    except BadCell as fault:
        place, column = divmod(fault.index, count)
        shown = f"{cells[fault.index][:40]!r}" if cells[fault.index] else "the cell"
        raise ValueError(f"line {numbers[place]}, {layout.name(layout.columns[column])}: {shown} {fault}") from None
    names = [layout.name(k) for k in layout.columns]
    skipped = [("before", lines[: layout.start]), ("after", lines[end:])]
    report = (
        f"read {len(x)} rows from lines {numbers[0]} to {numbers[-1]} of {path} ({encoding}, "
        f"{SEPARATORS[layout.separator]}, {numerals.NAMES[mark]}): x is {names[0]}, from {x.real.min():g} to "
        f"{x.real.max():g}, and y is {' + i·'.join(names[1:])}"
        + "".join(
            f"; skipped {len(part)} line{'s' * (len(part) > 1)} of text {where} them" for where, part in skipped if part
        )
    )
    return Table(x.real, y + 1j * imaginary[0] if imaginary else y, names, report)


def read_table(path: Path, columns: Sequence[str] | None = None, decimal: str | None = None) -> Table:
    """`columns` are names, or numbers from 1: of x, of y, and perhaps of y's imaginary part."""
    try:
        return _read(path, columns, decimal)
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None
