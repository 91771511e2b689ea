"""How long a simulated run must go on: no longer than the data can tell."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .._analysis.fitting.observation.experiment import Experiment
from .._base.arrays import Array
from .._base.endings import Ending, endings
from .._job.schema.motors import Species
from .._job.schema.settings import Settings
from .._pace.laws import laws_of

_GROWING = ("run_length", "duration", "landing_time")  # a run that is cut bounds these from below
_WHOLE_RUN = 30.0  # s; a first guess, where the data say nothing of how long a run lasts
_BEYOND = 1.2  # the last bin ends a little past its last run
_GROWTH = 4


@dataclass(frozen=True)
class Horizon:
    length: float = 0  # nm; the fit treats all longer runs alike
    time: float = 0  # s; the same for durations and waits
    is_filmed: bool = False
    needs_ends: bool = False  # as a mean over the run does
    is_bounded: bool = False  # the data show how long runs are
    least: tuple[float, float] = (0, 0)  # the length and the duration that a run needs to be seen
    stretch: float = 1.5  # a margin on what is only a guess, such as the time to go so far

    def max_time(self, settings: Settings) -> float:
        sure, guessed = self.time, 0.0
        if self.is_filmed:
            camera = settings.observe.camera
            sure = max(sure, camera.duration + 2 * camera.interval)
        if self.length:
            speed = max(_likely_speed(settings, own) for own in settings.motors.values())
            guessed = self.length / speed if speed > 0 else _WHOLE_RUN
        if self.needs_ends:
            guessed = max(guessed, self.time, 0 if self.is_bounded else _WHOLE_RUN)
        if settings.simulation.starts_free:
            guessed = max(guessed, _WHOLE_RUN)
        time = max(sure, self.stretch * guessed)
        # In coarse steps, so that a job's max_time does not hang on the last bits of the data.
        time = float(f"{10 ** (math.ceil(10 * math.log10(max(time, 1e-3))) / 10):.3g}")
        return min(time, settings.simulation.max_time)

    def cut_too_soon(self, rows: Array) -> tuple[int, int]:
        """The runs that `max_time` stopped while they still mattered, and all that matter."""
        ending, length = endings(rows), np.abs(rows["run_length"])
        cut = (ending == Ending.MAX_TIME) & (self.needs_ends | (length < self.length))
        cut |= ending == Ending.NEVER_LANDED
        seen = (length >= self.least[0]) & (rows["duration"] >= self.least[1])
        return int(cut.sum()), int(np.sum(seen | cut))

    def farther(self) -> "Horizon":
        return replace(self, stretch=self.stretch * _GROWTH)


def _likely_speed(settings: Settings, species: Species) -> float:
    """Of one motor under the whole load. A team is faster, so this counts only so far."""
    laws = laws_of(settings, species)
    load = settings.load.force * (1 if species.direction == "plus" else -1)
    return max(laws.speed(max(load, 0)), laws.speed(0) / 3)


def horizon_of(experiment: Experiment, rows: Array) -> Horizon:
    """For the measured rows of one condition."""
    fitted = {own.name for own in experiment.quantities if own.source == "runs"}
    limits = [limit for limit in experiment.limits if limit.quantity.source == "runs"]
    reach, least = dict.fromkeys(_GROWING, 0.0), dict.fromkeys(_GROWING, 0.0)
    for quantity, low, high, _ in limits:
        if (name := quantity.name) in _GROWING:
            reach[name] = max([reach[name], *map(abs, filter(math.isfinite, (low, high)))])
            least[name] = max(least[name], low, -high)
    for name in fitted.intersection(_GROWING):
        sizes = np.abs(experiment.values[name][rows])
        seen = sizes >= least[name]
        for own in filter(len, (sizes[seen], sizes[seen & ~experiment.censored[rows]])):
            # The longest 2% count only as being that long.
            reach[name] = max(reach[name], np.quantile(own, 0.98, method="higher"))
    named = fitted | {limit.quantity.name for limit in limits}
    return Horizon(
        length=_BEYOND * reach["run_length"],
        time=_BEYOND * max(reach["duration"], reach["landing_time"]),
        is_filmed=len(fitted) < len(experiment.quantities) or len(limits) < len(experiment.limits),
        needs_ends=not named <= set(_GROWING),
        is_bounded=bool(fitted & {"run_length", "duration"}),
        least=(least["run_length"], least["duration"]),
    )
