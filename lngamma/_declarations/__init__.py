"""The declaration of each public ufunc: its formula, signatures, arguments and text."""

from . import barnes, gamma, incomplete, ratios, zeta

GROUPS = gamma, barnes, zeta, ratios, incomplete
DECLARATIONS = {each.name: each for module in GROUPS for each in module.DECLARATIONS}
