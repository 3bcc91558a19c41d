"""What editors and type checkers see of the functions. `make stubs` writes it from `_declarations/`."""
