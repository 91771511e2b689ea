"""Where a legend goes: beneath its axes, where it hides nothing."""

from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.transforms import ScaledTranslation

from ..style import is_default, panel_size, points
from .wrapping import CHARACTER_WIDTH, broken

_HANDLE = 8  # characters' worth, with the space between columns


def legend_inside(axes: Axes, entries: Mapping[str, Any]) -> None:
    if entries:
        labels, _ = arranged(list(entries), axes.bbox.width / axes.figure.dpi + 0.4)
        axes.legend(list(entries.values()), labels)


def arranged(labels: Sequence[str], width: float) -> tuple[list[str], int]:
    """For a legend of so many inches: the labels in lines that fit, and the number of columns."""
    room = max(20, int(72 * (width - 0.4) / (CHARACTER_WIDTH * points("legend.fontsize"))))
    labels = [broken(label, room - _HANDLE) for label in labels]
    most = max(1, room // (_HANDLE + max(map(len, labels))))
    rows = -(-len(labels) // most)
    return labels, -(-len(labels) // rows)


def legend_beneath(owner: Axes | SubFigure, entries: Mapping[str, Any], width: float) -> float:
    """For an axes or a row of them, so many inches wide. Returns the inches that it takes up."""
    if not entries:
        return 0
    labels, columns = arranged(list(entries), width)
    rows, size = -(-len(labels) // columns), points("legend.fontsize")
    inches = (rows + sum(label.count("\n") for label in labels)) * 1.6 * size / 72
    cramped = not is_default("figure.figsize") and inches > 0.3 * panel_size()[1]
    if isinstance(owner, Axes) and (cramped or not is_default("legend.loc")):
        legend_inside(owner, entries)
        return 0
    if isinstance(owner, Axes):
        drop = ScaledTranslation(0, -depth_of_x_axis(owner), owner.figure.dpi_scale_trans)
        owner.legend(
            list(entries.values()), labels, ncols=columns, loc="upper center", borderaxespad=0,
            bbox_to_anchor=(0.5, 0), bbox_transform=owner.transAxes + drop,
        )  # fmt: skip
    else:
        owner.legend(list(entries.values()), labels, ncols=columns, loc="outside lower center")
    return inches


def depth_of_x_axis(axes: Axes) -> float:
    """In inches, with its ticks and its label."""
    lines = 1 + axes.get_xlabel().count("\n")
    pads = sum(
        mpl.rcParams[name] for name in ("xtick.major.size", "xtick.major.pad", "axes.labelpad")
    )
    return float(pads + 1.25 * (points("xtick.labelsize") + lines * points("axes.labelsize"))) / 72
