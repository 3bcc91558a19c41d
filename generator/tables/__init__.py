"""The files of `data/`."""
