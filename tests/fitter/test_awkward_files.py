"""Made-up files in which a reader must guess, or in which x is not a column."""

import datetime
import os
import subprocess
import sys

import numpy as np
import openpyxl
import pytest

from lngamma_generator.cli import main
from lngamma_generator.reading.datafile import read_curves, read_table

DAY, NAN = 86400, float("nan")
Y = [9, 7.5, 6, 5.5]


@pytest.fixture
def read(tmp_path):
    def read(text, columns=None, sigmas=(), decimal=None, table=None, **more):
        (path := tmp_path / "data.txt").write_text(text, encoding="utf-8")
        return read_curves(path, columns, sigmas, decimal, table, **more)

    return read


def log_of(times):
    return "when;U\n" + "".join(f"{time};{y}\n" for time, y in zip(times.split("|"), Y, strict=True))


@pytest.mark.parametrize(
    ("times", "time_format", "seconds", "is_doubted"),
    [
        ("25-07-09|25-07-10|25-07-11|25-07-13", None, [0, DAY, 2 * DAY, 4 * DAY], True),
        ("25-07-09|25-07-10|25-07-11|25-07-13", "%d-%m-%y", [0, 365 * DAY, 730 * DAY, 1461 * DAY], False),
        ("01/01/2025|02/01/2025|03/01/2025|04/01/2025", None, [0, DAY, 2 * DAY, 3 * DAY], True),
        ("01/01/2025|02/01/2025|03/01/2025|04/01/2025", "%m/%d/%Y", [0, 31 * DAY, 59 * DAY, 90 * DAY], False),
        ("11/01/2025|12/01/2025|13/01/2025|14/01/2025", None, [0, DAY, 2 * DAY, 3 * DAY], False),
        ("30.12.99|31.12.99|01.01.00|02.01.00", None, [0, DAY, 2 * DAY, 3 * DAY], False),
        ("Jan-25|Feb-25|Mar-25|Apr-25", "%b-%y", [0, 31 * DAY, 59 * DAY, 90 * DAY], False),
        ("20250130|20250131|20250201|20250202", "%Y%m%d", [0, DAY, 2 * DAY, 3 * DAY], False),
        ("59:58.0|59:59.5|00:01.0|00:02.5", None, [3598, 3599.5, 3601, 3602.5], False),
        ("00:02.5|00:01.0|59:59.5|59:58.0", None, [3602.5, 3601, 3599.5, 3598], False),
        ("00:00:10|00:00:00|23:59:50|23:59:40", None, [30, 20, 10, 0], False),
        ("08:00:00|21:00:00|08:00:00|21:00:00", None, [0, 46800, DAY, DAY + 46800], False),
        ("12:59:58|12:59:59|01:00:00|01:00:01", None, [43198, 43199, 0, 1], True),
        ("12:59:58|12:59:59|01:00:00|01:00:01", "%I:%M:%S", [0, 1, 2, 3], False),
        ("01:10|01:20|01:30|01:40", None, [0, 600, 1200, 1800], True),
        ("01:10|01:20|01:30|01:40", "%M:%S", [70, 80, 90, 100], False),
    ],
)
def test_a_guess_at_a_clock_names_the_option(read, times, time_format, seconds, is_doubted):
    table = read(log_of(times), time_format=time_format)
    assert (table.x.tolist(), table.y[:, 0].tolist()) == (seconds, Y)
    assert ["--time-format" in warning for warning in table.warnings] == [True] * is_doubted


