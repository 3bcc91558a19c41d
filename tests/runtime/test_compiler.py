"""The machine code, its cache, and start-up."""

import ctypes
import hashlib
import json
import os
import platform
import re
import sys
import time
import zipfile

import capstone
import lief
import numpy as np
import pytest

import lngamma.quad
import lngamma.sums
from lngamma import _catalogue
from lngamma._compiler import cache, loading, platforms, ufuncs
from lngamma._functions.derivatives import DERIVATIVES, POLYGAMMAS
from lngamma._tools.checks import CHECKS
from support import FAMILY, NAMES, output_of, run_python, start_python

PHI = "import lngamma; print(lngamma.sums.phi(1.0))"
COMPILED = "; import sys; print('lngamma._compiler.loops' in sys.modules)"


@pytest.mark.skipif((sys.platform, platform.machine()) != ("linux", "x86_64"), reason="reads Linux's x86 assembly")
@pytest.mark.parametrize("name", [*NAMES, "quad_loggamma", "quad_logbarnesg"])
def test_the_array_code_is_vectorised(name):
    recipe, reader = _catalogue.RECIPES[name], capstone.Cs(capstone.CS_ARCH_X86, capstone.CS_MODE_64)
    for signature in recipe.signatures[:2]:
        loading.loop_address(recipe, signature)
        binary = lief.parse(list(cache.read(cache.file_name(recipe, signature))))
        text = bytes(binary.get_section(".text").content)
        parts = [s for s in binary.symbols if re.fullmatch(r"(block_loop|\w+\.block|\w+\.vector)\.\d+", s.name)]
        body = " ".join(line[2] for s in parts for line in reader.disasm_lite(text[s.value : s.value + s.size], 0))
        packed, single = (len(re.findall(rf"\bv?(?:add|sub|mul|div|fn?m\w+){kind}d\b", body)) for kind in "ps")
        assert single < packed / 50
        assert {s.name for s in binary.symbols if s.shndx == 0} <= {"", "malloc", "free"}


def test_a_call_loads_no_other_library():
    loaded = "; import sys; print(sorted({'numba', 'mpmath', 'scipy', 'jax', 'torch'} & set(sys.modules)))"
    assert run_python("import lngamma; lngamma.loggamma(1j); lngamma.quad.loggamma(2)" + loaded) == "[]"


def test_looking_compiles_nothing_and_a_call_only_its_signature(installation):
    looks = """
import inspect, pickle, pydoc, lngamma, scipy.special
from lngamma import *
for module in (lngamma, lngamma.sums, lngamma.quad):
    pydoc.render_doc(module), inspect.getmembers(module)
pickle.dumps([scipy.special.betaln, betaln])
pass"""
    assert run_python(looks + COMPILED, installation) == "False"
    run_python("import lngamma; lngamma.gamma([1.5, 2.5])", installation)
    assert len(list(installation.rglob("*.jit"))) == 1


@pytest.mark.parametrize("pattern", ["*.py", "*.pyc"])
def test_a_zip_archive_with_or_without_sources(installation, pattern):
    run_python("import compileall; compileall.compile_dir('lngamma', legacy=True)", installation)
    with zipfile.ZipFile(installation / "all.zip", "w") as archive:
        for path in (installation / "lngamma").rglob(pattern):
            archive.write(path, path.relative_to(installation))
        for path in (installation / "data").glob("*.json"):
            archive.write(path, f"lngamma/data/{path.name}")
    code = "import lngamma; print('all.zip' in lngamma.__file__, lngamma.gamma(0.5), 'Γ' in lngamma.gamma.__doc__)"
    for compiled in ("True", "False"):
        printed = run_python(f"import sys; sys.path.insert(0, 'all.zip'); {code}{COMPILED}", installation)
        assert printed.split() == ["True", str(lngamma.gamma(0.5)), "True", compiled]


def test_a_shared_folder_keeps_a_few_recent_versions(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "directories", lambda: [tmp_path])
    days = {"a-1-v1.jit": 1, "b-1-v1.jit": 40, "a-1-v2.jit": 2, "a-1-v3.jit": 3, "a-1-v4.jit": 4, "notes.txt": 99}
    for name, age in (days | {"0" * 32 + ".tmp": 2, "1" * 32 + ".tmp": 0}).items():
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time.time() - age * cache.DAY,) * 2)
    cache.write(new := cache.file_name(_catalogue.RECIPES["phi"], "d->d"), b"code")
    left = {path.name for path in tmp_path.iterdir()}
    assert left == {new, "a-1-v1.jit", "a-1-v2.jit", "a-1-v3.jit", "notes.txt", "1" * 32 + ".tmp"}


