"""Limits on what the fitter accepts. Each is well above real use, and is checked before any work."""

from __future__ import annotations

from numbers import Integral

MAX_TERMS = 200
MIN_DIGITS, MAX_DIGITS = 30, 1000
MAX_EXPRESSION_CHARACTERS = 1000
MAX_EXPRESSION_DEPTH = 100
MAX_ENTRIES = 256  # of a value that is a vector or a matrix
MAX_FILE_BYTES = 16 * 2**20
MAX_SAMPLES, MAX_DATA_BYTES = 5 * 10**6, 256 * 2**20
MAX_COLUMNS, MAX_CELLS, MAX_EMPTY_CELLS = 10**5, 3 * 10**7, 5 * 10**6  # the last is of a workbook
MAX_COMPONENTS, MAX_CURVES = 20, 1000
MAX_WORKERS = 1024
MIN_TOLERANCE = 1e-100


def check_count(name: str, value: object, low: int, high: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise ValueError(f"{name} must be a whole number from {low} to {high}, not {value!r}")
