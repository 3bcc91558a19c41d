"""The parts of XLA's foreign function interface that the handler uses, checked against the header that JAX ships.

Within a major version XLA only appends to its structures, but it renames types and members freely. So the check is of
the version and of the layouts, and a name serves only to find what is checked.
"""

from __future__ import annotations

import re
from pathlib import Path

KNOWN_MAJOR_VERSION, METADATA_QUERY, INVALID_ARGUMENT, EXECUTE, STRING = 0, 1, 3, 3, 4
DATA_TYPES = {"f": 11, "d": 12, "F": 15, "D": 18}  # by NumPy's type codes
# Each function's place in the table of XLA's functions.
FUNCTIONS = {
    "Error_Create": 0,
    "Error_Destroy": 2,
    "ThreadPool_Schedule": 11,
    "ThreadPool_NumThreads": 12,
    "Future_Create": 13,
    "Future_SetAvailable": 14,
}
# How each structure must begin. A member is a pointer (p), or an integer of 8 bytes (q) or of 4 (i).
_HEAD = "struct_size:q extension_start:p "
_VERSION = _HEAD + "major_version:i minor_version:i "
LAYOUTS = {
    "Metadata_Extension": "struct_size:q type:i next:p metadata:p",
    "Metadata": "struct_size:q " + _VERSION + "traits:i",
    "Api": _HEAD + _VERSION + "internal_api:p " + "function:p " * (max(FUNCTIONS.values()) + 1),
    "Buffer": _HEAD + "dtype:i data:p rank:q dims:p",
    "ByteSpan": "ptr:p len:q",
    "CallFrame": f"{_HEAD}api:p ctx:p stage:i {_HEAD}size:q types:p args:p {_HEAD}size:q types:p rets:p "
    f"{_HEAD}size:q types:p names:p attrs:p future:p",
    "Error_Create_Args": _HEAD + "message:p errc:i",
    "Error_Destroy_Args": _HEAD + "error:p",
    "Future_Create_Args": _HEAD + "future:p",
    "Future_SetAvailable_Args": _HEAD + "future:p",
    "ThreadPool_NumThreads_Args": _HEAD + "ctx:p num_threads:p",
    "ThreadPool_Schedule_Args": _HEAD + "ctx:p task:p data:p",
}
# The offsets that follow from those, in bytes.
EXTENSION, API, CONTEXT, STAGE, FUTURE = 8, 16, 24, 32, 168  # in a call frame
ARGUMENT_COUNT, ARGUMENTS, RESULT_COUNT, RESULTS = 56, 72, 96, 112
ATTRIBUTE_COUNT, ATTRIBUTE_TYPES, ATTRIBUTES = 136, 144, 160
KIND, METADATA = 8, 24  # in an extension
VERSION_SIZE, MAJOR, MINOR, TRAITS = 8, 24, 28, 32  # in the metadata
DATA_TYPE, DATA, RANK, DIMENSIONS = 16, 24, 32, 40  # in a buffer
FIRST_FUNCTION = 48  # in the table of XLA's functions

_CONSTANTS = {
    "Extension_Metadata": METADATA_QUERY,
    "Error_Code_INVALID_ARGUMENT": INVALID_ARGUMENT,
    "ExecutionStage_EXECUTE": EXECUTE,
    "AttrType_STRING": STRING,
    **{
        f"DataType_{name}": DATA_TYPES[code] for name, code in {"F32": "f", "F64": "d", "C64": "F", "C128": "D"}.items()
    },
}
_INTEGERS = dict.fromkeys(["size_t", "int64_t", "uint64_t"], "q") | dict.fromkeys(["int", "int32_t", "uint32_t"], "i")
Member = tuple[str, str]  # its name and its kind


class UnknownInterfaceError(RuntimeError):
    """XLA's interface is not the one that the handler was written for."""


def _structures(text: str) -> dict[str, list[Member]]:
    """The members of each structure, with those of an embedded one in its place. An unknown type's kind is "?"."""
    kinds = _INTEGERS | dict.fromkeys(re.findall(r"typedef enum \w* ?\{[^}]*\} (\w+);", text), "i")
    found: dict[str, list[Member]] = {}
    aliases = {alias: original for original, alias in re.findall(r"typedef (?:struct )?(\w+) (\w+);", text)}
    for name, body in re.findall(r"struct (\w+) \{([^{}]*)\}", text):
        members = found[name] = []
        for declaration in filter(str.strip, body.split(";")):
            *_, kind, member = ["", *re.findall(r"\w+", declaration)]
            kind = aliases.get(kind, kind)
            if "*" in declaration or "(" in declaration:  # the table's entries are declared by a macro
                members.append((member, "p"))
            else:
                members += found.get(kind) or [(member, kinds.get(kind, "?"))]
    return found


def _check_layout(name: str, members: list[Member]) -> None:
    wanted = [tuple(member.split(":")) for member in LAYOUTS[name].split()]
    names = [member for member, _ in wanted]
    has_moved = any(own != usual and own in names for (own, _), usual in zip(members, names, strict=False))
    if has_moved or [kind for _, kind in members[: len(wanted)]] != [kind for _, kind in wanted]:
        raise UnknownInterfaceError(f"its structure XLA_FFI_{name} has another layout")


def checked_version(include_dir: str) -> tuple[int, int]:
    """The interface's major and minor version, if nothing in XLA's header contradicts the handler."""
    try:
        text = Path(include_dir, "xla/ffi/api/c_api.h").read_text(encoding="utf-8")
    except (OSError, ValueError) as error:
        raise UnknownInterfaceError(f"its header cannot be read ({error})") from None
    text = " ".join(re.sub(r"//[^\n]*|/\*.*?\*/", "", text, flags=re.DOTALL).split())
    if not (found := re.search(r"#define \w+_MAJOR (\d+) .*?#define \w+_MINOR (\d+)", text)):
        raise UnknownInterfaceError("its header states no version")
    if int(found[1]) != KNOWN_MAJOR_VERSION:
        raise UnknownInterfaceError(f"its major version is {found[1]}, not {KNOWN_MAJOR_VERSION}")
    structures = {name.removeprefix("XLA_FFI_"): members for name, members in _structures(text).items()}
    for name in sorted(LAYOUTS.keys() & structures):
        _check_layout(name, structures[name])
    table = re.findall(r"STRUCT_FIELD\(XLA_FFI_(\w+)\);", text)
    numbers = {name: int(value) for name, value in re.findall(r"XLA_FFI_(\w+) = (\d+)", text)}
    numbers |= {name: place for place, name in enumerate(table)}
    for name, number in (_CONSTANTS | FUNCTIONS).items():
        if numbers.get(name, number) != number:
            raise UnknownInterfaceError(f"XLA_FFI_{name} has the number {numbers[name]}, not {number}")
    return int(found[1]), int(found[2])
