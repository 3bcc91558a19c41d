"""Reads a table's row for each point of a vector: whole rows are loaded, and turned into columns by shuffles.

That is several times faster than one load an entry, or than the processor's gather instruction.
"""

from __future__ import annotations

from collections.abc import Sequence

from .._arithmetic.rows import IN_REGISTERS, Rows
from .assembly import WORD, Code, Function, vector


def columns(f: Function, table: Rows, key: Code, wanted: Sequence[int], place: Code | None = None) -> list[Code]:
    """These columns of the rows `key`. If that lies in memory, at `place`, its lanes need not be extracted."""
    has_512_bits, stride = f.target.has_avx512 and f.width == 8, table.stride
    if key.length > 1 and has_512_bits and table.is_small:
        return [_permuted(f, [row[column] for row in table.rows], key) for column in wanted]
    data = f.module.once(
        table, lambda: f.module.doubles([entry for row in table.rows for entry in (*row, *[0.0] * (stride - len(row)))])
    )
    offsets = f.binary("mul", key, 8 * stride) if table.is_small else key
    if key.length == 1:
        row = f.offset(data, offsets, "i8")
        return [f.load("double", row, column) for column in wanted]
    lanes = [f.load(WORD, place, k) if place and not table.is_small else f.lane(offsets, k) for k in range(f.width)]
    rows = [f.offset(data, offset, "i8") for offset in lanes]
    if stride == 1:
        return [f.joined([f.load("<1 x double>", row) for row in rows])] * len(wanted)
    found: dict[int, Code] = {}
    for column in wanted:
        if column not in found:
            pairs = {other // 2 for other in wanted if other // 4 == column // 4}
            size = 4 if has_512_bits and len(pairs) == 2 else 2
            first = column - column % size
            pieces = [f.load(vector("double", size), row, first) for row in rows]
            found.update(enumerate((_four if size == 4 else _two)(f, pieces), first))
    return [found[column] for column in wanted]


def _permuted(f: Function, column: list[float], index: Code) -> Code:
    data = f.module.doubles(column + [0.0] * (IN_REGISTERS - len(column)))
    low, high = (f.load(vector("double", f.width), data, first) for first in (0, f.width))
    return f.external("llvm.x86.avx512.vpermi2var.pd.512", low.type, low, index, high)


def _interleaved(f: Function, a: Code, b: Code) -> list[Code]:
    """The even entries of both, in turns, and the odd ones."""
    return [f.shuffle(a, b, [k + side for k in range(odd, f.width, 2) for side in (0, f.width)]) for odd in (0, 1)]


def _two(f: Function, pieces: list[Code]) -> list[Code]:
    return _interleaved(f, f.joined(pieces[::2]), f.joined(pieces[1::2]))


def _four(f: Function, pieces: list[Code]) -> list[Code]:
    low, high = (_two(f, half) for half in (pieces[:4], pieces[4:]))
    picks = [[k + side for k in range(first, 2 * f.width, 4) for side in (0, 1)] for first in (0, 2)]
    return [f.shuffle(low[column % 2], high[column % 2], picks[column // 2]) for column in range(4)]
