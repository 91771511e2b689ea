"""Everything that is known of a job so far. All but the camera's frames is in memory."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._advice.stopping import checkpoint_from, runs_wanted
from .._base.arrays import Array, Integers, chosen_rows, opaque
from .._base.records import BATCHES, Harvest, RunKey, TableColumn, Trace
from .._job.changes import successors
from .._job.columns import row_type
from .._job.histograms import cell_count
from .._job.plan import Plan
from .film import Film


class PointRuns(NamedTuple):
    """One point's runs, by their index. The room grows as they come, and may end before the last."""

    rows: Array
    done: Array

    def has(self, run: int) -> bool:
        return run < len(self.done) and bool(self.done[run])

    def with_room(self, runs: int) -> "PointRuns":
        larger = PointRuns(np.zeros(runs, self.rows.dtype), np.zeros(runs, bool))
        opaque(larger.rows)[: len(self.rows)] = opaque(self.rows)
        larger.done[: len(self.done)] = self.done
        return larger


def _by_point(rows: Array) -> dict[int, Array]:
    if not len(rows):
        return {}
    rises = np.diff(points := rows["point"].copy())
    if np.any(rises < 0):
        order = np.argsort(points)
        rows, rises = chosen_rows(rows, order), np.diff(points[order])
    parts = np.split(rows, np.flatnonzero(rises) + 1)
    return {int(part["point"][0]): part for part in parts}


