"""The record of a formula: a graph of operations, each on one point or on a vector of points."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .rows import Rows

MODERATE_EXPONENT = 60  # an argument is moderate if it is 0, or from 2**-60 to 2**60 in size
_serials = itertools.count()


class Symbolic:
    """It has no value while a formula is recorded, so Python must not decide anything by it. It hashes by identity."""

    def __bool__(self) -> bool:
        raise TypeError("a symbolic value has no truth while a formula is recorded; use select() or cases()")

    def __eq__(self, other: object) -> bool:
        raise TypeError("a symbolic value cannot be compared by == or !=; use equals(), or `is` for the same node")

    __hash__ = object.__hash__


class Node:
    """One machine value. Serial numbers give the order of evaluation.

    `operation` names what makes it from `args`. There is none where the value is supplied from outside:
    an argument, a loop's state, or a result of `args[0]`.
    """

    kind = "float"  # or "int" or "mask"
    literal: float | None = None
    latency = 1  # in multiplications
    source: Column  # for the operation "column", whose argument is the row
    is_row_offset = False  # whether it is the place of a row in a large table
    is_settled = False  # whether array code finishes it in a pass of its own
    quiet: Cases | None = None  # see `with_quiet_part`

    def __init__(self, operation: str | None = None, *args: Node) -> None:
        self.operation, self.args, self.serial = operation, args, next(_serials)


class Column(NamedTuple):
    table: Rows
    place: int


class Body(NamedTuple):
    """The part of a graph recorded inside a case or a loop."""

    captured: list[Node]  # what it reads from outside
    results: list[Node]
    has_loop: bool  # whether its time depends on its input, so that it should not run on others' points

    @property
    def is_value(self) -> bool:
        """Whether it computes nothing."""
        return all(node.literal is not None for node in set(self.results) - set(self.captured))


class Routine(NamedTuple):
    """A graph of its own, which is compiled once however often it is called."""

    name: str
    parameters: list[Node]
    body: Body
    is_cold: bool
    is_hoisted: bool = False


class Cases(Node):
    """Each point takes the first body whose mask holds; the last body has none."""

    is_gathered = True  # whether array code sorts the points by body, or runs a body on any vector that needs it

    def __init__(self, masks: Sequence[Node], bodies: Sequence[Body]) -> None:
        super().__init__(None, *masks, *(node for body in bodies for node in body.captured))
        self.masks, self.bodies = masks, bodies
        self.results = [type(node)(None, self) for node in bodies[0].results]


class Loop(Node):
    """state = body(state), once for each of `rows`, or while the body's extra result holds."""

    def __init__(
        self, start: list[Node], state: list[Node], body: Body, row: list[Node], rows: list[list[float]] | None
    ) -> None:
        super().__init__(None, *start, *body.captured)
        self.start, self.state, self.body, self.row, self.rows = start, state, body, row, rows
        self.results = [type(node)(None, self) for node in state]


class Call(Node):
    def __init__(self, routine: Routine, arguments: Sequence[Node]) -> None:
        super().__init__(None, *arguments)
        self.routine = routine
        self.results = [type(node)(None, self) for node in routine.body.results]


def mark() -> int:
    """A serial number above that of every node so far."""
    return next(_serials)


def reachable(roots: Iterable[Node], known: Callable[[Node], bool]) -> tuple[list[Node], list[Node]]:
    """The nodes to evaluate for these roots, in order, and the known nodes that they read."""
    found: dict[Node, bool] = {}
    stack = list(roots)
    while stack:
        node = stack.pop()
        if node not in found:
            found[node] = node.literal is None and known(node)
            if not found[node]:
                stack.extend(node.args)
    ordered = sorted(found, key=lambda node: node.serial)
    return [node for node in ordered if not found[node]], [node for node in ordered if found[node]]


def with_row_offsets_outside(body: Body) -> Body:
    """The same body, which reads from outside the row offsets that need no look-up or branch of its own."""
    is_outside = set(body.captured).__contains__

    def is_early(node: Node) -> bool:
        return all(each.operation not in (None, "column") for each in reachable([node], is_outside)[0])

    offsets = {node for node in reachable(body.results, is_outside)[0] if node.is_row_offset and is_early(node)}
    return body._replace(captured=reachable(body.results, lambda node: node in offsets or is_outside(node))[1])


def body_since(first: int, results: list[Node], last: float = float("inf")) -> Body:
    """The body made of the nodes recorded between two marks."""
    inside, captured = reachable(results, lambda node: not first < node.serial < last)
    has_loop = any(
        (isinstance(node, Loop) and node.rows is None)
        or (isinstance(node, Call) and (node.routine.body.has_loop or node.routine.is_cold))
        or (isinstance(node, Cases) and any(body.has_loop for body in node.bodies))
        for node in inside
    )
    return Body(captured, results, has_loop)
