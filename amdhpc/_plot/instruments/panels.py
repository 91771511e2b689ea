"""What both figures share: examples above, distributions below, and a colour for each series."""

import textwrap
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..._base.arrays import Array
from ..style import blank_figure, colour, fix_fonts, ink, palette

_COLUMNS = 3
_ROW_HEIGHT = 2.5  # inches
_MOST_NAMED = 24


def colours_for(count: int) -> list[Any]:
    if count <= len(palette()):
        return [colour(series) for series in range(count)]
    return list(mpl.colormaps["viridis"](np.linspace(0, 0.9, count)))


def shown_series(count: int, most: int = _COLUMNS) -> list[int]:
    """Those that get examples. The last is one, as a measured file usually comes last."""
    return sorted(set(np.linspace(0, count - 1, most).round().astype(int).tolist()))


def stacked_rows(*widths: int) -> tuple[Figure, list[list[Axes]]]:
    """Rows with so many panels each."""
    figure = blank_figure(len(widths), _COLUMNS, _ROW_HEIGHT)
    figure.set_figwidth(figure.get_figwidth() / 1.2)
    rows = figure.subfigures(len(widths), 1, squeeze=False)[:, 0]
    panels = [
        row.subplots(1, width, squeeze=False)[0] for row, width in zip(rows, widths, strict=True)
    ]
    for axes in figure.axes:
        fix_fonts(axes)
    return figure, [list(own) for own in panels]


def draw_histograms(
    axes: Axes, samples: Sequence[Array], name: str, counted: str, whole: bool = False
) -> None:
    """On shared bins, each as shares of its own number."""
    samples = [own[np.isfinite(own)] for own in samples]
    axes.set(xlabel=name, ylabel=f"Share of {counted}")
    if not (filled := [own for own in samples if len(own)]):
        return mark_empty(axes, f"No {counted}")
    low = min(0, *(own.min() for own in filled))
    high = max(0, *(min(own.max(), 2 * np.quantile(np.abs(own), 0.98) + whole) for own in filled))
    if whole:
        edges = np.arange(-0.5, high + 2, -(-(high + 1) // 30))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        bins = int(np.clip(2 * np.sqrt(np.median([len(own) for own in filled])), 10, 40))
        edges = np.linspace(low, 1.02 * high if high > low else low + 1, bins + 1)
    width = mpl.rcParams["lines.linewidth"]
    for own, shade in zip(samples, colours_for(len(samples)), strict=True):
        if len(own):
            axes.stairs(np.histogram(own, edges)[0] / len(own), edges, color=shade, linewidth=width)


def mark_empty(axes: Axes, words: str) -> None:
    axes.text(0.5, 0.5, words, transform=axes.transAxes, ha="center", color=ink(0.5))
    axes.set(xticks=[], yticks=[])


def name_series(figure: Figure, labels: Sequence[str]) -> None:
    if len(labels) < 2:
        return
    shades = colours_for(len(labels))
    named = shown_series(len(labels), _MOST_NAMED)
    handles = [Line2D([], [], color=shades[k], label=labels[k]) for k in named]
    columns = max(1, min(6, 160 // (10 + max(map(len, labels)))))
    figure.set_figheight(figure.get_figheight() + 0.18 * -(-len(named) // columns))
    figure.legend(handles=handles, loc="outside lower center", ncols=columns)


def titled(label: str) -> str:
    return "\n".join(textwrap.wrap(label, 48))
