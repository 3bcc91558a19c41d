"""The machine code, its cache, and start-up."""

import ctypes
import hashlib
import json
import os
import platform
import re
import shutil

import numpy as np
import pytest

from lngamma import _catalogue
from lngamma._compiler import ufuncs
from lngamma._compiler.loops import compile_loop
from support import ROOT, output_of, run_python, start_python

PHI = "import lngamma; print(lngamma.sums.phi(1.0))"
COMPILED = "; import sys; print('lngamma._compiler.loops' in sys.modules)"


@pytest.mark.skipif(platform.machine() != "x86_64", reason="reads x86 assembly")
@pytest.mark.parametrize("name", ["loggamma", "logbarnesg", "gammaln", "gamma", "digamma", "quad_loggamma"])
def test_the_block_loops_are_vectorised(name):
    assembly = compile_loop(_catalogue.RECIPES[name])._library.get_asm_str()
    loops = re.findall(r"^\w+_block_loop_\w+:$(.*?)^\.Lfunc_end", assembly, re.M | re.S)
    assert len(loops) == len(_catalogue.RECIPES[name].signatures) // (1 if "quad" in name else 2)
    for body in loops:
        packed, single = (len(re.findall(rf"\bv?(?:add|sub|mul|div|fn?m\w+){kind}d\b", body)) for kind in "ps")
        assert packed > 100
        assert single < packed / 50
        assert not re.search(r"\$(log|exp|sin|cos|atan2|pow)\b", body)


@pytest.fixture
def copy(tmp_path, monkeypatch):
    """A private installation with an empty cache."""
    for folder in ("lngamma", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    return tmp_path


def test_importing_loads_no_compiler_and_double_loads_no_extras():
    loaded = "; import sys; print(sorted({'numba', 'mpmath', 'scipy.special', 'lngamma.quad'} & set(sys.modules)))"
    assert run_python("import lngamma" + loaded) == "[]"
    assert run_python("import lngamma; lngamma.loggamma(1j)" + loaded) == "['numba']"


def test_code_is_cached_until_a_table_or_a_source_changes(copy):
    value, compiled = run_python(PHI + COMPILED, copy).split()
    assert compiled == "True"
    assert run_python(PHI + COMPILED, copy).split() == [value, "False"]

    path = copy / "data" / "gamma-kernel-double.json"
    table = json.loads(path.read_text())
    del table["sha256"]
    for term in table["terms"]:
        term["c"] = [repr(2 * float(part)) for part in term["c"]]
    table["sha256"] = hashlib.sha256(json.dumps(table, sort_keys=True).encode()).hexdigest()
    path.write_text(json.dumps(table))
    assert float(run_python(PHI, copy)) == pytest.approx(2 * float(value))

    with (copy / "lngamma" / "_rational.py").open("a") as source:
        source.write("\nphi = lambda z: z + z\n")
    assert run_python(PHI, copy) == "2.0"
    assert len(list(copy.rglob("*.jit"))) == 1


def test_processes_may_start_at_once_and_a_damaged_cache_is_replaced(copy):
    values = {output_of(process) for process in [start_python(PHI, copy) for _ in range(3)]}
    (file,) = copy.rglob("*.jit")
    file.write_bytes(file.read_bytes()[:-100])
    assert run_python(PHI + COMPILED, copy).split() == [*values, "True"]
    assert run_python(PHI + COMPILED, copy).split() == [*values, "False"]


def test_it_runs_where_nothing_can_be_written(copy):
    # Files where the folders should be stop root too, which permissions would not.
    (copy / "lngamma" / "__pycache__").touch()
    (copy / "home").touch()
    assert run_python(PHI, copy, HOME=os.devnull) == run_python(PHI)
    assert not list(copy.rglob("*.jit"))
    (copy / "home").unlink()
    run_python(PHI, copy)
    assert list((copy / "home").rglob("*.jit"))


@pytest.mark.parametrize(
    ("damage", "word"),
    [
        (lambda path: path.unlink(), "missing"),
        (lambda path: path.write_text(path.read_text()[:500]), "damaged"),
        (lambda path: path.write_text(path.read_text().replace("7", "8")), "checksum"),
    ],
)
def test_a_bad_table_is_named(copy, damage, word):
    damage(copy / "data" / "gamma-kernel-double.json")
    error = start_python(PHI, copy).communicate()[1].splitlines()[-1]
    assert re.search(rf"TableError: .*gamma-kernel-double.json .*{word}.*lngamma-generator tables", error)


@pytest.mark.parametrize(
    "change",
    [
        lambda patch: patch.setattr(ufuncs, "KNOWN_ABI", 0x03000000),
        lambda patch: patch.setattr(np._core._multiarray_umath, "_UFUNC_API", None),
        lambda patch: patch.setattr(ufuncs, "_api_table", lambda name: (ctypes.c_void_p * 3)()),
    ],
)
def test_an_unexpected_c_api_is_an_error_not_a_crash(monkeypatch, change):
    change(monkeypatch)
    with pytest.raises(RuntimeError, match="C API of NumPy"):
        ufuncs.make_ufunc("phi", _catalogue.RECIPES["phi"])
