"""A call on single numbers in a user's numba code: one call by value, which the loop vectoriser can widen."""

from __future__ import annotations

from functools import cache
from typing import Any

from llvmlite import binding as llvm
from llvmlite import ir
from numba import types
from numba.core import cgutils

from . import linking, machine, trampolines


@cache
def _library(codegen: Any, key: str, signature: str, width: int) -> Any:
    library = codegen.create_library(trampolines.symbol(key, signature))
    module = llvm.parse_assembly(trampolines.source(key, signature, machine.target(), width))
    module.triple = llvm.get_process_triple()
    library.add_llvm_module(module)
    return library


def lower(context: Any, builder: ir.IRBuilder, typed: Any, values: Any, formula: linking.Formula, width: int) -> Any:
    """The instructions for a call whose arguments have the signature's types."""
    key, signature, _ = formula
    for lanes in sorted({1, width}):
        linking.require(builder.module, formula, lanes)
    name, (_, outputs) = trampolines.symbol(key, signature), trampolines.trampoline_prototype(signature)
    context.add_linking_libs([_library(context.codegen(), key, signature, width)])
    parts = []
    for kind, value in zip(typed.args, values, strict=True):
        parts += [builder.extract_value(value, k) for k in range(2)] if isinstance(kind, types.Complex) else [value]
    if not outputs:
        parts.append(results := cgutils.alloca_once(builder, context.get_value_type(typed.return_type)))
    result = context.get_value_type(typed.return_type) if outputs else ir.VoidType()
    prototype = ir.FunctionType(result, [part.type for part in parts])
    callee = cgutils.get_or_insert_function(builder.module, prototype, name)
    callee.calling_convention = machine.target().point_convention
    if not outputs:
        builder.call(callee, parts)
        return builder.load(results)
    # To its caller the function is pure, which lets LLVM vectorise the loop, and hoist a call out of it.
    return builder.call(callee, parts, attrs=("readnone", "nounwind"))
