"""Calls on single numbers in a user's numba loops, which LLVM may vectorise."""

import ctypes
import ctypes.util
import re
import shutil
import struct
from contextlib import contextmanager
from functools import cache

import numba
import numpy as np
import pytest
from llvmlite.binding import llvm_version_info

import lngamma
from lngamma import betaln, gammaln
from lngamma._compiler import machine
from support import (
    COMPLEX,
    FAMILY,
    NAMES,
    ROOT,
    arguments_for,
    assert_same_bits,
    needs_x86_linux,
    ordinary_arguments,
    run_python,
    start_python,
)

HAS_VECTORS = machine.target().is_arm or "+avx2" in machine.target().features
WIDENS_STRUCTURES = llvm_version_info >= (22,)
SPREAD = ["gammaln", "gamma", "barnesg", "poch", "betaln", "digamma_difference", "gammaincc", "log_betainc"]
COMPLEX_SPREAD = ["loggamma", "polygamma"]
every_signature = pytest.mark.parametrize(
    ("name", "code"),
    [
        pytest.param(name, code, marks=[pytest.mark.slow] * (name not in (SPREAD if code in "df" else COMPLEX_SPREAD)))
        for name in NAMES
        for code in "df" + "D" * (name in COMPLEX) + "F" * (name in (*COMPLEX_SPREAD, "gamma", "multigammaln"))
    ],
)
X = np.random.default_rng(0).uniform(-3, 300, 1000)


def assert_vectorised(dispatcher, name=r"\w+", is_complex=False):
    """A function of the user's, and not only our trampoline, calls the vector variant."""
    code = "".join(dispatcher.inspect_llvm().values())
    if HAS_VECTORS and (WIDENS_STRUCTURES or not is_complex):
        assert re.search(rf"call .*<\d x \w+>.* @lngamma\.call\.{name}\.\w+\.x\d\(", code)


@cache
def loops(name):
    """One loop that stores each value, and one that does so under a condition, both without allocation."""
    f = FAMILY[name]
    value = numba.njit(
        [lambda a, i: f(a[0][i]), lambda a, i: f(a[0][i], a[1][i]), lambda a, i: f(a[0][i], a[1][i], a[2][i])][
            f.nin - 1
        ],
        inline="always",
    )

    def stored(out, arguments, wanted):
        for i in range(len(out)):
            if wanted[i]:
                out[i] = value(arguments, i)

    return numba.njit(stored), numba.njit(lambda arguments, i: value(arguments, i))


def complex_points(name, code):
    """Also of every moderate size in each part, where a quiet part takes them."""
    rng, arguments = np.random.default_rng(0), []
    for mixed in arguments_for(name, 900, True):
        parts = rng.choice([-1, 0, 1, 1], 1800) * 2 ** rng.uniform(-62, 62, 1800)
        moderate = np.where(rng.random(1800) < 0.5, parts, rng.uniform(-14, 14, 1800)).view(complex)
        with np.errstate(all="ignore"):
            is_order = mixed.dtype.kind == "f"
            arguments.append(np.r_[mixed, mixed if is_order else moderate].astype(code.lower() if is_order else code))
    return tuple(arguments)


def points(name, code):
    if code.isupper():
        return complex_points(name, code)
    with np.errstate(all="ignore"):
        both = zip(ordinary_arguments(name, 40), arguments_for(name, 600, False), strict=True)
        arguments = tuple(np.concatenate(pair).astype(code) for pair in both)
    arguments[-1].view(f"u{arguments[0].itemsize}")[-3] = {"d": 0x7FF0000000000001, "f": 0x7F800001}[code]  # signalling
    return arguments


@contextmanager
def control_register(value):
    """Sets x86's MXCSR, and afterwards checks that no bit but "inexact" has changed."""
    libm, saved, changed = ctypes.CDLL(ctypes.util.find_library("m")), *(ctypes.create_string_buffer(32) for _ in "ab")
    libm.fegetenv(saved)
    libm.fesetenv(saved.raw[:28] + struct.pack("I", value))
    try:
        yield
        libm.fegetenv(changed)
    finally:
        libm.fesetenv(saved)
    assert hex(struct.unpack("I", changed.raw[28:])[0] & ~0x20) == hex(value)


