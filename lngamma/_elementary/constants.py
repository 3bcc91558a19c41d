"""Mathematical constants, as fractions that each precision rounds for itself."""

from __future__ import annotations

import math
from fractions import Fraction

from .._tables import table

_CONSTANTS = {name: Fraction(value) for name, value in table("elementary")["constants"].items()}
PI, LN2, LN_2PI = _CONSTANTS["pi"], _CONSTANTS["ln2"], _CONSTANTS["ln_2pi"]
ZETA_PRIME = _CONSTANTS["zeta_prime"]  # ζ′(−1)
EULER = _CONSTANTS["euler"]
DIGAMMA_ROOT = _CONSTANTS["digamma_root"]
HALF = Fraction(1, 2)
INF, NAN = math.inf, math.nan
