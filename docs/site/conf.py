"""Sphinx's settings. `build.py` gathers the pages."""

import re

import lngamma

project, release, copyright = "lngamma", lngamma.__version__, "2026 The lngamma developers"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3
default_role = "code"
autodoc_typehints = "none"
napoleon_use_rtype = False
html_theme = "pydata_sphinx_theme"
html_title = f"lngamma {release}"
html_show_sourcelink = False
html_theme_options = {"navigation_with_keys": False, "show_nav_level": 1}


def keep_absolute_values(app, kind, name, item, options, lines):
    """reStructuredText would read |c| as a substitution."""
    lines[:] = [line if ">>>" in line else re.sub(r"\|", r"\\|", line) for line in lines]


def setup(app):
    app.connect("autodoc-process-docstring", keep_absolute_values)
