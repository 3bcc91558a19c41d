"""The paper's pictures: the error curves, and the map of the error over A and B."""

from __future__ import annotations

import io
import math
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Breakdown
from ..files import replace_file
from ..pade.nodes import Layout
from ..paper import NAMES, ROWS, Row
from ..parallel import mapped
from ..precision import STORED_DIGITS, Terms, working_digits

MAP_ROW = Row("gaussian", Layout(12, 2, 4.5, 10))
MAP_A, MAP_B = np.arange(0, 8.1, 0.25), np.arange(6, 16.1, 0.25)
VISIBLE = 0.02  # a curve is drawn for as long as it reaches this share of its height


def require_matplotlib() -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError("pictures need matplotlib, the extra named 'plot'") from None
    return Figure


def require_format(path: Path) -> None:
    known = require_matplotlib()().canvas.get_supported_filetypes()
    if path.suffix and path.suffix[1:].lower() not in known:
        raise ValueError(f"a picture's name must end in one of {', '.join(known)}, not in {path.suffix}")


def save(figure: Any, path: Path) -> None:
    figure.savefig(picture := io.BytesIO(), format=path.suffix[1:].lower() or "png", dpi=110)
    replace_file(path, picture.getvalue())


def _draw_errors(axes: Any, row: Row, terms: Terms) -> None:
    with working_digits(STORED_DIGITS):
        sample = row.residual().sample(terms, fine=True)
    curves = sample.errors.reshape(-1, len(sample.x))
    heights = abs(curves).max(axis=0)
    shown = sample.x <= 1.3 * sample.x[heights > VISIBLE * heights.max()].max()
    if row.target == "lognormal":
        axes.set_xscale("log")
        shown = (sample.x > 0) & (sample.x < 1e3)
    for curve, name in zip(curves, ("η₁", "η₂") if len(curves) > 1 else ("f − sum",), strict=True):
        axes.plot(sample.x[shown], curve[shown], linewidth=0.8, label=name)
    axes.set_title("{}\nM = {}, n∞ = {}, A = {}, B = {}".format(row.label, *row.nodes), fontsize=10)
    axes.set_xlabel("x")
    axes.legend(loc="upper right")


def error_curves(sums: list[Terms], folder: Path) -> None:
    """One picture a target, with a panel for each of its rows."""
    for target, group in groupby(zip(ROWS, sums, strict=True), key=lambda pair: pair[0].target):
        pairs = list(group)
        across = min(3, len(pairs))
        down = math.ceil(len(pairs) / across)
        figure = require_matplotlib()(figsize=(4.8 * across, 3.6 * down), layout="constrained")
        for axes, (row, terms) in zip(figure.subplots(down, across, squeeze=False).flat, pairs, strict=True):
            _draw_errors(axes, row, terms)
        save(figure, folder / f"{target}.png")


def contour_map(folder: Path, workers: int | None, progress: bool) -> None:
    """Blank where a term grows."""
    residuals = [MAP_ROW.residual(norm) for norm in NAMES]

    def errors(layout: Layout) -> list[float]:
        try:
            terms = residuals[0].target.solve(layout)
        except Breakdown:
            return [math.nan] * len(residuals)
        return [residual.sample(terms).norm() for residual in residuals]

    layouts = [Layout(MAP_ROW.layout.terms, MAP_ROW.layout.n_inf, float(A), float(B)) for B in MAP_B for A in MAP_A]
    with working_digits(STORED_DIGITS):
        heights = np.log10(mapped(errors, layouts, workers, "map", progress)).T.reshape(-1, len(MAP_B), len(MAP_A))
    figure = require_matplotlib()(figsize=(11, 4.6), layout="constrained")
    for axes, name, height in zip(figure.subplots(1, 2), NAMES.values(), heights, strict=True):
        levels = math.floor(4 * np.nanmin(height)) / 4 + np.arange(13) / 4
        figure.colorbar(axes.contourf(MAP_A, MAP_B, height, levels, extend="max"), label=f"log₁₀ of the {name} error")
        row, column = np.unravel_index(np.nanargmin(height), height.shape)
        axes.plot(MAP_A[column], MAP_B[row], "w+", markersize=10)
        title = f"gaussian, M = {MAP_ROW.layout.terms}: least {name} error {10 ** np.nanmin(height):.2e}"
        axes.set(xlabel="A", ylabel="B", title=title)
    save(figure, folder / "contour-map.png")
