"""Differences of ln Γ and of ψ by region, and exact ratios of factorials."""
