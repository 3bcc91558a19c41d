"""Real `numpy.ufunc` objects around compiled loops, made through NumPy's C API without a C compiler."""

from __future__ import annotations

import ctypes
import importlib
from typing import Any

import numpy as np

from .cache import loop_address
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


def make_ufunc(name: str, recipe: Recipe, doc: str = "") -> np.ufunc:
    constructor, count = _constructor(), len(recipe.signatures)
    loops = (ctypes.c_void_p * count)(*[loop_address(recipe)] * count)
    data = (ctypes.c_void_p * count)(*range(count))
    codes = bytes(np.dtype(code).num for signature in recipe.signatures for code in signature.replace("->", ""))
    arguments = loops, data, codes, count, *recipe.arity, _NO_IDENTITY, name.encode(), doc.encode(), 0
    _kept.append(arguments)
    ufunc: np.ufunc = constructor(*arguments)
    return ufunc
