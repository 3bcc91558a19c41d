"""Clock times, dates and timestamps in a table's cells, as seconds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import NamedTuple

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
ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
FIRST_SHORT_YEAR = 69  # of the 1900s, as for strptime
PERIODS = ("YyGmbBdjxc", 0), ("HpX", DAY), ("I", DAY // 2), ("M", HOUR)  # by the largest field of a format
LONG_PAUSE = 3  # times the longest other step; a clock that starts again after one may have been reset


class Times(NamedTuple):
    seconds: Array
    how: str  # they were read
    doubts: list[str]


def looks_like_time(cell: str) -> bool:
    return len(cell) < 60 and bool(_STAMP.fullmatch(cell))


def is_date(cell: str) -> bool:
    return ":" not in cell and looks_like_time(cell)


def matches(cell: str, time_format: str) -> bool:
    try:
        return bool(datetime.strptime(cell, time_format))
    except ValueError:
        return False


def check_format(time_format: str) -> None:
    try:
        datetime.strptime(datetime(2001, 2, 3, tzinfo=UTC).strftime(time_format), time_format)
    except (ValueError, re.error) as error:
        raise ValueError(f"--time-format takes a format of strptime, such as %d/%m/%Y: {error}") from None
    if "%" not in time_format:
        raise ValueError(f"--time-format takes a format of strptime, such as %d/%m/%Y, not {time_format!r}")


def _day(text: str, order: str) -> int:
    """0 if there is no such day with its fields in that order."""
    fields = dict(zip(order, re.findall(r"\w+", text.lower()), strict=True))
    year, month, day = fields["y"], fields["m"], fields["d"]
    try:
        number = MONTHS.index(month[:3]) + 1 if month[:3] in MONTHS else int(month)
        century = 0 if len(year) == 4 else 1900 if int(year) >= FIRST_SHORT_YEAR else 2000
        return date(int(year) + century, number, int(day)).toordinal() if len(year) > 1 and len(day) < 3 else 0
    except ValueError:
        return 0


def _days(dates: Sequence[str]) -> tuple[Array, list[str]]:
    """Of the possible orders of the fields, the one that spans the least time; and a warning if that matters."""
    distinct, which = np.unique(dates, return_inverse=True)
    orders = [order for order in ORDERS if order != "mdy" or not re.match(r"\d+\.", dates[0])]
    readings = {order: np.array([_day(text, order) for text in distinct])[which] for order in orders}
    if not (possible := [order for order, days in readings.items() if days.all()]):
        raise BadCell(max(int(days.argmin()) for days in readings.values()), "is not a date; see --time-format")
    possible.sort(key=lambda order: np.ptp(readings[order]))
    days = readings[possible[0]]
    others = [order for order in possible if (np.diff(readings[order]) != np.diff(days)).any()]

    def spelled(order: str) -> str:
        codes = iter(order)
        words = re.split(r"(\w+)", dates[0])
        words[1::2] = [
            "%" + ("b" if w.isalpha() else "Y" if len(w) == 4 else c) for w, c in zip(words[1::2], codes, strict=True)
        ]
        return "".join(words)

    return days, [
        f"dates such as {dates[0]} are read as {ORDERS[possible[0]]}, and span {np.ptp(days)} days; as {ORDERS[other]} "
        f"they span {np.ptp(readings[other])}. Give --time-format, with {spelled(possible[0])} or {spelled(other)} for "
        "the date"
        for other in others[:1]
    ]


def _elapsed(cells: Sequence[str], whole: Array, fractions: Array, period: int, is_duration: bool, how: str) -> Times:
    """A clock without a date starts again after its `period`. The rows may run forwards or backwards in time."""
    steps = np.diff(whole) + np.diff(fractions)
    way = 1 if np.sign(steps).sum() >= 0 else -1
    wraps = (steps * way <= -period / 2) & (period > 0)
    turns, steps = np.cumsum(np.r_[0, wraps]) * way, steps * way + wraps * period
    whole, doubts = whole + (turns - turns.min()) * period, []
    if wraps.any():
        how += f", past {'the hour' if period == HOUR else 'midnight' if period == DAY else 'twelve'}"
    is_odd = (steps < 0) | wraps & (steps > LONG_PAUSE * steps[~wraps].max(initial=0))
    if is_odd.any() and len(cells) > 3:
        k = int(is_odd.argmax())
        doubts.append(
            f"the clock jumps from {cells[k]} to {cells[k + 1]}, which is read as {steps[k] * way:+g} s: if that is "
            "wrong, give --time-format (with %I for a twelve-hour clock), or leave rows out with --interval"
        )
    first = int((whole - whole.min() + fractions).argmin())
    if is_duration and (period == HOUR or not period or whole[first] < HOUR):
        return Times(whole + fractions, f"in seconds{how}", doubts)
    return Times(whole - whole[first] + (fractions - fractions[first]), f"in seconds from {cells[first]}{how}", doubts)


def _by_format(cells: Sequence[str], time_format: str) -> Times:
    whole, fractions = np.zeros(len(cells), int), np.zeros(len(cells))
    for k, cell in enumerate(cells):
        try:
            stamp = datetime.strptime(cell, time_format)
        except ValueError:
            raise BadCell(k, f"does not match --time-format {time_format}" if cell else "is empty") from None
        since = stamp - datetime(1900, 1, 1, tzinfo=stamp.tzinfo and UTC)
        whole[k], fractions[k] = since.days * DAY + since.seconds, since.microseconds / 1e6
    codes = set(re.findall(r"%(.)", time_format))
    period = next((period for fields, period in PERIODS if codes & set(fields)), 0)
    return _elapsed(cells, whole, fractions, period, period in (HOUR, DAY), "")


def seconds(cells: Sequence[str], heading: str = "", time_format: str | None = None) -> Times:
    """From the earliest. Times that start in hour 0 are durations, and stay as they are."""
    if time_format:
        return _by_format(cells, time_format)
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
    whole, largest = fields @ np.array([HOUR, 60, 1, -1]), fields[:, 0].max()
    period, how, doubts = DAY if largest < 24 and not dates else 0, "", list[str]()
    if dates:
        days, doubts = _days(dates)
        whole += days * DAY
    elif not (has_three or has_half):
        says_minutes, says_hours = (bool(re.search(hint, heading, re.I)) for hint in (r"m+(?:in)?:s", "h:m"))
        in_minutes = (says_minutes or fractions.any() or largest > 24) and not says_hours
        how = ", as minutes:seconds" if in_minutes else ", as hours:minutes"
        if in_minutes:
            whole, period = fields[:, 0] * 60 + fields[:, 1], HOUR if largest < 60 else 0
        if not (says_minutes or says_hours or fractions.any()):
            doubts = [f"times such as {cells[-1]} are read{how[1:]}: give --time-format %H:%M or %M:%S"]
    times = _elapsed(cells, whole, fractions, period, not dates and not has_half, how)
    return times._replace(doubts=doubts + times.doubts)
