"""Real `numpy.ufunc` objects whose loops are compiled when first called, made through NumPy's C API."""

from __future__ import annotations

import ctypes
import importlib
from functools import cache, partial
from typing import Any

import numpy as np

from . import machine
from .loading import loop_address
from .recipe import Recipe

KNOWN_ABI = 0x02000000  # NumPy 2; the order of an API table is fixed within one ABI version
_FROM_FUNC_AND_DATA = 1  # the slot of PyUFunc_FromFuncAndData; slot 0 holds the ufunc type
_NO_IDENTITY = -1
_kept: list[Any] = []  # NumPy keeps the pointers that it is given, without copying


def _api_table(name: str) -> Any:
    capsule = getattr(importlib.import_module("numpy._core._multiarray_umath"), name, None)
    arguments = ctypes.py_object, ctypes.c_char_p
    if not ctypes.PYFUNCTYPE(ctypes.c_int, *arguments)(("PyCapsule_IsValid", ctypes.pythonapi))(capsule, None):
        raise _unexpected(f"{name} is missing or is not a capsule")
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, *arguments)(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, None)
    return ctypes.cast(pointer, ctypes.POINTER(ctypes.c_void_p))


def _unexpected(detail: str) -> RuntimeError:
    return RuntimeError(f"the C API of NumPy {np.__version__} is not as lngamma expects ({detail}); use NumPy 2.x")


def _constructor() -> Any:
    """PyUFunc_FromFuncAndData. Nothing in a table is called until a type object in it is recognised."""
    arrays, ufuncs = _api_table("_ARRAY_API"), _api_table("_UFUNC_API")
    if ufuncs[0] != id(np.ufunc) or not ufuncs[_FROM_FUNC_AND_DATA] or arrays[2] != id(np.ndarray):
        raise _unexpected("its tables have another layout")
    if (abi := ctypes.PYFUNCTYPE(ctypes.c_uint)(arrays[0])()) != KNOWN_ABI:
        raise _unexpected(f"its ABI version is {abi:#x}")
    address, text, number = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int
    prototype = ctypes.PYFUNCTYPE(ctypes.py_object, address, address, text, *[number] * 4, text, text, number)
    return prototype(ufuncs[_FROM_FUNC_AND_DATA])


class _Slot(ctypes.Structure):
    """A loop's address once it is known, and the Python function that finds it."""

    _fields_ = (("address", ctypes.c_void_p), ("fill", ctypes.py_object))


# Every signature's loop is this one, with its slot as data. It is machine code because a ctypes
# callback would swallow exceptions. NumPy raises the one that `fill` leaves, such as a TableError.
_TRAMPOLINE = """
define void @{entry}(ptr %arrays, ptr %sizes, ptr %steps, ptr %slot) nounwind {{
start:
  %known = load volatile ptr, ptr %slot
  %is_new = icmp eq ptr %known, null
  br i1 %is_new, label %python, label %run
python:
  %state = call i32 {PyGILState_Ensure}()
  %error = call ptr {PyErr_Occurred}()
  %is_clear = icmp eq ptr %error, null
  br i1 %is_clear, label %ask, label %asked
ask:
  %field = getelementptr ptr, ptr %slot, i64 1
  %fill = load ptr, ptr %field
  %none = call ptr {PyObject_CallNoArgs}(ptr %fill)
  call void {Py_DecRef}(ptr %none)
  br label %asked
asked:
  call void {PyGILState_Release}(i32 %state)
  %found = load volatile ptr, ptr %slot
  %has_failed = icmp eq ptr %found, null
  br i1 %has_failed, label %done, label %run
run:
  %loop = phi ptr [%known, %start], [%found, %asked]
  call void %loop(ptr %arrays, ptr %sizes, ptr %steps, ptr null)
  br label %done
done:
  ret void
}}
"""


@cache
def _trampoline() -> int:
    names = "PyGILState_Ensure", "PyGILState_Release", "PyErr_Occurred", "PyObject_CallNoArgs", "Py_DecRef"
    addresses = {name: ctypes.cast(ctypes.pythonapi[name], ctypes.c_void_p).value for name in names}
    pointers = {name: f"inttoptr (i64 {address} to ptr)" for name, address in addresses.items()}
    return machine.load(machine.object_code(_TRAMPOLINE.format(entry=machine.ENTRY, **pointers), optimised=False))


def _fill(slot: _Slot, recipe: Recipe, signature: str) -> None:
    slot.address = loop_address(recipe, signature)


def make_ufunc(name: str, recipe: Recipe, doc: str = "") -> np.ufunc:
    constructor, count = _constructor(), len(recipe.signatures)
    slots = [_Slot() for _ in recipe.signatures]
    for slot, signature in zip(slots, recipe.signatures, strict=True):
        slot.fill = partial(_fill, slot, recipe, signature)
    loops = (ctypes.c_void_p * count)(*[_trampoline()] * count)
    data = (ctypes.c_void_p * count)(*map(ctypes.addressof, slots))
    codes = bytes(np.dtype(code).num for signature in recipe.signatures for code in signature.replace("->", ""))
    arguments = loops, data, codes, count, *recipe.arity, _NO_IDENTITY, name.encode(), doc.encode(), 0
    _kept.append((arguments, slots))
    ufunc: np.ufunc = constructor(*arguments)
    return ufunc
