"""``amdhpc check``"""

import math
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ..._run.console import say, spoken_time
from ..options import add_job

if TYPE_CHECKING:
    from ..._advice.forecast.cost import Forecast
    from ..._job.plan import Plan

PURPOSE = "check a job, and estimate how long it will take"
DETAILS = (
    "It prints the job with every default filled in, and any warnings. Then it simulates for a few "
    "seconds, and tells each point's time step (or a point cargo's events), how many cores the job "
    "can use, and its computing time. It writes no file."
)
EXAMPLES = ("amdhpc check job.yaml", "amdhpc check job.yaml --set simulation.time_step=fast")
_MOST_POINTS = 48
_WORTH_A_CHANGE = 1.2  # times as fast


def add_arguments(parser: ArgumentParser) -> None:
    add_job(parser)


def execute(arguments: Namespace) -> None:
    from ..._advice.film_size import film_in_words
    from ..._advice.trajectory_size import trajectories_in_words
    from ..._api.job import Job, plan_of
    from ..._input.tree import to_yaml
    from ..._kernel.cost import cost_of

    job = Job.load(arguments.job, dict(arguments.set))
    print(to_yaml(job.to_dict()), end="", flush=True)
    for warning in job.warnings:
        say(f"warning: {warning}")
    plan = plan_of(job)
    cost, with_other_steps, frames_of_a_run = cost_of(plan, start_up=time.process_time())
    lines = _points_in_words(plan, cost)
    must_change = any(warning.startswith("simulation.time_step:") for warning in job.warnings)
    lines += [
        _other_step_in_words(cost, step, factor)
        for step, factor in with_other_steps.items()
        if _saves_time(factor) or not must_change  # do not argue against the warning's cure
    ]
    if plan.has_target:
        lines.append(f"with target_error it should stop after about {_rough(cost.runs)} runs")
    if plan.has_camera:
        lines += film_in_words(plan, cost.runs, frames_of_a_run)
    if plan.settings.observe.trajectories.records_all:
        lines.append(trajectories_in_words(plan.points))
    lines += [ranks_in_words(cost), f"{plan.size}, into {str(Path(plan.output or ''))!r}"]
    for line in (*lines, cost_in_words(cost)):
        print(f"# {line}")


def _points_in_words(plan: "Plan", cost: "Forecast") -> list[str]:
    from ..._advice.step_report import cure_for_slowness, step_in_words

    dearest = sorted(cost.by_point, key=cost.by_point.__getitem__, reverse=True)[:_MOST_POINTS]
    lines = [
        f"point {index}{plan.points[index].whereabouts}: "
        f"{_about(cost.by_point[index])}; {step_in_words(plan.points[index].settings)}"
        for index in sorted(dearest)
    ]
    if others := len(plan.points) - len(dearest):
        all_known = len(cost.by_point) == len(plan.points)
        lines.append(f"and {others} {'cheaper' if all_known else 'other'} points")
    cures = (cure_for_slowness(plan.points[index].settings) for index in dearest)
    if cure := next(filter(None, cures), None):
        lines.append(cure)
    return lines


def _saves_time(factor: float) -> bool:
    return factor * _WORTH_A_CHANGE <= 1


def _other_step_in_words(cost: "Forecast", step: str, factor: float) -> str:
    if not _saves_time(factor):
        return f"time_step: {step} would save little or nothing"
    saving = f"time_step: {step} would be about {_rough(1 / factor)} times as fast"
    before, after = spoken_time(cost.likely), spoken_time(cost.likely * factor)
    return (
        saving + f", so the whole job would take about {after} in place of {before}" * cost.is_range
    )


def ranks_in_words(cost: "Forecast") -> str:
    ranks = "1 rank" if cost.ranks == 1 else f"about {_rough(cost.ranks)} ranks"
    use = f"it can use {ranks} well (a rank is one core; see --ranks)"
    if cost.is_short_of_runs:
        return f"{use}; each simulates several runs at once, and more would have too few"
    if cost.longest_run > cost.overhead:
        limit = f"its longest run, which takes roughly {spoken_time(cost.longest_run)} by itself"
    else:
        limit = f"starting up and writing the result, which take about {spoken_time(cost.overhead)}"
    return f"{use}; more would mostly wait for {limit}"


def cost_in_words(cost: "Forecast") -> str:
    """Scripts read the figure between 'about' and 'core-hours'."""
    words = f"about {cost.likely / 3600:.2g} core-hours ({spoken_time(cost.likely)} on one core like this); "
    low = spoken_time(cost.low)
    if cost.high and cost.is_range:
        return words + f"nine times in ten between {low} and {spoken_time(cost.high)}"
    bounds = [f"at least {low}"]
    if cost.high and 2 * cost.high < cost.most:
        bounds.append(f"probably under {spoken_time(cost.high)}")
    if math.isfinite(cost.most):
        bounds.append(f"at most {spoken_time(cost.most)} if all runs last until max_time")
    return (
        words
        + "only a guess, as runs outlast this short trial or vary too much: "
        + ", ".join(bounds)
    )


def _about(seconds: float) -> str:
    return "under 0.1 s" if seconds < 0.1 else f"about {spoken_time(seconds)}"


def _rough(number: float) -> str:
    return f"{float(f'{number:.2g}'):.12g}"
