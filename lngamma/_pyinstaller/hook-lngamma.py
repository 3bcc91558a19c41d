"""Puts the tables into a frozen program, and the formulas, which are imported by name."""

from PyInstaller.utils.hooks import collect_submodules

from lngamma._tables import DIRECTORY

datas = [(str(DIRECTORY / "*.json"), "lngamma/data")]
hiddenimports = ["lngamma.quad", "lngamma.sums", *collect_submodules("lngamma._functions")]