class Ledger:
    """Only runs that are sure to be kept are wanted, because a run cannot be taken out of the
    histograms again."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.row_type = row_type(plan)
        self.points = [PointRuns(np.zeros(0, self.row_type), np.zeros(0, bool))] * len(plan.points)
        self.finished = 0  # runs
        #: For each point. With a target it grows as the runs come in, until they are enough.
        self.wanted: Integers = np.array(
            [min(p.runs, checkpoint_from(1)) if p.target else p.runs for p in plan.points]
        )
        self._judged = [0] * len(plan.points)  # runs at the last look
        self._gathered: Array | None = None  # all rows, while those of the points are its views
        self.counts = np.zeros((len(plan.points), BATCHES, cell_count(plan.layouts)), np.int64)
        self.traces: dict[RunKey, Trace] = {}
        #: With a camera, once there is a file to hold the frames.
        self.film: Film | None = None
        self.snapshots: dict[RunKey, bytes] = {}
        self.steps = 0
        self.cpu_time = 0.0
        self.kernels: set[str] = set()
        #: The columns of /points, if this process has just made them for the complete job.
        self.table: Mapping[str, TableColumn] | None = None

    @property
    def complete(self) -> bool:
        return self.finished == int(self.wanted.sum())

    @property
    def progress(self) -> str:
        least = "at least " * bool(not self.complete and self.wanted.sum() < self.plan.runs)
        return f"{self.finished} of {least}{self.wanted.sum()} runs"

    def add(self, harvest: Harvest) -> None:
        parts = _by_point(harvest.rows.astype(self.row_type, copy=False))
        for point, rows in parts.items():
            done, runs = self.points[point].done, rows["run"]
            if done[runs[runs < len(done)]].any():  # a repeat: its histograms are in already
                return
        for point, rows in parts.items():
            self._enter(point, rows)
        self.counts.reshape(-1)[harvest.cells] += harvest.counts
        self.traces |= harvest.traces
        self._update_snapshots(harvest)
        self.steps += harvest.steps
        self.cpu_time += harvest.cpu_time
        self.kernels |= harvest.kernels

    def _enter(self, point: int, rows: Array) -> None:
        own, runs = self.points[point], rows["run"].astype(np.intp)
        end, most = int(runs.max()) + 1, self.plan.points[point].runs
        if end > len(own.rows):  # growth by a factor keeps all the copying linear
            own = self.points[point] = own.with_room(min(max(end, 4 * len(own.rows)), most))
        opaque(own.rows).put(runs, opaque(rows))
        own.done[runs] = True
        self.finished += len(rows)
        self._gathered = None
        if self.plan.points[point].target:
            # Runs that were made for a tighter target stay.
            self._judge(point, checkpoint_from(max(self.wanted[point], end)))

    def _judge(self, point: int, wanted: int) -> None:
        """Look at every checkpoint in turn, so that the order in which runs finish has no say."""
        own, (rows, done) = self.plan.points[point], self.points[point]
        while (count := checkpoint_from(self._judged[point] + 1)) <= min(wanted, own.runs - 1):
            if count > len(done) or not done[self._judged[point] : count].all():
                break
            wanted = max(wanted, runs_wanted(rows[:count], own.target))
            self._judged[point] = count
        self.wanted[point] = min(wanted, own.runs)

    def restore(self, rows: Array) -> None:
        """Take over the rows of a finished job, sorted by point and then by run."""
        ends = np.searchsorted(rows["point"], np.arange(1, len(self.points)))
        for index, (point, own) in enumerate(
            zip(self.plan.points, np.split(rows, ends), strict=True)
        ):
            fewest = 1 if point.target else point.runs
            in_order = (own["point"] == index) & (own["run"] == np.arange(len(own)))
            if not (fewest <= len(own) <= point.runs and in_order.all()):
                raise ValueError("runs are missing or out of order")
            self.points[index] = PointRuns(own, np.ones(len(own), bool))
            self.wanted[index] = len(own)
        self.finished, self._gathered = len(rows), rows

    def _update_snapshots(self, harvest: Harvest) -> None:
        """Keep those of unfinished runs, in a time that follows the size of the harvest alone."""
        self.snapshots |= harvest.snapshots
        if len(self.snapshots) <= len(harvest.rows):
            suspects = list(self.snapshots)
        else:
            suspects = [*harvest.snapshots, *harvest.rows[["point", "run"]].tolist()]
        for point, run in suspects:
            if self.points[point].has(run):
                self.snapshots.pop((point, run), None)

    @property
    def rows(self) -> Array:
        """A copy of those of all finished runs, sorted by point and then by run."""
        return self._joined([opaque(rows)[done] for rows, done in self.points])

    def _joined(self, parts: list[Array]) -> Array:
        whole = parts[0] if len(parts) == 1 else np.concatenate([opaque(part) for part in parts])
        return whole.view(self.row_type)

    def as_harvest(self) -> Harvest:
        cells = np.flatnonzero(self.counts)
        return Harvest(
            self.rows,
            cells,
            self.counts.reshape(-1)[cells],
            self.traces,
            self.snapshots,
            self.steps,
            self.cpu_time,
            self.kernels,
        )

    def carried_into(self, plan: Plan) -> "Ledger":
        """The same results, for a job that may have more runs and points, in any order."""
        places = successors(self.plan, plan)
        moved = np.array([new for _, new in sorted(places.items())])
        harvest = self.as_harvest()
        harvest.rows["point"] = moved[harvest.rows["point"]]
        point, cell = np.divmod(harvest.cells, max(self.counts[0].size, 1))
        harvest.cells = moved[point] * self.counts[0].size + cell
        harvest.traces = {(int(moved[p]), run): trace for (p, run), trace in self.traces.items()}
        harvest.snapshots = {(int(moved[p]), run): s for (p, run), s in self.snapshots.items()}
        ledger = Ledger(plan)
        ledger.add(harvest)
        ledger.film = self.film and self.film.carried_into(plan, places)
        return ledger

    def gaps(self, point: int) -> Iterator[tuple[int, int]]:
        """The stretches of run indices that are still to do."""
        wanted = int(self.wanted[point])
        done = self.points[point].done[:wanted]
        edges = np.flatnonzero(np.diff(done, prepend=True, append=False)).tolist()
        if edges[-1] < wanted:  # the last gap runs on past the room
            yield from zip(edges[::2], [*edges[1::2], wanted], strict=True)
        else:
            yield from zip(edges[:-1:2], edges[1::2], strict=True)

    def unbroken_rows(self) -> Array:
        """Each point's runs up to its first gap. Short runs finish first, so the rest are biased."""
        if self._gathered is not None:
            return self._gathered
        rows = self._joined(
            [
                own.rows[: next(self.gaps(point), (self.wanted[point],))[0]]
                for point, own in enumerate(self.points)
            ]
        )
        if self.complete:  # so that they are in memory only once
            self.restore(rows)
        return rows


class Stored(NamedTuple):
    """What a result file or a journal holds. A journal has no provenance."""

    ledger: Ledger
    provenance: dict[str, Any]
