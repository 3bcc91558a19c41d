"""Runs a formula over a block of points: branch-free SIMD passes, with gathering between them.

Each `cases` ends a pass. The points of each branch are then packed into full
vectors, the branch runs on them as a block of its own, and the results go back.
Every buffer holds one 8-byte value a point, and counts are multiples of the width.
"""

from __future__ import annotations

from collections.abc import Sequence

from .._arithmetic.graph import Body, Call, Cases, Node, Routine, reachable
from .assembly import WORD, Code, Function, Module, constant, word
from .lanes import Lanes
from .packing import pack, unpack, vector_of
from .passes import Pass, plan

BLOCK = 512  # points; enough to spread the cost of a rare branch, while a pass's buffers stay in the L1 cache
BUFFER = BLOCK + 8  # words; the spare line takes a last vector's filling, and keeps buffers off one cache set
# A branch with this many eighths of the points runs on all of them, which is cheaper than gathering.
MAJORITY_EIGHTHS = 6
LONG_PASS = 20  # operations; such a pass hides the time that the next block takes to arrive from memory
CACHE_LINE = 64
_INTO_LEVEL_1 = [constant("i32", flag) for flag in (0, 3, 1)]


class Blocks:
    """Buffers come from `arena`, which must hold `words_needed`."""

    def __init__(self, function: Function, arena: Code) -> None:
        self.function, self.lanes, self._arena = function, Lanes(function, function.width), arena
        self._used = self.words_needed = 0
        self.upcoming: list[tuple[Code, int]] = []  # memory to fetch meanwhile: its start, and its bytes a point

    def buffer(self, words: int = BUFFER) -> Code:
        start, self._used = self._used, self._used + words
        self.words_needed = max(self.words_needed, self._used)
        return self.function.offset(self._arena, start)

    def rounded_up(self, count: Code) -> Code:
        f = self.function
        return f.binary("and", f.binary("add", count, f.width - 1), -f.width)

    def run(self, results: Sequence[Node], inputs: dict[Node, Code], outputs: Sequence[Code], count: Code) -> None:
        """Evaluate `results` into the buffers `outputs`, from the buffers of the nodes in `inputs`."""
        used, buffers = self._used, dict(inputs)
        for step in plan(results, outputs, buffers, self.buffer):
            if isinstance(step.then, Cases):
                members = [self.buffer(BLOCK // (8 * self.function.width)) for _ in step.then.bodies]
                self._dispatch(step.then, buffers, members, self._sweep(step, buffers, members, count), count)
                continue
            if step.writes:
                self._sweep(step, buffers, [], count)
            if step.then:
                self._call(step.then, buffers, count)
        self._used = used

    def _sweep(self, step: Pass, buffers: dict[Node, Code], members: list[Code], count: Code) -> list[Code]:
        """One SIMD loop. It also notes which branch of a coming choice each point takes, and counts their points."""
        f = self.function
        masks = step.then.masks if isinstance(step.then, Cases) else []
        roots = [*(node for node, _ in step.writes), *masks]
        is_long = len(reachable(roots, set(step.reads).__contains__)[0]) >= LONG_PASS

        def turn(index: Code, *sizes: Code) -> list[Code]:
            for start, step_bytes in self.upcoming if is_long else ():
                place = f.offset(start, f.binary("mul", index, step_bytes), "i8")
                for line in range(0, step_bytes * f.width, CACHE_LINE):
                    f.external("llvm.prefetch.p0", "void", f.offset(place, line, "i8"), *_INTO_LEVEL_1)
            known = {node: self._load(node, buffers[node], index) for node in step.reads}
            self.lanes.places = {node: f.offset(buffers[node], index) for node in step.reads if node.kind == "int"}
            values = self.lanes.evaluate(roots, known)
            for (node, buffer), value in zip(step.writes, values, strict=False):
                self._store(node, value, buffer, index)
            left, byte, grown = (
                constant("i8", (1 << f.width) - 1),
                vector_of(f, index),
                [],
            )
            for mask, member, size in zip(values[len(step.writes) :], members, sizes, strict=False):
                taken = f.binary("and", left, f.cast("zext", f.cast("bitcast", mask, f"i{f.width}"), "i8"))
                f.store(taken, member, byte, "i8")
                grown.append(f.binary("add", size, f.intrinsic("ctpop", f.cast("zext", taken, WORD))))
                left = f.binary("xor", left, taken)
            if members:
                f.store(left, members[-1], byte, "i8")
            return grown

        return f.count(0, count, f.width, turn, *[word(0)] * len(masks))

    def _load(self, node: Node, buffer: Code, index: Code) -> Code:
        value = self.function.load(self.lanes.type("int" if node.kind == "mask" else node.kind), buffer, index)
        return self.function.compare("slt", value, 0) if node.kind == "mask" else value

    def _store(self, node: Node, value: Code, buffer: Code, index: Code) -> None:
        f = self.function
        f.store(f.cast("sext", value, self.lanes.type("int")) if node.kind == "mask" else value, buffer, index)

    def _call(self, call: Call, buffers: dict[Node, Code], count: Code) -> None:
        f = self.function
        callee, words = f.module.once((id(call.routine), "block"), lambda: _define(f.module, call.routine))
        arena = f.offset(self._arena, self._used)
        arguments, results = ([buffers[node] for node in nodes] for nodes in (call.args, call.results))
        needed = count
        if call.routine.is_hoisted:
            needed = f.select(self._are_uniform(arguments, count), word(f.width), count)
        f.call(callee.name, "void", *arguments, *results, needed, arena)
        self.words_needed = max(self.words_needed, self._used + words)

        def repeat_first(index: Code) -> None:
            for buffer in results:
                f.store(f.load(self.lanes.type("int"), buffer), buffer, index)

        if call.routine.is_hoisted:
            f.count(needed, count, f.width, repeat_first)

    def _are_uniform(self, buffers: list[Code], count: Code) -> Code:
        """Whether each vector of each buffer has the bits of its first."""
        f, kind = self.function, self.lanes.type("int")

        def turn(index: Code, changed: Code) -> list[Code]:
            for buffer in buffers:
                changed = f.binary("or", changed, f.binary("xor", f.load(kind, buffer), f.load(kind, buffer, index)))
            return [changed]

        (changed,) = f.count(0, count, f.width, turn, constant(WORD, 0, f.width))
        return f.compare("eq", f.bit_mask(f.compare("ne", changed, 0)), 0)

    def _dispatch(
        self, choice: Cases, buffers: dict[Node, Code], members: list[Code], sizes: list[Code], count: Code
    ) -> None:
        """Run each branch on its points. One that has most of them runs first, on all, and the others overwrite."""
        f = self.function
        results, rest = [buffers[node] for node in choice.results], count
        for size in sizes:
            rest = f.binary("sub", rest, size)
        is_prefilled = choice.bodies[-1].is_value

        def turn(round_number: Code) -> None:
            is_first = f.compare("eq", round_number, 0)
            for body, member, own in zip(
                choice.bodies[: -1 if is_prefilled else None], members, [*sizes, rest], strict=False
            ):
                in_place = f.compare("eq", own, count)
                if not body.has_loop and not body.is_value:
                    most = f.compare("sge", f.binary("mul", own, 8), f.binary("mul", count, MAJORITY_EIGHTHS))
                    in_place = f.binary("and", most, f.compare("eq", rest, 0)) if is_prefilled else most
                with f.when(f.binary("and", f.compare("sgt", own, 0), f.compare("eq", in_place, is_first))):
                    if body.is_value:
                        self._overwrite(body, buffers, results, member, count)
                    else:
                        self._branch(body, buffers, results, member, own, count, in_place)

        f.count(0, 2, 1, turn)

    def _overwrite(self, body: Body, buffers: dict[Node, Code], results: list[Code], member: Code, count: Code) -> None:
        """A branch that computes nothing needs no gathering."""
        f = self.function

        def turn(index: Code) -> None:
            byte = f.cast("trunc", f.load("i8", member, vector_of(f, index), "i8"), f"i{f.width}")
            taken = f.cast("bitcast", byte, self.lanes.type("mask"))
            known = {node: self._load(node, buffers[node], index) for node in body.captured}
            for node, value, result in zip(
                body.results, self.lanes.evaluate(body.results, known), results, strict=True
            ):
                self._store(node, f.select(taken, value, self._load(node, result, index)), result, index)

        f.count(0, count, f.width, turn)

    def _branch(
        self,
        body: Body,
        buffers: dict[Node, Code],
        results: list[Code],
        member: Code,
        own: Code,
        count: Code,
        in_place: Code,
    ) -> None:
        f, used = self.function, self._used
        positions, gathered = self.buffer(BLOCK // 4 + 8), f.binary("xor", in_place, 1)
        inputs = [(buffers[node], self.buffer()) for node in body.captured]
        outputs = [(result, self.buffer()) for result in results]
        with f.when(gathered):
            pack(f, member, own, count, positions, inputs)
        self.run(
            body.results,
            {node: f.select(in_place, *pair) for node, pair in zip(body.captured, inputs, strict=True)},
            [f.select(in_place, *pair) for pair in outputs],
            f.select(in_place, count, self.rounded_up(own)),
        )
        with f.when(gathered):
            unpack(f, member, own, count, positions, outputs)
        self._used = used


def _define(module: Module, routine: Routine) -> tuple[Function, int]:
    """A routine as a function on buffers, and the words of arena that it needs."""
    inputs, outputs = len(routine.parameters), len(routine.body.results)
    f = Function(module, f"{routine.name}.block", [*["ptr"] * (inputs + outputs), WORD, "ptr"])
    *buffers, count, arena = f.parameters
    blocks = Blocks(f, arena)
    blocks.run(routine.body.results, dict(zip(routine.parameters, buffers, strict=False)), buffers[inputs:], count)
    return f.finish(), blocks.words_needed
