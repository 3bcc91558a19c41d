"""Verification, pictures and the command line."""
