"""The scaled complementary error function, from a generated piecewise polynomial in y/(y + 2)."""

from __future__ import annotations

from functools import cache

from ..._arithmetic import Number, Rows, fma, rint
from ..._elementary.polynomials import estrin
from ..._tables import rows_of, table


@cache
def _rows() -> Rows:
    return Rows(rows_of(table("tails")["erfcx"]))


def erfcx(y: Number) -> Number:
    """erfc(y)·exp(y²) for y >= 0."""
    rows, below = _rows(), y + table("tails")["erfcx"]["shift"]
    steps, t = len(rows.rows) - 1, y / below
    constant, *rest = rows[step := rint(t * steps)]
    offset = fma(t, steps, -step)
    return fma(offset, estrin(rest, offset), constant) / below
