"""The `lngamma-generator` command and its formulas. CI runs the whole of `tables --check`."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import mpmath
import pytest

from lngamma_generator import ExpSum, paper
from lngamma_generator.cli import main
from lngamma_generator.problem.expression import parse
from lngamma_generator.tables import folder
from support import ROOT, needs_posix, run_python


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


@pytest.mark.slow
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


def test_a_complex_formula_and_its_picture(tmp_path):
    files = ["--out", str(tmp_path / "s.json"), "--plot", str(tmp_path / "s.svg")]
    assert main(["fit", "--expr", "(1+1j*x)^-2", "--interval", "0", "9", "--tol", "1e-4", *files]) == 0
    assert ExpSum.load(tmp_path / "s.json")(1.0) == pytest.approx(-0.5j, abs=1e-4)
    assert "<svg" in (tmp_path / "s.svg").read_text(encoding="utf-8")


@needs_posix
def test_a_pipe_and_standard_output_are_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    ExpSum([1], [2]).to_csv(pipe)
    assert os.read(reader, 6) == b"c_real" and pipe.is_fifo()
    os.close(reader)
    (log := tmp_path / "log").write_text("earlier\n")
    command = [
        sys.executable,
        "-m",
        "lngamma_generator",
        "fit",
        "--expr",
        "exp(-x)",
        "--tol",
        "0.1",
        "--csv",
        "/dev/stdout",
    ]
    with log.open("a") as stream:
        subprocess.run(command, stdout=stream, check=True)
    assert [line[:7] for line in log.read_text().splitlines()][:2] == ["earlier", "c_real,"]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("command", ["lngamma_generator tables --check --workers 2", "lngamma verify --points 99999"])
def test_workers_end_with_a_terminated_command(command):
    def running():
        states = []
        for path in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                states.append(path.read_text().rpartition(")")[2].split())
        return sum(state[2] == str(process.pid) and state[0] != "Z" for state in states)

    def wait_until(condition):
        for _ in range(600):
            if condition():
                return True
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGKILL)

    process = subprocess.Popen(
        [sys.executable, "-m", *command.split()], start_new_session=True, stderr=subprocess.DEVNULL
    )
    assert wait_until(lambda: running() >= 3)
    process.terminate()
    process.wait()
    assert wait_until(lambda: running() == 0)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "cp437"])
def test_no_command_fails_for_its_outputs_encoding(encoding, tmp_path):
    def printed(*words):
        environment = os.environ | {"PYTHONIOENCODING": encoding, "NUMBA_CACHE_DIR": str(tmp_path / "Γ")}
        return subprocess.check_output([sys.executable, "-m", *words], env=environment).decode(encoding)

    assert "Sums of exponentials" in printed("lngamma_generator", "--help")
    assert "--shift" in printed("lngamma_generator", "fit", "--help")
    assert "lambda = " in printed("lngamma_generator", "fit", "--expr", "exp(-x)", "--tol", "0.1")
    assert "are cached" in printed("lngamma", "warmup", "gammasgn")
