"""Times a sample of a job's runs on this CPU. Those of all points share the lanes."""

import contextlib
import itertools
import math
import time
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from .._advice.estimates import EVENTS_TO_START
from .._advice.forecast.pilots import Candidate, Pilot, Trial
from .._base.arrays import Array
from .._base.endings import Ending, endings, has_column
from .._base.records import RunKey
from .._job.schema.simulation import Simulation
from .engine import Engine, RunFailed, Span, Work

if TYPE_CHECKING:
    from . import generic

_PLACES = 64  # in the round of points, each of which needs a model
_ENOUGH_RUNS, _MOST_RUNS = 200, 4000
_SMALL_SHARE = 0.02  # of the longest run in all steps, at which more runs would tell little
_LONE_SHARE = 0.04  # of the time, for one run alone
_BUSY = 3  # on a busy machine the pilot may take so many times its CPU time


def round_of(candidates: Sequence[Candidate]) -> list[int]:
    """Each comes up as often as it deserves, and any stretch of the round has dear and cheap ones."""
    order = np.argsort([-one.steps for one in candidates], kind="stable")
    edges = np.cumsum([candidates[index].attention for index in order])
    places = np.argsort(np.argsort(np.arange(_PLACES) * (math.sqrt(5) - 1) / 2 % 1))
    return list(order[np.searchsorted(edges, (places + 0.5) / _PLACES * edges[-1])].tolist())


class _Budget:
    def __init__(self, seconds: float) -> None:
        self._seconds, self._cpu, self._wall = seconds, time.process_time(), time.perf_counter()

    @property
    def used(self) -> float:
        """As a share."""
        wall = (time.perf_counter() - self._wall) / _BUSY
        return max(time.process_time() - self._cpu, wall) / self._seconds


class _Lanes(Engine):
    """Counts each run's steps, and times its start and its collection apart from them."""

    def __init__(self, work: Work) -> None:
        super().__init__(work, must_stop=lambda: True)
        self._model = cache(self._model)
        for point in range(len(work.models)):
            self._model(point)
        self.ticks = self.starting = 0.0
        self.entered: dict[RunKey, float] = {}  # the ticks at the starts of the runs in flight
        self.steps_of: dict[RunKey, float] = {}  # the finished runs
        self.stuck = False  # the engine has abandoned its runs
        self._left: list[RunKey] = []

    def turn(self) -> None:
        before = self._steps
        self.work(0)
        self.ticks += max(self._steps - before, 0) / max(len(self.entered), 1)
        while self._left:
            key = self._left.pop()
            self.steps_of[key] = self.ticks - self.entered.pop(key)

    def work(self, seconds: float) -> None:
        self.advance(seconds)
        self._drop_film()

    @property
    def clock(self) -> float:
        """CPU seconds, less those of starting and collecting."""
        return time.process_time() - self.starting

    @property
    def uncounted(self) -> int:
        """The most steps of the block in which it got stuck."""
        return int(self._kernel.STEPS_PER_BLOCK) * self.stuck

    def _look(self) -> None:
        self.stuck = True
        super()._look()
        self.stuck = False

    def _start(self, point: int, index: int) -> "generic.Run":
        before = time.process_time()
        self.entered[point, index] = self.ticks
        try:
            return super()._start(point, index)
        finally:
            self.starting += time.process_time() - before

    def _collect(self, run: "generic.Run") -> None:
        before = time.process_time()
        super()._collect(run)
        self._left.append((run.point, run.index))
        self.starting += time.process_time() - before


