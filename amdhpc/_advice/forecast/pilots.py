"""What a pilot tells: a few timed runs of some of a job's points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..estimates import RunSize
from ..stopping import typical_runs


class Candidate(NamedTuple):
    """A point. A run of a point cargo is too brief to time, so here it stands for `bundle` runs."""

    point: int
    runs: float
    target: float
    size: RunSize
    bundle: int = 1
    stands_for: float = 1  # so many points of a long sweep

    @property
    def steps(self) -> float:
        return self.size.certain + self.size.likely

    @property
    def likely_runs(self) -> float:
        wanted = typical_runs(self.target) / self.bundle if self.target else math.inf
        return min(self.runs, wanted)

    @property
    def attention(self) -> float:
        """Its share of a pilot's runs. The root gives the least error for the time spent."""
        return self.stands_for * self.likely_runs * math.sqrt(self.steps)


class Trial(NamedTuple):
    """One run of a pilot."""

    candidate: int
    steps: float
    finished: bool
    timed_out: bool = False  # it finished at max_time
    lengths: Sequence[float] = ()  # nm; NaN for a bead that never landed
    durations: Sequence[float] = ()


class Pilot(NamedTuple):
    """Of points whose runs can share a vector. Costs are in CPU seconds."""

    candidates: Sequence[Candidate]
    trials: Sequence[Trial]
    lanes: int
    full_step: float  # of all lanes
    lone_step: float  # of the only run on a rank
    start: float  # of a run, with its collection
    stuck: bool = False  # a single step or start outlasted it, so these are lower bounds

    def simulated_second(self, candidate: Candidate) -> float:
        return self.full_step / self.lanes / candidate.size.step
