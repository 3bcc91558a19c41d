"""Sums whose values are vectors or matrices."""

import json
import os

import mpmath
import numpy as np
import pytest

from lngamma_generator import ExpSum, fit, fit_samples
from lngamma_generator.cli import main
from support import needs_posix

X = np.linspace(0, 12, 1201)


def matrix(above, below):
    def f(x):
        rows = [[np.exp(-x * x), above / (1 + x)], [below / (1 + x), np.cos(2 * x) / (2 + x)]]
        return np.moveaxis(np.array(rows), (0, 1), (-2, -1))

    return f


@pytest.fixture(scope="module")
def fitted():
    return fit(matrix(1 + 1j, 2), tol=1e-5, interval=(0, 12))


@pytest.mark.parametrize("is_sampled", [False, True])
@pytest.mark.parametrize(("above", "below"), [(1, 2), (1, 1), (1j, 1j), (1 + 2j, 1 - 2j)])
def test_the_largest_entry_counts_and_a_symmetry_is_kept(above, below, is_sampled):
    f = matrix(above, below)
    result = fit_samples(X, f(X), tol=1e-5) if is_sampled else fit(f, tol=1e-5, interval=(0, 12))
    values = result(X)
    assert result.c.shape == (len(result), 2, 2)
    assert 0.8 * result.error <= abs(values - f(X)).max() <= result.error <= 1e-5
    mirrored = values[:, 0, 1] if above == below else values[:, 0, 1].conj()
    assert (abs(values[:, 1, 0] - mirrored).max() < 1e-12) == (below != 2)


def test_a_function_of_one_number_with_positive_entries():
    result = fit(lambda x: [mpmath.exp(-x), 1 / (1 + x), 2 / (3 + x)], tol=1e-5, interval=(0, 12), positive=True)
    assert (result.c.real >= 0).all()
    assert abs(result(X) - np.c_[np.exp(-X), 1 / (1 + X), 2 / (3 + X)]).max() <= 1e-5


def test_a_transform_with_entries():
    result = fit(laplace=lambda z: np.stack([1 / (z + 1), (z + 1) ** -2], axis=-1), tol=1e-6)
    assert abs(result(X) - np.c_[np.exp(-X), X * np.exp(-X)]).max() <= 1e-6


def test_every_member_acts_on_each_entry(fitted):
    entry = ExpSum([c[0, 1] for c, _ in fitted.terms], [rate for _, rate in fitted.terms])
    for member in (lambda s: s(X), lambda s: s.laplace(1 + 1j * X), lambda s: s.derivative(2)(X)):
        np.testing.assert_allclose(member(fitted)[:, 0, 1], member(entry), rtol=1e-9)
    assert abs(fitted(mpmath.mpf(1))[0, 1] - entry(mpmath.mpf(1))) < 1e-14
    assert fitted(np.ones((3, 1))).shape == (3, 1, 2, 2)


def test_files_keep_every_digit_and_numbers_keep_their_format(fitted, tmp_path):
    fitted.save(path := tmp_path / "sum.json")
    content, again = json.loads(path.read_text()), ExpSum.load(path)
    assert (content["format"], content["shape"], again.info) == (3, [2, 2], fitted.info)
    assert all((a[0] == b[0]).all() and a[1] == b[1] for a, b in zip(again.terms, fitted.terms, strict=True))
    fitted.to_csv(table := tmp_path / "sum.csv")
    np.testing.assert_array_equal(np.loadtxt(table, delimiter=",", skiprows=1).view(complex)[:, 1], fitted.c[:, 0, 1])
    assert table.read_text().startswith("c_0_0_real,c_0_0_imag,c_0_1_real")
    path.write_text(json.dumps(content | {"format": 3.0, "shape": [2.0, "2"]}))
    assert (ExpSum.load(path).c == fitted.c).all()
    for shape, words in (([2, 3], "nested lists"), ([0], "positive whole"), (None, "shape")):
        path.write_text(json.dumps(content | {"shape": shape}))
        with pytest.raises(ValueError, match=words):
            ExpSum.load(path)
    ExpSum([1], [2]).save(path)
    assert json.loads(path.read_text())["format"] == 1


def test_too_many_entries_are_refused():
    with pytest.raises(ValueError, match="256 entries"):
        fit(lambda x: np.multiply.outer(np.exp(-x), np.ones(257)), tol=1e-3)


def test_the_command_takes_a_list_of_formulas_and_columns_of_entries(tmp_path, capsys):
    out, data, picture = (str(tmp_path / name) for name in ("sum.json", "data.txt", "fit.png"))
    values = np.c_[np.exp(-X), 2j * np.exp(-3 * X)]
    np.savetxt(data, np.c_[X, values.view(float)])
    sources = ["--expr", "[exp(-x), 2j*exp(-3*x)]"], ["--data", data, "--shape", "2", "--columns", *"12345"]
    for source in sources:
        assert main(["fit", *source, "--tol", "1e-9", "--out", out, "--plot", picture]) == 0
        assert abs(ExpSum.load(out)(X) - values).max() <= 1e-9
    assert main(["fit", "--data", data, "--shape", "2", "--terms", "2"]) == 2
    assert "complex entries" in capsys.readouterr().err
    assert main(["fit", "--data", data, "--shape", "2", "2", "--terms", "2"]) == 0
    assert capsys.readouterr().out.count("c = [[") == 2
    assert main(["fit", "--expr", "[[x, 1], [x]]", "--terms", "2"]) == 2
    assert "one length" in capsys.readouterr().err


@needs_posix
def test_columns_of_entries_are_read_from_a_pipe(tmp_path):
    reading, writing = os.pipe()
    with os.fdopen(writing, "w") as pipe:
        np.savetxt(pipe, np.c_[X, np.exp(-X), np.exp(-3 * X)][::40])
    with os.fdopen(reading):
        request = ["fit", "--data", f"/dev/fd/{reading}", "--shape", "2", "--terms", "2"]
        assert main([*request, "--out", str(out := tmp_path / "sum.json")]) == 0
    assert ExpSum.load(out)(1.0) == pytest.approx(np.exp([-1, -3]))
