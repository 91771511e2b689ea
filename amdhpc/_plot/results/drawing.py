"""From results and names to finished figures."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from ..._base.errors import InputError
from ..style import blank_figure, fix_fonts, is_default, new_figure, panel_size, styled
from .cases import Source, by_source
from .choice import defaults_of, overview_of
from .curves import AT_AN_ANGLE
from .families import FAMILIES
from .gallery import Entry, entries_of
from .legends import depth_of_x_axis, legend_beneath, legend_inside
from .notes import Notes, listed
from .panel import Panel
from .wrapping import wrapped

_ROW_HEIGHT = 2.9  # inches, of the overview
_Y_AXIS = 0.55  # inches, with its ticks and its label


class Gallery:
    """The figures of one result, or of several over each other."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.notes, self._sources = Notes(), sources
        every = entries_of(sources)
        self._parts = [entry for entry in every if not entry.spare]
        cases = [case for source in sources for case in source.cases]
        shows = FAMILIES["overview"].shows
        overview = Entry("overview", "overview", shows, cases, make=self._overview)
        self._first = [overview] if cases else []  # a recorded run may be there before any row
        self.entries, self.nameable = self._first + self._parts, self._first + every

    @functools.cached_property
    def defaults(self) -> list[Entry]:
        return self._first + defaults_of(self._parts)

    def worth_drawing(self, entries: Sequence[Entry], words: Sequence[str]) -> list[Entry]:
        """Without those that show nothing, unless these words give their full names."""
        left_out = [entry for entry in entries if entry.blank and entry.name not in words]
        for entry in left_out:
            self.notes.figure = entry.name
            self.notes.add(f"not drawn, {entry.blank}")
        return [entry for entry in entries if entry not in left_out]

    def figure(self, entry: Entry, label: str | None = None) -> Figure:
        self._begin(entry)
        with styled():
            if entry.make:
                return entry.make()
            figure, (axes,) = new_figure()
            width, height = panel_size()
            legend = self._fill(axes, entry, width, label).entries()
            _make_room(figure, [[axes]], height, [legend_beneath(axes, legend, width)])
        return figure

    def draw_into(self, axes: Axes, entry: Entry, label: str | None = None) -> None:
        """In the style that the user's axes have."""
        if not entry.draw:
            raise InputError(
                f"ax: {entry.name} has several panels, so it cannot go into one axes; leave ax out, "
                "and you get a figure of its own"
            )
        self._begin(entry)
        panel = Panel(axes, self.notes, label)
        entry.draw(panel)
        panel.finish(entry.cases)
        legend_inside(axes, panel.entries())

    def _begin(self, entry: Entry) -> None:
        self.notes.figure = entry.name
        self.notes.unfinished(entry.cases)
        self.notes.never_landed(entry.cases)
        self._note_limits(entry)

    def _note_limits(self, entry: Entry, subject: str = "it") -> None:
        for note in entry.notes:
            self.notes.add(note)
        if len(self._sources) == 1:
            return
        if entry.apart:
            self.notes.add("this kind of figure cannot be overlaid, so each result has its own")
        family = [case for e in self.entries if e.family == entry.family for case in e.cases]
        if absent := [source.name for source in self._sources if source not in by_source(family)]:
            self.notes.add(f"{listed(absent)} could not be overlaid, having no data for {subject}")

    def _fill(self, axes: Axes, entry: Entry, width: float, label: str | None = None) -> Panel:
        assert entry.draw
        panel = Panel(axes, self.notes, label)
        entry.draw(panel)
        panel.finish(entry.cases)
        if not panel.series_labels:
            axes.set(xscale="linear", xticks=[], yticks=[])
        axes.set_xlabel(wrapped(axes.get_xlabel(), width - _Y_AXIS, "axes.labelsize"))
        axes.set_title(wrapped(entry.title, width - _Y_AXIS, "axes.titlesize"))
        return panel

    def _overview(self) -> Figure:
        parts = overview_of(self._parts)
        columns = min(2, len(parts))
        count = -(-len(parts) // columns)
        figure = blank_figure(count, columns, _ROW_HEIGHT)
        figure.set_layout_engine("constrained", wspace=0.06, hspace=0.04)
        width, height = figure.get_size_inches() / (columns, count)
        grid = figure.add_gridspec(count, 1)
        rows = {figure.add_subfigure(grid[number]): list[Panel]() for number in range(count)}
        for number, (row, panels) in enumerate(rows.items()):
            for place, entry in enumerate(parts[number * columns :][:columns], 1):
                axes = row.add_subplot(1, columns, place)
                fix_fonts(axes)
                self._note_limits(entry, entry.family)
                panels.append(self._fill(axes, entry, width))
        legends = _add_legends(rows, width, columns)
        grid.set_height_ratios([height + extra for extra in legends])
        _make_room(figure, [row.axes for row in rows], height, legends)
        return figure


def _add_legends(
    rows: Mapping[SubFigure, Sequence[Panel]], width: float, columns: int
) -> list[float]:
    """One for all panels, or else for each row, or else for each panel. Returns each row's inches."""
    if shared := _shared_legend([panel for panels in rows.values() for panel in panels]):
        *upper, last = rows
        return [0.0] * len(upper) + [legend_beneath(last, shared, columns * width)]
    return [
        legend_beneath(row, shared, columns * width)
        if (shared := _shared_legend(panels))
        else max(legend_beneath(panel.axes, panel.entries(), width) for panel in panels)
        for row, panels in rows.items()
    ]


def _shared_legend(panels: Sequence[Panel]) -> dict[str, Any]:
    """For panels that have the same series. Labels may differ in how they end."""
    series = [[label.partition(" (")[0] for label in panel.series_labels] for panel in panels]
    if any(own != series[0] for own in series) or any(panel.has_gaps for panel in panels):
        return {}
    shared = panels[0].entries()
    for panel in panels:
        shared |= panel.history.keys
    return {label.removesuffix(AT_AN_ANGLE): artist for label, artist in shared.items()}


def _make_room(
    figure: Figure, rows: Sequence[Sequence[Axes]], height: float, legends: Sequence[float]
) -> None:
    """For each row's legend. If the user has chosen the size, the axes get lower instead."""
    if is_default("figure.figsize"):
        figure.set_figheight(figure.get_figheight() + sum(legends))
    else:
        height -= sum(legends) / len(rows)
    for axes in (axes for row in rows for axes in row):
        room = height - depth_of_x_axis(axes) - 0.1
        axes.set_ylabel(wrapped(axes.get_ylabel(), room, "axes.labelsize"))
