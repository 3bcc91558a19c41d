"""Choice and repetition in a formula.

A value here is a number, a mask, a constant, or a tuple of values.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Any, TypeAlias, cast

from .complex import Complex
from .double_double import DD, split
from .graph import Cases, Loop, Node, body_since, mark, with_row_offsets_outside
from .jet import Jet
from .number import Constant, Number, Operand, common
from .real import ZERO, Mask, Real

Value: TypeAlias = Any


def leaves(value: Value) -> list[Node]:
    """The machine values inside."""
    if isinstance(value, Node):
        return [value]
    if isinstance(value, Jet):
        return leaves(tuple(value.terms.values()))
    if isinstance(value, DD):
        return [value.hi, value.lo]
    return [leaf for part in ((value.re, value.im) if isinstance(value, Complex) else value) for leaf in leaves(part)]


def rebuilt(model: Value, nodes: Iterator[Any]) -> Value:
    """A value of the same type as `model`, made of these machine values."""
    if isinstance(model, Node):
        return next(nodes)
    if isinstance(model, Jet):
        return model.termwise(lambda c: rebuilt(c, nodes))
    if isinstance(model, DD):
        return DD(next(nodes), next(nodes))
    if isinstance(model, Complex):
        return Complex(rebuilt(model.re, nodes), rebuilt(model.im, nodes))
    return _tuple_like(model, [rebuilt(part, nodes) for part in model])


def layout(value: Value) -> object:
    """Its type, with those of its parts."""
    if isinstance(value, tuple):
        return tuple(map(layout, value))
    if isinstance(value, Jet):
        return type(value), value.orders, layout(value.constant)
    return type(value), len(leaves(value))


def _tuple_like(model: Value, parts: Sequence[Value]) -> Value:
    return model._make(parts) if hasattr(model, "_make") else tuple(parts)


def _alike(values: Sequence[Value]) -> Sequence[Value]:
    """The values, brought to one type."""
    if isinstance(values[0], tuple):
        columns = [_alike(column) for column in zip(*values, strict=True)]
        return [_tuple_like(values[0], row) for row in zip(*columns, strict=True)]
    return values if isinstance(values[0], Mask) else common(*values, ZERO)[:-1]


def select(mask: Mask, yes: Value, no: Value) -> Value:
    """Evaluate both values and keep one. For cheap alternatives."""
    yes, no = _alike([yes, no])
    return rebuilt(yes, (mask.choose(a, b) for a, b in zip(leaves(yes), leaves(no), strict=True)))


def minimum(a: Number, b: Operand) -> Number:
    """The smaller, or b if a is NaN."""
    return select(a < b, a, b)


def maximum(a: Number, b: Operand) -> Number:
    """The larger, or b if a is NaN."""
    return select(a > b, a, b)


def cases(*branches: tuple[Mask, Value], otherwise: Value) -> Value:
    """The value of the first branch whose mask holds. Each is a function, or a value that is at hand.

    Scalar code jumps; array code gathers each branch's points and runs it on full vectors.
    A branch may also be run, and its result dropped, on points that belong to another.
    """
    if not branches:
        return otherwise() if callable(otherwise) else otherwise
    marks, values = [mark()], []
    for each in [*(function for _, function in branches), otherwise]:
        values.append(each() if callable(each) else each)
        marks.append(mark())
    alike = _alike(values)
    bodies = [body_since(marks[k], leaves(value), marks[k + 1]) for k, value in enumerate(alike)]
    return rebuilt(alike[0], iter(Cases([mask for mask, _ in branches], bodies).results))


def branch(mask: Mask, yes: Callable[[], Value], no: Value) -> Value:
    """As `select`, but scalar code computes `yes` only where it is wanted, and array code for vectors that want it."""
    value = cases((mask, yes), otherwise=no)
    choice = leaves(value)[0].args[0]
    assert isinstance(choice, Cases)
    choice.is_gathered = False
    return value


def looked_up(mask: Mask, from_table: Callable[[], Number], elsewhere: Callable[[], Number]) -> Number:
    """`cases` for a real value that comes from a table where the mask holds.

    Array code finds the rows in the same pass as the mask, so that the processor can load them well ahead.
    """
    choice = cases((~mask, elsewhere), otherwise=from_table).args[0]
    return cast(Real, Cases(choice.masks, [choice.bodies[0], with_row_offsets_outside(choice.bodies[1])]).results[0])


def mostly(mask: Mask, fast: Callable[[], Number], slow: Callable[[], Number]) -> Number:
    """`fast` where the mask holds and that is not NaN, and `slow` elsewhere, for a real `fast` that serves most points.

    Array code runs it in one pass with the mask.
    """
    quick: Real = branch(mask, fast, math.nan)
    return cases((quick.is_nan, slow), otherwise=quick)


def with_quiet_part(result: Number, *branches: tuple[Mask, Callable[[], Number]]) -> Number:
    """A function's result, with quick ways to it that need no change of the floating-point environment.

    At moderate arguments, neither the masks nor the branch that they choose may raise any floating-point flag but
    "inexact", or meet a subnormal number. A branch gives the result's very bits, or NaN. The most common comes first.
    """
    result.hi.quiet = cases(*branches, otherwise=rebuilt(result, repeat(Real.of(math.nan)))).hi.args[0]
    return result


def iterate(step: Callable[[Value], Value], start: Value, *, during: Callable[[Value], Mask]) -> Value:
    """Repeat `step` at each point while `during` holds there. It must end for any input, NaN too."""
    return _loop(start, lambda state, _: (step(state), during(state)), None)


def fold(step: Callable[..., Value], start: Value, rows: Sequence[Sequence[Constant]], precision: str) -> Value:
    """state = step(state, *row) for each row of constants, as a loop, which keeps long sums' code short."""
    parts = 2 if precision == "quad" else 1

    def body(state: Value, row: list[Any]) -> Value:
        return (step(state, *(map(DD, row[::2], row[1::2]) if parts == 2 else row)),)

    flat = [[part for entry in row for part in split(entry)[:parts]] for row in rows]
    return _loop(start, body, flat) if rows else start


def _loop(start: Value, body: Callable[[Value, list[Any]], Value], rows: list[list[float]] | None) -> Value:
    first = mark()
    state = [type(leaf)() for leaf in leaves(start)]
    row: list[Node] = [Real() for _ in rows[0]] if rows else []
    following = body(rebuilt(start, iter(state)), row)
    if layout(following[0]) != layout(start):
        raise TypeError("a loop's step must return the type that it was given")
    results = leaves(following)
    return rebuilt(start, iter(Loop(leaves(start), state, body_since(first, results), row, rows).results))


def settled(*values: Value) -> None:
    """Let array code finish these for a whole block first. That pays where a long formula waits on a slow one."""
    for leaf in leaves(values):
        leaf.is_settled = leaf.literal is None
