"""Calls at shutdown, in a subinterpreter and from C, and a loop that cannot be made."""

import importlib.util

import numpy as np
import pytest

from lngamma import _catalogue
from lngamma._compiler import ufuncs
from support import run_python

DESTRUCTOR = """
import os, lngamma
class Last:
    def __del__(self, gamma=lngamma.gamma, write=os.write):
        write(1, b"%r" % gamma([0.5] * 9).tolist()[0])
"""


def test_a_first_call_at_shutdown_with_an_empty_and_a_full_cache(tmp_path):
    for _ in range(2):
        assert run_python(DESTRUCTOR + "last = Last()", NUMBA_CACHE_DIR=tmp_path) == "1.772453850905516"


def test_a_later_call_after_our_modules_are_cleared():
    code = "lngamma.gamma(1.0); import sys; sys.last = Last(); sys.alive = list(sys.modules.values())"
    assert run_python(DESTRUCTOR + code, PYTHONMALLOC="debug") == "1.772453850905516"


@pytest.mark.skipif(not importlib.util.find_spec("_testcapi"), reason="this Python cannot start a subinterpreter")
@pytest.mark.parametrize("count", [1, 5000])  # NumPy releases the GIL for a long array
def test_a_first_call_in_a_subinterpreter(tmp_path, count):
    inner = f"import lngamma; print(lngamma.gamma([4.0] * {count})[-1], flush=True)"
    code = f"import _testcapi, os; _testcapi.run_in_subinterp({inner!r}); os._exit(0)"
    assert run_python(code, NUMBA_CACHE_DIR=tmp_path) == "6.0"


@pytest.mark.parametrize("size", [3, 20_000])
def test_out_is_untouched_if_the_loop_cannot_be_made(size):
    broken = ufuncs.make_ufunc("broken", _catalogue.Recipe("sums:missing", ("d->d",)))
    for dtype in (float, "f", complex, ">f8"):
        out = np.full(size, 7, dtype)
        with pytest.raises(AttributeError, match="missing"):
            broken(np.ones(size), out=out)
        assert np.all(out == 7)


def test_c_code_can_call_a_loop_from_the_ufuncs_table():
    code = """
import ctypes, numpy as np, lngamma
from lngamma._compiler.ufuncs import _Ufunc
fields, x = _Ufunc.from_address(id(lngamma.gamma)), np.array([4.0, 5.0])
loop, data = (ctypes.c_void_p.from_address(table).value for table in (fields.functions, fields.data))
words = [(ctypes.c_int64 * 2)(n, n) for n in (x.ctypes.data, 2, 8)]
ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 4)(loop)(*words, data)
print(x)"""
    assert run_python(code) == "[ 6. 24.]"
