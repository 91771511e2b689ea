"""Which points took all their runs and still missed their target_error, and why."""

import math
from collections.abc import Sequence

import numpy as np

from .._advice.stopping import lengths_of
from .._base.arrays import Array, Floats
from .._job.plan import Plan
from .notes import by_point_note
from .tails import round_up


def _mean_and_error(lengths: Floats) -> tuple[float, float]:
    if len(lengths) < 2:
        return math.nan, math.nan
    return float(lengths.mean()), float(lengths.std(ddof=1)) / math.sqrt(len(lengths))


def _meets(rows: Array, target: float) -> bool:
    mean, error = _mean_and_error(lengths_of(rows))
    return error <= target * abs(mean) and not _is_near_zero(lengths_of(rows))


def _is_near_zero(lengths: Floats) -> bool:
    """Runs in both directions cancel. A few runs in one direction merely have a large error."""
    mean, error = _mean_and_error(lengths)
    return abs(mean) <= 3 * error and abs(mean) <= float(np.abs(lengths).mean()) / 2


def missed_targets(plan: Plan, by_point: Sequence[Array], partial: Sequence[bool]) -> list[bool]:
    return [
        bool(point.target) and not unfinished and not _meets(rows, point.target)
        for point, rows, unfinished in zip(plan.points, by_point, partial, strict=True)
    ]


def _reason(rows: Array, target: float) -> str:
    lengths = lengths_of(rows)
    mean, error = _mean_and_error(lengths)
    if math.isnan(error):
        return "it has too few runs to estimate an error; raise simulation.runs"
    if _is_near_zero(lengths):
        return (
            f"its mean run length, {mean:.3g} +- {error:.3g} nm, is too near zero for a relative "
            "error; judge it by the error in nm"
        )
    share = error / abs(mean)
    return (
        f"its error is {100 * share:.3g} %, not {100 * target:g} %; raise simulation.runs to about "
        f"{round_up(1.2 * len(rows) * (share / target) ** 2)}"
    )


def target_notes(plan: Plan, by_point: Sequence[Array], partial: Sequence[bool]) -> list[str]:
    return by_point_note(
        "Where target_missed is True, the runs were used up before simulation.target_error was met:",
        np.flatnonzero(missed_targets(plan, by_point, partial)).tolist(),
        lambda point: _reason(by_point[point], plan.points[point].target),
    )
