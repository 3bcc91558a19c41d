"""What the other platforms' Pythons run: `guest.py JOB ...`. It needs only the wheel."""

import ctypes
import mmap
import sys

import numpy as np
from llvmlite import binding as llvm

from lngamma import _catalogue
from lngamma._compiler import cache, machine
from lngamma._compiler.loading import loop_address, stored_code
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


def evaluate(inputs, outputs):
    found = {label: results(loop_address(recipe, s), s, arguments) for label, recipe, s, arguments in jobs(inputs)}
    np.savez(outputs, **found)


def become(target):
    machine.target = cache.target = lambda: machine.Target(*TARGETS[target])


def cross_compile(target, inputs):
    """Into the cache, as LLVM is slow under qemu. Prints each file."""

    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    become(target)
    for _, recipe, signature, _ in jobs(inputs):
        stored_code(recipe, signature)
        name = cache.file_name(recipe, signature)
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
    assert abs(llvm.address_of_symbol("_malloc") - _catalogue.loop("gammaln", "d->d")) > len(gap) << 19


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        globals()[sys.argv[1]](*sys.argv[2:])