def test_code_is_cached_until_a_table_or_a_source_changes(installation):
    value, compiled = run_python(PHI + COMPILED, installation).split()
    assert compiled == "True"
    assert run_python(PHI + COMPILED, installation).split() == [value, "False"]

    path = installation / "data" / "gamma-kernel-double.json"
    table = json.loads(path.read_text())
    del table["sha256"]
    for term in table["terms"]:
        term["c"] = [repr(2 * float(part)) for part in term["c"]]
    table["sha256"] = hashlib.sha256(json.dumps(table, sort_keys=True).encode()).hexdigest()
    path.write_text(json.dumps(table))
    assert float(run_python(PHI, installation)) == pytest.approx(2 * float(value))

    with (installation / "lngamma" / "_functions" / "sums.py").open("a") as source:
        source.write("\nphi = lambda z: z + z\n")
    assert run_python(PHI, installation) == "2.0"
    assert len(list(installation.rglob("*.jit"))) == 1


@pytest.mark.parametrize("is_undone", [False, True])
def test_code_is_not_stored_if_the_sources_change_under_a_live_process(installation, is_undone):
    run_python("import lngamma; lngamma.gammasgn(1.0)", installation)
    code = f"""
import lngamma, pathlib
lngamma.gammasgn(1.0)
old = (path := pathlib.Path("lngamma/_functions/sums.py")).read_bytes()
path.write_bytes(old + b"\\nphi = lambda z: z + z")
import lngamma._functions.sums
if {is_undone}:
    path.write_bytes(old)
print(lngamma.sums.phi(1.0))
path.write_bytes(old)"""
    assert run_python(code, installation) == "2.0"
    assert float(run_python(PHI, installation)) == pytest.approx(-0.000336077, abs=1e-9)


def test_processes_may_start_at_once_and_a_damaged_cache_is_replaced(installation):
    values = {output_of(process) for process in [start_python(PHI, installation) for _ in range(3)]}
    (file,) = installation.rglob("*.jit")
    file.write_bytes(file.read_bytes()[:-100])
    assert run_python(PHI + COMPILED, installation).split() == [*values, "True"]
    assert run_python(PHI + COMPILED, installation).split() == [*values, "False"]


def test_it_runs_where_nothing_can_be_written(installation):
    # Files where the folders should be stop root too, which permissions would not.
    (installation / "lngamma" / "__pycache__").touch()
    (installation / "home").touch()
    assert run_python(PHI, installation, HOME=os.devnull) == run_python(PHI)
    assert not list(installation.rglob("*.jit"))
    (installation / "home").unlink()
    run_python(PHI, installation)
    assert list((installation / "home").rglob("*.jit"))


@pytest.mark.parametrize(
    ("damage", "word"),
    [
        (lambda path: path.unlink(), "missing"),
        (lambda path: path.write_text(path.read_text()[:500]), "damaged"),
        (lambda path: path.write_text(path.read_text().replace("7", "8")), "checksum"),
    ],
)
@pytest.mark.parametrize(
    "code", [PHI, "import lngamma, numpy; lngamma.sums.phi(numpy.ones((300, 300), 'i2')[::2, ::3])"]
)
def test_a_bad_table_is_named(installation, damage, word, code):
    damage(installation / "data" / "gamma-kernel-double.json")
    error = start_python(code, installation).communicate()[1].splitlines()[-1]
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


@pytest.mark.parametrize("name", ["jax", "torch"])
def test_a_missing_framework_names_the_extra(name):
    error = start_python(f"import sys; sys.modules['{name}'] = None; import lngamma.{name}").communicate()[1]
    assert f"lngamma[{name}]" in error.splitlines()[-1]


def test_every_function_has_a_reference_regions_and_derivatives():
    assert set(_catalogue.FAMILY) == set(FAMILY) == {check.name for check in CHECKS} == {*DERIVATIVES, *POLYGAMMAS}


def test_a_processor_whose_features_llvm_cannot_ask_for(monkeypatch):
    def refuse():
        raise RuntimeError

    monkeypatch.delenv("NUMBA_CPU_FEATURES", raising=False)
    monkeypatch.setattr(platforms.llvm, "get_host_cpu_features", refuse)
    assert platforms.host().features == ""
