"""Reads x and y from a table in a text file or a workbook, and says what it read."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..precision import Array
from . import clocks, numerals
from .blocks import tables_in
from .columns import Columns, Wanted, read_columns
from .layout import Layout
from .lines import SEPARATORS
from .sizes import Limits
from .texts import read_texts, transposed
from .units import refuse_units_in_cells

MOST_LISTED = 12  # tables or curves


class Table(NamedTuple):
    x: Array
    y: Array
    names: list[str]
    report: str  # what was read
    warnings: tuple[str, ...]  # guesses that could be wrong
    sigma: Array | None = None
    response: Array | None = None
    unit: str = ""  # of x

    def within(self, start: float, end: float) -> Table:
        """A response is needed whole, so with one the other rows stay, without their values."""
        inside = (start <= self.x) & (self.x <= end)
        table = self._replace(report=f"{self.report}; {inside.sum()} lie in the interval")
        if self.response is not None:
            return table._replace(y=np.where(inside[:, None], self.y, math.nan))
        return table._replace(
            x=self.x[inside], y=self.y[inside], sigma=None if self.sigma is None else self.sigma[inside]
        )


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _chosen(layouts: list[Layout], table: str | None) -> list[Layout]:
    if not layouts:
        raise ValueError("no line has two numbers, separated by commas, semicolons, tabs or spaces")
    if table == "all" or (table is None and len(layouts) == 1):
        return layouts
    if table and table.isdecimal() and 1 <= int(table) <= len(layouts):
        return [layouts[int(table) - 1]]
    if table and len(titled := [layout for layout in layouts if layout.title.casefold() == table.casefold()]) == 1:
        return titled
    listed = "".join(
        f"\n  table {k}: lines {layout.lines[0].number} to {layout.lines[-1].number}"
        + f", {layout.title!r}" * bool(layout.title)
        + "".join(f" ({', '.join(row)[:60]})" for row in layout.headings[:1])
        for k, layout in enumerate(layouts[:MOST_LISTED], 1)
    )
    has = f"it has {_counted(len(layouts), 'table')}{'' if table is None else f', and no table {table}'}"
    raise ValueError(f"{has}; choose one with --table and its number or title, or all with --table all:{listed}")


def _skipped(layouts: Sequence[Layout]) -> str:
    text, found = layouts[0].text, ""
    before = [line for line in text.lines if line.number < layouts[0].lines[0].number]
    after = [line for line in text.lines if line.number > layouts[-1].lines[-1].number]
    for where, part, nearest in (("before", before, before[-1:]), ("after", after, after[:1])):
        if part:
            found += f"; skipped {_counted(len(part), 'line')} of text {where} them"
            found += f", with {nearest[0]}" if any(map(text.is_value, text.cells(nearest[0]))) else ""
    return found


def _read(path: Path, wanted: Wanted) -> tuple[list[Columns], str, str]:
    """Each chosen table, and the report before and after the name of y."""
    if wanted.step is not None and not 0 < wanted.step < 1e300:
        raise ValueError(f"--step must be a positive number, not {wanted.step:g}")
    if wanted.time_format is not None:
        clocks.check_format(wanted.time_format)
    try:
        texts = read_texts(path, wanted.time_format, Limits().exchanged() if wanted.rows else Limits())
        if wanted.step and wanted.decimal == ",":  # then a line such as 0,5 is one number
            texts = [
                t._replace(separator=";", fewest=1) if t.separator == "," and '"' not in t.lines[-1].text else t
                for t in texts
            ]
        layouts = [
            Layout(text, block)
            for text in (map(transposed, texts) if wanted.rows else texts)
            for block in tables_in(text)
        ]
        if not layouts:
            refuse_units_in_cells(texts)
        chosen = _chosen(layouts, wanted.table)
        found = [read_columns(layout, wanted) for layout in chosen]
    except ValueError as error:  # it keeps its class, by which the command adds a remedy
        error.args = (f"cannot read {path}{' with rows and columns exchanged' * wanted.rows}: {error}",)
        raise
    x, first, text = np.concatenate([part.values[0] for part in found]), found[0], chosen[0].text
    sheets = ", ".join(dict.fromkeys(repr(layout.text.sheet) for layout in chosen))
    kind = f"sheet {sheets}" if text.sheet else f"{text.encoding}, {numerals.NAMES[first.mark]}"
    if not (text.sheet or wanted.rows or text.fewest == 1):
        kind = kind.replace(", ", f", {SEPARATORS[text.separator]}, ")
    source = " ".join(filter(None, [first.names[0] * (first.names[0] != "x" or not first.how), first.how]))
    report = (
        f"read {len(x)} {'samples from columns' if wanted.rows else 'rows from lines'} "
        f"{' and '.join(part.lines for part in found)} of {path} ({kind}): x is {source}, from {x.min():g} to "
        f"{x.max():g}, and y is "
    )
    return found, report, "" if wanted.rows else _skipped([layout for layout in layouts if layout.text is text])


def _joined(found: Sequence[Columns]) -> list[Array]:
    if len({len(part.values) for part in found}) > 1:
        raise ValueError("the tables have different numbers of curves: choose one with --table, or give --columns")
    return [np.concatenate(parts) for parts in zip(*(part.values for part in found), strict=True)]


def _doubts(found: Sequence[Columns]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(doubt for part in found for doubt in part.doubts))


def read_table(
    path: Path,
    columns: Sequence[str] | None = None,
    decimal: str | None = None,
    table: str | None = None,
    shape: Sequence[int] = (),
    **more: Any,
) -> Table:
    """`columns` are names, or numbers from 1: of x, and of each entry of y, perhaps followed by its imaginary part.

    `shape` is that of a value, and `more` is as `Wanted`.
    """
    found, report, skipped = _read(
        path, Wanted(columns, (), decimal, table, entries=math.prod(shape) if shape else 0, **more)
    )
    (x, *parts), names = _joined(found), found[0].names
    y, listed = np.transpose(parts), names[1:]
    if len(parts) > math.prod(shape):
        y, listed = y[:, ::2] + 1j * y[:, 1::2], [f"{a} + i·{b}" for a, b in zip(names[1::2], names[2::2], strict=True)]
    report += ", ".join(listed[:MOST_LISTED]) + ", …" * (len(listed) > MOST_LISTED) + skipped
    return Table(x, y.reshape(len(x), *shape), names, report, _doubts(found))


def read_curves(
    path: Path,
    columns: Sequence[str] | None,
    sigmas: Sequence[str],
    decimal: str | None,
    table: str | None,
    response: str | None = None,
    **more: Any,
) -> Table:
    """y and σ have a column for each curve, and y is NaN where either is missing. `response` names a column.

    Tables with the same x are more curves, and others are more rows.
    """
    others = [*sigmas, *filter(None, [response])]
    found, report, skipped = _read(path, Wanted(columns, others, decimal, table, is_for_estimate=True, **more))
    x, names, count = found[0].values[0], found[0].names, len(found[0].values) - len(others)
    if len(sigmas) not in (0, 1, count - 1):
        raise ValueError("give one column of σ, or one for each curve")
    end = count + len(sigmas)
    report += ", ".join(names[1:count][:MOST_LISTED]) + f" and {count - 1 - MOST_LISTED} more" * (
        count > MOST_LISTED + 1
    )
    report += f", with σ from {', '.join(names[count:end])}" * bool(sigmas)
    report += f", with the response from {names[-1]}" * bool(response)
    parts, names = [_joined(found)], names[:count]
    if len(found) > 1 and all(np.array_equal(part.values[0], x) for part in found):
        parts, report = (
            [part.values for part in found],
            f"{report}; the tables have the same x, and are separate curves",
        )
        names[1:] = [f"{name} of table {k}" for k, part in enumerate(found, 1) for name in part.names[1:count]]
        if response and not all(np.array_equal(part[-1], parts[0][-1]) for part in parts):
            raise ValueError("the tables have different responses, and the curves must share one: choose one table")
    y = np.stack([column for part in parts for column in part[1:count]], axis=1)
    spreads = [column for part in parts for column in part[count:end] * (count - 1 if len(sigmas) == 1 else 1)]
    sigma = np.stack(spreads, axis=1) if sigmas else None
    y = y if sigma is None else np.where(np.isnan(sigma), math.nan, y)
    for lacking, noun in ((int(np.isnan(y).sum()), "missing value"), (sum(part.without_x for part in found), "row")):
        report += f"; left out {_counted(lacking, noun)}{' without an x' * (noun == 'row')}" * bool(lacking)
    pulse = parts[0][-1] if response else None
    return Table(parts[0][0], y, names, report + skipped, _doubts(found), sigma, pulse, found[0].unit)
