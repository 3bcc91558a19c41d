"""The register of compiled functions."""

from __future__ import annotations

import inspect
import warnings
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from . import _units
from ._after_import import after_import
from ._compiler import machine
from ._compiler.loading import loop_address
from ._compiler.recipe import Recipe
from ._compiler.ufuncs import make_ufunc
from ._declarations.declaration import Declaration

if TYPE_CHECKING:
    import numpy as np

RECIPES: dict[str, Recipe] = {}
FAMILY: dict[str, np.ufunc] = {}  # the functions in `lngamma` itself


def declare(declaration: Declaration, module: str = "lngamma") -> np.ufunc:
    call = f"{declaration.name}({', '.join(declaration.names())}, /, out=None, **kwargs)"
    doc = f"{call}\n\n{declaration.docstring()}"
    return register(declaration.formula, declaration.signatures, doc, module, declaration.name)


def register(formula: str, signatures: tuple[str, ...], doc: str, module: str, name: str = "") -> np.ufunc:
    """The ufunc for a formula, which by default gives it its name. Nothing is compiled until it is called."""
    key = formula.partition(":")[2]
    RECIPES[key] = Recipe(formula, signatures)
    ufunc = make_ufunc(name or key, RECIPES[key], inspect.cleandoc(doc))
    ufunc.__module__ = module  # where pickle finds it
    if ufunc.nout == 1:
        after_import("astropy.units", partial(_units.register, ufunc))
    if RECIPES[key].arity[0] <= 3:
        allow_in_jit(ufunc, key)
    return ufunc


def allow_in_jit(callee: Any, key: str) -> None:
    def overload() -> None:
        from ._compiler import jit

        jit.register(callee, RECIPES[key], key, link)

    after_import("numba", overload)


def link(key: str, signature: str, lanes: int) -> object:
    """numba calls this as it loads a user's cached code, so its name and parameters must stay."""
    from ._compiler import linking

    return linking.provide(linking.Formula(key, signature, link), RECIPES[key], lanes)


def _allow_ahead_of_time() -> None:
    from ._compiler import ahead_of_time

    ahead_of_time.register(RECIPES)


after_import("numba.pycc", _allow_ahead_of_time)

# What follows serves only code that numba cached with releases 0.1 to 0.4. It calls these names while it runs.
_OUTDATED = (
    "numba has loaded a function that it cached with lngamma 0.4 or earlier. Such code can return the values of another"
    " lngamma function, or NaN after an interrupt. Delete numba's cache files (*.nbi and *.nbc) in the __pycache__"
    " folders of your own modules, or in NUMBA_CACHE_DIR, and start Python again."
)


@cache
def _warn_of_outdated_code() -> None:
    try:
        warnings.warn(_OUTDATED, RuntimeWarning, stacklevel=3)
    except RuntimeWarning as warning:  # a filter made it an error, which that code would turn into NaN
        warnings.showwarning(warning, RuntimeWarning, __file__, 0)


def loop(key: str, signature: str) -> int:
    """For releases 0.2 to 0.4: the address of a loop."""
    _warn_of_outdated_code()
    return loop_address(RECIPES[key], signature)


def entry(label: str) -> int:
    """For release 0.4: the address of a function of one point or of one vector."""
    _warn_of_outdated_code()
    key, signature, lanes = label.split()
    return loop_address(RECIPES[key], signature, int(lanes))


# The signatures as release 0.1 numbered them.
_NUMBERED = {
    **dict.fromkeys(["gammaln", "barnesgln", "gammasgn"], ("d->d", "f->f")),
    **dict.fromkeys(["gamma_ratio", "beta", "betaln"], ("dd->d", "DD->D", "ff->f", "FF->F")),
    **dict.fromkeys(["quad_loggamma", "quad_logbarnesg"], ("dd->dd", "DD->DD")),
    "polygamma": ("dd->d", "dD->D", "ff->f", "fF->F"),
    "poch": ("ff->f", "dd->d", "FF->F", "DD->D"),
}


@cache
def address(name: str) -> int:
    """For release 0.1: a loop that takes a signature's number as its data."""
    loops = [loop(name, signature) for signature in _NUMBERED.get(name, ("d->d", "D->D", "f->f", "F->F"))]
    source = f"""
    @loops = private constant [{len(loops)} x i64] [{", ".join(f"i64 {each}" for each in loops)}]
    define void @{machine.ENTRY}(ptr %arrays, ptr %sizes, ptr %steps, i64 %number) nounwind {{
      %place = getelementptr ptr, ptr @loops, i64 %number
      %loop = load ptr, ptr %place
      call void %loop(ptr %arrays, ptr %sizes, ptr %steps, ptr null)
      ret void
    }}"""
    return machine.load(machine.object_code(source, optimised=False))
