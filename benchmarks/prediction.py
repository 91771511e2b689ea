"""Predicts the time to solution on many ranks. It is a replay, not a measurement.

The runs of scaling.py's uncapped job go through the real Dispatcher and Appetite, with costs of
steps and messages that are measured here. Starting the ranks, the network and the shared file
system are left out.
"""

import heapq
import math
import time
from collections import deque
from typing import NamedTuple

import numpy as np

import amdhpc
from amdhpc import _kernel
from amdhpc._api.job import plan_of
from amdhpc._base.arrays import Floats
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for
from amdhpc._run.mpi.world import NAP
from amdhpc._run.work.policy import SLICE, Appetite, Dispatcher, leader_computes

from . import rank_zero
from .harness import SEVEN_BOUND, Command, Report
from .scaling import HEAVY_TAILED, long_steps

_POINTS = 30


class Costs(NamedTuple):
    """In seconds of CPU time."""

    lone_step: float
    pair_step: float  # of a vector with two long runs
    full_step: float
    width: int
    report: float  # of rank 0, with the answer and the journal
    reported_run: float

    def step(self, live: int) -> float:
        if live == 1:
            return self.lone_step
        return self.pair_step + (self.full_step - self.pair_step) * (live - 2) / (self.width - 2)

    def slowed(self, factor: float) -> "Costs":
        lone, pair, full = (factor * step for step in self[:3])
        return self._replace(lone_step=lone, pair_step=pair, full_step=full)


class Rank:
    def __init__(self, costs: Costs, ranks: int) -> None:
        self.costs, self.appetite = costs, Appetite(costs.width, ranks, 0)
        self.lanes: list[float] = []  # a heap of the counts of steps at which runs end
        self.queue: deque[float] = deque()
        self.steps = self.clock = 0.0
        self.finished = 0

    @property
    def held(self) -> int:
        return len(self.lanes) + len(self.queue)

    def advance(self, until: float, low_water: int = 0) -> None:
        """Compute until that time, or until fewer runs than `low_water` are left."""
        lanes, queue = self.lanes, self.queue
        while queue and len(lanes) < self.costs.width:
            heapq.heappush(lanes, self.steps + queue.popleft())
        while self.held >= low_water and lanes:
            step, before = self.costs.step(len(lanes)), self.held
            start, limit = self.steps, self.steps + (until - self.clock) / step
            for _ in range(min(len(queue), before - low_water + 1)):
                if lanes[0] > limit:
                    break
                self.steps = heapq.heapreplace(lanes, lanes[0] + queue.popleft())
            if self.held == before:
                self.steps = limit if lanes[0] > limit else heapq.heappop(lanes)
            self.clock += (self.steps - start) * step
            self.finished += before - self.held
            if self.held == before:
                return
        if not low_water:
            self.clock = max(self.clock, until)

    def next_look(self) -> float:
        """Compute until a report is due, and return when the rank notices that."""
        self.advance(max(self.appetite.next_report, self.clock), max(self.appetite.low_water, 1))
        if not self.finished:
            self.advance(math.inf, self.held)
        return self.clock + SLICE / 2


class Outcome(NamedTuple):
    seconds: float  # until rank 0 has every run, and every rank's last report
    busy: float  # of rank 0, with messages and the journal
    reports: int


def replay(steps: Floats, ranks: int, costs: Costs, points: int = _POINTS) -> Outcome:
    workers = [Rank(costs, ranks) for _ in range(ranks - (not leader_computes(ranks)))]
    runs = steps.reshape(points, -1)
    spans = [Span(point, 0, runs.shape[1]) for point in range(points)]
    dispatcher = Dispatcher(spans, [1.0] * points, len(workers))
    unnoticed = SLICE / 2 if leader_computes(ranks) else NAP / 8
    looks: list[tuple[float, int, list[Span] | None]] = [(0, r, None) for r in range(len(workers))]
    leader_free, reports = 0.0, 0
    while looks:
        now, rank, granted = heapq.heappop(looks)
        worker, answer = workers[rank], None
        worker.advance(now)
        if granted is not None:
            for point, start, stop in granted:
                worker.queue.extend(runs[point, start:stop].tolist())
            worker.appetite.fed(worker.held)
        if worker.appetite.is_due(worker.held, worker.finished, now):
            dispatcher.note(rank, *worker.appetite.report(worker.held, worker.finished, now))
            cost = costs.report + worker.finished * costs.reported_run
            leader_free = max(leader_free, now + unnoticed) + cost
            reports, worker.finished = reports + 1, 0
            answer = dict(dispatcher.grants()).get(rank)
        if answer is not None:
            pause = SLICE if worker.held else NAP
            seen = now + pause * math.ceil((leader_free - now) / pause)
            heapq.heappush(looks, (seen, rank, answer))
        elif worker.held:
            heapq.heappush(looks, (worker.next_look(), rank, None))
    reports += len(workers)
    busy = reports * costs.report + len(steps) * costs.reported_run
    return Outcome(leader_free + len(workers) * costs.report, busy, reports)