@pytest.mark.parametrize(
    ("text", "names", "is_doubted"),
    [
        ("U (V),Time (s)\n9,0\n7.5,2\n6,4\n", ["Time (s)", "U (V)"], True),
        ("rat,t,c\n1,0,9\n1,2,7.5\n2,0,8.5\n", ["t", "c"], True),
        ("no,time_s,c\n1,0,9\n2,2,7.5\n3,4,6\n", ["time_s", "c"], False),
        ("U,delay (ps)\n9,0\n7.5,2\n6,4\n", ["delay (ps)", "U"], True),
        ("id,hours,c\n7,0,9\n7,2,7.5\n7,4,6\n", ["hours", "c"], True),
        ("dose,lifetime (ns)\n0,1\n2,1.5\n4,1.7\n", ["dose", "lifetime (ns)"], False),
        ("900 870\n750 761\n600 590\n", ["column 1", "column 2"], True),
        ("depth,T\n0,9\n2,7.5\n4,6\n", ["depth", "T"], False),
        ("delay (ps),time left\n0,9\n2,7.5\n4,6\n", ["delay (ps)", "time left"], False),
        (",a,b\n0.5,9,1\n1.5,7.5,1\n2.5,6,1\n", ["column 1", "a"], False),
        ("Time,Shot\n,0,1,2,\n0.1,9,8,7\n0.2,7,6,5\n0.3,6,5,4\n", ["column 1", "0"], False),
    ],
)
def test_which_column_is_x(read, text, names, is_doubted):
    table = read(text)
    assert table.names == names and len(table.x) == 3
    assert ["--columns" in warning for warning in table.warnings] == [True] * is_doubted


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("9\n7.5\n6\n5.5\n", {"step": 0.5}),
        ("# width\n0.25\n# counts\n9\n7.5\n6\n5.5\n", {"step": 0.5}),
        ("Run 3 at 20 C\nU\n9,\n7.5,\n6,\n5.5,\n", {"step": 0.5}),
        ("9\n7,5\n6\n5,5\n", {"step": 0.5, "decimal": ","}),
        ("a,b\n1,9\n1,7.5\n1,6\n1,5.5\n", {"step": 0.5, "columns": ["b"]}),
        ("X,CH2,Start,Increment,\nSequence,Volt,0e0,5e-1,\n0,9,\n1,7.5,\n2,6,\n3,5.5,\n", {}),
        ("Model: A\nXIncrement: 0.5\n9\n7.5\n6\n5.5\n", {}),
        ("dt = 500\ntime,U\n0,9\n0.5,7.5\n1,6\n1.5,5.5\n", {}),
        ("time,0,0.5,1,1.5\nU,9,7.5,6,5.5\n", {"rows": True}),
        ("Title\n   0 0.5 1 1.5\n450 9 7.5 6 5.5\n", {"rows": True}),
        (
            "#curve\n0 1\n#width\n2 2\n#counts\n9 1\n7.5 1\n6 1\n5.5 1\n",
            {"step": 0.5, "table": "counts", "columns": ["1"]},
        ),
        ("9,7.5,6,5.5\n", {"rows": True, "step": 0.5}),
        ("a,b,,t,U\nN,4,,0,9\nIn,A,,0.5,7.5\nOut,B,,1,6\nGain,2,,1.5,5.5\n", {"columns": ["4", "5"]}),
    ],
)
def test_x_from_a_step_or_a_row(read, text, options):
    table = read(text, **options)
    assert (table.x.tolist(), table.y.tolist(), table.warnings) == ([0, 0.5, 1, 1.5], [[y] for y in Y], ())


def test_a_time_of_several_words(read):
    rows = [(f"20260101 0{k}00", f"Thu Jan 01 0{k}:00:00 2026", y) for k, y in enumerate(Y)]
    spaced, commas = "".join(f"{a} {y}\n" for a, _, y in rows), "when,U\n" + "".join(f"{b},{y}\n" for _, b, y in rows)
    for text, time_format in ((spaced, "%Y%m%d %H%M"), (commas, "%a %b %d %H:%M:%S %Y")):
        table = read(text, time_format=time_format)
        assert (table.x.tolist(), table.y[:, 0].tolist()) == ([0, 3600, 7200, 10800], Y)
    assert "--time-format" in read(commas).warnings[0]


