"""A formula typed by the user, as an mpmath function. The text is parsed and walked, never run."""

from __future__ import annotations

import ast
import operator
import re
import warnings
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import mpmath

from ..limits import MAX_EXPRESSION_CHARACTERS, MAX_EXPRESSION_DEPTH
from ..precision import Mp

Function: TypeAlias = Callable[[Mp], Mp]
HUGE_BITS = 500  # an argument above 2 to this power counts as infinite, as its exponential would fill the memory
_NUMBER = re.compile(r"[\d_]*\.?[\d_]*([eE][+-]?\d{1,4})?")


def _saturated(function: Function, x: Mp) -> Mp:
    if mpmath.isfinite(x) and mpmath.mag(x) <= HUGE_BITS:
        return function(x)
    return mpmath.nan if x.imag or mpmath.isnan(x) else function(mpmath.inf * mpmath.sign(x.real))


def _power(base: Mp, exponent: Mp) -> Mp:
    if base and base != 1 and mpmath.mag(size := exponent * mpmath.log(abs(base))) > HUGE_BITS:
        return _saturated(mpmath.exp, size)
    return base**exponent if base and base != 1 else _saturated(partial(operator.pow, base), exponent)


def _ordered(choose: Callable[[Mp, Mp], Mp], a: Mp, b: Mp) -> Mp:
    return mpmath.nan if a.imag or b.imag else choose(a.real, b.real)


_GENTLE = "sqrt cbrt log ln log1p atan asinh"
_STEEP = "exp expm1 sin cos tan sinc sinh cosh tanh coth sech erf erfc gamma rgamma loggamma digamma e1 j0 j1"
FUNCTIONS: dict[str, tuple[int, Callable[..., Mp]]] = {  # name: the number of arguments, and the function
    **{name: (1, getattr(mpmath, name)) for name in _GENTLE.split()},
    **{name: (1, partial(_saturated, getattr(mpmath, name))) for name in _STEEP.split()},
    "abs": (1, abs),
    "min": (2, partial(_ordered, min)),
    "max": (2, partial(_ordered, max)),
}
CONSTANTS = {"pi": mpmath.pi, "e": mpmath.e}
_OPERATORS: dict[type[ast.AST], Callable[..., Mp]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


def parse(text: str, variable: str = "x", is_complex: bool = False) -> Function:
    """Raises ValueError unless the text is arithmetic on numbers, the variable, CONSTANTS and FUNCTIONS.

    With `is_complex` it may hold imaginary numbers, and may be a list of such texts, or a list of lists.
    """
    if len(text) > MAX_EXPRESSION_CHARACTERS:
        raise ValueError(f"the expression is longer than the limit of {MAX_EXPRESSION_CHARACTERS} characters")
    source = " ".join(text.replace("^", "**").replace("−", "-").split())
    if "#" in source:
        raise ValueError("the expression may not hold '#'")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        reason = getattr(error, "msg", None) or "it is nested too deeply"
        raise ValueError(f"{text[:60]!r} is not an expression ({reason}); write products as 2*{variable}") from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, complex) and not is_complex:
            raise ValueError(f"the expression {text[:60]!r} must be real, and it holds an imaginary number")
    return _listed(tree.body, source, variable)[1] if is_complex else _built(tree.body, source, variable, 0)


def _listed(node: ast.expr, source: str, variable: str) -> tuple[tuple[int, ...], Function]:
    """The value's shape, and the function."""
    if not isinstance(node, ast.List):
        return (), _built(node, source, variable, 0)
    parts = [_listed(item, source, variable) for item in node.elts]
    if len({shape for shape, _ in parts}) != 1:
        raise ValueError("a list in an expression may not be empty, and the rows of a matrix must have one length")
    return (len(parts), *parts[0][0]), lambda x: [part(x) for _, part in parts]


def _built(node: ast.expr, source: str, variable: str, depth: int) -> Function:
    if depth > MAX_EXPRESSION_DEPTH:
        raise ValueError(f"the expression is nested deeper than the limit of {MAX_EXPRESSION_DEPTH}")
    written = ast.get_source_segment(source, node) or ""
    match node:
        case ast.Constant(value=complex()) if _NUMBER.fullmatch(written[:-1]):
            return lambda _: mpmath.mpc(0, written[:-1].replace("_", ""))
        case ast.Constant(value=int() | float()) if _NUMBER.fullmatch(written):
            return lambda _: mpmath.mpf(written.replace("_", ""))  # 0.1 is one tenth at any precision
        case ast.Name(id=name) if name == variable:
            return lambda x: x
        case ast.Name(id=name) if name in CONSTANTS:
            return lambda _: +CONSTANTS[name]
        case ast.BinOp(op=sign, left=left, right=right) if type(sign) in _OPERATORS:
            function, operands = _OPERATORS[type(sign)], [left, right]
        case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
            function, operands = _OPERATORS[type(sign)], [operand]
        case ast.Call(func=ast.Name(id=name), args=operands, keywords=[]) if name in FUNCTIONS:
            count, function = FUNCTIONS[name]
            if len(operands) != count:
                raise ValueError(f"{name} takes {count} argument{'s' * (count > 1)}, not {len(operands)}")
        case _:
            raise ValueError(
                f"{written[:60]!r} is not allowed in an expression, which may hold decimal numbers, {variable}, "
                f"{', '.join(CONSTANTS)}, + - * / ^ and the functions {', '.join(FUNCTIONS)}"
            )
    parts = [_built(operand, source, variable, depth + 1) for operand in operands]
    return lambda x: function(*[part(x) for part in parts])
