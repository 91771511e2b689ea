"""What must be on the disk before what, so that a power cut loses nothing; and the read-back."""

import errno
import os
import shutil
import stat
from pathlib import Path

import h5py
import pytest

import amdhpc
from amdhpc._run.output import publishing
from amdhpc._store.files import remove_scratch_files, replacing, write_around
from amdhpc._store.reading import read_back
from amdhpc._store.result_file import read_result

from ..helpers import DATA, job_of

JOB = job_of({"count": 1}, runs=2, simulation={"max_time": "0.1 ms"})


def test_each_file_is_synced_whole_before_its_rename_and_the_folder_after_it(monkeypatch):
    events = []

    def note(owner, name, describe):
        def noting(*arguments, real=getattr(owner, name)):  # noqa: B008
            events.append(describe(*arguments))
            return real(*arguments)

        monkeypatch.setattr(owner, name, noting)

    def content(state):
        return "folder" if stat.S_ISDIR(state.st_mode) else (state.st_ino, state.st_size)

    note(os, "fsync", lambda descriptor: ("sync", content(os.fstat(descriptor))))
    note(Path, "replace", lambda old, new: ("rename", content(old.stat()), new.name))
    note(
        Path, "unlink", lambda path: path.suffix == ".journal" and ("remove", content(path.stat()))
    )
    note(publishing, "read_back", lambda path, _: ("read back", content(path.stat())))
    amdhpc.run(JOB, output="job.h5", quiet=True)
    events = list(filter(None, events))
    begun, filled, result = events[0][1], events[-1][1], content(Path("job.h5").stat())
    assert events[:3] == [("sync", begun), ("rename", begun, "job.h5.journal"), ("sync", "folder")]
    assert events[-6:] == [
        ("sync", filled),
        ("read back", result),
        ("sync", result),
        ("rename", result, "job.h5"),
        ("sync", "folder"),
        ("remove", filled),
    ]
    assert filled[1] > begun[1]


@pytest.mark.parametrize("code", [errno.EIO, errno.EINVAL, errno.EACCES, errno.EBADF])
def test_the_journal_goes_only_once_the_results_name_is_safe(code, monkeypatch):
    def sync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode) and Path("job.h5").exists():
            raise OSError(code, "refused")

    monkeypatch.setattr(os, "fsync", sync)
    if code == errno.EIO:
        with pytest.raises(amdhpc.Error, match="refused"):
            amdhpc.run(JOB, output="job.h5", quiet=True)
    else:  # this file system cannot sync a folder
        amdhpc.run(JOB, output="job.h5", quiet=True)
    assert Path("job.h5.journal").exists() == (code == errno.EIO)


def test_a_file_is_replaced_whole_or_not_at_all():
    Path("a").write_text("old")
    with pytest.raises(ZeroDivisionError), replacing(Path("a")) as scratch:
        scratch.write_text("new")
        raise ZeroDivisionError
    assert (os.listdir(), Path("a").read_text()) == (["a"], "old")


def test_a_scratch_file_is_never_one_that_was_there(monkeypatch):
    monkeypatch.setattr("secrets.token_hex", lambda _: "0123abcd")
    Path("theirs").write_text("old")
    Path("a.0123abcd.tmp").symlink_to("theirs")
    with pytest.raises(FileExistsError), replacing(Path("a")) as scratch:
        scratch.write_text("new")
    assert Path("theirs").read_text() == "old"


def test_only_this_outputs_scratch_files_are_removed():
    others = ["a1.h5.0123abcd.tmp", "a[1].h5", "a[1].h5.0123abc.tmp", "a[1].h5.my_notes.tmp"]
    for name in others:
        Path(name).touch()
    killed = replacing(Path("a[1].h5"))
    assert killed.__enter__().exists()
    remove_scratch_files(Path("a[1].h5"))
    assert sorted(os.listdir()) == others


@pytest.mark.parametrize(
    ("holes", "written"),
    [([], b"abcdef"), ([(4, 5), (1, 3)], b"a..d.f"), ([(0, 1), (1, 2), (5, 8)], b"..cde...")],
)
def test_holes_are_left_alone(holes, written):
    Path("a").write_bytes(b"." * 20)
    write_around(Path("a"), memoryview(b"abcdef"), holes)
    assert Path("a").read_bytes() == written


def test_the_disk_space_for_holes_is_reserved():
    Path("a").touch()
    write_around(Path("a"), memoryview(b"a"), [(1, 2**20)])
    assert Path("a").stat().st_blocks * 512 >= 2**20


@pytest.fixture(scope="module")
def ledger():
    return read_result(DATA / "format_2.h5").ledger


def test_a_sound_file_reads_back(ledger):
    copy, provenance = read_back(DATA / "format_2.h5", ledger)
    assert copy.rows.tobytes() == ledger.rows.tobytes()
    assert provenance["steps"] == ledger.steps > 0


@pytest.mark.parametrize(
    "name",
    [
        *(f"runs/{column}" for column in ("point", "run", "run_length", "max_bound")),
        *(f"histograms/height/batch_{part}" for part in ("counts", "above")),
        *(f"trajectories/point_1_run_0/{part}" for part in ("x", "anchors", "bonds/tension")),
    ],
)
def test_the_read_back_notices_one_wrong_value(name, ledger, monkeypatch):
    monkeypatch.setattr("amdhpc._store.reading._COMPARED_AT_ONCE", 100)
    with h5py.File(shutil.copy(DATA / "format_2.h5", "copy.h5"), "r+") as file:
        values = file[name][:]
        values.flat[-1] += 1
        file[name][:] = values
    assert read_back(Path("copy.h5"), ledger) is None


@pytest.mark.parametrize("fault", ["a lost trajectory", "another seed", "a lost end"])
def test_the_read_back_notices(fault, ledger):
    with h5py.File(shutil.copy(DATA / "format_2.h5", "copy.h5"), "r+") as file:
        if fault == "a lost trajectory":
            del file["trajectories/point_1_run_0"]
        elif fault == "another seed":
            file["job/resolved"][()] = file["job/resolved"][()].replace(b'"seed": ', b'"seed": 1')
    if fault == "a lost end":
        os.truncate("copy.h5", 5000)
    assert read_back(Path("copy.h5"), ledger) is None
