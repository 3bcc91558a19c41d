"""Finds the tables among a file's lines. A damaged row stays in its table, so that reading it names its line."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from . import clocks, numerals
from .lines import Line, Text, at, is_meant_as_value, is_missing

_DIGITS_ALIKE = str.maketrans("023456789", "1" * 9)
_SETTING = re.compile(r"[^=]*[^\W\d][^=]*=|\s*\"?[^\W\d][^:,;\t]*:[\s,;]")
_PROSE = re.compile(r"\W*\d+ [^\W\d]{3,}.*")  # such as "4 points"
TREND_ROWS = 4
COUNT_ROWS, OUT_OF_LINE = 12, 4  # the second is a ratio of third differences


class Shape(NamedTuple):
    width: int
    values: tuple[int, ...]  # the columns that hold one


class Block(NamedTuple):
    """Places in a text's lines."""

    start: int
    end: int
    shape: Shape
    floor: int = 0  # its headings may stand from here on


def _runs(text: Text) -> Iterator[Block]:
    """Of adjacent lines that have enough values, in the same columns."""

    @lru_cache(2**14)
    def shape_of(pattern: str) -> Shape | None:
        row = text.cells(Line(0, pattern))
        values = tuple(k for k, cell in enumerate(row) if text.is_value(cell))
        is_setting = bool(values) and values[0] > 0 and _SETTING.match(pattern[:200])
        return Shape(len(row), values) if len(values) >= text.fewest and not is_setting else None

    start, places = 0, accumulate((1 + line.breaks for line in text.lines), initial=0)
    keys = ((shape_of(line.text.translate(_DIGITS_ALIKE)), line.number - next(places)) for line in text.lines)
    for (shape, _), group in groupby(keys):
        end = start + sum(1 for _ in group)
        if shape:
            yield Block(start, end, shape)
        start = end


def _trend(text: Text, lines: Sequence[Line], column: int) -> list[float]:
    cells = [at(text.cells(line), column) for line in lines]
    try:
        if text.is_time(cells[0]):
            return list(clocks.seconds(cells, "", text.time_format).seconds)
        return [*map(numerals.roughly, cells)]
    except numerals.BadCell:
        return [np.nan] * len(cells)


def _starts_again(text: Text, earlier: Block, later: Block) -> bool:
    """Whether a column that rises or falls on both sides of the gap goes back to where it began."""
    before, after = text.lines[max(earlier.start, earlier.end - TREND_ROWS) : earlier.end], later.start + TREND_ROWS
    lines = [text.lines[earlier.start], *before, *text.lines[later.start : min(later.end, after)]]
    for column in earlier.shape.values[:2]:
        with np.errstate(all="ignore"):
            values = np.array(_trend(text, lines, column))
            steps = np.sign(np.diff(values[1:]))
        way, others = -steps[len(before) - 1], np.delete(steps, len(before) - 1)
        if len(others) and abs(others.sum()) == len(others):
            return bool(way == others[0] and (values[len(before)] - values[0]) * way >= 0 and len(before) > 1)
    return False


def _is_heading(text: Text, line: Line, shape: Shape) -> bool:
    row = text.cells(line)
    return len(row) >= max(shape.width - 1, 2) and not any(cell and is_meant_as_value(cell) for cell in row[:2])


def _has_comment(text: Text, above: Line, below: Line) -> bool:
    return bisect(text.comments, above) < bisect(text.comments, below)


def _are_labelled_settings(text: Text, block: Block) -> bool:
    """Two or more rows, of which each has a comment after it."""
    places = range(block.start, block.end)
    return len(places) > 1 and all(_has_comment(text, *text.lines[k : k + 2]) for k in places)


def has_numbers_as_names(text: Text, line: Line) -> bool:
    """Such as ",450,500,550": an empty corner, and then rising numbers."""
    corner, *names = text.cells(line) or [""]
    is_numeric = len(names) > 1 and all(map(numerals.looks_numeric, names))
    return not corner and is_numeric and all(a < b for a, b in pairwise(map(numerals.roughly, names)))


def _goes_on(text: Text, earlier: Block, later: Block) -> bool:
    between, last, first = text.lines[earlier.end : later.start], text.lines[earlier.end - 1], text.lines[later.start]
    is_tight = first.number - last.number == sum(1 + line.breaks for line in [last, *between])  # nothing is skipped
    is_alike = earlier.shape == later.shape or (text.separator != " " and earlier.shape.values == later.shape.values)
    if text.fewest == 1 and not is_tight and (earlier.end - earlier.start == 1 or _has_comment(text, last, first)):
        return earlier.end - earlier.start == later.end - later.start == 1 and not _has_comment(text, last, first)
    if later.end - later.start >= TREND_ROWS and _are_labelled_settings(text, earlier):
        return False
    if not between:
        if is_tight:
            is_beside_settings = later.shape.values[0] > 0 and set(earlier.shape.values) < set(later.shape.values)
            is_heading = earlier.shape.values[0] > later.shape.values[0] and _is_heading_or_setting(text, earlier)
            return is_beside_settings or not is_heading
        return (is_alike or later.end - later.start == 1) and not _starts_again(text, earlier, later)
    if not is_alike or _starts_again(text, earlier, later):
        return False
    above = [text.cells(line) for line in text.lines[max(earlier.start - 3, 0) : earlier.start]]
    if all(text.cells(line) in above for line in between):  # the headings of a new page
        return True
    return (
        is_tight
        and len(between) < 100
        and not any(
            _is_heading(text, line, later.shape) and not any(map(text.is_value, text.cells(line))) for line in between
        )
    )


