"""Γ on the plane, as the exponential of a logarithm that is held to more than double precision."""
