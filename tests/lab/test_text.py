"""Measured files as laboratories save them."""

import math
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amdhpc import InputError

from .files import read

VALUES = [0.5, 1.25, 12.0, 3.75]
TABLE = "id,Run length (µm),construct,force\n1,0.5,A,1\n2,1.25,B,2\n3,12,A,2.5\n4,3.75,b,-1\n"


@pytest.mark.parametrize(
    "text",
    [
        "Length (µm)\n0.5\n1.25\n12\n3.75",
        "Length, µm\n0,5\n1,25\n12\n3,75\n",
        "Beads, day 2\n\nLENGTH_UM\r0,5\r1,25\r12\r3,75\r",
        "# length in um\n5e-1\n1.25E+00\n12.\n+3.75\n",
        "Length [um];;\n0,5;;\n;;\n1,25;;\n12;;\nNaN;;\n3,75;;\n",
        "sep=;\nid;Run length / µm\n1;0,5\n2;1,25\n3;12\n4;3,75\nMean;4,375\n",
        "Temperature,23\nname,run_length_um\na,0.5\nb,1.25\nc,12\nd,3.75\n",
        "id\tRun length\t\t\n\tµm\n1\t0.5\n2\t1.25\n3\t12\n4\t3.75\n",
        "id  Run length (µm)\n1   0.5\n2   1.25\n3   12\n4   3.75\n",
        "# id run_length (um)\n1 0,5\n2 1,25\n3 12\n4 3,75\n",
        'id,"Run\nlength (Âµm)"\n1,"0,5"\n2,"1,25"\n3,12\n4,"3,75"\n',
        TABLE,
    ],
)
def test_layouts(text):
    data = read(text)
    assert data.values == VALUES
    assert data.unit in ("um", "μm")


@settings(max_examples=60)
@given(
    st.lists(st.integers(-(10**7), 10**7).map(lambda n: n / 100), min_size=2, max_size=8),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|.", " .", " ,"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from([[], ["Run 3, 21 °C"], ["Beads", ""]]),
    st.integers(0, 2),
)
def test_any_dialect_gives_the_same_values(values, marks, encoding, newline, title, spare):
    gap, decimal = marks
    lines = [f"n{gap}Größe(µm){gap}note"]
    lines += [f"{n}{gap}{v:.2f}{gap}ok".replace(".", decimal) for n, v in enumerate(values)]
    text = newline.join(title + [line + gap * spare for line in lines])
    assert read(text, encoding, column="GRÖSSE").values == values


def test_rows_that_are_left_out_are_counted_by_reason():
    data = read("a;length\n1;2\n\n2;NaN\n3;\n4;>20\n# lost focus\n5;3\nTotal;5\n", column="length")
    assert data.values == [2, 3]
    assert data.left_out == {
        "empty": 1,
        "no value": 2,
        "not a number, such as '>20' in line 6": 1,
        "a comment or a total": 2,
    }


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        (["construct=b"], [1.25, 3.75]),
        (["construct != A", "force>0"], [1.25]),
        (["force=2.0"], [1.25]),
        (["force=-1..1"], [0.5, 3.75]),
        (["force!=1..2"], [12, 3.75]),
        (["run length<=1250 nm"], [0.5, 1.25]),
    ],
)
def test_choosing_rows(where, kept):
    data = read(TABLE, where=where)
    assert data.values == kept
    assert sum(data.left_out.values()) == 4 - len(kept)


def test_censored_flags():
    data = read("x,cut\n1,1\n2,no\n3,TRUE\n4,\n5,0.0\n", censored="cut")
    assert data.censored == [True, False, True, False, False]


def test_thousands():
    assert read("run length\tn\n1,234.5\t1\n2,000\t2\n").values == [1234.5, 2000]
    assert read("x\n1 234,5\n850\n").values == [1234.5, 850]
    assert read("x\n1,234\n850\n", decimal="point").values == [1234, 850]
    assert read("x\n1,234\n850\n", decimal="comma").values == [1.234, 850]


def test_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Temperature", 23])
    sheet = book.create_sheet("Runs")
    for row in [["Beads"], [], [None, "Run length (µm)", "cut"], [None, 0.5, True]]:
        sheet.append(row)
    for value in (1.25, 12, "#DIV/0!", "3,75"):
        sheet.append([None, value, False])
    book.save("book.xlsx")
    content = Path("book.xlsx").read_bytes()
    data = read(content, censored="cut")
    assert data.values == VALUES
    assert data.censored == [True, False, False, False]
    assert "'Runs'" in data.report
    assert read(content, sheet="sheet").values == [23]
    with pytest.raises(InputError, match="damaged"):
        read(content[:500])


@pytest.mark.parametrize(
    ("content", "choice", "words"),
    [
        ("", {}, "no rows of numbers"),
        (b"\xd0\xcf\x11\xe0", {}, r"\.xls workbook"),
        (b"\x89HDF", {}, "result first"),
        (b"abc\0\0\1\2", {}, "encoding"),
        ("a,b\n1,2\n", {}, "--column and one of 'a', 'b'"),
        (TABLE, {"column": "size"}, "no column 'size'; use one of 'id'"),
        ("x,X (nm),x\n1,2,3\n", {"column": "x"}, "whole name, or the number, 1 or 3"),
        ("x\n1,234\n850\n", {}, "1,234 in line 2 .* --decimal"),
        ("x\n1.234\n850\n", {}, "1.234 in line 2 .* --decimal"),
        ("x;y\n1,5;1\n2.5;2\n3.5;3\n", {"column": "x"}, "1,5 in line 2"),
        ("id,x\n1,0,5\n2,1,25\n", {"column": "x"}, "line 2 has 3 cells"),
        ("a b c\n1 2 3\n4 6\n", {"column": "b"}, "line 3 has 2 cells"),
        ('x,n\n1,"a\n2,b\n3,c\n', {}, "line 2 opens a quote"),
        (TABLE, {"where": ["force"]}, "cannot read"),
        (TABLE, {"where": ["force>high"]}, "needs one number"),
        (TABLE, {"censored": "construct"}, "line 2 has 'A'"),
    ],
)
def test_a_fault_is_named(content, choice, words):
    with pytest.raises(InputError, match=words):
        read(content, **choice)


@settings(max_examples=150)
@given(st.text('01.,;\t "\n\r#-e(x)', max_size=30))
def test_no_text_gives_a_traceback(text):
    try:
        data = read(text)
    except InputError as error:
        assert str(error).startswith("data")
    else:
        assert all(map(math.isfinite, data.values))
