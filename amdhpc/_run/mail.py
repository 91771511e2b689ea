"""Messages that never block, so that no rank waits for one that is computing."""

import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .world import NAP

if TYPE_CHECKING:
    from mpi4py import MPI

REPORT, ANSWER, HALT = 1, 2, 3


class Mailbox:
    def __init__(self, comm: "MPI.Comm") -> None:
        from mpi4py import MPI

        self._comm = comm
        self._status = MPI.Status()
        self._sending: list[MPI.Request] = []
        self._arriving: list[tuple[int, int, MPI.Request]] = []

    def send(self, message: object, rank: int, tag: int) -> None:
        self._sending.append(self._comm.isend(message, rank, tag))

    def receive(self) -> Iterator[tuple[int, int, Any]]:
        """The sender, tag and content of every message that has arrived whole."""
        self._sending = [request for request in self._sending if not request.Test()]
        # A probe that finds nothing may still be what fetches a message for the next probe.
        while (found := self._probe()) or (found := self._probe()):
            self._arriving.append((self._status.source, self._status.tag, found.irecv()))
        arriving, self._arriving = self._arriving, []
        for rank, tag, request in arriving:
            whole, message = request.test()
            if whole:
                yield rank, tag, message
            else:
                self._arriving.append((rank, tag, request))

    def drain(self) -> None:
        for request in self._sending:
            while not request.Test():
                time.sleep(NAP)

    def _probe(self) -> "MPI.Message | None":
        return self._comm.improbe(status=self._status)
