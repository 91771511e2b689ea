"""Stopping, killing and extending jobs."""

import contextlib
import os
import resource
import signal
import sys
from pathlib import Path

import pytest

import amdhpc
from amdhpc._run import leader
from amdhpc._run.output import publishing
from amdhpc._run.stop import parse_time_limit

from ..commands import ENDLESS, FILMED, SMALL, UNDER_WAY, fresh, killed_in
from ..helpers import (
    AMDHPC,
    assert_same_bits,
    call,
    descendants,
    journalled_steps,
    ledger_of,
    on_ranks,
    wait_until,
    write_job,
)

KILLS = {
    "first journal write": killed_in("amdhpc._store.journal:Journal._write", 2),
    "later journal write": killed_in(
        "amdhpc._store.journal:Journal._write", 6, "args[0]._file.write(m._MARK + args[1][0][:999])"
    ),
    "result write": killed_in(
        "amdhpc._run.output.publishing:write_around", 1, "real(args[0], args[1][:5000], [])"
    ),
    "camera write": killed_in("amdhpc._store.camera_group:write_at", 3),
    "read-back": killed_in("amdhpc._run.output.publishing:read_back", 1),
    "journal removal": killed_in("amdhpc._store.journal:Journal.remove", 1),
}


@pytest.mark.slow
@pytest.mark.parametrize("command", KILLS.values(), ids=KILLS)
def test_a_killed_job_resumes_to_the_same_bits(command, cli):
    write_job(SMALL | FILMED | {"simulation": {"runs": 60, "max_time": "1 s"}})
    assert call([*command, "job.yaml"]).returncode == -signal.SIGKILL
    drawn = amdhpc.load("job.h5").seed if Path("job.h5.journal").exists() else None
    assert cli("job.yaml").returncode == 0
    assert sorted(os.listdir()) == ["job.h5", "job.yaml"]
    results = amdhpc.load("job.h5")
    assert drawn in (None, results.seed)
    uninterrupted = fresh(**{"simulation.seed": results.seed})
    assert_same_bits(results, uninterrupted)
    assert results.provenance["steps"] == uninterrupted.provenance["steps"]


def test_a_job_killed_on_three_ranks_resumes_on_two(start):
    write_job(SMALL | FILMED | {"simulation": {"runs": 200, "seed": 1, "max_time": "1 s"}})
    assert call([*on_ranks(3, KILLS["later journal write"]), "job.yaml"]).returncode != 0
    assert journalled_steps() > 0
    resumed = call([*on_ranks(2), "job.yaml"])
    assert "Resuming" in resumed.stderr
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def ranks_of(process):
    def is_python(pid):
        return Path(f"/proc/{pid}/exe").resolve() == Path(sys.executable).resolve()

    return [pid for pid in descendants(process.pid) if is_python(pid)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "target", "number"),
    [
        (AMDHPC, "parent", signal.SIGINT),
        (AMDHPC, "parent", signal.SIGXCPU),
        (2, "parent", signal.SIGUSR1),
        (3, "last rank", signal.SIGTERM),
        ([*AMDHPC, "--ranks", "2"], "parent", signal.SIGINT),
        ([*AMDHPC, "--ranks", "2"], "all", signal.SIGUSR2),
    ],
    ids=["one process", "CPU limit", "through the launcher", "one rank", "--ranks", "as LSF warns"],
)
def test_a_signal_stops_all_ranks_and_keeps_the_runs_in_flight(start, command, target, number):
    process = start(
        [*(on_ranks(command) if isinstance(command, int) else command), write_job(UNDER_WAY)]
    )
    wait_until(journalled_steps)
    family = [process.pid, *descendants(process.pid)]
    for pid in {"parent": family[:1], "last rank": ranks_of(process)[-1:], "all": family}[target]:
        os.kill(pid, number)
    _, messages = process.communicate(timeout=60)
    assert process.returncode == 75
    assert messages.count("run the same command again") == messages.count(number.name) == 1
    assert {(0, 0), (0, 1), (0, 2)} <= ledger_of(amdhpc.load("job.h5")).snapshots.keys()
    assert not Path("job.h5.lock").exists()


