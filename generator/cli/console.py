"""Output that no encoding can refuse, such as that of a Windows pipe."""

from __future__ import annotations

import codecs
import io
import sys
import unicodedata

_PLAIN = {"∞": "inf", "−": "-", "·": "*", "±": "+/-", "²": "^2", "√": "sqrt", "≥": ">=", "≤": "<=", "λ": "lambda"}


def _spelled(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and character not in _PLAIN:
        return name.split()[-1].lower() if character.islower() else name.split()[-1].title()
    return _PLAIN.get(character) or character.encode("ascii", "backslashreplace").decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def spell_out_what_cannot_be_encoded() -> None:
    codecs.register_error("lngamma_generator", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="lngamma_generator")