class Piloting:
    """`work` and `simulations` have the candidates of the round, each once and in rising order."""

    def __init__(
        self, candidates: Sequence[Candidate], work: Work, simulations: Sequence[Simulation]
    ) -> None:
        self._candidates, self._simulations = candidates, simulations
        self._work = work._replace(traced=frozenset(), copies={})
        self._round = round_of(candidates)
        self._piloted = sorted(set(self._round))
        self._enough = min(4 * sum(one.runs for one in candidates) + 32, _MOST_RUNS)
        self._trials: list[Trial] = []
        self._steps = self._expected = 0.0  # of the finished runs, and the same from their times

    def of_spheres(self, seconds: float) -> Pilot:
        lanes, spans = _Lanes(self._work), self._spans()
        budget, marks = _Budget(seconds * (1 - _LONE_SHARE)), [(lanes.clock, 0.0)]
        with contextlib.suppress(RunFailed):  # 'run' explains it, and the speed is known by then
            for turn in itertools.count(1):
                lanes.accept(itertools.islice(spans, lanes.width - lanes.held), {})
                lanes.turn()
                marks.append((lanes.clock, lanes.ticks))
                if lanes.stuck or budget.used >= 1 or (turn % 32 == 0 and self._suffices(lanes)):
                    break
        # Runs start with one motor bound, so the early steps are cheaper than a job's.
        (then, earlier), (now, later) = marks[(len(marks) - 1) // 2], marks[-1]
        full = max(now - then, 1e-9) / (max(later - earlier, 1) + lanes.uncounted)
        harvest = lanes.harvest(with_snapshots=True)
        for row in harvest.rows[:, None]:
            key = int(row["point"][0]), int(row["run"][0])
            self._finish(key[0], lanes.steps_of.get(key, 0), row)
        for (point, _), entered in lanes.entered.items():
            self._trials.append(Trial(self._piloted[point], lanes.ticks - entered, False))
        lone = self._lone_step(harvest.snapshots, min(budget.used, 1) * seconds * _LONE_SHARE)
        lone = min(max(lone or full / 2, full / lanes.width), full)
        start = lanes.starting / len(self._trials)
        return Pilot(self._corrected(), self._trials, lanes.width, full, lone, start, lanes.stuck)

    def of_points(self, seconds: float) -> Pilot:
        """They take no lanes, and one that does not end makes way for other points."""
        engine, budget = _Lanes(self._work), _Budget(seconds)
        costs: list[float] = []
        patience = seconds / min(len(self._piloted), 4)
        for span in self._spans():
            own, before = _Budget(patience), time.process_time()
            engine.accept([span], {})
            failed = False
            try:
                while engine.held and max(own.used, budget.used * bool(costs)) < 1:
                    engine.work(0.01)
            except RunFailed:
                failed = True
            costs.append(max(time.process_time() - before, 1e-9))
            harvest, stuck = engine.harvest(), engine.stuck
            events = harvest.steps + EVENTS_TO_START * max(len(harvest.rows), 1)
            if len(harvest.rows) == span.stop - span.start:
                self._finish(span.point, events, harvest.rows)
            else:
                self._trials.append(Trial(self._piloted[span.point], events, False))
                engine = _Lanes(self._work)
            if failed or stuck or budget.used >= 1 or self._are_enough(costs, len(costs)):
                break
        # An event costs more with more motors, so from here on the time counts.
        event = sum(costs) / sum(trial.steps for trial in self._trials)
        trials = [t._replace(steps=c / event) for t, c in zip(self._trials, costs, strict=True)]
        return Pilot(self._corrected(), trials, 1, event, event, 0, stuck)

    def _spans(self) -> Iterator[Span]:
        start = 0
        for candidate in itertools.cycle(self._round):
            stop = start + self._candidates[candidate].bundle
            yield Span(self._piloted.index(candidate), start, stop)
            start = stop

    def _suffices(self, lanes: _Lanes) -> bool:
        going = (lanes.ticks - entered for entered in lanes.entered.values())
        return self._are_enough([*lanes.steps_of.values(), *going], len(lanes.steps_of))

    def _are_enough(self, sizes: Sequence[float], finished: int) -> bool:
        return finished >= self._enough or (
            finished >= _ENOUGH_RUNS and max(sizes) <= _SMALL_SHARE * sum(sizes)
        )

    def _finish(self, point: int, steps: float, rows: Array) -> None:
        simulation, ending = self._simulations[point], endings(rows)
        candidate = self._piloted[point]
        times = simulation.settle_time + rows["duration"]
        times = times + simulation.rebinding_time * (ending == Ending.LET_GO)
        times = times + (rows["landing_time"] if has_column(rows, "landing_time") else 0)
        self._steps += steps
        self._expected += float(times.sum()) / self._candidates[candidate].size.step
        lost = ending == Ending.NEVER_LANDED
        timed_out = bool((lost | (ending == Ending.MAX_TIME)).all())
        lengths = np.where(lost, np.nan, rows["run_length"]).tolist()
        durations = rows["duration"].tolist()
        self._trials.append(Trial(candidate, steps, True, timed_out, lengths, durations))

    def _corrected(self) -> list[Candidate]:
        """Long steps vary, and the finished runs show how long they are."""
        more = (self._steps + 1000) / (self._expected + 1000)
        return [
            one._replace(
                size=one.size._replace(
                    step=one.size.step / more,
                    certain=one.size.certain * min(more, 1),
                    to_track_end=one.size.to_track_end * more,
                    to_max_time=one.size.to_max_time * more,
                    most=max(one.size.most, one.size.to_max_time * more),
                )
            )
            for one in self._candidates
        ]

    def _lone_step(self, snapshots: dict[RunKey, bytes], seconds: float) -> float:
        """That of the oldest runs, as they are the kind that ends a job. Zero if there is none."""
        engine, budget = Engine(self._work, must_stop=lambda: True), _Budget(max(seconds, 0.005))
        waiting = sorted(snapshots, key=lambda key: -key[1])
        with contextlib.suppress(RunFailed):
            while budget.used < 1 and (engine.held or waiting):
                if not engine.held:
                    point, run = key = waiting.pop()
                    engine.accept([Span(point, run, run + 1)], {key: snapshots[key]})
                engine.advance(0.002)
        harvest = engine.harvest()
        return harvest.cpu_time / harvest.steps if harvest.steps else 0
