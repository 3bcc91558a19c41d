"""Made-up files in the ways of instruments: preambles, several tables, clocks and row names."""

import numpy as np
import pytest

from lngamma_generator.reading.datafile import read_curves, read_table

X, Y = [0, 1, 2, 3], [8, 4, 2.5, 1]
SPACES, COMMAS = "0 8\n1 4\n2 2.5\n3 1\n", "0,8\n1,4\n2,2.5\n3,1\n"
SWAPPED = "  8   0\n  4   1\n  2.5 2\n  1   3\n"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Cooling of block 7\n4 points\n\nt T\n" + SPACES, "t T"),
        ("Cooling run\n4 points\n" + SPACES + "4 rows written\n", None),
        ("4 points\n2 probes at 25 C\n3 probes at 40 C\n\n" + SPACES, None),
        ("Made on 2026-01-05 10:00:00\n12 5\n\ntime level\n" + SPACES, "time level"),
        ("Start values\n a = 1  2  0.5\n b = 3  4  0.25\n\nCount:  4\n\nData:  y   x\n" + SWAPPED, "x y"),
        ("run 1 of 3 at 20 C\n" * 3 + "t;U\n" + COMMAS.replace(",", ";").replace(".", ","), "t U"),
        ("Gain,2.5\n" + COMMAS, None),
        ("Sample,A\nGain,2.5\n" + COMMAS, None),
        ("Sample,A\nGain,2.5\nt,U\n" + COMMAS, "t U"),
        ("Sample,A\nt,U\ns,mV\n" + COMMAS, "t U"),
        ("Range,0,10\nWindow,2,5\nChannel 2,7\n" + COMMAS + "4 points\n", None),
        ("rownames,time,conc\n1,0,8\n2,1,4\n3,2,2.5\n4,3,1\n", "time conc"),
        ('"time" "conc"\n"1" 0 8\n"2" 1 4\n"3" 2 2.5\n"4" 3 1\n', "time conc"),
        ("time,450,500\n0,8,1.5\n1,4,1\n2,2.5,1\n3,1,1\n", "time 450"),
        ("t,x,y\n0,8,1.5\n1,4,1\n2,2.5,1\n3,1,1\n", "t x"),
        ("t U\n0 8\n1 4\n\nt U\n2 2.5\n\n# pause\n3 1\n", "t U"),
    ],
)
def test_what_stands_around_a_table(saved, text, names):
    table = read_table(saved(text))
    assert (table.x.tolist(), table.y.tolist()) == (X, Y)
    assert table.names == (names.split() if names else ["column 1", "column 2"])


@pytest.mark.parametrize("heading", ["#Time [s]   Volt [V]", "# Time (s) Volt (V)", "Time [s] Volt [V]"])
def test_names_with_units_between_spaces(saved, heading):
    path = saved(f"{heading}\n{SPACES}")
    assert read_table(path, ["volt", "Time"]).x.tolist() == Y
    assert read_table(path, ["1", heading[-8:]]).y.tolist() == Y


def test_spaces_group_thousands_before_a_decimal_comma(saved):
    assert read_table(saved("0;1 500,000\n0,5;750,000\n")).y.tolist() == [1500, 750]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("t,y\nabout 0,8\n1,4\n2,2\n", 2),
        ("about 0,8\n1,4\n2,2\n", 1),
        ("t y\nabout 0,8\n1 0,5\n2 0,3\n", 2),
        ("t;y\n0;about 0,8\n1;0,5\n2;0,3\n", 2),
        ("t y\n0 over\n1 4\n2 2\n", 2),
        ("t y\n0 8\n1 4\n2 over\n", 4),
        ("t,y\n0,8\n1,4\nabout 2,2\n", 4),
        ("t,y\n0,8\n1,4\nlost,3\n3,2\n4,1\n", 4),
        ("t,y\n10:00:00,8\n10:00:61,4\n10:00:02,2\n", 3),
        ("t,y\n2026-02-27,8\n2026-02-28,4\n2026-02-29,2\n", 4),
    ],
)
def test_a_damaged_row_is_never_skipped(saved, text, line):
    with pytest.raises(ValueError, match=f"line {line},"):
        read_table(saved(text))


