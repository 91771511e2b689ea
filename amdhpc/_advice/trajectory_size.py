"""How much room a job's trajectories take, and when that is too much."""

from collections.abc import Iterator, Sequence

from .._job import limits
from .._job.faults import Finding, faults
from .._job.point import Point
from .._job.schema.settings import Settings
from .estimates import likely_bound, likely_duration
from .film_size import spoken_size

_KEY = "observe", "trajectories"
# In a result file, as measured on an AMD EPYC.
_BYTES_OF_A_ROW, _BYTES_OF_A_RUN, _SECONDS_OF_A_RUN = 60, 11_000, 0.014
_MARGIN = 3  # on a likely duration, which is rough
_LEAST_SHARE = 0.05  # of the longest recording, so that a wrong guess cannot exhaust memory


def trajectory_faults(points: Sequence[Point]) -> Iterator[Finding]:
    sound = [point.settings for point in points if _recorded(point.settings)]
    runs = sum(map(_recorded, sound))
    if runs > limits.ALL_TRAJECTORIES and sound[0].observe.trajectories.records_all:
        message = (
            f"all could record {runs} runs, and the limit is {limits.ALL_TRAJECTORIES}; lower "
            "simulation.runs, list some runs as in [0, 1, 2], or use observe.camera, which keeps "
            "the position in every run"
        )
        yield (*_KEY, "runs"), message
        return
    sound = [settings for settings in sound if not any(faults(settings))]  # estimates need that
    rows = sum(_rows(settings, _ample_time(settings)) for settings in sound)
    if rows > limits.TRAJECTORY_ROWS:
        message = (
            f"could take {rows:.2g} rows, and the limit is {limits.TRAJECTORY_ROWS}; use fewer "
            "runs, a longer interval or a shorter duration"
        )
        yield _KEY, message


def trajectories_in_words(points: Sequence[Point]) -> str:
    every = [point.settings for point in points]
    runs = sum(map(_recorded, every))
    likely, most = (
        runs * _BYTES_OF_A_RUN + _BYTES_OF_A_ROW * sum(_rows(one, time(one)) for one in every)
        for time in (_likely_time, _longest_time)
    )
    some = "up to " * any(point.target for point in points)
    return (
        f"the trajectories of {some}{runs} runs add roughly {spoken_size(likely)} to the result "
        f"file, or {spoken_size(most)} if every run lasts as long as it may be recorded; writing "
        f"them adds about {runs * _SECONDS_OF_A_RUN:.0f} s to the time below"
    )


def _recorded(settings: Settings) -> int:
    return len(settings.observe.trajectories.recorded(settings.simulation.runs))


def _longest_time(settings: Settings) -> float:
    return min(settings.observe.trajectories.duration, settings.simulation.max_time)


def _likely_time(settings: Settings) -> float:
    return min(likely_duration(settings), _longest_time(settings))


def _ample_time(settings: Settings) -> float:
    """Any of a few chosen runs may be a long one, but over all runs it is the mean that counts."""
    longest = _longest_time(settings)
    if not settings.observe.trajectories.records_all:
        return longest
    return min(max(_MARGIN * _likely_time(settings), _LEAST_SHARE * longest), longest)


def _rows(settings: Settings, time: float) -> float:
    """Of one point, if each of its runs is recorded for so long."""
    frames, species = time / settings.observe.trajectories.interval + 1, settings.motors.values()
    motors = sum(one.count for one in species)
    bound = sum(likely_bound(settings, one) for one in species)
    slide = any(one.anchor_diffusion for one in species) and not settings.bead.is_point
    return _recorded(settings) * (frames * (1 + bound + motors * slide) + motors)
