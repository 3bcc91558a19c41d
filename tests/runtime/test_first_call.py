"""The first call is safe in any thread, beside any compile, and across a fork."""

import shutil

import pytest

from support import needs_posix, run_python

JIT_STILL_WORKS = "import numba; print(numba.njit(lambda x: lngamma.gamma(x))(5.0))"
SCENES = {
    "threads": """
from concurrent.futures import ThreadPoolExecutor
def first(_):
    import lngamma
    return lngamma.gamma(4.0)
assert list(ThreadPoolExecutor(8).map(first, range(8))) == [6] * 8
import lngamma
""",
    "threads that import numba meanwhile": """
from concurrent.futures import ThreadPoolExecutor
list(ThreadPoolExecutor(3).map(__import__, ["numba", "lngamma", "lngamma.quad"]))
import lngamma
""",
    "dask": """
import dask, lngamma, numba
assert dask.compute(*[dask.delayed(lambda x: lngamma.gamma(x))(3.0) for _ in range(8)]) == (2,) * 8
""",
    "mock": """
import numba, lngamma
from unittest import mock
for _ in range(2):
    with mock.patch("lngamma.gamma"):
        pass
""",
    "after Ctrl-C has left llvmlite's lock held": """
import signal, numba, lngamma
from llvmlite.binding import ffi
signal.alarm(60)
pending = [KeyboardInterrupt]
def interrupt():
    if pending:
        raise pending.pop()
ffi.register_lock_callback(lambda: None, interrupt)
try:
    ffi.lib.LLVMPY_GetVersionInfo()
except KeyboardInterrupt:
    assert lngamma.rgamma(3.0) == 0.5
""",
    "fork during a compile": """
import os, signal, threading, time, lngamma
thread = threading.Thread(target=lambda: lngamma.betaln(1j, 2))
thread.start()
time.sleep(0.2)
if not (child := os.fork()):
    signal.alarm(60)
    os._exit(int(lngamma.rgamma(3.0) != 0.5))
assert os.waitpid(child, 0)[1] == 0
""",
    "prange during a compile": """
import numba, lngamma, signal
signal.alarm(200)
@numba.njit(parallel=True)
def total(n):
    result = 0.0
    for k in numba.prange(n):
        result += lngamma.rgamma(3.0) if k == n - 1 else 0.0
    return result
def constant():
    pass
@numba.extending.overload(constant)
def _():
    value = total(100)
    return lambda: value
assert numba.njit(lambda: constant())() == 0.5
""",
}


@pytest.mark.parametrize("scene", [pytest.param(s, marks=[needs_posix] * ("signal" in SCENES[s])) for s in SCENES])
def test_first_use(scene, tmp_path):
    assert run_python(SCENES[scene] + JIT_STILL_WORKS, NUMBA_CACHE_DIR=tmp_path, NUMBA_NUM_THREADS=2) == "24.0"


@needs_posix
@pytest.mark.slow
def test_cached_prange_code_first_needs_its_loop_while_numba_compiles(tmp_path):
    (tmp_path / "user.py").write_text("""
import numba, lngamma
@numba.njit(parallel=True, cache=True)
def total(n):
    result = 0.0
    for k in numba.prange(n):
        result += lngamma.rgamma(3.0) if k == n - 1 else 0.0
    return result
""")
    start = f"import signal, sys; signal.alarm(60); sys.path.insert(0, {str(tmp_path)!r}); import user\n"
    settings = {"NUMBA_CACHE_DIR": tmp_path / "cache", "NUMBA_NUM_THREADS": 2}
    assert run_python(start + "print(user.total(100))", **settings) == "0.5"
    shutil.rmtree(tmp_path / "cache" / "lngamma")
    locked = """
from numba.core.compiler_lock import global_compiler_lock
with global_compiler_lock:
    print(user.total(100), len(user.total.stats.cache_hits))
"""
    assert run_python(start + locked, **settings) == "0.5 1"


@pytest.mark.slow
def test_every_function_runs_in_a_thread_with_a_small_stack(tmp_path):
    code = """
import sys, threading, numpy as np, lngamma
sys.path.insert(0, "tests")
from support import mixed_points
functions = [getattr(m, name) for m in (lngamma, lngamma.sums, lngamma.quad) for name in m.__all__]
done = []
def work():
    for function in (f for f in functions if isinstance(f, np.ufunc)):
        for codes in (s.partition("-")[0] for s in function.types if "f" not in s.lower()):
            arguments = [mixed_points(700, k, code == "D") for k, code in enumerate(codes)]
            function(*arguments), function(*(a[:3] for a in arguments))
    done.append(lngamma.quad.DoubleDouble([1j] * 9) / 3)
threading.stack_size(128 * 1024)
thread = threading.Thread(target=work)
thread.start()
thread.join()
print(len(done), threading.stack_size())
"""
    assert run_python(code) == "1 131072"
    only_one = code.replace("def work():", "functions = [lngamma.betaln]\ndef work():")  # the longest to compile
    assert run_python(only_one, NUMBA_CACHE_DIR=tmp_path) == "1 131072"


@pytest.mark.parametrize("name", ["quad", "sums"])
def test_a_thread_imports_a_submodule_while_another_is_in_the_package(name):
    code = f"""
import importlib.machinery, sys, threading, time
from concurrent.futures import ThreadPoolExecutor
inside = threading.Event()
def create_module(self, spec):
    if spec.name == "lngamma":
        inside.set(), time.sleep(0.5)
importlib.machinery.SourceFileLoader.create_module = create_module
with ThreadPoolExecutor(2) as pool:
    package = pool.submit(importlib.import_module, "lngamma")
    inside.wait()
    module = pool.submit(importlib.import_module, "lngamma.{name}")
print(package.result().{name} is module.result() is sys.modules["lngamma.{name}"])
"""
    assert run_python(code) == "True"
