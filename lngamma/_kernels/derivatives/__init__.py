"""Derivatives of any order. The order is fixed when a formula is recorded, so each has code of its own."""
