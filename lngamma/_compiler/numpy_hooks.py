"""The few functions through which NumPy reaches every loop.

They are machine code, as a ctypes callback would be slow and would swallow exceptions. NumPy raises the one that a
slot's `fill` leaves, such as a TableError.
"""

from __future__ import annotations

import ctypes
from typing import NamedTuple

from . import machine
from .assembly import WORD, Code, Function, Module, constant

MOST_SIGNATURES = 4
_NULL = Code("ptr", "null")


class Slot(ctypes.Structure):
    """NumPy's NpyAuxData, followed by a loop's address once it is known, and the Python function that finds it."""

    _fields_ = (
        ("free", ctypes.c_void_p),
        ("clone", ctypes.c_void_p),
        ("reserved", ctypes.c_void_p * 2),
        ("address", ctypes.c_void_p),
        ("fill", ctypes.py_object),
    )


class Hooks(NamedTuple):
    free: int
    clone: int
    old_style: int  # for C code that takes a loop from the ufunc's table
    getters: list[int]  # `get_loop`, for a ufunc's first signature, its second, ...


def _python(f: Function, name: str, result: str, *arguments: Code) -> Code:
    address = ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value
    return f.call(f"inttoptr ({WORD} {address} to ptr)", result, *arguments)


def _is_filled(f: Function, slot: Code) -> Code:
    return f.compare("ne", f.load(WORD, slot, Slot.address.offset, "i8"), 0)


def _fill(f: Function, slot: Code) -> None:
    returned = _python(f, "PyObject_CallNoArgs", "ptr", f.load("ptr", slot, Slot.fill.offset, "i8"))
    _python(f, "Py_DecRef", "void", returned)


def _run(f: Function) -> None:
    *operands, slot = f.parameters[-4:]
    f.call(f.load("ptr", slot, Slot.address.offset, "i8").name, "void", *operands, _NULL)


def _old_style(module: Module) -> None:
    f = Function(module, "old_style", ["ptr"] * 4, public=True)
    slot = f.parameters[-1]
    with f.when(f.binary("xor", _is_filled(f, slot), 1)):
        state = _python(f, "PyGILState_Ensure", "i32")
        with f.when(f.compare("eq", _python(f, "PyErr_Occurred", WORD), 0)):
            _fill(f, slot)
        _python(f, "PyGILState_Release", "void", state)
    with f.when(_is_filled(f, slot)):
        _run(f)
    f.finish()


def _getter(module: Module, place: int, data_offset: int, flags: int, strided: Function) -> None:
    """The context starts with the ufunc, whose `data` has a slot for each signature."""
    f = Function(module, f"get_loop_{place}", ["ptr", "i32", "i32", *["ptr"] * 4], "i32", public=True)
    context, *_, found_loop, found_data, found_flags = f.parameters
    slot = f.load("ptr", f.load("ptr", f.load("ptr", context), data_offset, "i8"), place)
    with f.when(f.binary("xor", _is_filled(f, slot), 1)):
        _fill(f, slot)
    f.store(Code("ptr", strided.name), found_loop)
    f.store(slot, found_data)
    f.store(constant("i32", flags), found_flags)
    f.finish(f.select(_is_filled(f, slot), constant("i32", 0), constant("i32", -1)))


def source(data_offset: int, flags: int) -> str:
    module = Module(machine.target())
    Function(module, "keep", ["ptr"], public=True).finish()
    (clone_slot := Function(module, "clone_slot", ["ptr"], "ptr", public=True)).finish(clone_slot.parameters[0])
    _old_style(module)
    _run(strided := Function(module, "strided", ["ptr"] * 5, "i32"))
    strided.finish(constant("i32", 0))
    for place in range(MOST_SIGNATURES):
        _getter(module, place, data_offset, flags, strided)
    return str(module)


def compiled(data_offset: int, flags: int) -> Hooks:
    """`data_offset` is that of a ufunc's field `data`, and `flags` are the loops'."""
    getters = (f"get_loop_{place}" for place in range(MOST_SIGNATURES))
    code = machine.object_code(source(data_offset, flags), optimised=False)
    free, clone, old_style, *addresses = machine.load_named(code, "keep", "clone_slot", "old_style", *getters)
    return Hooks(free, clone, old_style, addresses)
