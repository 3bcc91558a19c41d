"""Reads the chosen columns of one table."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..limits import MAX_SAMPLES
from ..precision import Array
from . import clocks, numerals
from .blocks import has_numbers_as_names
from .layout import Layout
from .lines import Line, at, is_missing
from .numerals import BadCell
from .spacing import mentions_spacing, stated_spacing
from .units import refuse_units_in_cells


class NoSpacingError(ValueError):
    """The table has no x, and nothing gives its step."""


class Wanted(NamedTuple):
    """What the command's options say of a file."""

    columns: Sequence[str] | None = None  # x and then y; or only y, if it is one column or there is a step
    more: Sequence[str] = ()  # that are neither
    decimal: str | None = None
    table: str | None = None
    time_format: str | None = None
    step: float | None = None
    rows: bool = False
    is_for_estimate: bool = False  # then values may be missing, and curves along rows are all read
    entries: int = 0  # of a vector or matrix y, which without `columns` are the first columns after x


class Columns(NamedTuple):
    values: list[Array]  # x first; NaN where one is missing
    names: list[str]
    lines: str
    mark: str
    how: str  # x was read
    doubts: list[str]
    without_x: int  # rows, which are left out
    unit: str  # of x, if it is known


def _cells(layout: Layout, columns: Sequence[int], keeps_empty: bool) -> tuple[list[Line], Array]:
    """The lines with data, and their chosen cells [row, column]."""
    lines, cells, text, separator = [], [], layout.text, layout.text.separator
    widest = max([layout.width, *map(len, layout.headings[:1])]) if separator == "," else layout.width
    repeated = [text.cells(line) for line in layout.above]
    for line in layout.lines:
        row = text.cells(line)
        chosen = [at(row, k) for k in columns]
        if (not (keeps_empty or any(chosen)) and len(row) > 1) or (row in repeated and not text.is_value(chosen[0])):
            continue
        is_short = len(row) < widest and separator == " " and not len(row) == 1 == widest - 1
        if separator in ", " and (len(row) > widest or is_short):
            raise ValueError(f"{line}, has {len(row)} cells, and most have {layout.width}")
        lines.append(line)
        cells += chosen
    if not lines:
        raise ValueError("those columns are empty")
    return lines, np.array(cells, object).reshape(-1, len(columns))


def _numbers(cells: Array, mark: str | None, usual: str | None, may_lack: bool) -> tuple[Array, str]:
    """[row, column], and the decimal mark. A `BadCell` counts the cells row after row."""
    flat, missing_at = cells.ravel().tolist(), []
    if may_lack and (lacking := set(filter(is_missing, flat))):
        missing_at = [k for k, cell in enumerate(flat) if cell in lacking]
        flat = ["0" if cell in lacking else cell for cell in flat]
    mark = mark or numerals.decimal_mark(flat, usual)
    numbers = numerals.values(flat, mark)
    numbers[missing_at] = math.nan
    return numbers.reshape(cells.shape), mark


def _with_entries(layout: Layout, wanted: Wanted) -> Wanted:
    if wanted.columns or not wanted.entries:
        return wanted
    count = wanted.entries + (not wanted.step)
    if layout.has_values(range(count, count + wanted.entries)):
        raise ValueError("it has enough columns for complex entries: list those to fit in --columns")
    return wanted._replace(columns=[str(number + 1) for number in range(count)])


def _check_shape(layout: Layout, wanted: Wanted) -> None:
    if len(layout.lines) > MAX_SAMPLES:
        raise ValueError(f"it has more than the limit of {MAX_SAMPLES} rows")
    if wanted.columns:
        return
    is_open = layout.width > 2 or (wanted.step and layout.width == 2 and not (wanted.decimal or layout.is_counter(0)))
    if layout.text.separator == "," and layout.has_only_integers and is_open and not layout.headings:
        remedy = "give --decimal" if layout.width == 2 else "save it with semicolons"
        raise ValueError(f"{layout.lines[0]}, may have decimal commas between its commas: {remedy}, or give --columns")
    above, first = "".join(line.text for line in layout.above[-1:]), layout.lines[0].text
    if layout.text.separator == " " and not layout.headings and 0 < above.count(",") == first.count(","):
        layout.doubts.append("the cells are split at spaces, though the line above has commas: see --time-format")
    if layout.may_run_across and not wanted.rows:
        doubt = "it is wider than long, so its curves may run along the rows: give --rows, or else --columns"
        if any(has_numbers_as_names(layout.text, line) for line in layout.above[-1:]):
            raise ValueError(doubt)
        layout.doubts.append(doubt)


