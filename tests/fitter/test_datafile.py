"""Tables of data, as people save them."""

import matplotlib.image
import numpy as np
import pytest

from lngamma_generator import ExpSum
from lngamma_generator.cli import main
from lngamma_generator.reading.datafile import read_table

X, Y = [0.0, 0.5, 2.0], [1250.5, -3.25, 1e-3]


@pytest.fixture
def read(tmp_path):
    def read(text, *options, encoding="utf-8"):
        (path := tmp_path / "data.txt").write_bytes(text.encode(encoding))
        return read_table(path, *options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "0,1250.5\n.5,-3.25\n2,1e-3",
        "t;G\r\n0;1250,5\r\n0,5;-3,25\r\n2;1E-03\r\n;\r\n",
        "sep=;\nt;G;\n0;1.250,5;\n0,5;-3,25;\n2;0,001;\n",
        "Run 12 at 25 °C\n\ntime\tmodulus\ns\t1\n0\t1250,5\n0,5\t-3,25\n2\t0,001\n",
        "Run 12 at 25 °C\n# t G\n  0.0   1250.5  # start\n\n% pause\n 0.5\t-3.25\n2.  1.0D-03\n",
        "0 1250,5\r0,5 -3,25\r2 0,001\r",
        '"t","G"\n"0","1250,5"\n"0,5","-3,25"\n"2","0,001"\n',
        'name, t, G, note\na 1, 0, "1,250.5", x\na 2, 0.5, -3.25\nb, 2, 0.001, "y, z"\nEnd of data\n',
        ",t,G\n0,0,1250.5\n1,0.5,-3.25\n2,2,0.001\n",
        "points,3\nt,G\n0,1250.5\nt,G\n0.5,-3.25\n2,0.001\nTotal,1247.251\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_layouts(read, text, encoding):
    table = read(text, encoding=encoding)
    assert (table.x.tolist(), table.y.tolist()) == (X, Y)


def test_columns_by_name_or_number_and_complex_values(read):
    text = "n;Zeit (s);Re;Im\n1;0;1;−2\n2;0,5;3;4\n"
    table = read(text, ["zeit", "4"])
    assert (table.x.tolist(), table.y.tolist()) == ([0, 0.5], [-2, 4])
    assert "2 rows from lines 2 to 3" in table.report and "semicolons, decimal commas): x is Zeit (s)" in table.report
    assert read(text, ["2", "Re", "Im"]).y.tolist() == read("0 (1-2j)\n.5 3+4i").y.tolist() == [1 - 2j, 3 + 4j]
    with pytest.raises(ValueError, match=r"no column 'G'.*'Re'"):
        read(text, ["n", "G"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((f"t,G\n{bad},1.5\n1,2.5\n2,3.5", "line 2, t") for bad in ("nan", "", "n/a", "#DIV/0!", "0.1x", "1e999")),
        *((f"t,G\n0,1.5\n1,2.5\n2,3.5\n{bad},4", "line 5, t") for bad in ("inf", "", "#N/A", "1..2")),
        ("t,G\n0,oops\n1,2.5\n2,3.5", "line 2, G: 'oops' is not a number"),
        ("t,G\n0,1.5\n1,\n2,3.5", "line 3, G: the cell is empty"),
        ("t,G\n0,1.5\nbreak\n2,3.5\n3,4", "line 3, t"),
        ("t,G\n0,1.5\n1,2,5\n2,3.5", "line 3.*3 cells"),
        ("0 1.5 7\n1 7\n2 3.5 7", "line 2.*2 cells"),
        ("t;G\n1;1,250\n2;2,500", "line 2.*--decimal"),
        ("t;G\n1,5;1\n2.5;2", "line 3.*another decimal mark"),
        ("0,5,1,25\n1,5,2,75", "line 1.*decimal commas"),
        ("t,G,T\n0.1 s,1,20\n0.2 s,2,20", "units"),
        ("only words", "no line has two numbers"),
        ("PK\3\4", "not text"),
    ],
)
def test_a_bad_or_ambiguous_file_names_the_line(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_the_decimal_mark_can_be_given(read):
    assert [read("1;1,250\n2;2,500", None, mark).y.tolist() for mark in ",."] == [[1.25, 2.5], [1250, 2500]]


def test_the_command_fits_draws_and_keeps_the_data(tmp_path, capsys):
    x = np.geomspace(0.01, 900, 40)
    np.savetxt(data := tmp_path / "data.csv", np.c_[x, 5 + 2 * np.exp(-x / 4)], delimiter=",", header="t,G")
    command = ["fit", "--data", str(data), "--tol", "1e-6", "--positive", "--constant"]
    assert main([*command, "--out", str(tmp_path / "s.json"), "--plot", str(tmp_path / "s.png")]) == 0
    assert "read 40 rows" in capsys.readouterr().out
    np.testing.assert_allclose(ExpSum.load(tmp_path / "s.json").rates, [0, 0.25], rtol=1e-5)
    assert matplotlib.image.imread(tmp_path / "s.png")[..., :3].std() > 0.05
    for extra, cause in (
        (["--csv", str(data)], "same file"),
        (["-A", "1"], "-A does not go"),
        (["--plot", "a.b"], "end in"),
    ):
        assert main(command + extra) == 2
        assert cause in capsys.readouterr().err
