"""What a reader of the summary must know."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from .._advice.bins import wider_bins
from .._base.arrays import Array, Integers
from .._base.endings import Ending, endings, has_column, landed
from .._job.plan import Plan
from .._job.schema.settings import Settings
from .._pace.scales import has_opposing_teams, sideways_pull
from .histogram import Histogram, share_outside
from .pulls import pulls_both_ways, pulls_of
from .tails import advice, round_up

_MOST_NAMED = 8
_MEAN_DURATIONS = 3  # in a max_time that 95% of exponential runs stay under


def by_point_note(head: str, points: Sequence[int], words: Callable[[int], str]) -> list[str]:
    """A line for each of the first few points, and no note without any."""
    lines = [f"  point {point}: {words(point)}." for point in points[:_MOST_NAMED]]
    if len(points) > _MOST_NAMED:
        lines.append(f"  ... and {len(points) - _MOST_NAMED} more.")
    return ["\n".join([head, *lines])] if lines else []


def censoring_notes(rows: Array, censored: Array, bounds: Mapping[str, Integers]) -> list[str]:
    counts = np.bincount(endings(rows), minlength=len(Ending))
    ways = {Ending.MAX_TIME: "at max_time", Ending.TRACK_END: "at the end of a track"}
    notes = []
    if reasons := " or ".join(words for way, words in ways.items() if counts[way]):
        upper = ", and < an upper one" * any((signs < 0).any() for signs in bounds.values())
        notes.append(f"Censored runs were cut short {reasons}. > marks a lower bound{upper}.")
        if not bounds["run_length"][censored > 0].all():
            notes.append(
                "A run_length without a mark is how far the cargo had got. It is not a bound, since "
                "cargo that is trapped, stalled or pulled both ways may move back."
            )
        if has_column(rows, "final_trap_force"):
            notes.append(
                "final_trap_force is the mean force at detachment, and cut_off_trap_force is that at "
                "the end of the censored runs."
            )
    if missed := counts[Ending.NEVER_LANDED]:
        notes.append(
            f"{missed} of {len(rows)} beads had not landed by max_time, so landing_time is a lower "
            "bound (>). These beads count only there and in share_landed."
        )
    return notes


def max_time_notes(plan: Plan, by_point: Sequence[Array]) -> list[str]:
    cut = [endings(landed(rows)) == Ending.MAX_TIME for rows in by_point]

    def words(point: int) -> str:
        times = landed(by_point[point])["duration"][~cut[point]]
        limit = plan.points[point].settings.simulation.max_time
        if not len(times):
            return f"no run ended within {limit:g} s; try {10 * limit:g} s or more"
        mean = (times.sum() + limit * np.count_nonzero(cut[point])) / len(times)
        return (
            f"{len(times)} of {len(cut[point])} runs ended within {limit:g} s; "
            f"try {round_up(_MEAN_DURATIONS * mean):g} s"
        )

    points = [p for p, own in enumerate(cut) if 0 < len(own) <= 2 * np.count_nonzero(own)]
    opposed = {p for p in points if has_opposing_teams(plan.points[p].settings)}
    tug = (
        "Opposing teams can hold a cargo for very long, so judge them by velocity or force. Raise "
        "simulation.max_time only if you need the missing medians."
    )
    head = "A median needs most of the runs to end. To get one, raise simulation.max_time:"
    others = [p for p in points if p not in opposed]
    return [tug] * bool(opposed) + by_point_note(head, others, words)


def tail_notes(plan: Plan, by_point: Sequence[Array], heavy: Array) -> list[str]:
    return by_point_note(
        "To make the means reliable too:",
        np.flatnonzero(heavy).tolist(),
        lambda point: advice(plan.points[point].settings, by_point[point]),
    )


def pull_notes(plan: Plan, by_point: Sequence[Array]) -> list[str]:
    if not has_column(by_point[0], "max_trap_force"):
        return []
    notes, left_out = [], 0
    for point, runs in zip(plan.points, map(landed, by_point), strict=True):
        pulls = pulls_of(point.settings, runs["max_trap_force"])
        left_out += len(runs) - len(pulls["max_trap_force"])
    if left_out:
        notes.append(
            f"max_trap_force leaves out {left_out} of the runs, whose largest force was a thermal "
            "swing against the motors' direction."
        )
    if any(pulls_both_ways(point.settings) for point in plan.points):
        notes.append(
            "Where motors pull both ways, max_trap_force ignores the direction of the pull. "
            "max_trap_force_plus and max_trap_force_minus give each direction by itself."
        )
    return notes


def cure_for_bins(histogram: str, settings: Settings, mean: float) -> str:
    if histogram in ("velocity", "velocity_by_bound"):
        settled = settings.simulation.settle_time or settings.bead.is_point
        swings = sideways_pull(settings) and not settled
        return (
            "set simulation.settle_time, or " * bool(swings) + f"use {wider_bins(settings, mean)}"
        )
    observable = {
        "bound_by_species": "bound_motors",
        "single_run_in_range": "motors_in_range",
        "interval_velocity": "velocity",
    }.get(histogram, histogram)
    counted = observable in ("bound_motors", "motors_in_range")
    return (
        f"raise observe.{observable}.max"
        if counted
        else f"widen their range with observe.{observable}.from and .to"
    )


def bin_notes(plan: Plan, histograms: Mapping[str, Histogram]) -> list[str]:
    notes = []
    for name, histogram in histograms.items():
        if not histogram.rows and (outside := share_outside(histogram)).max() > 0.05:
            point = int(outside.argmax())
            cure = cure_for_bins(name, plan.points[point].settings, histogram.mean()[0][point])
            notes.append(
                f"Up to {outside.max():.0%} of the {name} histogram lies outside its bins; {cure}."
            )
    return notes


def partial_notes(plan: Plan, finished: int, wanted: int) -> list[str]:
    if finished >= wanted:
        return []
    least = "at least " * (wanted < plan.runs)
    return [
        f"PARTIAL: {finished} of {least}{wanted} runs are done. Long runs finish last, so an "
        "unfinished point has too few of them, and > or < marks the numbers that are only bounds. "
        "To finish the job, run it again."
    ]
