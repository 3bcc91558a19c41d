"""Every compiled function, and its making on first use."""

from __future__ import annotations

import ast
import inspect
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._compiler.recipe import Recipe

if TYPE_CHECKING:
    import numpy as np

# The order of the signatures decides the result type of mixed input, and is SciPy's.
_UNARY = ("d->d", "D->D", "f->f", "F->F")
_REAL = ("d->d", "f->f")
_BINARY = ("dd->d", "DD->D", "ff->f", "FF->F")
_PAIR = ("dd->dd", "DD->DD")
_TWO_PAIRS = ("dddd->dd", "DDDD->DD")

RECIPES = {
    "loggamma": Recipe("_functions.loggamma:loggamma", _UNARY),
    "gammaln": Recipe("_functions.loggamma:gammaln", _REAL),
    "logbarnesg": Recipe("_functions.barnes:logbarnesg", _UNARY),
    "barnesgln": Recipe("_functions.barnes:barnesgln", _REAL),
    "gamma": Recipe("_functions.gamma:gamma", _UNARY),
    "rgamma": Recipe("_functions.gamma:rgamma", _UNARY),
    "gammasgn": Recipe("_functions.gamma:gammasgn", _REAL),
    "barnesg": Recipe("_functions.gamma:barnesg", _UNARY),
    "digamma": Recipe("_functions.digamma:digamma", _UNARY),
    "polygamma": Recipe("_functions.polygamma:polygamma", ("dd->d", "dD->D", "ff->f", "fF->F")),
    "gamma_ratio": Recipe("_functions.ratios:gamma_ratio", _BINARY),
    "poch": Recipe("_functions.ratios:poch", ("ff->f", "dd->d", "FF->F", "DD->D")),
    "beta": Recipe("_functions.ratios:beta", _BINARY),
    "betaln": Recipe("_functions.ratios:betaln", _BINARY),
    "phi": Recipe("_rational:phi", _UNARY),
    "phi_prime": Recipe("_rational:phi_prime", _UNARY),
    "quad_loggamma": Recipe("_functions.pairs:quad_loggamma", _PAIR),
    "quad_logbarnesg": Recipe("_functions.pairs:quad_logbarnesg", _PAIR),
    "quad_add": Recipe("_functions.pairs:quad_add", _TWO_PAIRS),
    "quad_multiply": Recipe("_functions.pairs:quad_multiply", _TWO_PAIRS),
    "quad_divide": Recipe("_functions.pairs:quad_divide", _TWO_PAIRS),
}
_ufuncs: dict[str, np.ufunc] = {}


def address(name: str) -> int:
    """The address of a function's loop. Users' cached machine code calls this, so its name must stay."""
    from ._compiler.cache import loop_address

    return loop_address(RECIPES[name])


def ufunc(name: str, doc: str = "") -> np.ufunc:
    if name not in _ufuncs:
        from ._compiler.ufuncs import make_ufunc

        _ufuncs.setdefault(name, make_ufunc(name, RECIPES[name], doc))
    return _ufuncs[name]


def allow_in_jit(callee: Any, name: str) -> None:
    from ._compiler.jit import register

    register(callee, RECIPES[name], name, partial(address, name))


def publish(name: str, namespace: dict[str, Any]) -> np.ufunc:
    """Make the ufunc that a public module declares as `name: np.ufunc`, with the docstring under that line."""
    if name not in namespace["__all__"]:
        raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
    if name in namespace:
        return _ufuncs[name]
    statements = ast.parse(Path(namespace["__file__"]).read_bytes()).body
    doc = next(
        inspect.cleandoc(ast.literal_eval(following.value))
        for declaration, following in pairwise(statements)
        if isinstance(declaration, ast.AnnAssign) and ast.unparse(declaration.target) == name
        if isinstance(following, ast.Expr)
    )
    made = ufunc(name, doc)
    made.__module__ = namespace["__name__"]  # where pickle finds it
    allow_in_jit(made, name)
    namespace[name] = made
    return made
