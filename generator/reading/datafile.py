"""Reads x and y from a table in a text file."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..limits import MAX_SAMPLES
from ..precision import Array
from . import clocks, numerals
from .blocks import tables_in
from .layout import Layout
from .lines import SEPARATORS, Text, at, is_value, read_text
from .numerals import BadCell

MOST_LISTED = 12  # tables


class Table(NamedTuple):
    x: Array
    y: Array
    names: list[str]
    report: str  # what was read
    sigma: Array | None = None

    def within(self, start: float, end: float) -> Table:
        inside = (start <= self.x) & (self.x <= end)
        report = f"{self.report}; {inside.sum()} lie in the interval"
        return Table(
            self.x[inside], self.y[inside], self.names, report, None if self.sigma is None else self.sigma[inside]
        )


class _Columns(NamedTuple):
    values: list[Array]
    names: list[str]
    lines: str
    remarks: tuple[str, str]  # the decimal mark, and how times were read


def _cells(layout: Layout, columns: Sequence[int]) -> tuple[list[int], list[str]]:
    """The numbers of the lines with data, and their chosen cells, row after row."""
    numbers, cells, text, separator = [], [], layout.text, layout.text.separator
    widest = max([layout.width, *map(len, layout.headings[:1])]) if separator == "," else layout.width
    repeated = [text.cells(line) for line in layout.above]
    for line in layout.lines:
        row = text.cells(line)
        chosen = [at(row, k) for k in columns]
        if (not any(chosen) and len(row) > 1) or (row in repeated and not is_value(chosen[0])):
            continue
        if separator in ", " and (len(row) > widest or (len(row) < widest and separator == " ")):
            raise ValueError(f"{line}, has {len(row)} cells, and most have {layout.width}")
        numbers.append(line.number)
        cells += chosen
    if not numbers:
        raise ValueError("those columns are empty")
    return numbers, cells


def _columns(layout: Layout, wanted: Sequence[str] | None, more: Sequence[str], mark: str | None) -> _Columns:
    if len(layout.lines) > MAX_SAMPLES:
        raise ValueError(f"it has more than the limit of {MAX_SAMPLES} rows")
    separator = layout.text.separator
    if separator == "," and layout.is_whole and layout.width > 2 and not wanted and not layout.headings:
        raise ValueError(
            f"{layout.lines[0]}, may have decimal commas between its commas: save it with semicolons, or give --columns"
        )
    columns = [*(map(layout.column, wanted) if wanted else layout.usual_columns()), *map(layout.column, more)]
    date = layout.date_of(columns[0])
    numbers, cells = _cells(layout, columns if date is None else [*columns, date])
    if date is not None:
        step = len(columns) + 1
        cells[::step] = [f"{day} {time}" for day, time in zip(cells[step - 1 :: step], cells[::step], strict=True)]
        del cells[step - 1 :: step]
    values, how, count, plain = [], "", len(columns), columns
    try:
        if layout.is_time(columns[0]):
            plain, times = columns[:1], cells[::count]
            cells, later = times, [cell for k, cell in enumerate(cells) if k % count]
            x, how = clocks.seconds(times, layout.name(columns[0]))
            values, cells, plain = [x], later, columns[1:]
        mark = mark or numerals.decimal_mark(cells, None if separator == ";" else ".")
        values += list(numerals.values(cells, mark).reshape(-1, len(plain)).T)
        if values[0].imag.any():
            raise BadCell(count * int((values[0].imag != 0).argmax()), "is complex, and x must be real")
    except BadCell as fault:
        place, column = divmod(fault.index, len(plain))
        shown = f"{cells[fault.index][:40]!r}" if cells[fault.index] else "the cell"
        raise ValueError(f"line {numbers[place]}, {layout.name(plain[column])}: {shown} {fault}") from None
    names = [layout.name(k) for k in columns]
    return _Columns([values[0].real, *values[1:]], names, f"{numbers[0]} to {numbers[-1]}", (numerals.NAMES[mark], how))


def _chosen(layouts: list[Layout], table: str | None) -> list[Layout]:
    if table == "all" or (table is None and len(layouts) == 1):
        return layouts
    if table and table.isdecimal() and 1 <= int(table) <= len(layouts):
        return [layouts[int(table) - 1]]
    listed = "".join(
        f"\n  table {k}: lines {layout.lines[0].number} to {layout.lines[-1].number}"
        + "".join(f" ({', '.join(row)[:60]})" for row in layout.headings[:1])
        for k, layout in enumerate(layouts[:MOST_LISTED], 1)
    )
    has = f"it has {len(layouts)} table{'s' * (len(layouts) > 1)}{'' if table is None else f', and no table {table}'}"
    raise ValueError(f"{has}; choose one with --table NUMBER, or all with --table all:{listed}")


def _skipped(text: Text, layouts: Sequence[Layout]) -> str:
    first, last = layouts[0].lines[0].number, layouts[-1].lines[-1].number
    before, after = (
        [line for line in text.lines if line.number < first],
        [line for line in text.lines if line.number > last],
    )
    found = ""
    for where, part, nearest in (("before", before, before[-1:]), ("after", after, after[:1])):
        if part:
            found += f"; skipped {len(part)} line{'s' * (len(part) > 1)} of text {where} them"
            found += f", with {nearest[0]}" if any(map(is_value, text.cells(nearest[0]))) else ""
    return found


def _read(
    path: Path, wanted: Sequence[str] | None, more: Sequence[str], mark: str | None, table: str | None
) -> tuple[list[_Columns], str, str]:
    """Each chosen table, and the report before and after the name of y."""
    try:
        text = read_text(path)
        layouts = [Layout(text, block) for block in tables_in(text)]
        found = [_columns(layout, wanted, more, mark) for layout in _chosen(layouts, table)]
    except ValueError as error:
        raise ValueError(f"cannot read {path}: {error}") from None
    x, (marks, how) = np.concatenate([part.values[0] for part in found]), found[0].remarks
    report = (
        f"read {len(x)} rows from lines {' and '.join(part.lines for part in found)} of {path} ({text.encoding}, "
        f"{SEPARATORS[text.separator]}, {marks}): x is {found[0].names[0]}{how and ' '}{how}, from {x.min():g} to "
        f"{x.max():g}, and y is "
    )
    return found, report, _skipped(text, layouts)


def _joined(found: Sequence[_Columns]) -> list[Array]:
    return [np.concatenate(parts) for parts in zip(*(part.values for part in found), strict=True)]


def read_table(
    path: Path, columns: Sequence[str] | None = None, decimal: str | None = None, table: str | None = None
) -> Table:
    """`columns` are names, or numbers from 1: of x, of y, and perhaps of y's imaginary part."""
    found, report, skipped = _read(path, columns, (), decimal, table)
    (x, y, *imaginary), names = _joined(found), found[0].names
    return Table(x, y + 1j * imaginary[0] if imaginary else y, names, report + " + i·".join(names[1:]) + skipped)


