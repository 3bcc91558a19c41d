"""Hurwitz's zeta function, and ψ⁽ⁿ⁾, which is that function at an integer s = n + 1."""
