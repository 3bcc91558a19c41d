"""What a call puts into a user's numba module, and that it never needs Python while it runs."""

import re
import shutil
from collections import defaultdict

import numba
import numpy as np
import pytest
from numba.core.codegen import CPUCodeLibrary

import lngamma
from support import needs_linux, needs_posix, run_python

X = np.array([0.25, 0.5])
FORMS = {
    (lngamma.sums.phi, lngamma.sums.phi_prime): lambda f: [
        lambda x: f(x),
        lambda x: f(x + 1j),
        lambda x: f(x[0]),
        lambda x: f(x[0], out=None),
        lambda x: f([x[0]]),
        lambda x: f((x[0], 1)),
        lambda x: f(x, x.copy()),
        lambda x: f(x, x.astype(np.float32)),
        lambda x: apply(f, x),
    ],
    (lngamma.beta, lngamma.poch): lambda f: [lambda x: f(x, 2), lambda x: f([x[0]], x, x.copy())],
    (lngamma.betainc, lngamma.betaincc): lambda f: [lambda x: f(x, 2, x), lambda x: f([x[0]], x, x, x.copy())],
    (lngamma.quad.loggamma_pair, lngamma.quad.logbarnesg_pair): lambda f: [lambda x: f(x, x), lambda x: f(x[0], 0.0)],
}


@numba.njit
def apply(f, x):
    return f(x)


@pytest.mark.slow
def test_each_symbol_has_one_meaning(monkeypatch):
    """Reads all that numba compiles, before it is inlined. Counters and addresses do not tell two symbols apart."""
    meanings, add = defaultdict(set), CPUCodeLibrary.add_llvm_module

    def without_counters(text):
        return re.sub(r"B\d+v\d+|(?<=pickledata\.)\d+|0x[0-9a-f]+", "", text)

    def record(library, module):
        for function in module.functions:
            if not function.is_declaration:
                callees = re.findall(r'@"?([\w.]*lngamma[\w.]*)', str(function))
                meanings[without_counters(function.name)].add(frozenset(map(without_counters, callees)))
        add(library, module)

    monkeypatch.setattr(CPUCodeLibrary, "add_llvm_module", record)
    for twins, forms in FORMS.items():
        for f in twins:
            for k, caller in enumerate(forms(f)):
                caller.__qualname__ = f"{f.__name__}_{k}"
                np.testing.assert_equal(numba.njit(caller)(X), caller(X) if k != 8 else f(X))
    assert sum("lngamma" in symbol for symbol in meanings) > 50
    assert [symbol for symbol, found in meanings.items() if len(found) > 1] == []


def test_the_code_of_a_call_does_not_use_python():
    @numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)
    def caller(x):
        return lngamma.gammaln(x[0]) + lngamma.loggamma(x[0] + 1j) + lngamma.gammaln(x, x)[0]

    caller.compile("f8[::1],")
    declared = re.findall(r"declare .*@([\w.]+)\(", "".join(caller.inspect_llvm().values()))
    assert {"lngamma.code.gammaln.d.d.0", "lngamma.code.gammaln.d.d.1"} <= set(declared)
    assert [name for name in declared if re.match("_?Py|numba_(gil|unpickle)", name)] == []


INTERRUPTED = """
import math, os, signal, threading, time, numba, numpy as np
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits SIG_IGN
from lngamma import gammaln
@numba.njit(nogil=True, cache=True)
def work(x, steps):
    total = 0.0
    for i in range(steps):
        total += math.sin(i)
    if steps:
        for i in range(len(x)):
            x[i] = gammaln(x[i])
        gammaln(x, x)
    return total
def interrupted(delay, *arguments):
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        work(*arguments), time.sleep(60)
    except KeyboardInterrupt:
        return True
"""


@needs_posix
def test_an_interrupt_before_the_first_call_or_during_the_load_loses_no_value(tmp_path):
    (tmp_path / "user.py").write_text(INTERRUPTED)
    call = "x = np.full(19, 5.0); print(interrupted(0.05, x, 3 * 10**7), (x == gammaln(gammaln(5.0))).all())"
    settings = {"cwd": tmp_path, "NUMBA_CACHE_DIR": tmp_path / "cache"}
    assert run_python(f"from user import *; work(np.ones(1), 0); {call}", **settings) == "True True"
    shutil.rmtree(tmp_path / "cache" / "lngamma")
    in_the_load = """
from user import *
from lngamma._compiler import loading
compile = loading.stored_code
def with_a_signal(*arguments):
    loading.stored_code = compile
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    return compile(*arguments)
loading.stored_code = with_a_signal
try:
    work(np.ones(1), 0)
except KeyboardInterrupt:
    work(np.ones(1), 0)
    print(len(work.stats.cache_hits))
"""
    assert run_python(in_the_load + call, **settings).split() == ["1", "True", "True"]


@needs_linux
def test_a_cfunc_on_a_foreign_thread_while_the_gil_is_held(tmp_path):
    (tmp_path / "user.py").write_text("""
import ctypes, signal, numba, lngamma
signal.alarm(120)
@numba.cfunc("intp(intp)", cache=True)
def f(n):
    return round(lngamma.gamma(n + 0.0) + lngamma.rgamma([n - 4.0])[0])
libc, thread, result = ctypes.PyDLL(None), ctypes.c_ulong(), ctypes.c_long()
libc.pthread_create(ctypes.byref(thread), None, ctypes.c_void_p(f.address), ctypes.c_long(5))
libc.pthread_join(thread, ctypes.byref(result))
print(result.value, f.cache_hits)
""")
    assert [run_python("import user", tmp_path) for _ in range(2)] == ["25 0", "25 1"]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="numba.pycc needs a C compiler")
def test_an_extension_from_pycc_has_its_own_copy(tmp_path):
    build = """
import numba, numpy as np, lngamma
from numba.pycc import CC
extension, helper = CC("extension"), numba.njit(lambda x: lngamma.digamma(x))
extension.output_dir = "."
def f(x):
    return lngamma.gammaln(x) + helper(x[0]) + lngamma.loggamma(x[0] + 1j).imag
extension.export("f", "f8[:](f8[:])")(f)
extension.compile()
print(f(np.linspace(-3.3, 30, 20)).tolist())
"""
    use = "import sys, extension, numpy as np; sys.modules['lngamma'] = None\n"
    assert run_python(build, tmp_path) == run_python(
        use + "print(extension.f(np.linspace(-3.3, 30, 20)).tolist())", tmp_path
    )
