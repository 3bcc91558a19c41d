"""Writes a recorded formula as LLVM instructions, on one point or on a vector of points."""

from __future__ import annotations

from collections.abc import Sequence

from .._arithmetic.graph import Body, Call, Cases, Loop, Node, Routine, reachable
from .assembly import Code, Function, constant, vector
from .look_ups import columns

_ELEMENTS = {"float": "double", "int": "i64", "mask": "i1"}
_RELATIONS = {"<": "olt", "<=": "ole", ">": "ogt", ">=": "oge", "==": "oeq"}
_INTRINSICS = {"fma", "fabs", "rint", "floor", "sqrt", "copysign", "umin"}
_ROUTINES = "swiftcc"  # this convention returns four doubles in registers, where x86's own would use the x87 stack
Values = dict[Node, Code]


def _same_row(entry: Node, nodes: list[Node]) -> list[Node]:
    return [node for node in nodes if node.operation == "column" and node.args[0] is entry.args[0]]


def _loading_late(nodes: list[Node]) -> list[Node]:
    """With each table entry just before its first use, so that scalar code needs few registers."""
    entries = dict.fromkeys(node for node in nodes if node.operation == "column")
    uses = ((*(arg for arg in node.args if arg in entries), node) for node in nodes if node not in entries)
    return list(dict.fromkeys([*(node for use in uses for node in use), *entries]))


