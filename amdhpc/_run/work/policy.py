"""Who gets which runs, and when ranks ask. It does no I/O, so a benchmark can replay it."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..._kernel.engine import Span

SLICE = 0.01  # s of computing between looks at the messages
_LEADER_COMPUTES_UP_TO = 32  # ranks
_REPORTS_A_SECOND = 1024  # from all ranks together, unless they need work
_REQUESTS_A_SECOND = 200  # likewise, for work
_LEAST_RESERVE = 0.2  # s of queued work, to bridge the wait for an answer
_GROWTH = 8  # of a reserve from one request to the next: the first runs to end are the short ones


def leader_computes(ranks: int) -> bool:
    """In a large job rank 0 only hands out runs and keeps the journal."""
    return ranks <= _LEADER_COMPUTES_UP_TO


def report_interval(ranks: int) -> float:
    """Finished runs leave their rank at least this often, in s."""
    return max(1.0, ranks / _REPORTS_A_SECOND)


class Demand(NamedTuple):
    idle_lanes: int
    reserve: int


class Appetite:
    """When one rank reports, and how many runs it wants: full lanes, and a reserve for its pace.

    It has one request out at a time. Rank 0 answers when it has runs to give, which may be never.
    """

    def __init__(self, width: int, ranks: int, now: float) -> None:
        self._width = width
        self._interval = report_interval(ranks)
        self._horizon = min(max(_LEAST_RESERVE, ranks / _REQUESTS_A_SECOND), 2 * self._interval)
        self._reserve = 2 * width
        self._last_report = now
        #: It asks when it holds fewer runs. Zero while a request is out.
        self.low_water = 1

    @property
    def next_report(self) -> float:
        return self._last_report + self._interval

    def is_due(self, held: int, finished: int, now: float) -> bool:
        return held < self.low_water or (finished > 0 and (now >= self.next_report or held == 0))

    def report(self, held: int, finished: int, now: float) -> tuple[Demand, bool]:
        """What it has room for, and whether that is a new request. `finished` is since the last."""
        if finished:
            pace = finished / max(now - self._last_report, SLICE)
            self._reserve = min(2 + math.ceil(pace * self._horizon), _GROWTH * self._reserve)
        self._last_report = now
        idle_lanes = max(self._width - held, 0)
        room = max(self._width + self._reserve - held - idle_lanes, 0)
        asks = self.low_water > 0 and (held < self.low_water or 2 * room > self._reserve)
        if asks:
            self.low_water = 0
        return Demand(idle_lanes, room), asks

    def fed(self, held: int) -> None:
        """The mark follows what was granted, or a rank that got little would ask again at once."""
        queued = held - self._width
        self.low_water = self._width + queued // 8 if queued > 0 else max(3 * held // 4, 1)


class Dispatcher:
    """Hands out runs in order. Reserves shrink toward the end, so that few runs wait in a queue
    while another rank has an idle lane. `costs` has the likely cost of a run of each point."""

    def __init__(self, spans: Iterable[Span], costs: Sequence[float], ranks: int) -> None:
        self._spans: deque[Span] = deque()
        self._costs, self._ranks = costs, ranks
        self._waiting: dict[int, Demand] = {}
        self._served: set[int] = set()
        self._width = 1
        self._remaining_cost = 0.0
        self.remaining = 0
        self.add(spans)

    def add(self, spans: Iterable[Span]) -> None:
        """More runs, at any time: the requests that are waiting get them."""
        for span in spans:
            self._spans.append(span)
            self.remaining += span.stop - span.start
            self._remaining_cost += (span.stop - span.start) * self._costs[span.point]
        self._fair_share = math.ceil(self.remaining / self._ranks)

    def note(self, rank: int, demand: Demand, asks: bool) -> None:
        if asks or rank in self._waiting:
            self._waiting[rank] = demand
            self._width = max(self._width, demand.idle_lanes)

    def grants(self) -> Iterator[tuple[int, list[Span]]]:
        """An answer for each waiting rank, for as long as there are runs."""
        while self._waiting and self._spans:
            rank = next(iter(self._waiting))
            demand = self._waiting.pop(rank)
            self._served.add(rank)
            granted = self._taken(min(demand.idle_lanes, self._fair_share), math.inf)
            spare = self.remaining - (self._ranks - len(self._served)) * self._width
            if spare > 0:
                # Half a vector is too little to unbalance the end, and saves many last requests.
                least = min(demand.reserve, self._width // 2, spare)
                share = self._remaining_cost * spare / self.remaining / (2 * self._ranks)
                before = self._remaining_cost
                granted += self._taken(least, math.inf)
                share -= before - self._remaining_cost
                granted += self._taken(min(demand.reserve, spare) - least, share)
            yield rank, granted

    def _taken(self, count: int, budget: float) -> list[Span]:
        """The next runs: at most `count`, which cost at most `budget`."""
        taken = []
        while count > 0 and self._spans:
            point, start, stop = self._spans[0]
            size = int(min(stop - start, count, budget / self._costs[point]))
            if size <= 0:
                break
            taken.append(Span(point, start, start + size))
            if start + size < stop:
                self._spans[0] = Span(point, start + size, stop)
            else:
                self._spans.popleft()
            count, budget = count - size, budget - size * self._costs[point]
            self.remaining -= size
            self._remaining_cost -= size * self._costs[point]
        return taken
