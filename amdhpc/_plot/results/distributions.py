"""Distributions, for several points on one axes or for the rows of one point."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullFormatter, ScalarFormatter

from ..._analysis.analysis import Analysis
from ..._analysis.histogram import Histogram, share_outside
from ..._analysis.notes import cure_for_bins
from ..._base.arrays import Floats, Integers
from ..style import COLOURS, add_legend, colour, flagged_labels, look, plain, with_unit
from . import curves
from .curves import Curve, Remarks

_NAMES = {
    "bound_motors": "bound motors",
    "bound_by_species": "bound motors",
    "motors_in_range": "motors in range",
    "single_run_in_range": "motors in range",
    "height": "height above the track",
    "escape_rate": "escape rate under tension",
    "velocity": "velocity over a window",
    "velocity_by_bound": "velocity over a window",
    "interval_velocity": "velocity between changes of bound motors",
    "load_share": "a motor's share of the load",
}
_WHOLE_NUMBERS = ("bound_motors", "bound_by_species", "motors_in_range", "single_run_in_range")
_FEWEST_WINDOWS, _FEWEST_BATCHES, _SMOOTH_COUNT = 100, 4, 1000


def _band(axes: Axes, x: Floats, y: Floats, error: Floats, series: int, label: str) -> None:
    axes.plot(x, y, color=colour(series), label=label)
    axes.fill_between(x, y - error, y + error, color=colour(series), alpha=0.25, linewidth=0)


def _note_if_empty(axes: Axes) -> None:
    if not any(np.isfinite(line.get_xydata()).all(axis=1).any() for line in axes.lines):
        axes.text(0.5, 0.5, "too few data", ha="center", color="grey", transform=axes.transAxes)


def _bins_to_join(counts: Integers) -> int:
    """Enough to smooth sparse counts, but not so many that a narrow peak loses its shape."""
    peak = 1 + int(counts.max())
    return min(1 + _SMOOTH_COUNT // peak, 1 + int(counts.sum()) // (8 * peak), 8)


def _draw_rows(
    axes: Axes,
    analysis: Analysis,
    name: str,
    rows: Sequence[tuple[tuple[int, ...], str]],
    remarks: Remarks,
) -> Floats:
    """Draw the rows at these indices, and return the centres of the bins worth showing."""
    histogram = analysis.histograms[name]
    if name not in _WHOLE_NUMBERS:
        factors = [_bins_to_join(histogram.counts[index]) for index, _ in rows]
        histogram = Histogram(analysis.plan.layouts[name], analysis.counts, max(factors, default=1))
    densities, errors = histogram.density()
    seen = np.zeros(len(histogram.centres), dtype=bool)
    for index, _ in rows:
        seen |= densities[index] > 2e-3 * np.nanmax(densities[index], initial=0)
    used = np.flatnonzero(seen)
    shown = slice(used[0], used[-1] + 1) if len(used) else slice(None)
    x = histogram.centres[shown]
    for number, (index, label) in enumerate(rows):
        y, error = densities[index][shown], errors[index][shown]
        if name in _WHOLE_NUMBERS:
            axes.errorbar(x, y, error, linestyle=":", capsize=2, label=label, **look(number))
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        else:
            _band(axes, x, y, error, number, label)
    _note_if_empty(axes)
    per_unit = {"nm": "1/nm", "nm/s": "s/nm", "1/s": "s", "1": ""}[histogram.unit]
    axes.set_xlabel(with_unit(_NAMES[name], histogram.unit))
    axes.set_ylabel(
        "share of time" if name in _WHOLE_NUMBERS else with_unit("probability density", per_unit)
    )
    outside = share_outside(histogram)
    worst, index = max(((outside[index], index) for index, _ in rows), default=(0, (0,)))
    if worst > 0.01:
        cure = cure_for_bins(name, analysis.settings_at(index[0]), histogram.mean()[0][index])
        remarks.add(f"up to {worst:.0%} lies outside the bins; {cure}")
    return x


def draw_histogram(axes: Axes, analysis: Analysis, name: str, points: Sequence[int]) -> None:
    """A histogram without rows, or the escape rates under tension."""
    row = (1,) if name == "escape_rate" else ()
    labels, flags = flagged_labels(analysis, points)
    remarks = Remarks(flags)
    rows = [((p, *row), label) for p, label in zip(points, labels, strict=True)]
    x = _draw_rows(axes, analysis, name, rows, remarks)
    logarithmic = name == "escape_rate" and analysis.histograms[name].counts[list(points), 1].any()
    if logarithmic:
        axes.set(xscale="log", yscale="log")
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.xaxis.set_minor_formatter(ScalarFormatter() if x[-1] < 9 * x[0] else NullFormatter())
    limits = axes.get_ylim()
    for number, (point, label) in enumerate(zip(points, labels, strict=True)):
        with remarks.trying(label):
            _draw_curve(axes, curves.over_bins(analysis, name, point, x), number, remarks)
    if logarithmic:
        axes.set_ylim(limits)
    add_legend(axes, remarks.title)


def _draw_curve(axes: Axes, curve: Curve | None, number: int, remarks: Remarks) -> None:
    if curve:
        axes.plot(curve.x, curve.y, "--", color=colour(number), linewidth=0.9)
        remarks.add(f"dashed: {curve.name}")


def _best_filled_rows(histogram: Histogram, name: str, point: int) -> list[int]:
    weights = histogram.counts[point].sum(axis=-1)
    if name == "load_share":
        weights[0] = 0  # one motor always has all of the load
    fewest = 0 if name in _WHOLE_NUMBERS else _FEWEST_WINDOWS
    most = len(COLOURS) if name == "bound_by_species" else 6 if name in _WHOLE_NUMBERS else 5
    return sorted(row for row in np.argsort(-weights)[:most].tolist() if weights[row] > fewest)


def draw_rows(
    axes: Axes, analysis: Analysis, name: str, point: int, rows: Sequence[int] = ()
) -> None:
    """These rows of one point's histogram, or else its best-filled ones."""
    histogram = analysis.histograms[name]
    chosen = rows or _best_filled_rows(histogram, name, point)
    remarks = Remarks(flagged_labels(analysis, [point])[1])
    labelled = [((point, row), _row_label(analysis, name, row)) for row in chosen]
    x = _draw_rows(axes, analysis, name, labelled, remarks)
    with remarks.trying():
        for number, row in enumerate(chosen):
            _draw_curve(axes, curves.over_bins(analysis, name, point, x, row), number, remarks)
    if name == "load_share":
        for number, row in enumerate(chosen):
            axes.axvline(
                1 / histogram.rows[row], color=colour(number), linestyle="--", linewidth=0.7
            )
        settings = analysis.settings_at(point)
        idle = settings.bead.is_point and not (settings.load.force or settings.trap.stiffness)
        remarks.add(
            "a point has no load to share, without load.force or a trap"
            if idle
            else "dashed: equal shares"
        )
    add_legend(axes, remarks.title)


