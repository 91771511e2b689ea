"""The look that all figures share, and their labels."""

import contextlib
import io
import logging
import warnings
from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb, to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

# Okabe and Ito's palette. Markers differ too, so that the figures survive greyscale.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_MARKERS = "osD^v<>p"
_DASHES = ("-", "-.", ":")

_FONT_SIZE = 9
_PANEL = (4.8, 3.4)  # inches, at that font size
_SETTINGS: Any = {
    "font.size": _FONT_SIZE,
    "axes.titlesize": "medium",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": "small",
    "legend.title_fontsize": "small",
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
}
_NEEDED: Any = {"text.usetex": False, "text.parse_math": True}  # or our labels could not be set
_missing_fonts: set[str] = set()


class _StyledFigure(Figure):
    """Looks the same wherever it is saved, and shows itself in a notebook without pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        if self.dpi != mpl.rcParamsDefault["figure.dpi"] and is_default("savefig.dpi"):
            options.setdefault("dpi", "figure")
        with styled():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=self.dpi)
        return image.getvalue()


def is_default(setting: Any) -> bool:
    """Whether the user left this of matplotlib's settings alone."""
    return bool(mpl.rcParams[setting] == mpl.rcParamsDefault[setting])


@contextlib.contextmanager
def styled() -> Iterator[None]:
    """Our settings, for those that the user left alone."""
    ours = {name: value for name, value in _SETTINGS.items() if is_default(name)}
    if not is_default("figure.dpi"):
        ours.pop("savefig.dpi", None)
    logging.getLogger("matplotlib.font_manager").addFilter(_is_news)
    with mpl.rc_context(ours | _NEEDED), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Data has no positive values")
        yield


def _is_news(record: logging.LogRecord) -> bool:
    """matplotlib reports a missing font for each text that it draws, which makes hundreds of lines."""
    message = record.getMessage()
    if "not found" not in message:
        return True
    is_new = message not in _missing_fonts
    _missing_fonts.add(message)
    return is_new


def panel_size() -> tuple[float, float]:
    """In inches: the user's figure size, or else ours, which grows with the font."""
    if not is_default("figure.figsize"):
        return tuple(mpl.rcParams["figure.figsize"])
    scale = max(1, mpl.rcParams["font.size"] / (_FONT_SIZE + 1))
    return _PANEL[0] * scale, _PANEL[1] * scale


def blank_figure(rows: int = 1, columns: int = 1, height: float = _PANEL[1]) -> Figure:
    """With room for so many panels, each `height` inches high in our own style."""
    wide, high = panel_size()
    size = wide * (1 if columns == 1 else columns / 1.2), high * rows * (height / _PANEL[1])
    return _StyledFigure(figsize=size, layout="constrained")


def new_figure(
    rows: int = 1, columns: int = 1, height: float = _PANEL[1]
) -> tuple[Figure, list[Axes]]:
    figure = blank_figure(rows, columns, height)
    panels = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in panels:
        fix_fonts(axes)
    return figure, panels


def fix_fonts(axes: Axes) -> None:
    """Ticks are made when first needed, which may be after the style has been left."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_tick_params(which="both", labelsize=points(f"{axis.axis_name}tick.labelsize"))


def points(setting: Any) -> float:
    """One of the font sizes, which may be given as a word."""
    return FontProperties(size=mpl.rcParams[setting]).get_size_in_points()


def paper(setting: Any = "figure.facecolor") -> str:
    """The colour of this background. A transparent one is taken to suit the text."""
    for own in (mpl.rcParams[setting], mpl.rcParams["figure.facecolor"]):
        if to_rgba(own)[3]:
            return to_hex(own)
    return "#ffffff" if sum(to_rgb(mpl.rcParams["text.color"])) < 1.5 else "#000000"


def ink(strength: float = 1) -> str:
    """The colour of text, faded into the background: for black and greys that suit a dark style."""
    back, front = to_rgb(paper("axes.facecolor")), to_rgb(mpl.rcParams["text.color"])
    red, green, blue = (b + strength * (f - b) for f, b in zip(front, back, strict=True))
    return to_hex((red, green, blue))


def _cycle() -> list[dict[str, Any]]:
    if is_default("axes.prop_cycle"):
        return [{"color": ink() if own == "#000000" else own} for own in COLOURS]
    return list(mpl.rcParams["axes.prop_cycle"])


def palette() -> list[Any]:
    """The user's colours, or else ours."""
    return [entry.get("color", ink()) for entry in _cycle()]


def colour(series: int) -> Any:
    colours = palette()
    return colours[series % len(colours)]


def look(series: int) -> dict[str, Any]:
    """Of a series' dots."""
    cycle = _cycle()
    ours = _MARKERS[(series + series // len(_MARKERS)) % len(_MARKERS)]
    return {"color": colour(series), "marker": cycle[series % len(cycle)].get("marker", ours)}


def stroke(series: int) -> dict[str, Any]:
    """Of a series' line, which is broken once the colours have run out."""
    cycle = _cycle()
    dashes = _DASHES[series // len(cycle) % len(_DASHES)]
    return {
        "color": colour(series),
        "linestyle": cycle[series % len(cycle)].get("linestyle", dashes),
    }


def line_width() -> float:
    return float(mpl.rcParams["lines.linewidth"])
