"""A table's headings, and which of its columns are x and y."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Sequence

import numpy as np

from . import clocks, numerals
from .blocks import Block
from .lines import LOOKED_AT, Line, Text, at, cells_of, is_value

ROW_NUMBERS = ("", "unnamed: 0", "rownames", "row.names", "rowname", "...1")  # as pandas and R head them
SECONDS_IN = (1, 1e-3, 1e-6, 60, 3600, 86400)  # a column of elapsed time
_WITH_UNIT = re.compile(r"[+-]?[\d.,]+ ?[^\d\s:/-]\D{0,8}")
_UNIT = re.compile(
    r"|[\[(].*[\])]|[fpnuµμmkMG]?(?:s|V|A|W|Hz|Pa|m|g|N|Ohm|Ω)(?:/\w+)?"
    r"|°?[CK]|(?i:sec\w*|min\w*|h|hours?|volts?|a\.? ?u\.?|cps)|[-1%]"
)
_NAME_WITH_UNIT = re.compile(r'"[^"]*"|\S+(?:\s+(?:\[[^\]]*\]|\([^)]*\)|/ \S+))?')
_TIME = re.compile(r"(?:t|time|zeit)\b", re.I)


def _bare(heading: str) -> str:
    return re.split(r"\s*[(\[/]", heading)[0].casefold()


def _column(name: str, headings: Sequence[Sequence[str]], width: int) -> int:
    if name.isdecimal() and 1 <= int(name) <= width:
        return int(name) - 1
    for alike in (str, str.casefold, _bare):
        for row in headings:
            if len(found := [k for k, heading in enumerate(row) if alike(heading) == alike(name)]) > 1:
                raise ValueError(f"{len(found)} columns are named {name!r}; give the number of one")
            if found:
                return found[0]
    known = f", or one of {', '.join(map(repr, headings[0]))}" if headings else ""
    raise ValueError(f"it has no column {name!r}; give a number from 1 to {width}{known}")


class Layout:
    def __init__(self, text: Text, block: Block) -> None:
        self.text, self.lines, self.width = text, text.lines[block.start : block.end], block.shape.width
        self._values = list(block.shape.values)
        rows = map(text.cells, self.lines[:: 1 + len(self.lines) // LOOKED_AT])
        self._rows = [row for row in rows if all(is_value(at(row, k)) for k in self._values)]
        self._rows = self._rows or [text.cells(self.lines[-1])]
        self.is_whole = all(cell.lstrip("-").isdecimal() for row in self._rows for cell in row[:-1])
        floor = text.lines[block.floor - 1] if block.floor else Line(0, "")
        comments = text.comments[bisect(text.comments, floor) : bisect(text.comments, self.lines[0])]
        self.above = sorted([*text.lines[max(block.floor, block.start - 3) : block.start], *comments[-3:]])[-3:]
        self.headings = self._headings()

    def _split(self, heading: str) -> list[str]:
        """Between spaces, a name may have several words or a unit, and a label may stand before the first."""
        row = cells_of(heading, self.text.separator)
        if self.text.separator in " \t":
            wide, named = re.split(r"\s{2,}|\t", heading.strip()), _NAME_WITH_UNIT.findall(heading[:2000])
            for cells in (row, wide, named) if self.text.separator == "\t" else (wide, named, row):
                if len(cells := cells[1:] if cells and cells[0].endswith(":") else cells) == self.width:
                    return [cell.strip('"') for cell in cells]
        is_short = len(row) == self.width - 1 and (self.lines[-1].text.startswith('"') or self._values[0] > 0)
        return ["", *row] if is_short else row  # R gives row names no heading

    def _headings(self) -> list[list[str]]:
        """The names first. They stand right above the data, or above their units."""
        found: list[list[str]] = []
        for line in self.above:
            row = self._split(line.text.lstrip("#%/! "))
            if len(row) == 2 and is_value(row[0]) != is_value(row[1]) and not all(map(_UNIT.fullmatch, row)):
                found = [] if self.width == 2 else found  # a setting
            elif max(2, self.width - 1) <= len(row) <= self.width + 1 and any(re.search(r"\w", cell) for cell in row):
                found.insert(0, row)
        return sorted(found, key=lambda row: (len(row) != self.width, all(map(_UNIT.fullmatch, row))))

    def name(self, column: int) -> str:
        heading = self.headings[0] if self.headings and len(self.headings[0]) == self.width else []
        return at(heading, column) or f"column {column + 1}"

    def is_time(self, column: int) -> bool:
        return clocks.looks_like_time(at(self._rows[0], column))

    def date_of(self, column: int) -> int | None:
        """The column of dates beside one of clock times."""
        has_own = clocks.is_date(cell := at(self._rows[0], column)) or re.match(clocks.DATE, cell, re.I)
        beside = (k for k in (column - 1, column + 1) if k >= 0 and clocks.is_date(at(self._rows[0], k)))
        return next(beside, None) if self.is_time(column) and not has_own else None

    def column(self, name: str) -> int:
        return _column(name, self.headings, self.width)

    def _beside_a_clock(self, clock: int, numeric: list[int]) -> list[int]:
        """A column of elapsed time is a better x than the clock, and a count of rows is not."""
        try:
            times = clocks.seconds([row[clock] for row in self._rows], self.name(clock))[0]
        except numerals.BadCell:
            return [clock, *numeric]
        first = np.array([numerals.roughly(row[numeric[0]]) for row in self._rows])
        if len(numeric) < 2 or not np.isfinite(first).all() or not np.ptp(first):
            return [clock, *numeric]
        times, rises = times - times[0], first - first[0]
        if any(
            abs(rises * unit - times).max() <= 0.01 * np.ptp(times) + min(1, np.ptp(times) / 4) for unit in SECONDS_IN
        ):
            return numeric
        is_count = (np.diff(first) == 1 + len(self.lines) // LOOKED_AT).all()
        return [clock, *numeric[int(is_count) :]]

    def usual_columns(self) -> list[int]:
        times = sorted(filter(self.is_time, self._values), key=lambda k: clocks.is_date(self._rows[0][k]))
        numeric = [k for k in self._values if k not in times]
        names = self.headings[0] if self.headings and len(self.headings[0]) == self.width else ["?"] * self.width
        if len(self._values) > 2 and numeric[:1] == [0] and names[0].casefold() in ROW_NUMBERS:
            numeric = numeric[1:]
        if not numeric:
            raise ValueError("it has times, but no column of numbers")
        if times:
            return self._beside_a_clock(times[0], numeric)[:2]
        for k in set(range(numeric[1])) - set(numeric):
            if _WITH_UNIT.fullmatch(cell := at(self._rows[-1], k)) and not is_value(cell):
                raise ValueError(f"column {k + 1} has cells like {cell!r}: take the units out, or give --columns")
        named = [[k for k in numeric if _bare(names[k]) == letter] for letter in "xy"]
        if len(named[0]) == len(named[1]) == 1 and not _TIME.match(names[numeric[0]]):
            return [*named[0], *named[1]]
        return numeric[:2]
