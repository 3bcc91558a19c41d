"""The JSON format of a sum (docs/tables.md)."""

from __future__ import annotations

import json
import math
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any, TypeAlias

import gmpy2
import numpy as np

from ..limits import MAX_DIGITS, MAX_ENTRIES, MAX_FILE_BYTES, MAX_TERMS
from ..precision import STORED_DIGITS, Array, Terms, text

FORMAT, COMPLEX_FORMAT, ARRAY_FORMAT = 1, 2, 3  # a sum has the first that can hold it, so that most releases read it
LARGEST, MOST_AXES = 1e305, 16
KEYS = ("c", "lambda")
Text: TypeAlias = list[dict[str, Any]]  # terms as a file holds them
_DECIMAL = re.compile(
    rf"[+-]?(?=\.?\d)\d{{0,{2 * MAX_DIGITS}}}(\.\d{{0,{2 * MAX_DIGITS}}})?([eE][+-]?\d{{1,5}})?", re.A
)


def terms_as_text(terms: Terms, digits: int = STORED_DIGITS) -> Text:
    """A coefficient may be an array, which becomes nested lists."""

    def written(value: Any) -> list[Any]:
        if np.ndim(value):
            return [written(item) for item in value]
        number = value.item() if isinstance(value, np.ndarray) else value
        return [text(number.real, digits), text(number.imag, digits)]

    return [{"c": written(c), "lambda": written(rate)} for c, rate in terms]


def dumps(content: dict[str, Any]) -> str:
    return json.dumps({"format": FORMAT, **content}, indent=1) + "\n"


def copied(content: Any) -> Any:
    return json.loads(json.dumps(content))


class _Digits(float):
    """A bare JSON number that remembers all the digits that it was written with."""

    def __init__(self, written: str) -> None:
        self.written = written


def read(path: str | os.PathLike[str]) -> tuple[Text, dict[str, Any], bool]:
    """The terms, with their numbers as decimal strings, the file's other fields, and whether it may be complex."""
    with Path(path).open("rb") as stream:
        raw = stream.read(MAX_FILE_BYTES + 1)
    try:
        if len(raw) > MAX_FILE_BYTES:
            raise ValueError(f"it is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
        content = json.loads(_decoded(raw), parse_float=_Digits, object_pairs_hook=_without_repeats)
        if not isinstance(content, dict) or "format" not in content:
            raise ValueError('it has no "format" field')
        version = content.pop("format")
        version = _whole(version)
        shape = _shape(content.pop("shape", None)) if version == str(ARRAY_FORMAT) else ()
        if (
            version != str(FORMAT)
            and not shape
            and (version, content.get("values")) != (str(COMPLEX_FORMAT), "complex")
        ):
            raise ValueError(
                f"its format is {version}, and this version reads format {FORMAT}, format {COMPLEX_FORMAT} "
                f'with "values": "complex", and format {ARRAY_FORMAT} with a "shape"; upgrade lngamma'
            )
        terms = content.pop("terms", None)
        if not isinstance(terms, list) or not 0 < len(terms) <= MAX_TERMS:
            raise ValueError(f'"terms" must be a list of 1 to {MAX_TERMS} terms')
        written = copied([_checked(term, number, shape) for number, term in enumerate(terms, 1)])
        return written, copied(content), version != str(FORMAT)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{path} is not an exponential sum: {error}") from None


def _decoded(raw: bytes) -> str:
    """UTF-8, -16 or -32, with or without a byte-order mark. In a legacy code page only remarks can differ."""
    try:
        return raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError:
        return raw.decode("cp1252")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise ValueError("a field appears twice in one object")
    return fields


def _whole(number: Any) -> str:
    """As text, with 2.0 written as 2."""
    return str(int(number) if isinstance(number, float) and number.is_integer() else number)


def _shape(written: Any) -> tuple[int, ...]:
    if written is None:
        return ()
    lengths = [_whole(length) for length in written] if isinstance(written, list) else [""]
    is_whole = all(re.fullmatch("[1-9][0-9]{0,3}", length) for length in lengths)
    if not is_whole or len(lengths) > MOST_AXES or math.prod(map(int, lengths)) > MAX_ENTRIES:
        raise ValueError(f'"shape" must be a list of positive whole numbers, for at most {MAX_ENTRIES} entries')
    return tuple(map(int, lengths))


def _checked(term: Any, number: int, shape: tuple[int, ...]) -> dict[str, Any]:
    def numbers(key: str, value: Any, axes: tuple[int, ...]) -> list[Any]:
        if not isinstance(value, list) or len(value) != (*axes, 2)[0]:
            nested = f", in nested lists of the shape {list(shape)}" * bool(shape and key == "c")
            raise ValueError(f'term {number} needs "{key}": [real part, imaginary part]{nested}')
        if axes:
            return [numbers(key, item, axes[1:]) for item in value]
        pair = [str(getattr(part, "written", part)).strip() for part in value]
        for written in pair:
            if not _DECIMAL.fullmatch(written):
                raise ValueError(f'term {number} has {written[:40]!r} in "{key}", which is not a decimal number')
        return pair

    fields = term if isinstance(term, dict) else {}
    return fields | {key: numbers(key, fields.get(key), axes) for key, axes in zip(KEYS, (shape, ()), strict=True)}


def parse_terms(written: Text) -> tuple[Array, Array]:
    """The coefficients as [term, *shape] and the rates, which must be in the range of doubles."""
    number = np.frompyfunc(lambda real, imaginary: gmpy2.mpc(gmpy2.mpfr(real), gmpy2.mpfr(imaginary)), 2, 1)
    c, rates = (number(*np.moveaxis(np.array([term[key] for term in written], dtype=object), -1, 0)) for key in KEYS)
    for k, (own, rate) in enumerate(zip(c.reshape(len(c), -1), rates, strict=True), 1):
        if max(*map(abs, own), abs(rate)) > LARGEST:
            raise ValueError(f"term {k} has a number above {LARGEST:g}")
    return c, rates


def unpaired(c: Array, rates: Array) -> int:
    """The number of the first term without a conjugate, or 0 if the sum is real."""
    terms = [(*own, rate) for own, rate in zip(c.reshape(len(c), -1), rates, strict=True)]
    counts = Counter(terms)
    return next((k for k, term in enumerate(terms, 1) if counts[term] != counts[tuple(z.conjugate() for z in term)]), 0)
