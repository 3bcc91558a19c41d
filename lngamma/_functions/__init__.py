"""What a user calls: a module for each function or pair, which sends its points to `_kernels`."""