def _is_heading_or_setting(text: Text, block: Block) -> bool:
    """Such as "time,450,500" or "Range 0 10", right above rows that begin with a number."""
    if block.end - block.start == 1 and has_numbers_as_names(text, text.lines[block.start]):
        return True
    first = text.cells(text.lines[block.end - 1])[0]
    return not is_meant_as_value(first) and not re.search(r"\s\d", first)


def _is_damaged(text: Text, place: int, block: Block, inward: int) -> bool:
    """Whether a line beside a table's first or last row is a row too, and not a setting, a title or a total."""
    line, row = text.lines[place], text.cells(text.lines[place])
    is_above = inward > 0
    if len(block.shape.values) == 1:
        return is_missing(at(row, block.shape.values[0])) and len(row) <= block.shape.width
    x, y = (at(row, column) for column in block.shape.values[:2])
    if is_above and has_numbers_as_names(text, line):
        return False
    if text.separator == " " and len(row) != block.shape.width:
        return (
            not is_above and all(map(text.is_value, row)) and abs(line.number - text.lines[place + inward].number) == 1
        )
    if (is_above and len(row) < 2 and text.separator not in line.text) or _SETTING.match(line.text[:200]):
        return False
    if not text.is_value(x) and is_meant_as_value(x) and not _PROSE.fullmatch(x[:200]):
        return text.is_value(y) and len(row) == block.shape.width if is_above else bool(x or text.is_value(y))
    if text.is_value(x) and (text.separator != " " or is_meant_as_value(y)):
        return True
    inner = text.lines[block.start : block.start + 2] if is_above else text.lines[block.start : block.end][:-3:-1]
    is_headed = not is_above or (place > block.floor and _is_heading(text, text.lines[place - 1], block.shape))

    def fits(column: int, low: float) -> bool:
        own, *others = _trend(text, [line, *inner], block.shape.values[column])
        return len(others) == 2 and others[0] != others[1] and low < (own - others[0]) / (others[0] - others[1]) <= 3

    if text.is_value(x):
        return is_headed and fits(0, 0)
    if re.search(r"\d", x):
        return text.is_value(y) and fits(0, 0)
    return (
        is_above
        and is_headed
        and block.shape.width == 2 == len(row)
        and text.is_value(y)
        and text.separator == " "
        and fits(1, -1)
    )


def _is_minor(text: Text, block: Block) -> bool:
    """A lone row, prose with numbers, or a list of settings."""
    count, (width, values) = block.end - block.start, block.shape
    is_headed = block.start > 0 and _is_heading(text, text.lines[block.start - 1], block.shape)
    is_wordy = values[0] > 0 or (text.separator == " " and 2 * len(values) <= width)
    return count < 2 or (is_wordy and count < (3 if is_headed else 12))


def _has_more(shape: Shape, other: Shape, rows: int) -> bool:
    """Whether these rows are whole, and those of the other shape lack values."""
    return rows >= TREND_ROWS and shape.values[0] == other.values[0] and set(other.values) < set(shape.values)


def _counts_the_rest(text: Text, block: Block) -> bool:
    """Whether the first row only says how many rows follow, and perhaps how many columns, or their spacing.

    A sample may have that value by chance, but then it is written as those after it are, and continues their trend.
    """
    count, *others = text.cells(text.lines[block.start]) or [""]
    width = block.shape.width
    if count != str(block.end - block.start - 1):
        return False
    cells = [at(text.cells(line), 0) for line in text.lines[block.start : block.end][:COUNT_ROWS]]
    if len(cells) <= TREND_ROWS or not all(map(numerals.looks_numeric, cells)):
        return False
    decimals = {len("".join(re.findall(r"[.,]\d+", cell))) for cell in cells[1:]}
    with np.errstate(all="ignore"):
        own, *later = abs(np.diff([*map(numerals.roughly, cells)], 3))
    is_plain = set(others) <= {"0", "1", str(width - 1), str(width)}
    return (is_plain and len(decimals) == 1 and 0 not in decimals) or bool(own > OUT_OF_LINE * max(later))


def tables_in(text: Text) -> list[Block]:
    blocks: list[Block] = []
    longest = 0
    for run in _runs(text):
        if blocks and _goes_on(text, blocks[-1], run):
            shape, length = blocks[-1].shape, run.end - run.start
            if _has_more(run.shape, shape, length) or (length > longest and not _has_more(shape, run.shape, longest)):
                shape = run.shape
            blocks[-1], longest = Block(blocks[-1].start, run.end, shape), max(longest, run.end - run.start)
        else:
            blocks.append(run)
            longest = run.end - run.start
    if not blocks:
        return []
    found = [b for b in blocks if not _is_minor(text, b)] or [max(blocks[::-1], key=lambda b: b.end - b.start)]
    for k, block in enumerate(found):
        block = block._replace(floor=found[k - 1].end if k else 0)
        start, end = block.start, block.end
        while start > block.floor and _is_damaged(text, start - 1, block, 1):
            start -= 1
        while end < (found[k + 1].start if k + 1 < len(found) else len(text.lines)) and _is_damaged(
            text, end, block, -1
        ):
            end += 1
        block = block._replace(start=start, end=end)
        found[k] = block._replace(start=start + _counts_the_rest(text, block))
    return found
