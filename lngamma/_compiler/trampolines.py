"""The few functions that a scalar call adds to the user's own module.

A trampoline asks Python for the address of our code on its first call. So the user's machine code holds no formula and
no address, can be cached, and never runs outdated kernels. Cached copies rely on these conventions, which must stay:

- `_catalogue.entry(label)` gives the address, for a label such as "betaln dd->d 4", which ends in a number of lanes.
- With one lane, our function has the parameters of `point_prototype` and the target's `point_convention`.
- With more, it takes a buffer with a row of ROW_BYTES for each argument and for the result, and a bit mask of the lanes
  to compute. It returns the lanes that it has left to the scalar function. Vectors go through memory, as the registers
  that would carry them depend on the operating system and on the processor that numba compiles for.

LLVM's loop vectoriser finds the vector trampoline by the attribute "vector-function-abi-variant" (LLVM Language
Reference, "Call Site Attributes"). It is a masked variant, so a call under an `if` is vectorised too.
"""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Sequence
from functools import partial

from .assembly import WORD, Code, Function, Module, constant, vector
from .platforms import Target

ROW_BYTES = 64
# The result in a lane that the user's condition has switched off. The user's own arithmetic goes on in that lane, and
# a NaN, a 0 or a 1 could make it raise a flag.
IDLE_RESULT = 0.75
_FINDER = __package__.rpartition(".")[0] + "._catalogue", "entry"


def element_of(code: str) -> str:
    return "double" if code in "dD" else "float"


def _parts(codes: str) -> list[str]:
    return [element_of(code) for code in codes for _ in range(1 + code.isupper())]


def point_prototype(signature: str) -> tuple[list[str], str]:
    """The parameters and the result. A complex number is two parameters, and several results go through a pointer."""
    inputs, outputs = map(_parts, signature.split("->"))
    return (inputs, outputs[0]) if len(outputs) == 1 else ([*inputs, "ptr"], "void")


def symbol(key: str, signature: str, lanes: int = 1) -> str:
    return f"lngamma.{key}.{signature.partition('-')[0]}" + f".x{lanes}" * (lanes > 1)


def preparation(key: str, signature: str) -> Callable[[], int]:
    """What the scalar trampoline asks of Python, as a call that can be pickled into the user's cache."""
    owner, name = _FINDER
    return partial(getattr(importlib.import_module(owner), name), f"{key} {signature} 1")


def _shared(
    module: Module, name: str, parameters: Sequence[str], result: str, convention: str, attributes: str = ""
) -> Function:
    """All modules may define it, and the optimiser must not drop a variant before the vectoriser has seen it."""
    return Function(
        module, name, parameters, result, True, f"weak_odr {convention}", f"noinline willreturn {attributes}"
    )


def _call(f: Function, callee: Function, *arguments: Code) -> Code:
    return f.call(callee.name, callee.result, *arguments, how=f"call {f.target.point_convention}")


def _finder(module: Module) -> Function:
    """Fills a slot under the GIL, and returns what it holds, which is 0 after a failure.

    The exception is left for the caller's return to Python. A thread of `prange` has none, so there it is printed.
    """
    f = _shared(module, "lngamma.find", ["ptr", "ptr"], WORD, module.target.point_convention, "cold optnone")
    slot, label = f.parameters
    is_foreign = f.compare("eq", f.cast("ptrtoint", f.external("PyGILState_GetThisThreadState", "ptr"), WORD), 0)
    state = f.external("PyGILState_Ensure", "i32")

    def is_set(pointer: Code) -> Code:
        return f.compare("ne", f.cast("ptrtoint", pointer, WORD), 0)

    with f.when(f.binary("xor", is_set(f.external("PyErr_Occurred", "ptr")), 1)):
        owner, name = (module.data(text.encode() + b"\0") for text in _FINDER)
        with f.when(is_set(found := f.external("PyImport_ImportModule", "ptr", owner))):
            module.add(["declare ptr @PyObject_CallMethod(ptr, ptr, ptr, ...)"])
            one_string = module.data(b"s\0")
            address = f.value(
                "ptr", f"call ptr (ptr, ptr, ptr, ...) @PyObject_CallMethod({found}, {name}, {one_string}, {label})"
            )
            with f.when(is_set(address)):
                f.do(f"store atomic {f.external('PyLong_AsLongLong', WORD, address)}, {slot} release, align 8")
            for each in (address, found):
                f.external("Py_DecRef", "void", each)
        with f.when(f.binary("and", is_foreign, is_set(f.external("PyErr_Occurred", "ptr")))):
            f.external("PyErr_WriteUnraisable", "void", Code("ptr", "null"))
    f.external("PyGILState_Release", "void", state)
    return f.finish(f.value(WORD, f"load atomic {WORD}, {slot} acquire, align 8"))


