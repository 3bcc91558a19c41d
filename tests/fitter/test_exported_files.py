"""Made-up exports of oscilloscopes and counters, odd cells, and files beyond the limits."""

import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest

from lngamma_generator.cli import main
from lngamma_generator.reading import datafile, sizes, workbook
from lngamma_generator.reading.datafile import read_curves

DECAY = "".join(f"{k},{9 * 0.7**k + 0.01 * (-1) ** k:.3f}\n" for k in range(12))


@pytest.fixture
def read(saved):
    return lambda text, columns=None, **more: read_curves(saved(text), columns, [], None, None, **more)


def scope(first):
    rows = "".join(f"{first + k},{3.5 - k},{k * k + 0.5},\n" for k in range(4))
    return "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.0e+00,2.5e-01,\n" + rows


@pytest.mark.parametrize("columns", [["CH2"], ["3"], ["x", "ch2"], ["1", "3"]])
@pytest.mark.parametrize(("first", "start"), [(0, -1), (1, -1), (22, 4.5)])
def test_every_channel_has_the_time_base(read, columns, first, start):
    table = read(scope(first), columns)
    assert np.c_[table.x - start, table.y].tolist() == [[0, 0.5], [0.25, 1.5], [0.5, 4.5], [0.75, 9.5]]
    assert (table.names, table.warnings) == (["x", "CH2"], ())


def test_whole_numbers_in_the_stated_steps_are_x_already(read):
    assert read("Start: 40\nIncrement: 1\n40,9.5\n41,7.5\n42,6.5\n").x.tolist() == [40, 41, 42]


def test_one_name_is_y(read, saved, capsys):
    assert read("U,t,I\n1,0,7\n3,2,5\n2,5,4\n", ["I"]).x.tolist() == [0, 2, 5]
    assert "--step 0.25" in read(scope(0), ["CH1", "CH2"]).warnings[0]
    with pytest.raises(ValueError, match="only t, which is x"):
        read("t,U\n" + DECAY, ["t"])
    assert main(["fit", "--data", str(saved(scope(0))), "--columns", "CH2", "--terms", "1", "--quiet"]) == 0
    assert "in steps of 0.25" in capsys.readouterr().out


def test_a_negative_number_is_a_value_however_it_is_written(saved, tmp_path, capsys):
    data, out = str(saved(DECAY)), tmp_path / "out.json"
    words = ["--interval", "-inf", "9", "--origin", "-1.5e-1", "--baseline", "-.2E-2", "--out", str(out)]
    assert main(["estimate", data, *words]) == 0
    found = json.loads(out.read_text())
    assert (found["origin"], found["estimate"]["constant"]) == (-0.15, -0.002)
    assert main(["fit", "--data", data, "--terms", "1", "--interval", "-1e-07", "5", "--quiet"]) == 0
    assert "6 lie in the interval" in capsys.readouterr().out


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("note", ['"new\nlamp"', '"a ""b""\r\n\r\n# c\n7,5 d"', '"x\ny","z\n"', '5" disk', '"'])
@pytest.mark.parametrize("options", [{}, {"step": 1, "columns": ["U in V"]}])
def test_a_quoted_cell_may_have_line_breaks(read, separator, note, options):
    notes = [",", note, ",", note, ","]
    rows = [f"{k},{9 - k},{text}".replace(",", separator) for k, text in enumerate(notes)]
    heading = 't,"U in\nV",note,more'.replace(",", separator)
    table = read("\n".join([heading, *rows]), **options)
    assert (table.x.tolist(), table.y[:, 0].tolist(), table.warnings) == ([0, 1, 2, 3, 4], [9, 8, 7, 6, 5], ())
    assert table.names[1] == "U in V"


@pytest.mark.parametrize("note", ['a\n1,5\n\n# ""x"" b', "gain set to\n1,5", "lamp off\n10 20", "1,5\n2,6"])
@pytest.mark.parametrize("separator", ",\t")
def test_a_line_of_a_note_may_look_like_a_row(read, note, separator):
    rows = [separator.join([str(k), str(9 - k), f'"{note}"' * (k == 3)]) for k in range(8)]
    table = read("\n".join([separator.join(["t", "U", "note"]), *rows]))
    assert (table.x.tolist(), table.y[:, 0].tolist()) == (list(range(8)), list(range(9, 1, -1)))


def test_a_label_in_brackets_is_no_unit(read):
    assert [read(f"{heading},U\n{DECAY}").unit for heading in ("Delay (D1)", "Time (UTC)", "t (h)")] == ["", "", "h"]


