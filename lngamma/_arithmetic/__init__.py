"""Symbolic numbers: running a formula on them records the machine operations that it needs.

A formula is ordinary Python, written once for real and complex numbers in double and
double-double precision. `_compiler` turns the record into scalar and SIMD code.
"""

from .choice import branch, cases, fold, iterate, looked_up, maximum, minimum, mostly, select, settled, with_quiet_part
from .complex import Complex, times_i
from .double_double import DD, low_part, ordered_sum, split, two_sum, widened
from .jet import Jet, Orders, WideJet, constant_of, up_to
from .number import Constant, Number, Operand, common, fma
from .real import (
    ZERO,
    Bits,
    Mask,
    Real,
    bits_of,
    exponent,
    floor,
    power_of_two,
    rint,
    same_single,
    sign,
    sqrt,
    without_negative_zero,
)
from .routines import cold, hoisted, routine
from .rows import Rows

__all__ = [
    "DD",
    "ZERO",
    "Bits",
    "Complex",
    "Constant",
    "Jet",
    "Mask",
    "Number",
    "Operand",
    "Orders",
    "Real",
    "Rows",
    "WideJet",
    "bits_of",
    "branch",
    "cases",
    "cold",
    "common",
    "constant_of",
    "exponent",
    "floor",
    "fma",
    "fold",
    "hoisted",
    "iterate",
    "looked_up",
    "low_part",
    "maximum",
    "minimum",
    "mostly",
    "ordered_sum",
    "power_of_two",
    "rint",
    "routine",
    "same_single",
    "select",
    "settled",
    "sign",
    "split",
    "sqrt",
    "times_i",
    "two_sum",
    "up_to",
    "widened",
    "with_quiet_part",
    "without_negative_zero",
]
