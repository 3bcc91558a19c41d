"""Machine primitives: doubles, their bits, and the masks that comparisons give."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from .graph import Node
from .number import Number, Operand

MANTISSA_BITS, EXPONENT_BIAS = 52, 1023
# A whole number below 2**52, added to this, appears in the low bits of the sum.
INTEGER_SHIFT = 2.0**MANTISSA_BITS


def _instruction(name: str) -> Callable[..., Any]:
    return lambda lanes, *operands: getattr(lanes.builder, name)(*operands)


def _intrinsic(name: str) -> Callable[..., Any]:
    return lambda lanes, *operands: lanes.intrinsic(name, *operands)


class Mask(Node):
    kind = "mask"

    def __and__(self, other: Mask) -> Mask:
        return Mask(_instruction("and_"), self, other)

    def __or__(self, other: Mask) -> Mask:
        return Mask(_instruction("or_"), self, other)

    def __xor__(self, other: Mask) -> Mask:
        return Mask(_instruction("xor"), self, other)

    def __invert__(self) -> Mask:
        return Mask(_instruction("not_"), self)

    def __bool__(self) -> bool:
        raise TypeError("a mask has no value while a formula is recorded; use select() or cases()")

    def choose(self, yes: Node, no: Node) -> Node:
        return yes if yes is no else type(yes)(_instruction("select"), self, yes, no)


class Bits(Node):
    """A 64-bit word."""

    kind = "int"

    def apply(self, instruction: str, constant: int) -> Bits:
        return Bits(lambda lanes, a: getattr(lanes.builder, instruction)(a, lanes.constant("int", constant)), self)

    @property
    def as_real(self) -> Real:
        return Real(lambda lanes, a: lanes.builder.bitcast(a, lanes.type("float")), self)


class Real(Node, Number):
    """A double. `ZERO` is the absent part of a wider type, and drops out of every operation."""

    @staticmethod
    def of(value: Operand) -> Real:
        if isinstance(value, Number):
            return value.hi
        if value == 0:
            return ZERO
        return _literal(float(value))

    def like(self, value: Operand) -> Real:
        return Real.of(value)

    def map(self, function: Callable[[Real], Number]) -> Number:
        return function(self)

    @property
    def hi(self) -> Real:
        return self

    def _plus(self, other: Real) -> Real:
        if self is ZERO or other is ZERO:
            return other if self is ZERO else self
        return Real(_instruction("fadd"), self, other)

    def _times(self, other: Real) -> Real:
        return ZERO if self is ZERO or other is ZERO else Real(_instruction("fmul"), self, other)

    def _over(self, other: Real) -> Real:
        if self is ZERO:
            return ZERO
        quotient = Real(_instruction("fdiv"), self, other)
        quotient.latency = 4
        return quotient

    def _fma(self, factor: Real, addend: Real) -> Number:
        if ZERO in (self, factor, addend):
            return self * factor + addend
        return Real(_intrinsic("fma"), self, factor, addend)

    def __neg__(self) -> Real:
        if self.literal is not None:
            return Real.of(-self.literal)
        return Real(_instruction("fneg"), self)

    def __abs__(self) -> Real:
        return Real(_intrinsic("fabs"), self)

    def compare(self, relation: str, other: Operand) -> Mask:
        """False where either side is NaN."""
        return Mask(lambda lanes, a, b: lanes.builder.fcmp_ordered(relation, a, b), self, Real.of(other))

    @property
    def is_power_of_two(self) -> bool:
        return self.literal is not None and abs(math.frexp(self.literal)[0]) == 0.5

    @property
    def bits(self) -> Bits:
        return Bits(lambda lanes, a: lanes.builder.bitcast(a, lanes.type("int")), self)


def _literal(value: float) -> Real:
    node = Real(lambda lanes: lanes.constant("float", value))
    node.literal = value
    return node


ZERO = _literal(0.0)


def rint(x: Number) -> Real:
    """The whole number nearest to the leading double."""
    return Real(_intrinsic("rint"), x.hi)


def floor(x: Number) -> Real:
    return Real(_intrinsic("floor"), x.hi)


def sign(x: Number) -> Real:
    """±1, by the sign bit, so −0 gives −1."""
    return Real(_intrinsic("copysign"), Real.of(1), x.hi)


def without_negative_zero(x: Number) -> Number:
    return x.map(lambda part: part + _literal(0.0))


def exponent(x: Number) -> Number:
    """floor(log2 x) for a positive normal x, and −1023 for zero and subnormals."""
    shift_bits = (EXPONENT_BIAS + MANTISSA_BITS) << MANTISSA_BITS
    return x.hi.bits.apply("lshr", MANTISSA_BITS).apply("or_", shift_bits).as_real - (INTEGER_SHIFT + EXPONENT_BIAS)


def power_of_two(k: Number) -> Real:
    """2**k for a whole k from −1022 to 1023."""
    return (k + (INTEGER_SHIFT + EXPONENT_BIAS)).hi.bits.apply("shl", MANTISSA_BITS).as_real


def look_up(values: Sequence[float], index: Number) -> Real:
    """values[index] for a whole index. Any other index, NaN too, reads some entry and never past the end."""
    length = 1 << (len(values) - 1).bit_length()
    padded = (*values, *[0.0] * (length - len(values)))
    position = (index + INTEGER_SHIFT).hi.bits.apply("and_", length - 1)
    return Real(lambda lanes, k: lanes.look_up(padded, k), position)
