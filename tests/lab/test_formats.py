"""Workbooks, MATLAB's files and Prism's, and the limits of size."""

import datetime
import io
import struct
import tracemalloc
import zipfile
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io
import xlwt
from openpyxl.styles import PatternFill

import amdhpc
from amdhpc import InputError
from amdhpc._input.lab import grid, limits

from .files import read, saved


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def content(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_sheets_are_chosen_or_pooled():
    days = {"day1": [["run length (um)"], [1.5]], "day2": [["run length (nm)"], [250]]}
    book = content(workbook(notes=[["Temperature", 23]], **days))
    assert read(book).values == [1.5]
    assert "only this sheet is used, but several sheets may be meant: 'day1'" in read(book).warnings
    with pytest.raises(InputError, match=r"'day1', 'day2'\. Choose with sheet="):
        amdhpc.read_tracks(saved(book))
    assert read(book, sheet="DAY2").values == [250]
    assert (
        read(book, sheet="day*").values == read(book, sheet=["day1", "day2"]).values == [1.5, 0.25]
    )
    with pytest.raises(InputError, match="no sheet 'day3'; give --sheet one of 'notes'"):
        read(book, sheet="day3")


@pytest.mark.parametrize(
    ("cell", "words"), [("=A3>2", "line 3 has a formula"), ("#REF!", "'#REF!'")]
)
def test_a_flag_without_a_value_is_not_taken_for_false(cell, words):
    book = content(workbook(runs=[["run length", "cut"], [1.5, True], [2.5, cell]]))
    assert read(book).values == [1.5, 2.5]
    with pytest.raises(InputError, match=words):
        read(book, censored="cut")


def test_merged_cells_dates_and_booleans():
    day, later = datetime.datetime(2024, 3, 1), datetime.datetime(2024, 3, 2, 14, 30)
    rows = [["construct", "run length", "day", "good", "mean"], ["WT", 1, day, True, 1.5]]
    rows += [[None, 2, later, False], ["mutant", 3, later, True, 3.5], [None, 4, day, False]]
    book = workbook(runs=rows)
    for cells in ("A2:A3", "A4:A5", "E2:E3", "E4:E5"):
        book["runs"].merge_cells(cells)
    for where, kept in {
        "construct=WT": [1, 2],
        "construct!=WT": [3, 4],
        "day=2024-03-01": [1, 4],
        "day>2024-03-01": [2, 3],
        "good=1": [1, 3],
        "good=false": [2, 4],
    }.items():
        assert read(content(book), where=where).values == kept
    assert read(content(book), column="mean").values == [1.5, 3.5]


def test_hidden_rows_are_mentioned_and_colours_count_for_nothing():
    book = workbook(runs=[["run length"], [1], [2], [3]])
    book["runs"].row_dimensions[3].hidden = True
    book["runs"]["XFD1048576"].fill = PatternFill("solid", fgColor="FFFF00")
    data = read(content(book))
    assert data.values == [1, 2, 3]
    assert "1 of the rows that are used are hidden" in data.warnings
    book["runs"]["XFD1048576"] = 1
    with pytest.raises(InputError, match="over 5,000,000 cells"):
        read(content(book))


def test_open_document():
    def row(value, first="<table:covered-table-cell/>", marks=""):
        number = f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        return f"<table:table-row {marks}>{first}{number}</table:table-row>"

    def word(text, marks=""):
        start = f'<table:table-cell office:value-type="string" {marks}>'
        return f"{start}<text:p>{text}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="runs"><table:table-row>{word("motor")}{word("Run length (µm)")}'
            "</table:table-row>"
            + row(1.5, word("WT", 'table:number-rows-spanned="2"'))
            + row(2.5, marks='table:visibility="collapse"')
            + row(3.5, word("mutant"))
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    data = read(file.getvalue(), where="motor=WT")
    assert (data.values, data.unit) == ([1.5, 2.5], "μm")
    assert "hidden" in data.warnings


def test_old_excel():
    book = xlwt.Workbook()
    sheet = book.add_sheet("runs")
    for row, cell in enumerate(["Run length (µm)", 1.5, 2.25]):
        sheet.write(row + 1, 2, cell)
    data = read(content(book))
    assert (data.values, data.unit) == ([1.5, 2.25], "μm")
    assert "lines 3 to 4" in data.report


def test_matlab():
    runs = np.array([(1.5, "WT"), (2.5, "mutant")], [("length_um", object), ("motor", object)])
    cells = np.array([["id", "distance"], [1, 4.5], [2, 5.5]], object)
    variables = {"run_length": [0.5, np.nan, 2], "cut": [False, False, True], "fps": 10}
    variables |= {"m": [[1, 7], [2, 8]], "runs": runs, "cells": cells, "s": {"dwell": [3.0, 4]}}
    scipy.io.savemat("a.mat", variables)
    file = Path("a.mat")
    data = read(file, censored="cut")
    assert (data.values, data.censored, data.left_out) == ([0.5, 2], [False, True], {"no value": 1})
    assert read(file, sheet="m", column="2").values == [7, 8]
    assert read(file, column="length", where="motor=WT").values == [1.5]
    assert read(file, column="distance").values == [4.5, 5.5]
    assert read(file, sheet="s").values == [3, 4]
    with pytest.raises(InputError, match="damaged"):
        read(file.read_bytes()[:200])


def test_matlab_as_hdf5():
    def put(group, name, values, kind="double"):
        group[name] = np.atleast_2d(values).T
        group[name].attrs["MATLAB_class"] = np.bytes_(kind)
        return group[name].ref

    with h5py.File("a.mat", "w", userblock_size=512) as file:
        put(file, "m", [[1.0, 7], [2, 8], [3, 9]])
        group, store = file.create_group("s"), file.create_group("#refs#")
        put(group, "run_length", [1.5, 2.5])
        names = [put(store, n, np.array([*map(ord, n)], "u2"), "char") for n in ("WT", "mutant")]
        put(group, "motor", np.array(names, h5py.ref_dtype), "cell")
        dwells = [put(store, str(n), [n]) for n in (3.0, 4.0)]
        file.create_group("runs")["dwell"] = np.array([dwells], h5py.ref_dtype).T
    with Path("a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + struct.pack("<H2s", 0x200, b"IM"))
    assert read(Path("a.mat"), where="motor=mutant").values == [2.5]
    assert read(Path("a.mat"), sheet="m", column="2").values == [7, 8, 9]
    assert read(Path("a.mat"), column="dwell").values == [3, 4]


def test_prism():
    text = """<?xml version="1.0"?><GraphPadPrismFile xmlns="http://graphpad.com/prism/Prism.htm">
    <Table><Title>Lengths</Title>
    <YColumn><Title><B>WT</B> (nm)</Title><Subcolumn><d>850</d><d Excluded="1">9</d><d>1,250</d></Subcolumn></YColumn>
    <YColumn><Title>Mutant</Title><Subcolumn><d>1</d></Subcolumn><Subcolumn><d/><d>2.</d></Subcolumn></YColumn>
    </Table></GraphPadPrismFile>"""  # noqa: E501
    data = read(text, column="wt")
    assert (data.values, data.unit) == ([850, 1.25], "nm")
    assert "excluded in Prism" in next(iter(data.left_out))
    assert read(text, column="Mutant Y2", sheet="lengths").values == [2]
    with pytest.raises(InputError, match="Prism file is damaged"):
        read(text[:200])


@pytest.mark.parametrize("name", ["FILE_BYTES", "ROWS", "COLUMNS", "CELLS"])
def test_limits(name, monkeypatch):
    words = name.lower().removeprefix("file_")
    monkeypatch.setattr(limits, name, 4)
    with pytest.raises(InputError, match=f"over 4 {words}; split it"):
        read("1.5,2,3,4,5\n" * 5)


def test_memory_is_a_small_multiple_of_the_file(monkeypatch):
    monkeypatch.setattr(grid, "_BATCH", 1000)

    def peak(rows):
        file = saved("id,run length,duration\n" + "12345,4.611,5.39\n" * rows)
        tracemalloc.start()
        try:
            assert len(read(file).values) == rows
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(10)  # for what is set up once
    assert (peak(20_000) - peak(10_000)) / (10_000 * 17) < 8
