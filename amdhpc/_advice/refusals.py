"""The faults that only an estimate can find. The fronts hand them to the job's builder."""

from collections.abc import Iterator, Sequence

from .._job.build import Checks
from .._job.faults import Finding
from .._job.laws import atp_faults
from .._job.point import Point
from .._job.schema.settings import Settings
from .stability import instability
from .trajectory_size import trajectory_faults


def _unstable_step(settings: Settings) -> Iterator[Finding]:
    if unstable := instability(settings):
        yield ("simulation", "time_step"), unstable


def _faults_of_job(points: Sequence[Point]) -> Iterator[Finding]:
    yield from atp_faults(points)
    yield from trajectory_faults(points)


REFUSALS = Checks(of_point=_unstable_step, of_job=_faults_of_job)