LOOP = """
import os, signal, sys, amdhpc
from amdhpc._run.mpi import announcement
from amdhpc._run.output import publishing
def warned(*arguments, real=publishing.read_back):
    os.kill(int(open('target').read()), signal.SIGTERM)
    return real(*arguments)
publishing.read_back = warned
if announcement.announced_rank() == int(sys.argv[1]):
    print(os.getpid(), file=open('target', 'w'), flush=True)
try:
    for output in ('first.h5', 'second.h5'):
        amdhpc.run(amdhpc.Job.load('job.yaml'), output=output)
except amdhpc.Stopped as stopped:
    print(f'<{stopped}>')
"""


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_signal_during_the_writing_ends_a_loop_after_the_file(ranks):
    write_job(SMALL)
    done = call(on_ranks(ranks, [sys.executable, "-c", LOOP, str(ranks - 1)]))
    expected = "<stopped by SIGTERM after the last run; first.h5 is complete>"
    assert done.stdout.count(expected) == ranks, done.stderr
    assert sorted(os.listdir()) == ["first.h5", "job.yaml", "target"]
    assert_same_bits(amdhpc.load("first.h5"), fresh())


def test_a_signal_at_the_last_moment_goes_to_the_program(monkeypatch):
    monkeypatch.setattr(leader.World, "close", lambda _: signal.raise_signal(signal.SIGINT))
    # A shell starts its background jobs with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            amdhpc.run(amdhpc.Job.load(write_job(SMALL)))
    finally:
        signal.signal(signal.SIGINT, before)
    assert amdhpc.load("job.h5").complete


def test_a_program_keeps_its_own_use_of_sigusr2(monkeypatch):
    heard = []
    before = signal.signal(signal.SIGUSR2, lambda *_: heard.append(1))
    monkeypatch.setattr(
        leader, "remove_scratch_files", lambda _: signal.raise_signal(signal.SIGUSR2)
    )
    try:
        assert amdhpc.run(amdhpc.Job.from_dict(SMALL)).complete
    finally:
        signal.signal(signal.SIGUSR2, before)
    assert heard


def has_launched(process):
    with contextlib.suppress(OSError):  # the process that finds the launcher comes and goes
        commands = [Path(f"/proc/{pid}/cmdline").read_text() for pid in descendants(process.pid)]
        return any("amdhpc._run.local_rank" in command for command in commands)


@pytest.mark.parametrize("moment", ["before their first message", "under way"])
def test_local_ranks_stop_when_their_parent_is_killed(start, moment):
    process = start([*AMDHPC, write_job(ENDLESS), "--ranks", "2"])
    if moment == "under way":
        next(line for line in process.stderr if "seed" in line)
    else:
        wait_until(lambda: has_launched(process))
    process.kill()
    wait_until(Path("job.h5.journal").exists)
    wait_until(lambda: not Path("job.h5.lock").exists())
    assert amdhpc.load("job.h5").runs["run"].size == 0


def test_a_run_longer_than_the_time_limit_gets_there(monkeypatch):
    write_job(
        ENDLESS | {"simulation": {"runs": 1, "seed": 1, "max_time": "10 s"}, "observe": "all"}
    )
    # The limit runs out after the first slice of work, however slow the machine is.
    looks = []
    monkeypatch.setattr(
        leader.Stop, "out_of_time", property(lambda _: looks.append(1) or len(looks) > 1)
    )
    stops = 0
    while not Path("job.h5").exists():
        looks.clear()
        try:
            amdhpc.run(amdhpc.Job.load("job.yaml"), time_limit="1h", quiet=True)
        except amdhpc.Stopped as stopped:
            assert "the time limit" in str(stopped)
            stops += 1
    monkeypatch.delattr(leader.Stop, "out_of_time")
    monkeypatch.setattr(leader.Stop, "out_of_time", False, raising=False)
    assert stops > 1
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def test_the_time_limit(cli):
    assert cli(write_job(ENDLESS), "--time-limit", "2s").returncode == 75
    too_short = cli("job.yaml", "--time-limit", "0.000001s")
    assert too_short.returncode == 2
    assert "running again would get no further" in too_short.stderr


