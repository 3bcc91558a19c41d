"""Real `numpy.ufunc` objects whose loops are compiled when first called, made through NumPy's C API."""

from __future__ import annotations

import ctypes
import importlib
from functools import cache, partial
from typing import Any

import numpy as np

from . import machine, numpy_hooks
from .loading import loop_address
from .recipe import Recipe

KNOWN_ABI = 0x02000000  # NumPy 2; the order of an API table is fixed within one ABI version
_FROM_FUNC_AND_DATA, _ADD_LOOP_FROM_SPEC = 1, 43  # slots of the ufuncs' table; slot 0 holds the ufunc type
_NO_IDENTITY, _NO_CASTING, _GET_LOOP = -1, 0, 3
_NO_FLOATING_POINT_ERRORS = 2  # a loop leaves the flags as they were, so NumPy need not look
_POINTER, _TEXT, _INT = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int


def _api_table(name: str) -> Any:
    capsule = getattr(importlib.import_module("numpy._core._multiarray_umath"), name, None)
    arguments = ctypes.py_object, ctypes.c_char_p
    if not ctypes.PYFUNCTYPE(ctypes.c_int, *arguments)(("PyCapsule_IsValid", ctypes.pythonapi))(capsule, None):
        raise _unexpected(f"{name} is missing or is not a capsule")
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, *arguments)(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, None)
    return ctypes.cast(pointer, ctypes.POINTER(ctypes.c_void_p))


def _unexpected(detail: str) -> RuntimeError:
    return RuntimeError(f"the C API of NumPy {np.__version__} is not as lngamma expects ({detail}); use NumPy 2.x")


def _functions() -> tuple[Any, Any]:
    """PyUFunc_FromFuncAndData and PyUFunc_AddLoopFromSpec. No table is used until a type object in it is recognised."""
    arrays, ufuncs = _api_table("_ARRAY_API"), _api_table("_UFUNC_API")
    if ufuncs[0] != id(np.ufunc) or not ufuncs[_FROM_FUNC_AND_DATA] or arrays[2] != id(np.ndarray):
        raise _unexpected("its tables have another layout")
    if (abi := ctypes.PYFUNCTYPE(ctypes.c_uint)(arrays[0])()) != KNOWN_ABI:
        raise _unexpected(f"its ABI version is {abi:#x}")
    create = ctypes.PYFUNCTYPE(ctypes.py_object, _POINTER, _POINTER, _TEXT, *[_INT] * 4, _TEXT, _TEXT, _INT)
    add_loop = ctypes.PYFUNCTYPE(_INT, ctypes.py_object, _POINTER)
    return create(ufuncs[_FROM_FUNC_AND_DATA]), add_loop(ufuncs[_ADD_LOOP_FROM_SPEC])


class _Ufunc(ctypes.Structure):
    """The start of PyUFuncObject, which numpy/ufuncobject.h declares."""

    _fields_ = (
        ("head", ctypes.c_char * object.__basicsize__),
        *((name, _INT) for name in ("nin", "nout", "nargs", "identity")),
        *((name, _POINTER) for name in ("functions", "data")),
        ("ntypes", _INT),
    )


class _Spec(ctypes.Structure):
    """PyArrayMethod_Spec."""

    _fields_ = (
        ("name", _TEXT),
        *((name, _INT) for name in ("nin", "nout", "casting", "flags")),
        *((name, _POINTER) for name in ("dtypes", "slots")),
    )


@cache
def _hooks() -> numpy_hooks.Hooks:
    return numpy_hooks.compiled(_Ufunc.data.offset, _NO_FLOATING_POINT_ERRORS)


def _fill(slot: numpy_hooks.Slot, recipe: Recipe, signature: str) -> None:
    slot.address = loop_address(recipe, signature)


def _array(*addresses: int) -> int:
    array = (_POINTER * len(addresses))(*addresses)
    machine.keep_forever(array)
    return ctypes.addressof(array)


def make_ufunc(name: str, recipe: Recipe, doc: str = "") -> np.ufunc:
    """Each signature is an array method, so that its loop is found while NumPy still holds the GIL.

    An old-style loop would have to take the GIL itself, which hangs in a subinterpreter, and could fail only after
    NumPy had begun to write to `out`. The old-style table is still filled in, as it decides how types are promoted.
    """
    (create, add_loop), count = _functions(), len(recipe.signatures)
    slots = [numpy_hooks.Slot(free=_hooks().free, clone=_hooks().clone) for _ in recipe.signatures]
    loops, data = _array(*[_hooks().old_style] * count), _array(*map(ctypes.addressof, slots))
    dtypes = [[np.dtype(code) for code in signature.replace("->", "")] for signature in recipe.signatures]
    codes = bytes(dtype.num for row in dtypes for dtype in row)
    arguments = loops, data, codes, 0, *recipe.arity, _NO_IDENTITY, name.encode(), doc.encode(), 0
    machine.keep_forever(arguments, slots)  # NumPy keeps the pointers that it is given, without copying
    ufunc: np.ufunc = create(*arguments)
    fields = _Ufunc.from_address(id(ufunc))
    if (fields.nin, fields.nout, fields.functions, fields.data, fields.ntypes) != (*recipe.arity, loops, data, 0):
        raise _unexpected("its ufuncs have another layout")
    for place, (slot, signature) in enumerate(zip(slots, recipe.signatures, strict=True)):
        slot.fill = partial(_fill, slot, recipe, signature)
        classes, methods = _array(*map(id, map(type, dtypes[place]))), _array(_GET_LOOP, _hooks().getters[place], 0, 0)
        spec = _Spec(name.encode(), *recipe.arity, _NO_CASTING, _NO_FLOATING_POINT_ERRORS, classes, methods)
        add_loop(ufunc, ctypes.addressof(spec))
    fields.ntypes = count
    return ufunc
