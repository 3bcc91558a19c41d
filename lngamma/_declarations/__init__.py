"""The declaration of each public ufunc: its formula, signatures, arguments and text."""

from . import barnes, gamma, incomplete, ratios

GROUPS = gamma, barnes, ratios, incomplete
DECLARATIONS = {each.name: each for module in GROUPS for each in module.DECLARATIONS}
