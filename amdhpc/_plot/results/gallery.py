"""Which figures a result has data for."""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from matplotlib.figure import Figure

from ..._analysis.analysis import Analysis
from ..style import COLOURS, labels_of, new_figure, styled
from . import distributions, events
from .means import best_abscissa, draw_means, draw_shares, series_of
from .tracks import draw_paths
from .trajectory import trajectory_figure

T = TypeVar("T")
Plans = Iterator[tuple[str, Callable[[], Figure]]]

_MOST = 48  # points, series or trajectories; a longer sweep is thinned evenly
_SHARES = {
    "endings": ["share_let_go", "share_max_time", "share_track_end"],
    "crossing_outcomes": ["share_passed", "share_switched", "share_fell_off", "share_undecided"],
}
_BY_ROW = (
    "bound_by_species",
    "single_run_in_range",
    "velocity_by_bound",
    "interval_velocity",
    "load_share",
)


def figures_of(analysis: Analysis) -> Iterator[tuple[str, Figure]]:
    for name, make in _plans(analysis):
        with styled():
            figure = make()
            if not analysis.complete:
                figure.suptitle("partial result", color="grey")
        yield name, figure


def _thinned(items: Sequence[T]) -> Sequence[T]:
    return items[:: -(-len(items) // _MOST) or 1]


def _pages(name: str, items: Sequence[T]) -> Iterator[tuple[str, Sequence[T]]]:
    """As many items to a figure as there are colours."""
    items, size = _thinned(items), len(COLOURS)
    for start in range(0, len(items), size):
        yield (
            name if len(items) <= size else f"{name}_{start // size + 1}",
            items[start : start + size],
        )


def _single(draw: Callable[..., None], *arguments: Any, title: str = "") -> Figure:
    figure, (axes,) = new_figure()
    draw(axes, *arguments)
    axes.set_title(textwrap.fill(title, 60), loc="left")
    return figure


def _plans(analysis: Analysis) -> Plans:
    points = [point for point, runs in enumerate(analysis.points["runs"]) if runs]
    yield from _event_plans(analysis, points)
    yield from _sweep_plans(analysis)
    yield from _share_plans(analysis, points)
    yield from _observable_plans(analysis, points)


def _event_plans(analysis: Analysis, points: list[int]) -> Plans:
    table = analysis.points
    by_length = [point for point in points if events.has_length_law(analysis, point)]
    by_time = sorted(set(points) - set(by_length))
    wanted = [
        ("survival", events.draw_survival, by_length),
        ("survival_in_time" if by_length else "survival", events.draw_survival, by_time),
    ]
    if "final_trap_force" in table:
        trapped = [point for point in points if analysis.settings_at(point).trap.stiffness]
        detached = [point for point in trapped if table["censored"][point] < table["runs"][point]]
        wanted.append(("detachment_force", events.draw_trap_forces, detached))
    if "landing_time" in table:
        free = [p for p in _begun(analysis) if analysis.settings_at(p).simulation.starts_free]
        wanted.append(("landing_time", events.draw_landings, free))
    if "rebindings" in table:
        wanted.append(("rebindings", events.draw_rebindings, points))
    for kind, draw, chosen in wanted:
        for name, page in _pages(kind, chosen):
            yield name, partial(_single, draw, analysis, page)


def _begun(analysis: Analysis) -> list[int]:
    """The points with rows, be they only of beads that never landed."""
    return [point for point, rows in enumerate(analysis.by_point) if len(rows)]


def _spheres(analysis: Analysis, points: Sequence[int]) -> list[int]:
    return [point for point in points if not analysis.settings_at(point).bead.is_point]


def _sweep_plans(analysis: Analysis) -> Plans:
    table, points = analysis.points, _begun(analysis)
    if len(points) < 2 or not analysis.plan.swept:
        return
    along = best_abscissa(analysis)
    all_series = series_of(analysis, along, points)
    for column in table:
        if not {f"{column}_error", f"{column}_low"} & analysis.statistics.keys():
            continue
        series = all_series
        if column in ("mean_height", "final_y"):
            series = [own for group in series if (own := _spheres(analysis, group))]
        beside_others = column.startswith("share_") and column != "share_landed"
        needless = column == "cut_off_trap_force" and not table["censored"].any()
        if not needless and not (beside_others and len(series) == 1):
            for name, page in _pages(f"sweep_{column}", series):
                yield name, partial(_single, draw_means, analysis, column, along, page)


def _share_plans(analysis: Analysis, points: list[int]) -> Plans:
    tracks = [name for name in analysis.statistics if re.fullmatch(r"share_track_\d+", name)]
    along = best_abscissa(analysis) if len(points) > 1 and analysis.plan.swept else None
    series = _thinned(series_of(analysis, along, points) if along else [[p] for p in points])
    titles = labels_of(analysis, [group[0] for group in series], omit=along or ())
    for kind, names in (*_SHARES.items(), ("final_tracks", tracks)):
        if columns := [name for name in names if name in analysis.statistics]:
            for number, (group, title) in enumerate(zip(series, titles, strict=True), 1):
                draw = partial(_single, draw_shares, analysis, columns, along, group, title=title)
                yield kind if len(series) == 1 else f"{kind}_{number}", draw


def _observable_plans(analysis: Analysis, points: list[int]) -> Plans:
    titles = dict(zip(points, labels_of(analysis, points), strict=True))
    for point in _thinned([p for p in points if analysis.settings_at(p).track.is_cylinder]):
        yield (
            f"paths_point_{point}",
            partial(_single, draw_paths, analysis, point, title=titles[point]),
        )
    for kind in analysis.histograms:
        if kind in _BY_ROW:
            for point in _thinned(points):
                draw = partial(_single, distributions.draw_rows, analysis, kind, point)
                yield f"{kind}_point_{point}", partial(draw, title=titles[point])
        else:
            for name, page in _pages(
                kind, _spheres(analysis, points) if kind == "height" else points
            ):
                yield name, partial(_single, distributions.draw_histogram, analysis, kind, page)
    if "velocity_by_bound" in analysis.histograms:
        for name, page in _pages("velocity_against_bound", points):
            yield name, partial(_single, distributions.draw_velocity_against_bound, analysis, page)
    for point, run in _thinned(sorted(analysis.traces)):
        yield (
            f"trajectory_point_{point}_run_{run}",
            partial(trajectory_figure, analysis, point, run),
        )