def _chosen(layout: Layout, wanted: Wanted) -> tuple[list[int], tuple[float, float] | None]:
    """The columns; and the start and the step of x, if it is not the first of them."""
    more, named = [*map(layout.column, wanted.more)], [*map(layout.column, wanted.columns or ())]
    stated = stated_spacing(layout)
    if wanted.step or layout.text.fewest == 1:
        if not (spacing := (stated[0] if stated else 0.0, wanted.step) if wanted.step else stated):
            refuse_units_in_cells([layout.text])
            raise NoSpacingError("it has only one column of numbers: give the spacing of x with --step")
        return [*(named or [layout.usual_y(more)]), *more], spacing
    if len(named) == 1:
        named.insert(0, layout.usual_x(named[0], more))
    x, *others = named or layout.usual_columns(more, wanted.rows and wanted.is_for_estimate)
    first = None if layout.is_headed_as_time(x) else layout.counts_from(x)
    if stated and first in (0, 1):
        return [*others, *more], stated
    if stated and first and not x and stated[1] != 1:  # an oscilloscope that exports a part of its memory
        return [*others, *more], (stated[0] + stated[1] * first, stated[1])
    if first in (0, 1) and mentions_spacing(layout):
        layout.doubts.append("x counts the rows, as the spacing above the table is no plain number: give --step")
    elif stated and named and layout.is_unlike_x(x):
        layout.doubts.append(f"{layout.name(x)} is taken for x, though it does not rise: give --step {stated[1]:g}")
    return [x, *others, *more], None


def _doubts_of_gaps(lines: Sequence[Line]) -> list[str]:
    """Where each row is a step."""
    gaps = [after for line, below in pairwise(lines) if (after := line.number + line.breaks + 1) < below.number]
    doubt = "has no value and is not counted as a step: if a sample is missing there, write nan for it"
    return [f"line {gaps[0]} {doubt}"] if 0 < len(gaps) < len(lines) - 1 else []


def read_columns(layout: Layout, wanted: Wanted) -> Columns:
    wanted = _with_entries(layout, wanted)
    _check_shape(layout, wanted)
    (columns, spacing), text = _chosen(layout, wanted), layout.text
    for column in columns:
        layout.check_unit_beside(column)
    is_clock = not spacing and bool(layout.is_time(columns[0]) or text.time_format)
    date = layout.date_of(columns[0]) if is_clock else None
    lines, cells = _cells(layout, columns if date is None else [*columns, date], bool(spacing))
    if date is not None:
        cells[:, 0] = [f"{day} {time}".strip() for day, time in cells[:, [-1, 0]]]
        cells = cells[:, :-1]
    extent, names, rows = f"{lines[0].number} to {lines[-1].number}", [layout.name(k) for k in columns], len(lines)
    if wanted.is_for_estimate and not spacing:
        if not (kept := [k for k, cell in enumerate(cells[:, 0]) if not is_missing(cell)]):
            raise ValueError(f"{names[0]} has no values")
        if len(kept) < rows:
            lines, cells = [lines[k] for k in kept], cells[kept]
    values, how, doubts, read = [], "", [*layout.doubts], range(1)
    try:
        if is_clock:
            x, how, more = clocks.seconds(cells[:, 0].tolist(), names[0], text.time_format)
            values, doubts = [x], doubts + more
        read, usual = range(len(values), len(columns)), None if text.separator == ";" and text.fewest > 1 else "."
        found, mark = _numbers(cells[:, read[0] :], wanted.decimal, usual, wanted.is_for_estimate)
        values += list(found.T)
        if not spacing and values[0].imag.any():
            raise BadCell(len(read) * int((values[0].imag != 0).argmax()), "is complex, and x must be real")
    except BadCell as fault:
        place, column = fault.index // len(read), read[fault.index % len(read)]
        shown = f"{cells[place, column][:40]!r}" if cells[place, column] else "the cell"
        raise ValueError(f"line {lines[place].number}, {names[column]}: {shown} {fault}") from None
    unit = "s" if is_clock else "" if spacing else layout.unit(columns[0])
    if spacing:
        values, names = [spacing[0] + spacing[1] * np.arange(rows), *values], ["x", *names]
        how = f"in steps of {spacing[1]:g}" + ("" if wanted.step else ", as the lines above the table say (see --step)")
        doubts += _doubts_of_gaps(lines)
    return Columns([values[0].real, *values[1:]], names, extent, mark, how, doubts, rows - len(lines), unit)