@every_signature
def test_a_loop_is_vectorised_and_has_the_arrays_bits(name, code):
    (stored, one), arguments = loops(name), points(name, code)
    expected, rng = FAMILY[name](*arguments), np.random.default_rng(0)
    for fraction in (1, 0.6, 0.1):
        out, wanted = np.full_like(expected, 7), rng.random(len(expected)) < fraction
        stored(out, arguments, wanted)
        assert_same_bits(out, np.where(wanted, expected, 7))
    assert_vectorised(stored, name, code.isupper())
    assert_same_bits(np.array([one(arguments, i) for i in range(len(expected))], code), expected)


@needs_x86_linux
@every_signature
def test_a_loop_ignores_and_keeps_the_floating_point_environment(name, code):
    (stored, _), arguments = loops(name), points(name, code)
    expected = FAMILY[name](*arguments)
    out, every = np.empty_like(expected), np.ones(len(expected), bool)
    stored(out, arguments, every)
    short = [(out[k : k + 1], tuple(a[k : k + 1] for a in arguments), every) for k in range(len(out))]
    # The default; flush-to-zero with denormals-are-zero; the three directed roundings; traps on all but "inexact".
    for mode in (0x1F80, 0x9FC0, 0x3F80, 0x5F80, 0x7F80, 0x1000):
        for calls in ([(out, arguments, every)], short):
            out[:] = 7
            with control_register(mode):
                for call in calls:
                    stored(*call)
            assert_same_bits(out, expected)


@pytest.mark.parametrize("dtype", ["i8", "i4", "u1", "?"])
def test_integer_arguments(dtype):
    counts, out = (X.clip(0) % 100).astype(dtype), np.empty(len(X))
    stored = numba.njit(loops("gammaln")[0].py_func)
    stored(out, (counts,), np.ones(len(X), bool))
    assert_same_bits(out, gammaln(counts).astype(float))
    assert_vectorised(stored)


def test_inner_loops_through_a_helper_and_a_fastmath_sum():
    term = numba.njit(lambda k, r: gammaln(k + r) - betaln(r, 2.0))

    @numba.njit(fastmath=True)
    def sums(k, shapes, out):
        for j in range(len(shapes)):
            total = 0.0
            for i in range(len(k)):
                total += term(k[i], shapes[j])
            out[j] = total

    sums(k := np.arange(77), shapes := np.array([0.3, 2.0, 900.0]), out := np.empty(3))
    np.testing.assert_allclose(out, (gammaln(k + shapes[:, None]) - betaln(shapes[:, None], 2.0)).sum(1), rtol=1e-14)
    assert_vectorised(sums, "gammaln")


def test_prange():
    @numba.njit(parallel=True)
    def stored(x):
        out = np.empty_like(x)
        for i in numba.prange(len(x)):
            out[i] = gammaln(x[i])
        return out

    assert_same_bits(stored(X), gammaln(X))
    assert_vectorised(stored)


def test_a_users_ufunc_does_not_warn():
    """The vectorised kernel does its own arithmetic in the lanes that its condition has switched off, too."""
    guarded = numba.vectorize(["f8(f8)"])(lambda k: 1 / gammaln(k) - gammaln(k + 1) if k > 2.5 else -1.0)
    plain = numba.vectorize(["f4(f4)", "f8(f8)"])(lambda x: lngamma.gamma(x))
    x = np.rint(X / 30) * 20
    with np.errstate(all="ignore"):
        expected = np.where(x > 2.5, 1 / gammaln(x) - gammaln(x + 1), -1)
    with np.errstate(all="raise"):
        assert_same_bits(guarded(x), expected)
        for arguments in (points("gamma", "d"), points("gamma", "f")):
            assert_same_bits(plain(*arguments), lngamma.gamma(*arguments))


def test_without_numbas_runtime_and_as_a_c_callback():
    def mixed(x):
        return (
            gammaln(x)
            + lngamma.betainc(2, x, 0.25)
            + lngamma.loggamma(x + 1j).imag
            + lngamma.quad.loggamma_pair(x, 0.0)[1]
        )

    assert numba.njit(mixed, _nrt=False)(3.5) == mixed(3.5) == numba.cfunc("f8(f8)")(mixed).ctypes(3.5)


