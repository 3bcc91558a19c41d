"""An estimate as text."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence

import numpy as np

from .intervals import Intervals
from .lifetimes import Lifetimes
from .model import Form
from .uncertainty import Values

RIVALS_SHOWN, WIDTH = 5, 100


def rounded(value: float, error: float) -> str:
    """To the second digit of the error."""
    if error == 0:
        return f"{value:.6g}"
    if not (math.isfinite(value) and error < math.inf):
        return f"{value:.6g} ± {error:.2g}"
    last = int(f"{max(error, abs(value) * 1e-14):.1e}".partition("e")[2]) - 1
    lead = int(f"{max(abs(value), error):e}".partition("e")[2])
    if -4 <= lead < 6 and last <= 0:
        return f"{value:z.{-last}f} ± {error:.{-last}f}"
    return f"({value / 10.0**lead:z.{lead - last}f} ± {error / 10.0**lead:.{lead - last}f})e{lead:+03d}"


def beside(value: float, beyond: float) -> str:
    """A number with few digits from `value` up to halfway to `beyond`, as an end of an interval."""
    low, high = sorted([value, (value + beyond) / 2])
    texts = (f"{number:z.{digits}g}" for digits in range(1, 18) for number in (value, (low + high) / 2))
    return f"{next(float(text) for text in texts if low <= float(text) <= high)!r}".removesuffix(".0")


def _headings(unit: str) -> dict[str, str]:
    of_time, of_rate = (f" ({unit})", f" (1/{unit})") if unit else ("", "")
    return {
        "time_constants": f"time constant{of_time}",
        "rates": f"rate{of_rate}",
        "frequencies": f"frequency{of_rate}",
    }


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def described(form: Form) -> str:
    counts = ((form.decays, "decay"), (form.growths, "growing term"), (form.oscillations, "oscillation"))
    parts = [f"{count} {kind}{'s' * (count > 1)}" for count, kind in counts if count] + ["a constant"] * form.constant
    return listed(parts) or "nothing but noise"


def with_interval(value: float, low: float, high: float) -> tuple[str, str]:
    """The value and its interval, each to the second digit of the distance to the nearer end."""
    if low == high:
        return f"{value:.6g}", "known"
    nearer = min((abs(end - value) for end in (low, high) if end != value), default=math.inf)

    def shown(number: float) -> str:
        if not math.isfinite(number) or not number:
            return f"{number:z.0f}".replace("inf", "∞")
        error = min(max(nearer, abs(number - value) / 3), abs(number))
        digits = min(max(math.floor(math.log10(abs(number))) - math.floor(math.log10(error)) + 2, 2), 15)
        return f"{number:.0f}" if 10**digits <= abs(number) < 1e6 else f"{number:#.{digits}g}".removesuffix(".")

    return shown(value), f"{shown(low)} to {shown(high)}"


def headline(values: Values, intervals: Intervals) -> list[list[str]]:
    """A row for each component: its time constant and any frequency, each with its interval."""
    rows = []
    for k, frequency in enumerate(values.frequencies):
        turns = with_interval(frequency, *intervals.frequencies[k]) if frequency else ("", "")
        rows.append([str(k + 1), *with_interval(values.time_constants[k], *intervals.time_constants[k]), *turns])
    return rows


def interval_table(values: Values, intervals: Intervals, unit: str) -> list[str]:
    titles = _headings(unit)
    more = [titles["frequencies"], "95% interval"] if values.frequencies.any() else ["", ""]
    rows = [["", titles["time_constants"], "95% interval", *more], *headline(values, intervals)]
    return _aligned(rows if len(values.rates) else [])


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def table(values: Values, errors: Values, form: Form, names: Sequence[str], unit: str) -> list[str]:
    def cell(field: str, k: int, curve: int = 0) -> str:
        if field in ("frequencies", "phases") and not values.frequencies[k]:
            return ""
        return rounded(*(np.ravel(getattr(source, field)[k])[curve] for source in (values, errors)))

    def rows(fields: dict[str, str], curve: int = 0) -> list[list[str]]:
        if not form.oscillations:
            fields = {field: title for field, title in fields.items() if field not in ("frequencies", "phases")}
        found = [["", *fields.values()]] * bool(form.components)
        found += [[str(k + 1), *(cell(field, k, curve) for field in fields)] for k in range(form.components)]
        if form.constant and "amplitudes" in fields:
            constant = rounded(np.ravel(values.constant)[curve], np.ravel(errors.constant)[curve])
            found.append(["constant", *(constant if field == "amplitudes" else "" for field in fields)])
        return found

    shared, own = _headings(unit), {"amplitudes": "amplitude", "phases": "phase (rad)"}
    if len(names) == 1:
        return _aligned(rows(shared | own))
    lines = _aligned(rows(shared))
    for curve, name in enumerate(names):
        lines += ["", f"{name}:", *_aligned(rows(own, curve))]
    return lines


def fractions(values: Lifetimes, errors: Lifetimes, names: Sequence[str], unit: str) -> list[str]:
    """For each curve that is two or more decays of one sign."""
    count, lines = len(values.amplitude_fractions), list[str]()
    if count < 2:
        return []
    # [component and then the mean, weighting, curve]
    tables = [np.concatenate([np.stack(s[:2], 1), [s[2:]]]).reshape(count + 1, 2, -1) for s in (values, errors)]
    labels = [*(f"fraction of {k + 1}" for k in range(count)), "mean lifetime" + f" ({unit})" * bool(unit)]
    for curve, name in enumerate(names):
        found, within = (table[..., curve] for table in tables)
        if np.isfinite(found).all():
            rows = [[label, *map(rounded, found[k], within[k])] for k, label in enumerate(labels)]
            lines += ["", *[f"{name}:"] * (len(names) > 1), *_aligned([["", "by amplitude", "by intensity"], *rows])]
    return lines[1:]


def choice(form: Form, criteria: Mapping[Form, float], fixed: Sequence[str]) -> list[str]:
    """`criteria` are of the forms that the request allows."""
    given = f"In this search, {listed(fixed)} {'is' if len(fixed) == 1 else 'are'} fixed. " if fixed else ""
    rivals = sorted(criteria, key=criteria.__getitem__)
    if len(rivals) < 2:
        return textwrap.wrap(given or "No other model fits these few samples.", WIDTH)
    # The best that is shorter and the best that is longer say why this number won.
    nearest = [next((f for f in rivals if f.components == form.components + step), form) for step in (-1, 1)]
    shown = sorted(list(dict.fromkeys([form, *nearest, *rivals]))[:RIVALS_SHOWN])
    rows = [[described(f), "chosen" if f == form else f"{criteria[f] - criteria[form]:+.1f}"] for f in shown]
    lines = textwrap.wrap(
        f"{given}The models are compared by a penalised likelihood: −2·ln likelihood, plus at least ln n + 1 for each "
        "parameter. Lower is better, but a growing or oscillating term needs a wider lead:",
        WIDTH,
    )
    return [*lines, *_aligned(rows)]


def cautions(doubts: Sequence[str]) -> list[str]:
    return [line for doubt in doubts for line in textwrap.wrap(f"Warning: {doubt}.", WIDTH, subsequent_indent="  ")]
