"""A result does not depend on an earlier run: on what numba or lngamma cached then, or in which order or mode."""

import io
import random
import shutil
import subprocess
import zipfile

import pytest

from support import ROOT, needs_x86_linux, run_python, start_python, with_mxcsr

HEAD = """
import numba, numpy as np, lngamma
from lngamma import *
x = np.linspace(0.1, 0.9, 37)
"""
STORE = "out = np.empty_like(x)\n    for i in {}(len(x)):\n        out[i] = {}\n    return out"
# For each form: two functions of one signature, the caller's options, and its body.
FORMS = {
    "array": ("gammaln digamma", "", "return {f}(x)"),
    "complex": ("loggamma rgamma", "", "return {f}(x + 1j)"),
    "two": ("betaln poch", "", "return {f}(x, 2.5)"),
    "three": ("betainc betaincc", "", "return {f}(x, 2.5, x)"),
    "list": ("gammaln digamma", "", "return {f}([x[0], x[1]])"),
    "out": ("betaln poch", "", "return {f}(x, x, out=np.empty_like(x))"),
    "cast": ("gammaln digamma", "", "return {f}(x, np.empty(len(x), np.float32))"),
    "no_out": ("gammaln digamma", "", "return {f}(x[0], out=None)"),
    "loop": ("gammaln digamma", "", STORE.format("range", "{f}(x[i])")),
    "prange": ("gammaln digamma", "parallel=True", STORE.format("numba.prange", "{f}(x[i])")),
}
QUICK = ["array", "list", "no_out", "loop"]
CHECK = """
import warnings; warnings.simplefilter("error")
import model, numpy as np
callers = [getattr(model, name) for name in {names}]
print([f.__name__ for f in callers if not np.array_equal(f(model.x), f.py_func(model.x))])
print(sum(len(f.stats.cache_hits) for f in callers))
"""


def write_model(folder, forms):
    """Returns the callers of each form's first function, and those of its second."""
    text, names = HEAD, ([], [])
    for form in forms:
        functions, options, body = FORMS[form]
        for side, f in zip(names, functions.split(), strict=True):
            side.append(f"{form}_{f}")
            text += f"@numba.njit(cache=True, {options})\ndef {side[-1]}(x):\n    {body.format(f=f)}\n"
    (folder / "model.py").write_text(text)
    return names


@pytest.mark.parametrize("forms", [QUICK, pytest.param(list(FORMS), marks=pytest.mark.slow)], ids=["some", "all"])
def test_processes_that_compile_load_and_call_in_shuffled_orders(tmp_path, forms):
    """The first two runs compile twins in step, so that numba's counters coincide."""
    rng, cached = random.Random(len(forms)), set()
    first, second = write_model(tmp_path, rng.sample(forms, len(forms)))
    everything = first + second
    mixed = [rng.sample(everything, count) for count in (len(forms), len(everything), len(everything))]
    for names in (first[:-1], second[:-1], *mixed):
        wrong, hits = run_python(CHECK.format(names=names), tmp_path).splitlines()
        assert (wrong, int(hits)) == ("[]", len(cached & set(names)))
        cached |= set(names)


INDIRECT = f"""{HEAD}
@numba.njit(cache=True)
def helper(x):
    return lngamma.sums.phi(x)
def plain(x):
    return helper(x)
def fill(x, out):
    out[:] = helper(x)
def stored(x):
    {STORE.format("numba.prange", "helper(x[i])")}
def applied(x):
    return apply(lngamma.sums.phi, x)
apply = numba.njit(lambda f, x: f(x))
"""
CALLERS = {
    "njit": "numba.njit('f8[::1](f8[::1])', cache=True)(plain)",
    "prange": "numba.njit('f8[::1](f8[::1])', cache=True, parallel=True)(stored)",
    "cfunc": "np.vectorize(numba.cfunc('f8(f8)', cache=True)(plain).ctypes)",
    "vectorize": "numba.vectorize(['f8(f8)'], cache=True)(plain)",
    "guvectorize": "numba.guvectorize(['f8[::1], f8[::1]'], '(n)->(n)', cache=True)(fill)",
    "as an argument": "numba.njit('f8[::1](f8[::1])', cache=True)(applied)",
}


