"""From a start to the nearest best sum of the same length."""
