"""Signals, stop files and a lack of memory, in every part of a job's life."""

import os
import resource
import signal
import time
from pathlib import Path

import pytest

import amdhpc
from amdhpc._run import stop

from ..commands import ENDLESS, patched
from ..helpers import call, on_ranks, write_job

TINY = {"motors": {"kinesin": {"count": 1}}, "simulation": {"runs": 2, "max_time": "0.1 ms"}}


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(stop, "_LOOK_INTERVAL", 0.005)
    monkeypatch.setattr(stop, "_GRACE", 0.02)


def never_ending(warn):
    """It makes an error of its own out of whatever ends it, as a library may."""

    def task(*_, **__):
        warn()
        try:
            time.sleep(30)
        except BaseException:
            raise RuntimeError from None
        pytest.fail("it was not interrupted")

    return task


@pytest.mark.parametrize(
    ("task", "saved"),
    [
        ("amdhpc._api.job.plan_from_text", None),
        ("amdhpc._run.leader.open_ledger", None),
        ("amdhpc._run.leader.warnings_for", None),
        ("amdhpc._store.journal._encoded", None),
        ("amdhpc._run.leader.work_for", 0),
        ("amdhpc._run.work.coordinator.dispatcher_for", 0),
        ("amdhpc._analysis.summary.statistic_columns", 2),
        ("amdhpc._run.output.publishing.file_image", 2),
        ("amdhpc._run.output.publishing.read_back", 2),
    ],
)
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_long_task_gives_way_to_a_signal(task, saved, number, cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(task, never_ending(lambda: signal.raise_signal(number)))
        done = cli(write_job(TINY))
    assert (done.returncode, f"stopped by {number.name} while" in done.stderr) == (75, True)
    assert sorted(os.listdir()) == ["job.h5.journal", "job.yaml"][saved is None :]
    assert saved is None or len(amdhpc.load("job.h5").runs["run"]) == saved


def test_a_signal_that_comes_by_a_stop_file_interrupts_too(cli, monkeypatch):
    """That is how the parent of --ranks passes one on, even after a milder warning."""

    def warn():
        Path("stop").write_text("SIGUSR1")
        time.sleep(0.05)
        Path("stop").write_text("SIGINT")

    monkeypatch.setenv("AMDHPC_STOP_FILE", "stop")
    monkeypatch.setattr("amdhpc._run.leader.work_for", never_ending(warn))
    assert "stopped by SIGINT while starting" in cli(write_job(TINY)).stderr


def test_a_schedulers_warning_lets_the_file_be_finished(cli, monkeypatch):
    from amdhpc._run.output.publishing import read_back

    def slowly(*arguments):
        signal.raise_signal(signal.SIGUSR1)
        time.sleep(0.1)
        return read_back(*arguments)

    monkeypatch.setattr("amdhpc._run.output.publishing.read_back", slowly)
    assert cli(write_job(TINY)).returncode == 0


def test_a_signal_during_the_summary_leaves_a_finished_job(cli, monkeypatch):
    monkeypatch.setattr(
        amdhpc.Results, "summary", never_ending(lambda: signal.raise_signal(signal.SIGINT))
    )
    done = cli(write_job(TINY))
    assert (done.returncode, "The result is complete" in done.stderr) == (0, True)


@pytest.mark.parametrize("content", ["", "SIGUSR1"])
def test_an_old_stop_file_is_named_with_the_cure(content, cli, monkeypatch):
    Path("old").write_text(content)
    monkeypatch.setenv("AMDHPC_STOP_FILE", "old")
    cure = "delete the stop file old, which AMDHPC_STOP_FILE names"
    done = cli(write_job(TINY))
    assert (done.returncode, f"{cure}, and run the same command" in done.stderr) == (75, True)
    with pytest.raises(amdhpc.Stopped, match=cure):
        amdhpc.run(amdhpc.Job.from_dict(TINY))
    Path("old").unlink()
    assert cli("job.yaml").returncode == 0


def test_a_generous_number_of_runs_takes_no_memory():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1_500_000 * 1024,) * 2)

    simulation = {"runs": 50_000_000, "target_error": "10 %", "max_time": "0.1 s", "seed": 1}
    write_job(TINY | {"simulation": simulation})
    twice = patched("from amdhpc._cli import execute\nassert execute(['job.yaml']) == 0")
    done = call([*twice, "summary", "job.h5"], {"OPENBLAS_NUM_THREADS": "1"}, preexec_fn=limit)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    "task",
    ["amdhpc._run.leader.work_for", "amdhpc._run.work.worker.packed", "amdhpc.Results.summary"],
)
def test_a_lack_of_memory_gets_a_plain_message(task, cli, monkeypatch):
    monkeypatch.setattr(task, lambda *_: bytearray(2**60))
    done = cli(write_job(TINY))
    assert (done.returncode, "ran out of memory. Allow more" in done.stderr) == (1, True)


def test_another_rank_that_lacks_memory_ends_the_job_in_plain_words():
    sabotage = patched(
        "from amdhpc._run.mpi import announcement\nfrom amdhpc._run.work import worker\n"
        "if announcement.announced_rank(): worker.Worker.compute = lambda _: bytearray(2**60)"
    )
    done = call([*on_ranks(2, sabotage), write_job(ENDLESS)])
    assert done.returncode in (1, signal.SIGKILL)
    assert "rank 1 ran out of memory" in done.stderr
    assert "Traceback" not in done.stderr
