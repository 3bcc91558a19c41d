"""Units in headings and in cells."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .lines import LOOKED_AT, Text, cells_of

UNIT = re.compile(
    r"|[\[(].*[\])]|[fpnuµμmkMG]?(?:s|V|A|W|Hz|Pa|m|g|N|Ohm|Ω)(?:/\w+)?"
    r"|°?[CK]|(?i:sec\w*|min\w*|h|hours?|volts?|a\.? ?u\.?|cps)|[-1%]"
)
_OF_TIME = r"[fpnuµμm]?s|(?:pico|nano|micro|milli|[pnuµμm])?sec(?:ond)?s?|min(?:ute)?s?|h|hours?|days?"
TIME_UNIT = re.compile(rf"(?:.*[(\[/] ?)?(?:{_OF_TIME})[)\]]?", re.I)
WITH_UNIT = re.compile(r"[+-]?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)? ?[^\d\s:/.,-]\D{0,8}")
_IN_HEADING = re.compile(
    rf"[(\[] ?((?:[^\W\d]|[°%])[^\s()\[\]:]{{0,11}}) ?[)\]]$|(?:^|[/_, ] ?)((?i:{_OF_TIME}))$",
)
_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_CHANNEL = re.compile(r"(?i:ch) ?\w?|[^\W\d]\d*|UTC|GMT")  # no units, as in X(CH1), f(x) and Delay (D1)


def unit_in(headings: Sequence[str]) -> str:
    """Of a column with headings such as "Time (ns)", "t/ms" or "time_s", or with a unit below its name."""
    plain = (heading[-200:].translate(_FULL_WIDTH) for heading in headings)
    for found in filter(None, map(_IN_HEADING.search, plain)):
        unit = found[1] or found[2]
        if UNIT.fullmatch(unit) or not _CHANNEL.fullmatch(unit):
            return unit
    return ""


def refuse_units_in_cells(texts: Sequence[Text]) -> None:
    """For a file in which no two columns of numbers were found."""
    for text in texts:
        for line in text.lines[len(text.lines) // 2 :][:LOOKED_AT]:
            for separator in "\t;|, ":
                cells = cells_of(line.text[:2000], separator)
                with_unit = [cell for cell in cells if WITH_UNIT.fullmatch(cell) and not text.is_value(cell)]
                if with_unit and (len(cells) == 1 or len(with_unit) + sum(map(text.is_value, cells)) > 1):
                    raise ValueError(
                        f"line {line.number} has a unit in the cell {with_unit[0]!r}: take the units out of the cells, "
                        "and write each column in one unit"
                    )
