"""The result file as plain h5py and xarray see it, and the files of every released format."""

import csv
import io
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray

import amdhpc
from amdhpc._store.result_file import FORMAT_VERSION

from ..helpers import DATA, assert_same_bits, ledger_of, write_job

ODD_NAME = "=a/b $x$ 1.5%"
JOB = {
    "motors": {
        ODD_NAME: {"count": 300, "binding_rate": "100 /s"},
        "dynein": {"direction": "minus"},
    },
    "trap": {"stiffness": "0.001 pN/nm"},
    "simulation": {"runs": 5, "seed": 3, "max_time": "50 ms"},
    "observe": "all",
    "sweep": {"simulation.first_bound": [ODD_NAME, "dynein"], f"motors.{ODD_NAME}.count": [300]},
}
OUTPUT = "=my $HOME results.h5"


@pytest.fixture
def results():
    return amdhpc.run(amdhpc.Job.load(write_job(JOB)), output=OUTPUT, quiet=True)


def test_plain_h5py_reads_everything(results):
    with h5py.File(OUTPUT) as file:
        assert (file.attrs["format_version"], file.attrs["complete"], file.attrs["seed"]) == (
            3,
            True,
            3,
        )
        assert file.attrs["amdhpc_version"] == amdhpc.__version__
        assert {"kernel", "ranks", "cpu_time", "h5py", "mpi"} <= set(file["provenance"].attrs)
        assert file["job/text"].asstr()[()] == Path("job.yaml").read_text()
        assert (
            amdhpc.Job.from_dict(json.loads(file["job/resolved"][()])).to_dict()
            == results.job.to_dict()
        )
        assert (
            file.visititems(
                lambda name, item: (
                    name if isinstance(item, h5py.Dataset) and "units" not in item.attrs else None
                )
            )
            is None
        )

        assert file["runs/point"][:].tolist() == [0] * 5 + [1] * 5
        assert file["runs/run"][:].tolist() == [0, 1, 2, 3, 4] * 2
        assert file["runs/censored"].dtype == bool
        assert file["points/fluid.viscosity"][0] == pytest.approx(1e-9)
        assert file["points/run_length"][1] == pytest.approx(file["runs/run_length"][5:].mean())
        counts = file["histograms/height/counts"]
        assert np.array_equal(counts.dims[1][0][:], file["histograms/height/edges"][:-1])
        assert np.array_equal(counts[:], results.histograms["height"].counts)
        x = file["trajectories/point_1_run_0/x"]
        assert np.array_equal(x.dims[0][0][:], results.trajectories[1, 0].time)


# NumPy itself silences this one, which netCDF4 gives at import beside an older NumPy.
@pytest.mark.filterwarnings("error", "ignore:numpy.ndarray size changed")
@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_xarray_opens_the_groups(results, engine):
    with xarray.open_dataset(OUTPUT, group="runs", engine=engine) as runs:
        for name, values in results.runs.items():
            assert np.array_equal(runs[name], values)
    with xarray.open_dataset(OUTPUT, group="histograms/load_share", engine=engine) as share:
        assert share["counts"].dims == ("point", "bound", "left_edges")
    with xarray.open_dataset(OUTPUT, group="trajectories/point_0_run_0", engine=engine) as path:
        assert path["x"].dims == ("time",)


def test_odd_names_stay_text(results, cli):
    with h5py.File(OUTPUT) as file:
        assert file["points/simulation.first_bound"].asstr()[0] == ODD_NAME
        assert list(file["runs"].attrs["species"]) == [ODD_NAME, "dynein"]
        assert (
            file["points/motors.=a%2Fb $x$ 1.5%25.count"].attrs["long_name"]
            == f"motors.{ODD_NAME}.count"
        )
    rows = list(csv.DictReader(io.StringIO(cli("summary", OUTPUT, "--csv").stdout)))
    assert rows[0]["simulation.first_bound"] == "'" + ODD_NAME
    assert float(rows[1]["velocity"]) == results.summary()["velocity"][1]


@pytest.mark.parametrize("command", ["summary", "plot"])
def test_foreign_and_broken_files_get_a_plain_message(results, cli, command):
    whole = Path(OUTPUT).read_bytes()
    Path("cut.h5").write_bytes(whole[: len(whole) // 2])
    Path("empty.h5").touch()
    h5py.File("foreign.h5", "w").close()
    with h5py.File(shutil.copy(OUTPUT, "future.h5"), "r+") as file:
        file.attrs["format_version"] += 1
    expected = {
        "cut.h5": "cut short", "empty.h5": "not an amdhpc result", "foreign.h5": "not a result of amdhpc",
        "future.h5": "newer amdhpc", "job.yaml": "is a job", "missing.h5": "No such file", ".": "not a file",
    }  # fmt: skip
    for name, message in expected.items():
        done = cli(command, name)
        assert done.returncode == 2
        assert message in done.stderr


every_format = pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))


@every_format
def test_a_stored_result_opens_whole(version):
    results = amdhpc.load(DATA / f"format_{version}.h5")
    with h5py.File(DATA / f"format_{version}.h5") as file:
        assert set(results.runs) == set(file["runs"])
        for name, values in results.runs.items():
            assert np.array_equal(values, file["runs"][name], equal_nan=True)
        assert set(results.histograms) == set(file["histograms"])
        for name, histogram in results.histograms.items():
            assert np.array_equal(histogram.counts, file["histograms"][name]["counts"])
        assert np.array_equal(results.trajectories[1, 0].x, file["trajectories/point_1_run_0/x"])
        assert np.array_equal(results.summary()["velocity"], file["points/velocity"])


@every_format
def test_a_seed_still_gives_the_bits_of_a_stored_result(version):
    stored = amdhpc.load(DATA / f"format_{version}.h5")
    assert_same_bits(amdhpc.run(stored.job, quiet=True), stored)


@every_format
def test_a_stored_journal_resumes(version):
    shutil.copy(DATA / f"format_{version}.journal", "job.h5.journal")
    partial = amdhpc.load("job.h5")
    assert ledger_of(partial).finished
    assert ledger_of(partial).snapshots
    assert_same_bits(
        amdhpc.run(partial.job, output="job.h5"), amdhpc.load(DATA / f"format_{version}.h5")
    )


def test_a_stored_film_opens_whole_and_its_runs_replay():
    results = amdhpc.load(DATA / "format_3.h5")
    with h5py.File(DATA / "format_3.h5") as file:
        for point in range(len(results.points["point"])):
            own = file["camera/point"][:] == point
            assert own.any()
            assert np.array_equal(results.tracks(point).frames["x"], file["camera/x"][:][own])
            assert results.replay(point, "longest", frames=2).time[-1] > 0
