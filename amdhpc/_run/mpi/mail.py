"""Messages that never block, so that no rank waits for one that is computing."""

import pickle
import time
from typing import TYPE_CHECKING, Any

from .world import NAP

if TYPE_CHECKING:
    from mpi4py import MPI

_WHOLE, _MORE_FOLLOWS = 1, 2
# MPI counts bytes in 32 bits. mpi4py's pkl5 would do, but it sends two messages for every one.
_PIECE = 2**30
_AT_ONCE = 64  # messages, so that the first of a flood is answered soon


class Mailbox:
    """Messages of any size. Those of one sender are delivered in order."""

    def __init__(self, comm: "MPI.Comm") -> None:
        from mpi4py import MPI

        self._comm = comm
        self._status = MPI.Status()
        self._sending: list[MPI.Request] = []
        self._arriving: list[tuple[int, int, bytearray, MPI.Request]] = []
        self._beginnings: dict[int, bytearray] = {}

    @property
    def all_sent(self) -> bool:
        """As of the last look at the messages."""
        return not self._sending

    def send(self, message: object, rank: int) -> None:
        rest = memoryview(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        while len(rest) > _PIECE:
            self._sending.append(self._comm.Isend(rest[:_PIECE], rank, _MORE_FOLLOWS))
            rest = rest[_PIECE:]
        self._sending.append(self._comm.Isend(rest, rank, _WHOLE))

    def receive(self) -> list[tuple[int, Any]]:
        """The sender and content of messages that have arrived whole."""
        self._sending = [request for request in self._sending if not request.Test()]
        self._start_receiving()
        arriving, self._arriving = self._arriving, []
        messages, delayed = [], set()
        for piece in arriving:
            rank, tag, data, request = piece
            if rank in delayed or not request.Test():
                delayed.add(rank)
                self._arriving.append(piece)
                continue
            if rank in self._beginnings:
                data = self._beginnings.pop(rank) + data
            if tag == _MORE_FOLLOWS:
                self._beginnings[rank] = data
            else:
                messages.append((rank, pickle.loads(data)))
        return messages

    def drain(self) -> None:
        for request in self._sending:
            while not request.Test():
                time.sleep(NAP)

    def _start_receiving(self) -> None:
        probe, status = self._comm.Improbe, self._status
        for _ in range(_AT_ONCE):
            # A probe that finds nothing may still be what fetches a message for the next probe.
            if not (found := probe(status=status) or probe(status=status)):
                return
            data = bytearray(status.Get_count())
            self._arriving.append((status.source, status.tag, data, found.Irecv(data)))