USER = """
import numba, numpy as np, lngamma
@numba.njit(cache=True)
def term(x):
    return lngamma.sums.phi(x)
@numba.njit(cache=True, nogil=True)
def stored(x):
    out = np.empty_like(x)
    for i in range(len(x)):
        out[i] = term(x[i])
    return out
@numba.vectorize(["f8(f8)"], cache=True)
def ufunc(x):
    return lngamma.sums.phi(x)
x = np.linspace(1, 9, 203)
"""
IN_THREADS = """
import threading, warnings
warnings.simplefilter("error")
from user import *
stored.compile("f8[::1],")
threading.stack_size(128 * 1024)
barrier, found = threading.Barrier(6), []
threads = [threading.Thread(target=lambda: (barrier.wait(), found.append(stored(x)))) for _ in range(6)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
print(np.array_equal([*found, ufunc(x)], [lngamma.sums.phi(x)] * 7), len(stored.stats.cache_hits), found[0][0] > 0)
"""


def test_cached_loops_start_in_many_small_threads_on_an_empty_cache_and_after_an_upgrade(installation):
    (installation / "user.py").write_text(USER)
    assert run_python(IN_THREADS, installation) == "True 0 False"
    shutil.rmtree(installation / "lngamma" / "__pycache__")
    assert run_python(IN_THREADS, installation) == "True 1 False"
    assert len(list(installation.rglob("*.jit"))) == 2 + HAS_VECTORS
    with (installation / "lngamma" / "_functions" / "sums.py").open("a") as source:
        source.write("\nphi = lambda z: z + z\n")
    assert run_python(IN_THREADS, installation) == "True 1 True"


def test_a_damaged_table_is_an_exception_in_new_and_in_cached_code(installation):
    (installation / "user.py").write_text(USER)
    run_python(code := "from user import *; stored(x); print('no error')", installation)
    (installation / "data" / "gamma-kernel-double.json").unlink()
    for _ in ("cached", "new"):
        out, error = start_python(code, installation).communicate()
        assert not out and error.count("TableError: the table") == 1
        shutil.rmtree(installation / "__pycache__")


@pytest.mark.parametrize("load", ["term.compile('f8,')", "stored.compile('f8[::1],')"])
def test_a_damaged_table_raises_before_cached_code_runs(installation, load):
    (installation / "user.py").write_text(USER.replace('["f8(f8)"], ', ""))
    run_python(f"from user import *; {load}", installation)
    (installation / "data" / "gamma-kernel-double.json").unlink()
    _, error = start_python(f"from user import *; {load}", installation).communicate()
    assert error.splitlines()[-1].partition(":")[0].endswith("TableError")


OTHER_SETTINGS = """
import sys; sys.path[:0] = "tests", "tests/runtime"
from test_scalar_loops import *
for name, code in ("gammaln", "d"), ("gamma", "f"), ("betaln", "d"), ("loggamma", "D"), ("betainc", "d"):
    (stored, _), arguments = loops(name), points(name, code)
    stored(out := np.empty_like(arguments[0]), arguments, np.ones(len(out), bool))
    assert_same_bits(out, FAMILY[name](*arguments))
print(set(re.findall(r"call .*@lngamma.call.betainc.ddd.x(.)[(]", "".join(stored.inspect_llvm().values()))))
"""


@pytest.mark.slow
@pytest.mark.skipif("+avx2" not in machine.target().features, reason="runs x86 code")
@pytest.mark.parametrize(
    ("settings", "widths"),
    [
        ({"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}, "{'4'}"),
        ({"NUMBA_CPU_NAME": "generic"}, "set()"),
        ({"NUMBA_LOOP_VECTORIZE": 0}, "set()"),
        ({"NUMBA_OPT": 0}, "set()"),
    ],
    ids=str,
)
def test_other_processors_and_a_numba_that_does_not_vectorise(settings, widths):
    assert run_python(OTHER_SETTINGS, ROOT, **settings) == widths
