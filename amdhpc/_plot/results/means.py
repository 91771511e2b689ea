"""Means and medians against a swept key."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from ..._analysis.analysis import Analysis
from ..._analysis.summary import IN_X
from ..._base.arrays import Array, Floats, Integers
from ..._input.section import KeyPath, dotted
from ..._job.sphere_keys import ignored_keys
from ..style import HEAVY_TAIL, add_legend, colour, key_name, labels_of, look, plain, with_unit
from .curves import Remarks, along_sweep

_NAMES = {
    "run_length": "mean run length",
    "mean_bound": "mean bound motors",
    "mean_in_range": "mean motors in range",
    "duration": "mean duration",
    "median_run_length": "median run length",
    "median_duration": "median duration",
    "distance_along_tracks": "mean distance along the tracks",
    "max_trap_force": "mean peak trap force",
    "max_trap_force_plus": "mean peak trap force of pulls toward +x",
    "max_trap_force_minus": "mean peak trap force of pulls toward −x",
    "final_trap_force": "mean trap force at detachment",
    "cut_off_trap_force": "mean trap force where runs were cut off",
    "landing_time": "mean landing time",
    "rebindings": "mean rebindings in a run",
    "share_let_go": "share that let go",
    "share_max_time": "share that reached max_time",
    "share_track_end": "share that reached a track's end",
    "share_landed": "share of beads that landed",
    "share_passed": "share that passed",
    "share_switched": "share that switched tracks",
    "share_fell_off": "share that fell off",
    "share_undecided": "share cut off before passing",
}
_MAY_SPAN_DECADES = ("run_length", "duration", "landing_time")


def best_abscissa(analysis: Analysis) -> KeyPath:
    """The swept key with the most values, a numerical one if there is any."""
    plan = analysis.plan

    def merit(path: KeyPath) -> tuple[bool, int]:
        distinct = len({point.values[path] for point in plan.points})
        return _is_numerical(analysis.points[dotted(path)]) and distinct > 1, distinct

    return max(plan.swept, key=merit)


def series_of(analysis: Analysis, along: KeyPath, points: Sequence[int]) -> list[list[int]]:
    """The points in groups that differ in one key alone."""
    groups: dict[tuple[object, ...], list[int]] = {}
    for point in points:
        values = analysis.plan.points[point].values
        others = tuple(values[path] for path in analysis.plan.swept if path != along)
        groups.setdefault(others, []).append(point)
    x = analysis.points[dotted(along)]
    if not _is_numerical(x):
        return list(groups.values())
    return [sorted(group, key=lambda point: x[point]) for group in groups.values()]


def _is_numerical(values: Array) -> bool:
    """A key that some point leaves unset has no place on a scale."""
    return values.dtype.kind in "fi" and bool(np.isfinite(values).all())


def _places(analysis: Analysis, along: KeyPath, group: list[int]) -> Array:
    x = analysis.points[dotted(along)]
    if _is_numerical(x):
        return x[group]
    kind = analysis.plan.kinds[along]
    return np.array([plain(kind.shown(analysis.plan.points[p].values[along])) for p in group])


def _name_of(analysis: Analysis, column: str) -> str:
    heading = analysis.columns[column].heading
    if column not in _NAMES:
        return heading
    return _NAMES[column] + IN_X * heading.endswith(IN_X)


def _estimates(analysis: Analysis, column: str) -> tuple[Floats, Floats, Integers]:
    """Values, their bars below and above, and their signs as bounds.

    A median that was not reached is drawn at its bound. An open side of an interval has no bar.
    """
    table, signs = analysis.points, analysis.bounds[column]
    values = table[column]
    if f"{column}_error" in table:
        return values, np.array([table[f"{column}_error"]] * 2), signs
    low, high = (
        np.where(np.isfinite(x), x, np.nan)
        for x in (table[f"{column}_low"], table[f"{column}_high"])
    )
    bars, missing = np.nan_to_num([values - low, high - values]), np.isnan(values)
    signs = np.where(missing, 1 * np.isfinite(low) - np.isfinite(high), signs)
    return np.where(missing, np.fmax(low, high), values), bars, signs


def draw_means(
    axes: Axes, analysis: Analysis, column: str, along: KeyPath, series: Sequence[Sequence[int]]
) -> None:
    table, remarks = analysis.points, Remarks()
    values, bars, signs = _estimates(analysis, column)
    is_median = column.startswith("median_")
    if is_median:
        remarks.add("bars: 95% intervals")
    heavy = table["heavy_tail"] & (not is_median and not column.startswith("share_"))
    numerical = _is_numerical(table[dotted(along)])
    labels = labels_of(analysis, [group[0] for group in series], omit=along)
    placed = [
        group for group in series if along not in ignored_keys(analysis.settings_at(group[0]))
    ]
    for number, (group, label) in enumerate(zip(map(list, series), labels, strict=True)):
        if placed and group not in placed:  # a point cargo has no radius, say, to be drawn at
            first = group[0]
            bound = {1: " (lower bound)", -1: " (upper bound)", 0: ""}[signs[first]]
            _draw_level(axes, values[first], bars[:, first], label + bound, colour(number))
            continue
        at, curve = _places(analysis, along, group), None
        with remarks.trying(label):
            curve = along_sweep(analysis, column, along, group)
        if curve and numerical and len(group) > 1:
            axes.plot(curve.x, curve.y, color=colour(number))
        elif curve:
            axes.plot(at, curve.y, "_", ms=16, color=colour(number))
        if curve:
            remarks.add(f"lines: {curve.name}")
        axes.errorbar(
            at, values[group], bars[:, group], label=label, capsize=2,
            linestyle=":" if numerical and not curve else "none", **look(number),
        )  # fmt: skip
        _mark_doubts(axes, at, values[group], signs[group], heavy[group], colour(number), remarks)
    drawn = [point for group in series for point in group]
    if column.removeprefix("median_") in _MAY_SPAN_DECADES and _spans(values[drawn], 8):
        axes.set_yscale("log")
    _label_abscissa(axes, analysis, along, [p for group in placed for p in group] or drawn)
    axes.set_ylabel(with_unit(_name_of(analysis, column), table.units[column]))
    add_legend(axes, remarks.title)


def _draw_level(axes: Axes, value: float, bars: Floats, label: str, shade: str) -> None:
    if np.isfinite(value):
        below, above = np.nan_to_num(bars)
        axes.axhline(value, color=shade, linestyle="--", label=label)
        axes.axhspan(value - below, value + above, color=shade, alpha=0.2, linewidth=0)


def _mark_doubts(
    axes: Axes, at: Array, y: Floats, signs: Integers, heavy: Array, shade: str, remarks: Remarks
) -> None:
    beside = axes.transData + ScaledTranslation(-0.12, 0, axes.figure.dpi_scale_trans)
    for sign, marker, words in ((1, r"$\uparrow$", "↑: lower"), (-1, r"$\downarrow$", "↓: upper")):
        if (chosen := signs == sign).any():
            arrows = axes.scatter(at[chosen], y[chosen], 110, shade, marker=marker, linewidths=0.3)
            arrows.set_offset_transform(beside)
            remarks.add(f"{words} bound, as runs were cut off or are unfinished")
    if heavy.any():
        axes.scatter(at[heavy], y[heavy], 75, "none", edgecolors=shade, linewidths=0.8)
        remarks.add(f"ringed: {HEAVY_TAIL}")


def _label_abscissa(axes: Axes, analysis: Analysis, along: KeyPath, drawn: list[int]) -> None:
    x, name = analysis.points[dotted(along)], key_name(analysis, along)
    if not _is_numerical(x):
        axes.set_xlabel(plain(name))
        axes.margins(x=0.2)
        return
    if _spans(x[drawn], 50):
        axes.set_xscale("log")
    elif x.dtype.kind == "i":
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_xlabel(with_unit(name, analysis.plan.kinds[along].unit))


def draw_shares(
    axes: Axes, analysis: Analysis, columns: Sequence[str], along: KeyPath | None, group: list[int]
) -> None:
    """The shares of several outcomes, along a key or else at one point."""
    table = analysis.points
    for number, column in enumerate(columns):
        name = plain(_name_of(analysis, column).removeprefix("share ").removeprefix("that "))
        values, errors = table[column][group], table[f"{column}_error"][group]
        bars = np.minimum(errors, [values, 1 - values])
        if along:
            at = _places(analysis, along, group)
            line = ":" if _is_numerical(at) else "none"
            axes.errorbar(at, values, bars, linestyle=line, capsize=2, label=name, **look(number))
        else:
            axes.barh([name], values, xerr=bars, capsize=3, color=colour(number))
    if along:
        _label_abscissa(axes, analysis, along, group)
        axes.set(ylabel="share of runs", ylim=(-0.03, 1.03))
    else:
        axes.set(xlabel="share of runs", ylabel="outcome", xlim=(0, 1))
        axes.invert_yaxis()
    add_legend(axes)


def _spans(values: np.ndarray, factor: float) -> bool:
    ordered = np.sort(values[np.isfinite(values)])
    return bool(
        len(ordered)
        and ordered[0] > 0
        and ordered[-1] > factor * ordered[0]
        and ordered[-1] > 4 * np.median(ordered)
    )
