"""The result file of a made-up ledger, against docs/reference/result_files.md."""

import io
import re
from pathlib import Path

import h5py
import numpy as np
import pytest

from amdhpc._base.about import CITATION
from amdhpc._base.records import TableColumn, Trace
from amdhpc._store.files import write_around
from amdhpc._store.reading import read_back
from amdhpc._store.result_file import file_image

from ..helpers import ROOT, job_of, plan_of
from .made_up import ledger_with, plan_for

PROVENANCE = {"kernel": "avx2,generic", "steps": 12, "cpu_time": 0.5}
POINTS = {
    "point": TableColumn(np.arange(2), "1", ""),
    "fluid.viscosity": TableColumn(np.array([1.0, 2.0]), "mPa s", ""),
    "bead.density": TableColumn(np.array([1.0, 2.0]), "g/cm^3", ""),
    "load.force": TableColumn(np.array([1.0, 2.0]), "pN", ""),
}


def counting(*shape):
    return np.arange(np.prod(shape), dtype=float).reshape(shape)


@pytest.fixture(scope="module")
def ledger():
    traces = {
        (0, 1): Trace(counting(2, 9), counting(3, 6), counting(5, 3)),
        (1, 0): Trace(counting(2, 10), counting(3, 8), counting(2, 5, 3)),
    }
    observe = {"height": {"bins": 4}, "velocity": {"bins": 5, "max_bound": 2}}
    ledger = ledger_with(plan_for(observe=observe, seed=9), traces=traces)
    for layout in ledger.plan.layouts.values():
        used = layout.rows_in(ledger.counts)[..., : None if layout.unit == "nm/s" else -1]
        used[...] = 1 + counting(*used.shape)
    return ledger


@pytest.fixture
def file(ledger):
    content, holes = file_image(ledger, POINTS, PROVENANCE, blank=False)
    assert holes == []
    with h5py.File(io.BytesIO(content)) as file:
        yield file


def axes_of(dataset):
    return [scale.name.rpartition("/")[2] for axis in dataset.dims for scale in axis.values()]


def described(group):
    """Each dataset's unit, kind of number and scales."""
    return {
        name: (item.attrs["units"], item.dtype.kind, *axes_of(item))
        for name, item in group.items()
        if isinstance(item, h5py.Dataset)
    }


def test_the_root(file, ledger):
    assert set(file) == {"job", "provenance", "runs", "points", "histograms", "trajectories"}
    expected = {"complete": True, "seed": 9, "citation": CITATION}
    assert {name: file.attrs[name] for name in expected} == expected
    assert file.attrs["rules_revision"] == ledger.plan.revision
    assert dict(file["provenance"].attrs) == PROVENANCE
    assert described(file["job"]) == {"text": ("", "O"), "resolved": ("", "O")}


def test_the_page_names_every_dataset(file):
    page = (ROOT / "docs/reference/result_files.md").read_text()
    paths = []
    file.visit(paths.append)
    names = {path.rpartition("/")[2].removeprefix("batch_") for path in paths}
    scales = {"batch", "xyz", "wxyz"}
    examples = {*POINTS, "point_0_run_1", "point_1_run_0"}
    assert [n for n in names - scales - examples if not re.search(rf"[`/]{n}[`/\n]", page)] == []


def test_the_runs(file):
    runs = described(file["runs"])
    assert (runs["point"], runs["run"]) == (("1", "i"), ("1", "i", "point"))
    assert (runs["run_length"], runs["duration"]) == (("nm", "f", "point"), ("s", "f", "point"))
    assert file["runs/run_length"][:].tolist() == [*range(1000, 1004), *range(2000, 2004)]
    assert file["runs/max_bound"].attrs["long_name"] == "the most motors bound at once"
    assert {name: list(value) for name, value in file["runs"].attrs.items()} == {
        "species": ["kinesin"]
    }


def test_crossings_are_listed():
    plan = plan_for(track={"shape": "cylinder"}, crossings={"upper": {}})
    with h5py.File(io.BytesIO(file_image(ledger_with(plan), POINTS, {}, False).content)) as file:
        assert list(file["runs"].attrs["crossings"]) == ["upper"]


def test_the_points_are_in_nm_s_and_pn(file):
    assert described(file["points"]) == {
        "point": ("1", "i"),
        "fluid.viscosity": ("pN s/nm^2", "f", "point"),
        "bead.density": ("pN s^2/nm^4", "f", "point"),
        "load.force": ("pN", "f", "point"),
    }
    # 1000 kg/m^3 is 1e3 N s^2/m^4, and so 1e3 * 1e12 / 1e36 in pN and nm.
    for name, size in {"fluid.viscosity": 1e-9, "bead.density": 1e-21, "load.force": 1}.items():
        assert file["points"][name][:] / size == pytest.approx([1, 2])


