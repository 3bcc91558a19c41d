"""The real line: tables, Stirling's series, reflection and rounding."""
