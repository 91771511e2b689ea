"""The commands, the figures and the class, for results and for measured files."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest

import amdhpc

from ..helpers import job_of, simulate
from .made_up import through, tracks_of

CAMERA = {"interval": "50 ms", "noise": "10 nm", "duration": "2 s"}
POINT = {"shape": "point"}


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    path = tmp_path_factory.mktemp("filmed") / "filmed.h5"
    job = job_of(
        {"count": 1, "unbinding_rate": "0.5 /s", "detachment_force": "20 pN"},
        runs=20,
        bead=POINT,
        observe={"camera": CAMERA},
        sweep={"trap.stiffness": ["0 pN/nm", "0.1 pN/nm"]},
    )
    amdhpc.run(job, output=path, quiet=True)
    return path


def rows_of(done):
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout)))


def write(name, header, *columns):
    rows = np.random.default_rng(1).permutation(np.transpose(columns))
    np.savetxt(name, rows, "%.17g", ",", header=header, comments="")
    return name


def test_a_film_that_is_written_out_in_any_order_reads_back_the_same(result):
    simulated = amdhpc.load(result).tracks(1)
    header = "track,time (s),x (nm),y (nm),force (pN)"
    measured = amdhpc.read_tracks(write("film.csv", header, *simulated.frames.values()))
    assert len(measured) == len(simulated) > 10
    for method in ("table", "stalls", "msd"):
        for name, column in getattr(simulated, method)().items():
            assert getattr(measured, method)()[name] == pytest.approx(column, nan_ok=True), name


def test_a_track_that_outlasts_the_camera_is_censored(result):
    results = amdhpc.load(result)
    outlast = np.sum(results.runs["duration"][results.runs["point"] == 0] > 2)
    assert results.tracks().summary()["censored"][0] == outlast > 0


def test_the_rows_of_a_result(cli, result):
    tracks, stalls = (rows_of(cli(command, result, "--csv")) for command in ("tracks", "stalls"))
    table = amdhpc.load(result).tracks(1).table()
    assert list(tracks[0]) == ["point", *table]
    lengths = [float(row["path_length"]) for row in tracks if row["point"] == "1"]
    assert lengths == table["path_length"].tolist()
    assert {row["point"] for row in stalls} == {"1"}
    assert {(row["stalled"], row["stall_force"] == row["stall_time"] == "") for row in stalls} == {
        ("true", False),
        ("false", True),
    }


def test_pixels_and_frames_get_only_the_sizes_that_are_stated(cli):
    time, x, y = through((0, 0, 0), (2, 0, 1600), (4, 0, 1600))
    write("linked.csv", "particle,frame,x,y", 0 * x + 3, np.rint(10 * time), x / 160, y / 160)
    (row,) = rows_of(
        cli("tracks", "linked.csv", "--csv", "--pixel", "160 nm", "--interval", "0.1 s")
    )
    assert [float(row[name]) for name in ("track", "speed", "pause_time")] == pytest.approx(
        [3, 800, 2]
    )
    refused = cli("tracks", "linked.csv", "--interval", "0.1 s")
    assert (refused.returncode, "--pixel" in refused.stderr) == (2, True)
    with pytest.raises(amdhpc.InputError, match=r"[^-]pixel="):
        amdhpc.read_tracks("linked.csv", interval="0.1 s")


@pytest.mark.parametrize("command", ["tracks", "stalls"])
def test_a_measured_file_is_set_beside_a_sweep(cli, result, command):
    time, x, y = through((0, 0, 0), (1, 100, 0), (2, 100, 0))
    write("lab.csv", "time (s),x (nm),y (nm),force (pN)", time, x, y, x / 20)
    rows = rows_of(cli(command, result, "lab.csv", "--csv"))
    assert [(row["file"], row["point"]) for row in rows[-2:]] == [
        (str(result), "1"),
        ("lab.csv", ""),
    ]
    done = cli(command, result, "lab.csv")
    assert all(word in done.stdout for word in ("stiffness", "+-", "lab.csv:", "'time (s)'"))


@pytest.mark.slow
@pytest.mark.parametrize("command", ["tracks", "stalls"])
def test_a_measured_file_is_drawn_over_a_sweep(cli, result, command):
    write("lab.csv", "time (s),x (nm),force (pN)", [0, 1, 2], [0, 0, 0], [0, 0, 0])
    assert cli(command, result, "lab.csv", "-o", "both.svg").returncode == 0
    drawn = Path("both.svg").read_text()
    assert "lab.csv" in drawn
    assert "filmed.h5, trap stiffness 0.1 pN/nm" in drawn


def test_the_figures_show_what_was_found(result):
    tracks = amdhpc.load(result).tracks(1)
    panels = {axes.get_xlabel() + axes.get_ylabel(): axes for axes in tracks.figure().axes}
    assert panels["Position (µm)Time (s)"].images[0].get_array().max() > 0.9
    assert "Reversals in a trackShare of tracks" not in panels  # as there are none
    drawn = panels["Time lag (s)Mean square\ndisplacement (µm²)"].lines[0].get_ydata()
    assert drawn[0] == pytest.approx(tracks.msd()["msd"][0] / 1e6)
    levels = [line[0, 1] for line in tracks.stall_figure().axes[0].collections[0].get_segments()]
    forces = tracks.stalls()["stall_force"][:10]
    assert levels == forces[np.isfinite(forces)].tolist()


@pytest.mark.slow
def test_runs_that_are_too_short_to_be_seen():
    sections = {
        "bead": POINT,
        "trap": {"stiffness": "0.1 pN/nm"},
        "simulation": {"max_time": "1 ms"},
    }
    tracks = simulate({"count": 1}, runs=3, observe={"camera": CAMERA}, **sections).tracks()
    for table in (tracks.table(), tracks.stalls(), tracks.msd(), tracks.frames):
        assert not any(map(len, table.values()))
    for summary in (tracks.summary(), tracks.stall_summary()):
        assert "no run has finished yet, or none lasted a whole exposure" in repr(summary)
    for figure in (tracks.figure(), tracks.stall_figure()):
        assert figure.axes[0].texts[0].get_text() == "No tracks"


@pytest.mark.parametrize(
    "words",
    [
        ("tracks", "--pause-speed", "100"),
        ("tracks", "--pause-speed", "1 pN"),
        ("tracks", "--min-segment", "1"),
        ("tracks", "--pixel", "160 nm"),
        ("stalls", "--threshold", "0 pN"),
        ("stalls", "--min-stall", "-1 s"),
    ],
)
def test_a_bad_option_is_named(cli, result, words):
    done = cli(words[0], result, *words[1:])
    assert (done.returncode, done.stdout) == (2, "")
    assert words[1] in done.stderr


def test_what_is_missing_is_named(cli, result):
    results = amdhpc.run(job_of({"count": 1}, runs=2, bead=POINT), output="blind.h5", quiet=True)
    assert "camera" in cli("tracks", "blind.h5").stderr
    assert [cli("tracks", name).returncode for name in (".", "none.h5", "job.yaml")] == [2, 2, 2]
    assert "trap.stiffness" in cli("stalls", "blind.h5").stderr
    forces = amdhpc.read_tracks(write("trap.csv", "time (s),force (pN)", [0, 1, 2], [0, 1, 0]))
    for call, cure in (
        (results.tracks, "observe.camera"),
        (lambda: amdhpc.load(result).tracks(2), "up to 1"),
        (lambda: amdhpc.read_tracks(result), "tracks()"),
        (
            lambda: amdhpc.read_tracks(write("far.csv", "time (s),x (nm)", [0, 1], [0, 3e38])),
            "unit",
        ),
        (forces.table, "x="),
        (lambda: forces.stalls(threshold=float("nan")), "threshold"),
        (lambda: forces.msd(2.5), "max_lag"),
    ):
        with pytest.raises(amdhpc.InputError) as refusal:
            call()
        assert cure in str(refusal.value)


def test_a_bad_name_for_the_figure_is_refused_before_the_analysis(cli, result):
    done = cli("tracks", result, "-o", "figure.csv")
    assert (done.returncode, done.stdout, ".png" in done.stderr) == (2, "", True)


def test_only_the_start_of_a_track_with_many_pieces_is_drawn():
    from amdhpc._plot.instruments.motion import motion_sketch

    tracks = tracks_of(through(*((2 * k, 1500 * (k % 2), 0) for k in range(26))))
    (example,) = motion_sketch(tracks._motion(100, 3), "").examples
    assert (len(example.lines), example.time[-1]) == pytest.approx((20, 40), abs=0.11)


def test_an_uncalibrated_movie_whose_frames_are_called_seconds():
    frame = np.arange(9)
    write("points.csv", "TID,x [pixel],y [pixel],t [sec]", 0 * frame, frame, 0 * frame, frame)
    sizes = {"pixel": "50 nm", "interval": "0.1 s"}
    with pytest.raises(amdhpc.InputError, match=r'steps of 1 s.*time="t \(frame\)"'):
        amdhpc.read_tracks("points.csv", **sizes)
    (warning,) = amdhpc.read_tracks("points.csv", pixel="50 nm").warnings
    assert "never calibrated" in warning
    assert "give interval=" in warning
    tracks = amdhpc.read_tracks("points.csv", time="t (frame)", **sizes)
    assert tracks.table()["speed"] == pytest.approx([500])
    assert not any("calibrated" in own for own in tracks.warnings)


def test_one_column_does_not_serve_as_both_x_and_y():
    write("lab.csv", "time (s),x (nm),y (nm)", *through((0, 0, 0), (1, 300, 400)))
    assert amdhpc.read_tracks("lab.csv", x="y").table()["displacement"] == pytest.approx([400])
    with pytest.raises(amdhpc.InputError, match="the same column"):
        amdhpc.read_tracks("lab.csv", y="x")
