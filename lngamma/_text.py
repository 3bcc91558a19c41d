"""Numbers as people type them."""

from __future__ import annotations

import re

LONGEST = 10_000  # characters
_REAL = r"(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,17})?|inf(?:inity)?|nan)"
_NUMBER = re.compile(rf"(?P<re>[+-]?{_REAL}(?=[+-]|$))?(?:(?P<im>[+-]?{_REAL}?)[ij])?", re.ASCII)


def parts_of(text: str) -> tuple[str, str | None]:
    """The real part of "1.5", "1+2i" or "(-2.5-0j)", and the imaginary part if there is one."""
    plain = text.strip().lower().replace("\N{MINUS SIGN}", "-")
    if plain.startswith("(") and plain.endswith(")"):
        plain = plain[1:-1].strip()
    match = _NUMBER.fullmatch(re.sub(r" ?([+-]) ?", r"\1", plain)) if 0 < len(plain) <= LONGEST else None
    if match is None:
        raise ValueError(f"{text[:60]!r} is not a number; write for example 0.5, -3e-2 or 1+2j")
    imaginary = match["im"]
    return match["re"] or "0", imaginary + "1" if imaginary in ("", "+", "-") else imaginary
