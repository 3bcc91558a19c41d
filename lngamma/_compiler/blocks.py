"""Runs a formula over a block of points: branch-free SIMD passes, with gathering between them.

Each `cases` ends a pass. The points of each branch are then packed into full
vectors, the branch runs on them as a block of its own, and the results go back.
Every buffer holds one 8-byte value a point, and counts are multiples of the width.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from llvmlite import ir
from numba.core import cgutils

from .._arithmetic.graph import Body, Cases, Node
from .lanes import BYTE, WORD, Code, Lanes
from .passes import Pass, is_value, plan

WIDTH = 8  # points a turn: two AVX2 registers hide latency, and more would spill
BLOCK = 256  # points; an index fits in a byte, and a block's buffers in the L1 cache
BUFFER = BLOCK + 8  # words; the spare line keeps buffers from sharing cache sets
# A branch with this many eighths of the points runs on all of them, which is cheaper than gathering.
MAJORITY_EIGHTHS = 6
MASK_WORDS = BLOCK // 64
MOVES_A_TURN = 4

# For each byte of a mask, the positions of its set bits, one to a byte.
_POSITIONS = [
    int.from_bytes(bytes(k for k in range(8) if byte >> k & 1).ljust(8, b"\0"), "little") for byte in range(256)
]


class Blocks:
    def __init__(self, lanes: Lanes, arena: Code) -> None:
        self.lanes, self.builder, self._arena = lanes, lanes.builder, arena
        self._used = self.words_needed = 0

    def buffer(self, words: int = BUFFER) -> Code:
        start, self._used = self._used, self._used + words
        self.words_needed = max(self.words_needed, self._used)
        return self.builder.gep(self._arena, [WORD(start)])

    def at(self, buffer: Code, index: Code, kind: ir.Type) -> Code:
        return self.builder.bitcast(self.builder.gep(buffer, [index]), kind.as_pointer())

    def rounded_up(self, count: Code) -> Code:
        return self.builder.and_(self.builder.add(count, WORD(self.lanes.width - 1)), WORD(-self.lanes.width))

    def run(self, results: Sequence[Node], inputs: dict[Node, Code], outputs: Sequence[Code], count: Code) -> None:
        """Evaluate `results` into the buffers `outputs`, from the buffers of the nodes in `inputs`."""
        used, buffers = self._used, dict(inputs)
        for step in plan(results, outputs, buffers, self.buffer):
            members = [self._empty_set() for _ in step.then.bodies] if step.then else []
            self._sweep(step, buffers, members, count)
            if step.then:
                self._dispatch(step.then, buffers, members, count)
        self._used = used

    def _sweep(self, step: Pass, buffers: dict[Node, Code], members: list[Code], count: Code) -> None:
        """One SIMD loop. It also notes, one bit a point, which branch of the coming choice each point takes."""
        lanes, b = self.lanes, self.builder
        masks = step.then.masks if step.then else []
        with lanes.span(WORD(0), count, lanes.width) as index:
            known = {node: self._load(node, buffers[node], index) for node in step.reads}
            values = lanes.evaluate([*(node for node, _ in step.writes), *masks], known)
            for (node, buffer), value in zip(step.writes, values, strict=False):
                stored = b.sext(value, lanes.type("int")) if node.kind == "mask" else value
                b.store(stored, self.at(buffer, index, stored.type), align=8)
            left = ir.IntType(lanes.width)(-1)
            for k, member in enumerate(members):
                taken = b.and_(left, lanes.mask_bits(values[len(step.writes) + k])) if k < len(masks) else left
                b.store(taken, self.at(self._bytes(member), b.lshr(index, WORD(3)), taken.type), align=1)
                left = b.xor(left, taken)

    def _load(self, node: Node, buffer: Code, index: Code) -> Code:
        kind = "int" if node.kind == "mask" else node.kind
        value = self.builder.load(self.at(buffer, index, self.lanes.type(kind)), align=8)
        return self.builder.icmp_signed("<", value, self.lanes.constant("int", 0)) if node.kind == "mask" else value

    def _bytes(self, buffer: Code) -> Code:
        return self.builder.bitcast(buffer, BYTE.as_pointer())

    def _dispatch(self, choice: Cases, buffers: dict[Node, Code], members: list[Code], count: Code) -> None:
        """Run each branch on its points, last branch first, as that is usually the common one."""
        b = self.builder
        results = [buffers[node] for node in choice.results]
        unclaimed = count  # the points of this branch and of those still to run
        for body, member in reversed(list(zip(choice.bodies, members, strict=True))):
            own = self._population(member)
            if body is not choice.bodies[-1] or not is_value(body):
                in_place = b.icmp_signed("==", own, count)
                if not body.has_loop:
                    most = b.icmp_signed(">=", b.mul(own, WORD(8)), b.mul(count, WORD(MAJORITY_EIGHTHS)))
                    in_place = b.and_(most, b.icmp_signed("==", unclaimed, count))
                with b.if_then(b.icmp_signed(">", own, WORD(0))):
                    self._branch(body, buffers, results, member, own, count, in_place)
            unclaimed = b.sub(unclaimed, own)

    def _empty_set(self) -> Code:
        """One bit for each point of a block."""
        member = self.buffer(8)
        for word in range(MASK_WORDS):
            self.builder.store(WORD(0), self.builder.gep(member, [WORD(word)]))
        return member

    def _population(self, member: Code) -> Code:
        b = self.builder
        return reduce(b.add, (b.ctpop(b.load(b.gep(member, [WORD(word)]))) for word in range(MASK_WORDS)))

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
        b, used = self.builder, self._used
        sources = [buffers[node] for node in body.captured]
        indices = self._bytes(self.buffer(BLOCK // 8 + 8))
        inputs, outputs = [self.buffer() for _ in sources], [self.buffer() for _ in results]
        packed = self.rounded_up(own)
        with b.if_then(b.not_(in_place)):
            self._list_points(member, count, indices, own)
            self._move(indices, packed, sources, inputs, gather=True)
        self.run(
            body.results,
            {node: b.select(in_place, a, c) for node, a, c in zip(body.captured, sources, inputs, strict=True)},
            [b.select(in_place, a, c) for a, c in zip(results, outputs, strict=True)],
            b.select(in_place, count, packed),
        )
        with b.if_then(b.not_(in_place)):
            self._move(indices, own, results, outputs, gather=False)
        self._used = used

    def _list_points(self, member: Code, count: Code, indices: Code, own: Code) -> None:
        """Write the positions of the set bits, eight bits at a time, and repeat the first to fill the last vector."""
        lanes, b = self.lanes, self.builder
        positions, written = lanes.table(WORD, _POSITIONS), cgutils.alloca_once(b, WORD)
        b.store(WORD(0), written)
        with lanes.span(WORD(0), b.lshr(count, WORD(3))) as k:
            byte = b.zext(b.load(b.gep(self._bytes(member), [k])), WORD)
            found = b.add(b.load(b.gep(positions, [byte])), b.mul(k, WORD(0x0808080808080808)))
            b.store(found, self.at(indices, b.load(written), WORD), align=1)
            b.store(b.add(b.load(written), b.ctpop(byte)), written)
        filler = lanes.broadcast(b.load(indices), lanes.width)
        b.store(filler, self.at(indices, own, filler.type), align=1)

    def _move(self, indices: Code, count: Code, spread: list[Code], packed: list[Code], gather: bool) -> None:
        """Copy between spread[indices[k]] and packed[k]. Past `count` it only repeats the first point."""
        b = self.builder
        with self.lanes.span(WORD(0), count, MOVES_A_TURN) as first:
            for k in (b.add(first, WORD(offset)) for offset in range(MOVES_A_TURN)):
                position = b.zext(b.load(b.gep(indices, [k])), WORD)
                for wide, tight in zip(spread, packed, strict=True):
                    far, near = b.gep(wide, [position]), b.gep(tight, [k])
                    source, target = (far, near) if gather else (near, far)
                    b.store(b.load(source), target)
