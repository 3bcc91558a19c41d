"""A formula's arguments and results for one signature, and how they lie in memory."""

from __future__ import annotations

from importlib import import_module
from typing import NamedTuple

from .._arithmetic import Complex, Real
from .._arithmetic.choice import leaves
from .._arithmetic.graph import Node
from .assembly import Code, Function, vector
from .recipe import Recipe


class Operand(NamedTuple):
    nodes: list[Node]  # one for each part
    element: str
    is_input: bool

    @property
    def size(self) -> int:
        return len(self.nodes) * (8 if self.element == "double" else 4)


def trace(recipe: Recipe, signature: str) -> list[Operand]:
    module, _, name = recipe.formula.partition(":")
    formula = recipe.draft or getattr(import_module(f".._functions.{module}", __package__), name)
    inputs, outputs = signature.split("->")
    arguments = [Complex(Real(), Real()) if code in "DF" else Real() for code in inputs]
    takes_single = "single" in (formula.__kwdefaults__ or ())
    result = formula(*arguments, single=outputs in ("f", "F")) if takes_single else formula(*arguments)
    values = [leaves(value) for value in (*arguments, *(result if len(outputs) > 1 else [result]))]
    if [len(nodes) for nodes in values] != [2 if code in "DF" else 1 for code in inputs + outputs]:
        raise TypeError(f"{name} does not have the signature {signature}; a double-double result needs `.rounded`")
    return [
        Operand(nodes, "double" if code in "dD" else "float", k < len(inputs))
        for k, (nodes, code) in enumerate(zip(values, inputs + outputs, strict=True))
    ]


def nodes_of(operands: list[Operand], inputs: bool) -> list[Node]:
    """The parts of all arguments, or of all results."""
    return [node for operand in operands if operand.is_input == inputs for node in operand.nodes]


def read(f: Function, operand: Operand, address: Code, width: int) -> list[Code]:
    """The parts of `width` neighbouring points, as doubles."""
    parts = len(operand.nodes)
    if width == 1:
        return [f.cast("fpext", f.load(operand.element, address, k, operand.element), "double") for k in range(parts)]
    value = f.cast("fpext", f.load(vector(operand.element, parts * width), address), vector("double", parts * width))
    return [f.shuffle(value, value, range(part, parts * width, parts)) for part in range(parts)]


def write(f: Function, operand: Operand, address: Code, parts: list[Code]) -> None:
    if (width := parts[0].length) > 1:
        parts = [f.shuffle(parts[0], parts[-1], [k * width + lane for lane in range(width) for k in range(len(parts))])]
    for k, value in enumerate(parts):
        f.store(f.cast("fptrunc", value, vector(operand.element, value.length)), address, k, operand.element)
