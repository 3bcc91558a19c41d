"""Evaluates a formula's quiet part, which needs no change of the floating-point environment.

Reading the control register before and after a call takes several times as long as a tabulated value does. The quiet
part raises no flag but "inexact" and meets no subnormal number, so only the rounding mode has to be tested.
"""

from __future__ import annotations

import math
from functools import partial, reduce

from .._arithmetic.graph import MODERATE_EXPONENT, Cases, Node, reachable
from .assembly import Code, Function, constant, vector
from .environment import rounds_to_nearest
from .lanes import Lanes
from .operands import Operand, nodes_of

_FORMATS = {"double": ("i64", 52, 1023), "float": ("i32", 23, 127)}  # the integer type, mantissa bits, exponent bias


def quiet_part(operands: list[Operand]) -> Cases | None:
    return operands[-1].nodes[0].quiet


def real_quiet_part(operands: list[Operand]) -> Cases | None:
    """A complex formula is long enough for arrays and vectors to spread the cost of changing the environment."""
    return quiet_part(operands) if len(operands[-1].nodes) == 1 else None


def _is_moderate(f: Function, number: Code) -> Code:
    """Tested on the bits, as a comparison with NaN would raise a flag."""
    integer, mantissa_bits, bias = _FORMATS[number.element]
    size = f.binary("shl", f.cast("bitcast", number, vector(integer, number.length)), 1)
    least, span = ((bias - MODERATE_EXPONENT) << mantissa_bits + 1), (2 * MODERATE_EXPONENT << mantissa_bits + 1)
    return f.binary("or", f.compare("ult", f.binary("sub", size, least), span), f.compare("eq", size, 0))


def _all(f: Function, mask: Code) -> Code:
    return f.compare("eq", f.bit_mask(mask), (1 << mask.length) - 1)


def _are_moderate(f: Function, operands: list[Operand], quiet: Cases, arguments: list[Code]) -> Code | None:
    """None if the masks only test bits of doubles, which raises no flag. They must then admit only moderate ones."""
    nodes = reachable(quiet.masks, set(nodes_of(operands, inputs=True)).__contains__)[0]
    if operands[-1].element == "double" and all(node.kind != "float" for node in nodes):
        return None
    return reduce(partial(f.binary, "and"), (_is_moderate(f, argument) for argument in arguments))


def _as_doubles(f: Function, operands: list[Operand], arguments: list[Code]) -> dict[Node, Code]:
    doubles = [f.cast("fpext", argument, vector("double", argument.length)) for argument in arguments]
    return dict(zip(nodes_of(operands, inputs=True), doubles, strict=True))


def quiet_value(f: Function, operands: list[Operand], quiet: Cases, arguments: list[Code]) -> list[Code]:
    """The result's parts at a point, or at a vector of points that all take the first branch. Else they are NaN."""
    width, element = arguments[0].length, operands[-1].element
    lanes, undefined = Lanes(f, width, is_quiet=True), [constant(element, math.nan, width)] * len(quiet.results)

    def value_of(nodes: list[Node], known: dict[Node, Code]) -> list[Code]:
        return [f.cast("fptrunc", part, vector(element, width)) for part in lanes.evaluate(nodes, known)]

    def attempt() -> list[Code]:
        known = _as_doubles(f, operands, arguments)
        if width == 1:
            return value_of(quiet.results, known)
        (taken,) = lanes.evaluate(quiet.masks[:1], known)
        return f.either(_all(f, taken), lambda: value_of(quiet.bodies[0].results, known), lambda: undefined)

    is_allowed = rounds_to_nearest(f)
    if moderate := _are_moderate(f, operands, quiet, arguments):
        is_allowed = f.binary("and", is_allowed, moderate if width == 1 else _all(f, moderate))
    return f.either(is_allowed, attempt, lambda: undefined)


def masked_quiet_value(f: Function, operands: list[Operand], quiet: Cases, arguments: list[Code], active: Code) -> Code:
    """The results in the active lanes of a vector, whichever branches they take. It is NaN in the others."""
    element = operands[-1].element
    if moderate := _are_moderate(f, operands, quiet, arguments):
        active = f.binary("and", active, moderate)
        arguments = [f.select(active, argument, constant(element, 1, f.width)) for argument in arguments]

    def attempt() -> list[Code]:
        (value,) = Lanes(f, f.width, active, is_quiet=True).evaluate(quiet.results, _as_doubles(f, operands, arguments))
        return [f.cast("fptrunc", value, vector(element, f.width))]

    return f.either(rounds_to_nearest(f), attempt, lambda: [constant(element, math.nan, f.width)])[0]