def test_lines_keep_their_numbers_after_such_a_cell(read):
    with pytest.raises(ValueError, match="line 5, U"):
        read('t,U,note\n0,9,"a\nb"\n1,8\n2,oops\n3,6\n')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("t,U\n0.1 s,1.5 V\n0.2 s,1.2 V\n0.3 s,1.0 V\n", "line 3 has a unit in the cell '0.2 s'"),
        ("0;1,5mV\n1;1,2mV\n2;1,0mV\n", "unit in the cell '1,2mV'"),
        ("1e-3s 5%\n2e-3s 4%\n3e-3s 3%\n", "unit in the cell '2e-3s'"),
        ("9 V\n7 V\n6 V\n", "unit in the cell '7 V'"),
        ("800 ms 5.1 V\n900 ms 4.2 V\n1.0 s 3.3 V\n", "units ms and s"),
    ],
)
def test_units_in_cells_are_named_as_the_cause(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *(
            (heading, "ns")
            for heading in ("ns,U", "Time (ns),U", "t [ns],U", "t/ns,U", "t（ns）,U", "time_ns,U", "t,U\nns,mV")
        ),
        ("X,CH1\nSecond,Volt", "Second"),
        ("depth (cm),U", "cm"),
        *((heading, "") for heading in ("time,U (V)", "X(CH1),CH1", "Channels,U", "f(x),U")),
    ],
)
@pytest.mark.parametrize("end", ["", ",,"])
def test_the_unit_of_x(read, heading, unit, end):
    assert read(f"{heading}{end and ',note'}\n{DECAY}".replace("\n", f"{end}\n")).unit == unit


@pytest.mark.parametrize(
    ("first", "rows", "options"),
    [
        ("12", "".join(row.partition(",")[2] for row in DECAY.splitlines(True)), {"step": 1}),
        *((first, DECAY, {}) for first in ("12", "12,", "12,2", "12,0.05")),
        ("12 1", DECAY.replace(",", " "), {}),
    ],
)
def test_a_line_that_counts_the_samples_is_not_one(read, first, rows, options):
    table = read(f"{first}\n{rows}", **options)
    assert (table.x.tolist(), table.y[0, 0]) == (list(range(12)), 9.01) and "skipped 1 line" in table.report


def test_a_sample_may_equal_their_number(read):
    assert read("".join(f"{20 * 0.5**k:g}\n" for k in range(21)), step=1).y[0, 0] == 20
    assert len(read("".join(f"{9 - k},{k % 3}\n" for k in range(10))).x) == 10


def test_control_characters_reach_neither_the_terminal_nor_a_picture(saved, tmp_path, capsys):
    data, picture = saved("\x1b]0;x\x07\nt\x08 (\x9bs),\x1b[2JU\x0b\u202eI\uffff\n" + DECAY), tmp_path / "fit.svg"
    assert main(["estimate", str(data), "--plot", str(picture)]) == 0
    printed = capsys.readouterr().out
    assert "\ufffd[2JU \ufffdI" in printed and printed.replace("\n", "").isprintable()
    assert ElementTree.parse(picture).getroot().tag.endswith("svg")


@pytest.fixture
def small_limits(monkeypatch):
    """No table may be searched for in a file beyond them."""
    monkeypatch.setattr(datafile, "Limits", lambda: sizes.Limits(3000, 100))
    monkeypatch.setattr(datafile, "tables_in", None)
    for module in (sizes, workbook):
        monkeypatch.setattr(module, "MAX_CELLS", 20_000)


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize(
    ("line", "count", "options", "cause"),
    [
        ("1,1\r", 5000, {}, "3000 rows"),
        ("\n", 9000, {}, "3000 rows"),
        ("1,1\n", 2000, {"rows": True}, "100 rows"),
        ("1,", 200, {}, "100 columns.*--rows"),
        ("1   ", 200, {}, "100 columns"),
        ("1;", 4000, {"rows": True}, "3000 columns$"),
        ("a", 5000, {}, "line 1 has 5000 characters"),
        ("1\t" * 30 + "\n", 1000, {}, "20000 cells"),
    ],
)
def test_a_limit_applies_before_the_table_is_parsed(read, line, count, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(line * count, **options)


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("".join(f'<row r="{k}"><c r="XFD{k}"><v>1</v></c></row>' for k in range(1, 400)), "far-off cells"),
        ('<row r="2000000000"><c><v>1</v></c></row>', "3000 rows"),
        ("<row>" + "<c/>" * 30_000 + "</row>", "20000 cells"),
    ],
    ids=["columns", "rows", "cells"],
)
def test_a_small_workbook_may_hold_too_large_a_sheet(tmp_path, rows, cause):
    openpyxl.Workbook().save(empty := tmp_path / "empty.xlsx")
    with zipfile.ZipFile(empty) as source, zipfile.ZipFile(path := tmp_path / "far.xlsx", "w") as book:
        for name in source.namelist():
            book.writestr(name, source.read(name).replace(b"<sheetData>", b"<sheetData>" + rows.encode()))
    with pytest.raises(ValueError, match=cause):
        read_curves(path, None, [], None, None)


def test_a_long_row_with_a_quoted_name_is_read_whole(read):
    count = 20_000
    text = "".join(f'"{name}",' + ",".join(f"{k}.5" for k in range(count)) + "\n" for name in "tU")
    assert len(read(text, rows=True).x) == count
