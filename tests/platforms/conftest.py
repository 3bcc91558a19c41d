"""Pythons of other platforms, which run the built wheel. The Makefile sets them up in .platforms/."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from lngamma import _catalogue
from lngamma._frameworks.kernels import named
from support import ROOT

PLATFORMS = ROOT / ".platforms"
# Every kind of operand, buffers on the stack and on the heap, loops, routines and cold code.
SPREAD = [("gammaln", "d->d"), ("gamma", "f->f"), ("loggamma", "D->D"), ("digamma", "F->F"), ("betaln", "dd->d")]
SPREAD += [("polygamma", "dD->D"), ("quad_loggamma", "dd->dd"), ("quad_divide", "DDdd->DD")]
SPREAD += [("pochln_by_0_1", "dd->d"), ("betainc", "ddd->d"), ("log_double_gamma", "DD->D")]


def pytest_addoption(parser):
    parser.addoption("--every-signature", action="store_true", help="and not only a spread of them")


@pytest.fixture(scope="session")
def signatures(request):
    everything = [(key, signature) for key, recipe in _catalogue.RECIPES.items() for signature in recipe.signatures]
    for kernel in map(named, _catalogue.FAMILY):  # and one first derivative of each function
        everything.append((kernel.by(kernel.is_integer.index(False)).key, kernel.signature("d")))
    return list(dict.fromkeys(everything)) if request.config.getoption("--every-signature") else SPREAD


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    for name in ("lngamma", "generator", "data"):
        shutil.copytree(ROOT / name, folder / "source" / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder / "source")
    build = f"from setuptools import build_meta; build_meta.build_wheel({str(folder)!r})"
    subprocess.run([sys.executable, "-c", build], cwd=folder / "source", check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def runner(command, folder, **settings):
    """A function that runs this Python in the folder, and returns what it printed."""

    def run(*arguments):
        environment = os.environ | {name: str(value) for name, value in settings.items()}
        # Pipes on all three streams, as Python under Wine refuses a file or a terminal there.
        done = subprocess.run(
            [*command, *map(str, arguments)], cwd=folder, env=environment, input=b"", capture_output=True, timeout=3000
        )
        assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
        return done.stdout.decode(errors="replace").replace("\r", "").strip()

    return run


@pytest.fixture
def linux(wheel, tmp_path):
    return runner([sys.executable], tmp_path, PYTHONPATH=wheel, NUMBA_CACHE_DIR=wheel.parent / "arm64")


@pytest.fixture
def windows(wheel, tmp_path):
    home = PLATFORMS / "windows"
    return runner(
        ["wine", home / "cp311" / "python.exe"],
        tmp_path,
        PYTHONPATH=f"Z:{wheel};Z:{home / 'site'}",
        WINEPREFIX=home / "prefix",
        WINEDEBUG="-all",
        WINEDLLOVERRIDES="mscoree,mshtml=;winedbg.exe=d;ucrtbase=n,b",
    )


@pytest.fixture
def arm64(wheel, tmp_path, request):
    root = PLATFORMS / "arm64" / "root"
    return runner(
        [
            "qemu-aarch64",
            "-cpu",
            getattr(request, "param", "neoverse-n1"),
            "-L",
            root,
            root / "usr" / "bin" / "python3.11",
        ],
        tmp_path,
        PYTHONHOME=root / "usr",
        PYTHONPATH=f"{wheel}:{root.parent / 'site'}",
        NUMBA_CACHE_DIR=wheel.parent / "arm64",
        NUMBA_CPU_NAME="neoverse-n1",
        NUMBA_CPU_FEATURES="",
    )
