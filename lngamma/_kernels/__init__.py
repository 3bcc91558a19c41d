"""The formulas, each named for its region or its identity. A name that ends in `_dd` works in double-double."""
