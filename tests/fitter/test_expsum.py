"""`ExpSum` and its files."""

import csv
import json
import pickle
from pathlib import Path

import mpmath
import numpy as np
import pytest

from lngamma_generator import ExpSum
from support import ROOT

# What format 1 looks like. Every later version must read this text.
FORMAT_1 = """{
 "format": 1, "norm": "linf", "error": 1e-09, "note": "café",
 "terms": [
  {"c": ["1.000000000000000000000000000000000000001e+00", "0"], "lambda": ["2", "0"]},
  {"c": ["0.5", "0"], "lambda": ["1", "3"]},
  {"c": ["0.5", "0"], "lambda": ["1", "-3"]}
 ]
}
"""


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "sum.json").write_text(FORMAT_1, encoding="utf-8")
    return path


def test_values_derivative_and_transform(path):
    s, x = ExpSum.load(path), np.linspace(0, 5, 12).reshape(3, 4)
    np.testing.assert_allclose(s(x), np.exp(-2 * x) + np.exp(-x) * np.cos(3 * x), atol=1e-15)
    slope = -2 * np.exp(-2 * x) - np.exp(-x) * (np.cos(3 * x) + 3 * np.sin(3 * x))
    np.testing.assert_allclose(s.derivative()(x), slope, atol=1e-14)
    z = x + 1j
    np.testing.assert_allclose(s.laplace(z), 1 / (z + 2) + (z + 1) / ((z + 1) ** 2 + 9), rtol=1e-14)
    assert s(x).dtype == float
    assert s(np.inf) == 0
    assert np.isnan(s(np.nan))
    with mpmath.workdps(50):
        assert abs(s(mpmath.mpf(0)) - 2 - mpmath.mpf("1e-39")) < 1e-41


def test_terms_that_cancel_do_not_cost_accuracy():
    s = ExpSum([10**25, -(10**25)], ["1", "1.0000000000000000000000001"])
    np.testing.assert_allclose(s([1.0, 2.0]), [np.exp(-1), 2 * np.exp(-2)], rtol=1e-12)


def test_saving_keeps_every_digit_and_field(path):
    pickle.loads(pickle.dumps(ExpSum.load(path))).save(path)
    assert json.loads(path.read_bytes()) == json.loads(FORMAT_1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_an_editors_changes_are_read(path, encoding, line_end):
    expected = ExpSum.load(path)
    path.write_bytes(FORMAT_1.replace("\n", line_end).encode(encoding))
    assert (ExpSum.load(path).terms, ExpSum.load(path).info) == (expected.terms, expected.info)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format": 1', '"format": 2', "upgrade"),
        ('"format": 1', '"format": 3, "values": "complex"', "upgrade"),
        ('"format": 1,', "", "format"),
        ('"-3"', '"-4"', "no conjugate"),
        ('"2"', '"nan"', "not a decimal"),
        ('"2"', '"1e99999"', "above"),
        ('["2", "0"]', '["2"]', "term 1 needs"),
        ('"norm"', '"error"', "twice"),
        (" ]\n}", "", "not an exponential sum"),
        ("café", "x" * 2**24, "16 MiB"),
        ('"café"', "[" * 10**5, "not an exponential sum"),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_file_is_refused(path, old, new, cause):
    path.write_text(FORMAT_1.replace(old, new), encoding="utf-8")
    with pytest.raises(ValueError, match=cause):
        ExpSum.load(path)


def test_numbers_may_be_bare_or_quoted(path):
    expected = ExpSum.load(path)
    bare = FORMAT_1.replace('"1.0', "1.0").replace('e+00"', "e+00")
    path.write_text(bare.replace('"format": 1', '"format": "1"').replace("1e-09", '"1e-09"'), encoding="utf-8")
    assert (ExpSum.load(path).terms, ExpSum.load(path).error) == (expected.terms, 1e-9)


def test_csv(path):
    ExpSum.load(path).to_csv(path)
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert rows[1] == {"c_real": "0.5", "c_imag": "0", "lambda_real": "1", "lambda_imag": "3"}
    assert len(rows) == 3


def test_an_interrupted_save_leaves_the_old_file_alone(path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ExpSum([1], [1]).save(path)
    assert [file.read_text(encoding="utf-8") for file in path.parent.iterdir()] == [FORMAT_1]


def test_every_shipped_sum_loads_and_decays():
    files = [*ROOT.glob("data/paper/*.json"), *ROOT.glob("data/gamma-kernel-*.json")]
    assert len(files) == 25
    assert all((ExpSum.load(file).rates.real > 0).all() for file in files)
