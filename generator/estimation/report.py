"""An estimate as text."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping, Sequence

import numpy as np

from .model import Form
from .uncertainty import Values

RIVALS_SHOWN, CLOSE_CALL, WIDTH = 5, 2.0, 100


def rounded(value: float, error: float) -> str:
    """To the second digit of the error."""
    if not (math.isfinite(value) and 0 < error < math.inf):
        return f"{value:.6g} ± {error:.2g}"
    last = int(f"{max(error, abs(value) * 1e-14):.1e}".partition("e")[2]) - 1
    lead = int(f"{max(abs(value), error):e}".partition("e")[2])
    if -4 <= lead < 6 and last <= 0:
        return f"{value:z.{-last}f} ± {error:.{-last}f}"
    return f"({value / 10.0**lead:z.{lead - last}f} ± {error / 10.0**lead:.{lead - last}f})e{lead:+03d}"


def described(form: Form) -> str:
    counts = ((form.components - form.oscillations, "decay"), (form.oscillations, "oscillation"))
    parts = [f"{count} {kind}{'s' * (count > 1)}" for count, kind in counts if count] + ["a constant"] * form.constant
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]])) or "nothing but noise"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def table(values: Values, errors: Values, form: Form, names: Sequence[str]) -> list[str]:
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

    shared = {"time_constants": "time constant", "rates": "rate", "frequencies": "frequency"}
    own = {"amplitudes": "amplitude", "phases": "phase (rad)"}
    if len(names) == 1:
        return _aligned(rows(shared | own))
    lines = _aligned(rows(shared))
    for curve, name in enumerate(names):
        lines += ["", f"{name}:", *_aligned(rows(own, curve))]
    return lines


def choice(form: Form, criteria: Mapping[Form, float], fixed: Sequence[str]) -> list[str]:
    """`criteria` are of the forms that the request allows."""
    given = f"As asked, {' and '.join(fixed)} {'is' if len(fixed) == 1 else 'are'} fixed. " if fixed else ""
    rivals = sorted(criteria, key=criteria.__getitem__)
    if len(rivals) < 2:
        return [given.strip() or "No other model fits these few samples."]
    # The best that is shorter and the best that is longer say why this number won.
    nearest = [next((f for f in rivals if f.components == form.components + step), form) for step in (-1, 1)]
    shown = list(dict.fromkeys([form, *nearest, *rivals]))[:RIVALS_SHOWN]
    shown.sort(key=lambda f: (f.components, f.oscillations, f.constant))
    rows = [[described(f), "chosen" if f == form else f"{criteria[f] - criteria[form]:+.1f}"] for f in shown]
    lines = textwrap.wrap(
        f"{given}This model has the least Bayesian information criterion, which weighs the misfit against the number "
        "of parameters. A lead of 6 is strong evidence:",
        WIDTH,
    )
    runner_up = next(f for f in rivals if f != form)
    is_close = criteria[runner_up] - criteria[form] < CLOSE_CALL
    return [*lines, *_aligned(rows), *[f"The data hardly prefer it to {described(runner_up)}."] * is_close]


def cautions(doubts: Sequence[str]) -> list[str]:
    return [line for doubt in doubts for line in textwrap.wrap(f"Warning: {doubt}.", WIDTH, subsequent_indent="  ")]
