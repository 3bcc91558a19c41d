"""What an editor and a type checker see."""

import re
import subprocess
import sys

import jedi
import pytest

import lngamma
from lngamma._declarations import DECLARATIONS
from lngamma._tools import stubs
from support import ROOT

ACCEPTED = """
import numpy as np, lngamma, lngamma_generator
from typing import Any, assert_type
from numpy.typing import NDArray
from lngamma import *
lngamma.torch.gammaln(input=1.0)
lngamma.jax.gammaincinv(a=1.0, y=0.5), lngamma.jax.gammaincinv(1.0, p=0.5), lngamma.jax.psi(2.0)
assert_type(gammaln(2), np.float64)
assert_type(loggamma(1j), np.complex128)
assert_type(betainc(1.0, [2.0], 0.5), NDArray[Any])
psi(np.ones(3), out=np.ones(3)), beta.outer([1], [2]), threaded(gamma, [1.0]), lngamma.sums.phi(1.0), gammaln.nin
lngamma_generator.estimate([1], [2], sigma="poisson"), lngamma_generator.estimate([1], [2], sigma=np.ones(1))
"""
REFUSED = [
    "lngamma.torch.gamaln(1.0)",
    "lngamma.jax.gamaln(1.0)",
    "lngamma.gamaln(1.0)",
    "misspelt = lngamma.gamaln",
    "from lngamma import gamaln",
    "betainc(1.0)",
    "lngamma.torch.betainc(1.0)",
    "lngamma.jax.poch(z=1.0, n=2.0)",
    'lngamma_generator.estimate([1], [2], sigma="gauss")',
]


def test_the_stubs_are_current():
    written = {path.name: path.read_text(encoding="utf-8") for path in stubs.FOLDER.glob("*.pyi")}
    assert written == stubs.stubs(), "run make stubs"
    assert set(lngamma.__all__) == {*DECLARATIONS, "psi", "threaded", "TableError"}


@pytest.mark.parametrize("name", DECLARATIONS)
def test_a_docstring_has_every_section_and_names_only_what_exists(name):
    text, each = getattr(lngamma, name).__doc__, DECLARATIONS[name]
    assert re.findall(r"(.+)\n---+\n", text) == ["Parameters", "Returns", "See Also", "Notes", "References", "Examples"]
    assert len(each.parameters) == getattr(lngamma, name).nin and f"lngamma.{name}(" in each.example
    assert set(each.see_also.split()) <= set(DECLARATIONS) - {name}


@pytest.mark.parametrize(("module", "first"), [("lngamma", "a"), ("lngamma.jax", "a"), ("lngamma.torch", "input")])
def test_an_editor_completes_each_name_and_shows_its_text(module, first, tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))  # its writes are not atomic

    def script(code):
        return jedi.Script(f"import {module}\n{module}.{code}", project=jedi.Project(ROOT))

    found = {completion.name: completion for completion in script("").complete()}
    for name, each in (DECLARATIONS | {"psi": DECLARATIONS["digamma"]}).items():
        assert each.summary in found[name].docstring(), name
    assert script("gammainc(").get_signatures()[0].params[0].name == first


@pytest.mark.slow
def test_a_type_checker_accepts_right_calls_and_refuses_wrong_ones(tmp_path):
    (tmp_path / "lngamma_generator").symlink_to(ROOT / "generator")
    (tmp_path / "lngamma").symlink_to(ROOT / "lngamma")
    (tmp_path / "user.py").write_text(ACCEPTED + "\n".join(REFUSED))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "user.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    first = ACCEPTED.count("\n") + 1
    assert {int(line) for line in re.findall(r"user.py:(\d+): error", output)} == {
        *range(first, first + len(REFUSED))
    }, output