@pytest.mark.parametrize(
    ("first", "between", "lines"),
    [
        ("t,U\n", "t,U\n", ("2 to 5", "7 to 10")),
        ("", "\n", ("1 to 4", "6 to 9")),
        ("# run 1\n", "# run 2\n", ("2 to 5", "7 to 10")),
        ("Run A\nt,U\n", "\nRun B\nGain,2\nt,I\n", ("3 to 6", "11 to 14")),
    ],
)
def test_two_tables(saved, first, between, lines):
    path = saved(first + COMMAS + between + COMMAS.replace("8", "9"))
    with pytest.raises(ValueError, match=f"(?s)2 tables.*--table.*1: lines {lines[0]}.*2: lines {lines[1]}"):
        read_table(path)
    assert [read_table(path, table=table).y[0] for table in "12"] == [8, 9]
    assert read_table(path, table="all").x.tolist() == X + X
    assert read_curves(path, None, [], None, "all").y[0].tolist() == [8, 9]
    with pytest.raises(ValueError, match="no table 3"):
        read_table(path, table="3")


def test_tables_of_different_widths(saved):
    path = saved("t U\n" + SPACES + "\nf a b\n10 1 2\n20 3 4\n")
    assert read_table(path, ["f", "b"], table="2").y.tolist() == [2, 4]


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    ("times", "seconds"),
    [
        ("12:00:58|12:00:59.5|12:01:03", [0, 1.5, 5]),
        ("23:59:50|00:00:00|0:00:20", [0, 10, 30]),
        ("00:00:05|00:30:00|25:00:00", [5, 1800, 90000]),
        ("11:59:00 AM|12:00:00 PM|1:00:00 PM", [0, 60, 3660]),
        ("09:10|09:20|10:00", [0, 600, 3000]),
        ("00:00.5|00:30.0|01:15.0", [0.5, 30, 75]),
        ("2026-03-29T01:59:59+01:00|2026-03-29T03:00:00+02:00|2026-03-29T01:00:01.25Z", [0, 1, 2.25]),
        ("2025-12-31 23:59:00|2026-01-01 00:00:00|2026-01-02 00:00:00", [0, 60, 86460]),
        ("01.02.2026 23:00:00|02.02.2026 00:00:00|02.02.2026 01:00:00", [0, 3600, 7200]),
        ("01/02/2026 23:00|01/03/2026 00:00|01/03/2026 01:00", [0, 3600, 7200]),
        ("28 February 2026 23:59:59|1 March 2026 00:00:00|1 March 2026 00:00:02", [0, 1, 3]),
        ("Feb 28 2026 23:59|Mar 1 2026 00:00|Mar 1 2026 00:02", [0, 60, 180]),
        ("27-Feb-2026|28-Feb-2026|01-Mar-2026", [0, 86400, 172800]),
    ],
)
def test_times_are_seconds(saved, separator, times, seconds):
    rows = [("time", "U", "T"), *zip(times.split("|"), ("8.5", "4.5", "2.5"), ("20.1", "20.3", "20.2"), strict=True)]
    table = read_table(saved("\n".join(map(separator.join, rows))))
    np.testing.assert_allclose([table.x, table.y], [seconds, [8.5, 4.5, 2.5]])
    assert "in seconds" in table.report


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("Date;Time;U\n31.01.2026;23:59:59,5;8\n01.02.2026;00:00:00,0;4\n03.02.2026;00:00:00,0;2", [0, 0.5, 172800.5]),
        ("clock,minutes,U\n10:00:00,0,8\n10:01:00,1,4\n10:03:00,3,2", [0, 1, 3]),
        ("no,clock,U\n1,10:00:00,8\n2,10:00:20,4\n3,10:00:40,2", [0, 20, 40]),
    ],
)
def test_a_clock_beside_dates_elapsed_time_or_a_count(saved, text, x):
    table = read_table(saved(text))
    assert (table.x.tolist(), table.y.tolist()) == (x, [8, 4, 2])
