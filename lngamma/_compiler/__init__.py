"""Turns recorded formulas into machine code with numba, and puts that behind NumPy ufuncs."""