def steps_of(results: amdhpc.Results) -> Floats:
    """Of each run. A step's length is inverse to the number of bound motors."""
    weights: Floats = results.runs["duration"] * results.runs["mean_bound"]
    return weights * float(results.provenance["steps"] / weights.sum())


def step_cost(job: amdhpc.Job, runs: int, seconds: float) -> float:
    engine = Engine(work_for(plan_of(job)))
    engine.accept([Span(0, 0, runs)], {})
    for _ in range(2):  # the first half brings a steady mix of young and old runs
        engine.harvest()
        start = time.process_time()
        while time.process_time() - start < seconds:
            engine.advance(SLICE)
    harvest = engine.harvest()
    return harvest.cpu_time / harvest.steps


def measure_costs() -> Costs:
    long_runs, width = long_steps(SEVEN_BOUND), _kernel.load().WIDTH
    lone, pair = (runs * step_cost(long_runs, runs, 1) for runs in (1, 2))
    full = width * step_cost(HEAVY_TAILED.job, 10_000, 4)
    small, large = rank_zero.report_cost(4), rank_zero.report_cost(404)
    return Costs(lone, pair, full, width, small, (large - small) / 400)


def check_the_count(report: Report, costs: Costs) -> None:
    """Oversubscribed ranks are slow, so the replay's are slowed until it takes as long."""
    command = Command("counted", long_steps({"count": 200}, 6000, "20 s"), ranks=64)
    reports, seconds = rank_zero.counted(command)
    steps, factor = steps_of(amdhpc.load(command.output)), 1.0
    for _ in range(5):
        outcome = replay(steps, command.ranks, costs.slowed(factor), points=1)
        factor *= seconds / outcome.seconds
    report.add("64 oversubscribed ranks: seconds", seconds)
    report.add("64 oversubscribed ranks: reports, counted", reports)
    report.add("64 oversubscribed ranks: reports, predicted", outcome.reports)


def main() -> None:
    report, results = Report("prediction"), amdhpc.load(HEAVY_TAILED.output)
    costs, steps, writing = measure_costs(), steps_of(results), rank_zero.writing_cost(results)
    run_cost = steps.mean() * costs.full_step / costs.width
    for name, seconds in {
        "a run at full lanes": run_cost,
        "the longest run alone": steps.max() * costs.lone_step,
        "a report, its answer and its journalling": costs.report,
        "each run in a report": costs.reported_run,
        "a report of 32 runs with every histogram": rank_zero.report_cost(32, histograms=True),
        "each run in the result file": writing,
    }.items():
        report.add(f"measured, microseconds: {name}", seconds * 1e6)
    report.add("prediction, 2 ranks, the measured job: seconds", replay(steps, 2, costs, 1).seconds)
    check_the_count(report, costs)
    for runs, ranks in ((300_000, 16), (300_000, 256), (300_000, 4096), (30_000_000, 4096)):
        drawn = np.random.default_rng(1).choice(steps, runs)
        outcome, case = replay(drawn, ranks, costs), f"prediction, {ranks} ranks, {runs:.0e} runs"
        ideal = drawn.sum() * costs.full_step / costs.width / ranks
        report.add(f"{case}: seconds", outcome.seconds)
        report.add(f"{case}: reports a rank", outcome.reports / ranks)
        report.add(f"{case}: % of rank 0 on messages", 100 * outcome.busy / outcome.seconds)
        report.add(f"{case}: % efficiency", 100 * ideal / outcome.seconds)
        with_file = outcome.seconds + runs * writing
        report.add(f"{case}: the same with the writing", 100 * ideal / with_file)
    report.save()


if __name__ == "__main__":
    main()
