"""Clock times, dates and timestamps in a table's cells, as seconds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import date
from functools import cache

import numpy as np

from ..precision import Array
from .numerals import BadCell

MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
DATE = (
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|\d\d?\.\d\d?\.\d{4}|\d\d\.\d\d\.\d\d"
    rf"|\d\d?\.?[- ]{_MONTH}[- ]\d\d(?:\d\d)?|{_MONTH} +\d\d?,? \d{{4}})"
)
TIME = r"\d{1,5}:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[ap]m)?(?: ?(?:z|utc)|[+-]\d\d(?::?\d\d)?)?"
_STAMP = re.compile(rf"(?=.)(?:({DATE})(?:(?:t|,? +|_)(?=\d)|$))?({TIME})?", re.I | re.A)
_PARTS = re.compile(r"(\d+):(\d\d)(?::(\d\d))?(?:[.,](\d+))? ?([ap]m)? ?(?:z|utc|([+-])(\d\d):?(\d\d)?)?", re.I)
HOUR, DAY = 3600, 86400


def looks_like_time(cell: str) -> bool:
    return len(cell) < 60 and bool(_STAMP.fullmatch(cell))


def is_date(cell: str) -> bool:
    return ":" not in cell and looks_like_time(cell)


@cache
def _day(text: str, is_day_first: bool) -> int:
    """0 if there is no such day."""
    a, b, c = (part if part.isdecimal() else part[:3] for part in re.findall(r"\w+", text.lower()))
    a, b = (b, a) if a in MONTHS else (a, b)
    year, month, day = (a, b, c) if len(a) == 4 else (c, b, a) if is_day_first or b in MONTHS else (c, a, b)
    try:
        number = MONTHS.index(month) + 1 if month in MONTHS else int(month)
        return date(int(year) + 2000 * (len(year) == 2), number, int(day)).toordinal()
    except ValueError:
        return 0


def _days(dates: Sequence[str]) -> tuple[Array, str]:
    """Where both orders of day and month are possible, the one that spans less time is taken."""
    orders = [np.array([_day(text, is_day_first) for text in dates]) for is_day_first in (True, False)]
    _day.cache_clear()
    if not (possible := [days for days in orders if days.all()]):
        raise BadCell(max(int(days.argmin()) for days in orders), "is not a date")
    days = possible[0] if "." in dates[0] else min(possible, key=np.ptp)
    is_open = len(possible) == 2 and (np.diff(orders[0]) != np.diff(orders[1])).any()
    return days, f", with the {'day' if days is orders[0] else 'month'} first" * bool(is_open)


def seconds(cells: Sequence[str], heading: str = "") -> tuple[Array, str]:
    """From the first cell, and how they were read. Times that start in hour 0 are durations, and stay as they are."""
    dates: list[str] = []
    fields, fractions = np.zeros((len(cells), 4), int), np.zeros(len(cells))
    has_three = has_half = False
    for k, cell in enumerate(cells):
        stamp = _STAMP.fullmatch(cell) if len(cell) < 60 else None
        if not stamp or (k and bool(stamp[1]) != bool(dates)):
            raise BadCell(k, "is not a time like the others" if cell else "is empty")
        dates += [stamp[1]] * bool(stamp[1])
        if parts := stamp[2] and _PARTS.fullmatch(stamp[2]):
            hour, minute, second, fraction, half, sign, *zone = parts.groups("")
            if int(minute) > 59 or int(second or 0) > 60 or (half and int(hour) > 12):
                raise BadCell(k, "is not a time")
            offset = (int(zone[0]) * HOUR + int(zone[1] or 0) * 60) * int(f"{sign}1") if sign else 0
            hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
            fields[k], fractions[k] = (hours, int(minute), int(second or 0), offset), float(f"0.{fraction}")
            has_three, has_half = has_three or bool(second), has_half or bool(half)
    how, hint = "", re.search(r"m+(?:in)?:s", heading, re.I)
    if not (has_three or dates or has_half):
        in_minutes = bool(hint or fractions.any() or fields[:, 0].max() > 24) and not re.search("h:m", heading, re.I)
        how = ", as minutes:seconds" if in_minutes else ", as hours:minutes"
        if in_minutes:
            return fields[:, 0] * 60 + fields[:, 1] + fractions, f"in seconds{how}"
    whole = fields @ np.array([HOUR, 60, 1, -1])
    if dates:
        days, how = _days(dates)
        whole += days * DAY
    elif fields[:, 0].max() < 24:  # past midnight
        whole += DAY * np.cumsum(np.r_[0, np.diff(whole) < -DAY / 2])
    if not dates and not has_half and not fields[0, 0]:
        return whole + fractions, f"in seconds{how}"
    return whole - whole[0] + (fractions - fractions[0]), f"in seconds from {cells[0]}{how}"
