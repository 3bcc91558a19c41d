"""What the other platforms' Pythons run: `guest.py JOB ...`. It needs only the wheel."""

import ctypes
import mmap
import re
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
from llvmlite import binding as llvm

from lngamma import _catalogue
from lngamma._compiler import cache, machine
from lngamma._compiler.environment import in_default_environment
from lngamma._compiler.loading import loop_address, stored_code, variant_width
from lngamma._compiler.trampolines import ROW_BYTES
from lngamma._frameworks.kernels import named

TARGETS = {
    "windows": ("x86_64-pc-windows-msvc", "haswell", ""),
    "windows without FMA": ("x86_64-pc-windows-msvc", "x86-64", ""),
    "macos": ("arm64-apple-darwin24.0.0", "apple-m1", ""),
    "macos on Intel": ("x86_64-apple-darwin22.0.0", "x86-64", ""),
    "linux": ("aarch64-unknown-linux-gnu", "neoverse-n1", ""),
}
LOOP = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 4)


def results(address, signature, arguments):
    """Of the whole arrays, and of their first 200 points one by one."""
    outputs = [np.empty((2, len(arguments[0])), code) for code in signature.partition("->")[2]]
    for row, start, count in [(0, 0, len(arguments[0])), *((1, k, 1) for k in range(200))]:
        arrays = [array[start:] for array in (*arguments, *(output[row] for output in outputs))]
        tables = [
            np.array(a, np.int64) for a in ([a.ctypes.data for a in arrays], [count], [a.itemsize for a in arrays])
        ]
        LOOP(address)(*(table.ctypes.data for table in tables), None)
    return np.array([np.r_[output[0], output[1, :200]] for output in outputs])


def jobs(inputs):
    with np.load(inputs) as archive:
        for label, arguments in archive.items():
            key, signature = label.replace(" to ", "->").split()
            typed = [
                row.astype(code) if code in "DF" else row.real.astype(code)
                for row, code in zip(arguments, signature, strict=False)
            ]
            yield label, _catalogue.RECIPES.get(key) or named(key).recipe, signature, typed


