"""The entries for users' numba loops: a function of one point, and its vector variant.

`trampolines.py` has the code that calls them, and their calling conventions.
"""

from __future__ import annotations

from .assembly import Code, Function, Module, constant, vector
from .environment import default_arithmetic
from .lanes import Lanes
from .machine import ENTRY, Target
from .operands import Operand, nodes_of, trace
from .quiet import masked_quiet_value, quiet_part, quiet_value, real_quiet_part
from .recipe import Recipe
from .trampolines import IDLE_RESULT, ROW_BYTES, point_prototype


def _returned(f: Function, parts: list[Code]) -> Code | None:
    """One part is the function's value, and several go through its last parameter."""
    if len(parts) == 1:
        return parts[0]
    for k, part in enumerate(parts):
        f.store(part, f.parameters[-1], k, part.element)
    return None


def _point(module: Module, operands: list[Operand], signature: str) -> Function:
    f = Function(module, "point", *point_prototype(signature))
    inputs, element = nodes_of(operands, inputs=True), operands[-1].element
    known = {node: f.cast("fpext", argument, "double") for node, argument in zip(inputs, f.parameters, strict=False)}
    values = Lanes(f, 1).evaluate(nodes_of(operands, inputs=False), known)
    return f.finish(_returned(f, [f.cast("fptrunc", value, element) for value in values]))


def point_source(recipe: Recipe, signature: str, target: Target) -> str:
    """LLVM assembly for a function ENTRY that takes one point by value."""
    module, operands = Module(target), trace(recipe, signature)
    # The formula is a function of its own, or LLVM could move its operations past the change of the environment.
    formula = _point(module, operands, signature)
    careful = Function(module, "careful", *point_prototype(signature), prefix=target.point_convention)
    with default_arithmetic(careful):
        result = careful.call(formula.name, formula.result, *careful.parameters)
    careful.finish(None if formula.result == "void" else result)
    f = Function(module, ENTRY, *point_prototype(signature), public=True, prefix=target.point_convention)
    if quiet := quiet_part(operands):
        parts = quiet_value(f, operands, quiet, f.parameters[: len(nodes_of(operands, inputs=True))])
        f.return_if(f.compare("ord", parts[0], parts[0]), lambda: _returned(f, parts))
    f.finish_by_jumping(careful.name, target.point_convention)
    return str(module)


def _rows(f: Function, operands: list[Operand]) -> list[Code]:
    return [f.offset(f.parameters[0], k * ROW_BYTES, "i8") for k in range(sum(len(each.nodes) for each in operands))]


def _mask(f: Function) -> Code:
    return f.cast("bitcast", f.cast("trunc", f.parameters[1], f"i{f.width}"), vector("i1", f.width))


def _vector(module: Module, operands: list[Operand]) -> Function:
    """The whole formula, for the lanes of a mask. It runs each branch that any of them takes."""
    f = Function(module, "vector", ["ptr", "i32"])
    inputs, outputs, element = nodes_of(operands, inputs=True), nodes_of(operands, inputs=False), operands[-1].element
    rows, active, kind = _rows(f, operands), _mask(f), vector(element, f.width)
    first, known = f.lowest_bit(f.parameters[1]), {}
    for node, row in zip(inputs, rows, strict=False):  # an idle lane may hold a slow number, such as a subnormal
        copy = f.broadcast(f.load(element, row, first, element), f.width)
        known[node] = f.cast("fpext", f.select(active, f.load(kind, row), copy), vector("double", f.width))
    for value, row in zip(Lanes(f, f.width, active).evaluate(outputs, known), rows[len(inputs) :], strict=True):
        f.store(f.select(active, f.cast("fptrunc", value, kind), f.load(kind, row)), row)
    return f.finish()


def _arguments(f: Function, operands: list[Operand]) -> list[Code]:
    return [f.load(vector(operands[0].element, f.width), row) for row in _rows(f, operands)[:-1]]


def _any_lanes(module: Module, operands: list[Operand]) -> Function:
    """The quiet part where that gives a value, and then the whole formula. A single lane is quicker in scalar code."""
    formula = _vector(module, operands)
    f = Function(module, "any_lanes", ["ptr", "i32"], "i32")
    rows, left = f.parameters
    if quiet := real_quiet_part(operands):
        values = masked_quiet_value(f, operands, quiet, _arguments(f, operands), _mask(f))
        done = f.compare("ord", values, values)
        f.store(f.select(done, values, constant(values.element, IDLE_RESULT, f.width)), _rows(f, operands)[-1])
        left = f.binary("xor", left, f.bit_mask(done))
    f.return_if(f.compare("eq", f.binary("and", left, f.binary("sub", left, 1)), 0), lambda: left)
    with default_arithmetic(f):
        f.call(formula.name, "void", rows, left)
    return f.finish(constant("i32", 0))


def vector_source(recipe: Recipe, signature: str, target: Target, width: int) -> str:
    """LLVM assembly for a function ENTRY on `width` points. It returns the lanes that it leaves to scalar code."""
    module, operands = Module(target, width), trace(recipe, signature)
    any_lanes = _any_lanes(module, operands)
    f = Function(module, ENTRY, ["ptr", "i32"], "i32", public=True)
    if quiet := real_quiet_part(operands):
        with f.when(f.compare("eq", f.parameters[1], (1 << width) - 1)):  # the usual call needs no masks
            (values,) = quiet_value(f, operands, quiet, _arguments(f, operands))
            f.store(values, _rows(f, operands)[-1])
            f.return_if(f.compare("eq", f.bit_mask(f.compare("uno", values, values)), 0), lambda: constant("i32", 0))
    f.finish_by_jumping(any_lanes.name, "ccc")
    return str(module)
