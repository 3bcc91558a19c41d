"""What several test files share."""

import itertools
import os
import platform
import subprocess
import sys
from pathlib import Path

import mpmath
import numpy as np
import pytest

import lngamma
from lngamma._declarations import DECLARATIONS, ratios
from lngamma._tools import reference
from lngamma._tools.checks import FUNCTIONS, REFERENCES

ROOT = Path(__file__).resolve().parents[1]
EPS = 2.0**-52
INF, NAN = float("inf"), float("nan")

FAMILY = {name: getattr(lngamma, name) for name in FUNCTIONS}
UNARY, BINARY = ([name for name, function in FAMILY.items() if function.nin == count] for count in (1, 2))
NAMES = list(FAMILY)
TAILS = [name for name, each in DECLARATIONS.items() if each.is_incomplete]
COMPLEX = [name for name, function in FAMILY.items() if "D" in "".join(function.types)]
COMPLEX_UNARY = [name for name in UNARY if name in COMPLEX]
RATIOS = [each.name for each in ratios.DECLARATIONS if "DD->D" in each.signatures]
INTEGER_ARGUMENT = {
    name: place for name, each in DECLARATIONS.items() for place, p in enumerate(each.parameters) if p.kind == "integer"
}

EDGES = [0.0, 5e-324, 1e-310, 1e-200, 1e-17, 0.5, 1.0, 2.0, 2.5, 3.0, 171.7, 1e15 + 0.5, 1e17, 1e155, 1e300, 1.79e308]
EDGES += [-x for x in EDGES]


def complex_of(x, y):
    """x + iy without arithmetic, which would lose infinities and signs of zero."""
    x, y = np.broadcast_arrays(x, y)
    z = x.astype(complex)
    z.imag = y
    return z


def mixed_points(count, seed, is_complex):
    """Points of every region and every special kind, shuffled."""
    rng = np.random.default_rng(seed)

    def part():
        kinds = [
            rng.uniform(-6, 6, count),
            rng.uniform(-40, 40, count),
            rng.choice([-1, 1], count) * 10 ** rng.uniform(-323, 308, count),
            rng.choice([*EDGES, INF, -INF, NAN], count),
        ]
        return np.choose(rng.choice(4, count, p=[0.45, 0.25, 0.15, 0.15]), kinds)

    return complex_of(part(), part()) if is_complex else part()


def arguments_for(name, count, is_complex, seed=0):
    kinds = enumerate(DECLARATIONS[name].takes_complex)
    arguments = [mixed_points(count, seed + k, is_complex and takes_complex) for k, takes_complex in kinds]
    if name in INTEGER_ARGUMENT:
        arguments[INTEGER_ARGUMENT[name]] = np.random.default_rng(seed).integers(0, 9, count).astype(float)
    if name in TAILS:  # else few points would lie in the domain
        rng = np.random.default_rng(seed)
        shapes = 10 ** rng.uniform(-2, 4, (len(arguments) - 1, count))
        last = rng.random(count) if "inv" in name else (rng.beta if "beta" in name else rng.gamma)(*shapes)
        arguments = list(np.where(rng.random(count) < 0.6, [*shapes, last], arguments))
    return tuple(arguments)


def ordinary_arguments(name, count, seed=0):
    """Positive real arguments that the tables and the shortcuts take, in runs of each kind and then shuffled."""
    rng, runs = np.random.default_rng(seed), []
    kinds = [
        lambda: rng.uniform(0, 40, count),
        lambda: 10 ** rng.uniform(-5, 8, count),
        lambda: 2 ** rng.uniform(-62, 62, count),
        lambda: rng.integers(0, 24, count) * 1.0,
        lambda: np.ceil(10 ** rng.uniform(0, 4, count)) / 2,
        lambda: np.full(count, 0.5),
    ]
    for chosen in itertools.product(kinds, repeat=min(FAMILY[name].nin, 2)):
        run = [kind() for kind in chosen]
        if name in TAILS and (len(run) < FAMILY[name].nin or "inv" in name):
            near = rng.beta(*(np.clip(shape, 0.1, 1e9) for shape in run))
            run[FAMILY[name].nin - 1 :] = [np.where(rng.random(count) < 0.7, near, 2 ** rng.uniform(-62, 0, count))]
        if name in INTEGER_ARGUMENT:
            run[INTEGER_ARGUMENT[name]] = np.ones(count)
        runs.append(run)
    joined = np.concatenate(runs, axis=1)
    return tuple(np.c_[joined, rng.permutation(joined, axis=1)])


def exact(name, *arguments, low=0.0):
    return reference.exact(REFERENCES[name], *arguments, low=low)


def assert_close(name, *arguments, eps=16, by=None):
    """To `eps`, or to a few units of the subnormal grid. `by` may ask that of the "parts" or of the "size" alone."""
    got = getattr(lngamma, name)(*arguments).item()
    with mpmath.workprec(2500 if by else reference.BITS):
        true = exact(name, *arguments)
        pairs = {"parts": [(got.real, true.real), (got.imag, true.imag)], "size": [(abs(got), abs(true))]}
        for ours, right in pairs.get(by, [(got, true)]):
            assert abs(ours - right) <= eps * EPS * abs(right) + 1e-323, (name, arguments, got, complex(true))


def assert_same_bits(got, expected):
    """Signs of zero count; NaNs are all alike."""
    got, expected = np.asarray(got), np.asarray(expected)
    assert (got.dtype, got.shape) == (expected.dtype, expected.shape)
    for a, b in ((got.real, expected.real), (got.imag, expected.imag)):
        np.testing.assert_array_equal(a, b)
        np.testing.assert_array_equal(np.signbit(a) & (a == 0), np.signbit(b) & (b == 0))


needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs fork, alarms or named pipes")


def start_python(code, cwd=ROOT, **environment):
    return subprocess.Popen(
        [sys.executable, "-c", code],
        cwd=cwd,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"} | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


def output_of(process):
    try:
        out, err = process.communicate(timeout=600)
    finally:
        process.kill()
    assert process.returncode == 0, err
    return out.strip()


def run_python(code, cwd=ROOT, **environment):
    return output_of(start_python(code, cwd, **environment))


needs_x86_linux = pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="needs the layout of glibc's fenv_t"
)


def with_mxcsr(mode):
    """Code that sets x86's control register, and defines `mxcsr()` to read it."""
    return f"""
import ctypes
libm, fenv = ctypes.CDLL("libm.so.6"), (ctypes.c_uint * 8)()
def mxcsr():
    libm.fegetenv(fenv)
    return fenv[7]
mxcsr()
fenv[7] = {mode}
libm.fesetenv(fenv)
"""


needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def bytes_a_point(setup, call, count=4 * 10**6):
    """The rise of a process's peak resident memory in a call on n points. tracemalloc would not see our `malloc`."""
    code = f"""
import re, pathlib, numpy as np, lngamma
def peak(): return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
for n in (1000, {count}):
    {setup}
    pathlib.Path("/proc/self/clear_refs").write_text("5")
    before = peak()
    {call}
print((peak() - before) / n)
"""
    return float(run_python(code))
