"""The paper's two sums for the gamma kernel, from which the runtime forms Φ and Φ′."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from ..nodes import Layout
from ..sumfile import terms_as_text
from ..targets import gamma_kernel

LAYOUTS = {"double": Layout(12, 2, 2, 3.5), "quad": Layout(30, 4, 4.25, 5)}


def kernel_table(precision: str) -> dict[str, Any]:
    return {"nodes": asdict(LAYOUTS[precision]), "terms": terms_as_text(gamma_kernel().solve(LAYOUTS[precision]))}
