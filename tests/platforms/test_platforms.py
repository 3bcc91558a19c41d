"""The wheel on Windows under Wine, on arm64 under qemu, and as Mach-O code."""

import re
import subprocess
from pathlib import Path

import guest
import lief
import numpy as np
import pytest

from support import arguments_for, assert_same_bits, mixed_points, ordinary_arguments

GUEST = guest.__file__
# xdist keeps a group in one process, which shares its cache among them.
on_windows, on_arm = pytest.mark.xdist_group("windows"), pytest.mark.xdist_group("arm64")


@pytest.fixture
def inputs(signatures, tmp_path):
    """Points of every kind, and small positive and whole ones, which the orders and the tails need."""
    rng, arrays = np.random.default_rng(0), {}
    for key, signature in signatures:
        rows = [
            rng.permutation(np.r_[mixed_points(700, k, True), rng.random(300), rng.integers(0, 6, 300)])
            for k in range(signature.index("-"))
        ]
        arrays[f"{key} {signature.replace('->', ' to ')}"] = np.array(rows)
    np.savez(tmp_path / "inputs.npz", **arrays)
    return "inputs.npz"


@pytest.fixture
def scalar_inputs(tmp_path):
    """For users' loops: one, two and three arguments, both real types, and a complex result."""
    arrays = {"loggamma D to D": np.array(arguments_for("loggamma", 300, True))}
    for label in ("gammaln d to d", "gamma f to f", "betaln dd to d", "gammaincc ff to f", "betainc ddd to d"):
        arrays[label] = np.c_[arguments_for(name := label.split()[0], 300, False), ordinary_arguments(name, 10)]
    np.savez(tmp_path / "inputs.npz", **arrays)
    return "inputs.npz"


def assert_linuxs_bits(folder):
    with np.errstate(all="ignore"):
        guest.evaluate(folder / "inputs.npz", folder / "expected.npz")
    with np.load(folder / "found.npz") as found, np.load(folder / "expected.npz") as expected:
        assert set(found) == set(expected)
        for label in expected:
            print(label)
            assert_same_bits(found[label], expected[label])


@on_windows
def test_windows_has_linuxs_bits(windows, inputs, tmp_path):
    windows(f"Z:{GUEST}", "evaluate", inputs, "found.npz")
    assert_linuxs_bits(tmp_path)


@on_windows
def test_windows_vectorises_users_loops(windows, scalar_inputs, tmp_path):
    assert windows(f"Z:{GUEST}", "evaluate_in_numba", scalar_inputs, "found.npz") == "6"
    assert_linuxs_bits(tmp_path)


@on_windows
def test_windows_compiles_in_the_default_environment(windows):
    assert windows(f"Z:{GUEST}", "compile_in_another_mode") == "False True False"


@on_arm
def test_arm64_compiles_in_the_default_environment(arm64):
    assert arm64(GUEST, "compile_in_another_mode") == "False True False"


CACHED = """
import numba, lngamma
f = numba.njit(cache=True)(lambda x: lngamma.gammasgn(x) + lngamma.gammasgn([x])[0])
print(f(-0.5), len(f.stats.cache_hits))"""


@pytest.mark.parametrize("name", [pytest.param("windows", marks=on_windows), pytest.param("arm64", marks=on_arm)])
def test_a_users_cached_code_is_linked(name, request, tmp_path):
    (tmp_path / "user.py").write_text(CACHED)
    assert [request.getfixturevalue(name)("user.py") for _ in range(2)] == ["-2.0 0", "-2.0 1"]


@on_windows
def test_windows_runs_the_runtimes_command(windows):
    assert windows("-m", "lngamma", "eval", "gammaln", "1", "2") == "0.0\n0.0"
    assert re.search(r"^(\d+) of \1 regions", windows("-m", "lngamma", "verify", "loggamma", "--points", "20"), re.M)


@on_windows
def test_windows_fits_saves_and_loads_through_a_cp1252_pipe(windows):
    assert "[0, inf)" in windows("-m", "lngamma_generator", "--help")
    fit = "-m", "lngamma_generator", "fit", "--expr", "1/(1+x)^2", "--tol", "1e-4"
    assert "on [0, inf]" in windows(*fit, "--out", "sum.json", "--csv", "sum.csv")
    value = windows("-c", "from lngamma_generator import ExpSum; print(ExpSum.load('sum.json')(1.0))")
    assert float(value) == pytest.approx(0.25, abs=1e-4)


JIT_AND_THREADS = """
import numba, numpy as np, lngamma
z = np.linspace(1, 9, 10**5) + 1j
jitted = numba.njit(lambda z: lngamma.loggamma(z))
values = lngamma.loggamma(z)
print(np.array_equal(jitted(z), values), jitted(z[5]) == values[5])
print(np.array_equal(lngamma.threaded(lngamma.loggamma, z, threads=2), values))"""


@on_windows
def test_windows_runs_jitted_code_and_threads(windows):
    assert windows("-c", JIT_AND_THREADS).split() == ["True"] * 3


@on_arm
def test_arm64_has_linuxs_bits(linux, arm64, inputs, tmp_path):
    linux(GUEST, "cross_compile", "linux", inputs)
    arm64(GUEST, "evaluate", inputs, "found.npz")
    assert_linuxs_bits(tmp_path)