def _row_label(analysis: Analysis, name: str, row: int) -> str:
    rows = analysis.histograms[name].rows
    if name == "bound_by_species":
        return plain(list(analysis.plan.settings.motors)[row])
    if name == "single_run_in_range":
        return f"run {rows[row]}"
    return f"{rows[row]}{' or more' * (row == len(rows) - 1)} bound"


def draw_velocity_against_bound(axes: Axes, analysis: Analysis, points: Sequence[int]) -> None:
    histogram = analysis.histograms["velocity_by_bound"]
    batches = analysis.batches("velocity_by_bound")
    means, errors = histogram.mean()
    bound, (labels, flags) = np.array(histogram.rows), flagged_labels(analysis, points)
    remarks = Remarks(flags)
    for number, (point, label) in enumerate(zip(points, labels, strict=True)):
        known = histogram.counts[point].sum(axis=-1) >= _FEWEST_WINDOWS
        known &= batches[:, point].any(axis=-1).sum(axis=0) >= _FEWEST_BATCHES
        known[-1] = False  # the last row pools all larger numbers
        axes.errorbar(
            bound[known], means[point, known], errors[point, known],
            linestyle="none", capsize=2, label=label, **look(number),
        )  # fmt: skip
        with remarks.trying(label):
            _draw_curve(axes, curves.shared_drag(analysis, point, bound[known]), number, remarks)
    _note_if_empty(axes)
    axes.set(xlabel="bound motors", ylabel="mean velocity (nm/s)")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    add_legend(axes, remarks.title)
