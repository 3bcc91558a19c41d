"""A sum's error, found apart from its fit."""
