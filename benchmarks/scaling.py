"""``make bench-scaling``: ranks, the journal, very many runs, memory, and how quickly a job stops."""

import os
import shlex
import signal
import subprocess
import time
from collections.abc import Mapping
from typing import Any
from unittest import mock

import amdhpc
from amdhpc._run.work.coordinator import Coordinator
from amdhpc._store.reading import read_output

from .harness import OUTPUT, SEVEN_BOUND, Command, Report, Spread, bead, family_of, take_turns


def long_steps(motor: Mapping[str, Any], runs: int = 10_000, max_time: str = "2e4 s") -> amdhpc.Job:
    simulation = {"runs": runs, "seed": 1, "max_time": max_time, "time_step": "auto"}
    return amdhpc.Job.from_dict({"motors": {"kinesin": motor}, "simulation": simulation})


HEAVY_TAILED = Command("heavy_tailed", long_steps({"count": 200}), ranks=2, turn=2)


class Twins(Command):
    """Two unrelated copies of a job at once: what the cores themselves lose when both are busy."""

    def prepared(self) -> list[str]:
        first, second = (
            shlex.join([*words, "--quiet"])
            for words in (super().prepared(), Command("twin", self.job).prepared())
        )
        return ["sh", "-c", f"{first} & {second} && wait $!"]


def two_ranks(report: Report) -> None:
    job, half = (bead({"count": 200}, runs, "2 s") for runs in (20_000, 10_000))
    one, two = Command("one_rank", job), Command("two_ranks", job, ranks=2, turn=0.5)
    twins = Twins("twins", half, turn=0.5)
    take_turns(one, two, twins)
    report.add(
        "balanced job: two ranks' rate over twice one rank's", one.step_time / two.step_time, "0.9"
    )
    report.add("control: two unrelated processes, the same ratio", one.step_time / twins.step_time)


def heavy_tail(report: Report) -> None:
    standard = Command("standard", long_steps({"count": 200}, 2000, "20 s"), turn=0.3)
    take_turns(HEAVY_TAILED, standard)
    ratio = standard.step_time / HEAVY_TAILED.step_time
    report.add("uncapped 10^4 runs on two ranks: seconds", HEAVY_TAILED.seconds)
    report.add("uncapped 10^4 runs on two ranks: rate over the standard work's", ratio, "0.8")
    longest = amdhpc.load(HEAVY_TAILED.output).runs["duration"].max()
    report.add("uncapped 10^4 runs on two ranks: longest run, simulated s", longest)
    report.add(
        "uncapped 10^4 runs on two ranks: MB on the largest rank",
        HEAVY_TAILED.megabytes,
        "under 150",
    )


def journalling(report: Report) -> None:
    real, spent = Coordinator._save, []  # noqa: SLF001

    def timed(self: Coordinator) -> None:
        start = time.perf_counter()
        real(self)
        spent.append(time.perf_counter() - start)

    jobs = {
        "every observable": bead({"count": 200}, runs=600, observe="all"),
        "10^5 short runs": bead({"count": 100}, 100_000, "1 ms"),
    }
    for name, job in jobs.items():
        spent.clear()
        start = time.perf_counter()
        with mock.patch.object(Coordinator, "_save", timed):
            amdhpc.run(job, output=OUTPUT / "journalled.h5", overwrite=True, quiet=True)
        share = 100 * sum(spent) / (time.perf_counter() - start)
        report.add(f"journalling, {name}: % of the time", share, "under 3")


def many_runs(report: Report) -> None:
    few = Command("runs_1e5", bead({"count": 100}, 100_000, "1 ms"), ranks=2, turn=0.25)
    many = Command("runs_1e6", bead({"count": 100}, 1_000_000, "1 ms"), ranks=2, turn=1.5)
    take_turns(few, many)
    report.add("10^6 short runs on two ranks: seconds", many.seconds)
    report.add("10^6 short runs: time over 10^5", many.seconds / few.seconds, "under 12")
    report.add("10^6 short runs: MB on rank 0", many.megabytes, "under 1000")


def oversubscribed(report: Report) -> None:
    job = bead({"count": 200}, runs=1000, max_time="1 s", observe="all")
    commands = [Command(f"bits_{ranks}", job, ranks=ranks, turn=600) for ranks in (1, 32, 40)]
    take_turns(*commands)
    one, *others = (read_output(command.output).ledger for command in commands)
    for command, ledger in zip(commands[1:], others, strict=True):
        same = ledger.rows.tobytes() == one.rows.tobytes() and (ledger.counts == one.counts).all()
        report.add(f"{command.ranks} ranks give the same bits as one (1 = yes)", float(same), "1")


def stopping(report: Report) -> None:
    delays = []
    for number in (signal.SIGTERM, signal.SIGUSR1, signal.SIGINT) * 2:
        words = Command("stopped", bead(SEVEN_BOUND, max_time="2e4 s"), ranks=4).prepared()
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            assert process.stderr is not None
            next(line for line in process.stderr if b"seed" in line)
            time.sleep(1)
            start = time.perf_counter()
            os.kill(family_of(process.pid)[-1], number)
            if process.wait() != 75:
                raise RuntimeError(f"a stopped job gave status {process.returncode}")
            delays.append(time.perf_counter() - start)
    report.add(
        "from a signal at one of four ranks to the launcher's exit: seconds",
        Spread.of(delays),
        "under 1",
    )


def main() -> None:
    report = Report("scaling")
    for measure in (two_ranks, heavy_tail, journalling, many_runs, oversubscribed, stopping):
        measure(report)
    report.save()


if __name__ == "__main__":
    main()
