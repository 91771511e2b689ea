"""Stored runs, computed again and filmed."""

import shutil
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from PIL import Image

import amdhpc
from amdhpc._input.section import nest
from amdhpc._plot.movie.request import request_of
from amdhpc._plot.movie.stage import pictures

from ..helpers import DATA, job_of, ledger_of, simulate
from .scenes import scene

BRISK = {"count": 30, "unbinding_rate": "60 /s", "binding_rate": "60 /s", "velocity": "4 um/s"}
#: Each is a set of dotted keys.
FEATURES = [
    {"simulation.time_step": "auto"},
    {"simulation.settle_time": "5 ms", "load.force": "0.5 pN"},
    {"simulation.rebinding_time": "20 ms"},
    {"simulation.start": "free"},
    {"track.shape": "cylinder", "motors.kinesin.left_step_share": 0.3},
    {"track.shape": "cylinder", "crossings.over": {"position": "10 nm", "angle": "60 deg"}},
    {"track.length": "200 nm"},
    {"fluid.wall": False},
    {"motors.kinesin.anchor_diffusion": "1 um^2/s"},
    {"motors.dynein": BRISK | {"direction": "minus", "count_distribution": "poisson"}},
    {"observe": "all"},
]


def simulate_with(keys):
    sections = {
        "bead": {"radius": "200 nm"},
        "motors": {"kinesin": dict(BRISK)},
        "simulation": {"runs": 4, "seed": 1, "max_time": "0.1 s"},
    }
    for key, value in keys.items():
        nest(sections, tuple(key.split(".")), value)
    return amdhpc.run(amdhpc.Job.from_dict(sections), quiet=True)


@pytest.mark.parametrize("seed", range(16))
def test_any_mix_of_features_replays_to_the_very_end(seed):
    chosen = np.random.default_rng(seed).random(len(FEATURES)) < 0.45
    results = simulate_with({k: v for f in np.array(FEATURES)[chosen] for k, v in f.items()})
    for run in range(4):
        shown = scene(results, run)
        path, bonds = shown.path, shown.path.bonds
        assert len(path.time) <= 40
        assert (path.time[0], path.time[-1]) == (0, results.runs["duration"][run])
        assert path.x[-1] - path.x[0] == pytest.approx(results.runs["run_length"][run], abs=1e-6)
        # The kernel's tensions say how far apart each head and its anchor must be drawn.
        lengths = np.linalg.norm(shown.linkers[:, 1] - shown.linkers[:, 0], axis=1)
        assert 0.1 * (lengths - 80) == pytest.approx(bonds["tension"], abs=0.01)
        assert len(shown.species) == path.anchors.shape[-2]
        assert np.array_equal(shown.species[bonds["motor"]], bonds["species"])
    if seed % 6 == 1:
        shown = scene(results, "longest")
        first, last = pictures(shown, request_of(shown.settings), 2)
        assert np.any(first != last)


def test_a_format_1_result_replays():
    results = amdhpc.load(DATA / "format_1.h5")
    for point, run, duration in zip(
        *map(results.runs.get, ("point", "run", "duration")), strict=True
    ):
        assert results.replay(point, run).time[-1] == duration
    recorded, again = results.trajectories[0, 0], results.replay(0, 0, frames=20_000)
    assert np.array_equal(again.x[np.isin(again.time, recorded.time)], recorded.x)


def test_longest_and_median_go_by_size():
    results = simulate(BRISK | {"direction": "minus"}, runs=5)
    sizes = np.abs(results.runs["run_length"])
    assert abs(results.replay(0, "longest").x[-1]) == sizes.max()
    assert abs(results.replay().x[-1]) == np.median(sizes)