@pytest.mark.parametrize(
    ("name", "unit", "rows"), [("height", "nm", []), ("velocity_by_bound", "nm/s", ["bound"])]
)
def test_a_histogram(name, unit, rows, file, ledger):
    group, layout = file["histograms"][name], ledger.plan.layouts[name]
    cells = ledger.counts[:, :, layout.offset : layout.end].reshape(2, 16, *[2] * len(rows), -1)
    parts = {"below": cells[..., 0], "counts": cells[..., 1:-2], "above": cells[..., -2]}
    parts |= {"velocity_sum": cells[..., -1]} if rows else {}
    expected = dict.fromkeys(["point", "batch", *rows], ("1", "i"))
    expected |= dict.fromkeys(["edges", "left_edges"], (unit, "f"))
    for part, values in parts.items():
        kind = "pm/s" if part == "velocity_sum" else "1", "i", "point"
        inner = rows + ["left_edges"] * (part == "counts")
        expected |= {part: (*kind, *inner), f"batch_{part}": (*kind, "batch", *inner)}
        assert np.array_equal(group[f"batch_{part}"], values)
        assert np.array_equal(group[part], values.sum(axis=1))
    assert described(group) == expected
    assert group["batch_counts"].compression == "gzip"
    assert (list(group["point"]), list(group["batch"])) == ([0, 1], list(range(16)))
    assert np.array_equal(group["edges"], np.linspace(layout.start, layout.stop, layout.bins + 1))
    assert np.array_equal(group["left_edges"], group["edges"][:-1])
    assert all(list(group[row]) == [1, 2] for row in rows)


@pytest.mark.parametrize(("point", "run"), [(0, 1), (1, 0)], ids=["plain", "fluid, on cylinders"])
def test_a_trajectory(point, run, file, ledger):
    group, trace = file[f"trajectories/point_{point}_run_{run}"], ledger.traces[point, run]
    assert dict(group.attrs) == {"point": point, "run": run}
    assert described(group) == {
        **dict.fromkeys(["x", "y", "height", *["z"] * point], ("nm", "f", "time")),
        **dict.fromkeys(["wxyz", "xyz", "motor"], ("1", "i")),
        "time": ("s", "f"),
        "bound": ("1", "i", "time"),
        "orientation": ("1", "f", "time", "wxyz"),
        "anchors": ("nm", "f", *["time"] * point, "motor", "xyz"),
    }
    assert [list(group[name]) for name in ("xyz", "wxyz", "motor")] == [
        list(range(size)) for size in (3, 4, 5)
    ]
    order = ["time", "x", "y", "height", "orientation", "bound", *["z"] * point]
    assert np.array_equal(np.column_stack([group[name] for name in order]), trace.frames)
    whole, forces = ["species", "motor", "site"], ["tension", "force_x"]
    tracks = ["track", "protofilament"] * point
    assert described(group["bonds"]) == {
        "frame": ("1", "i"),
        **dict.fromkeys(whole + tracks, ("1", "i", "frame")),
        **dict.fromkeys(forces, ("pN", "f", "frame")),
    }
    bonds = [group["bonds"][name] for name in ["frame", *whole, *forces, *tracks]]
    assert np.array_equal(np.column_stack(bonds), trace.bonds)


def test_the_holes_are_just_the_columns_of_the_runs(ledger):
    (path := Path("job.h5")).touch()
    content, holes = file_image(ledger, POINTS, PROVENANCE, blank=True)
    write_around(path, content, holes)
    assert read_back(path, ledger) is None
    with path.open("r+b") as raw:
        for name, (start, end) in zip(ledger.row_type.names, holes, strict=True):
            raw.seek(start)
            assert raw.write(ledger.rows[name].tobytes()) == end - start
    copy, provenance = read_back(path, ledger)
    assert (copy.kernels, copy.steps, copy.cpu_time) == ({"avx2", "generic"}, 12, 0.5)
    assert [type(value) for _, value in sorted(provenance.items())] == [float, str, int]
    assert (copy.plan.text, copy.plan.revision) == (ledger.plan.text, ledger.plan.revision)


def test_each_table_of_a_formula_is_stored_once():
    law = {"formula": "v * exp(-(F * d / kT)^2)", "v": "800 nm/s", "d": "1 nm"}
    sweep = {"fluid.temperature": ["280 K", "310 K"], "load.force": ["1 pN", "2 pN"]}
    motors = {"a/b": {"force_velocity": law}, "plain": {}}
    plan = plan_of(job_of(runs=1, motors=motors, sweep=sweep))
    with h5py.File(io.BytesIO(file_image(ledger_with(plan), POINTS, {}, False).content)) as file:
        ((name, group),) = file["laws"].items()
        assert name == "motors.a%2Fb.force_velocity"
        assert group.attrs["long_name"] == "motors.a/b.force_velocity"
        assert described(group) == {
            **dict.fromkeys(["point", "table"], ("1", "i")),
            "table_of_point": ("1", "i", "point"),
            "force": ("pN", "f", "table"),
            "value": ("nm/s", "f", "table"),
        }
        assert list(group["table_of_point"]) == [0, 0, 1, 1]
        for number, kelvin in enumerate([280, 310]):
            force, speed = (group[n][:][group["table"][:] == number] for n in ("force", "value"))
            expected = 800 * np.exp(-((3 / (1.380649e-2 * kelvin)) ** 2))
            assert np.interp(3, force, speed) == pytest.approx(expected, rel=2e-3)
