"""Frames on their way through the journal into the result, and out again."""

import contextlib
import errno
import os
import pickle
import sys
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest

import amdhpc
from amdhpc._input.tree import to_yaml
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for
from amdhpc._store import camera_group
from amdhpc._store.journal import Journal, read_journal
from amdhpc._store.ledger import Ledger

from ..commands import patched
from ..helpers import TETHER, analysis_of, assert_same_bits, call, job_of, on_ranks, plan_of

CAMERA = {"interval": "50 ms", "exposure": "20 ms", "noise": "3 nm"}


def job(counts=(1, 2), camera=CAMERA, **options):
    sweep = {"motors.kinesin.count": list(counts)}
    return job_of({}, bead={"shape": "point"}, observe={"camera": camera}, sweep=sweep, **options)


def run(job, output="job.h5", **options):
    return amdhpc.run(job, output=output, quiet=True, **options)


def long_film(runs):
    """Of 2000 frames a run."""
    return job_of(
        TETHER, runs=runs, bead={"shape": "point"}, simulation={"max_time": "10 s"},
        observe={"camera": {"interval": "5 ms", "noise": "1 nm"}},
    )  # fmt: skip


@pytest.fixture
def small_portions(monkeypatch):
    monkeypatch.setattr("amdhpc._store.film._FRAMES_AT_ONCE", 100)
    monkeypatch.setattr("amdhpc._store.film._ROWS_AT_ONCE", 50)


@pytest.mark.usefixtures("small_portions")
def test_the_file_has_sorted_columns():
    analysis = analysis_of(run(job(runs=30)))
    with h5py.File("job.h5") as file:
        columns = {name: dataset[:] for name, dataset in file["camera"].items()}
        assert dict(file["camera"].attrs) == {
            "interval": 0.05, "exposure": 0.02, "noise": 3, "duration": 60,
        }  # fmt: skip
        assert [file["camera"][name].attrs["units"] for name in ("frame", "x")] == ["1", "nm"]
    assert sorted(columns) == ["frame", "point", "run", "x", "y"]
    expected = [
        (point, run, frame)
        for point, run, duration in analysis.rows[["point", "run", "duration"]].tolist()
        for frame in range(int((duration + 0.03) / 0.05))
    ]
    assert list(zip(columns["point"], columns["run"], columns["frame"], strict=True)) == expected
    portions = list(analysis.frame_portions(1))
    assert len(portions) > 5
    for name, values in analysis.frames(1)._asdict().items():
        assert np.array_equal(values, columns[name][columns["point"] == 1])
        assert np.array_equal(values, np.concatenate([getattr(own, name) for own in portions]))


@pytest.mark.usefixtures("small_portions")
def test_a_result_is_extended_and_reordered_and_its_old_self_keeps_its_frames():
    before = run(job(runs=10))
    wider = job((3, 2, 1), runs=20)
    assert_same_bits(run(wider), run(wider, output=None))
    assert_same_bits(before, run(job(runs=10), overwrite=True))


def test_a_tighter_target_adds_the_frames_of_more_runs():
    loose, tight = (job([1], runs=9000, simulation={"target_error": e}) for e in ("8 %", "4 %"))
    assert len(run(loose).runs["run"]) < len(run(tight).runs["run"]) < 9000
    assert_same_bits(amdhpc.load("job.h5"), run(tight, output=None))


@pytest.mark.parametrize(("stored", "asked"), [(False, CAMERA), (CAMERA, CAMERA | {"noise": 0})])
def test_stored_runs_cannot_be_filmed_afterwards_but_can_be_run_again(stored, asked):
    lengths = run(job(camera=stored, runs=5)).runs["run_length"]
    with pytest.raises(amdhpc.InputError, match=r"observe\.camera.*seed: 1 .*overwrite=True"):
        run(job(camera=asked, runs=5))
    again = run(job(camera=asked, runs=5), overwrite=True)
    assert np.array_equal(again.runs["run_length"], lengths)


def test_a_result_without_a_camera_says_how_to_get_one():
    results = run(job_of(runs=1, observe="all", simulation={"max_time": "10 ms"}))
    with h5py.File("job.h5") as file:
        assert "camera" not in file
    with pytest.raises(amdhpc.InputError, match=r"observe\.camera: .* add 'camera"):
        analysis_of(results).frames(0)


