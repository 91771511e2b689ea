"""What a notebook's user types and sees."""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import amdhpc
from amdhpc._analysis.table import Records, with_units

from ..helpers import simulate, write_job

JOB = {
    "bead": {"shape": "point"},
    "motors": {"kinesin": {"count": 1}},
    "trap": {"stiffness": "0.01 pN/nm"},
    "simulation": {"runs": 200, "seed": 1},
    "observe": {"camera": {"interval": "20 ms"}, "bound_motors": True, "trajectories": True},
    "sweep": {"motors.kinesin.count": [1, 2, 3]},
}


@pytest.fixture(scope="module")
def results():
    return amdhpc.run(JOB, quiet=True)


@pytest.fixture(scope="module")
def fit(results):
    return results.fit(results.runs["duration"][200:300], "duration")


@pytest.fixture(scope="module")
def tables(results, fit):
    tracks = results.tracks()
    return [
        results.summary(), results.points, results.runs, results.trajectories[0, 0].bonds,
        tracks.table(), tracks.stalls(), tracks.msd(), tracks.frames, tracks.summary(),
        fit.table(), fit.likelihood,
    ]  # fmt: skip


@pytest.mark.slow
def test_from_a_job_file_to_a_fit():
    write_job({key: JOB[key] for key in JOB if key != "sweep"})
    job = amdhpc.Job.load("job.yaml")
    results = amdhpc.run("job.yaml")
    other = job.replace({"load.force": "2 pN"})
    figure = results.figure("survival", ax=None)
    tracks = results.tracks(point=0)
    tables = tracks.table(), tracks.stalls(), tracks.msd(), tracks.frames
    assert (job.to_dict()["load"]["force"], other.to_dict()["load"]["force"]) == ("0 pN", "2 pN")
    assert isinstance(figure, Figure)
    assert results.figure("survival", ax=(ax := Figure().subplots())) is ax.figure
    assert ax.lines
    assert all(isinstance(table, amdhpc.Table) for table in tables)
    assert len(tables[0]["track"]) == len(tracks) > 150

    bead = {"bead": {"radius": "300 nm"}, "simulation": {"time_step": "fast", "max_time": "1 s"}}
    job = amdhpc.Job.from_dict(bead).replace({"simulation.seed": 1})
    lengths = amdhpc.run(job.replace({"simulation.runs": 30})).runs["run_length"]
    pd.DataFrame({"run_length (nm)": lengths}).to_csv("beads.csv", index=False)
    fit = amdhpc.fit(job, "beads.csv", free={"motors.kinesin.count": (20, 300)})
    assert isinstance(fit.likelihood, amdhpc.Table)
    assert fit.likelihood["motors.kinesin.count"].min() >= 20


def test_everything_prints_briefly(results, fit, tables):
    shown = [results, results.job, results.histograms, results.trajectories, results.provenance]
    for own in [*shown, results.tracks(), fit, *tables]:
        assert len(repr(own)) < 3000
        assert " at 0x" not in repr(own)
        assert "array(" not in repr(own)
    assert repr(results.histograms["bound_motors"]).startswith("<amdhpc.Histogram: 3 points x 41")
    path = results.trajectories[0, 0]
    assert repr(path).startswith(f"<amdhpc.Trajectory: {len(path.time)} frames over")
    many = type(results.trajectories)({(0, run): path for run in range(1000)})
    assert repr(many).endswith("... and 995 more}")


def test_a_missing_trajectory_is_explained(results):
    with pytest.raises(KeyError, match=r"no trajectory 0; .* \(point, run\), such as \(0, 0\)"):
        results.trajectories[0]
    with pytest.raises(KeyError, match=r"set observe\.trajectories"):
        type(results.trajectories)()[0, 0]


def test_print_gives_every_point_but_not_every_run():
    columns = with_units({"n": np.arange(1000)}, {"n": "1"})
    brief = repr(amdhpc.Table(columns))
    assert brief.split()[:8] == ["n", "0", "1", "2", "...", "997", "998", "999"]
    assert brief.splitlines()[1].strip() == "0"  # with no empty line for units
    assert "994 of 1000 rows" in brief
    assert str(amdhpc.Table(columns)).split()[1:] == [*map(str, range(1000))]
    assert str(Records(columns)) == brief


