"""Divides a formula into passes: loops over a block that hand values on through buffers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._arithmetic.graph import Call, Cases, Loop, Node, reachable
from .assembly import Code

# A processor overlaps the turns of a loop only while its chain of dependent operations is about this short.
CHAIN = 32
SHORT_CHAIN = 24


class Pass(NamedTuple):
    reads: list[Node]
    writes: list[tuple[Node, Code]]
    then: Cases | Call | None  # the choice for which this pass sorts the points, or the call that it prepares


def plan(
    results: Sequence[Node], outputs: Sequence[Code], buffers: dict[Node, Code], new_buffer: Callable[[], Code]
) -> list[Pass]:
    """The passes that write `results` to `outputs`. `buffers` has the inputs, and gains each value that is stored.

    A value is computed in the first pass that needs it, and stored if anything later does too.
    """
    passes: list[Pass] = []
    home: dict[Node, Pass] = {}

    def is_known(node: Node) -> bool:
        return node in home or node in buffers

    def store(nodes: Sequence[Node]) -> None:
        for node in nodes:
            if node not in buffers:
                buffers[node] = new_buffer()
                home[node].writes.append((node, buffers[node]))

    def add(roots: Sequence[Node], writes: list[tuple[Node, Code]], then: Cases | Call | None) -> None:
        def begin(stage: Sequence[Node], writes: list[tuple[Node, Code]], then: Cases | Call | None = None) -> None:
            fresh, reads = reachable(stage, is_known)
            passes.append(Pass(reads, writes, then))
            fresh += [result for node in fresh if isinstance(node, Loop | Call | Cases) for result in node.results]
            home.update(dict.fromkeys(fresh, passes[-1]))
            store(reads)

        if keys := [key for key in _first_keys(reachable(roots, is_known)[0]) if key not in set(roots)]:
            begin(keys, [])
        if early := [node for node in reachable(roots, is_known)[0] if node.is_settled]:
            begin(early, [])
        for stage in _early_stages(reachable(roots, is_known)[0]):
            begin(stage, [])
        begin(roots, writes, then)

    for stop in reachable(results, is_known)[0]:
        if not (
            (isinstance(stop, Cases) and stop.is_gathered) or (isinstance(stop, Call) and not stop.routine.is_cold)
        ):
            continue
        is_last = list(map(id, stop.results)) == list(map(id, results))
        targets = list(outputs) if is_last else [new_buffer() for _ in stop.results]
        if isinstance(stop, Call):
            add(stop.args, [], stop)
            store(stop.args)
        else:
            # An `otherwise` that is only a value fills the results, and the branches overwrite their points.
            *branches, default = stop.bodies
            writes = list(zip(default.results, targets, strict=True)) if default.is_value else []
            captured = [node for body in (branches if writes else stop.bodies) for node in body.captured]
            add([*stop.masks, *captured, *(node for node, _ in writes)], writes, stop)
            store(captured)
        buffers.update(zip(stop.results, targets, strict=True))
        if is_last:
            return passes
    add(results, list(zip(results, outputs, strict=True)), None)
    return passes


def _first_keys(nodes: list[Node]) -> list[Node]:
    """The rows to look up that follow from the arguments in a few steps.

    A look-up waits long for its row. With the offsets in a buffer, the processor can load the next rows meanwhile.
    """
    depth: dict[Node, float] = {}
    for node in nodes:
        own = node.latency if node.operation not in (None, "column") else math.inf
        depth[node] = own + max((depth.get(arg, 0) for arg in node.args), default=0)
    return [node for node in nodes if node.is_row_offset and depth[node] <= SHORT_CHAIN]


def _early_stages(nodes: list[Node]) -> list[list[Node]]:
    """The nodes to compute ahead, stage by stage, so that no chain is much longer than CHAIN."""
    remaining = dict.fromkeys(nodes, 0)  # the longest chain that follows each node
    for node in reversed(nodes):
        for arg in node.args:
            if arg in remaining:
                remaining[arg] = max(remaining[arg], remaining[node] + node.latency)
    operations = [node for node in nodes if node.operation not in (None, "literal", "column")]
    longest = max((remaining[node] + node.latency for node in operations), default=0)
    count = round(longest / CHAIN)
    stages = [[node for node in operations if remaining[node] * count // longest == k] for k in range(1, count)]
    return [stage for stage in reversed(stages) if stage]
