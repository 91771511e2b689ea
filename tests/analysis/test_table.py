"""Tables as text and as CSV."""

import math

import numpy as np
import pytest

from amdhpc._analysis.table import Table, with_error, with_interval
from amdhpc._base.records import TableColumn

from .made_up import TRAP, analysed, crossed

INF, NAN = math.inf, math.nan


def table_of(columns, notes=(), bounds=None, units=None):
    units = units or {}
    return Table(
        {n: TableColumn(np.array(own), units.get(n, "1"), n.split(".")[-1]) for n, own in columns.items()},
        notes, bounds,
    )  # fmt: skip


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (1234.567, 0.123, "1234.57 +- 0.12"),
        (1234.567, 9.9, "1234.6 +- 9.9"),
        (-1234.567, 250, "-1235 +- 250"),
        (1234.5678, 1e-7, "1234.57"),
        (1, 1.1e-9, "1.0000000000 +- 0.0000000011"),
        (0, 0, "0"),
        (2.5, NAN, "2.5"),
    ],
)
def test_a_mean_is_rounded_by_its_error(value, error, text):
    assert with_error(value, error) == text


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        ((1.2345, 1.1, 1.456), "1.23 [1.10, 1.46]"),
        ((-350.4, -477, -300), "-350 [-477, -300]"),
        ((1.2345, 0, INF), "1.23 [0.00, inf]"),
        ((12.345, 12.345, 12.345), "12.3 [12.3, 12.3]"),
        ((0, -INF, INF), "0 [-inf, inf]"),
        ((NAN, 2.345, INF), ">2.35"),
        ((NAN, -INF, -23.45), "<-23.4"),
        ((NAN, -INF, INF), "-"),
        ((NAN, NAN, NAN), "-"),
    ],
)
def test_a_median_is_rounded_by_its_interval(numbers, text):
    assert with_interval(*numbers) == text


def test_the_printed_table():
    table = table_of(
        {
            "point": [0, 1], "load.force": [0.5, NAN], "runs": [30, 4], "x": [1.234, -20.0],
            "x_error": [0.05, 3.0], "partial": [False, True], "share_a": [0.5, 1.0],
            "share_a_error": [0.1, 0.2], "median": [2.0, NAN], "median_low": [1.0, 5.0],
            "median_high": [4.0, INF], "target_missed": [False, False], "heavy_tail": [False, True],
        },
        ["One note.", "Another."], {"x": np.array([1, -1]), "median": np.array([1, 1])},
        {"load.force": "pN", "x": "nm", "median": "s"},
    )  # fmt: skip
    assert str(table).splitlines() == [
        "point  force  runs            median",
        "          pN        s [95% interval]",
        "    0    0.5    30   >2.0 [1.0, 4.0]",
        "    1      -     4             >5.00",
        "",
        "point  force                x  heavy_tail",
        "          pN               nm",
        "    0    0.5  >1.234 +- 0.050       False",
        "    1      -    <-20.0 +- 3.0        True",
        "",
        "point  force       share_a",
        "          pN",
        "    0    0.5  0.50 +- 0.10",
        "    1      -  1.00 +- 0.20",
        "",
        "One note.",
        "Another.",
    ]


@pytest.mark.parametrize(
    ("width", "headings"),
    [
        (28, ["point  key  aaaa  bbbb  cccc"]),
        (27, ["point  key  aaaa  bbbb", "point  key  cccc"]),
        (20, ["point  key  aaaa", "point  key  bbbb", "point  key  cccc"]),
        (19, ["point  key  aaaa", "point  bbbb  cccc"]),  # the keys would take over half of it
        (3, ["point  key", "point  aaaa", "point  bbbb", "point  cccc"]),
    ],
)
def test_columns_wrap_at_the_terminals_width(width, headings, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(width))
    table = table_of({name: [1] for name in ("point", "a.key", "aaaa", "bbbb", "cccc")})
    assert str(table).splitlines()[::3] == headings


def test_a_swept_target_error_is_printed():
    sweep = {"sweep": {"simulation.target_error": ["8 %", "20 %"]}}
    lines = str(analysed(sweep, point=[0, 1]).summary()).splitlines()
    assert [lines[row].split()[1] for row in (0, 2, 3)] == ["target_error", "8%", "20%"]


def test_a_swept_share_stays_a_fraction_in_the_data():
    table = analysed({"sweep": {"track.roadblocks": ["1 %", "7 %"]}}, point=[0, 1]).summary()
    assert [line.split()[1] for line in str(table).splitlines()[2:4]] == ["1%", "7%"]
    assert table["track.roadblocks"].tolist() == pytest.approx([0.01, 0.07])


def test_of_too_many_keys_those_that_vary_most_are_repeated(monkeypatch):
    monkeypatch.setenv("COLUMNS", "26")
    keys = {"a.same": [1, 1, 1], "a.some": [1, 1, 2], "a.each": [1, 2, 3]}
    table = table_of({"point": [0, 1, 2], **keys, "value": [4, 5, 6]})
    assert str(table).splitlines()[::5] == ["point  each  same  some", "point  each  value"]


def test_the_distance_along_the_tracks_stands_beside_that_in_x():
    headings = str(analysed(crossed(), run=[0]).summary()).splitlines()[4].replace(" in x", "")
    expected = ["point", "run_length", "velocity", "distance_along_tracks", "speed_along_tracks"]
    assert headings.split()[:5] == expected


def test_the_force_of_cut_off_runs_is_printed_only_if_there_are_any():
    for censored in (False, True):
        text = str(analysed(TRAP, censored=[censored]).summary())
        assert ("cut_off_trap_force" in text) == censored


def test_csv_is_exact_and_holds_no_formula():
    table = table_of({"text": ["=a", "+b", "-c", "@d", "e,f"], "x": [1 / 3, -1, NAN, INF, 0]})
    assert table.to_csv() == (
        "text,x\n'=a,0.3333333333333333\n'+b,-1.0\n'-c,nan\n'@d,inf\n\"e,f\",0.0\n"
    )


def test_a_missing_column_is_explained():
    with pytest.raises(KeyError, match=r"'y' is not a column; use one of \['x'\]"):
        table_of({"x": [1]})["y"]
    assert str(Table()) == ""


@pytest.mark.parametrize("end", ["low", "high"])
def test_one_end_alone_makes_no_interval(end):
    assert repr(table_of({"x": [1.5], f"x_{end}": [1.0]})).split() == ["x", "1.5"]
