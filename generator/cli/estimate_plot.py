"""The picture of an estimate: the data and the model, its tail, and the residuals."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..estimation.report import described, headline
from ..estimation.result import Estimate
from ..reading.datafile import Table
from .fit_plot import MOST_DOTS, scales_of
from .plots import require_matplotlib, save

CURVE_POINTS, MOST_NAMED, MOST_IN_TITLE = 4000, 10, 5
TAIL_FROM = 20.0  # a curve that falls by this factor above the noise gets a logarithmic panel


def _title(found: Estimate) -> str:
    lines = [described(found._shown_form)]
    lines[0] += "; see the report's warnings" * bool(found.warnings)
    unit = f" {found._unit}" * bool(found._unit)
    for k, time, interval, frequency, turns in headline(found._values, found.intervals)[:MOST_IN_TITLE]:
        lines.append(f"τ{k} = {time}{unit} ({'95%: ' * (interval != 'known')}{interval})")
        lines[-1] += f", f = {frequency} (95%: {turns})" * bool(frequency)
    return "\n".join([*lines, *["…"] * (len(found.rates) > MOST_IN_TITLE)])


def draw(path: Path, found: Estimate, table: Table, is_weighted: bool) -> None:
    is_fitted = ~np.isnan(found.residuals.reshape(table.y.shape)).all(axis=1)
    order = np.argsort(table.x, kind="stable")
    order = order[:: 1 + len(order) // MOST_DOTS]
    x, y = table.x[order], table.y[order]
    residuals, spread = (values.reshape(table.y.shape)[order] for values in (found.residuals, found._spread))
    start, end = table.x[is_fitted].min(), table.x[is_fitted].max()
    first, is_logarithmic = scales_of(x, start, end)
    fine = np.geomspace(first, end, CURVE_POINTS) if is_logarithmic else np.linspace(start, end, CURVE_POINTS)
    model = found(fine).reshape(CURVE_POINTS, -1)
    # A small background stays in, as in a plot of counts. Any other constant would hide the tail.
    is_background = np.all((np.ravel(found.constant) >= 0) & (model > 0)) and model.max() > TAIL_FROM**2 * model.min()
    base = np.ravel(found.constant) * (not (is_background and (found._blurred or model[0].sum() > model[-1].sum())))
    away = model - base
    signs = np.where(away.sum(axis=0) < 0, -1, 1)
    sizes = abs(found.residuals.reshape(table.y.shape)[np.argsort(table.x)])
    sizes = sizes[~np.isnan(sizes)]
    floor = max(min(np.median(part) for part in np.array_split(sizes, min(4, len(sizes)))) / 2, abs(away).max() * 1e-15)
    has_tail = not found.frequencies.any() and abs(away).max() > TAIL_FROM * max(abs(away).min(), 6 * floor)

    figure = require_matplotlib()(figsize=(8, 6 + 2.5 * has_tail), layout="constrained")
    above, *middle, below = figure.subplots(2 + has_tail, sharex=True, height_ratios=(3, *[3] * int(has_tail), 2))
    for k, name in enumerate(table.names[1:]):
        dots = {
            "color": f"C{k % 10}",
            "linestyle": "",
            "marker": ".",
            "markersize": 4 if len(x) > 200 else 7,
            "alpha": 0.6,
        }
        above.plot(x, y[:, k], label=name.replace("$", r"\$") if k < MOST_NAMED else None, **dots)
        above.plot(fine, model[:, k], color="black", linewidth=1, zorder=3, label=None if k else "model")
        for axes in middle:
            axes.plot(x, (y[:, k] - base[k]) * signs[k], **dots)
            axes.plot(fine, away[:, k] * signs[k], color="black", linewidth=1, zorder=3)
        below.plot(x, residuals[:, k] / (spread[:, k] if is_weighted else 1), **dots)
    if found._blurred:
        pulse = found._blurred.response(fine)
        height = away.flat[abs(away).argmax()]
        style: dict[str, Any] = {"color": "gray", "linewidth": 1, "zorder": 1}
        above.plot(fine, base[0] + pulse / pulse.max() * height, label="response, scaled", **style)
        for axes in middle:
            axes.plot(fine, pulse / pulse.max() * abs(height), **style)
    for axes in middle:
        axes.set_yscale("log", nonpositive="mask")
        axes.set_ylim(max(floor, abs(away).min() / 3), 2 * abs(away).max())
        axes.set_ylabel("distance from the constant" if base.any() else "size")
    above.set_title(_title(found), fontsize=10, parse_math=False)
    above.set_ylabel(table.names[1] if len(table.names) == 2 else "y", parse_math=False)
    above.legend(loc="center right")
    below.axhline(0, color="black", linewidth=1)
    below.set_xlabel(table.names[0], parse_math=False)
    label = "residual" if not is_weighted else "relative residual" if found.chi_squared is None else "residual / σ"
    below.set(ylabel=label, xscale="log" if is_logarithmic else "linear")
    save(figure, path)
