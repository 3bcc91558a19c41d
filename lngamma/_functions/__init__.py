"""The formulas, one function a module, each for real and complex numbers."""
