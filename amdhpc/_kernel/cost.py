"""What a job will cost: which points to pilot, and what comes on top of the runs."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._advice.estimates import EVENTS_TO_START, run_size
from .._advice.film_size import frames_of_a_run
from .._advice.forecast.cost import Forecast, Overhead, at_other_speed, forecast
from .._advice.forecast.pilots import Candidate, Pilot
from .._job.histograms import cell_count
from .._job.plan import Plan
from .._job.schema.settings import Settings
from .._pace.slowing import slows_anything
from .parameters import model_for, work_for
from .pilot import Piloting, round_of

PILOT_SECONDS = 3.0
_OTHER_SHARE = 0.15  # of that, for each other time step
_MOST_CANDIDATES = 200  # of a sweep's points; the formulas take a millisecond or two for each
_EVENTS_OF_A_BUNDLE = 20_000  # about a millisecond
# CPU seconds to journal, summarise and write, as measured on an AMD EPYC.
_PER_JOB, _PER_POINT, _PER_RUN, _PER_CELL, _PER_FRAME = 0.2, 0.001, 1.5e-6, 3e-6, 6e-8

#: The time steps that are offered, each with the spheres for which it may be faster.
OTHER_STEPS: dict[str, Callable[[Settings], bool]] = {
    "auto": lambda settings: settings.simulation.fixed_step is not None,
    "fast": lambda settings: not settings.simulation.is_fast and slows_anything(settings),
}


class Cost(NamedTuple):
    forecast: Forecast
    with_other_steps: dict[str, float]  # factors on it
    frames_of_a_run: float  # the camera's, on average


def cost_of(plan: Plan, start_up: float) -> Cost:
    """`start_up` is the CPU time that it took to import amdhpc and to read the job."""
    plan, seconds = plan.with_seed(0), PILOT_SECONDS
    chosen = _chosen_points(plan)
    pilots, preparing = _pilots(plan, chosen, seconds)
    per_point = preparing + _PER_POINT + _PER_CELL * cell_count(plan.layouts)
    frames = frames_of_a_run(plan, pilots)
    per_job = start_up + _PER_JOB + per_point * len(plan.points)
    found = forecast(pilots, Overhead(per_job, _PER_RUN + _PER_FRAME * frames))
    factors = {}
    for step, may_gain in OTHER_STEPS.items():
        points, changed = list(plan.points), {}
        for index, stands_for in chosen.items():
            if not (settings := points[index].settings).bead.is_point and may_gain(settings):
                settings = settings.replaced(("simulation", "time_step"), step)
                points[index], changed[index] = (
                    replace(points[index], settings=settings),
                    stands_for,
                )
        if changed:
            other, _ = _pilots(replace(plan, points=tuple(points)), changed, seconds * _OTHER_SHARE)
            factors[step] = at_other_speed(found, pilots, other)
    return Cost(found, factors, frames)


def _kind(settings: Settings) -> tuple[object, ...]:
    """Runs of one kind can share a vector."""
    if settings.bead.is_point:
        return ()
    slides = any(species.anchor_diffusion for species in settings.motors.values())
    return settings.simulation.fixed_step is None, settings.track.shape, slides


def _by_kind(plan: Plan, indices: Sequence[int]) -> list[list[int]]:
    kinds: dict[object, list[int]] = {}
    for index in indices:
        kinds.setdefault(_kind(plan.points[index].settings), []).append(index)
    return list(kinds.values())


def _chosen_points(plan: Plan) -> dict[int, float]:
    """Each with the points that it stands for. Those with many runs are likelier to be chosen."""
    kinds, random = _by_kind(plan, range(len(plan.points))), np.random.default_rng(0)
    chosen: dict[int, float] = {}
    for own in kinds:
        room = _MOST_CANDIDATES // len(kinds) if len(plan.points) > _MOST_CANDIDATES else len(own)
        if len(own) <= room:
            chosen |= dict.fromkeys(own, 1.0)
            continue
        # Priority sampling, which is unbiased and takes each point at most once.
        runs = np.array([plan.points[index].runs for index in own])
        priorities = runs / (1 - random.random(len(own)))
        *taken, first_left = np.argsort(-priorities)[: room + 1]
        stand_for = np.maximum(priorities[first_left] / runs[taken], 1)
        stand_for *= runs.sum() / (stand_for @ runs[taken])
        chosen |= {own[at]: float(weight) for at, weight in zip(taken, stand_for, strict=True)}
    return chosen


def _candidate(plan: Plan, index: int, stands_for: float) -> Candidate:
    point = plan.points[index]
    size, bundle = run_size(point.settings), 1
    if point.settings.bead.is_point:
        events = size.certain + size.likely + EVENTS_TO_START
        bundle = min(math.ceil(_EVENTS_OF_A_BUNDLE / events), point.runs)
        size = size._replace(
            certain=0,  # the rate of events is too rough for that
            likely=bundle * events,
            to_track_end=bundle * (size.to_track_end + EVENTS_TO_START),
            to_max_time=bundle * (size.to_max_time + EVENTS_TO_START),
            most=bundle * (size.most + EVENTS_TO_START),
        )
    return Candidate(index, point.runs / bundle, point.target, size, bundle, stands_for)


def _pilots(plan: Plan, chosen: dict[int, float], seconds: float) -> tuple[list[Pilot], float]:
    """Also the CPU time that it takes to prepare a point for its runs."""
    before = time.process_time()
    kinds = [[_candidate(plan, i, chosen[i]) for i in own] for own in _by_kind(plan, list(chosen))]
    guessing, modelling = (time.process_time() - before) / len(chosen), []
    # Cheap kinds go first, and leave the time that they do not need to the others.
    kinds.sort(key=lambda own: sum(one.likely_runs * one.steps for one in own))
    pilots = []
    for left, own in zip(range(len(kinds), 0, -1), kinds, strict=True):
        points = tuple(plan.points[own[at].point] for at in sorted(set(round_of(own))))
        work = work_for(replace(plan, points=points))
        before = time.process_time()
        model_for(plan, points[-1])
        modelling.append(time.process_time() - before)
        piloting = Piloting(own, work, [point.settings.simulation for point in points])
        pilot = piloting.of_points if points[0].settings.bead.is_point else piloting.of_spheres
        share = seconds / left
        pilots.append(pilot(share))
        seconds -= min(time.process_time() - before, share)
    return pilots, guessing + float(np.mean(modelling))