def by_vectors(recipe, signature, arguments):
    """The same by arm64's scalar function and its vector variant, which ctypes can call."""
    number = {"d": ctypes.c_double, "f": ctypes.c_float}[signature[0]]
    point = ctypes.CFUNCTYPE(*[number] * (len(arguments) + 1))(loop_address(recipe, signature, 1))
    variant = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int)(loop_address(recipe, signature, 2))
    rows, found = np.zeros((len(arguments) + 1, ROW_BYTES // arguments[0].itemsize), signature[0]), []
    for pair in np.reshape(arguments, (len(arguments), -1, 2)).swapaxes(0, 1):
        rows[:-1, :2] = pair
        left = variant(rows.ctypes.data, 0b11)
        found += [point(*pair[:, k]) if left >> k & 1 else rows[-1, k] for k in range(2)]
    return np.array([[*found, *(point(*each) for each in np.transpose(arguments)[:200])]], signature[0])


def evaluate_in_numba(inputs, outputs):
    """By a user's loop on the whole arrays, and on one point at a time. Prints how many loops were vectorised."""
    import numba

    def loop_of(f, count):
        value = [lambda a, i: f(a[0][i]), lambda a, i: f(a[0][i], a[1][i]), lambda a, i: f(a[0][i], a[1][i], a[2][i])]
        value = numba.njit(value[count - 1], inline="always")

        @numba.njit
        def loop(out, arguments):
            for i in range(len(out)):
                out[i] = value(arguments, i)

        return loop

    found, vectorised = {}, 0
    for label, _, signature, arguments in jobs(inputs):
        loop = loop_of(_catalogue.FAMILY[label.split()[0]], len(arguments))
        out = np.empty(len(arguments[0]) + 200, signature[-1])
        loop(out[:-200], tuple(arguments))
        with unusual_environment():
            loop(out[:-200], tuple(arguments))
            for k in range(200):
                loop(out[-200:][k : k + 1], tuple(a[k : k + 1] for a in arguments))
        loop(again := np.empty_like(out[:-200]), tuple(arguments))
        assert again.tobytes() == out[:-200].tobytes()
        found[label] = out[None]
        vectorised += bool(re.search(r"call .*@lngamma\.[\w.]+\.x\d\(", "".join(loop.inspect_llvm().values())))
    np.savez(outputs, **found)
    print(vectorised)


@contextmanager
def unusual_environment(checks_flags=True):
    """Flushes to zero on arm64, and rounds down or up on Windows. No flag but "inexact" may be raised."""
    if sys.platform == "win32":
        libm = ctypes.CDLL("ucrtbase")
        libm.fesetround(0x100), libm._clearfp()
        yield
        assert (libm._statusfp() & 0x1E * checks_flags, libm.fegetround()) == (0, 0x100)
        libm.fesetround(0)
    else:
        libm, registers = ctypes.CDLL("libm.so.6"), (ctypes.c_uint * 2)(1 << 24, 0)  # FPCR and FPSR
        libm.fesetenv(registers)
        yield
        libm.fegetenv(registers), libm.fesetenv((ctypes.c_uint * 2)())
        assert (registers[0], registers[1] & 15 * checks_flags) == (1 << 24, 0)


def compile_in_another_mode():
    """Prints whether Python rounds to nearest and keeps subnormals: before a compile, in it, and after it."""

    def is_default():
        one, tiny = float("1"), sys.float_info.min
        return one + tiny == one - tiny and tiny / 2 > 0

    def formula(x):
        found.append(is_default())
        return x

    sys.modules["lngamma._functions.probe"] = SimpleNamespace(formula=formula)
    with unusual_environment(checks_flags=False):
        found = [is_default()]
        loop_address(_catalogue.Recipe("probe:formula", ("d->d",)), "d->d", 1)
        print(*found, is_default())


def evaluate(inputs, outputs):
    found = {label: results(loop_address(recipe, s), s, arguments) for label, recipe, s, arguments in jobs(inputs)}
    np.savez(outputs, **found)


def become(target):
    in_default_environment(int)  # its machine code must be this processor's
    machine.target = cache.target = lambda: machine.Target(*TARGETS[target])


def cross_compile(target, inputs):
    """Into the cache, as LLVM is slow under qemu. Prints each file."""

    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    become(target)
    for _, recipe, signature, _ in jobs(inputs):
        for lanes in {0, 1, variant_width(recipe, signature)}:
            stored_code(recipe, signature, lanes)
            name = cache.file_name(recipe, signature, lanes)
            print(cache.location(name) / name)


def evaluate_as_a_mac(inputs, outputs):
    """Mach-O objects, with the C library 300 MB away from them, where a direct call cannot reach it."""
    page, libc = mmap.mmap(-1, 1 << 22, prot=mmap.PROT_READ | mmap.PROT_WRITE | mmap.PROT_EXEC), ctypes.CDLL(None)
    for name in ("malloc", "free"):
        llvm.add_symbol("_" + name, ctypes.addressof(ctypes.c_char.from_buffer(page)) + page.tell())
        page.write(np.array([0x58000050, 0xD61F0200], "<u4").tobytes())  # ldr x16, 8 bytes on; br x16
        page.write(bytes(ctypes.cast(libc[name], ctypes.c_void_p)))
    gap = [mmap.mmap(-1, 1 << 20) for _ in range(300)]
    become("macos")
    machine.object_code = None  # all must come from the cache
    evaluate(inputs, outputs)
    with np.load(outputs) as found:
        for label, recipe, signature, arguments in jobs(inputs):
            if signature.islower() and variant_width(recipe, signature) > 1:
                np.testing.assert_array_equal(by_vectors(recipe, signature, arguments), found[label])
    assert abs(llvm.address_of_symbol("_malloc") - loop_address(_catalogue.RECIPES["gammaln"], "d->d")) > len(gap) << 19


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        globals()[sys.argv[1]](*sys.argv[2:])
