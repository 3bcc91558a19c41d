"""Every example in a docstring, in the manual or in examples/ runs."""

import doctest
import re
import runpy

import pytest

import lngamma
import lngamma_generator
from support import ROOT

MODULES = [lngamma, lngamma.sums, lngamma.quad, lngamma_generator]
PAGES = {page: page.read_text(encoding="utf-8") for page in [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]}
WITH_EXAMPLES = [pytest.param(p, marks=[pytest.mark.slow] * (p.stem == "paper")) for p in PAGES if ">>>" in PAGES[p]]
NAMESPACE = {"lngamma": lngamma, "lngamma_generator": lngamma_generator}


def run_examples(text, name):
    examples = doctest.DocTestParser().get_doctest(text, dict(NAMESPACE), name, None, None)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0
    return len(examples.examples)


@pytest.mark.parametrize(
    ("module", "name"),
    [(module, name) for module in MODULES for name in module.__all__ if not name.endswith("Error")],
    ids=lambda value: getattr(value, "__name__", value),
)
def test_docstrings(module, name):
    item = getattr(module, name)
    members = [value for key, value in vars(item).items() if key[0] != "_"] if isinstance(item, type) else []
    assert sum(run_examples(part.__doc__ or "", name) for part in [item, *members]) > 0


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run_examples(PAGES[page], page.name) > 0


def test_links_lead_to_files():
    links = [page.parent / link for page, text in PAGES.items() for link in re.findall(r"\]\(([\w./-]+)", text)]
    assert links
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda script: script.name)
def test_examples_check_their_own_answers(script, capsys):
    runpy.run_path(str(script), run_name="__main__")
    assert "error" in capsys.readouterr().out