def test_an_oscilloscopes_start(read):
    assert read("X,CH1,Start,Increment\nSequence,Volt,-2.0,0.5\n0,9.0\n1,7.5\n2,6.5\n").x.tolist() == [-2, -1.5, -1]
    assert "--step" in read("Sample interval: 2 ms\n0,9.0\n1,7.5\n2,6.5\n").warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("9\n7.5\n6\n", {}, "--step"),
        ("9,1\n7,5\n6,2\n", {"step": 1}, "--decimal"),
        ("9\n7.5\n6\n", {"step": -1}, "positive"),
        (",0,1,2,3,4\n450,9,7,6,5.5,5\n500,8,6,5,4.5,4\n", {}, "--rows"),
        (log_of("01:10|01:20|01:30|01:40"), {"time_format": "%H:%M:%S"}, "line 2.*does not match"),
        (log_of("01:10|01:20|01:30|01:40"), {"time_format": "%Q"}, "strptime"),
        ("t,U\n0,9\n1,inf\n2,6\n", {}, "line 3"),
        ('Lab\n\n"Decay"\n0 9\n1 7\n\n"Rate"\n0 1\n1 2\n', {}, "(?s)1: lines 4 to 5, 'Decay'.*'Rate'"),
    ],
)
def test_an_error_names_the_remedy(read, text, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, **options)


@pytest.mark.parametrize("gap", ["", "NaN", "NA", "#N/A", "-"])
def test_missing_values_are_left_out_and_counted(read, gap):
    table = read(f"t;A;B\n0;9;{gap}\n1;{gap};4,5\n{gap};1;1\n3;5,5;2\n4;5;1\n5;4;{gap}\n", ["t", "A", "B"])
    np.testing.assert_array_equal(
        np.c_[table.x, table.y].T, [[0, 1, 3, 4, 5], [9, NAN, 5.5, 5, 4], [NAN, 4.5, 2, 1, NAN]]
    )
    assert "3 missing values" in table.report and "1 row without an x" in table.report


def test_a_gap_in_a_lone_column_keeps_its_place_or_is_doubted(read):
    np.testing.assert_array_equal(read("9\n8\nnan\n6\n5\n", step=1).y[:, 0], [9, 8, NAN, 6, 5])
    assert "line 3" in read("9\n8\n\n6\n5\n", step=1).warnings[0]


def test_a_workbooks_sheets_are_tables(tmp_path, monkeypatch):
    book, start = openpyxl.Workbook(), datetime.datetime(2026, 3, 1, 23, 59)
    book.active.append(["Only a note"])
    clocks = {"Stamps": lambda k: start + datetime.timedelta(seconds=30 * k), "Plain": lambda k: 30 * k}
    clocks |= {
        "Clock": lambda k: datetime.time(9, k // 2, k % 2 * 30),
        "Spans": lambda k: datetime.timedelta(0, 30 * k),
    }
    for name, clock in clocks.items():
        sheet = book.create_sheet(name)
        for row in [["Run 7"], [], [None, "time", "U, in\nV"], *([None, clock(k), y] for k, y in enumerate(Y))]:
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    for name in clocks:
        table = read_table(path, table=name)
        assert (table.x.tolist(), table.y.tolist(), table.names) == ([0, 30, 60, 90], Y, ["time", "U, in V"])
        assert f"lines 4 to 7 of {path} (sheet {name!r})" in table.report
    with pytest.raises(ValueError, match=r"(?s)4 tables.*'Stamps'.*'Plain'"):
        read_table(path)
    (cut := tmp_path / "cut.xlsx").write_bytes(path.read_bytes()[:-100])
    with pytest.raises(ValueError, match="not a whole Excel workbook"):
        read_table(cut)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="'excel'"):
        read_table(path)


def test_both_commands_show_a_doubt(tmp_path, capsys):
    (path := tmp_path / "log.csv").write_text(log_of("01:10|01:20|01:30|01:40"))
    assert main(["estimate", str(path)]) == 0
    assert "--time-format" in capsys.readouterr().out
    assert main(["fit", "--data", str(path), "--terms", "1", "--quiet"]) == 0
    assert "--time-format" in capsys.readouterr().err


@pytest.mark.parametrize(
    "command",
    ["lngamma_generator estimate log.csv", "lngamma_generator fit --help", "lngamma eval gammaln 3", "lngamma --help"],
)
def test_a_closed_pipe_ends_a_command_quietly(tmp_path, command):
    (tmp_path / "log.csv").write_text("0,9\n1,7.5\n2,6\n3,5.5\n")
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([sys.executable, "-m", *command.split()], stdout=writer, stderr=subprocess.PIPE, cwd=tmp_path)
    os.close(writer)
    assert done.stderr == b"" and done.returncode in (0, 141)
