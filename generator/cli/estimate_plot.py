"""The picture of an estimate: the data and the model, its tail, and the residuals."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..estimation.report import described
from ..estimation.result import Estimate
from ..reading.datafile import Table
from .fit_plot import MOST_DOTS, scales_of
from .plots import require_matplotlib, save

CURVE_POINTS, MOST_NAMED = 4000, 10
TAIL_FROM = 20.0  # a curve that falls by this factor above the noise gets a logarithmic panel


def draw(path: Path, found: Estimate, table: Table, is_weighted: bool) -> None:
    order = np.argsort(table.x, kind="stable")
    order = order[:: 1 + len(order) // MOST_DOTS]
    x, y = table.x[order], table.y[order]
    misses, spread = (values.reshape(table.y.shape)[order] for values in (found.residuals, found._spread))
    start, end = table.x.min(), table.x.max()
    first, is_wide = scales_of(x, start, end)
    fine = np.geomspace(first, end, CURVE_POINTS) if is_wide else np.linspace(start, end, CURVE_POINTS)
    model = found(fine).reshape(CURVE_POINTS, -1)
    # A small background stays in, as in a plot of counts. Any other constant would hide the tail.
    is_background = np.all((np.ravel(found.constant) >= 0) & (model > 0)) and model.max() > TAIL_FROM**2 * model.min()
    base = np.ravel(found.constant) * (not (is_background and model[0].sum() > model[-1].sum()))
    away = model - base
    signs = np.where(away.sum(axis=0) < 0, -1, 1)
    floor = max(
        min(np.median(abs(part)) for part in np.array_split(misses, min(4, len(x)))) / 2, abs(away).max() * 1e-15
    )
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
        below.plot(x, misses[:, k] / (spread[:, k] if is_weighted else 1), **dots)
    for axes in middle:
        axes.set_yscale("log", nonpositive="mask")
        axes.set_ylim(max(floor, abs(away).min() / 3), 2 * abs(away).max())
        axes.set_ylabel("distance from the constant" if base.any() else "size")
    above.set_title(described(found._form) + "; see the report's warnings" * bool(found.warnings), fontsize=10)
    above.set_ylabel(table.names[1] if len(table.names) == 2 else "y", parse_math=False)
    above.legend(loc="center right")
    below.axhline(0, color="black", linewidth=1)
    below.set_xlabel(table.names[0], parse_math=False)
    label = "residual" if not is_weighted else "relative residual" if found.chi_squared is None else "residual / σ"
    below.set(ylabel=label, xscale="log" if is_wide else "linear")
    save(figure, path)
