"""The start and the step of x, where an oscilloscope states them above a table that has no x."""

from __future__ import annotations

import math
import re
from itertools import pairwise

from . import numerals
from .layout import Layout
from .lines import at

_STEP = re.compile(r"x?[ _]?inc(?:r|rement)?|sampl\w+[ _](?:interval|period)|delta[ _]?[tx]|d[tx]", re.I)
_START = re.compile(r"x?[ _]?(?:start|origin|zero)|[tx]0", re.I)
_SETTING = re.compile(r"\W*([^:=,;\t]+?)\s*[:=,;\t]+\s*([^\s;]+?)[\s,;]*")


def mentions_spacing(layout: Layout) -> bool:
    words = rf"\b(?:{_STEP.pattern}|bin width|calibration|\w*s/ch\w*)\b"
    return any(re.search(words, line.text[:200], re.I) for line in layout.preamble)


def stated_spacing(layout: Layout) -> tuple[float, float] | None:
    """A name has its value below it or beside it. A value with a unit is not taken, as the unit would be lost."""
    rows = [layout.text.cells(line) for line in layout.preamble]
    settings = [(name, at(below, k)) for row, below in pairwise(rows) for k, name in enumerate(row) if len(row) > 2]
    settings += [(found[1], found[2]) for line in layout.preamble if (found := _SETTING.fullmatch(line.text[:200]))]
    numbers = [(name, numerals.roughly(value)) for name, value in settings if numerals.looks_numeric(value)]
    start, step = (
        next((number for name, number in numbers if pattern.fullmatch(name) and math.isfinite(number)), 0.0)
        for pattern in (_START, _STEP)
    )
    return (start, step) if step > 0 else None
