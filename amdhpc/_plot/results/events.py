"""Distributions over runs: how far and how long they go, how they land, and how they let go."""

from collections.abc import Sequence

import numpy as np

from ..._analysis.pulls import pulls_of
from ..._analysis.statistics import survival
from ..._base.arrays import Array, Floats
from ..._base.endings import Ending
from ..style import colour, line_width, look, stroke
from ..words import Words, column_words, density_words
from .bins import edges_for
from .cases import Case, joined
from .panel import Panel

_MOST_COUNTS = 40  # with a bin of their own
_COUNT_SO_FAR = "count with what they had done until then"


def has_length_law(case: Case) -> bool:
    """Whether a run that lasts longer also gets farther, as Kaplan and Meier's estimate needs."""
    if case.settings.trap.stiffness or case.settings.crossings:
        return False
    return not case["censored"] or bool(case.bound("run_length"))


def _draw_curve(panel: Panel, values: Floats, censored: Array, number: int, label: str) -> None:
    values, share, error = survival(values, censored)
    # Every step of the tail, and enough of the head, keeps a million runs drawable.
    tail = len(values) - np.geomspace(1, len(values), 1500).round().astype(int)
    shown = np.union1d(tail, np.linspace(0, len(values) - 1, 300).astype(int))
    start = min(values[0], 0)
    logarithmic = share[share > 0].min(initial=1) < 0.2
    if logarithmic and share[-1] == 0:  # the last level lasts until the last run's end
        share[-1], error[-1] = share[-2], error[-2]
    values, share, error = (
        np.append(first, rest[shown]) for first, rest in ((start, values), (1, share), (0, error))
    )
    panel.name(panel.axes.step(values, share, where="post", **stroke(number))[0], label)
    panel.axes.fill_between(
        values, np.maximum(share - error, share / 2), np.minimum(share + error, 1),
        step="post", color=colour(number), alpha=0.2, linewidth=0,
    )  # fmt: skip
    if logarithmic:
        panel.axes.set_yscale("log")
    panel.include_zero()


def draw_survival(panel: Panel, cases: Sequence[Case]) -> None:
    x = panel.axis(
        "x", column_words("run_length"), [abs(c.runs["run_length"]).max() for c in cases]
    )
    panel.axis("y", Words("share of runs that go farther"))
    for case, number, label in panel.each(cases):
        values = case.runs["run_length"] / x.size
        if (case.bound("run_length") or values.mean()) < 0:
            values, label = -values, f"{label} (toward −x)" if label else "Toward −x"
        _draw_curve(panel, values, case.runs["censored"], number, label)
    _note_survival(panel, cases)


def draw_survival_in_time(panel: Panel, cases: Sequence[Case]) -> None:
    x = panel.axis("x", column_words("duration"), [c.runs["duration"].max() for c in cases])
    panel.axis("y", Words("share of runs that last longer"))
    for case, number, label in panel.each(cases):
        _draw_curve(panel, case.runs["duration"] / x.size, case.runs["censored"], number, label)
    _note_survival(panel, cases)


def _note_survival(panel: Panel, cases: Sequence[Case]) -> None:
    panel.notes.heavy_tails(cases)
    panel.notes.cut_short(cases, "are allowed for by the Kaplan-Meier method")


def draw_landings(panel: Panel, cases: Sequence[Case]) -> None:
    rows = {case: case.analysis.by_point[case.point] for case in cases}
    x = panel.axis("x", column_words("time"), [own["landing_time"].max() for own in rows.values()])
    panel.axis("y", Words("share of beads that have not landed"))
    for case, number, label in panel.each(cases):
        missed = rows[case]["ending"] == Ending.NEVER_LANDED
        _draw_curve(panel, rows[case]["landing_time"] / x.size, missed, number, label)
        if missed.any():
            note = "beads that never landed are allowed for by the Kaplan-Meier method"
            panel.notes.add(note, case.source)


def draw_counts(panel: Panel, cases: Sequence[Case], column: str) -> None:
    """Of a column of whole numbers."""
    most = max(int(case.runs[column].max()) for case in cases)
    width = int(panel.history.grids.setdefault(column, (0, 1 + most // _MOST_COUNTS))[1])
    first = min(int(case.runs[column].min()) for case in cases) // width
    bins = np.arange(first, most // width + 1)
    for case, number, label in panel.each(cases):
        shares = (
            np.bincount(case.runs[column] // width, minlength=bins[-1] + 1)[first:] / case["runs"]
        )
        bars = panel.axes.errorbar(
            bins * width + (width - 1) / 2, shares, np.sqrt(shares * (1 - shares) / case["runs"]),
            linestyle=":", capsize=2, **look(number),
        )  # fmt: skip
        panel.name(bars, label)
    panel.count_along_x()
    panel.axis("x", Words(joined(column_words(column).name, f"in bins of {width}" * (width > 1))))
    panel.axis("y", Words("share of runs"))
    panel.include_zero()
    panel.notes.cut_short(cases, _COUNT_SO_FAR)


def _draw_histograms(panel: Panel, samples: dict[Case, Floats], column: str) -> None:
    # Or values that differ by rounding alone would get bins of no width.
    samples = {case: own.round(9) for case, own in samples.items()}
    cases = [case for case, own in samples.items() if len(own)]
    words = max((column_words(column, case.plan) for case in samples), key=lambda w: len(w.name))
    edges = edges_for(panel, [samples[case] for case in cases], column) if cases else np.zeros(0)
    x = panel.axis("x", words, edges)
    panel.axis("y", density_words(x))
    for case, number, label in panel.each(cases):
        counts, size = np.histogram(samples[case], edges)[0], len(samples[case])
        norm, error = size * np.diff(edges) / x.size, np.sqrt(counts * (1 - counts / size))
        line = panel.axes.stairs(
            counts / norm, edges / x.size, **stroke(number), linewidth=line_width()
        )
        panel.name(line, label)
        panel.axes.stairs(
            (counts + error) / norm, edges / x.size, baseline=(counts - error) / norm,
            fill=True, color=colour(number), alpha=0.2 if len(cases) < 4 else 0.1, linewidth=0,
        )  # fmt: skip
        if counts.sum() < 0.99 * size:
            panel.notes.add("over 1% of the runs lie far out, beyond the axis", case.source)


def draw_run_lengths(panel: Panel, cases: Sequence[Case]) -> None:
    _draw_histograms(panel, {case: case.runs["run_length"] for case in cases}, "run_length")
    panel.notes.cut_short(cases, _COUNT_SO_FAR)


def draw_run_velocities(panel: Panel, cases: Sequence[Case]) -> None:
    lasting = {case: case.runs[case.runs["duration"] > 0] for case in cases}
    samples = {case: runs["run_length"] / runs["duration"] for case, runs in lasting.items()}
    _draw_histograms(panel, samples, "run_velocity")


def draw_detachment_forces(panel: Panel, cases: Sequence[Case]) -> None:
    samples = {case: case.runs["final_trap_force"][~case.runs["censored"]] for case in cases}
    _draw_histograms(panel, samples, "final_trap_force")
    panel.notes.cut_short(cases, "are left out, as they did not detach")


def draw_peak_forces(panel: Panel, cases: Sequence[Case]) -> None:
    samples = {c: pulls_of(c.settings, c.runs["max_trap_force"])["max_trap_force"] for c in cases}
    _draw_histograms(panel, samples, "max_trap_force")
    panel.notes.cut_short(cases, _COUNT_SO_FAR)
