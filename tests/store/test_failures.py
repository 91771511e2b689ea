"""A failure at each call that the store makes to the system, and what it leaves behind."""

import contextlib
import errno
import fcntl
import io
import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import h5py
import pytest

import amdhpc
from amdhpc._base.records import Harvest
from amdhpc._store import failures, result_file
from amdhpc._store.journal import Journal, read_journal
from amdhpc._store.ledger import Ledger
from amdhpc._store.result_file import read_result

from ..helpers import DATA, assert_same_bits, job_of, ledger_of, plan_of, write_job

RESULT, JOURNAL = Path("job.h5"), Path("job.h5.journal")
FAILURES = (errno.EIO, errno.ENOSPC, errno.EACCES, None)  # the last is a MemoryError
CALLS = {
    Path: ("stat", "touch", "chmod", "replace", "unlink"),
    os: ("open", "fstat", "lstat", "fsync", "chown"),
    fcntl: ("flock",),
}


def brief(runs, seed=1):
    return job_of({"count": 1}, runs=runs, seed=seed, simulation={"max_time": "0.1 ms"})


class Saboteur:
    """Lists the calls that concern our folder, and makes the one with a given number fail."""

    def __init__(self, number=None, failure=errno.EIO):
        self.calls, self._number, self._failure = [], number, failure
        self._folder = str(Path.cwd())

    def _is_ours(self, file):
        return isinstance(file, int) or str(file).startswith((self._folder, "job.h5"))

    def _failing(self, name, real, has_file=True):
        def call(*arguments, **options):
            if not has_file or self._is_ours(arguments[0]):
                self.calls.append(name)
                if len(self.calls) - 1 == self._number:
                    if name == "write":
                        real(arguments[0][: len(arguments[0]) // 2])
                    code = self._failure
                    raise OSError(code, os.strerror(code)) if code else MemoryError
            return real(*arguments, **options)

        return call

    def _opening(self, real):
        def opened(path, *arguments, **options):
            file = real(path, *arguments, **options)
            for name in ("read", "readinto", "write", "truncate") * self._is_ours(path):
                setattr(file, name, self._failing(name, getattr(file, name), has_file=False))
            return file

        return self._failing("open", opened)

    @contextlib.contextmanager
    def at_work(self):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Path, "open", self._opening(Path.open))
            for owner, names in CALLS.items():
                for name in names:
                    patch.setattr(owner, name, self._failing(name, getattr(owner, name)))
            yield self


def on_disk():
    return {name: Path(name).read_bytes() for name in os.listdir()}


def put_back(files):
    for name in os.listdir():
        Path(name).unlink()
    for name, content in files.items():
        Path(name).write_bytes(content)


def leave_a_journal(whole):
    with contextlib.closing(Journal(JOURNAL, Ledger(whole.plan))) as journal:
        for run in (0, 2):
            journal.append(Harvest(whole.rows[run : run + 1], steps=1))


def stored_runs():
    """Those of the job with seed 1."""
    if not RESULT.exists() and not JOURNAL.exists():
        return set()
    results = amdhpc.load(RESULT)
    return set(ledger_of(results).rows.tolist()) if results.seed == 1 else set()


@pytest.mark.parametrize(
    "turn", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 5))]
)
@pytest.mark.parametrize("kind", range(4), ids=["fresh", "resumed", "extended", "overwritten"])
def test_no_failure_costs_a_stored_run(kind, turn):
    """The calls take the failures in rotation, so over the slow turns each call meets them all.

    All kinds of job write alike, so in the quick turn they share out the calls from there on.
    """
    job, overwrite = brief(4), kind == 3
    whole = amdhpc.run(job, quiet=True)
    if kind >= 2:
        amdhpc.run(brief(2, seed=1 + overwrite), output=RESULT, quiet=True)
    if kind % 2:
        leave_a_journal(ledger_of(whole))
    files, runs = on_disk(), stored_runs()
    assert len(runs) == (2 if kind else 0)

    def run():
        return amdhpc.run(job, output=RESULT, overwrite=overwrite, quiet=True)

    with Saboteur().at_work() as sound:
        run()
    assert {"open", "readinto", "write", "fsync", "replace", "unlink"} <= set(sound.calls)
    first_write, seen = sound.calls.index("touch"), set()
    for number, call in enumerate(sound.calls):
        if call == "readinto":  # HDF5 makes many, and the next test fails them all
            if number % 16:
                continue
        elif not turn and number > first_write and (len(sound.calls) - number) % 4 != kind:
            continue
        put_back(files)
        failure = FAILURES[(number + number // 16 + kind + turn) % 4]
        try:
            with Saboteur(number, failure).at_work():
                finished = run()
        except amdhpc.Error as error:
            assert (os.strerror(failure) if failure else "memory") in str(error)
            assert "damaged" not in str(error)
            assert type(error) is amdhpc.Error or "cannot write in" in str(error)
            left = on_disk()
            left.pop("job.h5.lock", None)
            if left == files:
                continue
            assert number > first_write
        else:
            assert call not in ("read", "readinto", "write", "truncate", "replace")
            assert_same_bits(finished, whole)
        kept = stored_runs()
        assert runs <= kept <= set(ledger_of(whole).rows.tolist())
        if "job.h5" in files and RESULT.read_bytes() != files["job.h5"]:
            assert read_result(RESULT).ledger.rows.tobytes() == ledger_of(whole).rows.tobytes()
        if (state := (frozenset(kept), *(name[:11] for name in sorted(os.listdir())))) not in seen:
            seen.add(state)
            assert_same_bits(run(), whole)
            assert os.listdir() == ["job.h5"]


@pytest.mark.parametrize("name", ["result", "journal"])
def test_no_failure_to_read_is_called_damage_or_passed_over(name):
    whole = ledger_of(amdhpc.run(brief(4), output=RESULT, quiet=True))
    if name == "journal":
        leave_a_journal(whole)
    with Saboteur().at_work() as sound:
        amdhpc.load(RESULT)
    for number, failure in zip(range(len(sound.calls)), itertools.cycle(FAILURES), strict=False):
        with Saboteur(number, failure).at_work(), pytest.raises(amdhpc.Error) as caught:
            amdhpc.load(RESULT)
        assert caught.type is amdhpc.Error
        assert (os.strerror(failure) if failure else "out of memory") in str(caught.value)


def test_a_failed_read_counts_even_if_h5py_goes_on_without_it(monkeypatch):
    def forgiving(file, mode, real=h5py.File):
        with contextlib.suppress(OSError):
            file.readinto(bytearray(8))
        return real(file, mode)

    monkeypatch.setattr(h5py, "File", forgiving)
    shutil.copy(DATA / "format_2.h5", RESULT)
    with Saboteur(1).at_work(), pytest.raises(amdhpc.Error, match="Input/output error"):
        read_result(RESULT)


def test_python_exits_cleanly_after_a_read_failed_while_hdf5_opened_the_file():
    script = f"""
import io, pathlib, amdhpc
from amdhpc._store.result_file import read_result
class Failing(io.BufferedReader):
    def readinto(self, buffer):
        raise OSError(5, "Input/output error")
pathlib.Path.open = lambda path, mode: Failing(io.FileIO(path))
try:
    read_result(pathlib.Path({str(DATA / "format_2.h5")!r}))
except amdhpc.Error:
    print("refused")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "refused\n")


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError("Can't read data (memory allocation failed for chunk)"), "out of memory"),
        (RuntimeError("Unable to allocate space"), "out of memory"),
        (OSError(errno.EMFILE, "Too many open files"), "Too many open files"),
        (OSError("bad object header"), "damaged"),
        (OSError(errno.EINVAL, "Invalid argument"), "damaged"),
    ],
)
def test_errors_that_the_libraries_word_are_told_apart(error, words, monkeypatch):
    def failing(*_):
        raise error

    monkeypatch.setattr(result_file, "_read", failing)
    with pytest.raises(amdhpc.Error, match=words) as caught:
        read_result(DATA / "format_2.h5")
    assert (caught.type is amdhpc.InputError) == (words == "damaged")


def test_a_lack_of_memory_inside_hdf5_leaves_the_journal(monkeypatch):
    def failing(*_):
        try:
            raise MemoryError
        except MemoryError:
            raise RuntimeError("Can't decrement id ref count") from None

    monkeypatch.setattr(result_file, "_write_points", failing)
    with pytest.raises(amdhpc.Error, match=r"cannot write .*job\.h5: out of memory"):
        amdhpc.run(brief(4), output=RESULT, quiet=True)
    assert os.listdir() == [JOURNAL.name]
    assert read_journal(JOURNAL).finished == 4


def test_a_journal_that_gives_less_than_its_size_is_not_taken_for_torn(monkeypatch):
    class Short(io.FileIO):
        def read(self, size):
            return super().read(size)[: 24 if self.tell() > 1000 else None]

    leave_a_journal(Ledger(plan_of(brief(4))))
    monkeypatch.setattr(Path, "open", lambda path, _: Short(path))
    with pytest.raises(amdhpc.Error, match="Input/output error"):
        read_journal(JOURNAL)


@pytest.mark.parametrize("words", [["job.yaml", "--overwrite"], ["summary", "job.h5"]])
@pytest.mark.parametrize("failure", FAILURES)
def test_the_command_ends_with_status_1_and_touches_nothing(words, failure, cli):
    write_job(brief(4).to_dict())
    leave_a_journal(Ledger(plan_of(brief(4))))
    files = on_disk()
    with Saboteur().at_work() as sound:
        cli(*words)
    put_back(files)
    with Saboteur(sound.calls.index("read"), failure).at_work():
        done = cli(*words)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert on_disk() == files


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (OSError(errno.EDQUOT, "Quota"), "Quota. Free some space"),
        (OSError(errno.EIO, "I/O"), "I/O. Mend that"),
        (OSError("odd"), "odd. Mend that"),
        (OSError(errno.ENOMEM, "No"), "out of memory. Allow more memory"),
        (MemoryError(), "out of memory. Allow more memory"),
    ],
)
def test_a_message_has_the_file_the_cause_and_the_cure(error, cause):
    again = "then run the same command again; it carries on from what was saved"
    for context, message in [
        (failures.writing(RESULT), f"cannot write job.h5: {cause}, {again}"),
        (failures.reading(RESULT), f"cannot read job.h5: {cause}, then try again; nothing is lost"),
    ]:
        with pytest.raises(amdhpc.Error) as caught, context:
            raise error
        assert str(caught.value) == message
