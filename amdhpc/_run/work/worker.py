"""A rank that computes. It sends rank 0 reports, and gets answers with runs until it gets HALT."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from ..._base.errors import Error
from ..._base.records import RunKey
from ..._kernel.engine import Engine, RunFailed, Span, Work
from ..mpi.mail import Mailbox
from ..mpi.world import nap
from ..stop import Stop
from .parcels import Parcel, packed
from .policy import SLICE, Appetite, Demand

if TYPE_CHECKING:
    from mpi4py import MPI

HALT = None
_SNAPSHOT_INTERVAL = 300.0  # s; so much of a long run is lost to a kill without warning


class Report(NamedTuple):
    parcel: Parcel
    demand: Demand
    asks: bool
    trouble: str | RunFailed | None  # a reason to stop the job, or a failure
    last: bool

    def sealed(self) -> tuple[Any, ...]:
        """As plain tuples, which pickle several times as fast as named ones."""
        return tuple(self.parcel), tuple(self.demand), *self[2:]

    @classmethod
    def opened(cls, message: tuple[Any, ...]) -> "Report":
        return cls(Parcel._make(message[0]), Demand._make(message[1]), *message[2:])


class Answer(NamedTuple):
    spans: list[Span]
    snapshots: dict[RunKey, bytes]

    def sealed(self) -> tuple[Any, ...]:
        return list(map(tuple, self.spans)), self.snapshots

    @classmethod
    def opened(cls, message: tuple[Any, ...]) -> "Answer":
        return cls(list(map(Span._make, message[0])), message[1])


class Worker:
    def __init__(self, work: Work, stop: Stop, ranks: int, is_halted: Callable[[], bool]) -> None:
        """`is_halted` reads the mail in the middle of a step that is far too long."""
        self._engine = Engine(work, must_stop=lambda: stop.reason or is_halted())
        self._stop = stop
        self._appetite = Appetite(self._engine.width, ranks, time.monotonic())
        self._next_snapshot = time.monotonic() + _SNAPSHOT_INTERVAL
        self._trouble: str | RunFailed | None = None
        self._trouble_told = False

    def compute(self) -> bool:
        """Work for one slice, and return whether there was any work."""
        self._trouble = self._trouble or self._stop.reason
        if self._trouble or not self._engine.held or self._engine.is_laden:
            return False
        try:
            self._engine.advance(SLICE)
        except RunFailed as failure:
            self._trouble = failure
        return True

    def has_news(self) -> bool:
        if self._trouble:
            return not self._trouble_told
        if self._engine.is_laden:
            return True
        now = time.monotonic()
        due = self._appetite.is_due(self._engine.held, self._engine.finished, now)
        return due or (now >= self._next_snapshot and self._engine.held > 0)

    def report(self, last: bool = False) -> Report:
        now = time.monotonic()
        demand, asks = self._appetite.report(self._engine.held, self._engine.finished, now)
        with_snapshots = last or now >= self._next_snapshot
        if with_snapshots:
            self._next_snapshot = now + _SNAPSHOT_INTERVAL
        self._trouble_told = self._trouble is not None
        parcel = packed(self._engine.harvest(with_snapshots))
        return Report(parcel, demand, asks, self._trouble, last)

    def accept(self, answer: Answer) -> None:
        self._engine.accept(answer.spans, answer.snapshots)
        self._appetite.fed(self._engine.held)


def serve(comm: "MPI.Comm", work: Work, stop: Stop) -> None:
    mail, last_busy, halted = Mailbox(comm), time.monotonic(), False

    def is_halted() -> bool:
        nonlocal halted
        for _, answer in mail.receive():
            halted = halted or answer is HALT
            if not halted:
                worker.accept(Answer.opened(answer))
        return halted

    try:
        worker = Worker(work, stop, comm.size, is_halted)
    except Error as error:  # such as a kernel that this node's CPU lacks
        mail.send(error, 0)
        while not mail.receive():
            nap(last_busy)
        mail.drain()
        return
    while not is_halted():
        if mail.all_sent and worker.has_news():  # so reports never pile up behind a slow rank 0
            mail.send(worker.report().sealed(), 0)
        if worker.compute():
            last_busy = time.monotonic()
        else:
            nap(last_busy)
    mail.send(worker.report(last=True).sealed(), 0)
    mail.drain()
