"""Look-up tables: each point reads one row of constants."""

from __future__ import annotations

from collections.abc import Sequence

from .graph import Column
from .number import Number
from .real import INTEGER_SHIFT, Bits, Real


class Rows:
    """Any index, even one made of NaN, reads some row and never past the end."""

    def __init__(self, rows: Sequence[Sequence[float]]) -> None:
        self.rows = rows

    def at(self, index: Bits) -> list[Real]:
        """The row's entries. A table whose length is a power of two takes the index modulo that."""
        last = len(self.rows) - 1
        safe = index.apply("umin" if last & (last + 1) else "and", last)
        return [self._entry(safe, column) for column in range(len(self.rows[0]))]

    def _entry(self, index: Bits, column: int) -> Real:
        entry = Real("column", index)
        entry.source = Column(self, column)
        return entry

    def __getitem__(self, index: Number) -> list[Real]:
        """For a whole number in a double."""
        return self.at((index.hi + INTEGER_SHIFT).hi.bits.apply("and", (1 << (len(self.rows) - 1).bit_length()) - 1))
