"""Machine primitives: doubles, their bits, and the masks that comparisons give."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from typing import Literal

from .graph import Node, Symbolic
from .number import Number, Operand

MANTISSA_BITS, EXPONENT_BIAS = 52, 1023
# An integer below 2**52, added to this, appears in the low bits of the sum.
INTEGER_SHIFT = 2.0**MANTISSA_BITS


class Mask(Symbolic, Node):
    kind = "mask"

    def __and__(self, other: Mask) -> Mask:
        return Mask("and", self, other)

    def __or__(self, other: Mask) -> Mask:
        return Mask("or", self, other)

    def __xor__(self, other: Mask) -> Mask:
        return Mask("xor", self, other)

    def __invert__(self) -> Mask:
        return Mask("not", self)

    def choose(self, yes: Node, no: Node) -> Node:
        return yes if yes is no else type(yes)("select", self, yes, no)


class Bits(Symbolic, Node):
    """A 64-bit word."""

    kind = "int"

    def apply(self, instruction: str, other: Bits | int) -> Bits:
        """`instruction` is LLVM's: add, sub, mul, and, or, shl, lshr or umin."""
        return Bits(instruction, self, _whole(other))

    def is_below(self, other: int) -> Mask:
        """As unsigned numbers."""
        return Mask("below", self, _whole(other))

    @property
    def as_real(self) -> Real:
        return Real("bitcast", self)


class Real(Node, Number):
    """A double. `ZERO` is the absent part of a wider type, and drops out of every operation."""

    @staticmethod
    def of(value: Operand) -> Real:
        if isinstance(value, Real):
            return value
        if isinstance(value, Number):
            raise TypeError(f"a {type(value).__name__} is not a double; take the part that you want")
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
        return Real("fadd", self, other)

    def _times(self, other: Real) -> Real:
        return ZERO if self is ZERO or other is ZERO else Real("fmul", self, other)

    def _over(self, other: Real) -> Real:
        if self is ZERO:
            return ZERO
        quotient = Real("fdiv", self, other)
        quotient.latency = 4
        return quotient

    def _fma(self, factor: Real, addend: Real) -> Number:
        if self is ZERO or factor is ZERO or addend is ZERO:
            return self * factor + addend
        return Real("fma", self, factor, addend)

    def __neg__(self) -> Real:
        if self.literal is not None:
            return Real.of(-self.literal)
        return Real("fneg", self)

    def __abs__(self) -> Real:
        return Real("fabs", self)

    def compare(self, relation: Literal["<", "<=", ">", ">=", "=="], other: Operand) -> Mask:
        """False where either side is NaN."""
        return Mask(relation, self, other.on_the_line if isinstance(other, Number) else Real.of(other))

    @property
    def is_power_of_two(self) -> bool:
        return self.literal is not None and abs(math.frexp(self.literal)[0]) == 0.5

    @property
    def bits(self) -> Bits:
        return Bits("bitcast", self)


def _literal(value: float) -> Real:
    node = Real("literal")
    node.literal = value
    return node


def _whole(value: Bits | int) -> Bits:
    if isinstance(value, Bits):
        return value
    node = Bits("literal")
    node.literal = value
    return node


ZERO = _literal(0.0)


def bits_of(value: float) -> int:
    return int(struct.unpack("q", struct.pack("d", value))[0])


def rint(x: Number) -> Real:
    """The integer nearest to the leading double."""
    return Real("rint", x.on_the_line)


def floor(x: Number) -> Real:
    return Real("floor", x.on_the_line)


def sqrt(x: Number) -> Real:
    root = Real("sqrt", Real.of(x))
    root.latency = 5
    return root


def sign(x: Number) -> Real:
    """±1, by the sign bit, so −0 gives −1."""
    return Real("copysign", Real.of(1), x.on_the_line)


def without_negative_zero(x: Number) -> Number:
    return x.map(lambda part: part + _literal(0.0))


def exponent(x: Number) -> Number:
    """floor(log2 x) for a positive normal x, and −1023 for zero and subnormals."""
    shift_bits = (EXPONENT_BIAS + MANTISSA_BITS) << MANTISSA_BITS
    biased = x.on_the_line.bits.apply("lshr", MANTISSA_BITS)
    return biased.apply("or", shift_bits).as_real - (INTEGER_SHIFT + EXPONENT_BIAS)


def power_of_two(k: Number) -> Real:
    """2**k for an integer k from −1022 to 1023."""
    return Real.of(k + (INTEGER_SHIFT + EXPONENT_BIAS)).bits.apply("shl", MANTISSA_BITS).as_real


def same_single(a: Number, b: Number) -> Mask:
    """Whether both have the same nearest float32."""
    return Mask("same_single", Real.of(a), Real.of(b))
