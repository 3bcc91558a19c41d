"""The parts of XLA's foreign function interface that the handler uses, checked against the header that JAX ships."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

KNOWN_MAJOR_VERSION, METADATA_QUERY, INVALID_ARGUMENT = 0, 1, 3
_HEAD = "size_t struct_size; XLA_FFI_Extension_Base* extension_start; "
# How the structures must begin. Each offset below follows from these, in bytes.
LAYOUTS = {
    "Extension_Base": "size_t struct_size; XLA_FFI_Extension_Type type; struct XLA_FFI_Extension_Base* next;",
    "Metadata_Extension": "XLA_FFI_Extension_Base extension_base; XLA_FFI_Metadata* metadata;",
    "Metadata": "size_t struct_size; XLA_FFI_Api_Version api_version; XLA_FFI_Handler_Traits traits;",
    "Api_Version": _HEAD + "int major_version; int minor_version; }",
    "Api": _HEAD
    + "XLA_FFI_Api_Version api_version; const XLA_FFI_InternalApi* internal_api; _XLA_FFI_API_STRUCT_FIELD",
    "Buffer": _HEAD + "XLA_FFI_DataType dtype; void* data; int64_t rank; int64_t* dims;",
    "ByteSpan": "const char* ptr; size_t len;",
    "Args": _HEAD + "int64_t size; XLA_FFI_ArgType* types; void** args; }",
    "Rets": _HEAD + "int64_t size; XLA_FFI_RetType* types; void** rets; }",
    "Attrs": _HEAD + "int64_t size; XLA_FFI_AttrType* types; XLA_FFI_ByteSpan** names; void** attrs; }",
    "CallFrame": _HEAD + "const XLA_FFI_Api* api; XLA_FFI_ExecutionContext* ctx; XLA_FFI_ExecutionStage stage; "
    "XLA_FFI_Args args; XLA_FFI_Rets rets; XLA_FFI_Attrs attrs; XLA_FFI_Future* future;",
    "Error_Create_Args": _HEAD + "const char* message; XLA_FFI_Error_Code errc; }",
    "Error_Destroy_Args": _HEAD + "XLA_FFI_Error* error; }",
    "Future_Create_Args": _HEAD + "XLA_FFI_Future* future; }",
    "Future_SetAvailable_Args": _HEAD + "XLA_FFI_Future* future; }",
    "ThreadPool_NumThreads_Args": _HEAD + "XLA_FFI_ExecutionContext* ctx; int64_t* num_threads; }",
    "ThreadPool_Schedule_Args": _HEAD + "XLA_FFI_ExecutionContext* ctx; XLA_FFI_Task* task; void* data; }",
}
EXTENSION, API, CONTEXT, ARGUMENT_COUNT, ARGUMENTS, RESULTS, ATTRIBUTES, FUTURE = 8, 16, 24, 56, 72, 112, 160, 168
KIND, METADATA = 8, 24  # in an extension
VERSION_SIZE, MAJOR, MINOR, TRAITS = 8, 24, 28, 32  # in the metadata
DATA, RANK, DIMENSIONS = 24, 32, 40  # in a buffer
FIRST_FUNCTION = 48  # in the table of XLA's functions


class Interface(NamedTuple):
    version: tuple[int, int]
    functions: dict[str, int]  # the offset of each in that table


def interface(include_dir: str) -> Interface | None:
    """None unless XLA's header declares what the handler expects."""
    try:
        text = Path(include_dir, "xla/ffi/api/c_api.h").read_text(encoding="utf-8")
    except (OSError, ValueError):
        return None
    text = " ".join(re.sub(r"//.*", "", text).split())
    version = re.search(r"#define XLA_FFI_API_MAJOR (\d+) #define XLA_FFI_API_MINOR (\d+)", text)
    names = re.findall(r"_XLA_FFI_API_STRUCT_FIELD\(XLA_FFI_(\w+)\);", text)
    expected = [f"struct XLA_FFI_{name} {{ {fields}" for name, fields in LAYOUTS.items()]
    expected += [f"_XLA_FFI_API_STRUCT_FIELD(XLA_FFI_{name[:-5]});" for name in LAYOUTS if name.endswith("_Args")]
    expected += [
        f"XLA_FFI_Extension_Metadata = {METADATA_QUERY},",
        f"XLA_FFI_Error_Code_INVALID_ARGUMENT = {INVALID_ARGUMENT},",
        "XLA_FFI_Error* XLA_FFI_Handler(XLA_FFI_CallFrame* ",
    ]
    if not version or int(version[1]) != KNOWN_MAJOR_VERSION or not all(part in text for part in expected):
        return None
    return Interface((int(version[1]), int(version[2])), {name: FIRST_FUNCTION + 8 * k for k, name in enumerate(names)})
