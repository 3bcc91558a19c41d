"""Phase portraits and error maps."""

from __future__ import annotations

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

from .._declarations import DECLARATIONS
from .check import EPS, Check, function_named
from .sampling import Array
from .verify import errors

PORTRAIT_PIXELS, MAP_PIXELS = 700, 120
DPI = 110


def _figure(width: float, height: float) -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError("pictures need matplotlib, the extra named 'plot'") from None
    return Figure(figsize=(width, height), layout="constrained")


def _save(figure: Any, path: Path) -> None:
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        figure.savefig(draft, format=path.suffix[1:] or "png", dpi=DPI)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _grid(window: Sequence[float], pixels: int) -> Array:
    """The pixels' centres, a little off, so that their coordinates have full mantissas and miss the poles."""
    left, right, bottom, top = window
    shares = (np.arange(pixels) + 0.5 + 1e-3 * np.pi) / pixels
    return left + (right - left) * shares + 1j * (bottom + (top - bottom) * shares[:, None])


def _show(axes: Any, image: Array, window: Sequence[float], title: str, **options: Any) -> Any:
    axes.set(title=title, xlabel="Re z", ylabel="Im z")
    return axes.imshow(image, origin="lower", extent=window, aspect="auto", **options)


def phase_portrait(name: str, fixed: Sequence[complex], window: Sequence[float], path: Path) -> None:
    """Hue is the phase, and each band of shade is a doubling of the modulus. `fixed` has the other arguments."""
    figure = _figure(7.2, 6.2)
    from matplotlib import cm, colormaps, colors

    place = DECLARATIONS[name].variable if name in DECLARATIONS else 0
    values = function_named(name)(*fixed[:place], _grid(window, PORTRAIT_PIXELS), *fixed[place:])
    if np.isnan(values).all():
        raise ValueError(f"{name} is NaN in the whole window")
    labels = [f"{value:g}" for value in fixed]
    with np.errstate(all="ignore"):
        shade = np.nan_to_num(0.72 + 0.28 * (np.log2(abs(values)) % 1), nan=1.0)
    scale = colors.Normalize(-np.pi, np.pi)
    wheel = colors.ListedColormap(np.roll(colormaps["hsv"](np.linspace(0, 1, 256)), 128, axis=0))  # red is positive
    image = wheel(scale(np.angle(values)))[..., :3] * shade[..., None]
    axes = figure.add_subplot()
    _show(axes, image, window, f"{name}({', '.join([*labels[:place], 'z', *labels[place:]])})")
    bar = figure.colorbar(cm.ScalarMappable(scale, wheel), ax=axes, label="phase")
    bar.set_ticks([-np.pi, 0, np.pi], labels=["−π", "0", "π"])
    _save(figure, path)


def error_map(function: str, window: Sequence[float], path: Path) -> None:
    """The error against mpmath over a window of the plane, next to SciPy's where that has the function."""
    figure = _figure(10.5, 4.6)
    from matplotlib.colors import LogNorm

    check = Check(function, "map", 0, lambda sampler: None)
    rows = [
        errors(check, (row, 0 * row) if check.is_quad else (row,), with_scipy=True)
        for row in tqdm(_grid(window, MAP_PIXELS), "map", leave=False, unit="row")
    ]
    maps = {
        f"{owner}.{function}": np.array(image)
        for owner, image in zip(("lngamma", "scipy.special"), zip(*rows, strict=True), strict=True)
        if image[0] is not None
    }
    figure.set_figwidth(1.3 + 4.6 * len(maps))
    low = 0.1 * (EPS**2 if check.is_quad else 1)
    panels = figure.subplots(1, len(maps), squeeze=False)[0]
    for axes, (owner, image) in zip(panels, maps.items(), strict=True):
        title = f"{owner}: worst {image.max():.3g}"
        drawn = _show(axes, np.maximum(image, low), window, title, norm=LogNorm(low, 1000 * low), cmap="magma_r")
    figure.colorbar(drawn, ax=panels, label="relative error" + ("" if check.is_quad else ", in eps"), extend="both")
    _save(figure, path)
