"""Writes a recorded formula as LLVM instructions, on one point or on a vector of points."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from llvmlite import ir
from numba.core import cgutils

from .._arithmetic.graph import Cases, Loop, Node, reachable

Code: TypeAlias = Any  # a value in llvmlite's IR
BIT, BYTE, INT32, WORD, DOUBLE = ir.IntType(1), ir.IntType(8), ir.IntType(32), ir.IntType(64), ir.DoubleType()
_ELEMENTS = {"float": DOUBLE, "int": WORD, "mask": BIT}


class Lanes:
    """Code for `width` points at a time. The operations, and so the bits of a result, are the same at any width."""

    def __init__(self, builder: ir.IRBuilder, width: int) -> None:
        self.builder, self.width = builder, width

    def type(self, kind: str) -> ir.Type:
        return _ELEMENTS[kind] if self.width == 1 else ir.VectorType(_ELEMENTS[kind], self.width)

    def constant(self, kind: str, value: float) -> Code:
        return self.type(kind)(value if self.width == 1 else [_ELEMENTS[kind](value)] * self.width)

    def intrinsic(self, name: str, *operands: Code) -> Code:
        suffix = "f64" if self.width == 1 else f"v{self.width}f64"
        return self.call(f"llvm.{name}.{suffix}", operands[0].type, *operands)

    def call(self, name: str, result: ir.Type, *operands: Code) -> Code:
        signature = ir.FunctionType(result, [operand.type for operand in operands])
        return self.builder.call(cgutils.get_or_insert_function(self.builder.module, signature, name), operands)

    def table(self, element: ir.Type, values: Sequence[float]) -> Code:
        """A pointer to these constants."""
        name = "table." + hashlib.sha256(repr((str(element), values)).encode()).hexdigest()[:16]
        array = self.builder.module.globals.get(name) or cgutils.global_constant(
            self.builder, name, ir.ArrayType(element, len(values))(list(values))
        )
        return self.builder.bitcast(array, element.as_pointer())

    def look_up(self, values: Sequence[float], index: Code) -> Code:
        b, table = self.builder, self.table(DOUBLE, values)
        if self.width == 1:
            return b.load(b.gep(table, [index]))
        result = self.type("float")(ir.Undefined)
        for lane in map(INT32, range(self.width)):
            result = b.insert_element(result, b.load(b.gep(table, [b.extract_element(index, lane)])), lane)
        return result

    def shuffle(self, first: Code, second: Code, picks: Sequence[int]) -> Code:
        return self.builder.shuffle_vector(first, second, ir.VectorType(INT32, len(picks))(list(picks)))

    def broadcast(self, scalar: Code, width: int) -> Code:
        if width == 1:
            return scalar
        single = self.builder.insert_element(ir.VectorType(scalar.type, 1)(ir.Undefined), scalar, INT32(0))
        return self.shuffle(single, single, [0] * width)

    def mask_bits(self, mask: Code) -> Code:
        return self.builder.bitcast(mask, ir.IntType(self.width))

    @contextmanager
    def span(self, start: Code, stop: Code, step: int = 1) -> Iterator[Code]:
        """A counted loop that LLVM leaves as written: unrolling it would only cost compile time."""
        b = self.builder
        before, body, after = b.block, b.append_basic_block("span"), b.append_basic_block("after")
        b.cbranch(b.icmp_signed("<", start, stop), body, after)
        b.position_at_end(body)
        index = b.phi(WORD)
        index.add_incoming(start, before)
        yield index
        following = b.add(index, WORD(step), flags=["nsw"])
        index.add_incoming(following, b.block)
        branch = b.cbranch(b.icmp_signed("<", following, stop), body, after)
        hints = b.module.add_metadata([b.module.add_metadata(["llvm.loop.disable_nonforced"]), WORD(id(branch))])
        hints.operands = (hints, hints.operands[0])  # a loop's hints start with a reference to themselves
        branch.set_metadata("llvm.loop", hints)
        b.position_at_end(after)

    def evaluate(self, roots: Sequence[Node], known: dict[Node, Code]) -> list[Code]:
        """The values of the roots, given those of the nodes that they depend on."""
        values = dict(known)
        for node in reachable(roots, known.__contains__)[0]:
            if node.emit:
                values[node] = node.emit(self, *(values[arg] for arg in node.args))
            elif isinstance(node, Cases):
                values.update(zip(node.results, self._jump(node, values), strict=True))
            elif isinstance(node, Loop):
                values.update(zip(node.results, self._repeat(node, values), strict=True))
        return [values[root] for root in roots]

    def _variables(self, nodes: Sequence[Node]) -> list[Code]:
        return [cgutils.alloca_once(self.builder, self.type(node.kind)) for node in nodes]

    def _assign(self, variables: list[Code], values: Sequence[Code]) -> None:
        for variable, value in zip(variables, values, strict=True):
            self.builder.store(value, variable)

    def _jump(self, node: Cases, values: dict[Node, Code]) -> list[Code]:
        if self.width != 1:
            raise TypeError("cases() cannot stand inside a loop; use select()")
        b, results = self.builder, self._variables(node.results)
        done = b.append_basic_block("done")
        for mask, body in zip(node.masks, node.bodies, strict=False):
            with b.if_then(values[mask]):
                self._assign(results, self.evaluate(body.results, values))
                b.branch(done)
        self._assign(results, self.evaluate(node.bodies[-1].results, values))
        b.branch(done)
        b.position_at_end(done)
        return [b.load(result) for result in results]

    def _repeat(self, node: Loop, values: dict[Node, Code]) -> list[Code]:
        b, variables = self.builder, self._variables(node.state)
        self._assign(variables, [values[start] for start in node.start])

        def state() -> dict[Node, Code]:
            return values | {leaf: b.load(variable) for leaf, variable in zip(node.state, variables, strict=True)}

        if node.rows:
            table = self.table(DOUBLE, [entry for row in node.rows for entry in row])
            with self.span(WORD(0), WORD(len(node.rows) * len(node.row)), len(node.row)) as first:
                entries = (b.load(b.gep(table, [b.add(first, WORD(k))])) for k in range(len(node.row)))
                row = {leaf: self.broadcast(entry, self.width) for leaf, entry in zip(node.row, entries, strict=True)}
                self._assign(variables, self.evaluate(node.body.results, state() | row))
        else:
            test = b.append_basic_block("while")
            b.branch(test)
            b.position_at_end(test)
            old = state()
            (going,) = self.evaluate(node.body.results[-1:], old)
            bits = self.mask_bits(going)
            with b.if_then(b.icmp_unsigned("!=", bits, bits.type(0))):
                # A lane that has finished keeps its value while its neighbours go on.
                new = zip(node.state, self.evaluate(node.body.results[:-1], old), strict=True)
                self._assign(variables, [b.select(going, value, old[leaf]) for leaf, value in new])
                b.branch(test)
        return [b.load(variable) for variable in variables]