def read_curves(
    path: Path, columns: Sequence[str] | None, sigmas: Sequence[str], decimal: str | None, table: str | None
) -> Table:
    """y and σ have a column for each curve. Tables with the same x are more curves, and others are more rows."""
    found, report, skipped = _read(path, columns, sigmas, decimal, table)
    x, names, count = found[0].values[0], found[0].names, len(found[0].values) - len(sigmas)
    if len(sigmas) not in (0, 1, count - 1):
        raise ValueError("give one column of σ, or one for each curve")
    report += ", ".join(names[1:count]) + f", with σ from {', '.join(names[count:])}" * bool(sigmas)
    parts, names = [_joined(found)], names[:count]
    if len(found) > 1 and all(np.array_equal(part.values[0], x) for part in found):
        parts, report = (
            [part.values for part in found],
            f"{report}; the tables have the same x, and are separate curves",
        )
        names[1:] = [f"{name} of table {k}" for k, part in enumerate(found, 1) for name in part.names[1:count]]
    y = np.stack([column for part in parts for column in part[1:count]], axis=1)
    spreads = [column for part in parts for column in part[count:] * (count - 1 if len(sigmas) == 1 else 1)]
    return Table(parts[0][0], y, names, report + skipped, np.stack(spreads, axis=1) if sigmas else None)
