"""Local optimisation of a sum with a fixed number of terms."""
