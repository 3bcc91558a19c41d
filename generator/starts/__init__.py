"""First guesses at the rates."""
