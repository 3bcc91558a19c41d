"""The `lngamma-generator` command and its formulas. CI runs the whole of `tables --check`."""

import json

import mpmath
import pytest

from lngamma_generator import ExpSum, paper
from lngamma_generator.cli import main
from lngamma_generator.problem.expression import parse
from lngamma_generator.tables import folder
from support import ROOT, run_python


def test_a_named_target_on_given_nodes(tmp_path, capsys):
    out = tmp_path / "sum.json"
    assert main(["fit", "hockey-stick", "--terms", "30", "--n-inf", "4", "-A", "0", "-B", "83", "--out", str(out)]) == 0
    assert "max |c| 56.36" in capsys.readouterr().out
    terms = json.loads(out.read_text())["terms"]
    assert len(terms) == 30
    assert all(sum(map(str.isdigit, term["c"][0].partition("e")[0])) >= 40 for term in terms)


def test_a_formula(tmp_path):
    assert main(["fit", "--expr", "-exp(-x^2)", "--tol", "1e-4", "--out", str(out := tmp_path / "sum.json")]) == 0
    assert ExpSum.load(out)(0.0) == pytest.approx(-1, abs=1e-4)
    assert ExpSum.load(out).info["expr"] == "-exp(-x^2)"


def test_a_failed_fit_exits_1_and_keeps_the_old_file(tmp_path, capsys):
    (out := tmp_path / "sum.json").write_text("old")
    assert main(["fit", "gaussian", "--tol", "1e-12", "--terms", "3", "--out", str(out)]) == 1
    assert "out of reach" in capsys.readouterr().err
    assert out.read_text() == "old"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("fit --terms 3", "either --expr"),
        ("fit cauchy --terms 3", "gompertz-makeham"),
        ("fit gaussian --terms 3 --out missing/folder/s.json", "does not exist"),
        ("fit lognormal --terms 3 --param sigma=-1", "sigma"),
        ("paper --workers 0", "workers"),
    ],
)
def test_bad_input_exits_2(capsys, line, cause):
    assert main(line.split()) == 2
    assert cause in capsys.readouterr().err


def test_formulas_have_the_usual_precedence_and_exact_decimals():
    with mpmath.workdps(50):
        assert parse("-x^2 + 2^3^2/4 - max(x, 1)")(mpmath.mpf(3)) == 116
        assert parse("0.1*x")(mpmath.mpf(1)) == mpmath.mpf("0.1")
    assert parse("exp(-exp(exp(x)))")(mpmath.mpf(10**6)) == 0
    assert parse("9^9^9^9")(None) == mpmath.inf


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "x.real",
        "exp",
        "[x]",
        "lambda: x",
        "y",
        "2x",
        "exp(x=1)",
        "exp(x, x)",
        "1j",
        "",
        "True",
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(ValueError, match=r"expression|takes 1 argument"):
        parse(text)


@pytest.mark.parametrize("text", ["x+" * 600 + "x", "-" * 150 + "x"])
def test_formulas_have_limits(text):
    with pytest.raises(ValueError, match="limit"):
        parse(text)


def test_tables_are_reproduced_and_a_difference_is_found(tmp_path, monkeypatch, capsys):
    names = ["gamma-kernel-double.json", "paper/hockey-stick-5-2-0.5-8.5.json"]
    monkeypatch.setattr(folder, "MAKERS", {name: folder.MAKERS[name] for name in names})
    command = ["tables", "--dir", str(tmp_path), "--workers", "1"]
    assert main(command) == main([*command, "--check"]) == 0
    assert all((tmp_path / name).read_bytes() == (ROOT / "data" / name).read_bytes() for name in names)
    (tmp_path / names[1]).write_text("{}")
    assert main([*command, "--check"]) == 1
    assert f"differs: {tmp_path / names[1]}" in capsys.readouterr().out
    assert (tmp_path / names[1]).read_text() == "{}"


def test_data_holds_only_what_the_generator_makes():
    assert {file.relative_to(ROOT / "data").as_posix() for file in ROOT.glob("data/**/*.json")} == set(folder.MAKERS)


def test_paper_prints_both_figures(monkeypatch, capsys):
    monkeypatch.setattr(paper, "ROWS", [row for row in paper.ROWS if row.published == "L1 1.4e-3"])
    assert main(["paper", "--workers", "1"]) == 0
    assert "| L1 1.4e-3 | L1 1.41e-03" in capsys.readouterr().out


def test_the_generator_needs_neither_the_runtime_nor_numba():
    code = "import sys, lngamma_generator.cli; print({'lngamma', 'numba', 'scipy'} & set(sys.modules))"
    assert run_python(code) == "set()"
