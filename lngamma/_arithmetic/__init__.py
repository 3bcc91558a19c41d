"""Symbolic numbers: running a formula on them records the machine operations that it needs.

A formula is ordinary Python, written once for real and complex numbers in double and
double-double precision. `_compiler` turns the record into scalar and SIMD code.
"""

from .choice import cases, fold, iterate, maximum, minimum, select
from .complex import Complex, times_i
from .double_double import DD, split, widened
from .number import Constant, Number, Operand, fma
from .real import ZERO, Mask, Real, exponent, floor, look_up, power_of_two, rint, sign, without_negative_zero

__all__ = [
    "DD",
    "ZERO",
    "Complex",
    "Constant",
    "Mask",
    "Number",
    "Operand",
    "Real",
    "cases",
    "exponent",
    "floor",
    "fma",
    "fold",
    "iterate",
    "look_up",
    "maximum",
    "minimum",
    "power_of_two",
    "rint",
    "select",
    "sign",
    "split",
    "times_i",
    "widened",
    "without_negative_zero",
]