@pytest.mark.parametrize("kind", [pytest.param(k, marks=[pytest.mark.slow] * (k != "cfunc")) for k in CALLERS])
def test_a_caller_of_a_cached_helper_is_linked_or_raises_as_it_is_loaded(installation, kind):
    (installation / "user.py").write_text(INDIRECT)
    run_python("from user import *; helper(1.0), helper(x)", installation)
    load = f"from user import *; f = {CALLERS[kind]}; print('loaded', flush=True)"
    call = f"{load}; print(np.array_equal(f(x), lngamma.sums.phi(x)), len(helper.signatures))"
    assert run_python(call, installation).split()[:2] == ["loaded", "True"]
    assert run_python(call, installation).split() == ["loaded", "True", "0"]
    (installation / "data" / "gamma-kernel-double.json").unlink()
    out, error = start_python(load, installation).communicate()
    assert not out and error.splitlines()[-1].startswith("lngamma._tables.TableError: the table")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "forms", "action"),
    [
        ("d2fd87b", ["array"], "always"),
        ("ea3072b", ["array", "loop"], "always"),
        ("f0c1fd9", ["array"], "error"),
        ("f0c1fd9", ["loop"], "error"),
    ],
)
def test_callers_that_an_earlier_release_cached_still_run_and_warn_once(tmp_path, release, forms, action):
    archive = subprocess.run(
        ["git", "archive", "--format=zip", release, "lngamma", "data"], cwd=ROOT, capture_output=True
    )
    if archive.returncode:
        pytest.skip("needs the repository's history")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(tmp_path / "old")
    old, new = write_model(tmp_path, forms)
    assert run_python(CHECK.format(names=old), tmp_path, PYTHONPATH=tmp_path / "old").split() == ["[]", "0"]
    code = CHECK.format(names=new + old).replace('"error"', repr(action))
    out, error = start_python(code, tmp_path).communicate()
    assert out.split() == ["[]", str(len(old))] and error.count("RuntimeWarning: numba has loaded") == 1
    assert "Delete numba's cache files" in error
    shutil.rmtree(tmp_path / "__pycache__")
    assert start_python(code, tmp_path).communicate() == ("[]\n0\n", "")


FIRST_CALLS = {
    "ufunc": "lngamma.gamma(2.5), lngamma.rgamma(2.5), lngamma.gammainc(2.0, 0.5), lngamma.loggamma(1j)",
    "numba": "import numba; numba.njit(lambda x: lngamma.rgamma(x))(2.5)",
    "at shutdown": "last = type('Last', (), {'__del__': lambda _, f=lngamma.rgamma: f(2.5)})()",
    "warmup": "from lngamma._tools.cli import main; main(['warmup', 'rgamma'])",
}


@needs_x86_linux
@pytest.mark.parametrize("way", [pytest.param(w, marks=[pytest.mark.slow] * (w != "ufunc")) for w in FIRST_CALLS])
def test_code_that_is_compiled_in_another_floating_point_mode_is_the_same(tmp_path, way):
    """Each run also writes its own bytecode, which holds the formulas' constants."""
    files = []
    for mode in (0x1F80, 0xBFC0, 0x5F80):  # the default; downwards, with flush-to-zero; upwards
        folder = tmp_path / hex(mode)
        shutil.copytree(ROOT / "lngamma", folder / "lngamma", ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copytree(ROOT / "data", folder / "data")
        start = "import numpy, mpmath" + ", numba" * (way == "numba")
        code = f"{start}\n{with_mxcsr(mode)}\nimport lngamma\n{FIRST_CALLS[way]}\nprint(hex(mxcsr() & ~0x3F))"
        assert run_python(code, folder, NUMBA_CACHE_DIR=folder / "cache").split()[-1] == hex(mode)
        files.append({path.name: path.read_bytes() for path in folder.rglob("*.jit")})
    assert files[0] and files[0] == files[1] == files[2]
