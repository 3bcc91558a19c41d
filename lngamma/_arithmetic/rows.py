"""Look-up tables: each point reads one row of constants."""

from __future__ import annotations

from collections.abc import Sequence

from .graph import Column
from .number import Number
from .real import INTEGER_SHIFT, Bits, Real

IN_REGISTERS = 16  # rows; AVX-512 picks from this many with one instruction


class Rows:
    """Any index, even one made of NaN, reads some row and never past the end."""

    def __init__(self, rows: Sequence[Sequence[float]]) -> None:
        self.rows, self.is_small, width = rows, len(rows) <= IN_REGISTERS, len(rows[0])
        self.stride = width if width < 3 else -(-width // 4) * 4  # doubles from row to row

    def at(self, index: Bits) -> list[Real]:
        """The row's entries. A table whose length is a power of two takes the index modulo that."""
        last = len(self.rows) - 1
        safe = index.apply("umin" if last & (last + 1) else "and", last)
        key = safe if self.is_small else safe.apply("mul", 8 * self.stride)
        key.is_row_offset = not self.is_small
        return [self._entry(key, column) for column in range(len(self.rows[0]))]

    def _entry(self, key: Bits, column: int) -> Real:
        """`key` is the row's number in a small table, and else its offset in bytes."""
        entry = Real("column", key)
        entry.source = Column(self, column)
        return entry

    def __getitem__(self, index: Number) -> list[Real]:
        """For an integer in a double."""
        shifted = index.on_the_line + INTEGER_SHIFT
        return self.at(shifted.hi.bits.apply("and", (1 << (len(self.rows) - 1).bit_length()) - 1))