class Lanes:
    """Code for `width` points at a time. The operations, and so the bits of a result, are the same at any width.

    A vector runs each branch that any of its points takes. `active` marks the points whose results are wanted.
    In quiet code the other lanes of a branch repeat one of its own points, so that they raise no floating-point flag.
    """

    def __init__(self, function: Function, width: int, active: Code | None = None, is_quiet: bool = False) -> None:
        self.function, self.width, self.is_quiet = function, width, is_quiet
        self.places: Values = {}  # where the values that were read from buffers lie
        self.active = active or constant("i1", 1, width)

    def type(self, kind: str) -> str:
        return vector(_ELEMENTS[kind], self.width)

    def evaluate(self, roots: Sequence[Node], known: Values) -> list[Code]:
        """The values of the roots, given those of the nodes that they depend on."""
        values = dict(known)
        nodes = reachable(roots, known.__contains__)[0]
        for node in _loading_late(nodes) if self.width == 1 else nodes:
            if node.operation == "column":
                if node not in values:
                    row = [node] if self.width == 1 else _same_row(node, nodes)
                    wanted = [other.source.place for other in row]
                    entries = columns(
                        self.function, node.source.table, values[key := node.args[0]], wanted, self.places.get(key)
                    )
                    values.update(zip(row, entries, strict=True))
            elif node.operation:
                values[node] = self._operation(node, node.operation, [values[arg] for arg in node.args])
            elif isinstance(node, Cases):
                choose = self._jump if self.width == 1 else self._blend
                values.update(zip(node.results, choose(node.masks, node.bodies, values), strict=True))
            elif isinstance(node, Loop):
                values.update(zip(node.results, self._repeat(node, values), strict=True))
            elif isinstance(node, Call):
                values.update(zip(node.results, self._call(node.routine, [values[a] for a in node.args]), strict=True))
        return [values[root] for root in roots]

    def _operation(self, node: Node, name: str, operands: list[Code]) -> Code:
        f = self.function
        if node.literal is not None:
            return constant(_ELEMENTS[node.kind], node.literal, self.width)
        if name in ("fma", "fadd", "fmul") and self.width > 1 and not f.target.has_avx512:
            operands = [
                self._in_memory(arg.literal) if arg.literal else value
                for arg, value in zip(node.args, operands, strict=True)
            ]
        if name in _INTRINSICS:
            return f.intrinsic(name, *operands)
        if name in _RELATIONS:
            return f.compare(_RELATIONS[name], *operands)
        match name:
            case "fneg":
                return f.value(operands[0].type, f"fneg {operands[0]}")
            case "not":
                return f.binary("xor", operands[0], 1)
            case "select":
                return f.select(*operands)
            case "below":
                return f.compare("ult", *operands)
            case "bitcast":
                return f.cast("bitcast", operands[0], self.type(node.kind))
            case "same_single":
                return f.compare("oeq", *(f.cast("fptrunc", x, vector("float", self.width)) for x in operands))
        return f.binary(name, *operands)

    def _in_memory(self, value: float) -> Code:
        """Without AVX-512, spreading a constant is an instruction of its own, and a whole vector in memory is none."""
        f = self.function
        if not f.target.is_arm:
            return f.load(self.type("float"), f.module.doubles([value] * self.width, is_hidden=True))
        # NEON takes no operand from memory, so one register is loaded for all of the vector's.
        pair = f.load(vector("double", 2), f.module.doubles([value] * 2, is_hidden=True))
        return f.shuffle(pair, pair, [0, 1] * (self.width // 2))

    def _any(self, mask: Code) -> Code:
        return self.function.compare("ne", self.function.cast("bitcast", mask, f"i{self.width}"), 0)

    def _jump(self, masks: Sequence[Node], bodies: Sequence[Body], values: Values) -> list[Code]:
        if not masks:
            return self.evaluate(bodies[0].results, values)
        return self.function.either(
            values[masks[0]],
            lambda: self.evaluate(bodies[0].results, values),
            lambda: self._jump(masks[1:], bodies[1:], values),
        )

    def _blend(self, masks: Sequence[Node], bodies: Sequence[Body], values: Values) -> list[Code]:
        f, left = self.function, self.active
        results = [constant(_ELEMENTS[node.kind], 0, self.width) for node in bodies[0].results]
        if bodies[-1].is_value:
            results = self.evaluate(bodies[-1].results, values)

        def blended(body: Body, taken: Code, others: list[Code]) -> list[Code]:
            def run() -> list[Code]:
                copies = self._repeated(taken, body, values) if self.is_quiet and not body.is_value else {}
                inner = Lanes(f, self.width, None if self.is_quiet else taken, self.is_quiet)
                own = inner.evaluate(body.results, values | copies)
                return [f.select(taken, new, old) for new, old in zip(own, others, strict=True)]

            return run() if body.is_value else f.either(self._any(taken), run, lambda: others)

        for mask, body in zip(masks, bodies, strict=False):
            taken = f.binary("and", left, values[mask])
            results, left = blended(body, taken, results), f.binary("xor", left, taken)
        return results if bodies[-1].is_value else blended(bodies[-1], left, results)

    def _repeated(self, taken: Code, body: Body, values: Values) -> Values:
        """What a branch reads, with its first point in the lanes that are not its own."""
        f, given = self.function, [values[node] for node in body.captured]

        def filled() -> list[Code]:
            first = f.lowest_bit(f.bit_mask(taken))
            copies = (f.value(value.element, f"extractelement {value}, {first}") for value in given)
            return [
                f.select(taken, value, f.broadcast(copy, self.width)) for value, copy in zip(given, copies, strict=True)
            ]

        is_full = f.compare("eq", f.bit_mask(taken), (1 << self.width) - 1)
        return dict(zip(body.captured, f.either(is_full, lambda: given, filled), strict=True))

    def _repeat(self, node: Loop, values: Values) -> list[Code]:
        f, start = self.function, [values[leaf] for leaf in node.start]

        def known(state: Sequence[Code]) -> Values:
            return values | dict(zip(node.state, state, strict=True))

        if node.rows:
            table = f.module.doubles([entry for row in node.rows for entry in row])

            def add_row(first: Code, *state: Code) -> list[Code]:
                place = f.offset(table, first)
                row = {leaf: f.broadcast(f.load("double", place, k), self.width) for k, leaf in enumerate(node.row)}
                return self.evaluate(node.body.results, known(state) | row)

            return f.count(0, len(node.rows) * len(node.row), len(node.row), add_row, *start)

        going = self.active

        def test(state: list[Code]) -> Code:
            nonlocal going
            going = f.binary("and", self.evaluate(node.body.results[-1:], known(state))[0], self.active)
            return self._any(going)

        def step(state: list[Code]) -> list[Code]:
            if self.width == 1:
                return self.evaluate(node.body.results[:-1], known(state))
            following = Lanes(f, self.width, going).evaluate(node.body.results[:-1], known(state))
            # A lane that has finished keeps its value while its neighbours go on.
            return [f.select(going, new, old) for new, old in zip(following, state, strict=True)]

        return f.repeat(start, test, step)

    def _call(self, routine: Routine, arguments: list[Code]) -> list[Code]:
        f = self.function
        if routine.is_cold and self.width == 1:
            spread = Lanes(f, f.width)._call(routine, [f.broadcast(argument, f.width) for argument in arguments])
            return [f.lane(value, 0) for value in spread]
        callee = f.module.once((id(routine), self.width), lambda: self._define(routine))
        packed = f.call(callee.name, callee.result, *arguments, self.active, how=f"call {_ROUTINES}")
        kinds = [self.type(node.kind) for node in routine.body.results]
        return [f.value(kind, f"extractvalue {packed}, {k}") for k, kind in enumerate(kinds)]

    def _define(self, routine: Routine) -> Function:
        kinds = [*(self.type(node.kind) for node in routine.parameters), self.type("mask")]
        result = "{" + ", ".join(self.type(node.kind) for node in routine.body.results) + "}"
        f = Function(
            self.function.module,
            f"{routine.name}.{'point' if self.width == 1 else 'vector'}",
            kinds,
            result,
            prefix=_ROUTINES,
        )
        *parameters, active = f.parameters
        lanes, packed = Lanes(f, self.width, None if self.width == 1 else active), Code(result, "poison")
        known = dict(zip(routine.parameters, parameters, strict=True))
        for k, value in enumerate(lanes.evaluate(routine.body.results, known)):
            packed = f.value(result, f"insertvalue {packed}, {value}, {k}")
        return f.finish(packed)
