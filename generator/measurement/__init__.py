"""A sum's error in multiprecision, measured independently of its fit."""
