"""What rank 0 spends on messages and on the result, in CPU time, and how many reports it gets.

As a program, this is what the ranks of those measurements run.
"""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from io import StringIO
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import amdhpc
from amdhpc._api.job import plan_of
from amdhpc._base.arrays import Array
from amdhpc._base.records import Harvest
from amdhpc._cli import execute
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for
from amdhpc._run import leader
from amdhpc._run.console import Progress
from amdhpc._run.mpi.mail import Mailbox
from amdhpc._run.mpi.world import NAP, World
from amdhpc._run.output.publishing import publish
from amdhpc._run.work.coordinator import Coordinator
from amdhpc._run.work.parcels import packed
from amdhpc._run.work.policy import Demand
from amdhpc._run.work.worker import Report
from amdhpc._store.journal import Journal, journal_path
from amdhpc._store.ledger import Ledger

from .harness import Command, bead

_BURST = 8  # reports that arrive together
_REPORTS = 2000


def on_ranks(command: Command, *words: object) -> Any:
    launch = command.prepared()
    launch = [*launch[: launch.index(sys.executable) + 2], __name__, *map(str, words)]
    return json.loads(subprocess.run(launch, check=True, stdout=subprocess.PIPE).stdout)


def report_cost(runs: int, histograms: bool = False) -> float:
    """Seconds to receive a report of so many runs, answer it and journal it."""
    return float(on_ranks(Command("flood", bead({}), ranks=2), "flood", runs, int(histograms)))


def counted(command: Command) -> tuple[int, float]:
    """Run a job, and return the reports that rank 0 got, and the seconds for which they came."""
    reports, seconds = on_ranks(command, "count", command.output.with_suffix(".yaml"))
    return reports, seconds


def writing_cost(results: amdhpc.Results, runs: int = 2_000_000) -> float:
    """Seconds a run to summarise, write and read back a result like this one."""
    tree = results.job.to_dict()
    tree["simulation"]["runs"] = runs
    job = amdhpc.Job.from_dict(tree)
    ledger, drawn = Ledger(plan_of(job)), np.random.default_rng(1)
    chosen = drawn.integers(len(results.runs["run"]), size=runs)
    rows = np.zeros(runs, ledger.row_type)
    for name, values in results.runs.items():
        rows[name] = np.arange(runs) if name == "run" else values[chosen]
    ledger.restore(rows)
    real, spent = publish, []

    def timed(*arguments: Any) -> Any:
        start = time.process_time()
        stored = real(*arguments)
        spent.append(time.process_time() - start)
        return stored

    with tempfile.TemporaryDirectory() as folder, mock.patch.object(leader, "publish", timed):
        output = Path(folder, "many.h5")
        Journal(journal_path(output), ledger).close()
        amdhpc.run(job, output=output, quiet=True)
    return spent[0] / runs


class _Timed(Coordinator):
    def _take(self, rank: int, report: Report) -> None:
        super()._take(rank, report)
        self._hand_out(None)  # every report gets an answer, as if each came from another rank

    def busy_time(self) -> float:
        """The turns of the real loop that find a message, with a journal record every 500."""
        busy, saved = 0.0, self._unfinished
        while self._unfinished:
            start = time.process_time()
            if not self._read_reports():
                time.sleep(NAP)
                continue
            if not self._unfinished or saved - self._unfinished >= self._ledger.plan.runs / 4:
                self._save()
                saved = self._unfinished
            busy += time.process_time() - start
        return busy


def _flood(runs: int, histograms: bool) -> None:
    world, observe = World.join(), "all" if histograms else []
    assert world.comm is not None
    plan = plan_of(bead({"count": 200}, runs * _REPORTS, "0.5 s", observe=observe))
    if world.rank == 0:
        ledger, silent = Ledger(plan), Progress(0, 0, quiet=True, terminal=False)
        with (
            tempfile.TemporaryDirectory() as folder,
            contextlib.closing(Journal(Path(folder, "journal"), ledger)) as journal,
        ):
            print(_Timed(world, ledger, journal, silent).busy_time() / _REPORTS)
    else:
        engine = Engine(work_for(plan))
        engine.accept([Span(0, 100, 100 + min(runs, 32))], {})
        engine.advance(600)
        _send_reports(Mailbox(world.comm), engine.harvest(), runs)
    world.share()


def _send_reports(mail: Mailbox, harvest: Harvest, runs: int) -> None:
    rows: Array = np.resize(harvest.rows, runs)
    harvest.rows, answers = rows, 0
    for number in range(_REPORTS):
        rows["run"] = number * runs + np.arange(runs)
        mail.send(Report(packed(harvest), Demand(1, 0), True, None, False).sealed(), 0)
        if number % _BURST == _BURST - 1:
            mail.drain()
            while (answers := answers + len(mail.receive())) <= number:
                time.sleep(NAP)


def _count(path: Path) -> None:
    real, times = Coordinator._take, []  # noqa: SLF001

    def counting(self: Coordinator, rank: int, report: Report) -> None:
        times.append(time.monotonic())
        real(self, rank, report)

    with mock.patch.object(Coordinator, "_take", counting), contextlib.redirect_stdout(StringIO()):
        execute([str(path), "-o", str(path.with_suffix(".h5")), "--quiet"])
    if times:
        print(json.dumps([len(times), times[-1] - times[0]]))


if __name__ == "__main__":
    if sys.argv[1] == "flood":
        _flood(int(sys.argv[2]), sys.argv[3] == "1")
    else:
        _count(Path(sys.argv[2]))
