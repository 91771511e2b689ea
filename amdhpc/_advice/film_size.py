"""How many frames a job's camera will take, from a pilot, and how large its files will be."""

from collections.abc import Sequence

import numpy as np

from .._base.records import FRAME_BYTES
from .._job.columns import CAMERA_COLUMNS, row_type
from .._job.plan import Plan
from .._job.schema.settings import Settings
from .estimates import likely_duration
from .forecast.pilots import Candidate, Pilot, Trial

_STORED_BYTES = sum(np.dtype(column.dtype).itemsize for column in CAMERA_COLUMNS.values())
_EMPTY_RESULT = 100_000  # bytes


def frames_of_a_run(plan: Plan, pilots: Sequence[Pilot]) -> float:
    """The mean over the whole job."""
    if not plan.has_camera:
        return 0
    frames, runs = [], []
    for pilot in pilots:
        for index, one in enumerate(pilot.candidates):
            trials = [trial for trial in pilot.trials if trial.candidate == index]
            frames.append(_mean_frames(plan.points[one.point].settings, one, trials))
            runs.append(one.likely_runs * one.bundle * one.stands_for)
    return float(np.average(frames, weights=runs))


def _mean_frames(settings: Settings, candidate: Candidate, trials: Sequence[Trial]) -> float:
    """A run that outlasted the pilot is taken to have as long to go as a new one."""
    simulation, camera = settings.simulation, settings.observe.camera
    durations = [duration for trial in trials for duration in trial.durations]
    ages = [
        max(trial.steps * candidate.size.step - simulation.settle_time, 0)
        for trial in trials
        if not trial.finished
    ]
    if durations:
        life = (sum(durations) + sum(ages)) / len(durations)
    else:
        guess = likely_duration(settings)
        life = np.inf if guess > 0.9 * simulation.max_time else max(guess, sum(ages))
    durations += [age + life for age in ages] or ([] if durations else [life])
    return float(camera.frames_in(np.minimum(durations, simulation.max_time)).mean())


def film_in_words(plan: Plan, runs: float, frames_of_a_run: float) -> list[str]:
    def file_size(runs: float, frames: float) -> str:
        return spoken_size(_EMPTY_RESULT + runs * row_type(plan).itemsize + frames * _STORED_BYTES)

    most = sum(point.runs * point.settings.most_frames for point in plan.points)
    frames = min(runs * frames_of_a_run, most)
    return [
        f"the camera takes about {frames:.2g} frames, so the result file is about "
        f"{file_size(runs, frames)}; it is at most {file_size(plan.runs, most)}, if every run "
        "lasts as long as it may be filmed",
        f"until the job ends, the frames take about {spoken_size(frames * FRAME_BYTES)} more in "
        "its journal, the file that holds unfinished work",
    ]


def spoken_size(size: float) -> str:
    unit, factor = ("GB", 1e9) if size >= 995e6 else ("MB", 1e6) if size >= 995e3 else ("kB", 1e3)
    return f"{float(f'{size / factor:.2g}'):g} {unit}"
