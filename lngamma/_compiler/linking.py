"""Gives a user's numba code the addresses of ours, while numba compiles it or loads it from its cache.

The user's module refers to our code by an undefined symbol, so it holds no formula and no address, and never needs
Python while it runs. The symbol must be known to LLVM before numba links that module. For a cached one, numba offers a
single hook that reaches every kind of caller: it pickles, with the code, each `Environment` that has a global variable
in the module, and unpickles them first. The variable follows the call into whatever inlines it. (numba's `reload_init`
is lost in a `cfunc`, in a ufunc, and behind a helper that itself came from the cache.)

Cached callers rely on the names here, and on the calling conventions in `trampolines.py`. A change needs new names.
"""

from __future__ import annotations

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, NamedTuple

from llvmlite import binding as llvm
from llvmlite import ir
from numba.core.environment import Environment

from .loading import loop_address
from .recipe import Recipe
from .trampolines import code_symbol


class Formula(NamedTuple):
    """One signature of a function. `link(key, signature, lanes)` must pickle, and return what `provide` does."""

    key: str
    signature: str
    link: Callable[[str, str, int], Any]

    def named(self, form: str, function: Any) -> Any:
        """For a closure that numba compiles.

        Its symbol is made of its qualified name, its argument types and a counter that restarts in each process. Of
        two cached definitions of a symbol the first wins, so the name must say all that the closure depends on.
        """
        function.__qualname__ = f"{self.key}.{self.signature.replace('->', '_')}.{form}"
        return function


class _Need(Environment):  # type: ignore[misc]
    """Unpickling it provides one of our symbols."""

    call: tuple[Any, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return self.call


_provided: dict[str, _Need] = {}  # numba keeps only weak references


def provide(formula: Formula, recipe: Recipe, lanes: int) -> _Need:
    """Compile or load our code, and tell LLVM its address. Any error is raised here, before the user's code runs."""
    key, signature, link = formula
    if (symbol := code_symbol(key, signature, lanes)) not in _provided:
        llvm.add_symbol(symbol, loop_address(recipe, signature, lanes))
        need = _Need.from_fndesc(SimpleNamespace(env_name=f"_ZN08NumbaEnv.{symbol}", lookup_globals=globals))
        need.call = link, (key, signature, lanes)
        _provided[symbol] = need
    return _provided[symbol]


def require(module: ir.Module, formula: Formula, lanes: int) -> str:
    """The symbol of our code, which this module may use from now on, and after any later load."""
    name = formula.link(formula.key, formula.signature, lanes).env_name
    if name not in module.globals:
        variable = ir.GlobalVariable(module, ir.IntType(8).as_pointer(), name)
        variable.linkage, variable.initializer = "common", variable.value_type(None)
    return code_symbol(formula.key, formula.signature, lanes)