def _address(f: Function, label: str) -> Code:
    slot = Code("ptr", f.name + ".slot")
    f.module.add([f"{slot.name} = internal global {WORD} 0, align 8"])
    known, finder = (
        f.value(WORD, f"load atomic {WORD}, {slot} acquire, align 8"),
        f.module.once("finder", lambda: _finder(f.module)),
    )
    text = f.module.data(label.encode() + b"\0")
    return f.either(f.compare("eq", known, 0), lambda: [_call(f, finder, slot, text)], lambda: [known])[0]


def _scalar(module: Module, key: str, signature: str, width: int) -> Function:
    name = symbol(key, signature)
    variant = f"_ZGV_LLVM_M{width}{'v' * signature.index('-')}_{name}({symbol(key, signature, width)})"
    convention, attribute = module.target.point_convention, f'"vector-function-abi-variant"="{variant}"' * (width > 1)
    f = _shared(module, name, *point_prototype(signature), convention, attribute)
    address, outputs = _address(f, f"{key} {signature} 1"), _parts(signature.partition(">")[2])

    def undefined() -> Code | None:
        if len(outputs) == 1:
            return constant(f.result, math.nan)
        for k, element in enumerate(outputs):
            f.store(constant(element, math.nan), f.parameters[-1], k, element)
        return None

    f.return_if(f.compare("eq", address, 0), undefined)
    return f.finish_by_jumping(f.cast("inttoptr", address, "ptr").name, convention)


def _variant(module: Module, key: str, signature: str, width: int, scalar: Function) -> None:
    element, count = scalar.result, len(scalar.parameters)
    kind = vector(element, width)
    f = _shared(module, symbol(key, signature, width), [*[kind] * count, vector("i1", width)], kind, "ccc")
    rows, active = f.variable(f"[{(count + 1) * ROW_BYTES} x i8]"), f.bit_mask(f.parameters[-1])
    f.return_if(f.compare("eq", active, 0), lambda: constant(element, IDLE_RESULT, width))
    *places, place = (f.offset(rows, k * ROW_BYTES, "i8") for k in range(count + 1))
    for argument, row in zip(f.parameters, places, strict=False):
        f.store(argument, row)
    f.store(constant(element, IDLE_RESULT, width), place)
    address = _address(f, f"{key} {signature} {width}")
    is_worthwhile = f.compare("ugt", f.intrinsic("ctpop", active), width // 4)  # fewer lanes are quicker one by one
    left = f.either(
        f.binary("and", f.compare("ne", address, 0), is_worthwhile),
        lambda: [f.call(f.cast("inttoptr", address, "ptr").name, "i32", rows, active)],
        lambda: [active],
    )

    def next_lane(state: list[Code]) -> list[Code]:
        lane = f.lowest_bit(state[0])
        value = _call(f, scalar, *(f.load(element, row, lane, element) for row in places))
        f.store(value, place, lane, element)
        return [f.binary("and", state[0], f.binary("sub", state[0], 1))]

    f.repeat(left, lambda state: f.compare("ne", state[0], 0), next_lane)
    f.finish(f.load(kind, place))


def source(key: str, signature: str, target: Target, width: int) -> str:
    """LLVM assembly for the function `symbol(key, signature)`, with a vector variant if the width is above 1."""
    module = Module(target)
    scalar = _scalar(module, key, signature, width)
    if width > 1:
        _variant(module, key, signature, width, scalar)
    return str(module)
