"""Estimating a model of decays and oscillations from noisy curves, with standard errors."""
