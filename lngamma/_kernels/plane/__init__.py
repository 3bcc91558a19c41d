"""The cut plane, and the real line where it needs double-double."""
