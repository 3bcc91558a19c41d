"""From a file's bytes to its lines and their separator."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from pathlib import Path

from ..limits import MAX_DATA_BYTES
from . import workbook
from .lines import ERRORS, LOOKED_AT, SEPARATORS, Line, Text, cells_of
from .sizes import CELL_CHARACTERS, Limits, check_bytes, check_cells

LOOKED_ALONG = 50  # cells of a line, from which its separator is found
MOST_LINES_IN_CELL = 100
_COMMENT = re.compile(rf'[ \t"]*(?!{ERRORS})(?:[#%!]|//)')
_LONE_NUMBER = re.compile(r"\s*[+-]?\.?\d[\d.]*(?:e[+-]?\d+)?[\s,;]*", re.I)
# What a terminal would obey or XML forbids: control characters, overrides of direction, and non-characters.
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_INSIDE_QUOTES = r'(?:[^"]|"")*+'
_OPENS_CELL = re.compile(rf'(?:^|[,;\t| ])"{_INSIDE_QUOTES}$')
_CLOSES_CELL = re.compile(rf'{_INSIDE_QUOTES}"(?:[,;\t| ]|$)')
_STARTS_AS_ROW = re.compile(r"\s*[+-]?\.?\d[\d.:/eE+-]*[,;\t| ]+[+-]?\.?\d")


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


def _printable(row: str) -> str:
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else "\N{REPLACEMENT CHARACTER}", row)


def _breaks_in_cells(rows: Sequence[str], first: int) -> int:
    """How many further lines belong to this one, as in RFC 4180. A stray quote must not swallow rows of numbers."""
    opening = rows[first].count('"') % 2 and not _COMMENT.match(rows[first]) and _OPENS_CELL.search(rows[first])
    if not opening:
        return 0
    before = rows[first][: opening.start() + 1]
    for last in range(first + 1, min(first + MOST_LINES_IN_CELL, len(rows))):
        if rows[last].count('"') % 2:
            # In a row of its own, the second quote would stand in the same column as the first, or further right.
            is_in_column = before == '"' or rows[last].partition('"')[0].count(before[-1]) >= before.count(before[-1])
            are_rows = is_in_column and all(map(_STARTS_AS_ROW.match, rows[first + 1 : last + 1]))
            return last - first if _CLOSES_CELL.match(rows[last]) and not are_rows else 0
        if last > first + 1 and _STARTS_AS_ROW.match(rows[last]) and _STARTS_AS_ROW.match(rows[last - 1]):
            break
    return 0


def _lines(rows: Sequence[str]) -> Iterator[Line]:
    taken = 0
    for k, row in enumerate(rows):
        if k >= taken:
            breaks = _breaks_in_cells(rows, k) if '"' in row else 0
            row, taken = " ".join(rows[k : k + breaks + 1]) if breaks else row, k + breaks + 1
            if row.strip(' \t,;|"'):
                yield Line(k + 1, row, breaks)


def _separator(text: Text) -> str | None:
    """Commas and spaces also stand inside numbers and words, so they count only where nothing else does.

    None if the numbers stand one to a line.
    """
    rows, purity = {}, {}
    sample = [line.text.strip() for line in text.lines[:: 1 + len(text.lines) // LOOKED_AT]]
    for separator in SEPARATORS:
        beginnings = (filter(None, cells_of(row[: CELL_CHARACTERS * LOOKED_ALONG], separator)) for row in sample)
        flags = [[*map(text.is_value, islice(cells, LOOKED_ALONG))] for cells in beginnings]
        shares = [sum(row) / len(row) if sum(row) >= 2 else 0 for row in flags]
        # Prose has numbers too, but seldom in line after line of one length.
        widths = [0, *(len(row) * bool(share) for row, share in zip(flags, shares, strict=True)), 0]
        counts = [1 if widths[k + 1] in (widths[k], widths[k + 2]) else 0.1 for k in range(len(shares))]
        rows[separator] = sum(count * share**0.5 for count, share in zip(counts, shares, strict=True))
        purity[separator] = sum(count * share for count, share in zip(counts, shares, strict=True))
    lone = sum(bool(_LONE_NUMBER.fullmatch(row)) for row in sample)
    if (most := max(rows.values())) <= lone / 10:
        return None
    return next((s for s in "\t;|" if rows[s] > 0.5 * most), max(", ", key=purity.__getitem__))


def _text_of(rows: Iterable[str], encoding: str, time_format: str | None, sheet: str = "") -> Text:
    text = Text([], [], encoding, "\t", time_format, sheet=sheet)
    for line in _lines([*map(_printable, rows)]):
        (text.comments if _COMMENT.match(line.text) else text.lines).append(line)
    return text


def _check_cells(text: Text, limits: Limits) -> None:
    cells = 0
    for number, row, _ in text.lines:
        count = len(row.split(None, limits.columns)) if text.separator == " " else row.count(text.separator) + 1
        limits.check_columns(number, count)
        check_cells(cells := cells + count)


def _rows(content: str, limits: Limits) -> list[str]:
    content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check_rows(content.count("\n") - content.count("\n\n"))  # an empty line may follow each row
    rows = content.split("\n")
    longest = max(rows, key=len)
    limits.check_length(rows.index(longest) + 1, len(longest))
    return rows


def read_texts(path: Path, time_format: str | None, limits: Limits) -> list[Text]:
    """One for a text file, and one for each sheet of a workbook."""
    with path.open("rb") as stream:
        raw = stream.read(MAX_DATA_BYTES + 1)
    check_bytes(len(raw))
    if raw.startswith(b"PK\3\4"):
        texts = [_text_of(rows, "Excel", time_format, name) for name, rows in workbook.sheets(raw, limits)]
        return [text._replace(fewest=2 if _separator(text) else 1) for text in texts]
    content, encoding = _decoded(raw)
    text = _text_of(_rows(content, limits), encoding, time_format)
    if separator := _separator(text):
        text = text._replace(separator=separator)
    else:  # a lone number may have a separator after it
        ends = "".join(line.text.rstrip()[-1:] for line in text.lines[-LOOKED_AT:])
        text = text._replace(separator=max(";,", key=ends.count), fewest=1)
    _check_cells(text, limits)
    return [text]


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
