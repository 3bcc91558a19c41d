"""A handler for XLA's foreign function interface, which runs one of our loops on XLA's own buffers."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from .._compiler import machine
from .._compiler.assembly import WORD, Code, Function, Module, constant, word

KNOWN_MAJOR_VERSION, METADATA_QUERY = 0, 1
_HEAD = "size_t struct_size; XLA_FFI_Extension_Base* extension_start; "
# How the structures that the handler reads must begin. Each offset below follows from these, in bytes.
LAYOUTS = {
    "Extension_Base": "size_t struct_size; XLA_FFI_Extension_Type type; struct XLA_FFI_Extension_Base* next;",
    "Metadata_Extension": "XLA_FFI_Extension_Base extension_base; XLA_FFI_Metadata* metadata;",
    "Metadata": "size_t struct_size; XLA_FFI_Api_Version api_version; XLA_FFI_Handler_Traits traits;",
    "Api_Version": _HEAD + "int major_version; int minor_version; }",
    "Buffer": _HEAD + "XLA_FFI_DataType dtype; void* data; int64_t rank; int64_t* dims;",
    "Args": _HEAD + "int64_t size; XLA_FFI_ArgType* types; void** args; }",
    "Rets": _HEAD + "int64_t size; XLA_FFI_RetType* types; void** rets; }",
    "CallFrame": _HEAD + "const XLA_FFI_Api* api; XLA_FFI_ExecutionContext* ctx; XLA_FFI_ExecutionStage stage; "
    "XLA_FFI_Args args; XLA_FFI_Rets rets;",
}
EXTENSION, ARGUMENTS, RESULTS = 8, 72, 112  # in the call frame
KIND, METADATA = 8, 24  # in an extension
VERSION_SIZE, MAJOR, MINOR, TRAITS = 8, 24, 28, 32  # in the metadata
DATA, RANK, DIMENSIONS = 24, 32, 40  # in a buffer


def interface_version(include_dir: str) -> tuple[int, int] | None:
    """The version in XLA's header, or None unless that declares what the handler expects."""
    try:
        text = Path(include_dir, "xla/ffi/api/c_api.h").read_text(encoding="utf-8")
    except (OSError, ValueError):
        return None
    text = " ".join(re.sub(r"//.*", "", text).split())
    version = re.search(r"#define XLA_FFI_API_MAJOR (\d+) #define XLA_FFI_API_MINOR (\d+)", text)
    expected = [f"struct XLA_FFI_{name} {{ {fields}" for name, fields in LAYOUTS.items()]
    expected += [
        f"XLA_FFI_Extension_Metadata = {METADATA_QUERY},",
        "XLA_FFI_Error* XLA_FFI_Handler(XLA_FFI_CallFrame* ",
    ]
    if not version or int(version[1]) != KNOWN_MAJOR_VERSION or not all(part in text for part in expected):
        return None
    return int(version[1]), int(version[2])


def handler_address(loop: int, signature: str, version: tuple[int, int]) -> int:
    """All operands must have the result's shape."""
    f = Function(module := Module(machine.target()), machine.ENTRY, ["ptr"], "ptr", public=True)
    (frame,), codes = f.parameters, signature.replace("->", "")

    def field(kind: str, structure: Code, offset: int) -> Code:
        return f.load(kind, structure, offset, "i8")

    def run() -> list[Code]:
        arguments, result = field("ptr", frame, ARGUMENTS), f.load("ptr", field("ptr", frame, RESULTS))
        pointers, steps, count = (f.variable(f"[{len(codes)} x {WORD}]") for _ in range(3))
        for k, code in enumerate(codes):
            f.store(field("ptr", result if k == len(codes) - 1 else f.load("ptr", arguments, k), DATA), pointers, k)
            f.store(word(np.dtype(code).itemsize), steps, k)
        shape, rank = field("ptr", result, DIMENSIONS), field(WORD, result, RANK)
        f.store(f.count(0, rank, 1, lambda k, size: [f.binary("mul", size, f.load(WORD, shape, k))], word(1))[0], count)
        f.call(f"inttoptr ({word(loop)} to ptr)", "void", pointers, count, steps, Code("ptr", "null"))
        return []

    def answer() -> list[Code]:
        metadata = field("ptr", extension, METADATA)
        f.store(word(TRAITS - VERSION_SIZE), metadata, VERSION_SIZE, "i8")
        for offset, value in zip((MAJOR, MINOR, TRAITS), (*version, 0), strict=True):
            f.store(constant("i32", value), metadata, offset, "i8")
        return []

    extension = field("ptr", frame, EXTENSION)
    (is_query,) = f.either(
        f.compare("eq", f.cast("ptrtoint", extension, WORD), 0),
        lambda: [constant("i1", 0)],
        lambda: [f.compare("eq", field("i32", extension, KIND), METADATA_QUERY)],
    )
    f.either(is_query, answer, run)
    f.finish(Code("ptr", "null"))
    return machine.load(machine.object_code(str(module)))
