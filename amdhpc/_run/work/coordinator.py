"""Rank 0 while the job runs: it hands out runs, journals what comes back, and ends the work."""

import time

import numpy as np

from ..._advice.estimates import likely_effort
from ..._advice.failures import explained_failure
from ..._base.errors import Error
from ..._kernel.engine import RunFailed, Span, Work
from ..._store.journal import Journal
from ..._store.ledger import Ledger
from ..console import Progress
from ..mpi.mail import Mailbox
from ..mpi.world import NAP, World
from ..stop import Stop
from .parcels import Pile
from .policy import Dispatcher, leader_computes
from .worker import HALT, Answer, Report, Worker

_JOURNAL_INTERVAL = 1.5  # s
_HUNGRY_INTERVAL = 0.1  # s, while ranks may be waiting for a point's next look


def dispatcher_for(ledger: Ledger, ranks: int) -> Dispatcher:
    """Costly points come first, so that their long runs overlap with the cheap points."""
    costs = [likely_effort(point.settings) for point in ledger.plan.points]
    order = sorted(range(len(costs)), key=lambda point: -costs[point])
    spans = [Span(point, *gap) for point in order for gap in ledger.gaps(point)]
    return Dispatcher(spans, costs, ranks - (not leader_computes(ranks)))


class Coordinator:
    def __init__(self, world: World, ledger: Ledger, journal: Journal, progress: Progress) -> None:
        self._world, self._ledger, self._journal, self._progress = world, ledger, journal, progress
        self._mail = Mailbox(world.comm) if world.comm else None
        self._dispatcher = dispatcher_for(ledger, world.size)
        self._unfinished = self._dispatcher.remaining
        self._issued = ledger.wanted.copy()
        self._working = set(range(1, world.size))
        self._unsaved = Pile(ledger.row_type, ledger.counts.size)
        self._last_save = time.monotonic()
        self._stop_reason: str | None = None
        self._failure: Error | None = None
        self._snapshots: dict[int, dict[int, bytes]] = {}
        for (point, run), state in ledger.snapshots.items():
            self._snapshots.setdefault(point, {})[run] = state

    def run(self, work: Work, stop: Stop) -> str | None:
        """Work until all is done or something stops it, and return that something."""
        ranks = self._world.size
        own = Worker(work, stop, ranks, self._is_halted) if leader_computes(ranks) else None
        while self._unfinished and not self._stop_reason and not self._failure:
            busy = self._read_reports()
            if own and own.has_news():
                self._take(0, own.report())
            self._hand_out(own)
            if self._unsaved.is_laden or self._save_is_due():
                self._save()
            if not (own and own.compute()) and not busy:
                time.sleep(NAP / 4)
            self._stop_reason = self._stop_reason or stop.reason
            self._progress.add(0)
        self._halt(own)
        if self._failure:
            raise self._failure
        return self._stop_reason if self._unfinished else None

    def _is_halted(self) -> bool:
        self._read_reports()
        return bool(self._stop_reason or self._failure)

    def _halt(self, own: Worker | None) -> None:
        if self._mail:
            for rank in range(1, self._world.size):
                self._mail.send(HALT, rank)
        if own:
            self._take(0, own.report(last=True))
        while self._working:
            if not self._read_reports():
                time.sleep(NAP / 4)
        if self._mail:
            self._mail.drain()
        self._save()

    def _read_reports(self) -> bool:
        reports = self._mail.receive() if self._mail else []
        for rank, report in reports:
            if isinstance(report, Error):
                self._failure = self._failure or report
                self._working.remove(rank)
            else:
                self._take(rank, Report.opened(report))
        return bool(reports)

    def _take(self, rank: int, report: Report) -> None:
        self._unsaved.add(report.parcel)
        self._unfinished -= report.parcel.runs
        self._progress.add(report.parcel.runs)
        if isinstance(report.trouble, RunFailed):
            point, run, reason = report.trouble.args
            failed = self._ledger.plan.points[point]
            self._failure = self._failure or explained_failure(failed, run, reason)
        elif report.trouble:
            self._stop_reason = self._stop_reason or report.trouble
        if report.last:
            self._working.discard(rank)
        else:
            self._dispatcher.note(rank, report.demand, report.asks)

    def _hand_out(self, own: Worker | None) -> None:
        for rank, spans in self._dispatcher.grants():
            snapshots = {
                (point, run): self._snapshots[point].pop(run)
                for point, start, stop in spans
                if self._snapshots.get(point)
                for run in range(start, stop)
                if run in self._snapshots[point]
            }
            if own and rank == 0:
                own.accept(Answer(spans, snapshots))
            elif self._mail:
                self._mail.send(Answer(spans, snapshots).sealed(), rank)

    def _save_is_due(self) -> bool:
        """Only saved runs are judged against a target, and that may call for more."""
        waited = time.monotonic() - self._last_save
        if self._ledger.plan.has_target and not self._dispatcher.remaining:
            return not self._unfinished or waited >= min(_HUNGRY_INTERVAL, _JOURNAL_INTERVAL)
        return waited >= _JOURNAL_INTERVAL

    def _save(self) -> None:
        self._last_save = time.monotonic()
        if not self._unsaved:
            return
        harvest = self._unsaved.emptied()
        try:
            self._journal.append(harvest)
        except Error as error:
            self._failure = self._failure or error
        else:
            self._ledger.add(harvest)
            self._issue_wanted_runs()

    def _issue_wanted_runs(self) -> None:
        issued, wanted = self._issued, self._ledger.wanted
        if grown := np.flatnonzero(wanted > issued).tolist():
            more = int((wanted - issued).sum())
            self._dispatcher.add(Span(p, int(issued[p]), int(wanted[p])) for p in grown)
            self._unfinished += more
            self._progress.expect(more)
            self._issued = wanted.copy()
