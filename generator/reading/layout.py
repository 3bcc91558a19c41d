"""A table's headings, and which of its columns are x and y."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Sequence

import numpy as np

from . import clocks, numerals
from .blocks import Block
from .lines import LOOKED_AT, Line, Text, at, cells_of
from .units import TIME_UNIT, UNIT, WITH_UNIT, unit_in

ROW_NUMBERS = ("", "unnamed: 0", "rownames", "row.names", "rowname", "...1")  # as pandas and R head them
MOSTLY = 0.4  # of the steps; shuffled rows fall in half of them
SECONDS_IN = (1, 1e-3, 1e-6, 60, 3600, 86400)  # a column of elapsed time
_NAME_WITH_UNIT = re.compile(r'"[^"]*"|\S+(?:\s+(?:\[[^\]]*\]|\([^)]*\)|/ \S+))?')
_TIME = re.compile(
    r"t(?:$|\s*[(\[/,]|[_ ](?:in |\w?s$|min$|h$))|(?i:(?:elapsed|relative|rel\.?)?[ _]?(?:time|zeit)(?![a-z]))"
)


class NoColumnError(ValueError):
    def __init__(self, message: str, name: str) -> None:
        super().__init__(message)
        self.name = name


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
    raise NoColumnError(f"it has no column {name!r}; give a number from 1 to {width}{known}", name)


class Layout:
    def __init__(self, text: Text, block: Block) -> None:
        self.text, self.lines, self.width = text, text.lines[block.start : block.end], block.shape.width
        self._values = list(block.shape.values)
        rows = map(text.cells, self.lines[:: 1 + len(self.lines) // LOOKED_AT])
        self._rows = [row for row in rows if all(self.text.is_value(at(row, k)) for k in self._values)]
        self._rows = self._rows or [text.cells(self.lines[-1])]
        self.has_only_integers = all(cell.lstrip("-").isdecimal() for row in self._rows for cell in row[:-1])
        floor = text.lines[block.floor - 1] if block.floor else Line(0, "")
        comments = text.comments[bisect(text.comments, floor) : bisect(text.comments, self.lines[0])]
        self.above = sorted([*text.lines[max(block.floor, block.start - 3) : block.start], *comments[-3:]])[-3:]
        # A column of notes is mostly empty, and then only its separator shows it.
        separators = 0 if text.separator == " " else self.lines[-1].text.count(text.separator)
        self._full_width = max(self.width, separators + 1)
        self.headings = self._headings()
        self._aligned = [row for row in self.headings if self.width <= len(row) <= self._full_width]
        self.preamble = sorted(
            [*text.lines[max(block.floor, block.start - LOOKED_AT) : block.start], *comments[-LOOKED_AT:]]
        )
        self.doubts: list[str] = []

    def has_values(self, columns: range) -> bool:
        return set(columns) <= set(self._values)

    @property
    def title(self) -> str:
        """The sheet's name, or else the last line above the table that is one piece of text."""
        pieces = (self.text.cells(line) if self.text.separator != " " else [line.text] for line in self.preamble[::-1])
        titles = (row[0].strip('#%/! "') for row in pieces if len(row) == 1 and row[0].split() not in self.headings)
        return self.text.sheet or next((title[:60] for title in titles if re.search(r"[^\W\d]", title)), "")

    @property
    def may_run_across(self) -> bool:
        """Whether it is wider than long, under or in a first row that rises as an x would."""
        tops = [self.text.cells(line)[1:] for line in [*self.above[-1:], self.lines[0]]]
        rows = [np.array([*map(numerals.roughly, row)]) for row in tops if all(map(numerals.looks_numeric, row))]
        return any(len(row) > max(len(self.lines), 4) and (np.diff(row) > 0).all() for row in rows)

    def counts_from(self, column: int) -> int | None:
        """Its first number, if it holds consecutive whole numbers."""
        ends = [at(self.text.cells(line), column) for line in (*self.lines[:3], self.lines[-1])]
        places, first = [*range(len(ends) - 1), len(self.lines) - 1], ends[0][:18]
        return int(first) if first.isdecimal() and ends == [str(int(first) + k) for k in places] else None

    def is_counter(self, column: int) -> bool:
        """Whether it holds 0, 1, 2, … or 1, 2, 3, …"""
        return self.counts_from(column) in (0, 1)

    def _split(self, heading: str) -> list[str]:
        """Between spaces, a name may have several words or a unit, and a label may stand before the first."""
        row = cells_of(heading, self.text.separator)
        if self.text.separator in " \t":
            spaced, named = re.split(r"\s{2,}|\t", heading.strip()), _NAME_WITH_UNIT.findall(heading[:2000])
            for cells in (row, spaced, named) if self.text.separator == "\t" else (spaced, named, row):
                if len(cells := cells[1:] if cells and cells[0].endswith(":") else cells) == self.width:
                    return [cell.strip('"') for cell in cells]
        is_short = len(row) == self.width - 1 and (self.lines[-1].text.startswith('"') or self._values[0] > 0)
        return ["", *row] if is_short else row  # R gives row names no heading

    def _headings(self) -> list[list[str]]:
        """The names first. They stand right above the data, or above their units."""
        found: list[list[str]] = []
        rows = [self._split(line.text.lstrip("#%/! ")) for line in self.above]
        if len(rows) > 1 and len(rows[-2]) == len(rows[-1]) > self.width and self.text.separator != " ":
            are_values = [*map(self.text.is_value, rows[-1])]
            if all(are_values[self.width :]) and not any(are_values[: self.width]):
                # An oscilloscope's names stand above its units, and both have settings beside them.
                return [row[: self.width] for row in rows[-2:]]
        longest = max(self.width + 1, self._full_width)
        for line, row in zip(self.above, rows, strict=True):
            if (
                len(row) == 2
                and self.text.is_value(row[0]) != self.text.is_value(row[1])
                and not all(map(UNIT.fullmatch, row))
            ):
                found = [] if self.width == 2 else found  # a setting
            elif len(row) == 1 < self.width and line.text.startswith('"'):
                found = []  # a title
            elif max(self.text.fewest, self.width - 1) <= len(row) <= longest and any(
                re.search(r"\w", cell) for cell in row
            ):
                found.insert(0, row)
        return sorted(found, key=lambda row: (len(row) != self.width, all(map(UNIT.fullmatch, row))))

    def name(self, column: int) -> str:
        return at(self._aligned[0] if self._aligned else [], column) or f"column {column + 1}"

    def unit(self, column: int) -> str:
        return unit_in([at(row, column) for row in self._aligned])

    def check_unit_beside(self, column: int) -> None:
        """Between spaces a unit is a cell of its own, and "900 ms" must not be read as more than "1.0 s"."""
        beside = (at(row, column + 1).rstrip(",;") for row in [*self._rows, self.text.cells(self.lines[-1])])
        units = list(dict.fromkeys(filter(None, beside))) if self.text.separator == " " else []
        if len(units) > 1 and all(map(UNIT.fullmatch, units)) and len({unit[-1] for unit in units}) == 1:
            raise ValueError(f"{self.name(column)} has the units {units[0]} and {units[1]}: write it in one unit")

    def is_time(self, column: int) -> bool:
        return self.text.is_time(at(self._rows[0], column))

    def is_headed_as_time(self, column: int) -> bool:
        name = self.name(column)
        return bool(_TIME.match(name.lower()) or TIME_UNIT.fullmatch(name))

    def _falls(self, column: int) -> float:
        """The share of its steps that do not rise."""
        steps = np.diff([numerals.roughly(row[column]) for row in self._rows])
        return float(np.mean(~(steps > 0))) if len(steps) else 0.0

    def is_unlike_x(self, column: int) -> bool:
        return not self.is_time(column) and self._falls(column) > MOSTLY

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
            times = clocks.seconds([row[clock] for row in self._rows], self.name(clock)).seconds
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

    def _has_row_numbers(self, names: Sequence[str]) -> bool:
        """Under an empty heading, pandas also writes an index of times."""
        if len(self._values) < 3 or self._values[0] or names[0].casefold() not in ROW_NUMBERS:
            return False
        if not all(row[0].isdecimal() for row in self._rows):
            return False
        if all(map(numerals.looks_numeric, names[1:])):
            self.doubts.append(f"column 1 is taken for {'row numbers' if self.is_counter(0) else 'x'}: give --columns")
            return self.is_counter(0)
        return True

    def usual_x(self, y: int, taken: Sequence[int]) -> int:
        """For a y that is named."""
        if (x := self.usual_columns(taken, False)[0]) == y:
            raise ValueError(f"--columns names only {self.name(y)}, which is x: name X and then Y, or give --step")
        return x

    def usual_y(self, taken: Sequence[int]) -> int:
        """For a table whose x is not read."""
        numeric = [k for k in self._values if not self.is_time(k) and k not in taken]
        if not numeric:
            raise ValueError("it has no column of numbers for y")
        numeric = [k for k in numeric if not _TIME.match(self.name(k))] or numeric
        if len(numeric) > 1 and not self.is_counter(numeric[0]):
            self.doubts.append(f"{self.name(numeric[0])} is taken for y, as the step gives x: give --columns")
        return next((k for k in numeric if not self.is_counter(k)), numeric[0])

    def usual_columns(self, taken: Sequence[int], every: bool) -> list[int]:
        """x and y, among those that are not `taken` for something else. With `every`, all the others are y too."""
        times = sorted(filter(self.is_time, self._values), key=lambda k: clocks.is_date(self._rows[0][k]))
        numeric = [k for k in self._values if k not in times and k not in taken]
        names = self._aligned[0] if self._aligned else ["?"] * self.width
        if not every and self._has_row_numbers(names):
            numeric = numeric[1:]
        if len(numeric) + bool(times) < 2:
            raise ValueError("it has times, but no column of numbers" if times else "it has no column left for y")
        if times:
            found = [times[0], *numeric] if self.text.time_format else self._beside_a_clock(times[0], numeric)
            return found if every else found[:2]
        if every:
            return numeric
        for k in set(range(numeric[1])) - set(numeric):
            if WITH_UNIT.fullmatch(cell := at(self._rows[-1], k)) and not self.text.is_value(cell):
                raise ValueError(f"column {k + 1} has cells like {cell!r}: take the units out, or give --columns")
        if self.is_headed_as_time(numeric[0]):
            return numeric[:2]
        named = [[k for k in numeric if _bare(names[k]) == letter] for letter in "xy"]
        if len(named[0]) == len(named[1]) == 1:
            return [*named[0], *named[1]]
        # A unit of time may be y's as well, so it counts only where the first column does not rise as an x does.
        is_unlike_x = self.is_unlike_x(numeric[0])
        by_unit = [k for k in numeric if is_unlike_x and TIME_UNIT.fullmatch(names[k]) and self._falls(k) < MOSTLY]
        if (x := next((k for k in numeric if _TIME.match(names[k]) or k in by_unit), None)) is None:
            doubt = f"{self.name(numeric[0])} is taken for x, though it does not rise: give --columns, or --step"
            self.doubts += [doubt] * is_unlike_x
            return numeric[:2]
        before = [k for k in numeric if k < x]
        y = next((k for k in numeric if k > x), next((k for k in before if not self.is_counter(k)), before[0]))
        if not (len(before) == 1 and y > x and self.is_counter(before[0])):
            self.doubts.append(f"x is {names[x]!r} by its heading, though it is not the first column: give --columns")
        return [x, y]
