"""What is to be fitted: a named target, a function or a table of data, and the goal."""
