"""Γ and ψ⁽ⁿ⁾ on the plane, as exponentials of logarithms that are held to more than double precision."""
