"""The histograms that `observe` records, for several points or for the rows of one point."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._analysis.histogram import share_outside
from ..._analysis.notes import cure_for_bins
from ..._base.arrays import Floats, Integers
from ..style import COLOURS, colour, look, stroke
from ..words import Words, column_words, density_words, plain, printed_unit
from . import curves
from .bins import Stored, shared_edges
from .cases import Case
from .panel import Panel

_NAMES = {
    "bound_motors": "number of bound motors",
    "bound_by_species": "number of bound motors",
    "motors_in_range": "number of motors in range",
    "single_run_in_range": "number of motors in range",
    "height": "height above the track",
    "escape_rate": "unbinding rate under tension",
    "velocity": "velocity",
    "velocity_by_bound": "velocity",
    "interval_velocity": "velocity between changes of bound motors",
    "load_share": "one motor's share of the load",
}
_WHOLE_NUMBERS = ("bound_motors", "bound_by_species", "motors_in_range", "single_run_in_range")
_FEWEST_WINDOWS, _FEWEST_BATCHES = 100, 4
_UNDER_TENSION = 1  # the row of escape_rate
_DASHED = {"linestyle": "--", "linewidth": 0.9}


class _Row(NamedTuple):
    case: Case
    row: int | None
    number: int
    label: str

    @property
    def place(self) -> tuple[int, ...]:
        return (self.case.point,) if self.row is None else (self.case.point, self.row)

    def stored(self, name: str) -> Stored:
        layout = self.case.plan.layouts[name]
        edges = np.log(layout.edges) if layout.logarithmic else layout.edges
        return Stored(edges, np.moveaxis(self.case.analysis.batches(name), 0, -2)[self.place])


def _quantity(panel: Panel, name: str, cases: Sequence[Case]) -> Words:
    words = Words(_NAMES[name], printed_unit(cases[0].plan.layouts[name].unit))
    if name not in ("velocity", "velocity_by_bound"):
        return words
    windows = sorted({case.settings.observe.velocity.window for case in cases})
    if len(windows) > 1:
        panel.notes.add(
            "the results take velocities over different windows, so their widths differ"
        )
    spans = " or ".join(map(column_words("time").amount, windows))
    return words._replace(name=f"velocity over {spans}")


def _draw_rows(panel: Panel, name: str, rows: Sequence[_Row], cases: Sequence[Case]) -> None:
    whole, logarithmic = name in _WHOLE_NUMBERS, cases[0].plan.layouts[name].logarithmic
    edges, shares = _worth_showing(panel, name, [row.stored(name) for row in rows])
    edges = np.exp(edges) if logarithmic else edges
    centres = (edges[1:] + edges[:-1]) / 2
    x = panel.axis("x", _quantity(panel, name, cases), edges)
    panel.axis("y", Words("share of time") if whole else density_words(x))
    axes, at = panel.axes, centres / x.size
    for row, own in zip(rows, shares, strict=True):
        y, error = own * x.size / np.diff(edges)
        if not (y > 0).any():
            continue
        low = np.maximum(y - error, y / 3 * logarithmic)
        y = np.where(logarithmic & (y == 0), np.nan, y)
        if whole:
            bars = axes.errorbar(at, y, error, linestyle=":", capsize=2, **look(row.number))
            panel.name(bars, row.label)
            panel.count_along_x()
        else:
            panel.name(axes.plot(at, y, **stroke(row.number))[0], row.label)
            axes.fill_between(at, low, y + error, color=colour(row.number), alpha=0.25, lw=0)
        if logarithmic:
            axes.set(xscale="log", yscale="log")
    panel.include_zero(flush=not whole)
    peaks = [
        top for top in np.nan_to_num(shares[:, 0]).max(axis=1) * x.size / np.diff(edges)[0] if top
    ]
    if name == "height" and peaks and max(peaks) > 8 * min(peaks):  # as a load presses a bead down
        axes.set(yscale="log", ylim=(min(peaks) / 100, 1.5 * max(peaks)))
    limits = axes.get_ylim()
    for row in rows:
        with panel.trying_theory(row.case):
            case = row.case
            if curve := curves.over_bins(case.analysis, name, case.point, centres, row.row or 0):
                panel.theory(curve._replace(x=at, y=curve.y * x.size), row.number, **_DASHED)
    if logarithmic:  # where a theory's tail would add many decades
        axes.set_ylim(limits, auto=None)
    _note_outside(panel, name, rows)
    panel.notes.heavy_tails(cases)


def _worth_showing(panel: Panel, name: str, stored: Sequence[Stored]) -> tuple[Floats, Floats]:
    """Shared edges without the empty ends, and the shares with the axes (row, value or error, bin)."""
    if not stored:
        return np.arange(2.0), np.zeros((0, 2, 1))
    edges = shared_edges(panel, stored, name, name in _WHOLE_NUMBERS)
    shares = np.array([row.shares_in(edges) for row in stored])
    heights = np.nan_to_num(shares[:, 0])
    used = np.flatnonzero((heights > 2e-3 * heights.max(axis=1, keepdims=True)).any(axis=0))
    first, last = (used[0], used[-1] + 1) if len(used) else (0, len(edges) - 1)
    if name not in (
        *_WHOLE_NUMBERS,
        "escape_rate",
    ):  # so that a line comes down on both sides of a peak
        first, last = max(first - 1, 0), min(last + 1, len(edges) - 1)
    return edges[first : last + 1], shares[..., first:last]


def _note_outside(panel: Panel, name: str, rows: Sequence[_Row]) -> None:
    outside = [share_outside(row.case.analysis.histograms[name])[row.place] for row in rows]
    if max(outside, default=0) > 0.01:
        worst = rows[int(np.argmax(outside))]
        mean = worst.case.analysis.histograms[name].mean()[0][worst.place]
        cure = cure_for_bins(name, worst.case.settings, mean)
        panel.notes.add(
            f"up to {max(outside):.0%} lies outside the bins; {cure}", worst.case.source
        )


def draw_histogram(panel: Panel, cases: Sequence[Case], name: str) -> None:
    """A histogram without rows, or the escape rates under tension."""
    row = _UNDER_TENSION if name == "escape_rate" else None
    _draw_rows(panel, name, [_Row(c, row, n, label) for c, n, label in panel.each(cases)], cases)


def best_filled_rows(case: Case, name: str) -> list[int]:
    weights = case.analysis.histograms[name].counts[case.point].sum(axis=-1)
    if name == "load_share":
        weights[0] = 0  # one motor always has all of the load
    fewest = 0 if name in _WHOLE_NUMBERS else _FEWEST_WINDOWS
    most = len(COLOURS) if name == "bound_by_species" else 6 if name in _WHOLE_NUMBERS else 5
    return sorted(row for row in np.argsort(-weights)[:most].tolist() if weights[row] > fewest)


def draw_rows(panel: Panel, case: Case, name: str, rows: Sequence[int] = ()) -> None:
    """These rows of one point's histogram, or else its best-filled ones."""
    chosen = rows or best_filled_rows(case, name)
    numbered = zip(chosen, panel.numbers(len(chosen)), strict=True)
    drawn = [_Row(case, row, number, _row_label(case, name, row)) for row, number in numbered]
    _draw_rows(panel, name, drawn, [case])
    if name != "load_share":
        return
    for row, own in zip(chosen, drawn, strict=True):
        panel.axes.axvline(1 / (row + 1), color=colour(own.number), linestyle="--", linewidth=0.7)
        panel.key("Equal shares", linestyle="--", linewidth=0.7)
    settings = case.settings
    if settings.bead.is_point and not (settings.load.force or settings.trap.stiffness):
        panel.notes.add("a point has no load to share, without load.force or a trap", case.source)


