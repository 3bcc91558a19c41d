"""The JSON format of a sum (docs/tables.md)."""

from __future__ import annotations

import json
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any, TypeAlias

import gmpy2

from ..limits import MAX_DIGITS, MAX_FILE_BYTES, MAX_TERMS
from ..precision import STORED_DIGITS, Terms, text

FORMAT, COMPLEX_FORMAT = 1, 2  # a real sum keeps the first, so that every release reads it
LARGEST = 1e305
KEYS = ("c", "lambda")
Text: TypeAlias = list[dict[str, Any]]  # terms as a file holds them
_DECIMAL = re.compile(
    rf"[+-]?(?=\.?\d)\d{{0,{2 * MAX_DIGITS}}}(\.\d{{0,{2 * MAX_DIGITS}}})?([eE][+-]?\d{{1,5}})?", re.A
)


def terms_as_text(terms: Terms, digits: int = STORED_DIGITS) -> Text:
    return [
        {key: [text(value.real, digits), text(value.imag, digits)] for key, value in (("c", c), ("lambda", rate))}
        for c, rate in terms
    ]


def dumps(content: dict[str, Any]) -> str:
    return json.dumps({"format": FORMAT, **content}, indent=1) + "\n"


def copied(content: Any) -> Any:
    return json.loads(json.dumps(content))


class _Digits(float):
    """A bare JSON number that remembers all the digits that it was written with."""

    def __init__(self, written: str) -> None:
        self.written = written


def read(path: str | os.PathLike[str]) -> tuple[Text, dict[str, Any], bool]:
    """The terms, with their numbers as decimal strings, the file's other fields, and whether the sum is complex."""
    with Path(path).open("rb") as stream:
        raw = stream.read(MAX_FILE_BYTES + 1)
    try:
        if len(raw) > MAX_FILE_BYTES:
            raise ValueError(f"it is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
        content = json.loads(_decoded(raw), parse_float=_Digits, object_pairs_hook=_without_repeats)
        if not isinstance(content, dict) or "format" not in content:
            raise ValueError('it has no "format" field')
        version = content.pop("format")
        version = str(FORMAT if version == FORMAT and not isinstance(version, bool) else version)
        if version != str(FORMAT) and (version, content.get("values")) != (str(COMPLEX_FORMAT), "complex"):
            raise ValueError(
                f"its format is {version}, and this version reads format {FORMAT}, and format {COMPLEX_FORMAT} "
                'with "values": "complex"; upgrade lngamma'
            )
        terms = content.pop("terms", None)
        if not isinstance(terms, list) or not 0 < len(terms) <= MAX_TERMS:
            raise ValueError(f'"terms" must be a list of 1 to {MAX_TERMS} terms')
        written = copied([_checked(term, number) for number, term in enumerate(terms, 1)])
        return written, copied(content), version == str(COMPLEX_FORMAT)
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


def _checked(term: Any, number: int) -> dict[str, Any]:
    for key in KEYS:
        pair = term.get(key) if isinstance(term, dict) else None
        if not isinstance(pair, list) or len(pair) != 2:
            raise ValueError(f'term {number} needs "{key}": [real part, imaginary part]')
        term[key] = [str(getattr(value, "written", value)).strip() for value in pair]
        for written in term[key]:
            if not _DECIMAL.fullmatch(written):
                raise ValueError(f'term {number} has {written[:40]!r} in "{key}", which is not a decimal number')
    return dict(term)


def parse_terms(written: Text) -> Terms:
    """The numbers, which must be in the range of doubles."""
    terms = [(gmpy2.mpc(*map(gmpy2.mpfr, t["c"])), gmpy2.mpc(*map(gmpy2.mpfr, t["lambda"]))) for t in written]
    for number, (c, rate) in enumerate(terms, 1):
        if max(abs(c), abs(rate)) > LARGEST:
            raise ValueError(f"term {number} has a number above {LARGEST:g}")
    return terms


def unpaired(terms: Terms) -> int:
    """The number of the first term without a conjugate, or 0 if the sum is real."""
    counts = Counter(terms)
    return next(
        (k for k, (c, rate) in enumerate(terms, 1) if counts[c, rate] != counts[c.conjugate(), rate.conjugate()]), 0
    )
