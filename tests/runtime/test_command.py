"""The `lngamma` command."""

import subprocess
import sys

import matplotlib.image
import pytest

import lngamma
from lngamma._tools import verify
from lngamma._tools.cli import main
from support import assert_same_bits


def test_eval_round_trips(capsys):
    assert main(["eval", "loggamma", "0.5", "-3.4", "1+2i", "-2.5-0j"]) == 0
    lines = capsys.readouterr().out.split()
    for line, z in zip(lines, (0.5, -3.4, 1 + 2j, complex(-2.5, -0.0)), strict=True):
        assert_same_bits(type(z)(line), lngamma.loggamma(z))


def test_eval_of_pairs_and_in_quad(capsys):
    assert main(["eval", "poch", "3", "2", "-3", "2"]) == main(["eval", "--quad", "logbarnesg", "4"]) == 0
    first, second, log_2 = capsys.readouterr().out.split()
    assert (first, second) == ("12.0", "6.0")
    assert log_2.startswith("0.693147180559945309417232121458")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("eval zeta 1", "unknown function"),
        ("eval gamma one", "not a number"),
        ("eval gamma 1e999", "outside the range"),
        ("eval gammaln 1j", "only real"),
        ("eval beta 1", "in pairs"),
        ("eval --quad rgamma 1", "with --quad"),
        ("eval multigammaln 3 1j", "second argument"),
        ("eval polygamma 1j 3", "first argument"),
        ("verify --exhaustive beta", "not for beta"),
        ("verify --points 0", "--points"),
        ("plot gamma --window 1 0 0 1", "--window"),
        ("plot beta", "fixed argument"),
        ("plot log_double_gamma -1", "NaN in the whole window"),
        ("plot polygamma 1j", "must be real"),
        ("plot gamma --out missing/folder/x.png", "does not exist"),
    ],
)
def test_bad_input_is_named(capsys, line, cause):
    assert main(line.split()) == 2
    assert cause in capsys.readouterr().err


def test_verify_passes(capsys):
    assert main(["verify", "loggamma", "--points", "10", "--scipy"]) == 0
    assert "| loggamma | near poles" in capsys.readouterr().out


def test_verify_does_not_wait_for_scipys_polygamma_far_to_the_left():
    command = [sys.executable, "-m", "lngamma", "verify", "polygamma", "--points", "10", "--scipy"]
    assert subprocess.run(command, capture_output=True, timeout=200).returncode == 0  # SciPy would take hours


def test_verify_fails_on_a_wrong_function(capsys, monkeypatch):
    monkeypatch.setattr(verify, "in_processes", lambda task, names, label: map(task, names))
    gamma = lngamma.gamma
    monkeypatch.setattr(lngamma, "gamma", lambda z: gamma(z) * (1 + 3e-15))
    assert main(["verify", "gamma", "--points", "10"]) == 1
    assert "FAILS" in capsys.readouterr().out


@pytest.mark.parametrize("line", ["plot gamma --out", "plot polygamma 2 --out", "verify gamma --points 4 --plot"])
@pytest.mark.slow
def test_pictures(tmp_path, line):
    assert main([*line.split(), str(tmp_path / "picture.png")]) == 0
    assert matplotlib.image.imread(tmp_path / "picture.png")[..., :3].std() > 0.1


def test_warmup_fills_the_cache(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    assert main(["warmup", "gammasgn"]) == 0
    assert len(list(tmp_path.rglob("gammasgn*.jit"))) == 3 * len(lngamma.gammasgn.types)  # arrays, points, vectors
    assert str(tmp_path) in capsys.readouterr().out
