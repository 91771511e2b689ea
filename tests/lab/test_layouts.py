"""Where the header and the rows are, however a table is laid out and saved."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amdhpc import InputError
from amdhpc._input.lab.headings import folded, name_and_unit

from .files import read, saved

LENGTHS = [4.61, 0.129, 5.639, 12.5, 0.017, 2.368]
OTHERS = [0.385, 0.447, 0.615, 0.201, 1.019, 1.372]
PAIRS = list(enumerate(zip(LENGTHS, OTHERS, strict=True), 1))
NAME = "Run length (µm)"
NUMBERED = [[n, a] for n, (a, _) in PAIRS]

#: The rows, and the options that lead to LENGTHS.
LAYOUTS = {
    "one column": ([[NAME], *([a] for a in LENGTHS)], {}),
    "plain": ([["id", NAME, "note"], *([n, a, "ok"] for n, a in NUMBERED)], {}),
    "units below": ([["id", "Run length"], ["", "µm"], *NUMBERED], {}),
    "settings above": ([["Temperature", 23], ["Frames", 500], ["id", NAME], *NUMBERED], {}),
    "names of rows": ([["duration", NAME], *([n, b, a] for n, (a, b) in PAIRS)], {}),
    "numbers as headings": ([[0, 1, 2], *([b, a, b] for _, (a, b) in PAIRS)], {"column": "1"}),
    "a word and numbers": ([["WT", 5, 10], *([b, b, a] for _, (a, b) in PAIRS)], {"column": "10"}),
    "TrackMate": (
        [
            ["LABEL", "TRACK_ID", "TRACK_DURATION", "TRACK_DISPLACEMENT"],
            ["Label", "Track ID", "Track duration", "Track displacement"],
            ["Label", "ID", "Duration", "Track disp."],
            ["", "", "(sec)", "(micron)"],
            *([f"Track_{n}", n, b, a] for n, (a, b) in PAIRS),
        ],
        {"column": "TRACK_DISPLACEMENT"},
    ),
    "groups": (
        [
            ["Control", "", "Treated", ""],
            [NAME, "Velocity (µm/s)"] * 2,
            *([b, b, a, b] for _, (a, b) in PAIRS),
        ],
        {"column": "Treated"},
    ),
    "stacked": (
        [["Control"], [NAME], *([b] for b in OTHERS), ["Treated"], [NAME], *([a] for a in LENGTHS)],
        {"table": "treated"},
    ),
    "stacked under one header": (
        [["id", NAME], ["Control"], *([n, b] for n, (_, b) in PAIRS), ["Treated"], *NUMBERED],
        {"table": "treated"},
    ),
    "stacked quantities": (
        [["Panel A"], ["id", NAME], *NUMBERED, ["Panel B"], ["id", "Velocity (µm/s)"], [1, 0.8]],
        {},
    ),
    "labels between": (
        [
            ["x (pixels)", "dx (pixels)", NAME],
            *(row for n, (a, b) in PAIRS for row in ([f"Line ID: {n}"], [3, b, a])),
        ],
        {},
    ),
    "statistics below": (
        [["id", NAME], *NUMBERED, ["Mean duration", 4.2], ["Std. dev.", 4.6], ["N", 6]],
        {},
    ),
    "statistics below names": (
        [["bead", NAME], *([f"b{n}", a] for n, a in NUMBERED), ["AVG", 4.2], ["n", 6]],
        {},
    ),
    "statistics named after": ([[NAME], *([a, ""] for a in LENGTHS), [4.2, "mean"]], {}),
    "a mean under its name": ([[NAME], *([a] for a in LENGTHS), ["Mean"], [4.2]], {}),
    "runs without values": (
        [
            ["bead", NAME],
            ["b8", ""],
            ["b9", "lost"],
            *([f"b{n}", a] for n, a in NUMBERED),
            ["b7", ""],
        ],
        {},
    ),
}


def written(rows, separator=",", decimal=".", newline="\n", pad=False):
    text, width = io.StringIO(), max(map(len, rows)) * pad
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(
        [str(c).replace(".", decimal) if isinstance(c, float) else c for c in row]
        + [""] * (width - len(row))
        for row in rows
    )
    return text.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=10)
@given(
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|."]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp932", "gbk"]),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([[], [["Run length"]], [["Beads of day 2"], []], [["Run 3, 21 °C"]]]),
    st.sets(st.integers(0, 16), max_size=3) | st.just(set(range(30))),
    st.booleans(),
)
def test_a_layout_reads_alike_however_it_is_saved(
    layout, marks, encoding, case, newline, title, empty, pad
):
    rows, options = LAYOUTS[layout]
    rows = title + [own for at, row in enumerate(rows) for own in [[]] * (at in empty) + [row]]
    text = case(written(rows, *marks, newline, pad))
    if encoding == "cp1252":
        text = text.replace("Μ", "µ")  # which has no capital there
    elif encoding in ("cp932", "gbk"):
        text = text.replace("µ", "μ")
    data = read(text, encoding, **options)
    assert data.values == LENGTHS
    assert "headings" in layout or "word" in layout or data.unit in ("μm", "micron")


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (written(LAYOUTS["stacked"][0]), {}, "1 'Control', 2 'Treated'. Choose with --table"),
        ("Control\n1.5\n2.5\nTreated\n3.5\n4.5\n", {}, "2 'Treated'. Choose with --table"),
        ("ATP,5\nid,x\n1,2.5\n2,3.5\nATP,10\nid,x\n1,4.5\n2,5.5\n", {"column": "x"}, "--table"),
        ("x\n1.5\n2.5\n\nx\n3.5\n4.5\n", {}, "--table"),
        (written(LAYOUTS["stacked"][0]), {"table": "mutant"}, "no table 'mutant'.* 'Control'"),
        (written(LAYOUTS["groups"][0]), {}, "'Control Run length .*'Treated Run length"),
        ("2,5\n310,7\n4,250\n1,3\n,9\n", {"column": "2", "decimal": "point"}, "--header 1"),
        ("0\t5\t10\n.11\t.22\t.33\n.41\t.52\t.63\n", {"column": "2"}, "'#2' for the column"),
        ("id\tlength\n1\t7\t4.6\n2\t9\t0.1\n", {"column": "length"}, "one cell shorter.*'#3'"),
        ("bead,x\nControl\nb1,1.5\nb2,2.5\nTreated\nb1,3.5\n", {}, "1 'Control', 2 'Treated'"),
        ("Length\n100 nm\n1.5\n2.5\n200 nm\n3.5\n4.5\n", {}, "1 '100 nm', 2 '200 nm'"),
        ("id,run length\n1,1.5\n2,2.5\n\nATP,5\n1,3.5\n2,4.5\n", {}, "2 'ATP 5'"),
        ("x\n1\n", {"header": 2}, "no row of numbers follows line 2"),
    ],
)
def test_doubt_stops_the_reading_and_names_the_cure(text, options, words):
    with pytest.raises(InputError, match=words):
        read(text, **options)


def test_the_cures():
    stacked = written(LAYOUTS["stacked"][0])
    assert read(stacked, table=1).values == OTHERS
    assert read(stacked, table="*").values == OTHERS + LENGTHS
    assert read(written(LAYOUTS["groups"][0]), column="control run length").values == OTHERS
    assert read("2;5\n310;7\n4;250\n", column="2", header=1).values == [310, 4]
    assert read(written(LAYOUTS["TrackMate"][0]), column="4", header=2).unit == "micron"
    assert read("2;5\n310;7\n4;250\n", column="2", header=0).values == [5, 7, 250]
    assert read("id\tlength\n1\t7\t4.6\n2\t9\t0.1\n", column="#3").values == [4.6, 0.1]


def test_conditions_as_headings():
    data = read("Run length (um)\n-2 pN,2 pN\n1.5,2.5\n3.5,4.5\n", column="2 pN")
    assert (data.values, data.unit) == ([2.5, 4.5], "um")
    assert read("4.0,4.5\n.488,.264\n.486,.188\n", column="4").values == [0.488, 0.486]


def test_r_with_quotes_and_spaces():
    assert read('"id" "run_length"\n"3" 7 4.5\n"8" 9 0.25\n').values == [4.5, 0.25]


def test_a_last_column_without_a_heading_shifts_nothing():
    assert read("id\trun length\n1\t4.5\tok\n2\t0.25\tok\n").values == [4.5, 0.25]


def test_labels_that_look_like_statistics_are_runs():
    assert read("tail,run length\nN,1\nN,2\nC,3\nMax,4\nC,5\nSD,6\nSD,7\n").values == [*range(1, 8)]
    assert read("id,run length\n1,1\n\n2b,2\n3,3\n4,4\n").values == [1, 2, 3, 4]
    assert read("run length;;;\n1;;Mean;2\n2;;SD;1\n3;;;\n").values == [1, 2, 3]


def test_what_is_taken_on_trust_is_said():
    again = read("x\n1.5\n2.5\nx\n3.5\n")
    assert again.values == [1.5, 2.5, 3.5]
    assert "header comes again in line 4" in again.warnings
    assert "line 3 has 'Mutant'" in read("length\n1.5\nMutant\n3.5\n").warnings
    values = LENGTHS + OTHERS
    assert (
        "line 14 is the mean" in read(written([["x"], *zip([*values, sum(values) / 12])])).warnings
    )


def test_the_report():
    report = read(written(LAYOUTS["stacked"][0]), table="Treated").report
    assert report.splitlines() == [
        "Read data, table 2 'Treated', lines 11 to 16:",
        "  column 1 'Run length (μm)', in μm (--column): 4.61, 0.129, 5.639, 12.5, ...",
        "  Tables not used: 1 'Control' (--table).",
    ]


def test_files_are_pooled_in_the_unit_of_the_first():
    first = saved("run length (um)\n1.5\nNaN\n2\n", "a")
    data = read([first, saved("id;RUN_LENGTH_NM\n1;250\n2;\n", "b")])
    assert (data.values, data.unit, data.left_out) == ([1.5, 2, 0.25], "um", {"no value": 2})
    with pytest.raises(InputError, match="only one of them names its unit"):
        read([first, saved("run length\n250\n", "c")])
    with pytest.raises(InputError, match="given twice"):
        read([first, first.absolute()])


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp932", "走行距離"),
        ("gbk", "运行长度"),
        ("cp949", "이동 거리"),
        ("cp1251", "Длина"),
        ("mac-roman", "Länge"),
    ],
)
def test_code_pages(encoding, name):
    data = read(f"id,{name} (nm)\n1,250\n", encoding, column=name)
    assert (data.values, data.unit) == ([250], "nm")


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("velocity_um_s", "velocity", "um/s"),
        ("velocity_nm_per_s", "velocity", "nm/s"),
        ("Velocity (μm s-1)", "Velocity", "μm/s"),
        ("Velocity..um.s.", "Velocity", "um/s"),
        ("SPEED_UM_MIN", "SPEED", "um/min"),
        ("Run.length..um.", "Run.length", "um"),
        ("RunLength(um)", "RunLength", "um"),
        ("time_on_ms", "time_on", "ms"),
        ("F_PN", "F", "pN"),
        ("Length (uM)", "Length", "um"),
        ("Motor (nM)", "Motor", "nM"),
        ("ATP (MM)", "ATP", "mM"),
        ("speed [pixels/frame]", "speed", "pixels/frame"),
        ("F_pN_abs", "F_pN_abs", None),
    ],
)
def test_units_in_names(heading, name, unit):
    assert name_and_unit(heading) == (name, unit)


def test_names_that_differ_in_a_sign_or_a_decimal_mark_differ():
    assert folded("Run.length") == folded("RUN_LENGTH") == folded("RunLength")
    assert len({*map(folded, ["-2 pN", "2 pN", "0.2 pN", "02 pN", "+ATP", "-ATP"])}) == 6


@pytest.mark.parametrize(
    ("text", "track", "count"),
    [
        (
            "TID,t,run length\n" + "".join(f"{n // 4},{n % 4 / 5},{n}\n" for n in range(12)),
            "TID",
            None,
        ),
        ("track,time,run length\n1,0.1,3\n1,5,1\n1,6,4\n2,1,1\n2,3,5\n2,9,9\n", None, None),
        ("run length,Count\n0.125,119\n0.375,81\n0.625,0\n0.875,61\n", None, "Count"),
        ("run length,WT\n0.125,119\n0.375,81\n0.625,0\n0.875,61\n", None, "WT"),
        ("run length,id\n0.1,1\n0.3,2\n0.8,3\n2.9,4\n", None, None),
    ],
)
def test_frames_and_bins_are_told_from_runs(text, track, count):
    data = read(text)
    assert (data.track_column, data.count_column) == (track, count)


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("load=-2 pN", [1]),
        ("load=2pN", [2, 4]),
        ("load<1 pN", [1, 3]),
        ("load=-3..0 pN", [1, 3]),
        ("atp=1 mM", [2, 3]),
        ("well=1A", [1, 4]),
        ("good=1", [1, 3]),
        ("n=false", [2]),
    ],
)
def test_conditions_on_cells_with_units_and_words(where, kept):
    text = "run length,load,ATP (uM),well,good,n\n1,-2 pN,10,1A,TRUE,1\n2,2 pN,1000,1B,FALSE,0\n"
    assert read(text + "3,0,1000,2A,yes,1\n4,2.0 pN,5,1a,no,2\n", where=where).values == kept


def test_a_condition_that_cannot_hold_says_why():
    assert "holds 'A', 'B'" in read("run length,c\n1,A\n2,B\n", where="c=K").warnings
    with pytest.raises(InputError, match="names no unit"):
        read("run length,load\n1,-2\n2,2\n", where="load=-2 pN")
    with pytest.raises(InputError, match="write the unit too"):
        read("run length,load\n1,-2 pN\n2,2 pN\n", where="load=2")
