"""Stopping and going on, ranks, and the files of a search."""

import os
import signal
from pathlib import Path

import pytest

import amdhpc
from amdhpc._run.stop import Stop
from amdhpc._search.rounds import Rounds

from ..helpers import AMDHPC, call, on_ranks, wait_until
from .studies import FREE, RATE, job_with, lengths, stored_rounds, write_files


def test_a_search_without_a_seed_goes_on_and_takes_nothing_stale(cli, monkeypatch):
    command, simulated = [*write_files(seed=None), *FREE], Rounds.simulated

    def out_of_time_in_round_2(self, number, plan):
        self.stop.time_limit = 0 if number == 2 else float("inf")
        return simulated(self, number, plan)

    with monkeypatch.context() as patch:
        patch.setattr(Rounds, "simulated", out_of_time_in_round_2)
        stopped = cli(*command)
    assert (stopped.returncode, stopped.stdout) == (75, "")
    assert "round 2: stopped by the time limit; run the same command again" in stopped.stderr
    seed = amdhpc.load(*stored_rounds()).seed
    whole = cli(*command)
    assert whole.stderr.count("(already simulated)") == 1
    assert f"with seed {seed}." in whole.stderr

    stored_rounds()[1].write_bytes(b"damaged")
    again = cli(*command)
    assert again.stdout == whole.stdout
    assert again.stderr.count("(already simulated)") == len(stored_rounds()) - 1

    assert (
        "(already simulated)" not in cli(*command, "--set", "motors.kinesin.velocity=2 um/s").stderr
    )


def test_other_data_get_the_answer_of_a_fresh_start():
    def search(values, output):
        return amdhpc.fit(job_with(), values, free={RATE: "0.2..8 /s"}, output=output, quiet=True)

    search(lengths()[:40], "job")
    assert repr(search(lengths()[40:80], "job")) == repr(search(lengths()[40:80], None))
    assert os.listdir() == ["job.search"]


def test_a_time_limit_that_allows_no_progress_is_refused(cli, monkeypatch):
    words = write_files()  # which may simulate the measurements
    monkeypatch.setattr(Stop, "out_of_time", True)
    done = cli(*words, *FREE, "--time-limit", "1s")
    assert done.returncode == 2
    assert "--time-limit: it ran out before anything new was simulated" in done.stderr
    assert not Path("job.search").exists()


@pytest.mark.slow
def test_ranks_and_a_kill_leave_the_answer_as_it_is(cli, start):
    command = [*write_files(values=lengths()[:60]), *FREE]
    expected = cli(*command).stdout
    process = start([*AMDHPC, *command, "--set", "output=killed"])
    wait_until(lambda: list(Path().glob("killed.search/round2*")))
    process.send_signal(signal.SIGKILL)
    process.wait()
    launched = call([*on_ranks(2), *command, "--set", "output=killed"])
    assert "(already simulated)" in launched.stderr
    local = call([*AMDHPC, *command, "--set", "output=local", "--ranks", "2"])
    assert amdhpc.load(next(Path("local.search").iterdir())).provenance["ranks"] == 2
    assert launched.stdout == local.stdout
    # This process may sum in several threads, and the command does not.
    ours, theirs = (
        [*map(float, text.split()[1].split(",")[1:4])] for text in (expected, local.stdout)
    )
    assert theirs == pytest.approx(ours, rel=1e-6)
