"""The `lngamma-generator` command and its pictures."""

from .commands import main

__all__ = ["main"]
