"""The declaration of each public ufunc: its formula, signatures, arguments and text."""

from . import barnes, gamma, incomplete, ratios

DECLARATIONS = {each.name: each for module in (gamma, barnes, ratios, incomplete) for each in module.DECLARATIONS}
