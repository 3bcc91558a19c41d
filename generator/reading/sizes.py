"""The limits on a file's size. Each is checked by counting, before the cells are parsed."""

from __future__ import annotations

from typing import NamedTuple

from ..limits import MAX_CELLS, MAX_COLUMNS, MAX_DATA_BYTES, MAX_SAMPLES

OTHER_LINES = 1000  # beside the rows, for headings and notes
CELL_CHARACTERS = 40  # on average, in the longest line


class Limits(NamedTuple):
    rows: int = MAX_SAMPLES
    columns: int = MAX_COLUMNS

    def exchanged(self) -> Limits:
        """For a table whose samples run along its rows."""
        return Limits(self.columns, self.rows)

    def check_rows(self, lines: int) -> None:
        if lines > self.rows + OTHER_LINES:
            raise ValueError(f"it has more than the limit of {self.rows} rows")

    def check_length(self, number: int, characters: int) -> None:
        if characters > (most := CELL_CHARACTERS * self.columns):
            raise ValueError(
                f"line {number} has {characters} characters, and the limit is {most}, for {self.columns} columns"
            )

    def check_columns(self, number: int, columns: int) -> None:
        if columns > self.columns:
            remedy = "; if x runs along the rows, give --rows" * (self.columns < self.rows)
            raise ValueError(f"line {number} has more than the limit of {self.columns} columns{remedy}")


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise ValueError(f"it has more than the limit of {MAX_CELLS} cells")


def check_bytes(size: int) -> None:
    if size > MAX_DATA_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_DATA_BYTES // 2**20} MiB")