@pytest.mark.parametrize("damaged", ["frames", "runs"])
def test_a_damaged_record_costs_only_its_own_runs(damaged):
    plan, path = plan_of(own := job([2], runs=9)), Path("job.h5.journal")
    engine, ends = Engine(work_for(plan)), []
    with contextlib.closing(Journal(path, Ledger(plan))) as journal:
        for start in (6, 3, 0):
            engine.accept([Span(0, start, start + 3)], {})
            engine.advance(10)
            journal.append(engine.harvest())
            ends.append(path.stat().st_size)
    content = bytearray(path.read_bytes())
    content[ends[0] + 200 if damaged == "frames" else ends[1] - 1] ^= 1
    path.write_bytes(content)
    assert list(read_journal(path).gaps(0)) == [(3, 6)]
    partial, whole = analysis_of(amdhpc.load("job.h5")), run(own, output=None)
    frames = analysis_of(whole).frames(0)
    assert np.array_equal(partial.frames(0).x, frames.x[frames.run < 3])
    assert_same_bits(run(own), whole)


@pytest.mark.parametrize("column", ["frame", "y"])
def test_a_wrongly_written_frame_is_noticed(column, monkeypatch):
    def careless(path, *arguments):
        camera_group.append_camera(path, *arguments)
        with h5py.File(path, "r+") as file:
            file["camera"][column][-1] += 1

    monkeypatch.setattr("amdhpc._run.output.publishing.append_camera", careless)
    with pytest.raises(amdhpc.Error, match="did not read back"):
        run(job(runs=5))
    assert os.listdir() == ["job.h5.journal"]


def test_a_full_disk_loses_no_frame(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr("os.pwrite", full)
        with pytest.raises(amdhpc.Error, match="Free some space"):
            run(job(runs=5))
    monkeypatch.setattr("amdhpc._run.leader.Coordinator", None)  # nothing is left to compute
    resumed = run(job(runs=5))
    monkeypatch.undo()
    assert_same_bits(resumed, run(job(runs=5), output=None))


def test_a_file_that_lacks_frames_is_damaged():
    run(job(runs=5))
    with h5py.File("job.h5", "r+") as file:
        file["camera/y"] = file["camera"].pop("y")[:-1]
    with pytest.raises(amdhpc.InputError, match="damaged"):
        amdhpc.load("job.h5")


def test_a_pickled_result_finds_its_file_or_says_that_it_cannot():
    results = run(job(runs=5))
    pickled = pickle.dumps(results)
    assert_same_bits(pickle.loads(pickled), results)
    run(job(runs=6))
    orphan = pickle.loads(pickled)
    assert len(orphan.runs["run"]) == 10
    with pytest.raises(amdhpc.InputError, match=r"job\.h5, which has changed"):
        analysis_of(orphan).frames(0)


def test_a_file_that_changes_under_a_result_is_not_misread():
    results = run(job(runs=5))
    run(job(runs=9, seed=2), output="other.h5")
    Path("job.h5").write_bytes(Path("other.h5").read_bytes())
    with pytest.raises(amdhpc.InputError, match="load it again"):
        analysis_of(results).frames(0)


@pytest.mark.slow
def test_running_extending_and_loading_never_hold_the_film(monkeypatch):
    monkeypatch.setattr("amdhpc._run.work.parcels._FILM_OF_A_RECORD", 2**20)
    monkeypatch.setattr("amdhpc._store.film._FRAMES_AT_ONCE", 2**14)
    run(long_film(1))
    tracemalloc.start()
    try:
        run(long_film(1000))
        run(long_film(1001))
        portions = analysis_of(amdhpc.load("job.h5")).frame_portions(0)
        assert sum(len(portion.x) for portion in portions) == 2_002_000
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8e6  # x alone has 16 MB


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_no_rank_needs_more_memory_for_more_frames():
    telling = patched(
        "import atexit\n"
        "status = lambda: open('/proc/self/status').read().split('VmHWM:')[1].split()[0]\n"
        "atexit.register(lambda: os.write(1, f'peak {status()}\\n'.encode()))"
    )

    def peaks(runs):
        Path("job.yaml").write_text(to_yaml(long_film(runs).to_dict()))
        done = call([*on_ranks(2, telling), "job.yaml", "--overwrite"])
        assert done.returncode == 0, done.stderr
        lines = done.stdout.splitlines()
        return np.sort([int(line[5:]) / 1e3 for line in lines if line.startswith("peak")])

    growth = peaks(6000) - peaks(1000)
    assert len(growth) == 2
    assert growth.max() < 20  # MB, for 160 MB more of frames