def test_an_unfinished_job_replays_what_it_has():
    results = amdhpc.load(DATA / "format_1.journal")
    ledger = ledger_of(results)
    row = ledger.rows[0]
    assert results.replay(row["point"], row["run"]).time[-1] == row["duration"]
    point, run = next((p, gap[0]) for p in range(len(ledger.points)) for gap in ledger.gaps(p))
    with pytest.raises(amdhpc.InputError, match=r"finished|there is no run"):
        results.replay(point, run)


@pytest.mark.parametrize(
    ("column", "value"), [("run_length", 1.0), ("duration", 1e-3), ("duration", np.nan)]
)
def test_another_run_is_never_shown(cli, column, value):
    shutil.copy(DATA / "format_1.h5", "old.h5")
    with h5py.File("old.h5", "r+") as file:
        file["runs"][column][1] = value
    done = cli("replay", "old.h5", "--run", 1, "-o", "run.gif")
    assert done.returncode == 1
    assert column in done.stderr
    assert "not shown" in done.stderr
    assert [path.name for path in Path().iterdir()] == ["old.h5"]


def test_the_command_writes_a_gif(cli):
    amdhpc.run(job_of(BRISK, runs=3), output="job.h5", quiet=True)
    done = cli("replay", "job.h5", "--run", "longest", "--seconds", 0.25, "-o", "run.gif")
    assert (done.returncode, done.stdout) == (0, "run.gif\n")
    with Image.open("run.gif") as movie:
        assert (movie.n_frames, movie.info["duration"]) == (5, 50)


def test_a_bead_that_never_landed_is_a_still():
    results = simulate_with({"simulation.start": "free", "motors.kinesin.binding_rate": 0})
    path = results.replay(movie="run.gif")
    assert (path.time.tolist(), path.bound.tolist()) == ([0], [0])
    with Image.open("run.gif") as movie:
        assert movie.n_frames == 1


def test_mp4_goes_through_the_encoder_or_names_the_cure(cli, monkeypatch, tmp_path):
    words = "replay", DATA / "format_1.h5", "--seconds", 0.1, "-o", "run.mp4"
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    assert "pip install imageio-ffmpeg" in cli(*words).stderr

    encoder = Path("ffmpeg")
    encoder.write_text("#!/bin/sh\necho no such codec >&2; exit 1\n")
    encoder.chmod(0o755)
    assert "failed: no such codec" in cli(*words).stderr
    assert not Path("run.mp4").exists()

    encoder.write_text('#!/bin/sh\nfor last; do :; done; /bin/cat > "$last"\n')
    assert cli(*words).returncode == 0
    assert Path("run.mp4").stat().st_size == 2 * 800 * 448 * 3
    assert cli(*words, "--size", "202x90", "--views", "top").returncode == 0
    assert Path("run.mp4").stat().st_size == 2 * 202 * 90 * 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--point", 2], "no point '2'; use 0 to 1"),
        (["--run", "-1"], "use 0 to 2, shortest, median, longest, strongest, or what happened: "),
        (["--run", "best"], "no run 'best'"),
        (["--seconds", "nan"], "from 0.1 to 120 seconds"),
        (["--size", "big"], "--size: 'big' is not a width and height in pixels"),
        (["--size", "0x720"], "from 64 to 4096 pixels, not 0x720"),
        (["--size", "641x360", "-o", "run.mp4"], "even width and height in an MP4; use 642x360"),
        (["--views", "side,front"], "no view 'front'; choose from side, top, end, close, path"),
        (["--views", "top,top"], "'top' is named twice"),
        (["--views", ","], "name at least one view"),
        (["--views", "forces"], "only a point cargo"),
        (["--run", "switched"], "'switched' needs a crossing"),
        (["--run", "longest,shortest"], "keep one of them"),
        (["-o", "run.avi"], ".gif or .mp4"),
        (["-o", "nowhere/run.gif"], "cannot write nowhere/run.gif"),
    ],
)
def test_bad_options_are_named(cli, options, words):
    done = cli("replay", DATA / "format_1.h5", "-o", "run.gif", *options)
    assert done.returncode == 2
    assert words in done.stderr