def test_containers_are_still_dicts(results, tables):
    for own in (results.trajectories, results.histograms, *tables):
        assert isinstance(own, dict)
        assert list(pickle.loads(pickle.dumps(own))) == list(own)
    assert json.loads(json.dumps(results.provenance)) == results.provenance
    table = results.summary()
    table["mine"] = ["a", "b", "c"]
    assert "mine" in repr(table)


def test_changing_the_runs_leaves_the_result_alone():
    results = simulate({"count": 1}, bead={"shape": "point"})
    mean = results.runs["duration"].mean()
    results.runs["duration"][:] = 0
    assert results.replay(run="longest", frames=2).time[-1] > mean


def test_every_table_becomes_a_data_frame(tables):
    for table in tables:
        for frame in (pd.DataFrame(table), table.to_pandas()):
            assert list(frame) == list(table)
            for name, values in table.items():
                np.testing.assert_array_equal(frame[name].to_numpy(values.dtype), values)
        assert list(frame.attrs["units"]) == list(table)
    assert tables[0].to_pandas().attrs["units"]["run_length_error"] == "nm"


@pytest.mark.parametrize(("direction", "sign"), [("plus", 1), ("minus", -1)])
def test_a_data_frame_says_which_means_are_only_bounds(direction, sign):
    sweep = {"simulation.max_time": ["0.5 s", "100 s"]}
    results = simulate({"count": 1, "direction": direction}, bead={"shape": "point"}, sweep=sweep)
    for table in (results.summary(), results.points):
        frame = pd.DataFrame(table)
        assert frame["run_length_bound"].tolist() == [sign, 0]
        assert frame["duration_bound"].tolist() == [1, 0]
        assert frame["median_duration_bound"].tolist() == [0, 0]
        assert list(frame)[-1] == "heavy_tail"
        assert "run_length_bound" not in str(table)


def test_without_pandas(results, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(amdhpc.Error, match="pip install pandas"):
        results.summary().to_pandas()


def test_a_wrong_type_is_refused_by_name(results):
    Path("tracks.csv").write_text("track,time (s),x (nm)\n1,0,0\n1,0.1,5\n")
    calls = [
        (amdhpc.run, {"job": JOB}, "job ranks output overwrite time_limit quiet"),
        (amdhpc.load, {}, "path"),
        (amdhpc.Job.load, {"path": write_job(JOB)}, "path overrides"),
        (amdhpc.Job.from_dict, {}, "sections"),
        (results.job.replace, {}, "changes"),
        (results.fit, {"values": [1, 2]}, "values quantity unit min detect weights by at column"),
        (results.replay, {}, "point run frames movie seconds"),
        (results.tracks, {}, "point"),
        (results.tracks().table, {}, "pause_speed min_segment"),
        (amdhpc.read_tracks, {"path": "tracks.csv"}, "path x pixel where sheet header decimal"),
        (amdhpc.fit, {"job": JOB, "values": [1, 2], "free": {}}, "job values free ranks output"),
    ]
    for function, sound, names in calls:
        for name in names.split():
            for wrong in (object(), 1j):
                with pytest.raises(amdhpc.InputError, match=name):
                    function(**sound | {name: wrong})
    with pytest.raises(amdhpc.InputError, match="overwrite: expected True or False, not 'no'"):
        amdhpc.run(JOB, overwrite="no")


def test_loose_types_that_earlier_releases_took_still_serve(results):
    assert repr(amdhpc.Job.load(write_job(JOB), ())) == repr(amdhpc.Job.load(write_job(JOB)))
    amdhpc.run(JOB, output="twice.h5", quiet="1")
    other = JOB | {"simulation": {"runs": 5, "seed": 2}}
    assert len(amdhpc.run(other, output="twice.h5", overwrite="yes", quiet=1.0).runs["run"]) == 15
    durations = results.runs["duration"][200:300]
    rows = "".join(f"{value},{'ab'[row % 2]}\n" for row, value in enumerate(durations))
    Path("seen.csv").write_text("duration (s),day\n" + rows)
    fits = [
        str(results.fit("seen.csv", "duration", where=where))
        for where in ("day=a", {"day=a"}, {"day=a": 1}.keys(), iter(["day=a"]), "day=b")
    ]
    assert len(set(fits[:4])) == 1
    assert fits[4] != fits[0]
