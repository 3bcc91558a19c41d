"""An extension that `numba.pycc` builds is not linked by numba, so it gets its own copy of our code."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from llvmlite import binding as llvm
from numba.core.codegen import AOTCodeLibrary

from . import machine
from .loading import source
from .recipe import Recipe
from .trampolines import CODE_PREFIX


def _define_our_symbols(module: Any, recipes: Mapping[str, Recipe]) -> None:
    """After numba's optimiser, which could move arithmetic past a change of the floating-point environment."""
    portable = machine.target()._replace(cpu="generic", features="")  # numba then selects the instructions
    for symbol in [f.name for f in module.functions if f.is_declaration and f.name.startswith(CODE_PREFIX)]:
        key, inputs, outputs, lanes = symbol.removeprefix(CODE_PREFIX).split(".")
        ours = llvm.parse_assembly(source(recipes[key], f"{inputs}->{outputs}", int(lanes), portable))
        ours.triple, ours.data_layout, ours.get_function(machine.ENTRY).name = module.triple, module.data_layout, symbol
        module.link_in(ours)
        module.get_function(symbol).linkage = "internal"


def register(recipes: Mapping[str, Recipe]) -> None:
    emit = AOTCodeLibrary.emit_native_object

    def emit_native_object(library: Any) -> Any:
        library._ensure_finalized()
        _define_our_symbols(library._final_module, recipes)
        return emit(library)

    AOTCodeLibrary.emit_native_object = emit_native_object
