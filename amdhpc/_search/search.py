"""The rounds of a search: simulate, fit, narrow the box, until the simulation adds little."""

import hashlib
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._advice.warnings import warnings_for
from .._analysis.analysis import Analysis
from .._analysis.fitting.fit import Answer, Scope, TooFewRuns, fit
from .._analysis.fitting.likelihood.solution import Solution
from .._analysis.fitting.observation.simulated import SimulatedPoint, points_of
from .._base.arrays import Floats
from .._job.plan import Plan
from .._run.console import say, spoken_time
from .._run.leader import warn_of_instability
from .._store.ledger import Ledger
from .allotment import Order, orders_for
from .blind_spots import retreat
from .budget import is_enough, next_runs
from .design import Box, Spot, cost_at, first_spots, next_box, next_spots, open_sides, surroundings
from .rounds import Rounds
from .study import Study

_MOST_ROUNDS = 12
_MOST_RETREATS = 5  # from blind spots, in one round
_FIRST_RUNS = 48  # of a point
_CUT = 0.02  # the share of runs that the horizon may stop too soon
_MOSTLY_CUT = 0.25
_NEAR = 6.0  # of -2 log likelihood above its least
_REJECTED = 1e-5  # a p at which a narrower interval would mean nothing


@dataclass(frozen=True)
class _Done:
    """A simulated point."""

    order: Order
    point: SimulatedPoint
    number: int  # of its round
    cut: int  # runs that the horizon stopped too soon
    counted: int  # of so many that matter