def test_time_limits_as_people_write_them():
    for text in ("1.5h", "90m", "90 min", "1h30m", "01:30:00", "0-01:30:00", "5400 s", 5400):
        assert parse_time_limit(text) == 5400
    for text in ("90", "1:30", "0s", "2 ms", "soon", float("nan")):
        with pytest.raises(amdhpc.InputError, match="--time-limit"):
            parse_time_limit(text)


def test_a_finished_job_does_nothing(cli):
    first = cli(write_job(SMALL))
    before = Path("job.h5").stat()
    again = cli("job.yaml")
    assert (again.returncode, again.stdout) == (0, first.stdout)
    assert "nothing to do" in again.stderr
    assert Path("job.h5").stat().st_mtime_ns == before.st_mtime_ns


def test_more_runs_and_points_compute_only_what_is_new(cli, monkeypatch):
    cli(write_job(SMALL))
    started, real = [], leader.Journal.append

    def counting(self, harvest):
        started.extend(harvest.rows[["point", "run"]].tolist())
        return real(self, harvest)

    monkeypatch.setattr(leader.Journal, "append", counting)
    write_job(SMALL | {"sweep": {"motors.kinesin.count": [100, 10, 50]}})
    assert cli("job.yaml", "--set", "simulation.runs=22").returncode == 0
    assert sorted(started) == [(0, 20), (0, 21), *((1, run) for run in range(22)), (2, 20), (2, 21)]
    assert_same_bits(amdhpc.load("job.h5"), fresh(**{"simulation.runs": 22}))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("bead.radius=2um", "bead.radius was 1000 nm and is now 2000 nm"),
        ("simulation.seed=2", "simulation.seed was 1 and is now 2"),
        ("simulation.runs=19", "simulation.runs was 20 and is now 19"),
        ("observe.height.bins=9", "observe.height.bins was 320 and is now 9"),
        ("motors.kinesin.count=50", "the sweep of motors.kinesin.count had the value 100"),
        ("sweep.load.force=0", "load.force was not swept"),
    ],
)
def test_any_other_change_is_refused_by_name(cli, change, message):
    cli(write_job(SMALL))
    before = Path("job.h5").read_bytes()
    refused = cli("job.yaml", "--set", change)
    assert refused.returncode == 2
    assert message in refused.stderr
    assert Path("job.h5").read_bytes() == before
    assert cli("job.yaml", "--set", change, "--overwrite").returncode == 0
    assert Path("job.h5").read_bytes() != before


def test_an_unfinished_overwrite_shows_as_partial_and_can_be_abandoned(cli):
    first = cli(write_job(SMALL))
    endless = ["--set", "motors.kinesin.unbinding_rate=0", "--set", "simulation.max_time=1 h"]
    assert cli("job.yaml", *endless, "--overwrite", "--time-limit", "2s").returncode == 75
    assert not amdhpc.load("job.h5").complete
    assert "Deleting the journal abandons" in cli("job.yaml").stderr
    Path("job.h5.journal").unlink()
    assert cli("summary", "job.h5").stdout == first.stdout


def test_a_second_job_on_one_output_is_refused(start, cli, monkeypatch):
    monkeypatch.setattr("amdhpc._store.lock._PATIENCE", 0.2)
    start([*AMDHPC, write_job(ENDLESS)])
    wait_until(Path("job.h5.journal").exists)
    second = cli("job.yaml", "--overwrite")
    assert second.returncode == 2
    assert "another job is writing" in second.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "room", [1000, 12_000, 150_000], ids=["at once", "in the journal", "in the result"]
)
def test_a_full_disk_leaves_a_job_that_resumes(cli, room):
    def shrink():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    full = call([*AMDHPC, write_job(SMALL)], preexec_fn=shrink)
    assert full.returncode == 1
    assert "Free some space" in full.stderr
    assert "Traceback" not in full.stderr
    assert (journalled_steps() > 0) == (room > 100_000)
    assert cli("job.yaml").returncode == 0
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def test_the_journal_stays_when_the_file_reads_back_wrong(cli, monkeypatch):
    real = publishing.file_image
    monkeypatch.setattr(publishing, "file_image", lambda *given, blank: real(*given, blank=True))
    assert "did not read back" in cli(write_job(SMALL)).stderr
    assert sorted(os.listdir()) == ["job.h5.journal", "job.yaml"]
