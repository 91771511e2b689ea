"""Distributions over runs: how far and how long they go, how they land, and how they let go."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..._analysis.analysis import Analysis
from ..._analysis.statistics import survival
from ..._base.arrays import Array, Floats
from ..._base.endings import Ending
from ..style import add_legend, colour, flagged_labels, labels_of, look

_MOST_REBINDINGS = 40  # with a bin of their own


def has_length_law(analysis: Analysis, point: int) -> bool:
    """Whether a run that lasts longer also gets farther, as Kaplan and Meier's estimate needs."""
    settings = analysis.settings_at(point)
    if settings.trap.stiffness or settings.crossings:
        return False
    return not analysis.points["censored"][point] or bool(analysis.bounds["run_length"][point])


def _draw_curve(axes: Axes, values: Floats, censored: Array, number: int, label: str) -> None:
    values, share, error = survival(values, censored)
    # Every step of the tail, and enough of the head, keeps a million runs drawable.
    tail = len(values) - np.geomspace(1, len(values), 1500).round().astype(int)
    shown = np.union1d(tail, np.linspace(0, len(values) - 1, 300).astype(int))
    start = min(values[0], 0)
    if share[-1] == 0:  # the last level lasts until the last run's end
        share[-1], error[-1] = (share[-2], error[-2]) if len(share) > 1 else (1, 0)
    values, share, error = (
        np.append(first, rest[shown]) for first, rest in ((start, values), (1, share), (0, error))
    )
    axes.step(values, share, where="post", color=colour(number), label=label)
    axes.fill_between(
        values, np.maximum(share - error, share / 3), np.minimum(share + error, 1),
        step="post", color=colour(number), alpha=0.2, linewidth=0,
    )  # fmt: skip
    if share[-1] < 0.2:
        axes.set_yscale("log")


def draw_survival(axes: Axes, analysis: Analysis, points: Sequence[int]) -> None:
    """Against length, or against time where not all of these points have a law of lengths."""
    by_length = all(has_length_law(analysis, point) for point in points)
    labels, remarks = flagged_labels(analysis, points)
    for number, (point, label) in enumerate(zip(points, labels, strict=True)):
        runs = analysis.runs_at(point)
        values = runs["run_length"] / 1000 if by_length else runs["duration"]
        if by_length and (analysis.bounds["run_length"][point] or values.mean()) < 0:
            values, label = -values, f"{label} (toward −x)".strip()
        _draw_curve(axes, values, runs["censored"], number, label)
    if by_length:
        axes.set(xlabel="run length (µm)", ylabel="share of runs that go farther")
    else:
        axes.set(xlabel="duration (s)", ylabel="share of runs that last longer")
        remarks.append("against time, as a longer run need not get farther along x")
    if censored := analysis.points["censored"][list(points)].sum():
        remarks.append(f"Kaplan-Meier, {censored} runs censored")
    add_legend(axes, "\n".join(remarks))


def draw_landings(axes: Axes, analysis: Analysis, points: Sequence[int]) -> None:
    labels = labels_of(analysis, points)
    for number, (point, label) in enumerate(zip(points, labels, strict=True)):
        rows = analysis.by_point[point]
        _draw_curve(
            axes, rows["landing_time"], rows["ending"] == Ending.NEVER_LANDED, number, label
        )
    axes.set(xlabel="time (s)", ylabel="share of beads that have not landed")
    missed = analysis.points["never_landed"][list(points)].sum()
    add_legend(axes, f"Kaplan-Meier, {missed} beads never landed" if missed else None)


def draw_rebindings(axes: Axes, analysis: Analysis, points: Sequence[int]) -> None:
    labels, remarks = flagged_labels(analysis, points)
    counts = [analysis.runs_at(point)["rebindings"] for point in points]
    width = 1 + max(int(own.max()) for own in counts) // _MOST_REBINDINGS
    for number, (own, label) in enumerate(zip(counts, labels, strict=True)):
        shares = np.bincount(own // width) / len(own)
        axes.errorbar(
            np.arange(len(shares)) * width + (width - 1) / 2, shares,
            np.sqrt(shares * (1 - shares) / len(own)),
            linestyle=":", capsize=2, label=label, **look(number),
        )  # fmt: skip
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(
        xlabel="rebindings in a run" + f", in bins of {width}" * (width > 1), ylabel="share of runs"
    )
    if censored := analysis.points["censored"][list(points)].sum():
        remarks.append(f"{censored} censored runs count with their rebindings so far")
    add_legend(axes, "\n".join(remarks))


def draw_trap_forces(axes: Axes, analysis: Analysis, points: Sequence[int]) -> None:
    labels = labels_of(analysis, points)
    for number, (point, label) in enumerate(zip(points, labels, strict=True)):
        runs = analysis.runs_at(point)
        forces = runs["final_trap_force"][~runs["censored"]]
        bins = min(round(1.5 * len(forces) ** (1 / 3)), 60)
        counts, edges = np.histogram(forces, bins)
        norm = len(forces) * np.diff(edges)
        axes.stairs(counts / norm, edges, color=colour(number), linewidth=1.2, label=label)
        axes.stairs(
            (counts + np.sqrt(counts)) / norm, edges, baseline=(counts - np.sqrt(counts)) / norm,
            fill=True, color=colour(number), alpha=0.2, linewidth=0,
        )  # fmt: skip
    axes.set(
        xlabel="trap force at detachment (pN)", ylabel="probability density (1/pN)", ylim=(0, None)
    )
    cut = analysis.points["censored"][list(points)].sum()
    add_legend(axes, f"without {cut} censored runs" if cut else None)
