"""A result's figures in Python, where notes about them are warnings."""

import warnings
from typing import TYPE_CHECKING

from .._analysis.analysis import Analysis
from .._base.errors import InputError
from .._base.wording import worded
from .._plot.needs import require_matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .._plot.results.drawing import Gallery


def all_figures(analysis: Analysis) -> "dict[str, Figure]":
    gallery = _gallery(analysis)
    figures = {entry.name: gallery.figure(entry) for entry in gallery.entries}
    _warn(gallery)
    return figures


def one_figure(analysis: Analysis, name: str, ax: "Axes | None", label: str | None) -> "Figure":
    gallery = _gallery(analysis)
    from matplotlib.axes import Axes

    from .._plot.results.choice import one_named

    if not isinstance(name, str):
        raise InputError("name: give a figure's name, as in figure('survival', ax=ax)")
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(
            f"ax: got {type(ax).__name__}; give one matplotlib Axes, as from "
            "figure, ax = plt.subplots()"
        )
    entry = one_named(gallery.nameable, name, gallery.notes)
    label = None if label is None else str(label)
    if ax is None:
        figure = gallery.figure(entry, label)
    else:
        gallery.draw_into(ax, entry, label)
        figure = ax.figure.figure  # that of a subfigure is the whole one
    _warn(gallery)
    return figure


def _gallery(analysis: Analysis) -> "Gallery":
    require_matplotlib()
    from .._plot.results.cases import Source
    from .._plot.results.drawing import Gallery

    return Gallery([Source(analysis)])


def _warn(gallery: "Gallery") -> None:
    if lines := gallery.notes.lines:
        warnings.warn(worded("\n".join(lines)), stacklevel=5)  # the user's own line
