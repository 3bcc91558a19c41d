"""Formulas that are compiled once, and called from each place that uses them."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

from .choice import Value, layout, leaves, rebuilt
from .graph import Call, Node, Routine, body_since, mark
from .number import Number
from .real import ZERO

Formula = TypeVar("Formula", bound=Callable[..., Any])


def _shape(value: Value) -> Hashable:
    """What the code for an argument depends on: a number's type and absent parts, or any other value itself."""
    if isinstance(value, Node | Number):
        return layout(value), tuple(leaf is ZERO for leaf in leaves(value))
    return cast(Hashable, value)


def _shared(formula: Formula, is_cold: bool, is_hoisted: bool = False) -> Formula:
    recorded: dict[Hashable, tuple[Routine, Value]] = {}

    @wraps(formula)
    def call(*arguments: Value) -> Value:
        given = [leaf for value in arguments if isinstance(value, Node | Number) for leaf in leaves(value)]
        if (key := tuple(map(_shape, arguments))) not in recorded:
            first = mark()
            fresh = [leaf if leaf is ZERO else type(leaf)() for leaf in given]
            supply = iter(fresh)
            result = formula(*(rebuilt(a, supply) if isinstance(a, Node | Number) else a for a in arguments))
            body = body_since(first, [leaf for leaf in leaves(result) if leaf is not ZERO])
            parameters = [leaf for leaf in fresh if leaf is not ZERO]
            if not set(body.captured) <= set(parameters):
                raise TypeError(f"the routine {formula.__name__} reads a number that is not one of its arguments")
            recorded[key] = Routine(formula.__name__, parameters, body, is_cold, is_hoisted), result
        routine, model = recorded[key]
        results = iter(Call(routine, [leaf for leaf in given if leaf is not ZERO]).results)
        return rebuilt(model, (leaf if leaf is ZERO else next(results) for leaf in leaves(model)))

    return cast(Formula, call)


def routine(formula: Formula) -> Formula:
    """For a long formula with several callers. It takes its arguments by position, and reads no other number."""
    return _shared(formula, is_cold=False)


def cold(formula: Formula) -> Formula:
    """A routine for points that are few in most arrays. It has one vector form, which serves single points too."""
    return _shared(formula, is_cold=True)


def hoisted(formula: Formula) -> Formula:
    """A routine of parameters. Array code runs it once for a block whose points all give it the same arguments."""
    return _shared(formula, is_cold=False, is_hoisted=True)
