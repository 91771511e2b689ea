"""Who gets which runs, and when ranks ask. It does no I/O, so a benchmark can replay it."""

import math
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from .._kernel.engine import Span

SLICE = 0.01  # s of computing between looks at the messages
REPORT_INTERVAL = 1.0  # s; finished runs leave their rank at least this often
_RESERVE = 0.2  # s of queued work, to bridge the wait for an answer
_LEADER_COMPUTES_UP_TO = 32  # ranks


def leader_computes(ranks: int) -> bool:
    """In a large job rank 0 only hands out runs and keeps the journal."""
    return ranks <= _LEADER_COMPUTES_UP_TO


class Demand(NamedTuple):
    idle_lanes: int
    reserve: int


class Appetite:
    """How many runs one rank wants: its lanes full, and a reserve that follows its pace."""

    def __init__(self, width: int, now: float) -> None:
        self._width = width
        self._reserve = 0
        self._last_report = now
        self.exhausted = False

    def is_due(self, held: int, finished: int, now: float) -> bool:
        hungry = not self.exhausted and held < self._width + self._reserve // 2
        waited = now - self._last_report >= REPORT_INTERVAL
        return hungry or (finished > 0 and (waited or held == 0))

    def demand(self, held: int, finished: int, now: float) -> Demand:
        """Call once for each report, with the runs finished since the last."""
        if finished:
            pace = finished / max(now - self._last_report, SLICE)
            self._reserve = min(2 + math.ceil(pace * _RESERVE), 2 * self._reserve + 4 * finished)
        self._last_report = now
        idle_lanes = max(self._width - held, 0)
        return Demand(idle_lanes, max(self._width + self._reserve - held - idle_lanes, 0))


class Dispatcher:
    """Hands out runs in order. Reserves shrink toward the end, so that no run waits in a queue
    while another rank has an idle lane."""

    def __init__(self, spans: Iterable[Span], ranks: int) -> None:
        self._spans = deque(spans)
        self.remaining = sum(span.stop - span.start for span in self._spans)
        self._ranks = ranks
        self._fair_share = math.ceil(self.remaining / ranks)

    def grant(self, demand: Demand) -> list[Span]:
        count = min(demand.idle_lanes, self._fair_share)
        count += min(demand.reserve, self.remaining // (4 * self._ranks))
        granted = []
        while count and self._spans:
            point, start, stop = self._spans.popleft()
            end = min(stop, start + count)
            granted.append(Span(point, start, end))
            if end < stop:
                self._spans.appendleft(Span(point, end, stop))
            count -= end - start
            self.remaining -= end - start
        return granted
