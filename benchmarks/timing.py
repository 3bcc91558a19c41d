"""What the benchmarks share: interleaved timing, and Markdown tables."""

import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def best_of(calls: Sequence[Callable[[], object]], rounds: int = 9) -> list[float]:
    """The least time of each call. They take turns, so that a busy spell slows all of them."""
    return [min(times) for times in zip(*([seconds(call) for call in calls] for _ in range(rounds)), strict=True)]


def box(left: float, right: float, height: float, count: int, seed: int = 0) -> np.ndarray:
    """Uniform points of a rectangle; real ones if it has no height."""
    rng = np.random.default_rng(seed)
    x = rng.uniform(left, right, count)
    return x + 1j * rng.uniform(-height, height, count) if height else x


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header)):
        print("| " + " | ".join(row) + " |")
    for row in rows:
        cells = (f"{cell:{'.0f' if cell >= 100 else '.3g'}}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
