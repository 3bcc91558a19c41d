"""`ExpSum` and its files."""