def _row_label(case: Case, name: str, row: int) -> str:
    rows = case.analysis.histograms[name].rows
    if name == "bound_by_species":
        return plain(list(case.settings.motors)[row])
    if name == "single_run_in_range":
        return f"Run {rows[row]}"
    return f"{rows[row]}{' or more' * (row == len(rows) - 1)} bound"


def bound_with_velocity(case: Case) -> Integers:
    """The numbers of bound motors that lasted for enough windows to have a mean velocity."""
    histogram = case.analysis.histograms["velocity_by_bound"]
    batches = case.analysis.batches("velocity_by_bound")[:, case.point]
    known = histogram.counts[case.point].sum(axis=-1) >= _FEWEST_WINDOWS
    known &= batches.any(axis=-1).sum(axis=0) >= _FEWEST_BATCHES
    known[-1] = False  # the last row pools all larger numbers
    return np.asarray(np.array(histogram.rows)[known])


def draw_velocity_against_bound(panel: Panel, cases: Sequence[Case]) -> None:
    panel.axis("x", Words(_NAMES["bound_motors"]))
    y = panel.axis("y", Words("mean velocity", "nm/s"))
    for case, number, label in panel.each(cases):
        histogram = case.analysis.histograms["velocity_by_bound"]
        if not len(bound := bound_with_velocity(case)):
            continue
        known = np.isin(histogram.rows, bound)
        means, errors = (own[case.point, known] / y.size for own in histogram.mean())
        bars = panel.axes.errorbar(
            bound, means, errors, linestyle="none", capsize=2, **look(number)
        )
        panel.name(bars, label)
        with panel.trying_theory(case):
            if curve := curves.shared_drag(case.analysis, case.point, bound):
                panel.theory(curve._replace(y=curve.y / y.size), number, **_DASHED)
    panel.count_along_x()
    panel.include_zero()
    panel.notes.heavy_tails(cases)