@on_arm
def test_arm64_vectorises_users_loops(linux, arm64, scalar_inputs, tmp_path):
    linux(GUEST, "cross_compile", "linux", scalar_inputs)
    assert arm64(GUEST, "evaluate_in_numba", scalar_inputs, "found.npz") == "6"
    assert_linuxs_bits(tmp_path)


@on_arm
def test_arm64_compiles_for_itself_and_ignores_and_keeps_the_callers_mode(arm64):
    code = """
import ctypes, struct, numpy as np, lngamma
libm, mode = ctypes.CDLL("libm.so.6"), (ctypes.c_uint * 2)()  # FPCR and FPSR
x = np.r_[1e-310, np.linspace(-3.3, 300, 20)]
expected = lngamma.gammaln(x).tobytes()
libm.fesetenv((ctypes.c_uint * 2)(1 << 24 | 1 << 22, 0))  # flush to zero, and round upwards
found = lngamma.gammaln(x).tobytes(), b"".join(lngamma.gammaln(x[k : k + 1]).tobytes() for k in range(len(x)))
libm.fegetenv(mode)
print(found == (expected, expected), hex(mode[0]), mode[1] & 15, f"{struct.unpack('d', expected[:8])[0]:.0f}")"""
    assert arm64("-c", code) == "True 0x1400000 0 714"
    assert arm64("-c", "import lngamma; print(lngamma.gammasgn([-0.5, 2] * 4).sum())") == "0.0"


@on_arm
@pytest.mark.parametrize("arm64", ["max"], indirect=True)  # Apple's processors have instructions that the N1 lacks
def test_mach_o_code_far_from_the_c_library_has_linuxs_bits(linux, arm64, inputs, tmp_path):
    linux(GUEST, "cross_compile", "macos", inputs)
    arm64(GUEST, "evaluate_as_a_mac", inputs, "found.npz")
    assert_linuxs_bits(tmp_path)


# How code may refer to what lies outside it: by a whole address, or on x86 ELF by a call, for which the loader has a
# stub. Anything else has a limited reach.
BY_ADDRESS = {"malloc", "free"}
OUTSIDE = {
    "windows": {"X86_64_64": BY_ADDRESS, "X86_64_PLT32": {"__chkstk"}},
    "windows without FMA": {"X86_64_64": BY_ADDRESS, "X86_64_PLT32": {"__chkstk", "fma", "floor", "rint"}},
    "linux": {"AARCH64_ABS64": BY_ADDRESS},
    "macos": {"UNSIGNED": {"_malloc", "_free"}},
    "macos on Intel": {"UNSIGNED": {"_malloc", "_free", "_fma", "_floor", "_rint"}},
}
# And to its own sections, which lie together at any address.
INSIDE = r"X86_64_(PC32|PLT32|64)|AARCH64_(ADR_PREL_PG_HI21|\w+_ABS_LO12_NC|CALL26|JUMP26|ABS64|PREL\d\d)"
INSIDE += "|UNSIGNED|SUBTRACTOR|PAGE21|PAGEOFF12|BRANCH26|ADDEND"


def relocations(content):
    """The kind of each, and the symbol that it names if that is undefined."""
    binary = lief.parse(list(content))
    if isinstance(binary, lief.ELF.Binary):
        for each in binary.relocations:
            yield each.type.name, each.symbol.name if each.symbol.shndx == 0 else None
        return
    assert isinstance(binary, lief.MachO.Binary)
    for section in binary.sections:
        for each in section.relocations:
            is_undefined = each.has_symbol and each.symbol.numberof_sections == 0
            yield each.type.name, each.symbol.name if is_undefined else None


@pytest.mark.parametrize(
    "target", [pytest.param(name, marks=on_arm if name in ("linux", "macos") else on_windows) for name in OUTSIDE]
)
def test_objects_ask_only_what_the_loader_can_give(linux, inputs, target, tmp_path):
    if target not in ("windows", "macos", "linux"):  # code without FMA is long, so one loop stands for all
        np.savez(tmp_path / inputs, **{"gamma d to d": np.ones((1, 1))})
    files = linux(GUEST, "cross_compile", target, inputs).splitlines()
    found = {pair for file in files for pair in relocations(Path(file).read_bytes()[32:])}
    assert any(symbol for _, symbol in found)
    for kind, symbol in found:
        assert symbol in OUTSIDE[target].get(kind, ()) if symbol else re.fullmatch(INSIDE, kind), (kind, symbol)


@on_windows
def test_a_program_that_pyinstaller_froze(linux, tmp_path):
    (tmp_path / "app.py").write_text("import lngamma; print(lngamma.gamma(5.0), lngamma.gamma(0.5) ** 2 // 1)")
    left_out = ("numba", "mpmath", "setuptools", "yaml", "psutil")  # they would only slow the build
    linux("-m", "PyInstaller", *(f"--exclude-module={name}" for name in left_out), "app.py")
    assert subprocess.check_output([tmp_path / "dist" / "app" / "app"], text=True).split() == ["24.0", "3.0"]
