"""Measured and simulated runs through the same eyes: signs, rounding and limits."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...._base.arrays import Array, Floats
from ...._base.errors import InputError
from .experiment import Experiment
from .peaks import real_pulls
from .quantities import Quantity
from .rounding import Steps, steps_in
from .samples import Runs, Window
from .simulated import SimulatedPoint

_COARSE = 0.04  # of the standard deviation: a step that is worth a word


@dataclass(frozen=True, eq=False)
class Seen:
    measured: Runs  # every row
    kept: Array  # those within the limits
    points: list[Runs]  # within the limits, except for that of the first quantity
    unmarked: Floats  # each point's share of runs that were cut, and count as if they had ended
    window: Window  # of the first quantity
    mirrored: frozenset[str]
    left_out: dict[str, int]
    notes: list[str]


def seen_in(experiment: Experiment, points: Sequence[SimulatedPoint]) -> Seen:
    quantities = [
        *dict.fromkeys([*experiment.quantities, *(x.quantity for x in experiment.limits)])
    ]
    if any(own.name == "mean_height" for own in quantities) and any(
        point.settings.bead.is_point for point in points
    ):
        raise InputError("--as mean_height: a point cargo has no height; fit another quantity")
    eyes = _Eyes(experiment, points, quantities)
    windows = {quantity.name: eyes.look_at(quantity) for quantity in quantities}
    first = windows.pop(quantities[0].name)

    def within(runs: Runs) -> Runs:
        known = [np.isfinite(own) for own in runs.values.values()]
        inside = [window.holds(runs.values[name]) for name, window in windows.items()]
        return runs.part(np.all(known + inside, axis=0))

    simulated, unmarked = [*map(within, eyes.points)], np.zeros(len(points))
    if not experiment.marks_cuts:
        unmarked = np.array([own.censored.sum() / max(len(own.censored), 1) for own in simulated])
        simulated = [own._replace(censored=np.zeros_like(own.censored)) for own in simulated]
    return Seen(
        eyes.measured, eyes.kept, simulated, unmarked, first, frozenset(eyes.mirrored),
        {reason: count for reason, count in eyes.left_out.items() if count}, eyes.notes,
    )  # fmt: skip


class _Eyes:
    def __init__(
        self, experiment: Experiment, points: Sequence[SimulatedPoint], quantities: list[Quantity]
    ) -> None:
        self._experiment, self._settings = experiment, [point.settings for point in points]
        self.measured = Runs(experiment.values, experiment.censored & quantities[0].grows)
        self.points = [point.runs(quantities, experiment.rules) for point in points]
        self.kept = np.ones(experiment.size, bool)
        self.mirrored: set[str] = set()
        self.left_out = Counter(experiment.left_out)
        self.notes: list[str] = []

    def look_at(self, quantity: Quantity) -> Window:
        name = quantity.name
        limits = [limit for limit in self._experiment.limits if limit.quantity == quantity]
        measured = self.measured.values.get(name, np.zeros(0))
        points = [point.values[name] for point in self.points]
        if name == "max_trap_force":
            measured, points, notes = real_pulls(measured, points, self._settings)
            self._leave_out(np.isnan(measured), "with a peak force against the motors' direction")
            self.notes += notes
        window = Window(
            max((limit.least for limit in limits), default=-math.inf),
            min((limit.most for limit in limits), default=math.inf),
        )
        if window.least > window.most:
            raise InputError(f"--detect: no value of {name} lies within all of its limits")
        windows = [Window(limit.least, limit.most) for limit in limits]
        if quantity.directed:
            turn = _Turn.of(measured, points, window, self._backward_share())
            measured, points = measured * turn.measured, [own * turn.simulated for own in points]
            window, windows = turn.window(window), [*map(turn.window, windows)]
            self.mirrored |= {name} if turn.simulated < 0 else set()
            self.notes += [note for note in turn.notes if note not in self.notes]
        if len(measured):
            beyond = measured >= window.most
            is_first = quantity == self._experiment.quantities[0]
            if is_first and beyond.any() and self.measured.censored[beyond].all():
                # Then longer runs were not missed: the experiment counted them.
                window, *windows = (replace(own, most=math.inf) for own in (window, *windows))
                self.notes.append(
                    "The runs that reach the upper limit are censored, so they count as at least "
                    "that long."
                )
            for limit, own in zip(limits, windows, strict=True):
                self._leave_out(~own.holds(measured), limit.reason)
            if found := self._steps(quantity, measured, window):
                steps, window = found
                # The others are rounded later, as they may have to be moved first.
                points = [*map(steps.rounded, points)] if quantity.grows else points
            self.measured = self.measured.with_column(name, measured)
        self.points = [own.with_column(name, x) for own, x in zip(self.points, points, strict=True)]
        return window

    def _leave_out(self, rows: Array, reason: str) -> None:
        if len(rows):
            self.left_out[reason] += int(np.sum(rows & self.kept))
            self.kept &= ~rows

    def _backward_share(self) -> float:
        """Of the measured runs, by any fitted quantity that tells. Stands in for one not measured."""
        columns = [
            self._experiment.values[q.name] for q in self._experiment.quantities if q.directed
        ]
        return float(np.mean(columns[0] < 0)) if columns else 0

    def _steps(
        self, quantity: Quantity, measured: Floats, window: Window
    ) -> tuple[Steps, Window] | None:
        """Those in which the values were recorded, and the limits before rounding."""
        written = self._experiment.written[quantity.name]
        if bins := self._experiment.bins.get(quantity.name):
            if np.nanmax(measured * np.sign(bins.centres.sum())) <= 0:  # they were turned round
                bins = bins._replace(centres=-bins.centres[::-1], edges=-bins.edges[::-1])
            least, most = window.least, window.most
            if not window.both_ways:
                least = max(least, bins.centres[0])
                # Runs that are censored in the last bin may lie beyond it.
                is_open = self.measured.censored[measured >= bins.centres[-1]].any()
                most = most if is_open else min(most, bins.centres[-1])
            return bins, bins.widened(Window(least, most, window.both_ways))
        ended = measured[~self.measured.censored & np.isfinite(measured)]
        if quantity.unit == "1" or not (steps := steps_in(ended)):
            return None
        step, wider = np.diff(steps.edges)[0], steps.widened(window)
        if step > _COARSE * np.std(ended) and quantity.source == "runs":
            size = float(f"{step / written.factor:.3g}")
            self.notes.append(
                f"The values of {quantity.name} come in steps of {size:g} "
                f"{written.unit}, so the simulated ones are rounded to these too."
            )
        return steps, wider


@dataclass(frozen=True)
class _Turn:
    """Minus-end transport is turned round, so that a run which is cut short would have grown."""

    measured: int = 1
    simulated: int = 1
    limits: int = 1
    both_ways: bool = False
    notes: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, measured: Floats, points: list[Floats], window: Window, backward_share: float
    ) -> "_Turn":
        measured, turn = measured[np.isfinite(measured)], cls()
        backward = all(np.nansum(own) < 0 for own in points if np.isfinite(own).any())
        signed = (window.least < 0 and not 0 < window.most < math.inf) or window.most < 0
        if len(measured):
            is_minus = bool(np.mean(measured < 0) > 0.5 and np.sum(measured) < 0)
        else:
            is_minus = backward or backward_share > 0.5
        if is_minus:
            turn = cls(-1, -1, -1 if signed else 1)
        elif backward:
            note = "The simulated cargo goes toward -x, so positive values mean that direction."
            turn = cls(simulated=-1, notes=(note,))
        least = turn.window(window).least
        other_way = min(backward_share, 1 - backward_share)
        if len(measured):
            other_way = float(np.mean(measured * turn.measured < -least))
        if least > 1e-300 and other_way > 0.05:
            note = "The measured runs go both ways, so the limits apply in each direction."
            turn = replace(turn, both_ways=True, notes=(*turn.notes, note))
        return turn

    def window(self, given: Window) -> Window:
        least, most = sorted((given.least * self.limits, given.most * self.limits))
        return Window(least, most, self.both_ways)
