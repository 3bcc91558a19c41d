"""A sum's error in multiprecision, found apart from its fit."""
