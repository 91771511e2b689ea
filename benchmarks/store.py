"""What many cheap runs cost outside the kernel: the ledger, the journal, the result, the summary.

The runs are made up, and each case has a process of its own, so that its peak memory can be told.
"""

import contextlib
import multiprocessing
import resource
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import amdhpc
from amdhpc._analysis.summary import point_columns
from amdhpc._api.job import plan_of
from amdhpc._base.arrays import Array
from amdhpc._base.endings import has_column
from amdhpc._base.records import Harvest
from amdhpc._run.mpi.world import World
from amdhpc._run.output.publishing import publish
from amdhpc._run.request import Request
from amdhpc._run.stop import Stop
from amdhpc._store.journal import Journal, read_journal
from amdhpc._store.ledger import Ledger

from .harness import Report, Spread

_RECORD = 100_000  # runs in each of the journal's records
_ROUNDS = 5
_WIDE = {
    "motors": {"kinesin": {"count": 2}, "other": {"count": 2, "direction": "minus"}},
    "trap": {"stiffness": "0.05 pN/nm"},
    "track": {"length": "20 um"},
}
#: The runs, the points, and the job's other sections.
CASES: dict[str, tuple[int, int, dict[str, Any]]] = {
    "10^5 runs": (10**5, 1, {}),
    "10^6 runs": (10**6, 1, {}),
    "10^7 runs": (10**7, 1, {}),
    "10^6 runs in 100 points": (10**6, 100, {}),
    "10^6 runs of a tug of war in a trap": (10**6, 1, _WIDE),
}


def ledger_for(runs: int, points: int, sections: dict[str, Any]) -> Ledger:
    sweep = {"load.force": [f"{point / 100} pN" for point in range(points)]}
    simulation = {"runs": runs // points, "seed": 1}
    return Ledger(
        plan_of(amdhpc.Job.from_dict({**sections, "simulation": simulation, "sweep": sweep}))
    )


def made_up_records(ledger: Ledger) -> Iterator[Array]:
    """Exponential runs, of which 5% are censored. They finish a little out of order."""
    random, total = np.random.default_rng(1), ledger.plan.runs
    for start in range(0, total, _RECORD):
        rows = np.zeros(count := min(_RECORD, total - start), ledger.row_type)
        order = start + np.argsort(np.arange(count) + 16 * random.random(count))
        rows["point"], rows["run"] = np.divmod(order, ledger.plan.points[0].runs)
        for name in rows.dtype.names or ():
            if rows.dtype[name].kind == "f":
                rows[name] = random.gamma(4, size=count)
        rows["duration"] = np.minimum(random.exponential(size=count), 3)
        rows["run_length"] = rows["duration"] * random.normal(800, 80, count)
        rows["censored"], rows["max_bound"] = rows["duration"] == 3, 2
        if has_column(rows, "ending"):
            rows["ending"] = rows["censored"]
        yield rows


def _megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def costs_of(case: str) -> dict[str, float]:
    """In the order of a real job, but for reading the journal, which only a resumed one does."""
    spent: Counter[str] = Counter()

    @contextlib.contextmanager
    def timed(stage: str) -> Iterator[None]:
        start = time.process_time()
        yield
        spent.update({f"ms, {stage}": 1000 * (time.process_time() - start)})

    ledger, before = ledger_for(*CASES[case]), _megabytes()
    with tempfile.TemporaryDirectory() as folder:
        journal_file, output = Path(folder, "journal"), Path(folder, "many.h5")
        with contextlib.closing(Journal(journal_file, ledger)) as journal:
            for rows in made_up_records(ledger):
                with timed("journal"):
                    journal.append(harvest := Harvest(rows, kernels={"none"}))
                with timed("ledger"):
                    ledger.add(harvest)
        with timed("result: statistics, writing and reading back"):
            request = Request(ledger.plan, point_columns, output, False, True, True, False)
            stored = publish(World(), request, Stop(), ledger, output)
        del ledger
        with timed("summary"):
            str(amdhpc.Results(*stored).summary())
        del stored
        whole = {"ms, a whole job": sum(spent.values()), "MB at the peak": _megabytes()}
        with timed("loading the result"):
            amdhpc.load(output)
        with timed("loading the journal"):
            read_journal(journal_file).unbroken_rows()
    return {**spent, **whole, "MB before the first run": before}


def main() -> None:
    report = Report("store")
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        for case in CASES:
            rounds = pool.map(costs_of, [case] * _ROUNDS, chunksize=1)
            for name in rounds[0]:
                report.add(f"{case}: {name}", Spread.of([costs[name] for costs in rounds]))
    report.save()


if __name__ == "__main__":
    main()
