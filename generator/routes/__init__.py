"""The search for the shortest or the best sum, in doubles or in multiprecision."""
