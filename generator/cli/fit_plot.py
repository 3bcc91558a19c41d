"""The picture of one fit: the function or the data, the sum, and the error."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..precision import Array
from ..problem.callables import Sampled
from ..sums.expsum import ExpSum
from .plots import require_matplotlib, save

CURVE_POINTS, MOST_DOTS = 1500, 5000
MANY_SCALES = 300.0  # rates or spacings that differ by this factor call for a logarithmic axis
LIFETIMES = 7.0  # of the slowest term, after which an endless interval's picture ends


def scales_of(samples: Array, start: float, end: float) -> tuple[float, bool]:
    """The least positive x, and whether the samples call for a logarithmic axis from there."""
    first = samples[samples > 0].min(initial=np.inf)
    return first, bool(start >= 0 and end > MANY_SCALES * first and np.median(samples) < end / 10)


def _axis(result: ExpSum, samples: Array | None) -> tuple[Array, bool]:
    """The x of the curves, and whether they are drawn in logarithms."""
    (start, end), rates = result.info["interval"], result.rates[result.rates != 0]
    if samples is not None:
        first, is_logarithmic = scales_of(samples, start, end)
    else:
        end = end or start + LIFETIMES / rates.real.min(initial=np.inf).clip(1e-300) or 1.0
        first = start or 0.03 / abs(rates).max(initial=1 / end)
        is_logarithmic = end > 30 * first and abs(rates).max(initial=0) > MANY_SCALES * max(
            abs(rates).min(initial=np.inf), 1 / end
        )
    return (
        (np.geomspace(first, end, CURVE_POINTS), True)
        if is_logarithmic
        else (np.linspace(start, end, CURVE_POINTS), False)
    )


def _is_singular(result: ExpSum, sizes: Array) -> bool:
    """Whether the values at the start would dwarf the rest, as an integral norm allows."""
    return bool(result.info["norm"] != "linf" and result.error and sizes[0] > 1.02 * sizes[len(sizes) // 50])


def draw(
    path: Path,
    result: ExpSum,
    title: str,
    source: Callable[[Any], Any] | tuple[Array, Array],
    weight: Callable[[Any], Any] | None,
    labels: tuple[str, str] = ("x", "f(x)"),
) -> None:
    """`source` is the function, or the samples."""
    x, is_logarithmic = _axis(result, None if callable(source) else source[0])
    if callable(source):
        at, values = x, Sampled(source, x[1:4])(x)
    else:
        at, values = (column[:: 1 + len(column) // MOST_DOTS] for column in source)
    with np.errstate(all="ignore"):
        values = values * np.where(np.isfinite(values), 1, np.nan)  # NaN in both parts
        values, curve = values.reshape(len(at), -1), result(x).reshape(len(x), -1)  # a column for each entry
        errors = values - result(at).reshape(len(at), -1)
        errors *= Sampled(weight, at[1:4])(at).real[:, None] if weight else 1
    figure = require_matplotlib()(figsize=(8, 6), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    style = {"linewidth": 4.0, "alpha": 0.4} if callable(source) else {"linestyle": "", "marker": ".", "alpha": 0.5}
    parts = {"Re ": np.real, "Im ": np.imag} if np.iscomplexobj(errors) else {"": np.real}
    for colour, (name, part) in zip(("C0", "C1"), parts.items(), strict=False):
        given = above.plot(at, part(values), color=colour, **style)
        fitted = above.plot(x, part(curve), color="black", linewidth=1, linestyle="--" if name == "Im " else "-")
        given[0].set_label(name + ("function" if callable(source) else "data"))
        fitted[0].set_label(name + "sum")
        below.plot(at, part(errors), color=colour, **(style | {"linewidth": 1.0, "alpha": 0.8}))
    if result.info["norm"] == "linf" and (np.nanmax(abs(errors)) > 0.1 * (error := result.error or 0)):
        below.axhspan(-error, error, color="0.92", zorder=0)
    if is_logarithmic and np.nanmin(sizes := abs(values).max(axis=1)) > 0 and _is_singular(result, sizes):
        above.set_yscale("symlog", linthresh=np.nanmin(sizes).clip(1e-3 * np.nanmedian(sizes)))
        below.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(result.error or 1)), linscale=2)
        below.locator_params("y", numticks=9)
    above.set_title(title, fontsize=10)
    above.set_ylabel(labels[1], parse_math=False)
    above.legend()
    below.set_xlabel(labels[0], parse_math=False)
    below.set(ylabel="weighted error" if weight else "error", xscale="log" if is_logarithmic else "linear")
    save(figure, path)
