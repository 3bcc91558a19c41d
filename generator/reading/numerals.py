"""Numbers in a table's cells, with either decimal mark."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from ..precision import Array

_SPACES = "' ’\u00a0\u202f\u2009"
_EXPONENT = r"(?:[ed][+-]?\d{1,4})?"
_LOOSE = rf"(?:\d[\d.,]*|[.,]\d+|\d{{1,3}}(?:[{_SPACES}]\d{{3}})+(?:[.,]\d+)?){_EXPONENT}"
_NUMBER = re.compile(rf"[+-]?{_LOOSE}(?<![.,]{{2}})(?<!,)|\(?(?:[+-]?{_LOOSE})? ?[+-]? ?{_LOOSE}[ij]\)?", re.I | re.A)
_ROUGH = re.compile(rf"([+-]?[.,]?\d+(?:[.,]\d+|[{_SPACES}]\d{{3}})*)[.,]?(?:[ed]([+-]?\d{{1,4}}))?", re.I | re.A)
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{group}{_SPACES}])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d*)?", re.A)
    for mark, group in (".,", ",.")
}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is a thousand and more, or one and a bit
_PLAIN = {mark: re.compile(rf"[\deE+\-{mark}]*", re.A) for mark in ".,"}
NAMES = {".": "decimal points", ",": "decimal commas"}


class BadCell(ValueError):
    def __init__(self, index: int, fault: str) -> None:
        super().__init__(fault)
        self.index = index


def cleaned(cell: str) -> str:
    return cell.strip().lstrip("'").replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")


def looks_numeric(cell: str) -> bool:
    return len(cell) < 200 and bool(_NUMBER.fullmatch(cell))


def decimal_mark(cells: Sequence[str], usual: str | None) -> str:
    """The mark that the cells prove, or else `usual`. A cell that is left in doubt is an error."""
    joined = "".join(cells)
    if "," not in joined and (usual == "." or "." not in joined):
        return "."
    proofs: dict[str, int] = {}
    doubts: dict[str, int] = {}
    is_grouped = False
    for k, cell in enumerate(cells):
        if not (marks := [mark for mark in ".," if mark in cell]) or not looks_numeric(cell):
            continue
        if _EITHER.fullmatch(cell):
            doubts.setdefault(marks[0], k)
        elif grouped := [mark for mark in ".," if _GROUPED[mark].fullmatch(cell) and marks != [mark]]:
            proofs.setdefault(grouped[0], k)
            is_grouped = True
        else:
            proofs.setdefault(marks[0], k)
    if len(proofs) == 2:
        raise BadCell(max(proofs.values()), "has another decimal mark than the cells before it")
    mark = next(iter(proofs), usual)
    if unsettled := [k for other, k in doubts.items() if other != mark and not is_grouped]:
        raise BadCell(min(unsettled), "may have a decimal mark or a thousands mark: give --decimal . or --decimal ,")
    return mark or "."


def _value(cell: str, mark: str) -> complex:
    if _GROUPED[mark].fullmatch(cell):
        cell = re.sub(rf"[^\d+\-{mark}]", "", cell)
    if not looks_numeric(cell) or ",."[mark == ","] in cell:
        raise ValueError
    return complex(cell.lower().replace(mark, ".").replace("d", "e").replace("i", "j").replace(" ", ""))


def roughly(cell: str) -> float:
    """The first number in any text, or NaN, for a look at a column's trend before its decimal mark is known."""
    if not (found := re.search(_ROUGH, cell[:200])):
        return math.nan
    whole, mark, fraction = re.sub(f"[{_SPACES}]", "", found[1]).replace(",", ".").rpartition(".")
    return float(f"{whole.replace('.', '')}{mark}{fraction}e{found[2] or 0}")


def values(cells: Sequence[str], mark: str) -> Array:
    numbers = None
    if _PLAIN[mark].fullmatch("".join(cells)):
        try:
            numbers = np.array([float(cell.replace(",", ".")) for cell in cells])
        except ValueError:
            numbers = None
    if numbers is None:
        numbers = np.empty(len(cells), complex)
        for k, cell in enumerate(cells):
            try:
                numbers[k] = _value(cell, mark)
            except ValueError:
                fault = f"is not a number with {NAMES[mark]}" if looks_numeric(cell) else "is not a number"
                raise BadCell(k, fault if cell else "is empty") from None
    if not (finite := np.isfinite(numbers)).all():
        raise BadCell(int(finite.argmin()), "is beyond the range of doubles")
    return numbers if numbers.imag.any() else numbers.real