class Search:
    def __init__(self, study: Study, rounds: Rounds) -> None:
        self._study, self._rounds = study, rounds
        self._horizons = list(study.horizons)
        self._seed = study.template.plan.seed
        self._done: list[_Done] = []
        self._runs = 0
        self._is_wary = False  # the search has once strayed into a blind spot
        self._has_retreated = False
        self._last: Ledger | None = None
        self._warned: set[str] = set()  # their wordings

    def answer(self) -> Answer:
        study = self._study
        box = [unknown.allowed for unknown in study.unknowns]
        spots = first_spots(box)
        self._warn(self._warnings_throughout(box, spots))
        runs, rejections = np.full(len(study.groups), float(_FIRST_RUNS * len(spots))), 0
        for number in range(1, _MOST_ROUNDS + 1):
            self._simulate(number, box, spots, runs)
            box, answer = self._fitted_in_sight(box, checked=number > 2)
            solution, used = answer.solution, self._runs_within(box)
            cut, doubts = self._cut_share(number, solution), []
            if cut > _CUT:
                doubts.append("its simulated runs were too short for the data")
            if any(map(any, map(open_sides, study.unknowns, box, solution.estimates[:, 1:]))):
                doubts.append("the best values were still moving")
            rejections = (rejections + 1) * (number > 1 and solution.p_value < _REJECTED)
            is_done = number > 1 and (rejections >= 2 or is_enough(study, answer, used))
            if (is_done and not doubts) or number == _MOST_ROUNDS:
                break
            if cut > _CUT:
                self._look_farther()
            # Means over runs that were cut are biased, and may point to the wrong place.
            if cut < _MOSTLY_CUT or not self._horizons[0].needs_ends:
                box = next_box(study.unknowns, box, solution)
            spots = next_spots(box, solution, number)
            runs = next_runs(study, answer, used, self._runs_within(box), runs)
        if number <= 2:
            answer = self._fitted(box, checked=True)
        return self._concluded(answer, number, doubts)

    def _simulate(self, number: int, box: Box, spots: Sequence[Spot], runs: Floats) -> None:
        study = self._study
        orders = orders_for(study, self._horizons, box, spots, runs)
        points = [order.values for order in orders]
        plan = study.template.at(points, self._seed_of(number), checked=False)
        ledger = self._last = self._ledger(number, box, plan)
        analysis = Analysis(
            ledger.plan, ledger.unbroken_rows(), ledger.counts, ledger.traces, ledger.finished,
            ledger.wanted, film=ledger.film,
        )  # fmt: skip
        self._runs += ledger.finished
        for order, point in zip(orders, points_of(analysis), strict=True):
            cut, counted = self._horizons[order.group].cut_too_soon(point.rows)
            self._done.append(_Done(order, point, number, cut * order.is_shortened, counted))

    def _ledger(self, number: int, box: Box, plan: Plan) -> Ledger:
        ledger = self._rounds.found(number, plan)
        ranges = ", ".join(
            f"{unknown.name} from {unknown.words(own.low)} to {unknown.words(own.high)}"
            for unknown, own in zip(self._study.unknowns, box, strict=True)
        )
        self._tell(f"Round {number}: {plan.size}{' (already simulated)' * bool(ledger)}; {ranges}")
        ledger = ledger or self._rounds.simulated(number, plan)
        if self._seed is None:
            self._seed = ledger.plan.seed
        return ledger

    def _seed_of(self, number: int) -> int | None:
        """Its own for each round, as a whole-numbered key comes back to the same values."""
        if number == 1:
            return self._seed
        return int(hashlib.sha256(f"{self._seed} {number}".encode()).hexdigest()[:12], 16)

    def _within(self, box: Box) -> list[_Done]:
        wider = list(map(surroundings, self._study.unknowns, box))
        return [done for done in self._done if self._study.holds(wider, done.order.values)]

    def _runs_within(self, box: Box) -> Floats:
        runs = np.zeros(len(self._study.groups))
        for done in self._within(box):
            runs[done.order.group] += done.order.runs
        return runs

    def _fitted_in_sight(self, box: Box, checked: bool) -> tuple[Box, Answer]:
        """A blind spot gets its chance first, as more runs may show that the truth lies there."""
        try:
            answer = self._fitted(box, checked)
        except TooFewRuns:
            self._is_wary, box = True, [unknown.allowed for unknown in self._study.unknowns]
            answer = self._fitted(box, checked)
        for _ in range(_MOST_RETREATS * self._is_wary):
            spots = np.array([done.order.spot for done in self._within(box)])
            if (smaller := retreat(self._study.unknowns, box, answer, spots)) == box:
                break
            box, answer = smaller, self._fitted(smaller, checked)
            self._has_retreated = True
        return box, answer

    def _fitted(self, box: Box, checked: bool) -> Answer:
        names, used = [unknown.name for unknown in self._study.unknowns], self._within(box)
        scope = Scope(
            ranges={name: (own.low, own.high) for name, own in zip(names, box, strict=True)},
            logarithmic={name: own.logarithmic for name, own in zip(names, box, strict=True)},
            searched=True,
            checked=checked,
        )
        with self._rounds.stop.interrupting("fitting"):
            return fit(self._study.experiment, [done.point for done in used], scope)

    def _cut_share(self, number: int, solution: Solution) -> float:
        """Among the last round's points near the best values, in the condition that has most."""
        last = [done for done in self._done if done.number == number]
        costs = cost_at(solution, np.array([done.order.spot for done in last]))
        cut, counted = np.zeros((2, len(self._horizons)))
        for done, is_near in zip(last, costs <= costs.min() + _NEAR, strict=True):
            cut[done.order.group] += done.cut * is_near
            counted[done.order.group] += done.counted * is_near
        return float(np.max(np.maximum(cut - 2, 0) / np.maximum(counted, 1)))

    def _look_farther(self) -> None:
        self._horizons = [horizon.farther() for horizon in self._horizons]
        self._done = [done for done in self._done if done.cut <= 2 * _CUT * done.counted]

    def _concluded(self, answer: Answer, rounds: int, doubts: list[str]) -> Answer:
        study, store = self._study, self._rounds
        box = [unknown.allowed for unknown in study.unknowns]
        self._warn(self._warnings_at(answer.solution.best, box))
        assert self._last is not None
        warn_of_instability(self._last)
        self._tell(
            f"Done after {spoken_time(time.monotonic() - store.stop.started)}."
            + f" The runs are kept in {store.folder}, which may be deleted." * store.kept
        )
        note = f"Simulated {self._runs} runs in {rounds} rounds, with seed {self._seed}."
        unsettled = [
            f"the search had not settled after {rounds} rounds: {' and '.join(doubts)}. Do not "
            "trust the estimate; narrow --free"
        ]
        blind = [
            "in part of the range hardly any simulated run ends within the limits of detection, so "
            "that part was left out; narrow --free, or check the limits and the unit"
        ]
        warnings = unsettled * bool(doubts) + answer.warnings + blind * self._has_retreated
        return replace(answer, notes=[*answer.notes, note], warnings=warnings)

    def _warnings_at(self, spot: Floats, box: Box) -> dict[str, str]:
        """By their wording, without the numbers that change from place to place."""
        study = self._study
        points = {tuple(study.values_at(spot, box, g).items()): g for g in range(len(study.groups))}
        plan = study.template.at([*map(dict, points)], None)
        return {re.sub(r"\d[\d.e+-]*", "", own): own for own in warnings_for(plan.points)}

    def _warnings_throughout(self, box: Box, spots: Sequence[Spot]) -> dict[str, str]:
        """Those that hold whatever the estimate will be, and so need not wait for it."""
        found = self._warnings_at(spots[0].values, box)
        for spot in spots[1:]:
            if found:
                own = self._warnings_at(spot.values, box)
                found = {words: warning for words, warning in found.items() if words in own}
        return found

    def _warn(self, warnings: Mapping[str, str]) -> None:
        for words, warning in warnings.items():
            if words not in self._warned:
                say(f"warning: {warning}")
        self._warned.update(warnings)

    def _tell(self, message: str) -> None:
        if not self._rounds.quiet:
            say(message)
